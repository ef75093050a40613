//! The equilibria of one encoded game, found by the methods that its concept calls for.

use srml_bdd::Bdd;
use srml_model::{ModuleId, Outcomes, Payoffs, Requirement, Trace};

use crate::concepts::core::{Core, SolvedCoalitionGames};
use crate::concepts::methods::{Finder, Methods, PunishmentKind, StabilityCheck};
use crate::concepts::nash::equilibrium;
use crate::concepts::nash::punishment::{Nash, Punishments};
use crate::concepts::one_shot::{OneShot, PayoffTable};
use crate::concepts::search::{Search, SearchCache, SearchContext, Stability};
use crate::concepts::strategies::{Punisher, Strategies};
use crate::concepts::strong::{SolvedDeviatorGames, Strong};
use crate::encoding::monitors::is_one_shot;
use crate::encoding::symbolic::SymbolicGame;

/// All that lives in one BDD table: the game, and what has been computed on it so far. The
/// questions share these results.
pub(crate) struct Solver<'a> {
    pub(crate) symbolic: SymbolicGame<'a>,
    methods: Methods,
    punishments: Punishments,
    coalition_games: SolvedCoalitionGames,
    deviator_games: SolvedDeviatorGames,
    searches: SearchCache,
    payoff_table: Option<PayoffTable>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(symbolic: SymbolicGame<'a>) -> Self {
        Solver {
            methods: Methods::of(symbolic.game, &symbolic.tuning),
            punishments: Punishments::new(symbolic.game),
            coalition_games: Default::default(),
            deviator_games: Default::default(),
            searches: Default::default(),
            payoff_table: is_one_shot(symbolic.game, &symbolic.tuning).then(Default::default),
            symbolic,
        }
    }

    pub(crate) fn nash(&self) -> Nash<'_> {
        Nash { symbolic: &self.symbolic, punishments: &self.punishments }
    }

    pub(crate) fn equilibria(&self) -> Equilibria<'_> {
        let (symbolic, nash, deviations) = (&self.symbolic, self.nash(), self.methods.deviations);
        let core = Core { symbolic, most: deviations.most(), solved: &self.coalition_games };
        Equilibria {
            methods: self.methods,
            nash,
            core,
            strong: Strong { nash, core, solved: &self.deviator_games },
            one_shot: self.payoff_table.as_ref().map(|table| OneShot {
                symbolic,
                deviations,
                table,
            }),
            searches: &self.searches,
        }
    }
}

/// A view of a [`Solver`] that can search for equilibria and give their strategies.
pub(crate) struct Equilibria<'a> {
    pub(crate) methods: Methods,
    pub(crate) nash: Nash<'a>,
    pub(crate) core: Core<'a>,
    strong: Strong<'a>,
    pub(crate) one_shot: Option<OneShot<'a>>,
    searches: &'a SearchCache,
}

impl Equilibria<'_> {
    /// `None` if every run is stable.
    pub(crate) fn stability(&self) -> Option<&dyn Stability> {
        Some(match self.methods.stability? {
            StabilityCheck::Nash => &self.nash,
            StabilityCheck::Strong => &self.strong,
            StabilityCheck::Core => &self.core,
            StabilityCheck::OneShot => self.one_shot.as_ref().expect("the game is one-shot"),
        })
    }

    /// The game must have been encoded with scores.
    pub(crate) fn search(&self) -> SearchContext<'_> {
        let symbolic = self.nash.symbolic;
        let scoring = self.one_shot.as_ref().map_or(symbolic as _, |it| it as _);
        SearchContext { symbolic, scoring, stability: self.stability(), cache: self.searches }
    }

    /// The scores of the runs that meet a requirement, stable or not.
    pub(crate) fn candidates(&self, requirement: Requirement) -> Bdd {
        self.search().candidates(requirement)
    }

    /// `None` if one fixpoint finds every equilibrium, so that no search is needed.
    fn search_for(&self, requirement: Requirement) -> Option<Search<'_>> {
        match self.methods.finder {
            Finder::OneFixpoint => None,
            Finder::AnyRun | Finder::Search => Some(self.search().among_all(requirement)),
        }
    }

    /// An equilibrium with the greatest total payoff, or without payoffs, with a maximal set of winners.
    pub(crate) fn best(&self, requirement: Requirement) -> Option<Trace> {
        match self.search_for(requirement) {
            Some(search) => search.best(),
            None => equilibrium::best_equilibrium(self.nash, requirement),
        }
    }

    pub(crate) fn outcomes(&self, requirement: Requirement) -> Outcomes {
        match self.search_for(requirement) {
            Some(search) => search.outcomes(),
            None => equilibrium::outcomes(self.nash, requirement),
        }
    }

    pub(crate) fn won_by(&self, requirement: Requirement, winners: &[ModuleId]) -> Option<Trace> {
        match self.search_for(requirement) {
            Some(search) => search.won_by(winners).best(),
            None => equilibrium::equilibrium_with(self.nash, requirement, winners),
        }
    }

    pub(crate) fn paying(&self, requirement: Requirement, payoffs: &Payoffs) -> Option<Trace> {
        let game = self.nash.symbolic.game;
        let is_possible =
            |it| (game.worst_payoff(it)..=game.best_payoff(it)).contains(&payoffs[it]);
        if payoffs.len() != game.modules.len() || !game.players().all(is_possible) {
            return None;
        }
        match self.search_for(requirement) {
            Some(search) => search.paying(payoffs).best(),
            None => equilibrium::equilibrium_with(self.nash, requirement, &game.winners(payoffs)),
        }
    }

    /// The strategies behind an equilibrium's run.
    pub(crate) fn strategies<'s>(&'s self, trace: &'s Trace) -> Strategies<'s> {
        let punisher = self.methods.punishment.map(|kind| match kind {
            PunishmentKind::OfOnePlayer => &self.nash as &dyn Punisher,
            PunishmentKind::OfCoalitions => &self.strong,
        });
        Strategies::new(self.nash.symbolic, trace, punisher, self.methods.deviations.most())
    }
}
