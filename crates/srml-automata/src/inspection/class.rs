//! A formula's place in the hierarchy of Manna and Pnueli, "A hierarchy of temporal properties"
//! (1990).

use indexmap::IndexSet;
use srml_bdd::Manager;
use srml_model::{Class, Connective, FormulaFacts, Ltl, Prop};

use crate::automata::acceptance::{Acceptance, Colour};
use crate::automata::components::Components;
use crate::automata::cycles::{JointEdge, accepting_cycles};
use crate::translation::effort::{Effort, TooCostly};
use crate::translation::parity::components;

const STEPS: u64 = 1 << 17;

/// The formula's class, and the sizes of its automata. If these are too large to inspect, the class
/// is read off its shape. Comparisons are taken to be independent of each other, which they may not
/// be, so with any of them a lower class may fit too.
pub fn describe(manager: &Manager, formula: &Ltl) -> FormulaFacts {
    let components = Some(formula)
        .filter(|it| !it.has_payoff_arithmetic())
        .and_then(|it| components(manager, it, STEPS).ok());
    let sizes = |it: &Components| it.each.iter().map(|it| it.automaton.states.len()).collect();
    let by_language = |components: &Components| {
        let mut atoms = components.each.iter().flat_map(|it| &it.atoms);
        let is_exact = atoms.all(|it| matches!(it, Prop::Var(_)));
        Some((Membership::by_language(manager, components).ok()?.lowest(), is_exact))
    };
    let (class, class_is_lowest) = match formula {
        Ltl::Now(_) => (Class::Propositional, true),
        Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => (components.as_ref().and_then(by_language))
            .unwrap_or_else(|| (Membership::by_shape(formula).lowest(), false)),
    };
    let (automata, depend_on_model) = (components.as_ref().map(sizes), formula.compares_payoffs());
    FormulaFacts { class, class_is_lowest, automata, depend_on_model }
}

#[derive(Clone, Copy)]
struct Membership {
    safety: bool,
    guarantee: bool,
    recurrence: bool,
    persistence: bool,
}

impl Membership {
    const ALL: Self = Self { safety: true, guarantee: true, recurrence: true, persistence: true };

    const NONE: Self =
        Self { safety: false, guarantee: false, recurrence: false, persistence: false };

    fn lowest(self) -> Class {
        match self {
            Self { safety: true, .. } => Class::Safety,
            Self { guarantee: true, .. } => Class::Guarantee,
            Self { recurrence: true, persistence: true, .. } => Class::Obligation,
            Self { recurrence: true, .. } => Class::Recurrence,
            Self { persistence: true, .. } => Class::Persistence,
            _ => Class::Reactivity,
        }
    }

    fn dual(self) -> Self {
        let Self { safety, guarantee, recurrence, persistence } = self;
        Self {
            safety: guarantee,
            guarantee: safety,
            recurrence: persistence,
            persistence: recurrence,
        }
    }

    fn meet(self, other: Self) -> Self {
        Self {
            safety: self.safety && other.safety,
            guarantee: self.guarantee && other.guarantee,
            recurrence: self.recurrence && other.recurrence,
            persistence: self.persistence && other.persistence,
        }
    }

    fn by_shape(formula: &Ltl) -> Self {
        let mut operands: Vec<Self> = formula.operands().iter().map(Self::by_shape).collect();
        let last = operands.pop().unwrap_or(Self::ALL);
        let until = |right: Self, left: Self| Self {
            safety: false,
            guarantee: left.guarantee && right.guarantee,
            recurrence: left.recurrence && right.guarantee,
            persistence: left.persistence && right.persistence,
        };
        let rest = operands.into_iter();
        match formula {
            Ltl::Now(_) | Ltl::Step(_) | Ltl::Next(_) => last,
            // A measure is compared by what recurs, from above or from below.
            Ltl::Payoff(test) if test.earnings.measure.is_some() => Self::NONE,
            Ltl::Payoffs(_) => Self::NONE,
            Ltl::Not(_) => last.dual(),
            Ltl::Eventually(_) => until(last, Self::ALL),
            Ltl::Always(_) => until(last.dual(), Self::ALL).dual(),
            Ltl::Until(_) => rest.rfold(last, until),
            Ltl::Chain(Connective::Implies, _) => rest.map(Self::dual).fold(last, Self::meet),
            Ltl::Chain(Connective::Iff, _) | Ltl::Payoff(_) => {
                let all = rest.fold(last, Self::meet);
                all.meet(all.dual())
            }
            Ltl::Chain(..) => rest.fold(last, Self::meet),
        }
    }

