//! Which variables of a model interact, and how. The variables of each formula, assignment and command
//! form a hyperedge. This is all that the variable order is made from.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use srml_model::{Assigned, Element, Game, Ltl, Prop, Term, VarId};

use crate::encoding::commands::condensed;

/// A hyperedge among more variables says little about any two of them, and is slow to weigh.
const WIDEST_EDGE: usize = 48;
/// A hyperedge among this few variables can be met by putting them side by side.
pub(super) const NARROW_EDGE: usize = 3;
/// A smaller table is cheap in every order.
const LARGE_TABLE: usize = 64;

/// Every list of variables here is sorted.
#[derive(Default)]
pub(crate) struct Interactions {
    /// The variables of each formula, assignment and command, and how often they occur together.
    pub(crate) edges: BTreeMap<Vec<VarId>, u32>,
    /// Numbers and symbols that meet digit by digit: they are compared, added or copied.
    pub(crate) links: BTreeSet<Vec<VarId>>,
    /// The variables in the indices of an element, and those among which the indices pick. The
    /// variables of a narrow factor and of a wider one count as such a pair too.
    pub(crate) selections: BTreeSet<(Vec<VarId>, Vec<VarId>)>,
    /// The variables in the indices of large tables.
    pub(crate) table_indices: BTreeSet<VarId>,
    /// A sum with this many operands is taken to run over all players.
    global_sum: usize,
}

/// The variables of a formula, or `None` if they are too many for a hyperedge.
type Support = Option<Vec<VarId>>;

/// What a term reads.
struct Reads {
    support: Support,
    /// The variables from whose digits the term's digits are computed.
    sources: Vec<VarId>,
}

fn union(lists: impl Iterator<Item = Vec<VarId>>) -> Vec<VarId> {
    lists.flatten().sorted_unstable().dedup().collect()
}

fn leading_nexts(formula: &Ltl) -> u32 {
    match formula {
        Ltl::Next(inner) => 1 + leading_nexts(inner),
        Ltl::Not(inner) => leading_nexts(inner),
        Ltl::Now(_)
        | Ltl::Chain(..)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => 0,
    }
}

impl Interactions {
    pub(crate) fn of(game: &Game) -> Interactions {
        let global_sum = game.players().count().saturating_sub(1).max(4);
        let mut found = Interactions { global_sum, ..Interactions::default() };
        for (index, module) in game.modules.iter_enumerated() {
            let commands = match Some(index) == game.environment {
                true => module.update.iter().map(Cow::Borrowed).collect(),
                false => condensed(&module.update.raw),
            };
            let strategy = game.profiles.first().and_then(|it| it.strategies[index].as_ref());
            let rules =
                strategy.iter().flat_map(|it| &it.update).map(|it| Cow::Borrowed(&it.command));
            for command in commands.into_iter().chain(rules) {
                let mut parts = vec![found.prop(&command.guard)];
                for (var, assigned) in &command.assignments {
                    let own = Some(vec![*var]);
                    match assigned {
                        Assigned::Truth(prop) => {
                            let read = found.prop(prop);
                            found.connect([read, own.clone()]);
                        }
                        Assigned::Term(term, _) => {
                            let target = Reads { support: own.clone(), sources: vec![*var] };
                            let read = found.term(term);
                            found.link(vec![read, target]);
                        }
                        // A free choice depends on nothing but the guard.
                        Assigned::Any => {
                            found.connect([parts[0].clone(), own]);
                            continue;
                        }
                    }
                    parts.push(own);
                }
                match Some(index) == game.environment {
                    // The environment has no choice, so only the guard ties its assignments together.
                    true => parts[1..]
                        .iter()
                        .for_each(|own| _ = found.connect([parts[0].clone(), own.clone()])),
                    false => _ = found.connect(parts),
                }
            }
            if Some(index) != game.environment {
                let own = found.connect([Some(
                    module
                        .variables
                        .iter()
                        .chain(strategy.iter().flat_map(|it| it.memory.iter()))
                        .collect(),
                )]);
                // Many goals would each repeat the hyperedge of many variables, and outweigh all others.
                let is_busy = module.goals.len() > 1 && module.variables.len() > NARROW_EDGE;
                for goal in game.goals_of(index) {
                    let read = found.ltl(&goal.formula);
                    if !is_busy {
                        found.connect([own.clone(), read]);
                    }
                }
                if let Some(measure) = &module.measure {
                    let read = found.term(&measure.term).support;
                    found.connect([own, read]);
                }
            }
        }
        game.properties.iter().for_each(|property| _ = found.ltl(property));
        found
    }

    fn connect(&mut self, parts: impl IntoIterator<Item = Support>) -> Support {
        let mut all = parts.into_iter().collect::<Option<Vec<_>>>()?.concat();
        all.sort_unstable();
        all.dedup();
        if all.len() > WIDEST_EDGE {
            return None;
        }
        if all.len() > 1 {
            *self.edges.entry(all.clone()).or_default() += 1;
        }
        Some(all)
    }

    /// For terms of which one is picked, so that their digits never meet.
    fn alternatives(&mut self, picker: Support, operands: Vec<Reads>) -> Reads {
        let (supports, sources): (Vec<_>, Vec<_>) =
            operands.into_iter().map(|it| (it.support, it.sources)).unzip();
        let support = self.connect(supports.into_iter().chain([picker]));
        Reads { support, sources: union(sources.into_iter()) }
    }

