//! Subgame perfection straight from its definition: every history, and in a game that ends, every profile.

use std::collections::{BTreeSet, HashSet};

use indexmap::IndexSet;
use itertools::Itertools;
use srml_model::{Game, Machine, ModuleId, Payoff, Run, State, Trace};

use crate::graphs::read;
use crate::naive_payoffs::NaivePayoffs;

/// Where a machine's node goes when these players are free and the others keep to it.
fn edges(game: &Game, machine: &Machine, node: usize, free: &[ModuleId]) -> Vec<(State, usize)> {
    let node = &machine.nodes[node];
    let agrees = |(to, _): &&(State, usize)| {
        let keeps = |it: ModuleId| node.play[it].as_deref() == Some(game.modules[it].values(to));
        game.players().all(|it| free.contains(&it) || keeps(it))
    };
    node.next.iter().filter(agrees).cloned().collect()
}

/// The run that a machine makes after a history that has led to one of its nodes.
fn continued(game: &Game, machine: &Machine, history: &[State], mut node: usize) -> Trace {
    let mut rest = IndexSet::new();
    loop {
        let [(state, next)] = &edges(game, machine, node, &[])[..] else { panic!("node {node}") };
        if let (again, false) = rest.insert_full((state.clone(), *next)) {
            let states = history.iter().cloned().chain(rest.into_iter().map(|it| it.0)).collect();
            return game.replay(Run { states, loop_start: history.len() + again }).unwrap();
        }
        node = *next;
    }
}

/// The length of the shortest history after which a player gains by leaving a machine, and all who do so
/// after a history of that length. Two histories count as one if they end in the same state and node,
/// and the automaton of each goal has the same state after both.
pub(crate) fn first_deviators(
    game: &Game,
    machine: &Machine,
) -> Option<(usize, BTreeSet<ModuleId>)> {
    let naive = NaivePayoffs::new(game);
    let automata = game.goals.iter().map(|it| naive.automaton(it.formula.clone())).collect_vec();
    let gains = |history: &[State], node: usize, player: ModuleId| {
        let payoff = continued(game, machine, history, node).payoffs[player];
        let next = |_: Option<&State>, &(step, node): &(usize, usize)| match history.get(step) {
            Some(state) => vec![(state.clone(), (step + 1, node))],
            None => Vec::from_iter(
                edges(game, machine, node, &[player])
                    .into_iter()
                    .map(|(to, node)| (to, (step, node))),
            ),
        };
        naive.has_path((0, node), next, vec![naive.pays(player, |it| it > payoff)])
    };
    let (mut ring, mut seen) = (vec![(Vec::new(), 0, vec![0; automata.len()])], HashSet::new());
    while let Some((first, ..)) = ring.first() {
        let deviators =
            game.players().filter(|&player| ring.iter().any(|it| gains(&it.0, it.1, player)));
        if let Some(deviators) = Some(BTreeSet::from_iter(deviators)).filter(|it| !it.is_empty()) {
            return Some((first.len(), deviators));
        }
        for (history, node, at) in std::mem::take(&mut ring) {
            let next = &machine.nodes[node].next;
            let legal = HashSet::<State>::from_iter(game.successors(history.last()));
            assert_eq!(legal, next.iter().map(|it| it.0.clone()).collect(), "node {node}");
            for (state, node) in next {
                let at =
                    automata.iter().zip(&at).map(|(it, &at)| read(it, at, state).0).collect_vec();
                if seen.insert((state.clone(), *node, at.clone())) {
                    ring.push(([&history[..], std::slice::from_ref(state)].concat(), *node, at));
                }
            }
        }
    }
    None
}

/// All histories of a game whose state never changes after its first `steps` steps.
pub(crate) struct Tree<'a> {
    game: &'a Game,
    /// A history stands before those that extend it.
    histories: Vec<Vec<State>>,
    children: Vec<Vec<usize>>,
    /// The run that each longest history makes.
    ends: Vec<Option<Trace>>,
}

impl<'a> Tree<'a> {
    /// Only the histories that extend `start` are taken.
    pub(crate) fn new(game: &'a Game, start: &[State], steps: usize) -> Self {
        let (mut histories, mut children, mut ends) =
            (vec![start.to_vec()], Vec::new(), Vec::new());
        while let Some(history) = histories.get(children.len()).cloned() {
            let (first, has_ended) = (histories.len(), history.len() >= steps);
            let next = game.successors(history.last()).filter(|_| !has_ended);
            histories.extend(next.map(|it| [&history[..], &[it]].concat()));
            children.push(Vec::from_iter(first..histories.len()));
            ends.push(has_ended.then(|| {
                game.replay(Run { loop_start: history.len() - 1, states: history }).unwrap()
            }));
        }
        Tree { game, histories, children, ends }
    }

    /// The run of each subgame-perfect profile. A profile picks one joint move after each history.
    pub(crate) fn equilibria(&self) -> Vec<&Trace> {
        let picks = self.children.iter().map(|it| 0..it.len().max(1));
        let is_perfect = |profile: &Vec<usize>| {
            (0..self.histories.len())
                .rev()
                .cartesian_product(self.game.players().collect_vec())
                .all(|(history, player)| {
                    self.best_response(profile, history, player)
                        <= self.run(profile, history).payoffs[player]
                })
        };
        picks.multi_cartesian_product().filter(is_perfect).map(|it| self.run(&it, 0)).collect()
    }

    fn run(&self, profile: &[usize], history: usize) -> &Trace {
        self.ends[history]
            .as_ref()
            .unwrap_or_else(|| self.run(profile, self.children[history][profile[history]]))
    }

    /// The most that any strategy of a player gets after a history, while the others keep to the profile.
    fn best_response(&self, profile: &[usize], history: usize, player: ModuleId) -> Payoff {
        if let Some(run) = &self.ends[history] {
            return run.payoffs[player];
        }
        let moves_of_others = |child: usize| {
            let (state, others) = (
                self.histories[child].last().unwrap(),
                self.game.players().filter(|&it| it != player),
            );
            others.map(|it| self.game.modules[it].values(state)).collect_vec()
        };
        let (children, agreed) = (&self.children[history], profile[history]);
        let own =
            children.iter().filter(|&&it| moves_of_others(it) == moves_of_others(children[agreed]));
        own.map(|&it| self.best_response(profile, it, player)).max().unwrap()
    }
}
