//! Winning conditions about payoffs, such as "each member of the coalition gains".
//!
//! A payoff is the worth of the recurring goals that are met, plus the limit inferior of the value that
//! the player's `PayoffMonitor` gives each point.
//!
//! Written out over a player's goals, "more than 8" can have exponentially many cases. But a player's
//! goals often imply each other, as `G F x > 1` and `G F x > 2` do. So a condition is kept as a
//! conjunction of clauses over sets of points, and a clause that another implies is dropped at once.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::Acceptance;
use srml_bdd::Bdd;
use srml_model::{Connective, ModuleId, Number, Payoff, PayoffTest, Prop, Relation};

use crate::circuit::expression::Circuit;
use crate::circuit::logic::Ternary;
use crate::circuit::word::{Word, width};
use crate::encoding::monitors::Statement;
use crate::encoding::payoff_monitor::PayoffMonitor;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::zielonka::Objective;

/// A play that ends up in `when` must visit `recurs` infinitely often, or one of the sets in `ceases`
/// only finitely often. Every play enters and leaves `when` only finitely often.
#[derive(Clone)]
struct Clause {
    when: Bdd,
    recurs: Bdd,
    ceases: Vec<Bdd>,
}

impl Clause {
    fn implies(&self, other: &Clause) -> bool {
        self.recurs.is_subset(&other.recurs)
            && self.ceases.iter().all(|own| other.ceases.iter().any(|it| it.is_subset(own)))
            && other.when.is_subset(&self.when)
    }
}

/// A conjunction, so the default is the condition that every play meets.
#[derive(Clone, Default)]
pub(crate) struct PayoffCondition(Vec<Clause>);

impl PayoffCondition {
    fn add(&mut self, mut clause: Clause) {
        if clause.when.is_false() || self.0.iter().any(|it| it.implies(&clause)) {
            return;
        }
        for twin in
            self.0.iter().filter(|it| it.recurs == clause.recurs && it.ceases == clause.ceases)
        {
            clause.when |= &twin.when;
        }
        self.0.retain(|it| !clause.implies(it));
        self.0.push(clause);
    }

    fn and(mut self, other: PayoffCondition) -> PayoffCondition {
        other.0.into_iter().for_each(|it| self.add(it));
        self
    }

    fn or(self, other: PayoffCondition) -> PayoffCondition {
        let mut either = PayoffCondition::default();
        for (left, right) in self.0.iter().cartesian_product(&other.0) {
            // A play that stops visiting a set also stops visiting its subsets, so only the smallest sets matter.
            let all = left.ceases.iter().chain(&right.ceases).unique();
            let is_least = |set: &&Bdd| !all.clone().any(|it| it != *set && it.is_subset(set));
            let ceases = all.clone().filter(is_least).cloned().collect();
            either.add(Clause {
                when: &left.when & &right.when,
                recurs: &left.recurs | &right.recurs,
                ceases,
            });
        }
        either
    }

    /// Asks this only of the plays that end up in a set. Every play must from some step on stay inside it or outside it.
    fn only_in(mut self, set: &Bdd) -> PayoffCondition {
        self.0.iter_mut().for_each(|it| it.when &= set);
        self
    }
}

pub(crate) fn players_of(thresholds: &[(ModuleId, Payoff)]) -> Vec<ModuleId> {
    thresholds.iter().map(|&(player, _)| player).collect()
}

/// Makes conditions for the plays in one region.
#[derive(Clone, Copy)]
pub(crate) struct ConditionBuilder<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) region: &'a Bdd,
}

