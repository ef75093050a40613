//! Whether a machine is subgame perfect, on explicit states.
//!
//! Two histories begin the same subgame for a player if they lead to the same configuration, and its goals'
//! monitors end up in the same states. So only the first history of each such class is examined.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use itertools::Itertools;
use srml_automata::{Determinism, Monitor, Translator, find_lasso};
use srml_bdd::Manager;
use srml_model::{Deviation, Game, ModuleId, Payoff, Relation, Run, State};

use crate::concepts::replay::{checked_deviation, replayed};

/// All that can happen under a machine. Configuration 0 is the one before `init`.
pub(crate) struct Configurations {
    /// For each configuration, the state and the configuration after each joint move.
    pub(crate) successors: Vec<Vec<(State, usize)>>,
    /// For each configuration, the place in its `successors` of the joint move that the machine makes.
    pub(crate) prescribed: Vec<usize>,
}

/// The first history of one class.
struct Class {
    configuration: usize,
    length: usize,
    /// The class of the history without its last state, and that state.
    parent: Option<(usize, State)>,
}

/// Where a search for a deviation is: still in a history, or at a configuration after it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    History(usize),
    Deviating(usize),
}

impl Configurations {
    /// A gainful deviation after a shortest history.
    pub(crate) fn deviation(&self, game: &Game, manager: &Manager) -> Option<Deviation> {
        let players = game.players().filter(|&it| game.worst_payoff(it) < game.best_payoff(it));
        let found = players.filter_map(|it| Examiner::new(self, game, manager, it).deviation());
        found.min_by_key(|it| it.history)
    }
}

/// Examines the subgames for one player.
struct Examiner<'a> {
    configurations: &'a Configurations,
    game: &'a Game,
    manager: &'a Manager,
    player: ModuleId,
    /// In the order of their lengths.
    classes: Vec<Class>,
}

impl<'a> Examiner<'a> {
    fn new(
        configurations: &'a Configurations,
        game: &'a Game,
        manager: &'a Manager,
        player: ModuleId,
    ) -> Self {
        let mut translator = Translator::new(&manager);
        let goals =
            game.goals_of(player).map(|it| translator.monitor(&it.formula, Determinism::Required));
        let goals = goals.collect_vec();
        let mut seen = IndexSet::from([(0, goals.iter().map(Monitor::start).collect_vec())]);
        let mut classes = vec![Class { configuration: 0, length: 0, parent: None }];
        for number in 0.. {
            manager.stop_if_asked();
            let Some((from, latches)) = seen.get_index(number).cloned() else { break };
            for &(ref state, configuration) in &configurations.successors[from] {
                let read = goals.iter().zip(&latches).map(|(goal, it)| goal.read(it, state));
                if seen.insert((configuration, read.collect())) {
                    let (length, parent) =
                        (classes[number].length + 1, Some((number, state.clone())));
                    classes.push(Class { configuration, length, parent });
                }
            }
        }
        Examiner { configurations, game, manager, player, classes }
    }

    fn deviation(&self) -> Option<Deviation> {
        let (game, player) = (self.game, self.player);
        let mut by_payoff = BTreeMap::<Payoff, Vec<usize>>::new();
        for class in 0..self.classes.len() {
            self.manager.stop_if_asked();
            by_payoff
                .entry(replayed(game, self.run_after(class)).payoffs[player])
                .or_default()
                .push(class);
        }
        by_payoff.remove(&game.best_payoff(player));
        let first_to_gain = |(payoff, classes): (Payoff, Vec<usize>)| {
            let gains = game.paying(player, Relation::Greater, payoff.into());
            let monitor = Translator::new(&self.manager).monitor(&gains, Determinism::Required);
            self.run_within(&monitor, &classes)?;
            let counts = (1..classes.len()).collect_vec();
            let first = classes
                [counts.partition_point(|&it| self.run_within(&monitor, &classes[..it]).is_none())];
            Some((first, self.run_within(&monitor, &[first])?))
        };
        let (class, better) =
            by_payoff.into_iter().filter_map(first_to_gain).min_by_key(|it| it.0)?;
        let deviation = checked_deviation(game, &self.run_after(class), vec![player], 0, better);
        Some(Deviation { history: Some(self.classes[class].length), ..deviation })
    }

    /// The classes that a class's history passes through after the empty one, each with the class before it
    /// and its last state. The last comes first.
    fn ancestry(&self, class: usize) -> impl Iterator<Item = (usize, usize, &State)> {
        let link =
            |class: usize| self.classes[class].parent.as_ref().map(|it| (class, it.0, &it.1));
        std::iter::successors(link(class), move |it| link(it.1))
    }

    /// The run that the machine makes of a class's history.
    fn run_after(&self, class: usize) -> Run {
        let mut states = self.ancestry(class).map(|it| it.2.clone()).collect_vec();
        states.reverse();
        let Class { mut configuration, length, .. } = self.classes[class];
        let mut visited = IndexSet::new();
        loop {
            if let (index, false) = visited.insert_full(configuration) {
                return Run { states, loop_start: length + index }.rolled_up();
            }
            let Configurations { successors, prescribed } = self.configurations;
            let (state, next) = &successors[configuration][prescribed[configuration]];
            states.push(state.clone());
            configuration = *next;
        }
    }

    /// A run that a monitor accepts, which starts with the history of one of these classes. After that,
    /// only the player leaves the machine.
    fn run_within(&self, monitor: &Monitor, classes: &[usize]) -> Option<Run> {
        let links = classes.iter().flat_map(|&it| self.ancestry(it)).unique_by(|it| it.0);
        let children = links.into_group_map_by(|it| it.1);
        let deviations = |configuration: usize| {
            let Configurations { successors, prescribed } = self.configurations;
            let advice = &successors[configuration][prescribed[configuration]].0;
            let others = self
                .game
                .players()
                .filter(|&it| it != self.player)
                .map(|it| &self.game.modules[it]);
            let others = others.collect_vec();
            let is_alone = move |it: &&(State, usize)| {
                others.iter().all(|other| other.values(&it.0) == other.values(advice))
            };
            successors[configuration]
                .iter()
                .filter(is_alone)
                .map(|it| (it.0.clone(), Place::Deviating(it.1)))
        };
        find_lasso(monitor, true, Place::History(0), |&place| {
            self.manager.stop_if_asked();
            match place {
                Place::Deviating(configuration) => deviations(configuration).collect(),
                Place::History(class) => {
                    let longer = children.get(&class).into_iter().flatten();
                    let mut next =
                        longer.map(|it| (it.2.clone(), Place::History(it.0))).collect_vec();
                    if classes.binary_search(&class).is_ok() {
                        next.extend(deviations(self.classes[class].configuration));
                    }
                    next
                }
            }
        })
    }
}
