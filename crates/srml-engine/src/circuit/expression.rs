//! Propositions and terms as circuits, each with the condition under which reading it goes out of
//! range.

use std::mem::{Discriminant, discriminant};
use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::{
    Assigned, Comparison, Connective, Domain, IndexVec, ModuleId, Number, Prop, Relation, Symbol,
    Term, VarId,
};

use crate::circuit::logic::Logic;
use crate::circuit::memo::{Memo, shared};
use crate::circuit::word::{Arithmetic, Word};

/// A count that is compared with a number up to this one is tallied, and not added up in binary.
const LONGEST_TALLY: Number = 16;

/// The value of an expression, and where reading it goes out of range.
#[derive(Clone)]
pub(crate) struct Reading<Value, Bit> {
    /// It means nothing where there is a fault.
    pub(crate) value: Value,
    /// `None` if there can be none.
    pub(crate) fault: Option<Bit>,
}

impl<Value, Bit> Reading<Value, Bit> {
    fn safe(value: Value) -> Self {
        Reading { value, fault: None }
    }

    fn map<Other>(self, change: impl FnOnce(&Value) -> Other) -> Reading<Other, Bit> {
        Reading { value: change(&self.value), fault: self.fault }
    }
}

type Truth<L> = Reading<<L as Logic>::Bit, <L as Logic>::Bit>;
type Amount<L> = Reading<Word<<L as Logic>::Bit>, <L as Logic>::Bit>;
type Digits<L> = Reading<Vec<<L as Logic>::Bit>, <L as Logic>::Bit>;
type Operator<L, Bit> = fn(&L, &Word<Bit>, &Word<Bit>) -> Word<Bit>;

/// Translates expressions, given the digits of each variable's ordinal.
pub(crate) struct Circuit<L: Logic> {
    pub(crate) logic: L,
    /// The least significant digit comes first.
    pub(crate) variables: IndexVec<VarId, Vec<L::Bit>>,
    /// Likewise for the next values. It is empty unless the expressions read them.
    next_values: IndexVec<VarId, Vec<L::Bit>>,
    /// The payoffs that the expressions read.
    payoffs: Vec<(ModuleId, Word<L::Bit>)>,
    comparisons: Memo<usize, Arc<Comparison>, Truth<L>>,
    terms: Memo<(usize, Discriminant<Term>, i64), Term, Amount<L>>,
    tallies: Memo<(usize, usize), Arc<[Term]>, Digits<L>>,
}

impl<L: Logic> Circuit<L> {
    pub(crate) fn new(logic: L, variables: IndexVec<VarId, Vec<L::Bit>>) -> Self {
        Circuit {
            logic,
            variables,
            next_values: IndexVec::new(),
            payoffs: Vec::new(),
            comparisons: Memo::new(),
            terms: Memo::new(),
            tallies: Memo::new(),
        }
    }

    /// For comparisons that read next values.
    pub(crate) fn of_steps(
        logic: L,
        variables: IndexVec<VarId, Vec<L::Bit>>,
        next_values: IndexVec<VarId, Vec<L::Bit>>,
    ) -> Self {
        Circuit { next_values, ..Circuit::new(logic, variables) }
    }

    /// For comparisons that read these players' payoffs, and no variable.
    pub(crate) fn of_payoffs(logic: L, payoffs: Vec<(ModuleId, Word<L::Bit>)>) -> Self {
        Circuit { payoffs, ..Circuit::new(logic, IndexVec::new()) }
    }

    pub(crate) fn holds(&self, prop: &Prop) -> L::Bit {
        self.prop(prop).value
    }

    pub(crate) fn prop(&self, prop: &Prop) -> Truth<L> {
        match prop {
            Prop::Const(value) => Reading::safe(self.logic.constant(*value)),
            Prop::Var(var) => Reading::safe(self.variables[*var][0].clone()),
            Prop::Not(inner) => self.prop(inner).map(|it| self.logic.not(it)),
            Prop::Chain(connective, operands) => self.chain(*connective, operands),
            Prop::Compare(it) => self.comparisons.get(shared(it), it, || {
                self.comparison(it).map(|it| self.logic.tidied(it.clone()))
            }),
        }
    }

