//! Guesses from sample states whether the goals of a game are a few cases.
//!
//! In an auction one bidder buys at one price, so of all the goals at most one holds. Their bits
//! are then best put above all that they read, since a diagram that knows the case has little else
//! to remember. Where goals combine freely, that would list the combinations.

use itertools::Itertools;
use srml_model::{Game, Ltl, Prop, State};

/// The goals of a player who has fewer than this many always stay beside its variables.
pub(super) const MANY_GOALS: usize = 4;
const SAMPLES: usize = 200;

pub(super) fn goals_are_few_cases(game: &Game) -> bool {
    let busy = game.players().filter(|&it| game.modules[it].goals.len() >= MANY_GOALS);
    let mut atoms = Vec::new();
    busy.flat_map(|it| game.goals_of(it)).for_each(|it| collect_atoms(&it.formula, &mut atoms));
    // The seed is fixed, so that a model always gets the same order.
    let mut random = fastrand::Rng::with_seed(0);
    let mut case = || {
        let state =
            State(game.variables.iter().map(|it| random.u32(..=it.domain.last())).collect());
        atoms.iter().positions(|it| it.holds(&state)).collect_vec()
    };
    !atoms.is_empty()
        && (0..SAMPLES).map(|_| case()).unique().count() <= (SAMPLES / 2).min(atoms.len())
}

fn collect_atoms<'a>(formula: &'a Ltl, atoms: &mut Vec<&'a Prop>) {
    match formula {
        Ltl::Now(prop) => atoms.push(prop),
        Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => formula.operands().iter().for_each(|it| collect_atoms(it, atoms)),
    }
}
