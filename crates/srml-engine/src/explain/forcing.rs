//! How a coalition forces a property, or how the other players defeat it.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::{
    IndexVec, Machine, MachineNode, MachineTooLarge, ModuleId, PropertyId, Run, State, Trace,
};

use crate::concepts::machine::{MOST_EDGES, MOST_NODES, TOO_LARGE};
use crate::concepts::minimise::merge_equal_nodes;
use crate::concepts::replay::replayed;
use crate::encoding::layout::Point;
use crate::encoding::relation::Elimination;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::coalition::PropertyGame;
use crate::games::graph::{legal_move, move_levels, some_move_of};

pub(crate) struct Forcing<'a> {
    symbolic: &'a SymbolicGame<'a>,
    game: PropertyGame<'a>,
    property: PropertyId,
    coalition: &'a [ModuleId],
    others: Vec<ModuleId>,
    some_answer: Elimination,
    some_joint_move: Elimination,
}

/// A point of the game, its state unless that is before `init`, and what a strategy remembers there.
type Position<Memory> = (Point, Option<State>, Memory);

impl<'a> Forcing<'a> {
    pub(crate) fn new(
        symbolic: &'a SymbolicGame<'a>,
        coalition: &'a [ModuleId],
        property: PropertyId,
    ) -> Self {
        let others = symbolic.game.players().filter(|it| !coalition.contains(it)).collect_vec();
        Forcing {
            game: PropertyGame::new(symbolic, property),
            some_answer: some_move_of(symbolic, others.iter().copied()),
            some_joint_move: some_move_of(symbolic, symbolic.game.players()),
            symbolic,
            property,
            coalition,
            others,
        }
    }

    /// The points and joint moves that lead into a set.
    fn entering(&self, set: &Bdd) -> Bdd {
        self.game.graph.leaving(self.symbolic, &!set)
    }

    /// The points and moves of the coalition that lead into a set, whatever the others do.
    fn confining(&self, set: &Bdd) -> Bdd {
        !self.some_answer.apply(self.game.graph.leaving(self.symbolic, set))
    }

    fn can_force(&self, set: &Bdd) -> Bdd {
        self.some_joint_move.apply(self.confining(set))
    }

    /// The coalition's winning strategies. The machine has no move for any other player.
    ///
    /// # Panics
    /// If the coalition cannot force the property.
    pub(crate) fn machine(&self) -> Result<Machine, MachineTooLarge> {
        let (symbolic, graph, game) = (self.symbolic, &self.game.graph, self.symbolic.game);
        let solution = graph
            .solve(symbolic, &graph.region, &self.game.objective(true), |it| self.can_force(it));
        let mut positions: IndexSet<Position<Vec<usize>>> =
            IndexSet::from([(symbolic.layout.origin(), None, Vec::new())]);
        let (mut nodes, mut room, mut confining) = (Vec::new(), MOST_EDGES, FxHashMap::default());
        while let Some((point, before, memory)) = positions.get_index(nodes.len()).cloned() {
            symbolic.manager.stop_if_asked();
            let (target, memory) = solution.advise(&point, &memory);
            let allowed = confining.entry(target).or_insert_with_key(|it| self.confining(it));
            let chosen = graph.joint_move(
                symbolic,
                &point,
                allowed,
                &before.clone().unwrap_or_else(|| game.before_init()),
            );
            let mut play: IndexVec<ModuleId, _> = oxc_index::index_vec![None; game.modules.len()];
            self.coalition
                .iter()
                .for_each(|&it| play[it] = Some(game.modules[it].values(&chosen).to_vec()));
            let moves_of = |&it: &ModuleId| {
                game.moves(it, before.as_ref()).take(room + 1).map(|it| it.values).collect_vec()
            };
            let mut next = Vec::new();
            for answer in
                self.others.iter().map(moves_of).collect_vec().iter().multi_cartesian_product()
            {
                room = room
                    .checked_sub(1)
                    .filter(|_| positions.len() <= MOST_NODES)
                    .ok_or(TOO_LARGE)?;
                let mut moved = chosen.clone();
                self.others
                    .iter()
                    .zip(answer)
                    .for_each(|(&player, values)| game.set(&mut moved, player, values));
                let state = game.step(before.as_ref(), moved);
                let position =
                    (graph.after(symbolic, &point, &state), Some(state.clone()), memory.clone());
                next.push((state, positions.insert_full(position).0));
            }
            nodes.push(MachineNode { play, next });
        }
        Ok(merge_equal_nodes(&symbolic.manager, &nodes))
    }

    /// A run on which the others follow their winning strategy. The coalition still tries: for as long as it
    /// can, it plays its part of a run on which the property would hold.
    ///
    /// # Panics
    /// If the coalition can force the property.
    pub(crate) fn defeat(&self) -> Trace {
        let (symbolic, graph, game) = (self.symbolic, &self.game.graph, self.symbolic.game);
        let layout = &symbolic.layout;
        let can_enter = |set: &Bdd| self.some_joint_move.apply(self.entering(set));
        let together = graph.solve(symbolic, &graph.region, &self.game.objective(true), can_enter);
        let against = graph.solve(symbolic, &graph.region, &self.game.objective(false), |it| {
            !self.can_force(&!it)
        });
        let committed = move_levels(symbolic, self.coalition.iter().copied());
        let mut position: Position<[Vec<usize>; 2]> = (layout.origin(), None, Default::default());
        let (mut seen, mut states) = (IndexSet::new(), Vec::new());
        let mut known = FxHashMap::default();
        let mut entering =
            |set: Bdd| known.entry(set).or_insert_with_key(|it| self.entering(it)).clone();
        let loop_start = loop {
            symbolic.manager.stop_if_asked();
            let (step, is_new) = seen.insert_full(position);
            if !is_new {
                break step;
            }
            let (point, before, [own_memory, their_memory]) = &seen[step];
            let (hope, own_memory) = match together.won.holds(point) {
                true => together.advise(point, own_memory),
                false => (symbolic.manager.constant(true), Vec::new()),
            };
            let near = before.clone().unwrap_or_else(|| game.before_init());
            let hoped = graph.joint_move(symbolic, point, &entering(hope), &near);
            let mut with_move = point.clone();
            layout.set_next(&mut with_move, &hoped);
            let (target, their_memory) = against.advise(point, their_memory);
            let conditions = [&entering(target), &layout.cube(&with_move, &committed)];
            let moved =
                legal_move(symbolic, &graph.leaving_from(symbolic, point), conditions, &hoped);
            let state = game.step(before.as_ref(), moved);
            states.push(state.clone());
            position =
                (graph.after(symbolic, point, &state), Some(state), [own_memory, their_memory]);
        };
        let trace = replayed(game, Run { states, loop_start }.rolled_up());
        assert!(!trace.run.satisfies(&game.properties[self.property]), "the others have not won");
        trace
    }
}
