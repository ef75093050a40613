//! The game in which some players are *bound* to follow their strategies in a profile.
//!
//! It is an ordinary game, so every question can be asked about it. A bound player's module also has its
//! strategy's memory, and its commands are rewritten so that just one is enabled in each state. If any
//! player may stay free, each gets one more Boolean, with which it chooses at step 0 whether to be.
//!
//! The strategies must ask for no illegal move, which is checked on the game that they come from.

use std::sync::Arc;

use oxc_index::IndexVec;

use crate::expression::{Comparison, Connective, Prop, Relation, Term};
use crate::game::{Assigned, Command, CommandKind, Game, Goal, Module, Profile, Rule, Strategy};
use crate::ids::{CommandId, ModuleId, ProfileId, SiteId, VarId, VarRange};
use crate::renumbering::Renumbering;
use crate::state::Variable;
use crate::value::{Domain, Value};

/// Who follows which profile.
#[derive(Clone, Debug)]
pub struct Followers {
    pub profiles: IndexVec<ModuleId, Option<ProfileId>>,
    /// Whether each of them may stay free instead.
    pub may_be_free: bool,
}

pub struct BoundGame {
    pub game: Game,
    /// For formulas about the old game. In those, [`Game::freedom`] stands for a player's being free.
    pub renumbering: Renumbering,
    pub variables: IndexVec<VarId, VariableSource>,
    /// For each module, its `init` commands and its `update` commands.
    pub commands: IndexVec<ModuleId, [Vec<CommandSource>; 2]>,
}

/// What a variable of a bound game was before.
#[derive(Clone, Copy)]
pub enum VariableSource {
    Variable(VarId),
    /// With its place in the profile's memory.
    Memory(ProfileId, usize),
    Freedom(ModuleId),
}

/// What a command of a bound game does.
#[derive(Clone, Copy)]
pub enum CommandSource {
    Command(CommandId),
    /// The player has no enabled command. This rule, if any, still changes its memory.
    Idling(Option<SiteId>),
}

impl Game {
    /// An id that no variable has. A property may use it for whether a player is free, until the game is bound.
    pub fn freedom(variable_count: usize, player: ModuleId) -> VarId {
        VarId::new(variable_count + player.index())
    }

    /// Whether a variable is the one that says that its player has stayed free.
    pub fn is_freedom(&self, var: VarId) -> bool {
        self.variables[var].name.starts_with("free(")
    }

    /// How many guards the commands of these followers will hold, at most.
    pub fn cost_of_binding(&self, followers: &Followers) -> u64 {
        let cost = |(player, profile): (ModuleId, &Option<ProfileId>)| {
            let strategy = self.profiles[(*profile)?].strategies[player].as_ref();
            let rules = strategy.map_or(0, |it| it.init.len() + it.update.len()) as u64 + 1;
            let commands =
                (self.modules[player].init.len() + self.modules[player].update.len()) as u64 + 1;
            Some(rules.saturating_mul(commands).saturating_mul(rules + commands) / 2)
        };
        followers.profiles.iter_enumerated().filter_map(cost).fold(0, u64::saturating_add)
    }

