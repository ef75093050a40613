//! Acceptance conditions: Boolean combinations of "infinitely often" and "finitely often".

use itertools::Itertools;

/// The edges of one priority in one of several automata that run side by side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Colour {
    pub(crate) component: usize,
    pub(crate) priority: u32,
}

/// An Emerson–Lei condition on the sets that a run visits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance<T> {
    Inf(T),
    Fin(T),
    All(Vec<Acceptance<T>>),
    Any(Vec<Acceptance<T>>),
}

impl<T> Acceptance<T> {
    pub(crate) fn constant(value: bool) -> Self {
        Self::junction(value, [])
    }

    /// A flat conjunction if `all`, otherwise a flat disjunction.
    pub(crate) fn junction(all: bool, operands: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for operand in operands {
            match (operand, all) {
                (Self::All(inner), true) | (Self::Any(inner), false) => flat.extend(inner),
                (Self::All(inner) | Self::Any(inner), _) if inner.is_empty() => {
                    return Self::constant(!all);
                }
                (other, _) => flat.push(other),
            }
        }
        match (flat.len(), all) {
            (1, _) => flat.remove(0),
            (_, true) => Self::All(flat),
            (_, false) => Self::Any(flat),
        }
    }

    /// Replaces each set. `None` stands for a set that is never visited.
    pub fn filter_map<U>(&self, map: &mut impl FnMut(&T) -> Option<U>) -> Acceptance<U> {
        match self {
            Self::Inf(set) => map(set).map_or(Acceptance::constant(false), Acceptance::Inf),
            Self::Fin(set) => map(set).map_or(Acceptance::constant(true), Acceptance::Fin),
            Self::All(operands) | Self::Any(operands) => {
                let operands = operands.iter().map(|it| it.filter_map(map));
                Acceptance::junction(matches!(self, Self::All(_)), operands)
            }
        }
    }

    /// The condition that holds on exactly the other runs.
    pub fn negated(self) -> Self {
        match self {
            Self::Inf(set) => Self::Fin(set),
            Self::Fin(set) => Self::Inf(set),
            Self::All(operands) => Self::Any(operands.into_iter().map(Self::negated).collect()),
            Self::Any(operands) => Self::All(operands.into_iter().map(Self::negated).collect()),
        }
    }

    /// The value on a run that visits every set infinitely often.
    pub fn holds_on_all(&self) -> bool {
        match self {
            Self::Inf(_) => true,
            Self::Fin(_) => false,
            Self::All(operands) => operands.iter().all(Self::holds_on_all),
            Self::Any(operands) => operands.iter().any(Self::holds_on_all),
        }
    }

    /// The minimal groups of sets that a run must avoid for the condition to have the value
    /// `wanted`, if it visits all other sets infinitely often. These are the children of the root
    /// in the condition's Zielonka tree.
    pub fn avoidances(&self, wanted: bool) -> Vec<Vec<&T>> {
        match self {
            _ if self.holds_on_all() == wanted => vec![Vec::new()],
            Self::Inf(set) | Self::Fin(set) => vec![vec![set]],
            Self::All(operands) | Self::Any(operands) => {
                let each = operands.iter().map(|it| it.avoidances(wanted));
                if matches!(self, Self::All(_)) == wanted {
                    each.multi_cartesian_product().map(|groups| groups.concat()).collect()
                } else {
                    each.flatten().collect()
                }
            }
        }
    }

    /// Each set, as often as the condition names it.
    pub fn sets(&self) -> Vec<&T> {
        match self {
            Self::Inf(set) | Self::Fin(set) => vec![set],
            Self::All(operands) | Self::Any(operands) => {
                operands.iter().flat_map(Self::sets).collect()
            }
        }
    }
}

/// An acceptance condition as a conjunction of Streett clauses.
///
/// A disjunction such as `Fin(a) or Fin(b)` is not a clause. It gets a *choice*: a Boolean that is
/// fixed before the run and says which operand must hold. A run meets the condition exactly when it
/// meets all clauses under some values of the choices.
pub struct Streett<T> {
    /// For each choice, one set from the operand that it selects. The engine puts the choice's bit
    /// near the bits that this set reads.
    pub choices: Vec<T>,
    pub clauses: Vec<Clause<T>>,
}

/// If the choices have the values in `when`, and `request` is visited infinitely often or is
/// `None`, then one of `responses` must be visited infinitely often.
#[derive(Clone)]
pub struct Clause<T> {
    pub when: Vec<(usize, bool)>,
    pub request: Option<T>,
    pub responses: Vec<T>,
}

impl<T: Clone> Streett<T> {
    pub fn new(acceptance: &Acceptance<T>) -> Self {
        let mut streett = Streett { choices: Vec::new(), clauses: Vec::new() };
        streett.add(acceptance, Clause { when: Vec::new(), request: None, responses: Vec::new() });
        streett
    }

    fn add(&mut self, acceptance: &Acceptance<T>, mut context: Clause<T>) {
        match acceptance {
            Acceptance::Inf(set) => context.responses.push(set.clone()),
            Acceptance::Fin(set) => context.request = Some(set.clone()),
            Acceptance::All(operands) => {
                return operands.iter().for_each(|it| self.add(it, context.clone()));
            }
            Acceptance::Any(operands) => {
                let mut others = Vec::new();
                for operand in operands {
                    match operand {
                        Acceptance::Inf(set) => context.responses.push(set.clone()),
                        other @ (Acceptance::Fin(_) | Acceptance::All(_) | Acceptance::Any(_)) => {
                            others.push(other)
                        }
                    }
                }
                if let Some(last) = others.pop() {
                    for other in others {
                        let choice = self.choices.len();
                        self.choices.push(other.sets()[0].clone());
                        let mut chosen = context.clone();
                        chosen.when.push((choice, true));
                        self.add(other, chosen);
                        context.when.push((choice, false));
                    }
                    return self.add(last, context);
                }
            }
        }
        self.clauses.push(context);
    }
}
