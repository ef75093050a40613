//! Commands.

use std::ops::ControlFlow;

use oxc_index::IndexVec;
use rustc_hash::FxHashSet;
use srml_model::{Assigned, Command, CommandId, Connective, Domain, Ltl, Prop, Term, Value, VarId};

use super::budget::COST_OF_ITEM;
use super::declarations::{Declared, Member};
use super::logic::{Junction, not};
use super::origins::Origin;
use super::unfolded::Unfolded;
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{Assignment, Entry, Kind, SectionKind};

#[derive(Default)]
pub(super) struct Commands {
    pub(super) commands: IndexVec<CommandId, Command>,
    pub(super) origins: IndexVec<CommandId, Origin>,
}

impl Unfolder<'_> {
    pub(super) fn section(
        &mut self,
        declared: &Declared,
        member: &Member,
        kind: SectionKind,
    ) -> Unfolding<Commands> {
        let (mut section, spent) = (Commands::default(), self.budget.spent);
        for entry in member.written.entries(kind) {
            let written_guard = entry.formula.ok_or(Failure::Echo)?;
            let (earlier, cost_of_earlier) = (section.commands.len(), self.budget.spent - spent);
            let mut unfold = |it: &mut Self, _: &[Value]| {
                let guard = if it.hir.kind(written_guard) == Kind::Else {
                    it.spend(cost_of_earlier, written_guard)?;
                    none_of(&section.commands.raw[..earlier])
                } else {
                    it.prop(written_guard)?
                };
                // The action of such a command need not exist.
                if guard != Prop::Const(false) || it.hir.is_plain {
                    it.spend(COST_OF_ITEM, entry.id)?;
                    section
                        .commands
                        .push(Command { guard, assignments: it.action(declared, member, entry)? });
                    section.origins.push(it.origin(entry.id));
                }
                Ok(ControlFlow::Continue(()))
            };
            self.attempt(|it| it.instances(&entry.binders, &mut unfold))?;
        }
        Ok(section)
    }

    fn action(
        &mut self,
        declared: &Declared,
        member: &Member,
        command: &Entry,
    ) -> Unfolding<Vec<(VarId, Assigned)>> {
        let (mut action, mut assigned) =
            (Vec::with_capacity(command.assignments.len()), FxHashSet::default());
        for assignment in &command.assignments {
            self.instances(&assignment.indices, &mut |it, indices| {
                it.spend(1, assignment.id)?;
                let var = it.target(assignment, indices)?;
                let name = &declared.variables[var].name;
                if !member.variables.contains(var)
                    && !member.memory.is_some_and(|it| it.contains(var))
                {
                    let message = format!(
                        "{}`{}` cannot assign `{name}`, which `{}` controls",
                        if member.memory.is_some() { "a strategy of " } else { "" },
                        member.name,
                        declared.owner_of(var).unwrap_or_default()
                    );
                    return it.fail(Code::ForeignAssignment, assignment.target, message);
                } else if !indices.is_empty() && !assigned.insert(var) {
                    return it.fail(
                        Code::AssignedTwice,
                        assignment.target,
                        format!("this command already assigns `{name}`"),
                    );
                }
                action
                    .push((var, it.right_hand_side(assignment, &declared.variables[var].domain)?));
                Ok(ControlFlow::Continue(()))
            })?;
        }
        Ok(action)
    }

    fn target(&mut self, assignment: &Assignment, indices: &[Value]) -> Unfolding<VarId> {
        let place = match indices {
            [] => self.name(assignment.target)?,
            _ => self.element_at(assignment.target, assignment.target, indices)?,
        };
        match place {
            Unfolded::Prop(Prop::Var(var)) | Unfolded::Term(Term::Var(var, _), _) => Ok(var),
            _ => Err(Failure::Echo),
        }
    }

    fn right_hand_side(&mut self, assignment: &Assignment, domain: &Domain) -> Unfolding<Assigned> {
        let value = assignment.value.ok_or(Failure::Echo)?;
        Ok(match domain {
            _ if self.hir.kind(value) == Kind::Any => Assigned::Any,
            Domain::Bool => Assigned::Truth(self.prop(value)?),
            _ => {
                let unfolded = self.expression(value)?;
                Assigned::Term(self.as_term(unfolded, value)?.0, self.site(value))
            }
        })
    }
}

/// The guard that `else` stands for.
fn none_of(commands: &[Command]) -> Prop {
    let mut some = Junction::new(Connective::Or);
    commands.iter().for_each(|it| _ = some.push(Ltl::Now(it.guard.clone())));
    some.finish().into_ltl().and_then(|it| not(it).into_prop()).expect("guards are propositions")
}
