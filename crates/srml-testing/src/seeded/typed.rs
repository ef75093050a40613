//! Random typed games and expressions.

use std::sync::Arc;

use itertools::Itertools;
use srml_model::{
    Assigned, Command, Comparison, Domain, Element, Game, Goal, IndexVec, Ltl, Module, ModuleId,
    Number, Prop, Relation, SiteId, Sort, State, Symbol, Term, VarId, VarRange, Variable,
    Variables,
};

use crate::seeded::plain::Seeded;

/// Makes expressions over some variables, and games from those.
pub struct SeededTyped {
    seeded: Seeded,
    pub variables: Variables,
    symbols: Vec<Symbol>,
    /// Whether indices and assigned values are left unchecked, so that they may go out of range.
    is_careless: bool,
    sites: usize,
    /// The numbers made so far. Using one again shares its parts, as a definition does.
    made: Vec<Term>,
}

/// Every state of some variables.
pub fn all_states(variables: &Variables) -> impl Iterator<Item = State> + use<> {
    let ordinals = variables.iter().map(|it| 0..=it.domain.last()).collect_vec();
    ordinals.into_iter().multi_cartesian_product().map(State)
}

fn compare(left: Term, relation: Relation, right: Term) -> Prop {
    Prop::Compare(Arc::new(Comparison { left, relation, right }))
}

impl SeededTyped {
    /// Has three or four variables, whose types have at most `most_values` values each.
    pub fn new(seed: u64, most_values: i64) -> SeededTyped {
        let mut seeded = Seeded::new(seed);
        let symbol = |number| Symbol { number, name: format!("s{number}").into() };
        let symbols = (0..5).map(symbol).collect_vec();
        let count = seeded.pick(&[3, 3, 4]);
        let variable = |index| {
            let values = seeded.rng.i64(1..=most_values).max(seeded.rng.i64(1..=most_values));
            let domain = match seeded.rng.usize(..5) {
                0 => Domain::Bool,
                1 => {
                    let mut some = symbols.clone();
                    let shuffled = seeded.pick(&[0, 5]);
                    seeded.rng.shuffle(&mut some[..shuffled]);
                    Domain::Symbols(some.into_iter().skip(1).take(values as usize).collect())
                }
                _ => {
                    let low = seeded.pick(&[0, 0, 1, -1, -2, -7, 5]);
                    Domain::Range { low, high: low + values - 1 }
                }
            };
            Variable { name: format!("v[{index}]"), domain }
        };
        let variables = (0..count).map(variable).collect();
        let is_careless = seeded.rng.usize(..3) == 0;
        SeededTyped { seeded, variables, symbols, is_careless, sites: 0, made: Vec::new() }
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.seeded.rng.usize(..count) == 0
    }

    fn site(&mut self) -> SiteId {
        self.sites += 1;
        SiteId::new(self.sites)
    }

    fn read(&self, var: VarId) -> Term {
        match &self.variables[var].domain {
            Domain::Bool => Term::Truth(Arc::new(Prop::Var(var))),
            domain => Term::Var(var, domain.clone()),
        }
    }

    fn value_of(&mut self, domain: &Domain) -> Term {
        let ordinal = self.seeded.rng.u32(..=domain.last());
        match domain {
            Domain::Bool => Term::Truth(Arc::new(Prop::Const(ordinal == 1))),
            Domain::Range { low, .. } => Term::Number(low + i64::from(ordinal)),
            Domain::Symbols(symbols) => Term::Symbol(symbols[ordinal as usize].clone()),
        }
    }

    /// A variable or a constant.
    fn leaf(&mut self, sort: Sort) -> Term {
        let fitting =
            self.variables.indices().filter(|&it| self.variables[it].domain.sort() == sort);
        match self.seeded.rng.choice(fitting.collect_vec()) {
            Some(var) if !self.one_in(4) => self.read(var),
            _ => self.value_of(&match sort {
                Sort::Bool => Domain::Bool,
                Sort::Number => Domain::Range { low: -3, high: 5 },
                Sort::Symbol => Domain::Symbols(self.symbols.clone().into()),
            }),
        }
    }

