//! A quick look for the simplest runs: those in which the game soon stands still.
//!
//! Most large goals are met, and most are broken, by doing next to nothing. While the game stands
//! still, only the latches change, so these runs are found without the hull and in small sets.

use srml_bdd::Bdd;
use srml_model::Run;

use crate::emptiness::product::Product;
use crate::emptiness::rings::Approach;

/// An accepted run from a point of `from` that stays in one of its first few states.
pub(super) fn run_that_stands_still(product: &Product, from: &Bdd) -> Option<Run> {
    standstill_within(product, from, product.tuning.standstill_states)
}

/// An accepted run from a point of `from` that stays in one of its first `most_states` states.
pub(super) fn standstill_within(product: &Product, from: &Bdd, most_states: usize) -> Option<Run> {
    let _span = tracing::info_span!("standstill").entered();
    let mut moving = vec![from & &product.bounds];
    if moving[0].is_false() || most_states == 0 {
        return None;
    }

    let (&Product { layout, .. }, bounds) = (product, &product.bounds);
    let mut waiting = loop {
        if let Some(waiting) = wait_for_rest(product, &moving[moving.len() - 1]) {
            break waiting;
        }
        if moving.len() == most_states {
            return None;
        }
        moving.push(product.successors(&moving[moving.len() - 1]) & bounds);
    };
    tracing::trace!(name: "standstill", "a run stands still");
    let mut point = layout.origin();
    layout.pull_in(&waiting.pop().expect("the last set rests"), &mut point);
    for set in waiting.iter().rev() {
        let still = product.steps.standing_still(layout);
        layout.pull_in(&(still.predecessors(layout, &product.only(&point)) & set), &mut point);
    }
    moving.pop();
    let path = Approach { steps: moving, ends: product.only(&point) }.path(product, point);
    let states = Vec::from_iter(path.iter().map(|it| layout.state(it)));
    Some(Run { loop_start: states.len() - 1, states }.rolled_up())
}

/// The sets that the latches go through while the game stands still, up to points that can rest.
fn wait_for_rest(product: &Product, from: &Bdd) -> Option<Vec<Bdd>> {
    let (mut sets, mut seen, mut fresh) = (Vec::new(), from.clone(), from.clone());
    while !fresh.is_false() {
        let resting = product.resting(fresh.clone());
        if !resting.is_false() {
            sets.push(resting);
            return Some(sets);
        }
        let still = product.steps.standing_still(product.layout);
        let next = (still.successors(product.layout, &fresh) & &product.bounds).minus(&seen);
        seen |= &next;
        sets.push(std::mem::replace(&mut fresh, next));
    }
    None
}
