//! Whether an error lies in the text or in an override, so that a user is told which one to mend.

use crate::analysis::Analysis;
use crate::database::{self, Database};
use crate::diagnostics::{Code, Level, Note};
use crate::hir::ItemKind;
use crate::overrides::{OverrideError, Overrides};

impl Analysis {
    /// The same text under other overrides, with the warnings about them. If this analysis defers
    /// unfolding, so does the new one.
    pub fn with_overrides(
        &self,
        overrides: &Overrides,
    ) -> Result<(Analysis, Vec<OverrideError>), OverrideError> {
        let mut changed =
            Self::of_parse(self.parse().clone(), self.text().to_owned(), Database::default());
        changed.defers = self.defers;
        let mut warnings = changed.set_overrides(overrides.clone())?;
        warnings.extend(changed.check_overrides()?);
        Ok((changed, warnings))
    }

    /// The first error in the overrides, or else the warnings. An error in the text comes first, since
    /// it may be the cause.
    pub fn check_overrides(&self) -> Result<Vec<OverrideError>, OverrideError> {
        let hir = self.hir();
        let constants = hir.items.iter().filter(|it| it.kind == ItemKind::Constant);
        let known = Vec::from_iter(constants.filter_map(|it| Some(hir.name(it.name?).to_owned())));
        let unknown = self.overrides().constants.iter().find(|(name, _)| !known.contains(name));
        if let Some((name, _)) = unknown.filter(|_| !hir.has_syntax_errors) {
            return Err(OverrideError::NoSuchConstant { name: name.clone(), known });
        }
        if let Some(error) = self.constant_of_wrong_kind() {
            return Err(error);
        }
        let is_error = |note: &Note| note.code.default_level() == Level::Error;
        if hir.has_syntax_errors
            || self.notes().any(|it| is_error(it) && self.overrides().about_note(hir, it).is_none())
        {
            return Ok(Vec::new());
        }
        let judged = self.notes().filter_map(|note| {
            self.overrides()
                .about_note(hir, note)
                .map(|it| if is_error(note) { Err(it) } else { Ok(it) })
        });
        judged.collect()
    }

    /// A type error that the text has only under the overrides is their fault.
    fn constant_of_wrong_kind(&self) -> Option<OverrideError> {
        let (hir, constants) = (self.hir(), &self.overrides().constants);
        let last = constants.len().checked_sub(1)?;
        let mut errors = database::errors(&self.database, self.source).iter();
        let note = errors.find(|it| it.code == Code::TypeMismatch)?;
        let node = note.node.filter(|&it| hir.is_in_file(it))?;
        let written = Self::of_parse(self.parse().clone(), String::new(), Database::default());
        let is_read = |(name, _): &(String, String)| hir.reads(node).any(|it| hir.name(it) == name);
        let message = format!("on line {}, {}", self.line_of(node), note.message);
        (!database::has_errors(&written.database, written.source)).then(|| {
            self.overrides()
                .about_constant(constants.iter().rposition(is_read).unwrap_or(last), &message)
        })
    }
}