    pub fn term(&mut self, sort: Sort, depth: usize) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(sort) };
        match (self.seeded.rng.usize(..8), sort) {
            (0, _) => Term::If(Arc::new((
                self.prop(depth),
                self.term(sort, depth),
                self.term(sort, depth),
            ))),
            (1, _) => self.element(sort, depth),
            (_, Sort::Bool) => Term::Truth(Arc::new(self.prop(depth))),
            (_, Sort::Symbol) => self.leaf(sort),
            (2, _) if !self.made.is_empty() => self.seeded.pick(&self.made),
            _ => self.arithmetic(depth),
        }
    }

    fn arithmetic(&mut self, depth: usize) -> Term {
        let count = self.seeded.pick(&[1, 2, 2, 2, 3]);
        let operands: Arc<[Term]> = (0..count).map(|_| self.term(Sort::Number, depth)).collect();
        let (first, divisor) = (Arc::new(operands[0].clone()), self.seeded.rng.i64(1..8));
        let term = match self.seeded.rng.usize(..10) {
            0 => Term::Negated(first),
            1 => Term::Abs(first),
            2 => Term::Quotient(first, divisor),
            3 => Term::Remainder(first, divisor),
            4 => Term::Product(operands),
            5 => Term::Min(operands),
            6 => Term::Max(operands),
            7 => Term::Sum((0..=count).map(|_| Term::Truth(Arc::new(self.prop(depth)))).collect()),
            _ => Term::Sum(operands),
        };
        self.made.extend((depth == 0).then(|| term.clone()));
        term
    }

    /// An element at one or two indices, each of which is a remainder or a variable.
    fn element(&mut self, sort: Sort, depth: usize) -> Term {
        let index = |this: &mut Self| -> (Term, Vec<Number>) {
            if this.seeded.rng.bool() {
                let number = Arc::new(this.term(Sort::Number, depth));
                return (Term::Remainder(number, 3), vec![0, 1, 2]);
            }
            let var = VarId::new(this.seeded.rng.usize(..this.variables.len()));
            let domain = &this.variables[var].domain;
            (this.read(var), (0..=domain.last()).map(|it| domain.number(it)).sorted().collect())
        };
        let (indices, keys): (Vec<_>, Vec<_>) =
            (0..self.seeded.pick(&[1, 1, 2])).map(|_| index(self)).unzip();
        let mut keys = keys.into_iter().multi_cartesian_product().collect_vec();
        if self.is_careless && keys.len() > 1 && self.seeded.rng.bool() {
            keys.remove(self.seeded.rng.usize(..keys.len()));
        }
        let elements = keys.into_iter().map(|key| (key, self.leaf(sort))).collect();
        Term::Element(Arc::new(Element {
            site: self.site(),
            name: "table".into(),
            indices,
            elements,
        }))
    }

    pub fn prop(&mut self, depth: usize) -> Prop {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        let var = VarId::new(self.seeded.rng.usize(..self.variables.len()));
        let domain = self.variables[var].domain.clone();
        let relation = match domain.sort() {
            Sort::Number => self.seeded.pick(&[Equal, NotEqual, Less, AtMost, Greater, AtLeast]),
            _ => self.seeded.pick(&[Equal, NotEqual]),
        };
        match self.seeded.rng.usize(..if depth == 0 { 2 } else { 7 }) {
            0 | 1 if domain == Domain::Bool => Prop::Var(var),
            0 => compare(self.read(var), relation, self.value_of(&domain)),
            1 | 2 => compare(self.read(var), relation, self.term(domain.sort(), depth)),
            3 => compare(self.term(domain.sort(), depth), relation, self.leaf(domain.sort())),
            4 => Prop::Not(Box::new(self.prop(depth - 1))),
            _ => {
                let operands = (0..self.seeded.pick(&[2, 2, 3])).map(|_| self.prop(depth - 1));
                let operands = operands.collect();
                Prop::Chain(self.seeded.connective(), operands)
            }
        }
    }

    /// The shape of a plain formula, with typed propositions at its leaves.
    fn typed(&mut self, shape: Ltl) -> Ltl {
        let mut each = |all: Vec<Ltl>| all.into_iter().map(|it| self.typed(it)).collect_vec();
        let mut inner = |it: Box<Ltl>| Box::new(each(vec![*it]).remove(0));
        match shape {
            Ltl::Now(_) => Ltl::Now(self.prop(1)),
            Ltl::Not(it) => Ltl::Not(inner(it)),
            Ltl::Next(it) => Ltl::Next(inner(it)),
            Ltl::Eventually(it) => Ltl::Eventually(inner(it)),
            Ltl::Always(it) => Ltl::Always(inner(it)),
            Ltl::Step(_) | Ltl::Payoff(_) | Ltl::Payoffs(_) => shape,
            Ltl::Until(all) => Ltl::Until(each(all)),
            Ltl::Chain(connective, all) => Ltl::Chain(connective, each(all)),
        }
    }

    fn ltl(&mut self) -> Ltl {
        let depth = self.seeded.rng.usize(1..3);
        let shape = self.seeded.ltl(1, depth);
        self.typed(shape)
    }

    fn assigned(&mut self, var: VarId, is_player: bool, is_init: bool) -> Assigned {
        let domain = self.variables[var].domain.clone();
        let is_unchecked = self.is_careless && self.one_in(if is_init { 20 } else { 2 });
        let term = match domain {
            _ if is_player && self.one_in(3) => return Assigned::Any,
            Domain::Bool if is_init => return Assigned::Truth(Prop::Const(self.seeded.rng.bool())),
            Domain::Bool => return Assigned::Truth(self.prop(1)),
            Domain::Range { high, .. } if is_init && is_unchecked => Term::Number(high + 1),
            _ if is_init => self.value_of(&domain),
            Domain::Range { .. } if is_unchecked => {
                Term::Sum([self.read(var), Term::Number(1)].into())
            }
            Domain::Range { low, high } => {
                let offset = Arc::new(self.term(Sort::Number, 1));
                Term::Sum([Term::Remainder(offset, high - low + 1), Term::Number(low)].into())
            }
            Domain::Symbols(_) if is_unchecked => self.term(Sort::Symbol, 1),
            Domain::Symbols(_) => {
                Term::If(Arc::new((self.prop(1), self.value_of(&domain), self.value_of(&domain))))
            }
        };
        Assigned::Term(term, self.site())
    }

    fn command(&mut self, own: VarRange, is_player: bool, is_init: bool) -> Command {
        let guard = if is_init || self.one_in(3) { Prop::Const(true) } else { self.prop(1) };
        let targets = own.iter().filter(|_| !self.one_in(5)).collect_vec();
        let assign = |var| (var, self.assigned(var, is_player, is_init));
        Command { guard, assignments: targets.into_iter().map(assign).collect() }
    }

    /// Two or three players, often set against each other, and often with an environment. A module
    /// may have no variables or no commands.
    pub fn game(mut self) -> Game {
        let (total, count) = (self.variables.len(), self.seeded.pick(&[2, 3, 3]));
        let environment = (count == 3 && !self.one_in(3)).then(|| self.seeded.rng.usize(..count));
        let mut ends = (1..count).map(|it| it * total / count).chain([total]).collect_vec();
        ends[0] *= usize::from(!self.one_in(12));
        let (mut modules, mut goals) = (IndexVec::new(), IndexVec::<_, Goal>::new());
        for (index, (start, end)) in [0].into_iter().chain(ends).tuple_windows().enumerate() {
            let (own, is_player) = (VarRange::new(start..end), Some(index) != environment);
            let mut section = |counts: &[usize], is_init| {
                (0..self.seeded.pick(counts))
                    .map(|_| self.command(own, is_player, is_init))
                    .collect()
            };
            let init = section(if is_player { &[0, 1, 1, 2] } else { &[1] }, true);
            let update = section(&[0, 1, 2, 2, 2, 3, 3], false);
            let goal = (is_player && !self.one_in(12)).then(|| {
                let goal = match goals.last().cloned() {
                    Some(rival) if self.seeded.rng.bool() => rival.formula.negated(),
                    _ => self.ltl(),
                };
                goals.push(Goal::plain(goal))
            });
            let name = if is_player { format!("p[{index}]") } else { "environment".into() };
            modules.push(Module {
                measure: None,
                name,
                variables: own,
                init,
                update,
                goals: Vec::from_iter(goal),
            });
        }
        let properties = IndexVec::from_vec(vec![self.ltl()]);
        let SeededTyped { variables, symbols, .. } = self;
        let environment = environment.map(ModuleId::new);
        Game { variables, symbols, modules, environment, goals, properties, ..Game::default() }
    }
}
