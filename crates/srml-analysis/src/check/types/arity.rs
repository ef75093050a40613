//! A declaration that lacks an index or a parameter is one mistake, although it shows at every use.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::checker::{Checker, counted};
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{ItemKind, Kind, NodeId};
use crate::scope::{GlobalId, GlobalKind};

impl Checker<'_> {
    /// Where the uses agree against the declaration, one error on it takes the place of theirs.
    pub(super) fn blame_declarations(&mut self) {
        if self.errors.is_empty() {
            return;
        }
        let uses = self.uses.iter().map(|&(id, node, count)| (id, (node, count))).into_group_map();
        let (mut notes, mut excused) = (Vec::new(), FxHashSet::default());
        for (id, uses) in uses.into_iter().sorted() {
            if let Some(note) = self.wrong_declaration(id, &uses) {
                excused.extend(uses.iter().map(|it| Some(it.0)));
                notes.push(note.also_at(uses.iter().map(|it| it.0), "used here"));
            }
        }
        self.errors.retain(|it| !excused.contains(&it.node));
        self.errors.extend(notes);
    }

    fn wrong_declaration(&self, id: GlobalId, uses: &[(NodeId, usize)]) -> Option<Note> {
        let (hir, global) = (self.hir, &self.scope.globals[id]);
        let declared = self.signatures[id].as_ref()?.arguments.len();
        let used =
            uses.iter().map(|it| it.1).all_equal_value().ok().filter(|&it| it != declared)?;
        let indices = global.module().into_iter().flat_map(|it| &hir.modules[it].indices);
        let binders = indices.filter(|&&it| hir.kind(it) == Kind::Binder);
        let family =
            binders.filter_map(|&it| Some(hir.name(hir.children(it).next()?))).collect_vec();
        // Each member of a family needs a variable of its own, which settles who is right.
        let is_evident = match (declared < family.len(), used < family.len()) {
            (true, false) => true,
            (false, true) => false,
            _ => uses.len() > 1,
        };
        let nouns = match global.kind {
            _ if !is_evident => return None,
            GlobalKind::Variable(_) | GlobalKind::Memory(_) => ["index", "indices"],
            GlobalKind::Item(ItemKind::Definition, _) if used > 0 => ["parameter", "parameters"],
            GlobalKind::Item(..) | GlobalKind::Symbol => return None,
        };
        let (name, count) = (hir.name(global.node), counted(declared, nouns));
        let used_with = if used == 0 { "none".to_owned() } else { used.to_string() };
        let message = format!("`{name}` is declared with {count}, but every use has {used_with}");
        let mut note = Note::new(Code::TypeMismatch, global.node, message);
        if declared == 0 && used == family.len() {
            let indices = format!("[{}]", family.join(", "));
            note.message += &format!("; write `{name}{indices}`, so that each member has its own");
            note =
                note.fix(format!("Write `{name}{indices}`"), EditAt::After(global.node), indices);
        }
        Some(note)
    }
}
