//! Whether the first steps of a run settle a formula, by evaluation with three truth values.

use serde::{Deserialize, Serialize};

use crate::expression::{Connective, Prop, Relation};
use crate::formula::{Earnings, Ltl, PayoffTest};
use crate::state::State;
use crate::value::Payoff;

/// `Met` and `Lost` hold however the run goes on. `Open` promises nothing: it looks at neither the
/// game's commands nor contradictions within the formula. The order is that of truth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Standing {
    Lost,
    Open,
    Met,
}

use Standing::{Lost, Met, Open};

impl Standing {
    /// Most formulas that are ever settled are settled early, so short beginnings are tried first.
    pub fn after(states: &[State], formula: &Ltl) -> Standing {
        let mut length = states.len().min(8);
        loop {
            match row(&states[..length], formula)[0] {
                Open if length < states.len() => length = states.len().min(length * 8),
                standing @ (Lost | Open | Met) => return standing,
            }
        }
    }

    fn of(holds: bool) -> Standing {
        if holds { Met } else { Lost }
    }

    fn negated(self) -> Standing {
        match self {
            Lost => Met,
            Open => Open,
            Met => Lost,
        }
    }
}

/// The formula's standing from each step on. One more entry at the end stands for every later step.
fn row(states: &[State], formula: &Ltl) -> Vec<Standing> {
    let everywhere = |standing| vec![standing; states.len() + 1];
    let rows = || formula.operands().iter().map(|it| row(states, it));
    let negated = |row: Vec<Standing>| Vec::from_iter(row.into_iter().map(Standing::negated));
    match formula {
        _ if outlook(formula) == (false, false) => everywhere(Open),
        Ltl::Now(Prop::Const(value)) => everywhere(Standing::of(*value)),
        Ltl::Now(prop) => {
            states.iter().map(|it| Standing::of(prop.holds(it))).chain([Open]).collect()
        }
        Ltl::Step(prop) => {
            let steps =
                states.windows(2).map(|it| Standing::of(prop.holds_between(&it[0], &it[1])));
            steps.chain([Open; 2]).take(states.len() + 1).collect()
        }
        Ltl::Not(inner) => negated(row(states, inner)),
        Ltl::Next(inner) => {
            let mut row = row(states, inner);
            row.copy_within(1.., 0);
            row
        }
        Ltl::Eventually(inner) => until(&everywhere(Met), row(states, inner)),
        Ltl::Always(inner) => negated(until(&everywhere(Met), negated(row(states, inner)))),
        Ltl::Until(_) => rows()
            .rev()
            .reduce(|right, left| until(&left, right))
            .unwrap_or_else(|| everywhere(Open)),
        Ltl::Chain(connective, _) => {
            let join = |mut right: Vec<Standing>, left: Vec<Standing>| {
                right
                    .iter_mut()
                    .zip(left)
                    .for_each(|(it, left)| *it = joined(left, *connective, *it));
                right
            };
            rows().rev().reduce(join).unwrap_or_else(|| everywhere(Open))
        }
        Ltl::Payoff(test) => {
            bounds(states, &test.earnings).into_iter().map(|it| of_payoff(test, it)).collect()
        }
        Ltl::Payoffs(comparison) => {
            let rows = Vec::from_iter(comparison.players.iter().map(|it| bounds(states, it)));
            let at_step = |at: usize| match rows.iter().all(|row| row[at].0 == row[at].1) {
                true => Standing::of(comparison.accepts(rows.iter().map(|row| row[at].0))),
                false => Open,
            };
            (0..=states.len()).map(at_step).collect()
        }
    }
}

/// Whether, by its shape, some steps might meet the formula, and whether they might lose it. Neither is
/// so for `G F p` or `G (p -> F q)`, whose operands then need not be read.
fn outlook(formula: &Ltl) -> (bool, bool) {
    let swapped = |(meet, lose)| (lose, meet);
    let either = |left: (bool, bool), right: (bool, bool)| (left.0 || right.0, left.1 && right.1);
    let mut operands = formula.operands().iter().map(outlook);
    match formula {
        Ltl::Not(inner) => swapped(outlook(inner)),
        Ltl::Next(inner) => outlook(inner),
        Ltl::Eventually(inner) => (outlook(inner).0, false),
        Ltl::Always(inner) => (false, outlook(inner).1),
        Ltl::Chain(Connective::Or, _) => operands.fold((false, true), either),
        Ltl::Chain(Connective::And, _) => {
            swapped(operands.map(swapped).fold((false, true), either))
        }
        Ltl::Chain(Connective::Implies, _) => {
            let conclusion = operands.next_back().unwrap_or((true, true));
            operands.map(swapped).fold(conclusion, either)
        }
        Ltl::Now(_)
        | Ltl::Chain(..)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => (true, true),
    }
}

fn until(left: &[Standing], mut right: Vec<Standing>) -> Vec<Standing> {
    for at in (0..right.len() - 1).rev() {
        right[at] = right[at].max(left[at].min(right[at + 1]));
    }
    right
}

fn joined(left: Standing, connective: Connective, right: Standing) -> Standing {
    match connective {
        Connective::And => left.min(right),
        Connective::Or => left.max(right),
        Connective::Implies => left.negated().max(right),
        Connective::Iff if left == Open || right == Open => Open,
        Connective::Iff => Standing::of(left == right),
    }
}

/// The least and the most that a player can still get, from each step on.
fn bounds(states: &[State], earnings: &Earnings) -> Vec<(Payoff, Payoff)> {
    let measured = earnings.measure.as_ref().map_or((0, 0), |it| (it.low, it.high));
    let mut bounds = vec![measured; states.len() + 1];
    for (goal, &worth) in earnings.goals.iter().zip(&earnings.worths) {
        for ((least, most), standing) in bounds.iter_mut().zip(row(states, goal)) {
            match standing {
                Met => (*least, *most) = (*least + worth, *most + worth),
                Open => (*least, *most) = (*least + worth.min(0), *most + worth.max(0)),
                Lost => {}
            }
        }
    }
    bounds
}

/// The test is settled if it has one result for all payoffs between the least and the most still possible.
fn of_payoff(test: &PayoffTest, (least, most): (Payoff, Payoff)) -> Standing {
    let differs_between = matches!(test.relation, Relation::Equal | Relation::NotEqual)
        && least < most
        && (least.into()..=most.into()).contains(&test.bound);
    match differs_between || test.accepts(least) != test.accepts(most) {
        true => Open,
        false => Standing::of(test.accepts(least)),
    }
}
