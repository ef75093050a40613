//! Whether a given machine is an equilibrium. This works on explicit states and uses no punishment
//! regions, so it also checks the synthesis from outside.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_automata::{Determinism, Translator, find_lasso};
use srml_bdd::Manager;
use srml_model::{
    Connective, Game, Ltl, Machine, MachineFault, ModuleId, Move, Relation, Run, State,
    Verification,
};

use crate::concepts::methods::Deviations;
use crate::concepts::replay::checked_deviation;
use crate::concepts::spe::verify::Configurations;

/// The last state of the game, which is `None` before `init`, and the node that acts on it.
type Configuration = (Option<State>, usize);

/// Looks for a deviation that gains while the other players keep to the machine. A coalition's power
/// to block does not depend on the machine, so that is left to the caller.
pub(crate) fn verify(
    game: &Game,
    manager: &Manager,
    machine: &Machine,
    deviations: Deviations,
) -> Verification {
    let _span = tracing::info_span!("verification").entered();
    // If a state has several edges, the first counts.
    let edges = machine
        .nodes
        .iter()
        .map(|it| it.next.iter().rev().map(|(state, to)| (state, *to)).collect());
    let verifier = Verifier { game, manager, machine, edges: edges.collect() };
    let verdict = match deviations {
        Deviations::Nothing | Deviations::Blocking => verifier.verify(0),
        Deviations::AgainstProfile(most) => verifier.verify(most),
        Deviations::AfterAnyHistory => verifier.verify_subgames(),
    };
    verdict.unwrap_or_else(|Fault { node, fault }| Verification::Malformed { node, fault })
}

/// A node that describes no strategies, and why.
struct Fault {
    node: usize,
    fault: MachineFault,
}

/// The configurations that some deviators can bring about. The first is the one before `init`.
struct Reached {
    configurations: IndexSet<Configuration>,
    /// For each configuration, the numbers of those that can follow it.
    targets: Vec<Vec<usize>>,
}

impl Reached {
    fn successors(&self, at: usize) -> Vec<(State, usize)> {
        let state = |to: usize| self.configurations[to].0.clone().expect("a round has been played");
        self.targets[at].iter().map(|&to| (state(to), to)).collect()
    }
}

struct Verifier<'a> {
    game: &'a Game,
    manager: &'a Manager,
    machine: &'a Machine,
    /// For each node, the following node by state.
    edges: Vec<FxHashMap<&'a State, usize>>,
}

impl Verifier<'_> {
    fn verify(&self, most: usize) -> Result<Verification, Fault> {
        let run = self.game.replay(self.prescribed_run()?).expect("every move was checked");
        let (game, losers) = (self.game, self.game.losers(&run));
        // A machine has an edge for each joint deviation, so it is as large as this list.
        for players in
            (1..=most.min(losers.len())).flat_map(|size| losers.iter().copied().combinations(size))
        {
            // The search for a deviation stops where the goal is lost, but the machine must go on
            // from there. So all that the deviators can reach is explored first.
            let reached = self.explore(&players)?;
            let gains = players
                .iter()
                .map(|&it| game.paying(it, Relation::Greater, run.payoffs[it].into()));
            let all_gain =
                gains.reduce(|left, right| Ltl::chain(Connective::And, vec![left, right]));
            let monitor = Translator::new(&self.manager)
                .monitor(&all_gain.unwrap_or(Ltl::TRUE), Determinism::Required);
            let successors = |&at: &usize| {
                self.manager.stop_if_asked();
                reached.successors(at)
            };
            if let Some(better) = find_lasso(&monitor, true, 0, successors) {
                let deviation = checked_deviation(game, &run.run, players, 0, better);
                return Ok(Verification::Unstable(Box::new(deviation)));
            }
        }
        Ok(Verification::Equilibrium(run))
    }

    fn verify_subgames(&self) -> Result<Verification, Fault> {
        let run = self.game.replay(self.prescribed_run()?).expect("every move was checked");
        let reached = self.explore(&self.game.players().collect_vec())?;
        let (mut successors, mut prescribed) = (Vec::new(), Vec::new());
        for (number, configuration) in reached.configurations.iter().enumerate() {
            let next = self.successors(configuration, &[])?.remove(0);
            let place =
                reached.targets[number].iter().position(|&it| reached.configurations[it] == next);
            prescribed.push(place.expect("the machine's joint move is legal"));
            successors.push(reached.successors(number));
        }
        Ok(match (Configurations { successors, prescribed }).deviation(self.game, self.manager) {
            Some(deviation) => Verification::Unstable(Box::new(deviation)),
            None => Verification::Equilibrium(run),
        })
    }

    fn explore(&self, deviators: &[ModuleId]) -> Result<Reached, Fault> {
        let (mut configurations, mut targets) = (IndexSet::from([(None, 0)]), Vec::new());
        while let Some(at) = configurations.get_index(targets.len()) {
            let successors = self.successors(at, deviators)?.into_iter();
            targets.push(successors.map(|it| configurations.insert_full(it).0).collect());
        }
        Ok(Reached { configurations, targets })
    }

    fn prescribed_run(&self) -> Result<Run, Fault> {
        let mut visited: IndexSet<Configuration> = IndexSet::from([(None, 0)]);
        loop {
            let next = self.successors(&visited[visited.len() - 1], &[])?.remove(0);
            if let (index, false) = visited.insert_full(next) {
                let states = visited.into_iter().filter_map(|(state, _)| state).collect();
                return Ok(Run { states, loop_start: index - 1 }.rolled_up());
            }
        }
    }

    /// One successor if everyone follows the machine, or one for each joint move of the deviators.
    fn successors(
        &self,
        (from, number): &Configuration,
        deviators: &[ModuleId],
    ) -> Result<Vec<Configuration>, Fault> {
        self.manager.stop_if_asked();
        let (game, from) = (self.game, from.as_ref());
        let fault = |fault| Fault { node: *number, fault };
        let node =
            self.machine.nodes.get(*number).ok_or_else(|| fault(MachineFault::NoSuchNode))?;
        let mut chosen = game.before_init();
        for player in game.players().filter(|it| !deviators.contains(it)) {
            let values =
                node.play[player].as_ref().ok_or_else(|| fault(MachineFault::NoMove(player)))?;
            if game.move_to(player, from, values).is_none() {
                let (values, from) = (values.clone(), from.cloned());
                return Err(fault(MachineFault::IllegalMove { player, values, from }));
            }
            game.set(&mut chosen, player, values);
        }
        let follow = |state: State| match self.edges[*number].get(&state) {
            Some(&to) => Ok((Some(state), to)),
            None => Err(fault(MachineFault::NoEdge { state, deviators: deviators.to_vec() })),
        };
        // Each joint move needs an edge of its own, so this ends within the size of the node.
        let moves_of =
            |&player: &ModuleId| game.moves(player, from).take(node.next.len() + 1).collect_vec();
        let moves = deviators.iter().map(moves_of).collect_vec();
        let play = |joint: Vec<&Move>| {
            self.manager.stop_if_asked();
            let mut chosen = chosen.clone();
            deviators
                .iter()
                .zip(joint)
                .for_each(|(&player, it)| game.set(&mut chosen, player, &it.values));
            follow(game.step(from, chosen))
        };
        moves.iter().multi_cartesian_product().map(play).collect()
    }
}
