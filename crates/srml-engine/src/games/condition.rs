//! Winning conditions about payoffs, such as "each member of the coalition gains".
//!
//! Written out over a player's goals, "more than 8" can have exponentially many cases. But a player's
//! goals often imply each other, as `G F x > 1` and `G F x > 2` do. So a condition is kept as a
//! conjunction of clauses over sets of points, and a clause that another implies is dropped at once.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::Acceptance;
use srml_bdd::Bdd;
use srml_model::{Connective, ModuleId, Number, Payoff, PayoffTest};

use crate::encoding::monitors::Statement;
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

    /// Asks this only of the plays that end up in a set, which each play enters finitely often.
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

    /// The player gets more than the score foretells. All its goals must settle.
    pub(crate) fn more_than_scored(self, player: ModuleId) -> PayoffCondition {
        let SymbolicGame { layout, manager, .. } = self.symbolic;
        let sums = self.symbolic.payoff_monitor(player).sums.iter();
        self.never_in(manager.any(sums.map(|(&sum, set)| layout.pays_more(player, sum - 1) & set)))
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
        let mut rewards = Vec::new();
        // A cost is a reward for the goal's negation, with the threshold moved to match.
        for &(id, worth) in &symbolic.layout.players[player].scale.recurring {
            let acceptance = symbolic.monitor(id).acceptance(&symbolic.layout, sign * worth > 0);
            rewards.push((self.accepted(&acceptance), Number::from(worth.abs())));
            threshold = threshold.saturating_sub((sign * worth).min(0).into());
        }
        let sums = symbolic.payoff_monitor(player).sums.iter();
        let sums = sums.map(|(sum, set)| (Number::from(sign * sum), set)).collect_vec();
        self.exceeds(&rewards, &sums, threshold, &mut FxHashMap::default())
    }

    /// The earned rewards and the sum that the play settles on add up to more than `threshold`.
    fn exceeds(
        self,
        rewards: &[(PayoffCondition, Number)],
        sums: &[(Number, &Bdd)],
        threshold: Number,
        known: &mut FxHashMap<(usize, Number), PayoffCondition>,
    ) -> PayoffCondition {
        let open: Number = rewards.iter().map(|it| it.1).sum();
        let is_decided = sums.iter().all(|it| it.0 > threshold || it.0 + open <= threshold);
        if is_decided {
            let too_low = sums.iter().filter(|it| it.0 <= threshold).map(|it| it.1.clone());
            return self.never_in(self.symbolic.manager.any(too_low));
        }
        if let Some(condition) = known.get(&(rewards.len(), threshold)) {
            return condition.clone();
        }
        let ((goal, worth), rest) = (&rewards[0], &rewards[1..]);
        let without = goal.clone().or(self.exceeds(rest, sums, threshold, known));
        let condition = self.exceeds(rest, sums, threshold - worth, known).and(without);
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

    fn passing(
        self,
        &PayoffTest { player, relation, bound, .. }: &PayoffTest,
        value: bool,
    ) -> PayoffCondition {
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
            false => {
                operands.into_iter().fold(self.never_in(self.region.clone()), PayoffCondition::or)
            }
        }
    }

    /// The play does not end up in a set, which it enters only finitely often.
    fn never_in(self, set: Bdd) -> PayoffCondition {
        let mut condition = PayoffCondition::default();
        condition.add(Clause {
            when: set & self.region,
            recurs: self.symbolic.manager.constant(false),
            ceases: Vec::new(),
        });
        condition
    }
}
