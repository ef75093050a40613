//! Commands and claims: what they may read and write, and where temporal operators may stand.

use rustc_hash::FxHashMap;

use super::undeclared::Explainer;
use crate::Code;
use crate::diagnostic::{Note, Place};
use crate::hir::{Entry, Hir, Id, Kind, SectionKind};
use crate::scope::Scope;

pub(super) fn check(hir: &Hir, scope: &Scope) -> Vec<Note> {
    let mut checker =
        Checker { hir, scope, explainer: Explainer::new(hir, scope), notes: Vec::new() };
    for (module, section) in hir.sections() {
        let stray = module
            .and_then(|it| missing_update(hir, scope, it))
            .filter(|_| section.kind == SectionKind::Init);
        for (index, entry) in section.entries.iter().enumerate().filter(|(_, it)| !it.is_damaged) {
            if stray == Some(index) {
                let message = "this command reads a variable, which `init` cannot: is `update` missing before it?";
                let note = Note::new(Code::InitReadsVariable, entry.id, message);
                checker.notes.push(note.fix(
                    "Insert `update`",
                    Place::Before(entry.id),
                    "update\n  ",
                ));
            }
            let kind = if stray.is_some_and(|it| it <= index) {
                SectionKind::Update
            } else {
                section.kind
            };
            entry.formulas().for_each(|formula| checker.formula(formula, kind));
            module.into_iter().for_each(|module| checker.targets(module, entry));
        }
    }
    checker.notes
}

/// In a module with no `update`, the first `init` command that looks as if it belonged there.
fn missing_update(hir: &Hir, scope: &Scope, module: usize) -> Option<usize> {
    let module = &hir.modules[module];
    let reads = |entry: &Entry| hir.reads(entry.id).any(|it| scope.resolve(hir, it).is_some());
    let first = module.entries(SectionKind::Init).position(reads).filter(|&index| index > 0);
    first.filter(|_| module.sections.iter().all(|it| it.kind != SectionKind::Update))
}

struct Checker<'a> {
    hir: &'a Hir,
    scope: &'a Scope,
    explainer: Explainer<'a>,
    notes: Vec<Note>,
}

impl Checker<'_> {
    fn formula(&mut self, formula: Id, section: SectionKind) {
        let hir = self.hir;
        let mut reported_operator = None;
        for node in hir.subtree(formula) {
            let note = match hir.kind(node) {
                Kind::Name(..) if self.scope.resolve(hir, node).is_none() => {
                    self.notes.extend(self.explainer.read(node, section == SectionKind::Init));
                    continue;
                }
                Kind::Name(..) if section == SectionKind::Init => {
                    let message = format!(
                        "`init` runs before the first state, so it cannot read `{}`",
                        hir.name(node)
                    );
                    Note::new(Code::InitReadsVariable, node, message)
                }
                Kind::Primed => primed(hir, node, section),
                kind if kind.is_temporal()
                    && !section.holds_claims()
                    && reported_operator.is_none_or(|outer| !hir.contains(outer, node)) =>
                {
                    reported_operator = Some(node);
                    let operator = kind.operator().unwrap_or_default();
                    let message = format!(
                        "`{operator}` makes this formula temporal, but a command reads only one state; \
                         temporal operators belong in goals and properties"
                    );
                    Note::new(Code::TemporalInCommand, node, message)
                }
                _ => continue,
            };
            self.notes.push(note);
        }
    }

    fn targets(&mut self, module: usize, command: &Entry) {
        let (hir, mut assigned) = (self.hir, FxHashMap::default());
        for (index, assignment) in command.assignments.iter().enumerate() {
            let (target, name) = (assignment.target, hir.name(assignment.target));
            let first = *assigned.entry(hir.symbol(target)).or_insert(target);
            // A variable that two modules declare has been reported there.
            let is_declared_here =
                || hir.modules[module].variables.iter().any(|&it| hir.name(it) == name);
            let note = match self.scope.resolve(hir, target).map(|var| self.scope.declarations[var])
            {
                None => {
                    self.notes.extend(self.explainer.write(target, module));
                    continue;
                }
                Some(declared) if declared.module != module && !is_declared_here() => {
                    let (owner, assigner) =
                        (hir.module_name(declared.module), hir.module_name(module));
                    let message =
                        format!("`{assigner}` cannot assign `{name}`, which `{owner}` controls");
                    Note::new(Code::ForeignAssignment, target, message)
                        .related(declared.node, "declared here")
                }
                Some(_) if first != target => {
                    let place = Place::Between(command.assignments[index - 1].id, assignment.id);
                    Note::new(
                        Code::AssignedTwice,
                        target,
                        format!("this command already assigns `{name}`"),
                    )
                    .related(first, "first assigned here")
                    .fix("Remove this assignment", place, "")
                }
                Some(_) => continue,
            };
            self.notes.push(note);
        }
    }
}

fn primed(hir: &Hir, node: Id, section: SectionKind) -> Note {
    let name = hir.children(node).next().map_or("", |name| hir.name(name));
    let message =
        format!("a primed variable stands only left of `:=`; here `{name}` is read as it is now");
    let note = Note::new(Code::MisplacedPrime, node, message).fix(
        "Remove the prime",
        Place::Node(node),
        name,
    );
    match section.holds_claims() {
        true => note.fix(
            format!("Write `X {name}` for its next value"),
            Place::Node(node),
            format!("X {name}"),
        ),
        false => note,
    }
}
