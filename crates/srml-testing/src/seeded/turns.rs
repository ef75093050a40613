//! Random games that end, and games in which the players take turns.

use srml_model::{
    Assigned, Command, Connective, Domain, Game, Goal, Ltl, Module, Prop, VarId, VarRange, Variable,
};

use crate::seeded::plain::Seeded;

fn set(var: VarId, value: Prop) -> (VarId, Assigned) {
    (var, Assigned::Truth(value))
}

const ROUNDS: usize = 3;

impl Seeded {
    /// Two or three players decide three or four Booleans, in three rounds after `init`. Often two of them
    /// move at once, and a decision may be open only after some earlier one. Then the state stays as it is.
    pub fn ending_game(&mut self) -> Game {
        self.clocked_game(false)
    }

    /// As [`Seeded::ending_game`], but just one player moves in a round, and the rounds repeat for ever.
    pub fn game_of_turns(&mut self) -> Game {
        self.clocked_game(true)
    }

    fn clocked_game(&mut self, takes_turns: bool) -> Game {
        // Each decision has a player and a round. Its number is that of its variable.
        let mut decisions = vec![(0, 0), (1, 1), (self.pick(&[0, 0, 2]), 2)];
        if !takes_turns && self.rng.usize(..3) > 0 {
            decisions.push((0, 1));
        }
        decisions.sort_unstable();
        // The environment has one Boolean for each round, which is set while that round is next.
        let (count, mut game) = (decisions.len(), Game::default());
        let clock = |round: usize| VarId::new(count + round);
        let always = |assignments| Command { guard: Prop::Const(true), assignments };
        for own in decisions.chunk_by(|it, next| it.0 == next.0) {
            let first = game.modules.last().map_or(0, |it| it.variables.end.index());
            let decide = |(var, &(_, round)): (usize, &(usize, usize))| {
                let opening = VarId::new(decisions.iter().position(|it| it.1 == 0).unwrap_or(0));
                let is_open = if round > 0 && self.rng.usize(..3) == 0 {
                    Prop::Var(opening)
                } else {
                    Prop::Const(true)
                };
                let guard = Prop::Chain(Connective::And, [Prop::Var(clock(round)), is_open].into());
                Command { guard, assignments: vec![(VarId::new(var), Assigned::Any)] }
            };
            let update = (first..).zip(own).map(decide).collect();
            let goals = (0..if takes_turns { 2 } else { 3 }).map(|_| {
                let formula = self.goal_of_clocked_game(count, takes_turns);
                game.goals.push(Goal { formula, worth: self.pick(&[1, 2, 4, -1, -3]) })
            });
            let module = Module {
                name: format!("p{}", own[0].0),
                variables: VarRange::new(first..first + own.len()),
                init: vec![always(Vec::new())].into(),
                update,
                goals: goals.collect(),
                measure: None,
            };
            game.modules.push(module);
        }
        let tick = |round: usize| match round.checked_sub(1) {
            None if takes_turns => set(clock(0), Prop::Var(clock(ROUNDS - 1))),
            None => set(clock(0), Prop::Const(false)),
            Some(before) => set(clock(round), Prop::Var(clock(before))),
        };
        game.environment = Some(game.modules.push(Module {
            name: "environment".into(),
            variables: VarRange::new(count..count + ROUNDS),
            init: vec![always(vec![set(clock(0), Prop::Const(true))])].into(),
            update: vec![always((0..ROUNDS).map(tick).collect())].into(),
            goals: Vec::new(),
            measure: None,
        }));
        let variable = |var| Variable { name: format!("v{var}"), domain: Domain::Bool };
        game.variables = (0..count + ROUNDS).map(variable).collect();
        game.properties = vec![Ltl::Eventually(Box::new(Ltl::Now(self.prop(count, 0))))].into();
        game
    }

    /// It ties two decisions together, mostly where the game ends.
    fn goal_of_clocked_game(&mut self, decisions: usize, is_endless: bool) -> Ltl {
        let connective = self.pick(&[Connective::And, Connective::Iff]);
        let now =
            Ltl::Now(Prop::Chain(connective, [(); 2].map(|()| self.prop(decisions, 0)).into()));
        match self.rng.usize(..5) {
            _ if is_endless => self.over_time(now),
            0 => self.over_time(now),
            1 | 2 => (0..ROUNDS).fold(now, |it, _| Ltl::Next(Box::new(it))),
            _ => Ltl::Eventually(Box::new(Ltl::Always(Box::new(now)))),
        }
    }
}
