//! Whether a given machine is an equilibrium. This works on explicit states and uses no punishment
//! regions, so it also checks the synthesis from outside.

use indexmap::IndexSet;
use srml_automata::{Determinism, Translator, find_lasso};
use srml_bdd::Manager;
use srml_model::{Game, Machine, Run, State, Verification};

/// The last state, and the node that acts on it.
type Place = (Option<State>, usize);

pub(crate) fn verify(game: &Game, manager: &Manager, machine: &Machine) -> Verification {
    Verifier { game, manager, machine }.verify().unwrap_or_else(Verification::Malformed)
}

struct Verifier<'a> {
    game: &'a Game,
    manager: &'a Manager,
    machine: &'a Machine,
}

impl Verifier<'_> {
    fn verify(&self) -> Result<Verification, String> {
        let run = self.game.replay(self.prescribed_run()?).expect("every move was checked");
        for player in self.game.losers(&run) {
            let goal = &self.game.modules[player].goal;
            let monitor = Translator::new(self.manager).monitor(goal, Determinism::WhereCheap);
            let successors = |place: &Place| self.successors(place, Some(player));
            if let Some(better) = find_lasso(&monitor, (None, 0), successors)? {
                assert!(better.satisfies(goal), "the deviator does not win its deviation");
                let step =
                    (0..).find(|&it| better.at(it) != run.run.at(it)).expect("the runs differ");
                let deviation = self.game.replay_deviation(run.run, player, step, better);
                return Ok(Verification::Unstable(Box::new(
                    deviation.expect("every move was checked"),
                )));
            }
        }
        Ok(Verification::Equilibrium(run))
    }

    fn prescribed_run(&self) -> Result<Run, String> {
        let mut places: IndexSet<Place> = IndexSet::from([(None, 0)]);
        loop {
            let (_, next) = self.successors(&places[places.len() - 1], None)?.remove(0);
            if let (index, false) = places.insert_full(next) {
                let states = places.into_iter().filter_map(|(state, _)| state).collect();
                return Ok(Run { states, loop_start: index - 1 }.rolled_up());
            }
        }
    }

    /// One successor if everyone follows the machine, or one for each move of the deviator.
    fn successors(
        &self,
        (from, number): &Place,
        deviator: Option<usize>,
    ) -> Result<Vec<(State, Place)>, String> {
        self.manager.stop_if_asked();
        let (game, from) = (self.game, from.as_ref());
        let node =
            self.machine.nodes.get(*number).ok_or(format!("node {number} does not exist"))?;
        let set = |names: Vec<&str>| format!("{{{}}}", names.join(", "));
        let mut chosen = game.all_false();
        for player in game.players().filter(|&player| Some(player) != deviator) {
            let name = &game.modules[player].name;
            let values = node.play[player]
                .as_ref()
                .ok_or_else(|| format!("node {number}: `play` has no move for {name}"))?;
            if !game.moves(player, from).iter().any(|it| it.values == *values) {
                let when = from.map_or("at init".into(), |it| {
                    format!("in the state {}", set(game.true_in(it)))
                });
                let values = set(game.true_of(player, values));
                return Err(format!("node {number}: {name} cannot play {values} {when}"));
            }
            game.set(&mut chosen, player, values);
        }
        let results = match deviator {
            None => vec![game.step(from, chosen)],
            Some(player) => game
                .moves(player, from)
                .iter()
                .map(|it| game.deviate(from, &chosen, player, &it.values))
                .collect(),
        };
        let follow = |state: State| match node.next.iter().find(|edge| edge.0 == state) {
            Some(&(_, to)) => Ok((state.clone(), (Some(state), to))),
            None => {
                let cause = deviator.map_or("its own moves give".into(), |it| {
                    format!("{} can bring about", game.modules[it].name)
                });
                Err(format!(
                    "node {number}: `next` lacks the state {}, which {cause}",
                    set(game.true_in(&state))
                ))
            }
        };
        results.into_iter().map(follow).collect()
    }
}
