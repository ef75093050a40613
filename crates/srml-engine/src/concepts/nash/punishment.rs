//! Where and how the other players can hold one player to a payoff.
//!
//! Its *punishment region* for that payoff is where the others win the punishment game to keep it from more.
//! They commit to their move first, because a deviator knows their strategies and can answer them.
//! These games are determined, so outside the region the player has a winning answer to any
//! strategies of the others. A loser therefore has no profitable deviation exactly when each of its
//! alternative moves leads into the region, which is what makes a step secure. See Gutierrez,
//! Najib, Perelli and Wooldridge, "Automated temporal equilibrium analysis" (2020).

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{Game, IndexVec, ModuleId, Payoff, Payoffs, Phase, State};

use crate::concepts::strategies::Punisher;
use crate::encoding::layout::Point;
use crate::encoding::relation::Part;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::ConditionBuilder;
use crate::games::punishment::{Punishers, PunishmentGame};
use crate::games::zielonka::Solution;

/// The payoff that a player is held to. Without a measure, it is less than the player's best.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Threshold {
    Payoff(Payoff),
    /// The payoff that the score gives the player, so that one game covers all thresholds. All its
    /// goals must settle.
    Scored,
}

/// One player's punishment region, and the others' strategy within it.
pub(crate) struct Punishment {
    pub(crate) game: Rc<PunishmentGame>,
    solution: Rc<Solution>,
    /// The steps after which the player can be punished, whichever of its own moves it makes.
    pub(crate) secure: Part,
    /// The points and joint moves that lead out of the region.
    escapes: OnceCell<Bdd>,
    /// The results of `PunishmentGame::confining`, since a strategy needs the same few again and again.
    confining: RefCell<FxHashMap<Bdd, Bdd>>,
}

impl Punishment {
    fn new(
        symbolic: &SymbolicGame,
        punishment_game: Rc<PunishmentGame>,
        threshold: Threshold,
        punishers: Punishers,
    ) -> Punishment {
        let (player, region) = (punishment_game.player, &punishment_game.graph.region);
        let conditions = ConditionBuilder { symbolic, region };
        let objective = match threshold {
            Threshold::Scored => conditions.objective(conditions.more_than_scored(player), false),
            Threshold::Payoff(payoff) => punishment_game.gaining(symbolic, payoff, false),
        };
        let solution = punishment_game.solve(symbolic, &objective, punishers);
        // Only reachable states matter. Simplifying the rest away keeps the conjunction of many
        // players' secure steps small.
        let secure = punishment_game.confining(symbolic, &solution.won.simplified(region));
        let secure = Part::new(secure.simplified(region));
        Punishment {
            game: punishment_game,
            solution,
            secure,
            escapes: OnceCell::new(),
            confining: RefCell::default(),
        }
    }

    pub(crate) fn region(&self) -> &Bdd {
        &self.solution.won
    }

    /// The joint move `chosen` with another move of the player, such that it leads from `point` out
    /// of the region.
    pub(crate) fn escape(
        &self,
        symbolic: &SymbolicGame,
        point: Point,
        chosen: &State,
    ) -> Option<State> {
        let graph = &self.game.graph;
        let escapes = self
            .escapes
            .get_or_init(|| graph.leaving(symbolic, &self.region().simplified(&graph.region)));
        self.game.lone_change(symbolic, point, escapes, chosen)
    }
}

/// Each player's punishment game and punishments. They are computed on first use, and shared by all questions.
pub(crate) struct Punishments {
    punishers: Punishers,
    games: IndexVec<ModuleId, OnceCell<Rc<PunishmentGame>>>,
    known: RefCell<FxHashMap<(ModuleId, Threshold), Rc<Punishment>>>,
}

impl Punishments {
    pub(crate) fn new(game: &Game, punishers: Punishers) -> Punishments {
        Punishments {
            punishers,
            games: game.modules.iter().map(|_| OnceCell::new()).collect(),
            known: RefCell::default(),
        }
    }
}

/// All that a question about Nash equilibria reads: a game, and the punishments computed on it.
#[derive(Clone, Copy)]
pub(crate) struct Nash<'a> {
    pub(crate) symbolic: &'a SymbolicGame<'a>,
    pub(crate) punishments: &'a Punishments,
}

impl Nash<'_> {
    /// The goals' monitors must be deterministic.
    pub(crate) fn punishment(self, player: ModuleId, threshold: Threshold) -> Rc<Punishment> {
        let solve = || {
            let name = &self.symbolic.game.modules[player].name;
            let _span = tracing::info_span!("punishment", player = name).entered();
            let _phase = self.symbolic.progress.during(Phase::Punishing(player));
            let punishment_game = self.punishments.games[player]
                .get_or_init(|| Rc::new(PunishmentGame::new(self.symbolic, player)));
            let punishers = self.punishments.punishers;
            Rc::new(Punishment::new(self.symbolic, punishment_game.clone(), threshold, punishers))
        };
        self.punishments.known.borrow_mut().entry((player, threshold)).or_insert_with(solve).clone()
    }

    /// The punishment that makes a player lose, in a game without payoffs.
    pub(crate) fn defeat(self, player: ModuleId) -> Rc<Punishment> {
        self.punishment(player, Threshold::Payoff(0))
    }
}

impl Punisher for Nash<'_> {
    fn punish(
        &self,
        payoffs: &Payoffs,
        deviators: &[ModuleId],
        point: Point,
        near: &State,
        memory: &[usize],
    ) -> (State, Vec<usize>) {
        let punishment = self.punishment(deviators[0], Threshold::Payoff(payoffs[deviators[0]]));
        let (punishment_game, (target, memory)) =
            (&punishment.game, punishment.solution.advise(&point, memory));
        let mut known = punishment.confining.borrow_mut();
        let confining = known
            .entry(target)
            .or_insert_with_key(|it| punishment_game.confining(self.symbolic, it));
        (punishment_game.graph.joint_move(self.symbolic, &point, confining, near), memory)
    }
}