    /// The digits of the ordinal that an assignment gives, or `None` for a free choice.
    pub(crate) fn assigned(&self, assigned: &Assigned, domain: &Domain) -> Option<Digits<L>> {
        let logic = &self.logic;
        let Reading { value, fault } = match assigned {
            Assigned::Any => return None,
            Assigned::Truth(prop) => return Some(self.prop(prop).map(|it| vec![it.clone()])),
            Assigned::Term(term, _) => self.term(term),
        };
        let (digits, fits) = match scattered(domain) {
            None => {
                let [low, high] = [0, domain.last()].map(|it| domain.number(it));
                let within = |relation, end| logic.compare(&value, relation, &Word::constant(end));
                let fits =
                    logic.and(&within(Relation::AtLeast, low), &within(Relation::AtMost, high));
                (logic.digits_from(&value, low, domain.digits()), fits)
            }
            Some(symbols) => {
                let case = |(ordinal, symbol): (Number, &Symbol)| {
                    (logic.equals(&value, symbol.number.into()), Word::constant(ordinal))
                };
                let cases = (0..).zip(symbols).map(case).collect_vec();
                (logic.one_of(&cases).digits, logic.any(cases.into_iter().map(|(when, _)| when)))
            }
        };
        let value = digits.into_iter().map(|it| logic.tidied(it)).collect();
        Some(Reading { value, fault: self.any_fault([fault, Some(logic.not(&fits))]) })
    }

    pub(crate) fn any_fault(
        &self,
        faults: impl IntoIterator<Item = Option<L::Bit>>,
    ) -> Option<L::Bit> {
        faults.into_iter().flatten().tree_reduce(|left, right| self.logic.or(&left, &right))
    }

    /// Stopping early is associative, so a chain can be folded as a balanced tree.
    fn chain(&self, connective: Connective, operands: &[Prop]) -> Truth<L> {
        let logic = &self.logic;
        let read = |(index, operand)| match connective {
            Connective::Implies if index + 1 < operands.len() => {
                self.prop(operand).map(|it| logic.not(it))
            }
            Connective::And | Connective::Or | Connective::Implies | Connective::Iff => {
                self.prop(operand)
            }
        };
        let join = |left: Truth<L>, right: Truth<L>| {
            let later = right.fault.map(|fault| match connective {
                Connective::And => logic.and(&left.value, &fault),
                Connective::Or | Connective::Implies => logic.and(&logic.not(&left.value), &fault),
                Connective::Iff => fault,
            });
            let value = match connective {
                Connective::And => logic.and(&left.value, &right.value),
                Connective::Or | Connective::Implies => logic.or(&left.value, &right.value),
                Connective::Iff => logic.iff(&left.value, &right.value),
            };
            Reading { value, fault: self.any_fault([left.fault, later]) }
        };
        let joined = operands.iter().enumerate().map(read).tree_reduce(join);
        joined.unwrap_or_else(|| Reading::safe(logic.constant(connective != Connective::Or)))
    }

    fn comparison(&self, Comparison { left, relation, right }: &Comparison) -> Truth<L> {
        let tallied = self
            .tallied(left, right, |count, bound| relation.holds(count, bound))
            .or_else(|| self.tallied(right, left, |count, bound| relation.holds(bound, count)));
        tallied.unwrap_or_else(|| {
            let (left, right) = match (left, right) {
                (Term::Sum(left), Term::Sum(right))
                    if left.len() == right.len() && left.len() > 2 =>
                {
                    (self.difference(left, right), Reading::safe(Word::constant(0)))
                }
                _ => (self.term(left), self.term(right)),
            };
            let value = self.logic.compare(&left.value, *relation, &right.value);
            Reading { value, fault: self.any_fault([left.fault, right.fault]) }
        })
    }

    /// One sum minus another, taken operand by operand. Two sums over the same players then need
    /// one running total and not two.
    fn difference(&self, left: &[Term], right: &[Term]) -> Amount<L> {
        let add = |left: Amount<L>, right: Amount<L>| Reading {
            value: self.logic.sum(&left.value, &right.value),
            fault: self.any_fault([left.fault, right.fault]),
        };
        let subtract =
            |(left, right)| add(self.term(left), self.term(right).map(|it| self.logic.negated(it)));
        left.iter().zip(right).map(subtract).tree_reduce(add).expect("there is an operand")
    }

