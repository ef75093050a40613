//! Why there is no witness.

use srml_model::{Conflict, Deviation, Question, Run};

use crate::product::{Demand, Product};
use crate::profile::Profile;
use crate::solver::Solver;

impl Solver<'_> {
    /// For a question with no witness, although some run satisfies its claim.
    pub(crate) fn conflict(&self, question: Question) -> Conflict {
        // A player for whom every step is secure is content on every run.
        let can_object = |&player: &usize| !self.punishment(player).secure.bdd.is_true();
        let suspects: Vec<usize> = self.game.players().filter(can_object).collect();
        let clash = |players: &[usize]| {
            !self.product(question, players.iter().copied(), Demand::Content).has_run()
        };
        let mut players = minimal_addition(&[], &suspects, &clash);
        players.sort_unstable();
        Conflict { example: Some(self.example(question, &players)), players }
    }

    /// A run on which all of a conflict's players but the last are content, so that the last is not.
    fn example(&self, question: Question, conflict: &[usize]) -> Deviation {
        let (&player, others) = conflict.split_last().expect("some player objects");
        let product = self.product(question, others.iter().copied(), Demand::Content);
        let run =
            product.lasso(product.first_points(&self.manager.constant(true)), &product.hull());
        let run = self.replayed(run.expect("the conflict is minimal"));
        let (step, escape) = Profile::new(self, &run)
            .profitable_deviation(player)
            .expect("the player is not content");

        let mut product = Product::new(self, &[(player, Demand::Holds)]);
        product.bounds = product.bounds.minus(self.punishment(player).region());
        let bits = [&self.arena().bits[..], &self.tracker(player).bits].concat();
        let rest = product.lasso(self.layout.cube(&escape, &bits), &product.hull());
        let rest = rest.expect("the player wins from outside its punishment region");
        let states = (0..step).map(|it| run.run.at(it).clone()).chain(rest.states).collect();
        let better = Run { states, loop_start: step + rest.loop_start };
        let example = self
            .game
            .replay_deviation(run.run, player, step, better)
            .expect("a deviation is legal");
        assert!(
            example.deviation.winners.contains(&player),
            "the deviator does not win its deviation"
        );
        example
    }
}

/// A minimal part of `candidates` that clashes together with `kept`, given that all of them do and
/// `kept` alone does not. This is Junker's QuickXplain (2004): few checks when the part is small.
fn minimal_addition(
    kept: &[usize],
    candidates: &[usize],
    clash: &dyn Fn(&[usize]) -> bool,
) -> Vec<usize> {
    if candidates.len() <= 1 {
        return candidates.to_vec();
    }
    let (first, second) = candidates.split_at(candidates.len() / 2);
    let with_first = [kept, first].concat();
    if clash(&with_first) {
        return minimal_addition(kept, first, clash);
    }
    let from_second = minimal_addition(&with_first, second, clash);
    let with_second = [kept, &from_second].concat();
    if clash(&with_second) {
        return from_second;
    }
    [minimal_addition(&with_second, first, clash), from_second].concat()
}
