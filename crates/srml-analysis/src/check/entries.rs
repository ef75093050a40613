//! Commands and claims: what they may read and write, and where temporal operators may stand.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::undeclared::Explainer;
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Entry, Hir, Kind, NodeId, SectionKind};
use crate::scope::Scope;

pub(super) fn check(hir: &Hir, scope: &Scope) -> Vec<Note> {
    let mut checker = Checker {
        hir,
        scope,
        explainer: Explainer::new(hir, scope),
        notes: Vec::new(),
        init_reads: Vec::new(),
        foreign_targets: Vec::new(),
    };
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
                    EditAt::Before(entry.id),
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
        checker.report_init_reads();
    }
    checker.report_foreign_targets();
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
    /// The variables that the current `init` section reads.
    init_reads: Vec<NodeId>,
    /// The targets that belong to another module, each with the module that assigns it.
    foreign_targets: Vec<(usize, NodeId)>,
}

impl Checker<'_> {
    fn report_init_reads(&mut self) {
        let Some(&first) = self.init_reads.first() else { return };
        let message = format!(
            "`init` runs before the first state, so it cannot read `{}`",
            self.hir.name(first)
        );
        let note = Note::new(Code::InitReadsVariable, first, message);
        self.notes.push(note.also_at(self.init_reads.drain(..), "it cannot read this either"));
    }

    /// A module that assigns another's variable in many commands has made one mistake.
    fn report_foreign_targets(&mut self) {
        let hir = self.hir;
        let groups = self
            .foreign_targets
            .iter()
            .map(|&(module, it)| ((module, hir.name(it)), it))
            .into_group_map();
        for ((module, name), targets) in groups.into_iter().sorted() {
            let Some(var) = self.scope.resolve(hir, targets[0]) else { continue };
            let declared = self.scope.declarations[var];
            let (owner, assigner) = (hir.module_name(declared.module), hir.module_name(module));
            let message = format!("`{assigner}` cannot assign `{name}`, which `{owner}` controls");
            let note = Note::new(Code::ForeignAssignment, targets[0], message);
            self.notes.push(
                note.related(declared.node, "declared here").also_at(targets, "assigned here too"),
            );
        }
    }

    fn formula(&mut self, formula: NodeId, section: SectionKind) {
        let hir = self.hir;
        let mut reported_operator = None;
        for node in hir.subtree(formula) {
            let note = match hir.kind(node) {
                Kind::Name(..) if self.scope.resolve(hir, node).is_none() => {
                    self.notes.extend(self.explainer.read(node, section == SectionKind::Init));
                    continue;
                }
                Kind::Name(..) if section == SectionKind::Init => {
                    self.init_reads.push(node);
                    continue;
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
            let first = *assigned.entry(hir.spelling(target)).or_insert(target);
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
                    self.foreign_targets.push((module, target));
                    continue;
                }
                Some(_) if first != target => {
                    let place = EditAt::Between(command.assignments[index - 1].id, assignment.id);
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

fn primed(hir: &Hir, node: NodeId, section: SectionKind) -> Note {
    let name = hir.children(node).next().map_or("", |name| hir.name(name));
    let message =
        format!("a primed variable stands only left of `:=`; here `{name}` is read as it is now");
    let note = Note::new(Code::MisplacedPrime, node, message).fix(
        "Remove the prime",
        EditAt::Node(node),
        name,
    );
    match section.holds_claims() {
        true => note.fix(
            format!("Write `X {name}` for its next value"),
            EditAt::Node(node),
            format!("X {name}"),
        ),
        false => note,
    }
}
