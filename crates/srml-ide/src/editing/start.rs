//! A file that has no model yet. It is no error while it is being edited, and is offered one to start from.

use srml_analysis::Analysis;
use srml_syntax::line_ending;

pub const STARTING_OFFER: &str = "Start from a small model";

const STARTING_MODEL: &str = "\
-- Two firms each decide whether to advertise. Advertising takes customers from the other firm,
-- and costs money. Both would be better off if neither did it.

type Firm = 0..1;

module firm[i in Firm] controls advertises[i]
  init
  :: [save] true ~> advertises[i]' := false;
  :: [advertise] true ~> advertises[i]' := true;
  update
  :: true ~> skip;
  goal
  :: !advertises[1 - i] worth 3;
  :: advertises[i] worth 1;

property
  :: [restraint] forall(i in Firm: !advertises[i]);

test dilemma
  :: every nash has forall(i in Firm: advertises[i]);
";

/// Whether the text has nothing but white space and comments.
pub fn is_blank(analysis: &Analysis) -> bool {
    let mut parts = analysis.parse().syntax().children_with_tokens();
    parts.all(|it| it.kind().is_trivia()) && analysis.parse().problems().is_empty()
}

/// What to add at the end of a blank text.
pub fn starting_model(analysis: &Analysis) -> Option<String> {
    let text = analysis.text();
    let gap = if text.is_empty() || text.ends_with('\n') { "" } else { "\n" };
    is_blank(analysis).then(|| format!("{gap}{STARTING_MODEL}").replace('\n', line_ending(text)))
}

#[cfg(test)]
mod tests {
    use srml_analysis::Levels;

    use super::*;

    #[test]
    fn a_blank_text_and_the_starting_model_make_a_model_without_diagnostics() {
        for blank in ["", "\n", "-- mine", "-- mine\r\n"] {
            let text = blank.to_owned() + &starting_model(&Analysis::new(blank.into())).unwrap();
            let analysis = Analysis::new(text);
            assert_eq!(analysis.diagnostics(&[], &Levels::default()), []);
            assert_eq!(starting_model(&analysis), None);
        }
        assert_eq!(starting_model(&Analysis::new("mod".into())), None);
    }
}
