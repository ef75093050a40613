//! The real binary, as its users meet it.

mod assertions_cli;
mod assertions_editor;
mod cli;
mod clients;
mod docs;
mod editing;
mod examples;
mod files;
mod fixes;
mod forcing;
mod layout;
mod measures;
mod papers;
mod payoff_hovers;
mod payoffs_cli;
mod payoffs_editor;
mod pictures;
mod platform;
mod reasons;
mod released;
mod replies;
mod scheduling;
mod simulate;
mod simulate_editor;
mod solving;
mod stalls;
// These look at processes through /proc.
#[cfg(target_os = "linux")]
mod soak;
#[cfg(target_os = "linux")]
mod stopping;
mod strategies;
mod support;
mod sweeps;
#[cfg(target_os = "linux")]
mod system;
mod tables;
#[cfg(unix)]
mod terminal_safety;
mod threats;
mod trees;
mod typed_cli;
mod typed_editor;
mod understanding_editor;
mod viewer;
