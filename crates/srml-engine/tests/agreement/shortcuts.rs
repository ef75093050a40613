//! Checks that the small thresholds do their job, by counting the events that the engine logs
//! when it takes a path meant for large games.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use srml_model::Question;
use tracing::span::{Attributes, Id, Record};
use tracing::{Event, Metadata, Subscriber};

use crate::{SMALL, engine, solve, tuned_games};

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
    for (_, game, tuning) in tuned_games().filter(|(.., tuning)| *tuning == SMALL) {
        solve(&mut engine(&game, tuning), Question::all(&game));
    }
    let counts = counts.0.lock().unwrap().clone();
    for path in ["pivot", "joint_response", "backward_ring", "parts_apart", "hubs", "rival_order"] {
        assert!(counts.get(path).is_some_and(|&count| count >= 10), "{path}: {counts:?}");
    }
}
