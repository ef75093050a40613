//! Models for testing budgets and cancellation.

use fastrand::Rng;
use itertools::Itertools;

use crate::families::pieces::{chooser, count, module, names, property, set};
use crate::families::plain::counter;

/// Models that no budget suffices for, each in another phase of solving.
pub fn endless() -> [(&'static str, String); 3] {
    let clauses = (0..40).map(|it| format!("(waits{it} U ends{it})")).join(" or ");
    let (goal, variables) =
        (format!("G ({clauses})"), [names("waits", 40), names("ends", 40)].concat());
    let (mut rng, bits) = (Rng::with_seed(1), names("bit", 400));
    let mut bit = || &bits[rng.usize(..bits.len())];
    let tangle =
        (0..300).map(|_| format!("({} <-> ({} or {}))", bit(), bit(), bit())).join(" and ");
    [
        ("exploring", counter(48)),
        (
            "translating",
            module(
                "idle",
                &variables,
                &["ends0' := false".into()],
                &["true ~> ends0' := false".into()],
                &goal,
            ),
        ),
        (
            "one BDD operation",
            module(
                "tangled",
                &bits,
                &[set(&bits, |_| false)],
                &[format!("{tangle} ~> bit0' := true")],
                "true",
            ),
        ),
    ]
}

/// A model in which A-Nash is soon known to hold, but whose explanation never ends: the deviation
/// that it must show counts through 2^48 numbers.
pub fn slow_to_explain() -> String {
    let (bits, goal) = (names("bit", 48), "G counts or G helps");
    let mut update = vec![format!("true ~> counts' := true, {}", count(&bits, true))];
    update.extend(bits.iter().map(|it| format!("true ~> counts' := false, {it}' := true")));
    let init = ["true", "false"].map(|it| format!("counts' := {it}"));
    let variables = [&["counts".into()], &bits[..]].concat();
    module("counter", &variables, &init, &update, goal)
        + &chooser("helps", "true")
        + &property(goal)
}

/// A small game that takes long to unfold if `padding` is in the hundreds. Its verdicts depend on
/// `STARTS_LIT`. Nothing in it reads the definition `wanted` or the constant `TARGET`.
pub fn slow_to_unfold(padding: usize) -> String {
    format!(
        "const PADDING = {padding};
const STARTS_LIT = true;
const TARGET = true;
define wanted = lit = TARGET;

module lamp controls lit
  init
  :: forall(i in 0..PADDING, j in 0..PADDING: i + j >= 0) ~> lit' := STARTS_LIT;
  goal
  :: G lit;

property
  :: F lit;
"
    )
}
