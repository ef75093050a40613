//! The engine against naive solvers, on seeded games. This file has the games, and runs jobs.

mod expansion;
mod findings;
mod graphs;
mod independence;
mod naive;
mod naive_payoffs;
mod naive_subgames;
mod nash;
mod payoffs;
mod ranges;
mod reasons;
mod shortcuts;
mod subgames;
mod wide;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use srml_engine::{Engine, Event, Job, Lanes, SolveJob, Tuning};
use srml_model::{Answer, Deviation, Game, Machine, Question, Stop, Verification};
use srml_testing::{Seeded, SeededTyped, all_states};

/// Thresholds at which games of two or three players take the paths meant for large ones.
const SMALL: Tuning = Tuning {
    pivot_depth: 0,
    joint_pairs: 1,
    joint_depth: 1,
    wide_ring: 0,
    ring_ratio: 1,
    standstill_states: 0,
    many_states: 0,
    cluster_nodes: 0,
    pack_members: 2,
    pack_ratio: 0,
    many_deviators: 0,
    hub_edges: 2,
    hub_ratio: 1,
    slim_nodes: 0,
    costly_relations: 1 << 10,
    rival_quarters: 8,
    listed_moves: 0,
    translation_steps: 0,
    narrow_constraints: 0,
    listed_payoffs: 0,
    summed_goals: 2,
    settled_goals: 1,
    few_states: 8,
    many_latches: 1,
    few_points: 32,
    explored_nodes: 0,
    spots_one_shot: false,
    spots_endings: false,
    first_sifted_table: 1 << 8,
    lanes: Lanes::Both,
    patience: Duration::from_micros(100),
};

/// Seeds, first under the default thresholds and then under small ones. `SRML_SEEDS` asks for a
/// longer search.
fn tuned_seeds(factor: u64) -> impl Iterator<Item = (u64, Tuning)> {
    let count = factor * std::env::var("SRML_SEEDS").map_or(125, |it| it.parse().unwrap());
    (0..2 * count).map(move |seed| (seed, if seed < count { Tuning::default() } else { SMALL }))
}

fn tuned_games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    tuned_seeds(2).map(|(seed, tuning)| (seed, Seeded::new(seed).game(), tuning))
}

/// These have packs, and choices that are spelled out.
fn games_of_constants() -> impl Iterator<Item = (u64, Game, Tuning)> {
    let some = tuned_seeds(2).filter(|(seed, tuning)| *tuning == SMALL && seed % 2 == 0);
    some.map(|(seed, tuning)| (seed, Seeded::new(seed).game_of_constants(), tuning))
}

fn games_with_waiting(factor: u64) -> impl Iterator<Item = (u64, Game, Tuning)> {
    let small = tuned_seeds(factor).filter(|(_, tuning)| *tuning == SMALL);
    let games = small.map(|(seed, tuning)| (seed, Seeded::new(seed).game_with_waiting(), tuning));
    games.filter(|(_, game, _)| game.players().count() > 2)
}

fn all_games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    tuned_games().chain(games_of_constants()).chain(games_with_waiting(1)).chain(typed_games())
}

/// Some of these go out of range.
fn seeded_typed_games(factor: u64) -> impl Iterator<Item = (u64, Game, Tuning)> {
    tuned_seeds(factor).map(|(seed, tuning)| (seed, SeededTyped::new(seed, 5).game(), tuning))
}

/// Those that stay in range, and have few enough rounds for the naive solver.
fn typed_games() -> impl Iterator<Item = (u64, Game, Tuning)> {
    let is_small = |game: &Game| {
        all_states(&game.variables).all(|it| game.successors(Some(&it)).nth(12).is_none())
    };
    seeded_typed_games(2)
        .filter(move |(_, game, _)| ranges::steps_to_fault(game).is_none() && is_small(game))
}

fn engine(game: &Game, tuning: Tuning) -> Engine {
    Engine::with_tuning(Arc::new(game.clone()), 1 << 14, tuning)
}

fn games() -> impl Iterator<Item = (u64, Game, Engine)> {
    all_games().map(|(seed, game, tuning)| {
        let lanes = [Lanes::Plain, Lanes::Sifting, Lanes::Both][seed as usize % 3];
        let engine = engine(&game, Tuning { lanes, ..tuning });
        (seed, game, engine)
    })
}

fn run(engine: &mut Engine, job: Job) -> (Vec<Event>, Result<(), Stop>) {
    let mut events = Vec::new();
    let outcome =
        engine.run(job, Duration::from_secs(600), &AtomicBool::new(false), |it| events.push(it));
    events.retain(|it| !matches!(it, Event::Progress(_)));
    (events, outcome)
}

fn events(engine: &mut Engine, job: Job) -> Vec<Event> {
    let (events, outcome) = run(engine, job);
    outcome.unwrap();
    events
}

struct Solved {
    answers: Vec<Answer>,
    reachable_states: Option<String>,
}

fn solve(engine: &mut Engine, questions: Vec<Question>) -> Solved {
    let mut results = srml_model::Results::new(Arc::default(), &questions);
    let job =
        SolveJob { questions, strategies: true, outcomes: true, explanation_time: Duration::MAX };
    events(engine, Job::Solve(job)).into_iter().for_each(|event| event.record_in(&mut results));
    Solved { answers: results.answers().to_vec(), reachable_states: results.reachable_states }
}

fn verify(engine: &mut Engine, machine: Machine) -> Verification {
    let Some(Event::Verified(verification)) = events(engine, Job::Verify(machine)).pop() else {
        panic!()
    };
    verification
}

fn check_deviation(game: &Game, Deviation { run, players, step, deviation, .. }: &Deviation) {
    let [player] = &players[..] else { panic!("{players:?}") };
    let goal = &game.winning(*player);
    assert!(!run.run.satisfies(goal) && deviation.run.satisfies(goal));
    assert!((0..*step).all(|it| run.run.at(it) == deviation.run.at(it)));
    for other in game.players() {
        let values = |run: &srml_model::Run| game.modules[other].values(run.at(*step)).to_vec();
        assert_eq!(values(&run.run) == values(&deviation.run), other != *player);
    }
}
