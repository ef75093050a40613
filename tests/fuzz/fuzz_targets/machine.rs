//! Any text is refused as a machine, or can be verified.

#![no_main]

use std::cell::RefCell;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use srml_analysis::Analysis;
use srml_engine::{Engine, Job};

thread_local! {
    static MODEL: Analysis = Analysis::new(include_str!("../../../docs/examples/deterrence.srml").into());
    static ENGINE: RefCell<Engine> = MODEL.with(|it| Engine::new(it.game().unwrap().clone(), 1 << 14).into());
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(machine) = MODEL.with(|it| srml_report::read_machine(it.game().unwrap(), text)) {
        let (job, cancelled) = (Job::Verify(machine), AtomicBool::new(false));
        ENGINE.with_borrow_mut(|it| it.run(job, Duration::MAX, &cancelled, drop)).unwrap();
    }
});
