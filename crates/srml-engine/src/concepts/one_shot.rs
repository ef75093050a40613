//! Games in which the first state fixes every payoff, as in a sealed-bid auction.
//!
//! There the first state is the score, and nothing can be punished later. So each concept comes
//! down to quantifying the first moves, with no latches and no fixpoints. Properties may still be
//! temporal.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Substitution};
use srml_model::{Deviation, IndexVec, Ltl, ModuleId, Payoff, Payoffs, Relation, State, Trace};

use crate::circuit::word::{Arithmetic, Word};
use crate::concepts::gain::{Thresholds, blocked_scores, losers_among};
use crate::concepts::methods::Deviations;
use crate::concepts::replay::checked_deviation;
use crate::concepts::scoring::Scoring;
use crate::concepts::search::{LearnedConstraint, SearchScope, Stability};
use crate::concepts::strategies::{CrediblePunisher, Plan, Promise};
use crate::emptiness::cases::viable_first_states;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::lasso::run_from;
use crate::emptiness::product::Product;
use crate::encoding::layout::{Point, next};
use crate::encoding::payoff_monitor::by_sum;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::players_of;
use crate::games::graph::legal_move;

/// What is known about a one-shot game, as sets over the first state and the coalitions.
#[derive(Default)]
pub(crate) struct PayoffTable {
    players: OnceCell<IndexVec<ModuleId, Player>>,
    /// The results of `OneShot::reach`.
    reach: RefCell<FxHashMap<Thresholds, Bdd>>,
    /// A set, and the digits of the total payoff in it, least significant first.
    total: RefCell<Option<(Bdd, Vec<Bdd>)>>,
}

struct Player {
    /// Its first moves, and the bits that hold them.
    moves: Bdd,
    bits: Vec<u32>,
    /// The states in which its goals are worth each sum.
    worths: BTreeMap<Payoff, Bdd>,
    /// Its measure, or 0 if it has none.
    measure: Word<Bdd>,
    /// The states in which another move would give it more.
    regrets: OnceCell<Bdd>,
}

#[derive(Clone, Copy)]
pub(crate) struct OneShot<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) deviations: Deviations,
    pub(crate) table: &'a PayoffTable,
}