    fn link(&mut self, operands: Vec<Reads>) -> Reads {
        let meet = operands.iter().filter(|it| !it.sources.is_empty()).count() > 1;
        let reads = self.alternatives(Some(Vec::new()), operands);
        if meet && reads.sources.len() > 1 {
            self.links.insert(reads.sources.clone());
        }
        reads
    }

    fn ltl(&mut self, formula: &Ltl) -> Support {
        match (formula, formula.operands()) {
            (Ltl::Now(prop) | Ltl::Step(prop), _) => self.prop(prop),
            // The goals have made their hyperedges already.
            (Ltl::Payoff(_) | Ltl::Payoffs(_), _) => Some(Vec::new()),
            (_, [only]) => self.ltl(only),
            (_, operands) => {
                let parts = operands.iter().map(|it| self.ltl(it)).collect_vec();
                let support = self.connect(parts)?;
                // Each `X` between a few variables is a latch that must lie near them all.
                if let Some(count) =
                    self.edges.get_mut(&support).filter(|_| support.len() <= NARROW_EDGE)
                {
                    *count += operands.iter().map(leading_nexts).sum::<u32>();
                }
                Some(support)
            }
        }
    }

    fn prop(&mut self, prop: &Prop) -> Support {
        match prop {
            Prop::Const(_) => Some(Vec::new()),
            Prop::Var(var) => Some(vec![*var]),
            Prop::Not(inner) => self.prop(inner),
            Prop::Chain(_, operands) => {
                let parts = operands.iter().map(|it| self.prop(it)).collect_vec();
                // Like a sum, a quantifier over comparisons of separate numbers costs the same in every order.
                let is_quantifier = operands.len() >= self.global_sum
                    && operands.iter().all(|it| matches!(it, Prop::Compare(_)))
                    && parts.iter().flatten().flatten().all_unique();
                if is_quantifier { Some(Vec::new()) } else { self.connect(parts) }
            }
            Prop::Compare(it) => {
                let sides = vec![self.term(&it.left), self.term(&it.right)];
                self.link(sides).support
            }
        }
    }

    fn term(&mut self, term: &Term) -> Reads {
        match term {
            Term::Number(_) | Term::Symbol(_) | Term::Payoff(..) => {
                Reads { support: Some(Vec::new()), sources: Vec::new() }
            }
            Term::Var(var, _) | Term::Next(var, _) => {
                Reads { support: Some(vec![*var]), sources: vec![*var] }
            }
            Term::Truth(prop) => Reads { support: self.prop(prop), sources: Vec::new() },
            Term::Negated(inner)
            | Term::Abs(inner)
            | Term::Quotient(inner, _)
            | Term::Remainder(inner, _) => self.term(inner),
            // A sum over all players costs the same in every order. As a hyperedge, it would only pull
            // its operands away from their players' other variables.
            Term::Sum(all) if all.len() >= self.global_sum => {
                let unbound = |it| Reads { support: Some(Vec::new()), ..self.term(it) };
                let operands = all.iter().map(unbound).collect();
                self.link(operands)
            }
            Term::Product(factors) => {
                self.note_narrow_factor(factors);
                let operands = factors.iter().map(|it| self.term(it)).collect();
                self.link(operands)
            }
            Term::Sum(all) | Term::Min(all) | Term::Max(all) => {
                let operands = all.iter().map(|it| self.term(it)).collect();
                self.link(operands)
            }
            Term::If(it) => {
                let (condition, branches) =
                    (self.prop(&it.0), [&it.1, &it.2].map(|it| self.term(it)));
                self.alternatives(condition, branches.into())
            }
            Term::Element(element) => self.element(element),
        }
    }

    /// Once a narrow factor is known, a product is a plain multiple of the others. So that factor
    /// picks among them as an index does.
    fn note_narrow_factor(&mut self, factors: &[Term]) {
        let read = |factor: &Term| {
            let mut widths = BTreeMap::new();
            factor
                .visit_typed_variables(&mut |var, domain| _ = widths.insert(var, domain.digits()));
            (widths.values().sum::<usize>(), widths.into_keys().collect_vec())
        };
        let mut varying = factors.iter().map(read).filter(|it| it.0 > 0).sorted();
        if let Some(((width, narrow), (other_width, other))) = varying.next_tuple()
            && width < other_width
        {
            self.selections.insert((narrow, other));
        }
    }

    fn element(&mut self, Element { indices, elements, .. }: &Element) -> Reads {
        let indices = indices.iter().map(|it| self.term(it).support).collect_vec();
        let picker = self.connect(indices);
        let mut variables = Vec::new();
        elements.iter().for_each(|(_, it)| it.visit_variables(&mut |var| variables.push(var)));
        for &var in &variables {
            self.connect([picker.clone(), Some(vec![var])]);
        }
        variables.sort_unstable();
        if variables.is_empty() && elements.len() >= LARGE_TABLE {
            self.table_indices.extend(picker.iter().flatten());
        }
        if let Some(picker) = picker.as_ref().filter(|_| !variables.is_empty()) {
            self.selections.insert((picker.clone(), variables.clone()));
        }
        Reads { support: self.connect([picker, Some(variables.clone())]), sources: variables }
    }
}
