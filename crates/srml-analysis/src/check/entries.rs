//! Commands and claims: what they may read and write, and where temporal operators may stand.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::next_values::{self, Position};
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Entry, Hir, ItemKind, Module, NodeId, SectionKind};
use crate::scope::{Dependencies, Global, GlobalKind, Meaning, Scope};

pub(super) fn check(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Vec<Note> {
    let mut checker = Checker {
        hir,
        scope,
        dependencies,
        notes: Vec::new(),
        init_reads: Vec::new(),
        foreign_targets: Vec::new(),
    };
    for (module, section) in hir.sections() {
        let stray = module
            .and_then(|it| missing_update(hir, scope, it))
            .filter(|_| section.kind == SectionKind::Init);
        let owner = module.map(|it| &hir.modules[it]).or_else(|| hir.strategy_around(section.id));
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
            let indices = entry.assignments.iter().flat_map(|it| &it.indices);
            let constants = entry.binders.iter().chain(&entry.worth).chain(indices);
            checker.next_values(constants.copied(), Position::Elsewhere);
            let position = match owner {
                _ if entry.direction.is_some() => Position::Measure,
                _ if kind.holds_claims() => Position::MayBeTemporal,
                Some(owner) if owner.is_environment => Position::Environment,
                _ => Position::Elsewhere,
            };
            checker.next_values(entry.formulas(), position);
            owner.into_iter().for_each(|owner| checker.targets(owner, entry));
        }
        checker.report_init_reads();
    }
    checker.report_foreign_targets();
    for item in hir.items.iter().filter(|it| !it.is_damaged) {
        let position = match item.kind {
            ItemKind::Definition => Position::MayBeTemporal,
            ItemKind::Constant | ItemKind::Type => Position::Elsewhere,
        };
        checker.next_values(item.body.into_iter(), position);
    }
    for (.., assertion) in hir.assertions().filter(|it| !it.1.is_damaged) {
        checker.next_values(assertion.arguments(), Position::Elsewhere);
    }
    for block in hir.modules_and_strategies().filter(|it| !it.has_broken_header) {
        let header = block.indices.iter().copied().chain(block.variables.iter().map(|it| it.id));
        checker.next_values(header, Position::Elsewhere);
    }
    checker.notes
}

/// In a module with no `update`, the first `init` command that looks as if it belonged there.
fn missing_update(hir: &Hir, scope: &Scope, module: usize) -> Option<usize> {
    let module = &hir.modules[module];
    let reads = |entry: &Entry| hir.reads(entry.id).any(|it| scope.owner(hir, it).is_some());
    let first = module.entries(SectionKind::Init).position(reads).filter(|&index| index > 0);
    first.filter(|_| module.sections.iter().all(|it| it.kind != SectionKind::Update))
}

struct Checker<'a> {
    hir: &'a Hir,
    scope: &'a Scope,
    dependencies: &'a Dependencies,
    notes: Vec<Note>,
    /// The variables that the current `init` section reads.
    init_reads: Vec<NodeId>,
    /// The targets that belong to another module, each with the module or strategy that assigns it.
    foreign_targets: Vec<(&'a Module, NodeId)>,
}

impl<'a> Checker<'a> {
    fn next_values(&mut self, roots: impl Iterator<Item = NodeId>, position: Position) {
        let checked = (self.hir, self.scope, self.dependencies);
        roots.for_each(|root| next_values::check(checked, root, position, &mut self.notes));
    }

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
            .map(|&(module, it)| ((module.id, module.name, hir.name(it)), it))
            .into_group_map();
        for ((module, assigner, name), targets) in groups.into_iter().sorted() {
            let Some((owner, declared)) =
                self.scope.global(hir, targets[0]).and_then(|it| it.variables(hir).next())
            else {
                continue;
            };
            let (owner, assigner) =
                (hir.module_name(owner), assigner.map_or("(unnamed)", |it| hir.name(it)));
            let role = if hir.strategy_around(module).is_some() { "a strategy of " } else { "" };
            let message =
                format!("{role}`{assigner}` cannot assign `{name}`, which `{owner}` controls");
            let note = Note::new(Code::ForeignAssignment, targets[0], message);
            self.notes.push(
                note.related(declared.name, "declared here").also_at(targets, "assigned here too"),
            );
        }
    }

    fn formula(&mut self, formula: NodeId, section: SectionKind) {
        let hir = self.hir;
        let mut reported_operator = None;
        for node in hir.subtree(formula) {
            let traits = self.dependencies.of(hir, self.scope, node);
            if traits.reads_payoffs || traits.reads_next_values {
                // Where these may stand has checks of its own.
            } else if traits.is_temporal && !section.holds_claims() {
                if reported_operator.is_none_or(|outer| !hir.contains(outer, node)) {
                    reported_operator = Some(node);
                    self.notes.push(temporal_in_command(hir, node));
                }
            } else if traits.reads_state && section == SectionKind::Init {
                self.init_reads.push(node);
            }
        }
    }

    /// A strategy whose player is unknown has been reported, and may assign anything.
    fn may_assign(&self, assigner: &Module, variable: &Global) -> bool {
        let hir = self.hir;
        let mut owners = variable.declarations(hir).map(|it| it.0);
        if matches!(variable.kind, GlobalKind::Memory(_))
            || hir.strategy_around(assigner.id).is_none()
        {
            return owners.any(|it| it.id == assigner.id);
        }
        assigner.name.filter(|_| !assigner.is_environment).is_none_or(|player| {
            owners.any(|it| it.name.is_some_and(|it| hir.spelling(it) == hir.spelling(player)))
                || hir.modules_named(player).next().is_none()
        })
    }

    /// Whether elements belong to this module, or repeat, shows only when they unfold.
    fn targets(&mut self, module: &'a Module, command: &Entry) {
        let (hir, mut assigned) = (self.hir, FxHashMap::default());
        for (index, assignment) in command.assignments.iter().enumerate() {
            let (target, name) = (assignment.target, hir.name(assignment.target));
            let first = *assigned.entry(hir.spelling(target)).or_insert(target);
            let Some(meaning) = self.scope.meaning(hir, target) else { continue };
            let global = self.scope.global(hir, target);
            match global.filter(|it| it.is_variable()) {
                None => {
                    let noun = global.map_or(
                        if matches!(meaning, Meaning::Local(_)) { "binder" } else { "type" },
                        Global::noun,
                    );
                    self.notes.push(Note::new(
                        Code::TypeMismatch,
                        target,
                        format!("`{name}` is a {noun}, and only a variable can be assigned"),
                    ));
                }
                Some(it) if !self.may_assign(module, it) => {
                    self.foreign_targets.push((module, target))
                }
                Some(_) if first != target && assignment.indices.is_empty() => {
                    let repetition =
                        EditAt::Between(command.assignments[index - 1].id, assignment.id);
                    let note = Note::new(
                        Code::AssignedTwice,
                        target,
                        format!("this command already assigns `{name}`"),
                    );
                    self.notes.push(note.related(first, "first assigned here").fix(
                        "Remove this assignment",
                        repetition,
                        "",
                    ));
                }
                Some(_) => {}
            }
        }
    }
}

/// `node` is a temporal operator, or the name of a temporal definition.
fn temporal_in_command(hir: &Hir, node: NodeId) -> Note {
    let operator =
        hir.kind(node).operator().or_else(|| hir.kind(hir.children(node).nth(1)?).operator());
    let message = format!(
        "`{}` makes this formula temporal, but a command reads only one state; temporal operators belong in goals and properties",
        operator.unwrap_or(hir.name(node))
    );
    Note::new(Code::TemporalInCommand, node, message)
}