impl OneShot<'_> {
    /// Whether the others may change their moves in answer to a deviation.
    fn others_may_answer(&self) -> bool {
        match self.deviations {
            Deviations::Blocking => true,
            Deviations::Nothing | Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory => {
                false
            }
        }
    }

    fn player(&self, player: ModuleId) -> &Player {
        let SymbolicGame { game, layout, manager, .. } = self.symbolic;
        let arena = self.symbolic.arena();
        let describe = |module: ModuleId| {
            let goals = game.goals_of(module).map(|goal| match &goal.formula {
                Ltl::Now(prop) => (layout.now(prop), goal.worth),
                Ltl::Not(_)
                | Ltl::Chain(..)
                | Ltl::Next(_)
                | Ltl::Eventually(_)
                | Ltl::Always(_)
                | Ltl::Until(_)
                | Ltl::Step(_)
                | Ltl::Payoff(_)
                | Ltl::Payoffs(_) => unreachable!("the game is one-shot"),
            });
            Player {
                moves: arena.moves[module].restrict(&arena.start).substitute(&layout.to_now),
                bits: layout.levels(game.modules[module].variables).collect(),
                worths: by_sum(manager.constant(true), goals),
                measure: (game.modules[module].measure.as_ref())
                    .map_or(Word::constant(0), |it| layout.circuit.term(&it.term).value),
                regrets: OnceCell::new(),
            }
        };
        &self.table.players.get_or_init(|| game.modules.indices().map(describe).collect())[player]
    }

    /// The states in which the player's payoff relates in this way to a bound.
    fn pays(&self, player: ModuleId, relation: Relation, bound: Payoff) -> Bdd {
        let (manager, Player { worths, measure, .. }) =
            (&self.symbolic.manager, self.player(player));
        manager.any(worths.iter().map(|(worth, set)| {
            set & manager.compare(measure, relation, &Word::constant((bound - worth).into()))
        }))
    }

    fn pays_more(&self, player: ModuleId, threshold: Payoff) -> Bdd {
        self.pays(player, Relation::Greater, threshold)
    }

    /// The player's payoff in some states. Elsewhere the result means nothing.
    fn payoff(&self, player: ModuleId, states: &Bdd) -> Word<Bdd> {
        let (manager, Player { worths, measure, .. }) =
            (&self.symbolic.manager, self.player(player));
        let cases = worths.iter().map(|(&worth, set)| (set & states, Word::constant(worth.into())));
        let earned = manager.one_of(&cases.filter(|it| !it.0.is_false()).collect_vec());
        let digits = measure.digits.iter().map(|it| it & states).collect();
        manager.sum(&earned, &Word { digits, ..*measure })
    }

    /// As `regrets`, at a cost that follows the digits of the payoff and not its values. The other
    /// move is held in the levels for next values.
    fn regrets_by_digits(&self, player: ModuleId) -> Bdd {
        let (SymbolicGame { layout, manager, .. }, Player { moves, bits, .. }) =
            (self.symbolic, self.player(player));
        let other_move = Substitution::new(bits.iter().map(|&it| (it, layout.is_set(next(it)))));
        let own = self.payoff(player, &manager.constant(true));
        let other = Word {
            digits: own.digits.iter().map(|it| it.substitute(&other_move)).collect(),
            ..own
        };
        let is_better = manager.compare(&other, Relation::Greater, &own);
        is_better.and_exists(
            &moves.substitute(&other_move),
            &manager.variable_set(bits.iter().map(|&it| next(it))),
        )
    }

    /// The states from which another move of the player, or the same, leads into a set.
    fn by_some_move(&self, player: ModuleId, set: &Bdd) -> Bdd {
        let Player { moves, bits, .. } = self.player(player);
        set.and_exists(moves, &self.symbolic.manager.variable_set(bits.iter().copied()))
    }

    fn regrets(&self, player: ModuleId) -> &Bdd {
        self.player(player).regrets.get_or_init(|| {
            if self.symbolic.game.has_measure(player) {
                return self.regrets_by_digits(player);
            }
            let (mut better, mut regrets) = (self.symbolic.manager.constant(false), Vec::new());
            for set in self.player(player).worths.values().rev() {
                regrets.push(set & &better);
                better |= self.by_some_move(player, set);
            }
            self.symbolic.manager.any(regrets)
        })
    }

    /// The coalitions, and the states in which their moves make each member beat its threshold. In
    /// the core these must do so against any moves of the others.
    fn gains(&self, thresholds: &Thresholds) -> Bdd {
        let SymbolicGame { game, layout, manager, .. } = self.symbolic;
        let players = players_of(thresholds);
        let each = thresholds.iter().map(|&(player, threshold)| {
            self.pays_more(player, threshold) | !layout.is_member(player)
        });
        let gains = manager.all(each) & layout.coalitions(&players, 1..=self.deviations.most());
        game.players().filter(|_| self.others_may_answer()).fold(gains, |set, player| {
            let whatever_it_plays = !self.by_some_move(player, &!&set);
            if players.contains(&player) {
                layout.is_member(player).ite(&set, &whatever_it_plays)
            } else {
                whatever_it_plays
            }
        })
    }

    /// The coalitions, and the states from which they can make all members beat their thresholds.
    fn reach(&self, thresholds: &Thresholds) -> Bdd {
        let solve = || {
            let _span = tracing::info_span!("coalitions", players = thresholds.len()).entered();
            let moved = |set: Bdd, &(player, _): &_| {
                self.symbolic.layout.is_member(player).ite(&self.by_some_move(player, &set), &set)
            };
            thresholds.iter().fold(self.gains(thresholds), moved)
        };
        self.table.reach.borrow_mut().entry(thresholds.clone()).or_insert_with(solve).clone()
    }

    fn only(&self, state: &State) -> Bdd {
        let layout = &self.symbolic.layout;
        layout.cube(&layout.point(state), &self.symbolic.arena().bits)
    }

    /// A minimal coalition that gains, and the first state that it brings about.
    pub(crate) fn departure(
        &self,
        trace: &Trace,
        deviators: &[ModuleId],
    ) -> Option<(Vec<ModuleId>, State)> {
        let SymbolicGame { game, layout, manager, .. } = self.symbolic;
        let (first, mut thresholds) =
            (trace.run.at(0), losers_among(self.symbolic, deviators, &trace.payoffs));
        let mut point = layout.point(first);
        let alone = thresholds
            .iter()
            .find(|it| !self.others_may_answer() && self.regrets(it.0).holds(&point));
        match alone {
            Some(&one) => thresholds = vec![one],
            None if self.deviations.most() == 1 => return None,
            None => {}
        }
        let able = self.reach(&thresholds).restrict(&self.only(first)).non_empty()?;
        let members = layout.least_coalition(&able, &players_of(&thresholds));
        thresholds.retain(|it| members.contains(&it.0));
        let may_play = |module: ModuleId| match members.contains(&module) {
            true => self.player(module).moves.clone() & layout.is_member(module),
            false => layout.cube(&point, &self.player(module).bits),
        };
        let moves = manager.all(game.modules.indices().map(may_play));
        layout.pull_in(&(self.gains(&thresholds) & moves), &mut point);
        Some((members, layout.state(&point)))
    }
}