    /// Compares a count with a small number. It then only matters whether the count is below the
    /// number, equal to it or above it, so the circuit stays linear in what is counted.
    fn tallied(
        &self,
        count: &Term,
        bound: &Term,
        holds: impl Fn(Number, Number) -> bool,
    ) -> Option<Truth<L>> {
        let (Term::Sum(operands), &Term::Number(bound)) = (count, bound) else { return None };
        let (logic, bound) = (&self.logic, Number::from(bound));
        let is_count = operands.iter().all(|it| matches!(it, Term::Truth(_)));
        if !is_count || !(0..=LONGEST_TALLY).contains(&bound) {
            return None;
        }
        let most = bound as usize + 1;
        let tally = self.tallies.get(shared(operands).zip(Some(most)), operands, || {
            let read = operands.iter().map(|it| self.term(it));
            let (bits, faults): (Vec<_>, Vec<_>) =
                read.map(|it| (it.value.digits[0].clone(), it.fault)).unzip();
            Reading { value: logic.tally(bits.into_iter(), most), fault: self.any_fault(faults) }
        });
        Some(tally.map(|at_least| {
            let (reaches, passes) = (&at_least[most - 1], &at_least[most]);
            match [-1, 0, 1].map(|step| holds(bound + step, bound)) {
                [true, false, false] => logic.not(reaches),
                [true, true, _] => logic.not(passes),
                [false, false, _] => passes.clone(),
                [false, true, true] => reaches.clone(),
                [false, true, false] => logic.and(reaches, &logic.not(passes)),
                [true, false, true] => logic.or(&logic.not(reaches), passes),
            }
        }))
    }

    pub(crate) fn term(&self, term: &Term) -> Amount<L> {
        let (address, divisor) = match term {
            Term::Number(_)
            | Term::Symbol(_)
            | Term::Var(..)
            | Term::Next(..)
            | Term::Payoff(..) => (None, 0),
            Term::Truth(it) => (shared(it), 0),
            Term::Negated(it) | Term::Abs(it) => (shared(it), 0),
            Term::Sum(it) | Term::Product(it) | Term::Min(it) | Term::Max(it) => (shared(it), 0),
            Term::Quotient(it, divisor) | Term::Remainder(it, divisor) => (shared(it), *divisor),
            Term::If(it) => (shared(it), 0),
            Term::Element(it) => (shared(it), 0),
        };
        let key = address.map(|it| (it, discriminant(term), divisor));
        self.terms.get(key, term, || self.new_term(term))
    }

    fn new_term(&self, term: &Term) -> Amount<L> {
        let logic = &self.logic;
        let join = |operator: Operator<L, L::Bit>| {
            move |left: Amount<L>, right: Amount<L>| Reading {
                value: operator(logic, &left.value, &right.value),
                fault: self.any_fault([left.fault, right.fault]),
            }
        };
        let balanced = |operands: &[Term], operator| {
            let joined = operands.iter().map(|it| self.term(it)).tree_reduce(join(operator));
            joined.expect("there is an operand")
        };
        let divided = |inner: &Term, divisor: i64| {
            self.term(inner).map(|it| logic.divided(it, divisor.into()))
        };
        match term {
            Term::Number(number) => Reading::safe(Word::constant((*number).into())),
            Term::Symbol(symbol) => Reading::safe(Word::constant(symbol.number.into())),
            Term::Var(var, domain) => Reading::safe(self.value(&self.variables[*var], domain)),
            Term::Next(var, domain) => Reading::safe(self.value(&self.next_values[*var], domain)),
            Term::Payoff(player, _) => {
                let payoff = self.payoffs.iter().find(|it| it.0 == *player);
                Reading::safe(payoff.expect("each payoff that is read is given").1.clone())
            }
            Term::Truth(prop) => {
                self.prop(prop).map(|it| Word { low: 0, high: 1, digits: vec![it.clone()] })
            }
            Term::Negated(inner) => self.term(inner).map(|it| logic.negated(it)),
            Term::Abs(inner) => self.term(inner).map(|it| logic.abs(it)),
            Term::Sum(operands) => balanced(operands, L::sum),
            Term::Min(operands) => balanced(operands, L::min),
            Term::Max(operands) => balanced(operands, L::max),
            // Only the products from the left are known to fit in a `Number`.
            Term::Product(operands) => {
                let joined = operands.iter().map(|it| self.term(it)).reduce(join(L::product));
                joined.expect("there is an operand")
            }
            Term::Quotient(inner, divisor) => {
                divided(inner, *divisor).map(|[quotient, _]| quotient.clone())
            }
            Term::Remainder(inner, divisor) => {
                divided(inner, *divisor).map(|[_, remainder]| remainder.clone())
            }
            Term::If(it) => self.conditional(&it.0, &it.1, &it.2),
            Term::Element(it) => self.element(&it.indices, &it.elements),
        }
    }

