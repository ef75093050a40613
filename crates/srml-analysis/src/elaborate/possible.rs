//! The values that a term can have by the types of its variables, and the comparisons that these decide.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use srml_model::{Domain, Number, Relation, Symbol, Term, Value, VarId};

use super::unfolded::Members;

/// Longer lists are not looked into, since each instance of a comparison would copy them.
const MOST_SYMBOLS: usize = 256;

/// It may hold more values than the term can have, but never fewer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Possible {
    /// Both ends belong to it.
    Numbers(Number, Number),
    Symbols(BTreeSet<Symbol>),
}

impl Possible {
    /// `None` if that is not known.
    pub(super) fn of(term: &Term) -> Option<Possible> {
        let mut symbols = BTreeSet::new();
        match collect_symbols(term, &mut symbols) {
            Some(()) => Some(Self::Symbols(symbols)),
            None => interval(term).map(|(low, high)| Self::Numbers(low, high)),
        }
    }

    /// Whether a value is in a set, if that is the same for all these values.
    pub(super) fn membership(&self, set: &Members) -> Option<bool> {
        let (inside, all) = match (self, set) {
            (&Self::Numbers(low, high), &Members::Range(first, last)) => {
                ((high.min(last.into()) - low.max(first.into()) + 1).max(0), high - low + 1)
            }
            (&Self::Numbers(low, high), Members::List(list)) => {
                let numbers = list.iter().map(Value::number).filter(|it| (low..=high).contains(it));
                (BTreeSet::from_iter(numbers).len() as Number, high - low + 1)
            }
            (Self::Symbols(symbols), Members::List(list)) => {
                let is_possible =
                    |it: &&Value| matches!(it, Value::Symbol(it) if symbols.contains(it));
                let inside = BTreeSet::from_iter(list.iter().filter(is_possible)).len();
                (inside as Number, symbols.len() as Number)
            }
            (Self::Symbols(_), Members::Range(..)) => return None,
        };
        (inside == 0 || inside == all).then_some(inside > 0)
    }

    /// The truth of a comparison, if it is the same for all these values and all those on its right.
    pub(super) fn comparison(&self, relation: Relation, right: &Possible) -> Option<bool> {
        match (self, right) {
            (Self::Numbers(low, high), Self::Numbers(least, most)) => {
                compared_with_zero((low - most, high - least), relation)
            }
            (Self::Symbols(left), Self::Symbols(right)) => {
                let are_equal = left.len() == 1 && left == right;
                (are_equal || left.is_disjoint(right))
                    .then_some(are_equal == (relation == Relation::Equal))
            }
            (Self::Numbers(..), Self::Symbols(_)) | (Self::Symbols(_), Self::Numbers(..)) => None,
        }
    }
}

/// The truth of a comparison whose variables cancel out, as in `n = n + 1`.
pub(super) fn without_variables(left: &Term, relation: Relation, right: &Term) -> Option<bool> {
    let (mut factors, mut rest) = (FxHashMap::<VarId, Number>::default(), 0);
    let mut pending = vec![(left, 1), (right, -1)];
    while let Some((term, sign)) = pending.pop() {
        if let Term::Var(var, _) = term {
            *factors.entry(*var).or_default() += sign;
        } else if let Term::Sum(terms) = term {
            pending.extend(terms.iter().map(|it| (it, sign)));
        } else if let Term::Negated(inner) = term {
            pending.push((inner, -sign));
        } else if let Term::Number(number) = term {
            rest += sign * Number::from(*number);
        } else {
            return None;
        }
    }
    factors.values().all(|&it| it == 0).then(|| relation.holds(rest, 0))
}

fn compared_with_zero((low, high): (Number, Number), relation: Relation) -> Option<bool> {
    let truth = relation.holds(low, 0);
    [high, 0.clamp(low, high)].iter().all(|&it| relation.holds(it, 0) == truth).then_some(truth)
}

/// `None` if the term is no symbol, or can be too many.
fn collect_symbols(term: &Term, symbols: &mut BTreeSet<Symbol>) -> Option<()> {
    if let Term::Symbol(symbol) = term {
        symbols.insert(symbol.clone());
    } else if let Term::Var(_, Domain::Symbols(list)) | Term::Next(_, Domain::Symbols(list)) = term
    {
        symbols.extend(list.iter().take(MOST_SYMBOLS + 1).cloned());
    } else if let Term::If(parts) = term {
        [&parts.1, &parts.2].into_iter().try_for_each(|it| collect_symbols(it, symbols))?;
    } else if let Term::Element(element) = term {
        element.elements.iter().try_for_each(|it| collect_symbols(&it.1, symbols))?;
    } else {
        return None;
    }
    (symbols.len() <= MOST_SYMBOLS).then_some(())
}

type Interval = (Number, Number);

/// `None` for a symbol or a payoff. Nothing overflows, since a term's magnitude is at most 2^120.
pub(super) fn interval(term: &Term) -> Option<Interval> {
    let hull = |a: Interval, b: Interval| (a.0.min(b.0), a.1.max(b.1));
    Some(match term {
        Term::Symbol(_) | Term::Payoff(..) => return None,
        Term::Number(number) => ((*number).into(), (*number).into()),
        Term::Var(_, domain) | Term::Next(_, domain) => match *domain {
            Domain::Bool => (0, 1),
            Domain::Range { low, high } => (low.into(), high.into()),
            Domain::Symbols(_) => return None,
        },
        Term::Truth(_) => (0, 1),
        Term::Negated(inner) => interval(inner).map(|(low, high)| (-high, -low))?,
        Term::Abs(inner) => {
            interval(inner).map(|(low, high)| (low.max(-high).max(0), high.max(-low)))?
        }
        Term::Sum(terms) => combined(terms.iter(), |a, b| (a.0 + b.0, a.1 + b.1))?,
        Term::Product(terms) => combined(terms.iter(), |a, b| {
            let corners = [a.0 * b.1, a.1 * b.0, a.1 * b.1].map(|it| (it, it));
            corners.into_iter().fold((a.0 * b.0, a.0 * b.0), hull)
        })?,
        Term::Min(terms) => combined(terms.iter(), |a, b| (a.0.min(b.0), a.1.min(b.1)))?,
        Term::Max(terms) => combined(terms.iter(), |a, b| (a.0.max(b.0), a.1.max(b.1)))?,
        Term::Quotient(inner, divisor) => {
            let ((low, high), divisor) = (interval(inner)?, Number::from(*divisor));
            (low.div_euclid(divisor), high.div_euclid(divisor))
        }
        Term::Remainder(inner, divisor) => {
            let ((low, high), divisor) = (interval(inner)?, Number::from(*divisor));
            match low.div_euclid(divisor) == high.div_euclid(divisor) {
                true => (low.rem_euclid(divisor), high.rem_euclid(divisor)),
                false => (0, divisor - 1),
            }
        }
        Term::If(parts) => hull(interval(&parts.1)?, interval(&parts.2)?),
        Term::Element(element) => combined(element.elements.iter().map(|it| &it.1), hull)?,
    })
}

fn combined<'a>(
    mut terms: impl Iterator<Item = &'a Term>,
    combine: impl Fn(Interval, Interval) -> Interval,
) -> Option<Interval> {
    let first = interval(terms.next()?)?;
    terms.try_fold(first, |so_far, term| Some(combine(so_far, interval(term)?)))
}
