//! Constants, types, the members of families, and their variables.

use std::ops::ControlFlow;

use itertools::Itertools;
use oxc_index::IndexVec;
use rustc_hash::FxHashMap;
use srml_model::{Domain, ModuleId, Number, Symbol, Value, VarId, VarRange, Variable, Variables};

use super::budget::COST_OF_ITEM;
use super::origins::Origin;
use super::provenance::Provenance;
use super::references::indexed_name;
use super::unfolded::{Elements, Evaluated, Members, Unfolded};
use super::unfolder::{Failure, Unfolder, Unfolding};
use crate::diagnostics::Code;
use crate::hir::{self, ItemKind, Kind, NodeId};
use crate::scope::{GlobalId, GlobalKind};

/// One module or strategy of the game, before its commands are unfolded.
pub(super) struct Member<'a> {
    pub(super) written: &'a hir::Module,
    pub(super) name: String,
    pub(super) origin: Origin,
    /// For a strategy, those of its player.
    pub(super) variables: VarRange,
    /// `None` for a module.
    pub(super) memory: Option<VarRange>,
}

#[derive(Default)]
pub(super) struct Declared<'a> {
    pub(super) members: IndexVec<ModuleId, Member<'a>>,
    /// While a profile is being unfolded, its memory follows the game's variables.
    pub(super) variables: Variables,
    pub(super) variable_origins: IndexVec<VarId, Origin>,
    /// Each element of each name.
    ids: FxHashMap<(GlobalId, Vec<Number>), VarId>,
}

impl Declared<'_> {
    /// The name of the module that controls a variable. The one being declared has none yet.
    pub(super) fn owner_of(&self, var: VarId) -> Option<&str> {
        let owner = self.members.raw.partition_point(|it| it.variables.end <= var);
        self.members.raw.get(owner).map(|it| it.name.as_str())
    }
}

impl<'a> Unfolder<'a> {
    /// Gives the symbols, in the order of their numbers.
    pub(super) fn evaluate_constants(&mut self) -> Unfolding<Vec<Symbol>> {
        let (hir, scope, mut symbols) = (self.hir, self.scope, Vec::new());
        for (id, global) in
            scope.globals.iter_enumerated().filter(|(_, it)| it.kind == GlobalKind::Symbol)
        {
            let symbol =
                Symbol { number: symbols.len() as u32, name: hir.name(global.node).into() };
            self.globals.to_mut()[id] =
                Some(Evaluated::Single(Unfolded::Const(Value::Symbol(symbol.clone()))));
            symbols.push(symbol);
        }
        for &id in &self.dependencies.order {
            let GlobalKind::Item(kind @ (ItemKind::Constant | ItemKind::Type), index) =
                scope.globals[id].kind
            else {
                continue;
            };
            let Some(body) = hir.items[index].body.filter(|_| !hir.items[index].is_damaged) else {
                continue;
            };
            let name = scope.globals[id].node;
            let evaluate = |it: &mut Self| match (kind, hir.kind(body)) {
                (ItemKind::Type, _) => it.members(body).map(Evaluated::Set),
                (_, Kind::Table) => {
                    let mut entries = Vec::new();
                    it.table(name, body, &mut Vec::new(), &mut entries)?;
                    Ok(Evaluated::Elements(Elements::new(entries)))
                }
                _ => Ok(Evaluated::Single(Unfolded::Const(
                    it.constant(body, "the value of a `const`")?,
                ))),
            };
            let (evaluated, provenance) = self.traced(|it| it.attempt(evaluate));
            self.globals.to_mut()[id] = evaluated?;
            let reads_constant = kind == ItemKind::Constant || provenance.reads_constant;
            self.provenances.declare(name, Provenance { reads_constant, ..provenance });
        }
        Ok(symbols)
    }

    fn table(
        &mut self,
        name: NodeId,
        node: NodeId,
        indices: &mut Vec<Number>,
        entries: &mut Vec<(Vec<Number>, Unfolded)>,
    ) -> Unfolding<()> {
        if self.hir.kind(node) != Kind::Table {
            self.spend(1, node)?;
            let (entry, provenance) = self.traced(|it| it.constant(node, "an entry of a table"));
            self.provenances.declare_part(name, indices, provenance);
            entries.push((indices.clone(), Unfolded::Const(entry?)));
            return Ok(());
        }
        for (row, index) in self.hir.children(node).zip(0..) {
            indices.push(index);
            self.table(name, row, indices, entries)?;
            indices.pop();
        }
        Ok(())
    }