    /// The value of a variable whose ordinal has these digits.
    fn value(&self, digits: &[L::Bit], domain: &Domain) -> Word<L::Bit> {
        let digits = digits.to_vec();
        let Some(symbols) = scattered(domain) else {
            return Word { low: domain.number(0), high: domain.number(domain.last()), digits };
        };
        let ordinal = Word { low: 0, high: domain.last().into(), digits };
        let case = |(at, symbol): (Number, &Symbol)| {
            (self.logic.equals(&ordinal, at), Word::constant(symbol.number.into()))
        };
        self.logic.one_of(&(0..).zip(symbols).map(case).collect_vec())
    }

    fn conditional(&self, condition: &Prop, then: &Term, otherwise: &Term) -> Amount<L> {
        let logic = &self.logic;
        let (condition, then, otherwise) =
            (self.prop(condition), self.term(then), self.term(otherwise));
        let words = [&then.value, &otherwise.value];
        let interval = (words[0].low.min(words[1].low), words[0].high.max(words[1].high));
        let faults = [
            condition.fault,
            then.fault.map(|it| logic.and(&condition.value, &it)),
            otherwise.fault.map(|it| logic.and(&logic.not(&condition.value), &it)),
        ];
        let value = logic.either(&condition.value, words, interval);
        Reading { value, fault: self.any_fault(faults) }
    }

    fn element(&self, indices: &[Term], elements: &[(Vec<Number>, Term)]) -> Amount<L> {
        let (mut indices, faults): (Vec<_>, Vec<_>) = indices
            .iter()
            .map(|it| self.term(it))
            .map(|it| (Index { word: it.value, equals: FxHashMap::default() }, it.fault))
            .unzip();
        let Reading { value, fault } = self.select(&mut indices, elements);
        Reading { value, fault: self.any_fault(faults.into_iter().chain([fault])) }
    }

    /// Picks among elements that differ only in their last indices, one index at a time.
    fn select(&self, indices: &mut [Index<L::Bit>], elements: &[(Vec<Number>, Term)]) -> Amount<L> {
        let (logic, place) = (&self.logic, elements[0].0.len() - indices.len());
        let Some((Index { word, equals }, later)) = indices.split_first_mut() else {
            return self.term(&elements[0].1);
        };
        let (mut cases, mut faults) = (Vec::new(), Vec::new());
        for group in elements.chunk_by(|a, b| a.0[place] == b.0[place]) {
            let key = group[0].0[place];
            if (word.low..=word.high).contains(&key) {
                let when = equals.entry(key).or_insert_with(|| logic.equals(word, key));
                let Reading { value, fault } = self.select(later, group);
                faults.push(fault.map(|it| logic.and(when, &it)));
                cases.push((when.clone(), value));
            }
        }
        if cases.len() as Number <= word.high - word.low {
            faults.push(Some(logic.not(&logic.any(cases.iter().map(|(when, _)| when.clone())))));
        }
        Reading { value: logic.one_of(&cases), fault: self.any_fault(faults) }
    }
}

