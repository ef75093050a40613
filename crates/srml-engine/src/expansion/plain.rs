//! Writes a typed game with Booleans alone.
//!
//! Each variable becomes the binary digits of its ordinal, each expression a formula over those,
//! and each command one command for every way of making its free choices. Where nothing goes out of
//! range, the reachable states and the moves of the two games then match one to one, and the
//! formulas agree on matching states. So the games have the same equilibria.

use std::cell::Cell;

use itertools::Itertools;
use srml_bdd::Manager;
use srml_model::{
    Assigned, Command, CommandKind, Concept, Connective, Domain, Game, Goal, IndexVec, Ltl, Module,
    ModuleId, Prop, Refusal, VarId, VarRange, Variable, Variables,
};

use crate::circuit::expression::Circuit;
use crate::circuit::word::Arithmetic;
use crate::expansion::gates::{FALSE, Gates, TRUE, Wire};
use crate::expansion::names::identifiers;

const MOST_BYTES: usize = 16 << 20;
/// Formulas are walked by recursion, so a deeper one counts as too large.
const DEEPEST: usize = 1 << 14;

/// Nothing in the game may go out of range. The manager must have no variables yet.
pub(crate) fn expand(game: &Game, manager: Manager) -> Result<Game, Refusal> {
    let _span = tracing::info_span!("expansion").entered();
    if game.has_payoffs() || game.concept != Concept::Nash || !game.profiles.is_empty() {
        return Err(Refusal::NotPlain);
    }
    let (mut wishes, mut digits, mut ranges) = (Vec::new(), IndexVec::new(), Vec::new());
    for module in &game.modules {
        let first = wishes.len();
        for Variable { name, domain } in module.variables.iter().map(|var| &game.variables[var]) {
            digits.push(VarRange::new(wishes.len()..wishes.len() + domain.digits()));
            wishes.extend((0..domain.digits()).rev().map(|digit| match domain {
                Domain::Bool => name.clone(),
                Domain::Range { .. } | Domain::Symbols(_) => format!("{name}_bit{digit}"),
            }));
        }
        // A plain module must control something.
        wishes.extend((wishes.len() == first).then(|| format!("{}_unused", module.name)));
        ranges.push(VarRange::new(first..wishes.len()));
    }
    let players = game.players().map(|it| game.modules[it].name.clone());
    let mut names = identifiers(&players.chain(wishes).collect_vec());
    let variables = names.split_off(game.players().count()).into_iter();
    let variables: Variables =
        variables.map(|name| Variable { name, domain: Domain::Bool }).collect();

    // The second half of the inputs stands for the next values.
    let named =
        |prefix: &'static str| variables.iter().map(move |it| format!("{prefix}{}", it.name));
    let inputs = named("").chain(named("X ")).collect_vec();
    let gates = &Gates::new(manager, inputs.iter().map(String::as_str));
    let wires = |digit: &dyn Fn(VarId) -> Wire| {
        digits.iter().map(|it| it.iter().rev().map(digit).collect()).collect()
    };
    let writer = Writer {
        game,
        gates,
        digits: &digits,
        variables: &variables,
        before_init: Circuit::new(gates, wires(&|_| FALSE)),
        now: Circuit::of_steps(
            gates,
            wires(&|var| gates.input(var)),
            wires(&|var| gates.input(var + variables.len())),
        ),
        bytes_left: Cell::new(MOST_BYTES),
    };
    let (mut modules, mut goals, mut names) = (IndexVec::new(), IndexVec::new(), names.into_iter());
    for (id, own) in game.modules.indices().zip(ranges) {
        let player = (Some(id) != game.environment).then(|| names.next()).flatten();
        let goal = player.is_some().then(|| writer.ltl(&game.winning(id))).transpose()?;
        modules.push(Module {
            name: player.unwrap_or_else(|| game.modules[id].name.clone()),
            variables: own,
            init: writer.section(id, own, CommandKind::Init)?.into(),
            update: writer.section(id, own, CommandKind::Update)?.into(),
            goals: Vec::from_iter(goal.map(|it| goals.push(Goal::plain(it)))),
            measure: None,
        });
    }
    let properties = game.properties.iter().map(|it| writer.ltl(it)).try_collect()?;
    let environment = game.environment;
    Ok(Game { variables, modules, environment, goals, properties, ..Game::default() })
}

struct Writer<'a> {
    game: &'a Game,
    gates: &'a Gates,
    /// The plain variables that stand for each typed one, the most significant first.
    digits: &'a IndexVec<VarId, VarRange>,
    variables: &'a Variables,
    before_init: Circuit<&'a Gates>,
    now: Circuit<&'a Gates>,
    bytes_left: Cell<usize>,
}

