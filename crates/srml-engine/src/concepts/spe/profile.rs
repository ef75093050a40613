//! Whether a written profile is subgame perfect.
//!
//! For each player, two numbers are found at every point that any history reaches: what the profile pays
//! it from there, and the most that it can get while the others keep to the profile. Comparing single
//! deviations with the profile would not do, since some gains need infinitely many.

use itertools::Itertools;
use srml_bdd::{Bdd, Manager};
use srml_model::{Deviation, Game, ModuleId, Payoff, ProfileId, Relation, Run, State};

use crate::circuit::word::{Arithmetic, Word};
use crate::concepts::floors::value_at;
use crate::concepts::profile::{run_after, without_memory};
use crate::concepts::replay::checked_deviation;
use crate::emptiness::constraint::RunConstraints;
use crate::emptiness::lasso::run_from;
use crate::emptiness::product::Product;
use crate::encoding::ending::Ending;
use crate::encoding::layout::Point;
use crate::encoding::symbolic::SymbolicGame;
use crate::games::condition::ConditionBuilder;
use crate::games::graph::GameGraph;
use crate::games::stage::{Extreme, Pruner, Stage, stages};
use crate::games::value::least_threshold;
use crate::games::zielonka;

/// A player who gains after a history, and the whole run on which it does.
pub(crate) struct LateDeparture {
    player: ModuleId,
    history: usize,
    run: Run,
}

/// Some points at which a player can get more than the profile pays it, and what it pays there.
struct Shortfall {
    player: ModuleId,
    points: Bdd,
    paid: Word<Bdd>,
}

/// A departure after a shortest history. The game must be encoded with the profile's memory, and with all
/// players free at every step.
pub(crate) fn late_departure(symbolic: &SymbolicGame) -> Option<LateDeparture> {
    let _span = tracing::info_span!("subgames").entered();
    let SymbolicGame { game, manager, .. } = symbolic;
    let players =
        game.players().filter(|&it| game.worst_payoff(it) < game.best_payoff(it)).collect_vec();
    let shortfalls = match symbolic.ending() {
        Some(ending) => by_induction(symbolic, ending, &players),
        None => by_thresholds(symbolic, &players),
    };
    let points = manager.any(shortfalls.iter().map(|it| it.points.clone())).non_empty()?;
    let (history, point) = plainest_history(symbolic, points);
    let here = shortfalls.iter().filter(|it| it.points.holds(&point));
    let &Shortfall { player, ref paid, .. } = here.min_by_key(|it| it.player)?;

    let others = game.players().filter(|&it| it != player);
    let constraints = RunConstraints {
        scored: vec![player],
        steps: others.map(|it| symbolic.arena().prescribed[it].clone()).collect(),
        within: vec![symbolic.pays_more(player, value_at(paid, &point))],
        ..RunConstraints::default()
    };
    let product = Product::new(symbolic, constraints.without_scores(symbolic));
    let from = GameGraph::new(symbolic, &[player], &[]).only(symbolic, &point);
    let rest =
        run_from(&product, product.successors(&from)).expect("the player can get more from here");
    let run = Run {
        loop_start: history.len() + rest.loop_start,
        states: [&history[..], &rest.states].concat(),
    };
    Some(LateDeparture { player, history: history.len(), run })
}

/// A shortest history into a set, and the point that it leads to. At each step, a player keeps to the profile
/// unless it has to leave it for the history to get there.
fn plainest_history(symbolic: &SymbolicGame, target: Bdd) -> (Vec<State>, Point) {
    let (layout, graph) = (&symbolic.layout, symbolic.joint_graph());
    let mut rings = vec![target];
    while let Some(ring) = rings.last().filter(|it| !it.holds(&layout.origin())) {
        rings.push(graph.predecessors(layout, ring) & &graph.points);
    }
    let (mut history, mut point) = (Vec::new(), layout.origin());
    for ring in rings.iter().rev().skip(1) {
        let ends = |moves: &Bdd| graph.successors(layout, moves) & ring;
        let mut moves = graph.only(layout, &point);
        for player in symbolic.game.players() {
            let obeying = &moves & &symbolic.arena().prescribed[player];
            if !ends(&obeying).is_false() {
                moves = obeying;
            }
        }
        layout.pull_in(&ends(&moves), &mut point);
        history.push(layout.state(&point));
    }
    (history, point)
}