/// An index of an element, and where it has each value that was asked for so far.
struct Index<Bit> {
    word: Word<Bit>,
    equals: FxHashMap<Number, Bit>,
}

/// A type's symbols, unless their numbers count up by ones as those of a range do.
fn scattered(domain: &Domain) -> Option<&[Symbol]> {
    let Domain::Symbols(symbols) = domain else { return None };
    symbols.windows(2).any(|pair| pair[0].number + 1 != pair[1].number).then_some(symbols)
}

#[cfg(test)]
mod tests {
    use srml_bdd::{Bdd, Manager, Size};
    use srml_model::{Sort, State, Variables};
    use srml_testing::{SeededTyped, all_states};

    use super::*;
    use crate::circuit::logic::Ternary;
    use crate::circuit::word::width;

    /// The circuit in which every digit is known, so that its bits are plain values.
    fn at(state: &State, variables: &Variables) -> Circuit<Ternary> {
        let digits = variables.iter().zip(state.iter());
        let digits =
            digits.map(|(it, &ordinal)| Ternary.digits_of(ordinal.into(), it.domain.digits()));
        Circuit::new(Ternary, digits.collect())
    }

    fn result(Reading { value, fault }: Amount<Ternary>) -> Option<Number> {
        assert_eq!(value.digits.len(), width(value.low, value.high));
        let distance = value.digits.iter().rfold(0, |sum, it| 2 * sum + Number::from(it.unwrap()));
        let number = (fault != Some(Some(true))).then_some(value.low + distance);
        assert!(number.is_none_or(|it| it <= value.high));
        number
    }

    #[test]
    fn words_have_the_values_and_the_faults_of_their_terms() {
        let mut faults = 0;
        for seed in 0..1500 {
            let mut seeded = SeededTyped::new(seed, 11);
            let term = seeded
                .term([Sort::Number, Sort::Number, Sort::Bool, Sort::Symbol][seed as usize % 4], 3);
            for state in all_states(&seeded.variables).step_by(7).take(60) {
                let expected = term.evaluate(&state).ok();
                assert_eq!(
                    result(at(&state, &seeded.variables).term(&term)),
                    expected,
                    "seed {seed}"
                );
                faults += usize::from(expected.is_none());
            }
        }
        assert!(faults > 100, "{faults}");
    }

    #[test]
    fn arithmetic_is_exact_at_the_ends_of_the_widest_types() {
        let domain = |low: i64| Domain::Range { low, high: low + i64::from(u32::MAX) };
        let domains = [domain(-1 << 31), domain((1 << 62) - (1 << 32))];
        let variable =
            |domain: &Domain| srml_model::Variable { name: "v".into(), domain: domain.clone() };
        let variables: Variables = domains.iter().map(variable).collect();
        let [x, y] = [0, 1].map(|it| Term::Var(VarId::new(it), domains[it].clone()));
        let product = Arc::new(Term::Product([x, y, Term::Number(-1_000_003)].into()));
        let terms = [
            Term::Abs(product.clone()),
            Term::Quotient(product.clone(), (1 << 62) - 1),
            Term::Remainder(product, 1_000_000_007),
        ];
        let ends = [0, 1, (1 << 31) - 1, 1 << 31, u32::MAX];
        for (term, x, y) in itertools::iproduct!(&terms, ends, ends) {
            let state = State(vec![x, y]);
            assert_eq!(result(at(&state, &variables).term(term)), term.evaluate(&state).ok());
        }
    }

    #[test]
    fn comparing_a_long_count_with_a_small_number_makes_few_nodes() {
        let manager = Manager::new(Size::SMALL, Arc::default());
        manager.add_variables(500);
        let bits: IndexVec<VarId, Vec<Bdd>> =
            (0..500).map(|it| vec![manager.literal(it, true)]).collect();
        let left =
            Term::Sum(bits.indices().map(|it| Term::Truth(Arc::new(Prop::Var(it)))).collect());
        let one = Comparison { left, relation: Relation::Equal, right: Term::Number(1) };
        assert_eq!(
            Circuit::new(manager, bits).holds(&Prop::Compare(Arc::new(one))).count(500),
            "500"
        );
    }
}
