//! The strategies behind a witness, as the start of a profile.

use srml_model::Answer;

use crate::model::Model;
use crate::profile::WrittenProfile;
use crate::words;

/// There are no lines if the strategies have not been worked out.
pub(super) fn describe(model: Model, answer: &Answer, earlier: &[Answer]) -> Vec<String> {
    let is_same = |it: &&Answer| it.witness == answer.witness && it.machine == answer.machine;
    if let Some(first) = earlier.iter().find(is_same) {
        let property = first.question.property().map(|it| model.property_name(it, 60));
        let about =
            format!("{} {}", words::question(&first.question), property.unwrap_or_default());
        return vec![format!("Strategies: the same as for {}.", about.trim_end())];
    }
    let profile = match WrittenProfile::of_answer(model, answer) {
        None => return Vec::new(),
        Some(Err(refusal)) => return vec![format!("Strategies: not shown, since {refusal}.")],
        Some(Ok(profile)) => profile,
    };
    let mut lines = vec!["Strategies:".to_owned()];
    let (shown, left_out) = profile.first_lines();
    lines.extend(shown.iter().map(|it| format!("  {it}")));
    if left_out > 0 {
        lines.push(format!(
            "  … and {}; `--format srml` prints the first witness's profile whole.",
            words::counted(left_out, "more line")
        ));
    }
    lines
}