/// The joint moves in which all players but `free` follow the profile.
fn following(symbolic: &SymbolicGame, stage: &Stage, free: Option<ModuleId>) -> Bdd {
    let bound = symbolic.game.players().filter(|&it| Some(it) != free && stage.has_choice(it));
    symbolic.manager.all(bound.map(|it| stage.in_its_choices(&symbolic.arena().prescribed[it])))
}

fn shortfall(
    symbolic: &SymbolicGame,
    stage: &Stage,
    player: ModuleId,
    [paid, best]: &[Word<Bdd>; 2],
) -> Shortfall {
    let points = symbolic.manager.compare(paid, Relation::Less, best) & &stage.points;
    Shortfall { player, points, paid: paid.clone() }
}

fn by_induction(symbolic: &SymbolicGame, ending: &Ending, players: &[ModuleId]) -> Vec<Shortfall> {
    let (stages, mut shortfalls) = (stages(symbolic, ending), Vec::new());
    for &player in players {
        let (mut words, mut pruners) =
            ([(); 2].map(|()| ending.payoffs[player].clone()), <[Pruner; 2]>::default());
        for stage in stages.iter().rev() {
            for (side, free) in [None, Some(player)].into_iter().enumerate() {
                let (next, moves) =
                    (stage.after_the_round(&words[side]), following(symbolic, stage, free));
                words[side] = pruners[side]
                    .pruned(stage, stage.over_joint_moves(&next, moves, Extreme::Greatest));
            }
            shortfalls.push(shortfall(symbolic, stage, player, &words));
        }
    }
    shortfalls
}

fn by_thresholds(symbolic: &SymbolicGame, players: &[ModuleId]) -> Vec<Shortfall> {
    let stage = Stage::new(symbolic, symbolic.joint_graph().points.clone());
    let conditions = ConditionBuilder { symbolic, region: &stage.points };
    let value = |player, free| {
        let moves = following(symbolic, &stage, free);
        let can_force = |set: &Bdd| stage.some_joint_move(stage.leading_into(set) & &moves);
        least_threshold(symbolic, player, &stage.points, |threshold: Payoff| {
            let gains = conditions.objective(conditions.more(player, threshold.into()), true);
            !&zielonka::solve(&symbolic.manager, &stage.points, &gains, &can_force).won
        })
    };
    let of =
        |&it: &ModuleId| shortfall(symbolic, &stage, it, &[value(it, None), value(it, Some(it))]);
    players.iter().map(of).collect()
}

impl LateDeparture {
    /// Replays it on explicit values, beside the run that the profile makes of its history.
    ///
    /// # Panics
    /// If the other players do not keep to the profile after the history, or the player does not gain.
    pub(crate) fn checked(&self, game: &Game, manager: &Manager, id: ProfileId) -> Deviation {
        let states = self.run.states.iter().map(|it| without_memory(game, it)).collect();
        let (profile, run) = (&game.profiles[id], Run { states, ..self.run });
        let mut memory = vec![0; profile.memory.len()];
        for (step, other) in (0..=run.states.len()).cartesian_product(game.players().collect_vec())
        {
            let values =
                game.follow_after_any_history(profile, other, run.before(step), &mut memory);
            let must_follow = step >= self.history && other != self.player;
            assert!(
                !must_follow || values == game.modules[other].values(run.at(step)),
                "a player who does not deviate leaves the profile"
            );
        }
        let history: Vec<State> = (0..self.history).map(|it| run.at(it).clone()).collect();
        let prescribed = run_after(game, manager, id, &history, &[]);
        let deviation = checked_deviation(game, &prescribed, vec![self.player], 0, run);
        Deviation { history: Some(self.history), ..deviation }
    }
}
