//! Checks that the small thresholds do their job, by counting the events that the engine logs
//! when it takes a path meant for large games.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use srml_engine::{Lanes, Tuning};
use srml_model::Question;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Metadata, Subscriber};

use crate::{SMALL, engine, games_of_constants, games_with_waiting, solve, tuned_games};

#[derive(Default)]
struct EventCounts(Mutex<BTreeMap<&'static str, usize>>);

impl Subscriber for EventCounts {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.is_event()
    }

    fn event(&self, event: &Event) {
        *self.0.lock().unwrap().entry(event.metadata().name()).or_default() += 1;
    }

    fn new_span(&self, _: &Attributes) -> Id {
        Id::from_u64(1)
    }

    fn record(&self, _: &Id, _: &Record) {}
    fn record_follows_from(&self, _: &Id, _: &Id) {}
    fn enter(&self, _: &Id) {}
    fn exit(&self, _: &Id) {}
}

#[test]
fn small_thresholds_reach_the_paths_of_large_games() {
    // The engine works on threads of its own, which only a global subscriber hears.
    let counts = Arc::new(EventCounts::default());
    tracing::subscriber::set_global_default(counts.clone()).unwrap();
    let small = tuned_games().filter(|(.., tuning)| *tuning == SMALL);
    for (seed, game, tuning) in small.chain(games_of_constants()).chain(games_with_waiting(12)) {
        let lanes = if seed % 4 == 0 { Lanes::Sifting } else { Lanes::Plain };
        // Runs that stand still would keep most games from the other searches.
        let standstill_states = if seed % 4 == 1 { 3 } else { 0 };
        let tuning = Tuning { lanes, standstill_states, ..tuning };
        solve(&mut engine(&game, tuning), Question::all(&game));
    }
    let counts = counts.0.lock().unwrap().clone();
    let searches = ["pivot", "joint_response", "backward_ring", "joint_reach"];
    let quick_looks = ["standstill", "hill_climbing", "one_at_a_time"];
    let encodings = ["parts_apart", "hubs", "rival_order", "sifted", "pack"];
    for path in searches.into_iter().chain(quick_looks).chain(encodings) {
        assert!(counts.get(path).is_some_and(|&count| count >= 10), "{path}: {counts:?}");
    }
}