impl Scoring for OneShot<'_> {
    fn constraints(&self, _: Option<Bdd>) -> RunConstraints {
        RunConstraints::default()
    }

    fn feasible(&self, product: &Product, hull: &Bdd) -> Bdd {
        viable_first_states(product, hull, &self.symbolic.arena().bits)
    }

    fn best(&self, scores: &Bdd) -> (Bdd, Payoffs) {
        let SymbolicGame { game, layout, manager, .. } = self.symbolic;
        let mut total = self.table.total.borrow_mut();
        total.take_if(|(known, _)| !scores.is_subset(known));
        let (_, digits) = total.get_or_insert_with(|| {
            let payoffs = game.players().map(|it| self.payoff(it, scores));
            let sum = payoffs.tree_reduce(|left, right| manager.sum(&left, &right));
            (scores.clone(), sum.map_or(Vec::new(), |it| it.digits))
        });
        let best = digits
            .iter()
            .rfold(scores.clone(), |set, digit| (&set & digit).non_empty().unwrap_or(set));
        let mut point = layout.origin();
        layout.pull_in(&best, &mut point);
        let state = layout.state(&point);
        let payoff = |module: ModuleId| {
            let found = self.player(module).worths.iter().find(|it| it.1.holds(&point));
            let earned = found.filter(|_| Some(module) != game.environment).map_or(0, |it| *it.0);
            earned + game.modules[module].measure.as_ref().map_or(0, |it| it.value(&state))
        };
        (
            layout.cube(&point, &self.symbolic.arena().bits),
            game.modules.indices().map(payoff).collect(),
        )
    }

    fn first_points(&self, product: &Product, score: &Bdd) -> Bdd {
        product.all_first_points() & score
    }

    fn pays_exactly(&self, player: ModuleId, payoff: Payoff) -> Bdd {
        self.pays(player, Relation::Equal, payoff)
    }
}

/// After the first state nothing can change a payoff, so any moves are an equilibrium of the subgame.
impl CrediblePunisher for OneShot<'_> {
    fn promise(&self, _: ModuleId, _: Point, _: Option<&Plan>) -> Promise {
        Promise::default()
    }

    fn plan(&self, _: &Promise, _: Point, near: &State) -> (State, Plan) {
        (legal_move(self.symbolic, &self.only(near), [], near), Plan::default())
    }
}

impl Stability for OneShot<'_> {
    fn plausible_scores(&self, deviators: &[ModuleId], open: Bdd) -> Bdd {
        let deviate_alone = deviators.iter().filter(|_| !self.others_may_answer());
        deviate_alone.fold(open, |open, &it| open.minus(self.regrets(it)))
    }

    fn is_stable(&self, trace: &Trace, deviators: &[ModuleId]) -> bool {
        self.departure(trace, deviators).is_none()
    }

    fn learn(&self, trace: &Trace, scope: &SearchScope) -> LearnedConstraint {
        let thresholds = scope.covered(self.symbolic, &trace.payoffs);
        let able = self.reach(&thresholds) & scope.open;
        let pays_more = |player, threshold| self.pays_more(player, threshold);
        LearnedConstraint::Scores(blocked_scores(
            &self.symbolic.layout,
            able,
            &thresholds,
            pays_more,
        ))
    }

    fn deviation(&self, trace: &Trace, deviators: &[ModuleId]) -> Option<Deviation> {
        let (members, first) = self.departure(trace, deviators)?;
        let run =
            run_from(&Product::new(self.symbolic, RunConstraints::default()), self.only(&first));
        Some(checked_deviation(
            self.symbolic.game,
            &trace.run,
            members,
            0,
            run.expect("every state has a run"),
        ))
    }
}
