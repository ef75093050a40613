//! Random games with measures, next values and arithmetic on payoffs.

use std::sync::Arc;

use srml_model::{
    Assigned, Command, Comparison, Domain, Earnings, Game, Goal, Ltl, Measure, PayoffComparison,
    Prop, Relation, Term, VarId,
};

use crate::seeded::plain::Seeded;

impl Seeded {
    /// A game with payoffs in which about half of the players have a measure. In half of these games
    /// the players cannot clear a variable again, so that goals and measures settle, and one in four
    /// is one-shot. The first property reads a next value, and the second compares payoffs.
    pub fn measure_game(&mut self) -> Game {
        // With more players, the naive solver's automata grow too large.
        let mut games = std::iter::repeat_with(|| self.payoff_game());
        let mut game = games.find(|it| it.players().count() == 2).expect("the games never end");
        let (variables, players) = (game.variables.len(), Vec::from_iter(game.players()));
        let (ends, goals) = (self.rng.bool(), std::mem::take(&mut game.goals));
        for &player in &players {
            let module = &mut game.modules[player];
            if ends {
                let set = |var| Command {
                    guard: self.prop(variables, 1),
                    assignments: vec![(var, Assigned::Truth(Prop::Const(true)))],
                };
                let wait = Command { guard: Prop::Const(true), assignments: Vec::new() };
                module.update = module.variables.iter().map(set).chain([wait]).collect();
            }
            let mut kept = Vec::from_iter(module.goals.iter().map(|&it| goals[it].clone()));
            match self.rng.usize(..6) {
                0 => kept = Vec::from_iter((0..2).map(|step| self.goal_at(step, variables))),
                1 => kept[0].formula = self.about_a_step(variables),
                2 => {}
                _ => {
                    kept = Vec::from_iter(self.rng.bool().then(|| self.goal_at(1, variables)));
                    module.measure = Some(self.measure(variables));
                }
            }
            module.goals = kept.into_iter().map(|it| game.goals.push(it)).collect();
        }
        if self.rng.usize(..4) == 0 {
            game.modules.iter_mut().for_each(|it| it.update.raw.clear());
            game.goals.iter_mut().for_each(|it| it.formula = Ltl::Now(self.prop(variables, 1)));
            // The strategies' later moves would all be illegal.
            let strategies =
                game.profiles.iter_mut().flat_map(|it| it.strategies.iter_mut().flatten());
            strategies.for_each(|it| it.update.clear());
        }
        let pair = [players[0], self.pick(&players[1..])];
        let [first, second] =
            pair.map(|it| Term::Payoff(it, game.modules[it].name.as_str().into()));
        let condition = match self.rng.bool() {
            true => self.compared(first, second),
            false => self.compared(Term::Sum([first, second].into()), Term::Number(1)),
        };
        let comparison =
            PayoffComparison { condition, players: pair.map(|it| game.earnings(it)).into() };
        let size = |it: &Earnings| it.goals.len() + 2 * usize::from(it.measure.is_some());
        let of_payoffs = match comparison.players.iter().map(size).sum::<usize>() <= 3 {
            true => Ltl::Payoffs(Arc::new(comparison)),
            false => game.paying(self.pick(&players), self.relation(), self.rng.i128(-1..3)),
        };
        game.properties = vec![self.about_a_step(variables), of_payoffs].into();
        game
    }

    fn measure(&mut self, variables: usize) -> Measure {
        let [high, middle, low] = [1, 0, -1].map(Term::Number);
        let rest = Term::If(Arc::new((self.prop(variables, 0), middle, low)));
        Measure {
            term: Term::If(Arc::new((self.prop(variables, 1), high, rest))),
            low: -1,
            high: 1,
        }
    }

    fn goal_at(&mut self, step: usize, variables: usize) -> Goal {
        let formula =
            (0..step).fold(Ltl::Now(self.prop(variables, 1)), |it, _| Ltl::Next(Box::new(it)));
        Goal { formula, worth: self.pick(&[1, 2, 2, -2]) }
    }

    fn about_a_step(&mut self, variables: usize) -> Ltl {
        let next = Term::Next(VarId::new(self.rng.usize(..variables)), Domain::Bool);
        let now = Term::Truth(Arc::new(Prop::Var(VarId::new(self.rng.usize(..variables)))));
        let step = Ltl::Step(self.compared(next, now));
        self.over_time(step)
    }

    fn compared(&mut self, left: Term, right: Term) -> Prop {
        Prop::Compare(Arc::new(Comparison { left, relation: self.relation(), right }))
    }

    pub(super) fn relation(&mut self) -> Relation {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        self.pick(&[Equal, NotEqual, Less, AtMost, Greater, AtLeast])
    }
}
