//! Keeping an override with its constant when that is renamed, by a refactoring or letter by letter.

use srml_analysis::{Analysis, Overrides};
use srml_ide::view::ConstantView;

/// The constants of the last text that declared all those which are overridden.
#[derive(Default)]
pub(super) struct KnownConstants(Vec<ConstantView>);

impl KnownConstants {
    /// Call this after each change to the text or the overrides.
    pub(super) fn follow(&mut self, analysis: &mut Analysis) {
        if analysis.overrides().constants.is_empty() {
            return self.0.clear();
        }
        let declared = srml_ide::constants(analysis);
        let mut overrides = analysis.overrides().clone();
        for (old, new) in self.0.iter().zip(&declared) {
            let is_renamed = self.0.len() == declared.len()
                && old.written == new.written
                && !declares(&declared, &old.name)
                && !declares(&self.0, &new.name);
            if is_renamed {
                rename(&mut overrides, &old.name, &new.name);
            }
        }
        let is_whole = overrides.constants.iter().all(|(name, _)| declares(&declared, name));
        if analysis.set_overrides(overrides).is_ok() && is_whole {
            self.0 = declared;
        }
    }
}

fn declares(constants: &[ConstantView], name: &str) -> bool {
    constants.iter().any(|it| it.name == name)
}

/// The value given to one constant may name another, so the values are renamed in too.
fn rename(overrides: &mut Overrides, old: &str, new: &str) {
    let is_separator = |it: char| !it.is_alphanumeric() && it != '_';
    let renamed = |piece: &str| match piece.trim_end_matches(is_separator) == old {
        true => piece.replacen(old, new, 1),
        false => piece.to_owned(),
    };
    for text in overrides.constants.iter_mut().flat_map(|(name, value)| [name, value]) {
        *text = text.split_inclusive(is_separator).map(renamed).collect();
    }
}
