//! Labels that a user of PRISM would expect to make modules move together.

use rustc_hash::FxHashMap;

use crate::diagnostics::{Code, Note};
use crate::hir::Hir;

/// One hint for the whole file, at the first label that a command of an earlier module has too.
pub(super) fn shared_label(hir: &Hir) -> Option<Note> {
    let mut first_uses = FxHashMap::default();
    hir.modules.iter().find_map(|module| {
        let sections = module.sections.iter().filter(|it| !it.kind.holds_claims());
        sections.flat_map(|it| &it.entries).filter_map(|it| it.label).find_map(|label| {
            let first = *first_uses.entry(hir.name(label)).or_insert(label);
            (!hir.contains(module.id, first)).then(|| {
                let message = format!(
                    "another module has a command labelled `{}` too; unlike in PRISM, a shared label does not make modules move together, and each chooses its own command",
                    hir.name(label)
                );
                Note::new(Code::SharedLabel, label, message).related(first, "the same label")
            })
        })
    })
}
