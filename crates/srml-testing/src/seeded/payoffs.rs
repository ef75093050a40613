//! Random games with payoffs and a profile.

use srml_model::{
    Assigned, Command, Connective, Domain, Game, Goal, Ltl, ModuleId, Profile, Prop, Rule, SiteId,
    Strategy, VarId, VarRange, Variable,
};

use crate::seeded::plain::Seeded;

impl Seeded {
    /// In one game of four each player has one plain goal, and in one of four all goals are about
    /// the first state. The second property compares payoffs, and the profile may ask for an
    /// illegal move.
    pub fn payoff_game(&mut self) -> Game {
        // Coalitions matter most where players are free, and each goal takes two of them.
        let needs_partners = self.rng.bool();
        let mut game = self.game_with_sizes(|_, _| 1);
        for player in game.players().filter(|_| needs_partners) {
            let module = &mut game.modules[player];
            let assignments = Vec::from_iter(module.variables.iter().map(|it| (it, Assigned::Any)));
            module.init = vec![Command { guard: Prop::Const(true), assignments }].into();
            module.update = module.init.clone();
        }
        let (variables, is_plain) = (game.variables.len(), self.rng.usize(..4) == 0);
        let most_goals = if game.players().count() == 2 { 3 } else { 2 };
        game.goals.raw.clear();
        for player in game.players() {
            game.modules[player].goals.clear();
            for _ in 0..if is_plain { 1 } else { self.rng.usize(1..=most_goals) } {
                let formula = match (self.rng.usize(..6), game.goals.is_empty()) {
                    (0, false) => self.pick(&game.goals.raw).formula,
                    (1, false) => self.pick(&game.goals.raw).formula.negated(),
                    _ if needs_partners => {
                        self.shared_goal(game.modules[player].variables.start, variables)
                    }
                    _ => self.simple_goal(variables),
                };
                let worth = if is_plain { 1 } else { self.pick(&[1, 1, 1, 2, 2, 3, 0, -1, -2]) };
                game.modules[player].goals.push(game.goals.push(Goal { formula, worth }));
            }
        }
        if self.rng.usize(..4) == 0 {
            game.goals.iter_mut().for_each(|it| it.formula = first_atom(&it.formula));
        }
        game.properties = vec![self.ltl(variables, 1), self.about_payoffs(&game)].into();
        let mut profile =
            Profile { name: "plan".into(), memory: Vec::new(), strategies: Default::default() };
        for module in game.modules.indices() {
            let has_strategy = Some(module) != game.environment && self.rng.usize(..4) > 0;
            let strategy = has_strategy.then(|| self.strategy(&game, module, &mut profile.memory));
            profile.strategies.push(strategy);
        }
        game.profiles.push(profile);
        game
    }

    fn simple_goal(&mut self, variables: usize) -> Ltl {
        let inner = self.prop(variables, 1);
        let goal = self.over_time(Ltl::Now(inner));
        match self.rng.usize(..8) {
            0 => Ltl::chain(self.connective(), vec![goal, self.simple_goal(variables)]),
            _ => goal,
        }
    }

    fn shared_goal(&mut self, own: VarId, variables: usize) -> Ltl {
        let other = VarId::new((own.index() + self.rng.usize(1..variables)) % variables);
        let literal = |var| match self.rng.usize(..4) {
            0 => Prop::Not(Box::new(Prop::Var(var))),
            _ => Prop::Var(var),
        };
        let both = Prop::Chain(Connective::And, [own, other].map(literal).into());
        self.over_time(Ltl::Now(both))
    }

    pub(super) fn over_time(&mut self, inner: Ltl) -> Ltl {
        let [next, eventually, always] = [Ltl::Next, Ltl::Eventually, Ltl::Always];
        let shapes = [
            &[][..],
            &[next],
            &[eventually],
            &[always],
            &[always, eventually],
            &[eventually, always],
        ];
        self.pick(&shapes).iter().fold(inner, |inner, operator| operator(Box::new(inner)))
    }

    fn about_payoffs(&mut self, game: &Game) -> Ltl {
        let player = self.pick(&Vec::from_iter(game.players()));
        let relation = self.relation();
        let test = game.paying(player, relation, self.rng.i128(-1..4));
        match self.rng.usize(..8) {
            0 => Ltl::Next(Box::new(test)),
            1 => Ltl::Eventually(Box::new(test)),
            2 | 3 => {
                Ltl::chain(self.connective(), vec![test, self.simple_goal(game.variables.len())])
            }
            4 => Ltl::chain(Connective::Implies, vec![game.winning(player).into_owned(), test]),
            _ => test,
        }
    }

    /// It remembers one Boolean.
    fn strategy(&mut self, game: &Game, player: ModuleId, memory: &mut Vec<Variable>) -> Strategy {
        let remembered = VarId::new(game.variables.len() + memory.len());
        memory.push(Variable { name: "sore".into(), domain: Domain::Bool });
        let mut rule = |is_init: bool| {
            let mut condition = || match self.rng.usize(..4) {
                _ if is_init => Prop::Const(self.rng.bool()),
                0 => Prop::Var(remembered),
                _ => self.prop(game.variables.len(), 1),
            };
            let assign = |var| (var, Assigned::Truth(condition()));
            let own = game.modules[player].variables.iter().take(1);
            let mut assignments = Vec::from_iter([remembered].into_iter().chain(own).map(assign));
            let guard = condition();
            assignments.truncate(self.pick(&[1, 2, 2]));
            Rule { command: Command { guard, assignments }, site: SiteId::new(player.index()) }
        };
        let (init, update) = (vec![rule(true)], vec![rule(false), rule(false)]);
        Strategy { memory: VarRange::new(remembered.index()..remembered.index() + 1), init, update }
    }
}

fn first_atom(formula: &Ltl) -> Ltl {
    formula.operands().first().map_or_else(|| formula.clone(), first_atom)
}
