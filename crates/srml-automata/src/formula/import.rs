//! Brings a game's formulas into negation normal form.

use indexmap::IndexSet;
use itertools::Itertools;
use srml_model::{Connective, Ltl, PayoffTest, Prop};

use crate::formula::nnf::{FALSE, Formulas, NnfId, TRUE};
use crate::formula::payoff::Threshold;

/// Gives each atom a number, and equal ones the same.
pub(crate) trait Atoms {
    fn of_state(&mut self, prop: &Prop) -> usize;

    /// The number for a comparison that reads next values, and whether that atom shows the
    /// comparison's truth one step late.
    fn of_step(&mut self, prop: &Prop) -> (usize, bool);
}

/// Each atom is its place in the list.
impl Atoms for IndexSet<Prop> {
    fn of_state(&mut self, prop: &Prop) -> usize {
        self.insert_full(prop.clone()).0
    }

    fn of_step(&mut self, prop: &Prop) -> (usize, bool) {
        (self.of_state(prop), false)
    }
}

type Numbering<'a> = &'a mut dyn Atoms;

impl Formulas {
    /// # Panics
    /// If the formula has arithmetic on payoffs, for which there is no automaton.
    pub(crate) fn import(&mut self, formula: &Ltl, number: Numbering) -> NnfId {
        match formula {
            Ltl::Now(prop) => self.literal(prop, true, number),
            Ltl::Step(prop) => {
                let (number, is_late) = number.of_step(prop);
                let atom = self.atom(number, true);
                if is_late { self.next(atom) } else { atom }
            }
            Ltl::Payoffs(_) => unreachable!("arithmetic on payoffs has no automaton"),
            Ltl::Payoff(test) => self.import_payoff(test, number),
            Ltl::Chain(connective, operands) => self.import_chain(*connective, operands, number),
            Ltl::Not(inner) => {
                let inner = self.import(inner, number);
                self.not(inner)
            }
            Ltl::Next(inner) => {
                let inner = self.import(inner, number);
                self.next(inner)
            }
            Ltl::Eventually(inner) => {
                let inner = self.import(inner, number);
                self.until(TRUE, inner)
            }
            Ltl::Always(inner) => {
                let inner = self.import(inner, number);
                self.release(FALSE, inner)
            }
            Ltl::Until(operands) => {
                let operands = operands.iter().map(|it| self.import(it, number)).collect_vec();
                operands
                    .into_iter()
                    .rev()
                    .reduce(|right, left| self.until(left, right))
                    .unwrap_or(TRUE)
            }
        }
    }

    fn import_chain(
        &mut self,
        connective: Connective,
        operands: &[Ltl],
        number: Numbering,
    ) -> NnfId {
        // The propositional operands of an associative chain make one atom together.
        let (props, temporal): (Vec<&Ltl>, Vec<&Ltl>) =
            operands.iter().partition(|it| !it.is_temporal() && connective != Connective::Implies);
        let mut ids: Vec<NnfId> = temporal.into_iter().map(|it| self.import(it, number)).collect();
        match props[..] {
            [] => {}
            [only] => ids.push(self.import(only, number)),
            _ => ids.push(
                self.import(&Ltl::chain(connective, props.into_iter().cloned().collect()), number),
            ),
        }
        match connective {
            Connective::And => self.import_junction(true, ids),
            Connective::Or => self.import_junction(false, ids),
            Connective::Implies => {
                let premises = ids.len() - 1;
                ids[..premises].iter_mut().for_each(|id| *id = self.not(*id));
                self.import_junction(false, ids)
            }
            Connective::Iff => {
                // Equal operands cancel in pairs. Each level of `<->` doubles what lies below it,
                // so the rest is combined as a balanced tree.
                ids.sort_unstable();
                let odd = ids
                    .chunk_by(PartialEq::eq)
                    .filter(|equal| equal.len() % 2 == 1)
                    .map(|equal| equal[0]);
                odd.tree_reduce(|left, right| {
                    let (not_left, not_right) = (self.not(left), self.not(right));
                    let both = self.junction(true, vec![left, right]);
                    let neither = self.junction(true, vec![not_left, not_right]);
                    self.junction(false, vec![both, neither])
                })
                .unwrap_or(TRUE)
            }
        }
    }

    fn import_junction(&mut self, all: bool, operands: Vec<NnfId>) -> NnfId {
        let id = self.junction(all, operands);
        let flat = self.as_junction(id).filter(|(kind, _)| *kind == all);
        match flat.and_then(|(_, operands)| self.with_weak_until(all, &operands)) {
            Some(fewer) => self.import_junction(all, fewer),
            None => id,
        }
    }

    fn literal(&mut self, prop: &Prop, positive: bool, number: Numbering) -> NnfId {
        match prop {
            Prop::Const(value) => NnfId::from(*value == positive),
            Prop::Not(inner) => self.literal(inner, !positive, number),
            Prop::Var(_) | Prop::Chain(..) | Prop::Compare(_) => {
                self.atom(number.of_state(prop), positive)
            }
        }
    }

    fn import_payoff(&mut self, test: &PayoffTest, number: Numbering) -> NnfId {
        let threshold =
            Threshold::new(self, &test.earnings, &mut |formulas, it| formulas.import(it, number));
        threshold.formula(self, test, &mut |formulas, prop| formulas.literal(&prop, true, number))
    }
}