    /// Landweber's conditions on the cycles of a deterministic automaton.
    fn by_language(manager: &Manager, components: &Components) -> Result<Self, TooCostly> {
        let edges = product(manager, components)?;
        let (accepting, rejecting) =
            (components.acceptance.clone(), components.acceptance.clone().negated());
        let (safety, recurrence) = closure_conditions(&edges, &accepting, &rejecting);
        let (guarantee, persistence) = closure_conditions(&edges, &rejecting, &accepting);
        Ok(Self { safety, guarantee, recurrence, persistence })
    }
}

/// Returns whether no good cycle can be reached from a bad one, which characterises safety, and
/// whether no bad cycle contains a good one, which characterises recurrence.
fn closure_conditions(
    edges: &[JointEdge],
    good: &Acceptance<Colour>,
    bad: &Acceptance<Colour>,
) -> (bool, bool) {
    let has_good = |subset| accepting_cycles(edges, subset, good).next().is_some();
    let bad_cycles: Vec<_> = accepting_cycles(edges, (0..edges.len()).collect(), bad).collect();
    let mut reached: IndexSet<usize> =
        bad_cycles.iter().map(|cycle| edges[cycle[0]].source).collect();
    let mut after_bad = Vec::new();
    for index in 0.. {
        let Some(&state) = reached.get_index(index) else { break };
        let first = edges.partition_point(|edge| edge.source < state);
        for edge in (first..edges.len()).take_while(|&edge| edges[edge].source == state) {
            after_bad.push(edge);
            reached.insert(edges[edge].target);
        }
    }
    (!has_good(after_bad), !bad_cycles.into_iter().any(has_good))
}

/// The reachable joint edges of components that share their atoms, sorted by source.
fn product(manager: &Manager, components: &Components) -> Result<Vec<JointEdge>, TooCostly> {
    let mut effort = Effort::new(STEPS);
    let mut visited = IndexSet::from([vec![0; components.each.len()]]);
    let mut edges = Vec::new();
    for source in 0.. {
        let Some(states) = visited.get_index(source).cloned() else { break };
        let mut steps = vec![(manager.constant(true), Vec::new())];
        for (component, state) in components.each.iter().zip(states) {
            let choices = &component.automaton.states[state];
            effort.spend(steps.len() * choices.len())?;
            steps = itertools::iproduct!(&steps, choices)
                .map(|((label, taken), edge)| (label & &edge.label, [taken, &[edge][..]].concat()))
                .filter(|(label, _)| !label.is_false())
                .collect();
        }
        for (_, taken) in steps {
            let target = visited.insert_full(taken.iter().map(|edge| edge.target).collect()).0;
            let priorities = taken.iter().map(|edge| edge.priority).collect();
            edges.push(JointEdge { source, target, priorities });
        }
    }
    Ok(edges)
}

#[cfg(test)]
mod tests {
    use srml_bdd::Size;
    use srml_testing::Seeded;

    use super::*;

    #[test]
    fn the_shape_never_gives_a_class_that_the_language_lacks() {
        let manager =
            Manager::new(Size { collections: usize::MAX, ..Size::SMALL }, Default::default());
        let mut compared = 0;
        for seed in 0..400 {
            let formula = Seeded::new(seed).ltl(3, 3);
            let automata = components(&manager, &formula, STEPS);
            let Ok(exact) = automata.and_then(|it| Membership::by_language(&manager, &it)) else {
                continue;
            };
            let flags = |it: Membership| [it.safety, it.guarantee, it.recurrence, it.persistence];
            let shape = Membership::by_shape(&formula);
            assert_eq!(flags(shape.meet(exact)), flags(shape), "seed {seed}");
            compared += 1;
        }
        assert!(compared > 390);
    }
}