    pub fn bound(&self, followers: &Followers) -> BoundGame {
        let (sources, ranges) = self.variables_when_bound(followers);
        let count = self.variables.len();
        // Memory that no bound player holds follows on from the variables, as it did before.
        let renumbering = |holder: Option<ModuleId>, extra: usize| {
            let mut ids =
                Vec::from_iter((0..count + extra).map(|it| VarId::new(it + sources.len() - count)));
            for (new, source) in sources.iter_enumerated() {
                match *source {
                    VariableSource::Variable(old) => ids[old.index()] = new,
                    VariableSource::Memory(_, place)
                        if holder.is_some_and(|it| ranges[it].contains(new)) =>
                    {
                        ids[count + place] = new
                    }
                    VariableSource::Memory(..) | VariableSource::Freedom(_) => {}
                }
            }
            Renumbering(ids)
        };
        let mut of_formulas = renumbering(None, self.modules.len());
        let (mut modules, mut commands) = (IndexVec::new(), IndexVec::new());
        for (id, module) in self.modules.iter_enumerated() {
            let profile = followers.profiles[id].map(|it| &self.profiles[it]);
            let freedom =
                ranges[id].iter().last().filter(|_| profile.is_some() && followers.may_be_free);
            freedom.into_iter().for_each(|it| of_formulas.0[Game::freedom(count, id).index()] = it);
            let own = profile.map(|it| (it, renumbering(Some(id), it.memory.len())));
            let [init, update] = [CommandKind::Init, CommandKind::Update].map(|kind| {
                let written = module.commands(kind).iter_enumerated();
                let written =
                    written.map(|(id, it)| (of_formulas.command(it), CommandSource::Command(id)));
                let Some((profile, own)) = &own else { return written.collect() };
                let rules = profile.strategies[id].iter().flat_map(|it| it.rules(kind));
                let rules = Vec::from_iter(rules.map(|it| own.rule(it)));
                let variables = module
                    .variables
                    .iter()
                    .map(|it| (own.variable(it), &self.variables[it].domain));
                Section { kind, variables: variables.collect(), commands: written.collect() }
                    .bound(&rules, freedom)
            });
            let [(init, of_init), (update, of_update)] =
                [init, update].map(|it: Vec<_>| it.into_iter().unzip());
            let measure = module.measure.as_ref().map(|it| of_formulas.measure(it));
            let (name, goals) = (module.name.clone(), module.goals.clone());
            modules.push(Module { name, variables: ranges[id], init, update, goals, measure });
            commands.push([of_init, of_update]);
        }
        let profile = |it: &Profile| {
            let renumbering = renumbering(None, it.memory.len());
            let strategy = |(player, strategy): (ModuleId, &Option<Strategy>)| {
                let Strategy { memory, init, update } = strategy.as_ref()?;
                let is_free = followers.profiles[player].is_none();
                let [init, update] = [init, update].map(|it| {
                    it.iter().filter(|_| is_free).map(|it| renumbering.rule(it)).collect()
                });
                let first = memory.start.index() + sources.len() - count;
                Some(Strategy { memory: VarRange::new(first..first + memory.len()), init, update })
            };
            Profile {
                strategies: it.strategies.iter_enumerated().map(strategy).collect(),
                ..it.clone()
            }
        };
        let goal = |it: &Goal| Goal { formula: of_formulas.formula(&it.formula), worth: it.worth };
        let variable = |(new, source): (VarId, &VariableSource)| match *source {
            VariableSource::Variable(old) => self.variables[old].clone(),
            VariableSource::Memory(profile, place) => {
                let (Variable { name, domain }, holder) =
                    (&self.profiles[profile].memory[place], ranges.position(|it| it.contains(new)));
                Variable {
                    name: format!("{}.{name}", holder.map_or("", |it| &self.modules[it].name)),
                    domain: domain.clone(),
                }
            }
            VariableSource::Freedom(player) => Variable {
                name: format!("free({})", self.modules[player].name),
                domain: Domain::Bool,
            },
        };
        let game = Game {
            variables: sources.iter_enumerated().map(variable).collect(),
            symbols: self.symbols.clone(),
            modules,
            environment: self.environment,
            goals: self.goals.iter().map(goal).collect(),
            properties: self.properties.iter().map(|it| of_formulas.formula(it)).collect(),
            concept: self.concept,
            profiles: self.profiles.iter().map(profile).collect(),
        };
        BoundGame { game, renumbering: of_formulas, variables: sources, commands }
    }

    /// The new variables, and which of them each module has.
    fn variables_when_bound(
        &self,
        followers: &Followers,
    ) -> (IndexVec<VarId, VariableSource>, IndexVec<ModuleId, VarRange>) {
        let (mut sources, mut ranges) = (IndexVec::new(), IndexVec::new());
        for (id, module) in self.modules.iter_enumerated() {
            let first = sources.len();
            sources.extend(module.variables.iter().map(VariableSource::Variable));
            if let Some(profile) = followers.profiles[id] {
                let memory =
                    self.profiles[profile].strategies[id].iter().flat_map(|it| it.memory.iter());
                sources.extend(
                    memory.map(|it| {
                        VariableSource::Memory(profile, it.index() - self.variables.len())
                    }),
                );
                sources.extend(followers.may_be_free.then_some(VariableSource::Freedom(id)));
            }
            ranges.push(VarRange::new(first..sources.len()));
        }
        (sources, ranges)
    }
}

type Commands = Vec<(Command, CommandSource)>;

/// The `init` or the `update` commands of a player who is being bound.
struct Section<'a> {
    kind: CommandKind,
    /// Those that the player had before.
    variables: Vec<(VarId, &'a Domain)>,
    commands: Commands,
}

