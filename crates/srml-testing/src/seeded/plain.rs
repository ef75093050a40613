//! Random formulas, runs and games over Boolean variables.

use fastrand::Rng;
use srml_model::{
    Assigned, Command, Connective, Domain, Game, Goal, GoalId, IndexVec, Ltl, Module, ModuleId,
    Prop, Run, State, VarId, VarRange, Variable,
};

pub struct Seeded {
    pub rng: Rng,
}

impl Seeded {
    pub fn new(seed: u64) -> Seeded {
        Seeded { rng: Rng::with_seed(seed) }
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    pub(crate) fn connective(&mut self) -> Connective {
        use Connective::{And, Iff, Implies, Or};
        self.pick(&[And, And, Or, Or, Implies, Iff])
    }

    fn arity(&mut self) -> usize {
        self.pick(&[2, 2, 2, 2, 2, 3])
    }

    pub fn prop(&mut self, variables: usize, depth: usize) -> Prop {
        match self.rng.usize(..if depth == 0 { 10 } else { 18 }) {
            0..6 => Prop::Var(VarId::new(self.rng.usize(..variables))),
            6..10 => Prop::Not(Box::new(Prop::Var(VarId::new(self.rng.usize(..variables))))),
            10 => Prop::Const(self.rng.bool()),
            _ => {
                let operands = (0..self.arity()).map(|_| self.prop(variables, depth - 1)).collect();
                Prop::Chain(self.connective(), operands)
            }
        }
    }

    pub fn ltl(&mut self, variables: usize, depth: usize) -> Ltl {
        if depth == 0 {
            return Ltl::Now(self.prop(variables, 1));
        }
        let inner = Box::new(self.ltl(variables, depth - 1));
        let with_others = |seeded: &mut Self, first: Ltl| {
            let mut operands = vec![first];
            for _ in 1..seeded.arity() {
                let depth = seeded.rng.usize(..depth);
                operands.push(seeded.ltl(variables, depth));
            }
            seeded.rng.shuffle(&mut operands);
            operands
        };
        match self.rng.usize(..11) {
            0 => inner.negated(),
            1 => Ltl::Next(inner),
            2 => Ltl::Eventually(inner),
            3 => Ltl::Always(inner),
            4 => Ltl::Always(Box::new(Ltl::Eventually(inner))),
            5 => Ltl::Eventually(Box::new(Ltl::Always(inner))),
            6 => Ltl::Until(with_others(self, *inner)),
            _ => Ltl::chain(self.connective(), with_others(self, *inner)),
        }
    }

    /// A formula that looks so many steps ahead that it is not worth determinising.
    pub fn far_sighted_ltl(&mut self, variables: usize) -> Ltl {
        let mut pattern = self.ltl(variables, 0);
        for _ in 0..5 {
            let later = Ltl::Next(Box::new(pattern));
            pattern = Ltl::chain(Connective::And, vec![self.ltl(variables, 0), later]);
        }
        Ltl::Always(Box::new(Ltl::Eventually(Box::new(pattern))))
    }

    pub fn run(&mut self, variables: usize) -> Run {
        let length = self.rng.usize(1..8);
        let mut state = || State((0..variables).map(|_| self.rng.bool().into()).collect());
        Run { states: (0..length).map(|_| state()).collect(), loop_start: self.rng.usize(..length) }
    }

    /// Two or three players, often set against each other, sometimes with an environment.
    pub fn game(&mut self) -> Game {
        self.game_with_sizes(|seeded, _| seeded.pick(&[1, 1, 1, 2]))
    }

    /// A game whose players can always wait, so that they can punish one at a time. Each wants to reach a
    /// state in which its own variable is true, and the property says that the last player never does.
    pub fn game_with_waiting(&mut self) -> Game {
        let mut game = self.game_with_sizes(|_, _| 1);
        for player in Vec::from_iter(game.players()) {
            let module = &mut game.modules[player];
            let (own, total) = (module.variables.start, game.variables.len());
            let flip = (own, Assigned::Truth(Prop::Not(Box::new(Prop::Var(own)))));
            module.update.push(Command { guard: self.prop(total, 1), assignments: vec![flip] });
            module.update.push(Command { guard: Prop::Const(true), assignments: Vec::new() });
            let other = Prop::Var(VarId::new((own.index() + self.rng.usize(1..total)) % total));
            let target = Prop::Chain(Connective::And, vec![Prop::Var(own), other]);
            game.goals[module.goals[0]].formula = Ltl::Eventually(Box::new(Ltl::Now(target)));
            let never = Ltl::Always(Box::new(Ltl::Now(Prop::Var(own)).negated()));
            game.properties = IndexVec::from_vec(vec![never]);
        }
        game
    }

    /// A game whose first module has three variables and assigns only constants. Often at most one
    /// of them is ever true, or its commands spell out a free choice, and often that just fails.
    pub fn game_of_constants(&mut self) -> Game {
        let mut game = self.game_with_sizes(|_, module| if module == 0 { 3 } else { 1 });
        let first = ModuleId::new(0);
        let command = |guard: &Prop, values: &[(usize, bool)]| {
            let assign = |&(var, value): &(usize, bool)| {
                (VarId::new(var), Assigned::Truth(Prop::Const(value)))
            };
            Command { guard: guard.clone(), assignments: values.iter().map(assign).collect() }
        };
        let mut update = IndexVec::new();
        for _ in 0..self.rng.usize(2..5) {
            let (from, outside) = (self.rng.usize(..3), self.rng.usize(3..game.variables.len()));
            let (to, other) = ((from + 1) % 3, (from + 2) % 3);
            let [here, outside] = [from, outside].map(|it| Prop::Var(VarId::new(it)));
            let both = Prop::Chain(Connective::And, vec![here.clone(), outside.clone()]);
            update.extend(match self.rng.usize(..10) {
                0..4 => vec![command(&self.pick(&[here, both]), &[(from, false), (to, true)])],
                4 => vec![command(&outside, &[(from, false), (to, true)])],
                5 | 6 => vec![command(&outside, &[(to, true), (from, false), (other, false)])],
                7 => vec![command(&outside, &[(from, false)])],
                _ => (0..self.rng.usize(2..5))
                    .map(|row| command(&outside, &[(from, row & 1 == 1), (to, row & 2 == 2)]))
                    .collect(),
            });
        }
        let start = [(0, true), (1, self.rng.usize(..8) == 0)];
        game.modules[first].init = vec![command(&Prop::Const(true), &start)].into();
        game.modules[first].update = update;
        game
    }

    /// `size` gives the number of variables for the module with some number.
    pub(crate) fn game_with_sizes(&mut self, size: impl Fn(&mut Self, usize) -> usize) -> Game {
        let players = self.pick(&[2, 2, 3]);
        let module_count = players + self.pick(&[0, 0, 1]);
        let environment = (module_count > players).then(|| self.rng.usize(..module_count));
        let sizes: Vec<usize> = (0..module_count).map(|module| size(self, module)).collect();
        let total = sizes.iter().sum();
        let mut modules: IndexVec<ModuleId, Module> = IndexVec::new();
        let mut goals: IndexVec<GoalId, Goal> = IndexVec::new();
        for (index, size) in sizes.into_iter().enumerate() {
            let first = modules.last().map_or(0, |module| module.variables.end.index());
            let is_player = Some(index) != environment;
            let mut module = self.module(VarRange::new(first..first + size), total, is_player);
            if is_player {
                module.name = format!("p{index}");
                let goal = match goals.last().cloned() {
                    Some(rival) if self.rng.usize(..5) < 2 => rival.formula.negated(),
                    _ => self.goal(first, total),
                };
                module.goals.push(goals.push(Goal::plain(goal)));
            }
            modules.push(module);
        }
        let variables = (0..total)
            .map(|var| Variable { name: format!("v{var}"), domain: Domain::Bool })
            .collect();
        let properties = IndexVec::from_vec(vec![self.ltl(total, 2)]);
        Game {
            variables,
            modules,
            environment: environment.map(ModuleId::new),
            goals,
            properties,
            ..Game::default()
        }
    }

    fn goal(&mut self, own: usize, variables: usize) -> Ltl {
        if self.rng.bool() {
            let depth = self.rng.usize(1..4);
            return self.ltl(variables, depth);
        }
        let other = (own + self.rng.usize(1..variables)) % variables;
        let mut goal = Ltl::Now(Prop::Chain(
            Connective::Iff,
            [own, other].map(|it| Prop::Var(VarId::new(it))).into(),
        ));
        for _ in 0..self.rng.usize(..3) {
            goal = self.pick(&[Ltl::Next, Ltl::Eventually, Ltl::Always])(Box::new(goal));
        }
        match self.rng.bool() {
            true => goal,
            false => Ltl::chain(self.connective(), vec![goal, self.ltl(variables, 1)]),
        }
    }

    fn module(&mut self, variables: VarRange, total: usize, is_player: bool) -> Module {
        let set_all = |value| Command {
            guard: Prop::Const(true),
            assignments: variables
                .iter()
                .map(|var| (var, Assigned::Truth(Prop::Const(value))))
                .collect(),
        };
        let free = vec![set_all(true), set_all(false)];
        let (init, update) = if is_player && self.rng.bool() {
            (free.clone(), free)
        } else {
            let init = if is_player && self.rng.bool() { free } else { vec![self.pick(&free)] };
            (init, (0..self.rng.usize(1..5)).map(|_| self.command(variables, total)).collect())
        };
        Module {
            measure: None,
            name: "environment".into(),
            variables,
            init: init.into(),
            update: update.into(),
            goals: Vec::new(),
        }
    }

    fn command(&mut self, variables: VarRange, total: usize) -> Command {
        let mut targets: Vec<VarId> = variables.iter().collect();
        self.rng.shuffle(&mut targets);
        targets.truncate(self.rng.usize(1..=targets.len()));
        let mut formula = |constant: Option<bool>| match self.rng.bool() {
            true => Prop::Const(constant.unwrap_or(self.rng.bool())),
            false => self.prop(total, 1),
        };
        let guard = formula(Some(true));
        Command {
            guard,
            assignments: targets
                .into_iter()
                .map(|var| (var, Assigned::Truth(formula(None))))
                .collect(),
        }
    }
}
