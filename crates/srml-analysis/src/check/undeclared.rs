//! What an undeclared name was most likely meant to be.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use srml_syntax::is_reserved;

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Role};
use crate::scope::Scope;

/// Suggestions stop after this many comparisons of names, so that typing stays quick.
const MOST_COMPARISONS: usize = 200_000;

pub(super) struct Explainer<'a> {
    hir: &'a Hir,
    scope: &'a Scope,
    declared: FxHashSet<&'a str>,
    /// Of the undeclared names that are assigned.
    first_writes: FxHashMap<&'a str, NodeId>,
    /// Of every undeclared name. One diagnostic stands for them all, so its fix changes them all.
    uses: FxHashMap<&'a str, Vec<NodeId>>,
    reported: FxHashSet<&'a str>,
    has_broken_header: bool,
    comparisons: usize,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(hir: &'a Hir, scope: &'a Scope) -> Self {
        let entries = hir.sections().flat_map(|(_, it)| &it.entries).filter(|it| !it.is_damaged);
        let mut first_writes = FxHashMap::default();
        for target in entries.flat_map(|it| &it.assignments).map(|it| it.target) {
            if scope.resolve(hir, target).is_none() {
                first_writes.entry(hir.name(target)).or_insert(target);
            }
        }
        let is_use =
            |&node: &NodeId| matches!(hir.kind(node), Kind::Name(_, Role::Read | Role::Write));
        let mut uses: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for node in hir.all().filter(is_use).filter(|&it| scope.resolve(hir, it).is_none()) {
            uses.entry(hir.name(node)).or_default().push(node);
        }
        Explainer {
            hir,
            scope,
            declared: scope.names.iter().map(String::as_str).collect(),
            first_writes,
            uses,
            reported: FxHashSet::default(),
            has_broken_header: hir.modules.iter().any(|it| it.has_broken_header),
            comparisons: 0,
        }
    }

    /// In `init`, only a constant can have been meant.
    pub(super) fn read(&mut self, node: NodeId, is_init: bool) -> Option<Note> {
        let name = self.hir.name(node);
        let is_news = !self.has_broken_header
            && !self.first_writes.contains_key(name)
            && self.reported.insert(name);
        is_news.then(|| self.explain_read(node, is_init))
    }

    fn explain_read(&mut self, node: NodeId, is_init: bool) -> Note {
        let name = self.hir.name(node);
        let respelt = |code, cause: &str, spelling: &str| {
            self.respelt(
                Note::new(code, node, format!("{cause}: write `{spelling}`")),
                name,
                spelling,
            )
        };
        if let Some(literal) =
            ["true", "false"].into_iter().find(|it| name.eq_ignore_ascii_case(it))
        {
            return respelt(Code::KeywordCase, "keywords are lower case", literal);
        }
        let operators = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        if let Some(split) = (1..=operators.min(16)).find(|&at| self.declared.contains(&name[at..]))
        {
            let spaced: String = name[..split].chars().flat_map(|it| [it, ' ']).collect();
            return respelt(
                Code::OperatorSpacing,
                "operators need spaces",
                &(spaced + &name[split..]),
            );
        }
        // Two slips away from a constant lie words with another meaning, such as `else` and `rule`.
        let constants = ["true", "false"]
            .into_iter()
            .filter(|it| name.len() <= 6 && strsim::osa_distance(&name.to_lowercase(), it) == 1);
        let variables = if is_init { &[][..] } else { &self.scope.names };
        self.undeclared(node, variables.iter().map(String::as_str).chain(constants))
    }

    /// `None` if this use is no news: a header is half typed, or the name lacks a declaration, which
    /// is one mistake however often the name is used.
    pub(super) fn write(&mut self, node: NodeId, module: usize) -> Option<Note> {
        let name = self.hir.name(node);
        if self.has_broken_header || self.first_writes.get(name) != Some(&node) {
            return None;
        }
        let variables = &self.hir.modules[module].variables;
        let note = self.undeclared(node, variables.iter().map(|&it| self.hir.name(it)));
        Some(match variables.last().filter(|_| !is_reserved(name)) {
            Some(&last) => {
                let title = format!("Let `{}` control `{name}`", self.hir.module_name(module));
                note.fix(title, EditAt::After(last), format!(", {name}"))
            }
            None => note,
        })
    }

    fn undeclared(&mut self, node: NodeId, candidates: impl Iterator<Item = &'a str>) -> Note {
        let name = self.hir.name(node);
        let message = format!("no module controls a variable named `{name}`");
        match self.nearest(name, candidates) {
            Some(near) => {
                let message = format!("{message}; did you mean `{near}`?");
                self.respelt(Note::new(Code::UndeclaredVariable, node, message), name, near)
            }
            None => Note::new(Code::UndeclaredVariable, node, message)
                .also_at(self.uses[name].iter().copied(), "used here too"),
        }
    }

    /// Adds the other uses of a name to its note, and a fix that respells them all.
    fn respelt(&self, note: Note, name: &str, spelling: &str) -> Note {
        let uses = &self.uses[name];
        let title = match uses.len() {
            1 => format!("Change to `{spelling}`"),
            count => format!("Change all {count} uses to `{spelling}`"),
        };
        let edits = uses.iter().map(|&it| (EditAt::Node(it), spelling.to_owned())).collect();
        note.also_at(uses.iter().copied(), "used here too").fix_all(title, edits)
    }

    fn nearest(
        &mut self,
        name: &str,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Option<&'a str> {
        self.comparisons += (self.scope.names.len() + 2) * name.len().div_ceil(8).pow(2);
        if self.comparisons > MOST_COMPARISONS {
            return None;
        }
        let (tolerance, typed) = (name.len().div_ceil(3), name.to_lowercase());
        let similar = candidates.filter(|it| it.len().abs_diff(name.len()) <= tolerance);
        let measured = similar.map(|it| (strsim::osa_distance(&typed, &it.to_lowercase()), it));
        let nearest =
            measured.filter(|(distance, _)| *distance <= tolerance).min_set_by_key(|it| it.0);
        // Among names with no letter in common with this one, the first is no better than the rest.
        let &(distance, first) = nearest.first()?;
        (nearest.len() == 1 || distance < first.len().max(name.len())).then_some(first)
    }
}