impl Section<'_> {
    fn bound(mut self, rules: &[Rule], freedom: Option<VarId>) -> Commands {
        let none_is_enabled = all(self.commands.iter().map(|it| not(&it.0.guard)));
        let idling = Command { guard: none_is_enabled, assignments: Vec::new() };
        self.commands.push((idling, CommandSource::Idling(None)));
        let mut commands = self.following(rules);
        match (freedom, self.kind) {
            (None, _) => {}
            (Some(freedom), CommandKind::Init) => {
                self.commands.iter_mut().for_each(|it| {
                    it.0.assignments.push((freedom, Assigned::Truth(Prop::Const(true))))
                });
                commands.extend(self.commands);
            }
            (Some(freedom), CommandKind::Update) => {
                let is_free = Prop::Var(freedom);
                commands
                    .iter_mut()
                    .for_each(|it| it.0.guard = all([not(&is_free), it.0.guard.clone()]));
                self.commands
                    .iter_mut()
                    .for_each(|it| it.0.guard = all([is_free.clone(), it.0.guard.clone()]));
                commands.extend(self.commands);
            }
        }
        // A module idles by itself, unless other commands are enabled, as those of a free player are at step 0.
        let needs_idling = freedom.is_some() && self.kind == CommandKind::Init;
        commands.retain(|(command, source)| {
            let does_nothing =
                matches!(source, CommandSource::Idling(_)) && command.assignments.is_empty();
            command.guard != Prop::Const(false) && (needs_idling || !does_nothing)
        });
        commands
    }

    /// For each rule and each command: the rule is the first that is enabled, and the command is the first that agrees with it.
    fn following(&self, rules: &[Rule]) -> Commands {
        let selects_nothing = Command { guard: Prop::Const(true), assignments: Vec::new() };
        let rules =
            rules.iter().map(|it| (&it.command, Some(it.site))).chain([(&selects_nothing, None)]);
        let (mut commands, mut earlier_rules) = (Vec::new(), Vec::new());
        for (rule, site) in rules {
            let mut conditions = [&earlier_rules[..], std::slice::from_ref(&rule.guard)].concat();
            for (command, source) in &self.commands {
                let agreements =
                    rule.assignments.iter().map(|(var, it)| self.agreement(command, *var, it));
                let fits = all([command.guard.clone()].into_iter().chain(agreements));
                let guard = all(conditions.iter().chain([&fits]).cloned());
                let source = match *source {
                    CommandSource::Command(id) => CommandSource::Command(id),
                    CommandSource::Idling(_) => CommandSource::Idling(site),
                };
                commands.push((Command { guard, assignments: self.effect(command, rule) }, source));
                conditions.push(not(&fits));
            }
            earlier_rules.push(not(&rule.guard));
        }
        commands
    }

    /// The condition under which a command can give a variable the value that a rule selects.
    fn agreement(&self, command: &Command, var: VarId, selected: &Assigned) -> Prop {
        let Some(&(_, domain)) = self.variables.iter().find(|it| it.0 == var) else {
            return Prop::Const(true);
        };
        let old = match (self.kind, domain.value(0)) {
            (CommandKind::Init, Value::Bool(first)) => Assigned::Truth(Prop::Const(first)),
            (CommandKind::Update, Value::Bool(_)) => Assigned::Truth(Prop::Var(var)),
            (CommandKind::Init, Value::Number(first)) => {
                Assigned::Term(Term::Number(first), SiteId::new(0))
            }
            (CommandKind::Init, Value::Symbol(first)) => {
                Assigned::Term(Term::Symbol(first), SiteId::new(0))
            }
            (CommandKind::Update, Value::Number(_) | Value::Symbol(_)) => {
                Assigned::Term(Term::Var(var, domain.clone()), SiteId::new(0))
            }
        };
        match (command.assignments.iter().find(|it| it.0 == var).map_or(&old, |it| &it.1), selected)
        {
            (Assigned::Truth(Prop::Const(value)), Assigned::Truth(other))
            | (Assigned::Truth(other), Assigned::Truth(Prop::Const(value))) => {
                if *value {
                    other.clone()
                } else {
                    not(other)
                }
            }
            (Assigned::Truth(left), Assigned::Truth(right)) => {
                Prop::Chain(Connective::Iff, vec![left.clone(), right.clone()])
            }
            (Assigned::Term(Term::Number(left), _), Assigned::Term(Term::Number(right), _)) => {
                Prop::Const(left == right)
            }
            (Assigned::Term(left, _), Assigned::Term(right, _)) => {
                Prop::Compare(Arc::new(Comparison {
                    left: left.clone(),
                    relation: Relation::Equal,
                    right: right.clone(),
                }))
            }
            (Assigned::Any | Assigned::Truth(_) | Assigned::Term(..), _) => Prop::Const(true),
        }
    }

    /// An `any` takes the selected value, or else leaves its variable as it is. The rule's memory changes too.
    fn effect(&self, command: &Command, rule: &Command) -> Vec<(VarId, Assigned)> {
        let chosen = |own: &(VarId, Assigned)| match own.1 {
            Assigned::Any => rule.assignments.iter().find(|it| it.0 == own.0).cloned(),
            Assigned::Truth(_) | Assigned::Term(..) => Some(own.clone()),
        };
        let memory =
            rule.assignments.iter().filter(|it| self.variables.iter().all(|own| own.0 != it.0));
        command.assignments.iter().filter_map(chosen).chain(memory.cloned()).collect()
    }
}

fn not(prop: &Prop) -> Prop {
    match prop {
        Prop::Const(value) => Prop::Const(!value),
        Prop::Not(inner) => Prop::clone(inner),
        Prop::Var(_) | Prop::Chain(..) | Prop::Compare(_) => Prop::Not(Box::new(prop.clone())),
    }
}

/// A conjunction without constants in it.
fn all(operands: impl IntoIterator<Item = Prop>) -> Prop {
    let mut operands = Vec::from_iter(operands.into_iter().filter(|it| *it != Prop::Const(true)));
    match operands.len() {
        _ if operands.contains(&Prop::Const(false)) => Prop::Const(false),
        0 => Prop::Const(true),
        1 => operands.remove(0),
        _ => Prop::Chain(Connective::And, operands),
    }
}
