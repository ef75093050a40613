//! The floors of a game that may go on for ever, as the least fixpoint of negotiation.
//!
//! All floors start at the worst payoffs. Each player in turn then gets as its floor the least that
//! the others can hold it to, with runs that are secure for the floors so far. Floors only rise, and
//! none rises above what a subgame-perfect equilibrium pays. Once they are stable, the strategies of
//! the negotiation games make such an equilibrium (Brice, Raskin and van den Bogaard, 2022).

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{ModuleId, Payoff, Phase, State};

use crate::circuit::word::Word;
use crate::concepts::floors::{Floors, StageFloors, Words, value_at};
use crate::concepts::strategies::{Plan, Promise};
use crate::emptiness::constraint::RunConstraints;
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::graph::legal_move;
use crate::games::negotiation::Negotiation;
use crate::games::stage::Stage;
use crate::games::value::least_threshold;
use crate::games::zielonka::Solution;

pub(super) struct Negotiated {
    /// The floors at the points themselves.
    words: Words,
    pub(super) floors: Floors,
    negotiation: Negotiation,
    /// The games that have been solved for these floors, by player and threshold.
    solutions: RefCell<FxHashMap<(ModuleId, Payoff), Rc<Solution>>>,
    /// The results of `Negotiation::confining`, since a strategy needs the same few again and again.
    confining: RefCell<FxHashMap<(ModuleId, Bdd), Bdd>>,
}

impl Negotiated {
    /// No round may leave `points`. The error has some points whose subgames have no equilibrium.
    pub(super) fn new(symbolic: &SymbolicGame, points: Bdd) -> Result<Negotiated, Bdd> {
        let _span = tracing::info_span!("negotiation").entered();
        let (game, stage) = (symbolic.game, Rc::new(Stage::new(symbolic, points)));
        let worst = |it| symbolic.as_payoff(it, &Word::constant(game.worst_payoff(it).into()));
        let mut current =
            Self::with_floors(symbolic, &stage, game.modules.indices().map(worst).collect())?;
        let players =
            game.players().filter(|&it| game.worst_payoff(it) < game.best_payoff(it)).collect_vec();
        // The floors of all players are raised together, since each change costs a search for promises.
        loop {
            let mut words = current.words.clone();
            for &player in &players {
                let _phase = symbolic.progress.during(Phase::Negotiating(player));
                words[player] = current.raised_floor(symbolic, player);
            }
            if words.iter().zip(&current.words).all(|(new, old)| new.digits == old.digits) {
                return Ok(current);
            }
            current = Self::with_floors(symbolic, &stage, words)?;
        }
    }

    fn with_floors(
        symbolic: &SymbolicGame,
        stage: &Rc<Stage>,
        words: Words,
    ) -> Result<Negotiated, Bdd> {
        let next = words.iter().map(|it| stage.after_the_round(it)).collect();
        let floors = StageFloors::new(stage.clone(), next);
        let secure = symbolic.game.players().map(|it| floors.secure_for(symbolic, it));
        let negotiation =
            Negotiation::new(symbolic, stage.clone(), secure.filter(|it| !it.is_true()).collect());
        if let Some(points) = negotiation.points_without_a_promise().non_empty() {
            return Err(points);
        }
        Ok(Negotiated {
            words,
            floors: Floors::new(vec![floors], &symbolic.manager.constant(false)),
            negotiation,
            solutions: RefCell::default(),
            confining: RefCell::default(),
        })
    }

    /// The least that the others can hold a player to with the present promises.
    fn raised_floor(&self, symbolic: &SymbolicGame, player: ModuleId) -> Word<Bdd> {
        let points = &self.floors.stages[0].stage.points;
        let mut floor = least_threshold(symbolic, player, points, |threshold| {
            let won = &self.solution(symbolic, player, threshold).won;
            self.negotiation.with_some_new_promise(symbolic, player, won)
        });
        // A function has only one simplified form, so a floor that has not risen keeps its diagrams.
        floor.digits.iter_mut().for_each(|it| *it = (&*it & points).simplified(points));
        floor
    }

    fn solution(
        &self,
        symbolic: &SymbolicGame,
        player: ModuleId,
        threshold: Payoff,
    ) -> Rc<Solution> {
        let solve = || self.negotiation.solve(symbolic, player, threshold);
        self.solutions.borrow_mut().entry((player, threshold)).or_insert_with(solve).clone()
    }

    pub(super) fn runs(&self, symbolic: &SymbolicGame) -> RunConstraints {
        let (scored, steps) = (symbolic.game.players().collect(), self.negotiation.secure.clone());
        RunConstraints { scored, steps, ..RunConstraints::default() }
    }

    /// The scores that may be promised at a point to which a player has deviated, and the rest of that
    /// promise. A player who deviates during its own punishment restarts it only if its floor has
    /// fallen. That can happen only finitely often, so deviating for ever gains it nothing either.
    pub(super) fn promise(
        &self,
        symbolic: &SymbolicGame,
        deviator: ModuleId,
        point: &Point,
        earlier: Option<&Plan>,
    ) -> (Bdd, Promise) {
        let floor =
            Payoff::try_from(value_at(&self.words[deviator], point)).expect("a floor is a payoff");
        let (aim, memory) = match earlier {
            Some(Plan { promise, aim: Some(aim) })
                if promise.punished == Some((deviator, floor)) =>
            {
                (aim.clone(), promise.memory.clone())
            }
            Some(_) | None => (self.solution(symbolic, deviator, floor).won.clone(), Vec::new()),
        };
        let here = symbolic.joint_graph().only(&symbolic.layout, point)
            & symbolic.layout.is_member(deviator);
        let scores = aim.restrict(&here) & self.negotiation.promises.restrict(&here);
        (
            scores,
            Promise { score: Vec::new(), punished: Some((deviator, floor)), is_new: true, memory },
        )
    }

    /// The point must hold the promised score, and `here` must be the set of just that point and score.
    pub(super) fn plan(
        &self,
        symbolic: &SymbolicGame,
        promise: &Promise,
        mut point: Point,
        here: &Bdd,
        near: &State,
    ) -> (State, Plan) {
        let (player, threshold) =
            promise.punished.expect("each promise of a negotiation is a punishment");
        point[symbolic.layout.players[player].member as usize] = promise.is_new;
        let (aim, memory) =
            self.solution(symbolic, player, threshold).advise(&point, &promise.memory);
        let mut known = self.confining.borrow_mut();
        let confining = known
            .entry((player, aim.clone()))
            .or_insert_with(|| self.negotiation.confining(symbolic, player, &aim));
        let chosen =
            legal_move(symbolic, here, self.negotiation.secure.iter().chain([&*confining]), near);
        (
            chosen,
            Plan { promise: Promise { is_new: false, memory, ..promise.clone() }, aim: Some(aim) },
        )
    }
}
