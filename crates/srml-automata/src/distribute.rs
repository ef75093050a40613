//! Pulling Boolean connectives out of `X`, `F` and `G`, so that the parts get automata of their own.

use crate::nnf::{FALSE, Formulas, Id, Node, TRUE};

impl Formulas {
    /// An equivalent formula with as many connectives on top as these laws allow.
    pub(crate) fn distribute(&mut self, id: Id) -> Id {
        match *self.node(id) {
            Node::And(ref parts) => self.map_junction(true, parts.clone(), Self::distribute),
            Node::Or(ref parts) => self.map_junction(false, parts.clone(), Self::distribute),
            Node::Next(inner) => {
                let inner = self.distribute(inner);
                self.next_of_each(inner)
            }
            Node::Until(TRUE, inner) => {
                let inner = self.distribute(inner);
                self.eventually(inner)
            }
            Node::Release(FALSE, inner) => {
                let inner = self.distribute(inner);
                self.dually(inner, Self::eventually)
            }
            _ => id,
        }
    }

    /// Turns a law for `F` into one for `G`, and one for `G F` into one for `F G`.
    fn dually(&mut self, id: Id, law: fn(&mut Self, Id) -> Id) -> Id {
        let negation = self.not(id);
        let result = law(self, negation);
        self.not(result)
    }

    fn next_of_each(&mut self, id: Id) -> Id {
        match self.node(id).clone() {
            Node::And(parts) => self.map_junction(true, parts, Self::next_of_each),
            Node::Or(parts) => self.map_junction(false, parts, Self::next_of_each),
            _ => self.next(id),
        }
    }

    /// `F`, of a formula that is distributed already.
    fn eventually(&mut self, id: Id) -> Id {
        match self.node(id).clone() {
            Node::Or(parts) => self.map_junction(false, parts, Self::eventually),
            Node::And(parts) => {
                let apart = self.apart(parts.clone(), Self::ignores_prefix, Self::eventually);
                apart.or_else(|| self.with_trigger(parts)).unwrap_or_else(|| self.until(TRUE, id))
            }
            Node::Release(FALSE, inner) => self.dually(inner, Self::recurs),
            Node::Next(inner) => {
                let inner = self.eventually(inner);
                self.next_of_each(inner)
            }
            _ => self.until(TRUE, id),
        }
    }

    /// `F (p and (a or b))` is `F (p and a) or F (p and b)`, and `F (p and G a and G b)` is
    /// `F (p and G a) and F (p and G b)`. Only a propositional `p` is cheap enough to repeat.
    fn with_trigger(&mut self, conjuncts: Vec<Id>) -> Option<Id> {
        let (trigger, others): (Vec<Id>, Vec<Id>) =
            conjuncts.into_iter().partition(|&it| matches!(self.node(it), Node::Atom(..)));
        let stays_true = |&it: &Id| matches!(self.node(it), Node::Release(FALSE, _));
        let (all, parts) = match (&others[..], self.node(*others.first()?)) {
            ([_], Node::Or(cases)) => (false, cases.clone()),
            ([_, _, ..], _) if others.iter().all(stays_true) => (true, others),
            _ => return None,
        };
        Some(self.map_junction(all, parts, |formulas, part| {
            let triggered = formulas.junction(true, [&trigger[..], &[part]].concat());
            formulas.eventually(triggered)
        }))
    }

    /// `G F`, of a formula that is distributed already. A patrol such as `G F (a and F (b and F c))`
    /// falls into `G F a`, `G F b` and `G F c`; as one automaton it would grow exponentially.
    fn recurs(&mut self, id: Id) -> Id {
        let split = match self.node(id).clone() {
            Node::Or(parts) => Some(self.map_junction(false, parts, Self::recurs)),
            Node::And(parts) => self.apart(parts, Self::settles, Self::recurs),
            Node::Next(inner) | Node::Until(TRUE, inner) => Some(self.recurs(inner)),
            Node::Until(_, right) => {
                let right = self.distribute(right);
                Some(self.recurs(right))
            }
            Node::Release(FALSE, inner) => Some(self.dually(inner, Self::recurs)),
            _ => None,
        };
        split.unwrap_or_else(|| {
            let eventually = self.until(TRUE, id);
            self.release(FALSE, eventually)
        })
    }

    /// Applies an operator to each conjunct that it passes, and to the others together. `None` if
    /// it passes none.
    fn apart(
        &mut self,
        conjuncts: Vec<Id>,
        passes: fn(&Self, Id) -> bool,
        operator: fn(&mut Self, Id) -> Id,
    ) -> Option<Id> {
        let (mut parts, others): (Vec<Id>, _) =
            conjuncts.into_iter().partition(|&it| passes(self, it));
        (!parts.is_empty()).then(|| {
            parts.push(self.junction(true, others));
            self.map_junction(true, parts, operator)
        })
    }

    /// Whether, along any run, its value changes only finitely often.
    fn settles(&self, id: Id) -> bool {
        match self.node(id) {
            Node::Const(_) | Node::Until(TRUE, _) | Node::Release(FALSE, _) => true,
            Node::Next(inner) => self.settles(*inner),
            Node::And(parts) | Node::Or(parts) => parts.iter().all(|&it| self.settles(it)),
            _ => false,
        }
    }
}