impl ConditionBuilder<'_> {
    /// The objective that the condition is met, or if `value` is false, that it is missed.
    pub(crate) fn objective(self, condition: PayoffCondition, value: bool) -> Objective {
        // Each set multiplies the work of solving, so `when` goes into the other sets, and clauses
        // that differ only in their one set that may cease are joined.
        let (mut clauses, mut joined) = (Vec::new(), IndexMap::<Bdd, Bdd>::new());
        for Clause { when, recurs, ceases } in condition.0 {
            match &ceases[..] {
                [] if !recurs.is_false() => clauses.push(Acceptance::Inf(recurs | !when)),
                [] | [_] => {
                    let set = ceases.iter().fold(when, |set, it| set & it);
                    joined.entry(recurs).and_modify(|it| *it |= &set).or_insert(set);
                }
                [first, rest @ ..] => {
                    let ways =
                        [first & when].into_iter().chain(rest.iter().cloned()).map(Acceptance::Fin);
                    clauses.push(Acceptance::Any(ways.chain([Acceptance::Inf(recurs)]).collect()));
                }
            }
        }
        let pair = |(recurs, ceases)| {
            Acceptance::Any(vec![Acceptance::Fin(ceases), Acceptance::Inf(recurs)])
        };
        let met = Acceptance::All(joined.into_iter().map(pair).chain(clauses).collect());
        let [won, lost] = [false; 2].map(|it| self.symbolic.manager.constant(it));
        Objective { acceptance: if value { met } else { met.negated() }, won, lost }
    }

    /// Each of these players who is a member of the coalition gets more than its threshold.
    pub(crate) fn members_gain(self, thresholds: &[(ModuleId, Payoff)]) -> PayoffCondition {
        let gains = |&(player, threshold): &(ModuleId, Payoff)| {
            self.more(player, threshold.into()).only_in(&self.symbolic.layout.is_member(player))
        };
        thresholds.iter().map(gains).fold(PayoffCondition::default(), PayoffCondition::and)
    }

    /// The player gets more than its payoff in the frozen score, which is that of the run it has left. All its goals must settle.
    pub(crate) fn more_than_scored(self, player: ModuleId) -> PayoffCondition {
        let monitor = self.symbolic.payoff_monitor(player);
        self.finally_outside(
            monitor,
            monitor.against_score(&self.symbolic.layout, Relation::AtMost, self.region),
        )
    }

    /// The play is only finitely often in a set, which depends only on the monitor's value and the score.
    fn finally_outside(self, monitor: &PayoffMonitor, set: Bdd) -> PayoffCondition {
        if monitor.settles { self.ends_outside(set) } else { self.accepted(&Acceptance::Fin(set)) }
    }

    pub(crate) fn more(self, player: ModuleId, threshold: Number) -> PayoffCondition {
        self.signed_sum_exceeds(player, 1, threshold)
    }

    fn less(self, player: ModuleId, threshold: Number) -> PayoffCondition {
        self.signed_sum_exceeds(player, -1, threshold.saturating_neg())
    }

    fn signed_sum_exceeds(
        self,
        player: ModuleId,
        sign: Payoff,
        threshold: Number,
    ) -> PayoffCondition {
        let (symbolic, mut threshold) = (self.symbolic, threshold);
        let (monitor, mut rewards) = (symbolic.payoff_monitor(player), Vec::new());
        // A cost is a reward for the goal's negation, with the threshold moved to match.
        for &(id, worth) in &monitor.recurring {
            let acceptance = symbolic.monitor(id).acceptance(&symbolic.layout, sign * worth > 0);
            rewards.push((self.accepted(&acceptance), Number::from(worth.abs())));
            threshold = threshold.saturating_sub((sign * worth).min(0).into());
        }
        self.exceeds(&rewards, (monitor, sign), threshold, &mut FxHashMap::default())
    }

    /// The earned rewards and `sign` times the least value that recurs add up to more than `threshold`.
    fn exceeds(
        self,
        rewards: &[(PayoffCondition, Number)],
        signed @ (monitor, sign): (&PayoffMonitor, Payoff),
        threshold: Number,
        known: &mut FxHashMap<(usize, Number), PayoffCondition>,
    ) -> PayoffCondition {
        let layout = &self.symbolic.layout;
        let failing = |threshold: Number| match sign > 0 {
            true => monitor.at_most(layout, threshold) & self.region,
            false => self
                .region
                .minus(&monitor.at_most(layout, threshold.saturating_neg().saturating_sub(1))),
        };
        let undecided: Number = rewards.iter().map(|it| it.1).sum();
        let fails = failing(threshold);
        if fails == failing(threshold.saturating_sub(undecided)) {
            // One low value that recurs makes the least one low, whatever else recurs.
            return match sign > 0 || monitor.settles {
                true => self.finally_outside(monitor, fails),
                false => self.accepted(&Acceptance::Inf(!fails)),
            };
        }
        if let Some(condition) = known.get(&(rewards.len(), threshold)) {
            return condition.clone();
        }
        let ((goal, worth), rest) = (&rewards[0], &rewards[1..]);
        let without = goal.clone().or(self.exceeds(rest, signed, threshold, known));
        let condition = self.exceeds(rest, signed, threshold - worth, known).and(without);
        known.entry((rewards.len(), threshold)).or_insert(condition).clone()
    }

    /// A statement has this truth value.
    pub(crate) fn stating(self, statement: &Statement, value: bool) -> PayoffCondition {
        let each = |operands: &[Statement], value| {
            operands.iter().map(|it| self.stating(it, value)).collect_vec()
        };
        match statement {
            &Statement::Holds(id) => {
                self.accepted(&self.symbolic.monitor(id).acceptance(&self.symbolic.layout, value))
            }
            Statement::Pays(test) => self.passing(test, value),
            Statement::Compares(comparison) => {
                let game = self.symbolic.game;
                let bounds = comparison.players.iter().map(|it| {
                    (it.player, game.worst_payoff(it.player), game.best_payoff(it.player))
                });
                self.comparing(&comparison.condition, value, &bounds.collect_vec())
            }
            Statement::Not(inner) => self.stating(inner, !value),
            Statement::Chain(Connective::And, operands) => {
                self.junction(value, each(operands, value))
            }
            Statement::Chain(Connective::Or, operands) => {
                self.junction(!value, each(operands, value))
            }
            Statement::Chain(Connective::Implies, operands) => {
                let (premises, conclusion) = operands.split_at(operands.len() - 1);
                self.junction(!value, [each(premises, !value), each(conclusion, value)].concat())
            }
            Statement::Chain(Connective::Iff, operands) => {
                let pairs = each(operands, false).into_iter().zip(each(operands, true));
                let equal = |(fails, holds): (PayoffCondition, PayoffCondition), (other_fails, other_holds): (PayoffCondition, PayoffCondition)| {
                    let differ = fails
                        .clone()
                        .or(other_fails.clone())
                        .and(holds.clone().or(other_holds.clone()));
                    (differ, fails.or(other_holds).and(holds.or(other_fails)))
                };
                let (fails, holds) = pairs.reduce(equal).expect("a chain has operands");
                if value { holds } else { fails }
            }
        }
    }

    fn passing(self, test: &PayoffTest, value: bool) -> PayoffCondition {
        let (player, relation, bound) = (test.earnings.player, test.relation, test.bound);
        let accepts = |payoff| relation.holds(payoff, 0) == value;
        let at_least = || self.more(player, bound.saturating_sub(1));
        let at_most = || self.less(player, bound.saturating_add(1));
        match (accepts(-1), accepts(0), accepts(1)) {
            (false, false, _) => self.more(player, bound),
            (true, false, false) => self.less(player, bound),
            (true, false, true) => self.less(player, bound).or(self.more(player, bound)),
            (false, true, false) => at_least().and(at_most()),
            (false, true, true) => at_least(),
            (true, true, _) => at_most(),
        }
    }

    /// If each of these players' payoffs lies between its two bounds, a comparison of them has this
    /// truth value. A payoff that settles is read off the point. Any other has its interval halved,
    /// until the bounds decide the comparison or leave one value.
    fn comparing(
        self,
        comparison: &Prop,
        value: bool,
        bounds: &[(ModuleId, Payoff, Payoff)],
    ) -> PayoffCondition {
        let SymbolicGame { layout, manager, .. } = self.symbolic;
        manager.stop_if_asked();
        let unknown = |&(player, low, high): &(ModuleId, Payoff, Payoff)| {
            let (low, high) = (low.into(), high.into());
            (player, Word { low, high, digits: vec![None; width(low, high)] })
        };
        match Circuit::of_payoffs(Ternary, bounds.iter().map(unknown).collect()).holds(comparison) {
            Some(known) => return self.junction(known == value, Vec::new()),
            None if !bounds.iter().all(|&it| self.may_pay(it)) => {
                return PayoffCondition::default();
            }
            None => {}
        }
        let is_shown = |player| {
            let monitor = self.symbolic.payoff_monitor(player);
            monitor.settles && monitor.recurring.is_empty()
        };
        let open = bounds.iter().enumerate().filter(|(_, it)| it.1 < it.2 && !is_shown(it.0));
        if let Some((index, &(player, low, high))) = open.max_by_key(|(_, it)| it.2 - it.1) {
            let middle = low + (high - low) / 2;
            let between = |low, high| {
                let mut narrower = bounds.to_vec();
                narrower[index] = (player, low, high);
                self.comparing(comparison, value, &narrower)
            };
            let lower = between(low, middle).or(self.more(player, middle.into()));
            return lower.and(between(middle + 1, high).or(self.less(player, (middle + 1).into())));
        }
        let payoff = |&(player, low, _): &(ModuleId, Payoff, Payoff)| match is_shown(player) {
            true => (player, self.symbolic.payoff_monitor(player).value(layout)),
            false => (player, Word::constant(low.into())),
        };
        let holds = Circuit::of_payoffs(manager.clone(), bounds.iter().map(payoff).collect())
            .holds(comparison);
        self.ends_outside(if value { !holds } else { holds })
    }

    /// This is false only if no play pays the player anything between the two bounds.
    fn may_pay(self, (player, low, high): (ModuleId, Payoff, Payoff)) -> bool {
        let (layout, monitor) = (&self.symbolic.layout, self.symbolic.payoff_monitor(player));
        let mut earned = BTreeSet::from([0]);
        for &(_, worth) in &monitor.recurring {
            earned.extend(earned.iter().map(|it| it + worth).collect_vec());
        }
        let at_most = |bound: Payoff| monitor.at_most(layout, bound.into()) & self.region;
        earned.into_iter().any(|it| at_most(high - it) != at_most(low - 1 - it))
    }

    fn accepted(self, acceptance: &Acceptance<Bdd>) -> PayoffCondition {
        let clause = |recurs, ceases| {
            PayoffCondition(vec![Clause { when: self.region.clone(), recurs, ceases }])
        };
        match acceptance {
            Acceptance::Inf(set) => clause(set & self.region, Vec::new()),
            Acceptance::Fin(set) => {
                clause(self.symbolic.manager.constant(false), vec![set & self.region])
            }
            Acceptance::All(operands) | Acceptance::Any(operands) => {
                let is_all = matches!(acceptance, Acceptance::All(_));
                self.junction(is_all, operands.iter().map(|it| self.accepted(it)).collect())
            }
        }
    }

    fn junction(self, is_all: bool, operands: Vec<PayoffCondition>) -> PayoffCondition {
        match is_all {
            true => operands.into_iter().fold(PayoffCondition::default(), PayoffCondition::and),
            false => operands
                .into_iter()
                .fold(self.ends_outside(self.region.clone()), PayoffCondition::or),
        }
    }

    /// The play does not end up in a set. Every play must from some step on stay inside it or outside it.
    fn ends_outside(self, set: Bdd) -> PayoffCondition {
        let mut condition = PayoffCondition::default();
        condition.add(Clause {
            when: set & self.region,
            recurs: self.symbolic.manager.constant(false),
            ceases: Vec::new(),
        });
        condition
    }
}