impl Writer<'_> {
    fn spend(&self, bytes: usize) -> Result<(), Refusal> {
        let left = self.bytes_left.get().checked_sub(bytes);
        left.map(|it| self.bytes_left.set(it)).ok_or(Refusal::ExpansionTooLarge)
    }

    /// Pays for writing a formula so many times.
    fn prop(&self, wire: Wire, copies: usize) -> Result<Prop, Refusal> {
        let extent = self.gates.extent(wire);
        if extent.depth > DEEPEST {
            return Err(Refusal::ExpansionTooLarge);
        }
        self.spend(extent.bytes.saturating_mul(copies))?;
        Ok(self.gates.formula(wire))
    }

    fn section(
        &self,
        module: ModuleId,
        own: VarRange,
        kind: CommandKind,
    ) -> Result<Vec<Command>, Refusal> {
        let is_init = kind == CommandKind::Init;
        let circuit = if is_init { &self.before_init } else { &self.now };
        let mut commands = Vec::new();
        for command in self.game.modules[module].commands(kind) {
            let guard = circuit.holds(&command.guard);
            if guard != FALSE {
                commands.extend(self.commands(
                    circuit,
                    own,
                    guard,
                    &command.assignments,
                    is_init,
                )?);
            }
            if guard == TRUE && Some(module) == self.game.environment {
                break;
            }
        }
        if commands.is_empty() {
            commands = self.commands(circuit, own, TRUE, &[], is_init)?;
        }
        Ok(commands)
    }

    /// One command for each way of making the free choices, the last of which changes fastest.
    fn commands(
        &self,
        circuit: &Circuit<&Gates>,
        own: VarRange,
        guard: Wire,
        assignments: &[(VarId, Assigned)],
        is_init: bool,
    ) -> Result<Vec<Command>, Refusal> {
        let kept = |var| if is_init { FALSE } else { self.gates.input(var) };
        let mut values = own.iter().map(kept).collect_vec();
        let set = |values: &mut [Wire], var: VarId, digits: Vec<Wire>| {
            let places = self.digits[var].iter().rev().map(|it| own.position(it));
            places.zip(digits).for_each(|(place, digit)| values[place] = digit);
        };
        let (mut free, mut copies) = (Vec::new(), 1usize);
        for (var, assigned) in assignments {
            let domain = &self.game.variables[*var].domain;
            match circuit.assigned(assigned, domain) {
                Some(digits) => set(&mut values, *var, digits.value),
                None => {
                    set(&mut values, *var, vec![TRUE; domain.digits()]);
                    copies = copies.saturating_mul((domain.last() as usize).saturating_add(1));
                    free.push((*var, domain.last()));
                }
            }
        }
        let targets = own.iter().map(|var| self.variables[var].name.len() + "' := , ".len());
        self.spend((targets.sum::<usize>() + "::  ~> ".len()).saturating_mul(copies))?;
        let assign = |(var, &value)| Ok((var, Assigned::Truth(self.prop(value, copies)?)));
        let assignments = own.iter().zip(&values).map(assign).collect::<Result<_, Refusal>>()?;
        let pattern = Command { guard: self.prop(guard, copies)?, assignments };
        let with = |ordinals: Vec<u32>| {
            let mut command = pattern.clone();
            for (&(var, _), ordinal) in free.iter().zip(ordinals) {
                let digits = self.gates.digits_of(ordinal.into(), self.digits[var].len());
                for (plain, digit) in self.digits[var].iter().rev().zip(digits) {
                    let value = Assigned::Truth(Prop::Const(digit == TRUE));
                    command.assignments[own.position(plain)].1 = value;
                }
            }
            command
        };
        Ok(free.iter().map(|&(_, last)| 0..=last).multi_cartesian_product().map(with).collect())
    }

    /// Writes each input that stands for a next value with `X`.
    fn with_next(&self, prop: Prop) -> Ltl {
        match prop {
            Prop::Var(var) if var >= self.variables.len() => {
                Ltl::Next(Box::new(Ltl::Now(Prop::Var(var - self.variables.len()))))
            }
            Prop::Not(inner) => self.with_next(*inner).negated(),
            Prop::Chain(connective, operands) => {
                Ltl::chain(connective, operands.into_iter().map(|it| self.with_next(it)).collect())
            }
            Prop::Const(_) | Prop::Var(_) | Prop::Compare(_) => Ltl::Now(prop),
        }
    }

    fn ltl(&self, formula: &Ltl) -> Result<Ltl, Refusal> {
        let inner = |it| self.ltl(it).map(Box::new);
        let each = |all: &[Ltl]| all.iter().map(|it| self.ltl(it)).collect::<Result<Vec<_>, _>>();
        self.spend(2 * formula.operands().len())?;
        Ok(match formula {
            Ltl::Now(prop) => Ltl::Now(self.prop(self.now.holds(prop), 1)?),
            Ltl::Not(it) => Ltl::Not(inner(it)?),
            Ltl::Next(it) => Ltl::Next(inner(it)?),
            Ltl::Eventually(it) => Ltl::Eventually(inner(it)?),
            Ltl::Always(it) => Ltl::Always(inner(it)?),
            Ltl::Step(prop) => self.with_next(self.prop(self.now.holds(prop), 1)?),
            Ltl::Payoff(_) | Ltl::Payoffs(_) => return Err(Refusal::NotPlain),
            Ltl::Until(operands) => Ltl::Until(each(operands)?),
            Ltl::Chain(connective, operands) => shallow_chain(*connective, each(operands)?),
        })
    }
}

/// With all its brackets, a long chain of `->` or `<->` would nest once for each operand.
fn shallow_chain(connective: Connective, mut operands: Vec<Ltl>) -> Ltl {
    match connective {
        Connective::Implies if operands.len() > 2 => {
            let conclusion = operands.pop();
            let premises = Ltl::chain(Connective::And, operands);
            Ltl::chain(connective, [premises].into_iter().chain(conclusion).collect())
        }
        Connective::Iff => {
            let join = |left, right| Ltl::chain(connective, vec![left, right]);
            operands.into_iter().tree_reduce(join).unwrap_or(Ltl::TRUE)
        }
        Connective::And | Connective::Or | Connective::Implies => Ltl::chain(connective, operands),
    }
}