    pub(super) fn declare_modules(&mut self) -> Unfolding<Declared<'a>> {
        let (hir, mut declared) = (self.hir, Declared::default());
        let mut first_named: FxHashMap<String, NodeId> = FxHashMap::default();
        for written in &hir.modules {
            let name_node = written.name.ok_or(Failure::Echo)?;
            let mut declare = |it: &mut Self, indices: &[Value]| {
                it.spend(COST_OF_ITEM, name_node)?;
                let name = indexed_name(hir.name(name_node), indices);
                if first_named.insert(name.clone(), name_node).is_some() {
                    return it.fail(
                        Code::DuplicateModule,
                        name_node,
                        format!("there is already a module named `{name}`"),
                    );
                }
                it.member = (!indices.is_empty()).then(|| name.clone());
                let first = declared.variables.len();
                for variable in &written.variables {
                    it.attempt(|it| it.declare_variable(variable, &mut declared))?;
                }
                it.member = None;
                let variables = VarRange::new(first..declared.variables.len());
                declared.members.push(Member {
                    written,
                    name,
                    origin: it.origin(written.id),
                    variables,
                    memory: None,
                });
                Ok(ControlFlow::Continue(()))
            };
            self.attempt(|it| it.instances(&written.indices, &mut declare))?;
        }
        self.end_phase()?;
        let globals = self.scope.globals.iter_enumerated().filter(|(_, it)| it.module().is_some());
        self.publish_variables(&mut declared, globals.map(|it| it.0));
        self.definitions.clear();
        Ok(declared)
    }

    pub(super) fn declare_variable(
        &mut self,
        variable: &hir::Variable,
        declared: &mut Declared,
    ) -> Unfolding<()> {
        let global = self.scope.global_id(self.hir, variable.name).ok_or(Failure::Echo)?;
        self.instances(&variable.indices, &mut |it, indices| {
            it.spend(COST_OF_ITEM, variable.name)?;
            let name = indexed_name(it.hir.name(variable.name), indices);
            let id = declared.variables.next_idx();
            let first = *declared
                .ids
                .entry((global, indices.iter().map(Value::number).collect()))
                .or_insert(id);
            if first != id && it.scope.globals[global].module().is_none() {
                let message = format!("this strategy already remembers `{name}`");
                return it.fail(Code::DuplicateName, variable.id, message);
            } else if first != id {
                let owner =
                    declared.owner_of(first).map_or("this module".into(), |it| format!("`{it}`"));
                let advice = if indices.is_empty() {
                    "; give each member its own, with an index"
                } else {
                    ""
                };
                return it.fail(
                    Code::ControlledTwice,
                    variable.id,
                    format!("`{name}` is already controlled by {owner}{advice}"),
                );
            }
            let domain = variable.domain.map_or(Ok(Domain::Bool), |set| it.domain(set));
            // Even after an error it gets its id, so that the next variable does not seem to repeat it.
            declared
                .variables
                .push(Variable { name, domain: domain.clone().unwrap_or(Domain::Bool) });
            declared.variable_origins.push(it.origin(variable.id));
            domain.map(|_| ControlFlow::Continue(()))
        })
    }

    fn domain(&mut self, set: NodeId) -> Unfolding<Domain> {
        let problem = match self.members(set)? {
            Members::Range(low, high) if low > high => {
                format!("a variable needs a value, but the range `{low}..{high}` is empty")
            }
            Members::Range(low, high) if high.abs_diff(low) > u32::MAX.into() => {
                format!("a variable has at most 2^32 values, and `{low}..{high}` has more")
            }
            Members::Range(low, high) => return Ok(Domain::Range { low, high }),
            Members::List(list) if *list == [false, true].map(Value::Bool) => {
                return Ok(Domain::Bool);
            }
            Members::List(list) => {
                self.spend(list.len() as u64, set)?;
                let symbols = list.iter().map(|it| {
                    if let Value::Symbol(symbol) = it { Some(symbol.clone()) } else { None }
                });
                match symbols.collect::<Option<Vec<Symbol>>>() {
                    Some(symbols) => {
                        return Ok(Domain::Symbols(symbols.into_iter().unique().collect()));
                    }
                    None => {
                        "a variable's type is `bool`, a range such as `0..3`, or a list of symbols"
                            .to_owned()
                    }
                }
            }
        };
        self.fail(Code::InvalidType, set, problem)
    }

    /// From here on, these names mean the variables that have just been declared.
    pub(super) fn publish_variables(
        &mut self,
        declared: &mut Declared,
        names: impl Iterator<Item = GlobalId>,
    ) {
        let mut by_name: FxHashMap<GlobalId, Vec<_>> = FxHashMap::default();
        for ((global, indices), id) in std::mem::take(&mut declared.ids) {
            let variable = Unfolded::variable(id, &declared.variables[id].domain);
            if indices.is_empty() {
                self.globals.to_mut()[global] = Some(Evaluated::Single(variable));
            } else {
                by_name.entry(global).or_default().push((indices, variable));
            }
        }
        for id in names {
            if self.globals[id].is_none() {
                self.globals.to_mut()[id] = Some(Evaluated::Elements(Elements::new(
                    by_name.remove(&id).unwrap_or_default(),
                )));
            }
        }
    }
}
