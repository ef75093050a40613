//! A strategy machine as the text of a `profile`.
//!
//! A machine says what a player does only where it has an edge and that player has not deviated.
//! Anywhere else any legal move will do, and that freedom makes the text short. Each module uses only
//! those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `effort` | The bound on the work |
//! | `modes` | What one player has to remember |
//! | `guard` | Conditions on values, and short ones that tell states apart |
//! | `selection` | Assignments that select a move, and where they are legal |
//! | `rules` | The commands of one mode |
//! | `names` | New names, and the comments on commands |
//! | `writer` | Strategies as text |

mod effort;
mod guard;
mod modes;
mod names;
mod rules;
mod selection;
mod writer;

use srml_model::{Answer, Machine, MachineTooLarge, Question, Trace};
use srml_syntax::{MAX_FILE_BYTES, Parse, line_ending};

use self::writer::Aim;
use crate::model::Model;

/// The rest of a longer profile would bury what is shown after it.
const MOST_LINES_SHOWN: usize = 80;

/// Why there is no profile to show.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoProfile {
    #[error(transparent)]
    Machine(#[from] MachineTooLarge),
    #[error("the strategies have too many cases to be written as a profile")]
    TooManyCases,
}

/// The strategies behind a witness, as a profile that is an equilibrium with the same run. Or else the
/// strategies with which a coalition forces a property.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WrittenProfile {
    /// No profile of the model has this name.
    pub name: String,
    /// It is formatted, and each line ends in `\n`. Its first comments say what it leaves open.
    pub text: String,
}

impl WrittenProfile {
    /// The machine must be the engine's for this witness. Whatever its size, the work is bounded.
    pub fn new(model: Model, witness: &Trace, machine: &Machine) -> Result<Self, NoProfile> {
        Self::with_aim(model, Aim::Equilibrium(witness), machine)
    }

    fn with_aim(model: Model, aim: Aim, machine: &Machine) -> Result<Self, NoProfile> {
        let (name, text) = writer::write(model, aim, machine).ok_or(NoProfile::TooManyCases)?;
        let text = srml_syntax::format(&Parse::new(&text), &text).unwrap_or(text);
        // Twice the length leaves room for line endings of two bytes.
        if model.analysis.text().len() + 2 * text.len() > MAX_FILE_BYTES {
            return Err(NoProfile::TooManyCases);
        }
        Ok(WrittenProfile { name, text })
    }

    /// `None` unless the strategies behind a witness, or those that force a property, have been worked out.
    pub fn of_answer(model: Model, answer: &Answer) -> Option<Result<Self, NoProfile>> {
        let aim = match &answer.question {
            Question::Force { players, property } => Aim::Forcing(players, *property),
            Question::NonEmptiness
            | Question::ENash(_)
            | Question::ANash(_)
            | Question::Profile(_) => Aim::Equilibrium(answer.equilibrium()?),
        };
        Some(match answer.machine.as_ref()? {
            Ok(machine) => Self::with_aim(model, aim, machine),
            Err(refusal) => Err(refusal.clone().into()),
        })
    }

    /// The lines to show beside an answer, and the number of those that are left out.
    pub fn first_lines(&self) -> (Vec<&str>, usize) {
        let mut lines = self.text.lines();
        (lines.by_ref().take(MOST_LINES_SHOWN).collect(), lines.count())
    }

    /// What to add at the end of the model's text: the profile after a blank line, with that text's
    /// line endings. The blank line also ends a last line that is open, which may be a comment.
    pub fn appendix(&self, model_text: &str) -> String {
        let ending = line_ending(model_text);
        let tail = &model_text[model_text.trim_end_matches(['\r', '\n']).len()..];
        let missing = 2usize.saturating_sub(tail.matches(ending).count());
        ending.repeat(missing) + &self.text.replace('\n', ending)
    }
}

#[cfg(test)]
mod tests {
    use srml_analysis::Analysis;
    use srml_model::{MachineNode, Run};

    use super::*;

    #[test]
    fn modules_of_one_name_share_a_strategy_only_if_a_set_can_hold_their_indices() {
        let text = "type Colour = {red};
            module p controls a init :: true ~> skip;
            module p[i in 0..1] controls b[i] init :: true ~> skip;
            module p[red] controls c init :: true ~> skip;
            module p[true] controls d init :: true ~> skip;";
        let analysis = Analysis::new(text.into());
        let model = Model::new(&analysis).unwrap();
        let state = model.game.before_init();
        let witness =
            model.game.replay(Run { states: vec![state.clone()], loop_start: 0 }).unwrap();
        let play = model.game.modules.iter().map(|_| Some(vec![0])).collect();
        let machine = Machine { nodes: vec![MachineNode { play, next: vec![(state, 0)] }] };

        let profile = WrittenProfile::new(model, &witness, &machine).unwrap();
        assert!(profile.text.contains("strategy p[i in 0..1]"), "{}", profile.text);
        let extended = Analysis::new(format!("{text}{}", profile.appendix(text)));
        assert!(extended.game().is_some(), "{}", profile.text);
    }
}
