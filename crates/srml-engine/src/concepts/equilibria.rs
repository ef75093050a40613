//! The equilibria of one encoded game, found by the methods that its concept calls for.

use srml_bdd::Bdd;
use srml_model::{Concept, ModuleId, Outcomes, Payoffs, Requirement, Trace};

use crate::concepts::core::{Core, SolvedCoalitionGames};
use crate::concepts::methods::{Finder, Methods, PunishmentKind, StabilityCheck};
use crate::concepts::nash::backward::{Backward, Inductions};
use crate::concepts::nash::equilibrium;
use crate::concepts::nash::punishment::{Nash, Punishments};
use crate::concepts::one_shot::{OneShot, PayoffTable};
use crate::concepts::search::{Search, SearchCache, SearchContext, Stability};
use crate::concepts::spe::subgames::{SolvedSubgames, SubgamePerfect};
use crate::concepts::strategies::{Response, Strategies};
use crate::concepts::strong::{SolvedDeviatorGames, Strong};
use crate::encoding::monitors::is_one_shot;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::punishment::Punishers;

/// All that lives in one BDD table: the game, and what has been computed on it so far. The
/// questions share these results.
pub(crate) struct Solver<'a> {
    pub(crate) symbolic: SymbolicGame<'a>,
    methods: Methods,
    punishments: Punishments,
    coalition_games: SolvedCoalitionGames,
    deviator_games: SolvedDeviatorGames,
    inductions: Inductions,
    subgames: SolvedSubgames,
    searches: SearchCache,
    /// The searches that compare another concept with `nash`.
    nash_searches: SearchCache,
    payoff_table: Option<PayoffTable>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(symbolic: SymbolicGame<'a>) -> Self {
        Solver {
            methods: Methods::of(symbolic.game, &symbolic.tuning),
            punishments: Punishments::new(symbolic.game, Punishers::AllAtOnce),
            coalition_games: Default::default(),
            deviator_games: Default::default(),
            inductions: Default::default(),
            subgames: Default::default(),
            searches: Default::default(),
            nash_searches: Default::default(),
            payoff_table: is_one_shot(symbolic.game, &symbolic.tuning).then(Default::default),
            symbolic,
        }
    }

    pub(crate) fn nash(&self) -> Nash<'_> {
        Nash { symbolic: &self.symbolic, punishments: &self.punishments }
    }

    pub(crate) fn equilibria(&self) -> Equilibria<'_> {
        self.by(self.methods, &self.searches)
    }

    /// The Nash equilibria, whatever the game's concept is. The game must have been encoded with scores.
    pub(crate) fn nash_equilibria(&self) -> Equilibria<'_> {
        let SymbolicGame { game, tuning, .. } = &self.symbolic;
        self.by(Methods::under(Concept::Nash, game, tuning), &self.nash_searches)
    }

    fn by<'s>(&'s self, methods: Methods, searches: &'s SearchCache) -> Equilibria<'s> {
        let (symbolic, nash, deviations) = (&self.symbolic, self.nash(), methods.deviations);
        let core = Core { symbolic, most: deviations.most(), solved: &self.coalition_games };
        Equilibria {
            methods,
            nash,
            backward: Backward { nash, inductions: &self.inductions },
            subgame_perfect: SubgamePerfect { symbolic, solved: &self.subgames },
            core,
            strong: Strong { nash, core, solved: &self.deviator_games },
            one_shot: self.payoff_table.as_ref().map(|table| OneShot {
                symbolic,
                deviations,
                table,
            }),
            searches,
        }
    }
}

/// A view of a [`Solver`] that can search for equilibria and give their strategies.
pub(crate) struct Equilibria<'a> {
    pub(crate) methods: Methods,
    pub(crate) nash: Nash<'a>,
    backward: Backward<'a>,
    pub(crate) subgame_perfect: SubgamePerfect<'a>,
    pub(crate) core: Core<'a>,
    strong: Strong<'a>,
    pub(crate) one_shot: Option<OneShot<'a>>,
    searches: &'a SearchCache,
}

impl Equilibria<'_> {
    /// `None` if every run is stable.
    pub(crate) fn stability(&self) -> Option<&dyn Stability> {
        Some(match self.methods.stability? {
            StabilityCheck::Nash => self.backward().map_or(&self.nash as _, |it| it as _),
            StabilityCheck::SubgamePerfect => &self.subgame_perfect,
            StabilityCheck::Strong => &self.strong,
            StabilityCheck::Core => &self.core,
            StabilityCheck::OneShot => self.one_shot.as_ref().expect("the game is one-shot"),
        })
    }

    /// Backward induction, if that is what finds the Nash equilibria here.
    pub(crate) fn backward(&self) -> Option<&Backward<'_>> {
        let Methods { finder, stability, .. } = self.methods;
        let is_searched = finder == Finder::Search && stability == Some(StabilityCheck::Nash);
        (is_searched && self.nash.symbolic.ending().is_some()).then_some(&self.backward)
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

    /// Whether any run meets a requirement, in a game with payoffs that has been searched already. Unless
    /// the game ends, that search has found the scores of all runs, and they make this quick.
    pub(crate) fn has_candidate(&self, requirement: Requirement) -> bool {
        match self.nash.symbolic.ending() {
            Some(_) => equilibrium::has_candidate(self.nash, requirement),
            None => !self.candidates(requirement).is_false(),
        }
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
        let most = self.methods.deviations.most();
        let response = self.methods.punishment.map_or(Response::Nothing, |kind| match kind {
            PunishmentKind::OfOnePlayer => Response::Punishment(&self.nash, most),
            PunishmentKind::OfCoalitions => Response::Punishment(&self.strong, most),
            PunishmentKind::Credible => Response::CrediblePunishment(
                self.one_shot.as_ref().map_or(&self.subgame_perfect as _, |it| it as _),
            ),
        });
        Strategies::new(self.nash.symbolic, trace, response)
    }
}
