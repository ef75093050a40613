//! What a term reads: the present state, the next one, or payoffs.

use std::collections::BTreeSet;

use srml_model::{ModuleId, Prop, Term};

#[derive(Default)]
pub(super) struct Reads {
    pub(super) present_values: bool,
    pub(super) next_values: bool,
    /// The players whose payoffs it reads.
    pub(super) payoffs: BTreeSet<ModuleId>,
}

impl Reads {
    pub(super) fn of(term: &Term) -> Reads {
        let mut reads = Reads::default();
        reads.term(term);
        reads
    }

    pub(super) fn has_variables(&self) -> bool {
        self.present_values || self.next_values
    }

    fn term(&mut self, term: &Term) {
        match term {
            Term::Number(_) | Term::Symbol(_) => {}
            // An element's indices depend on the present state, and on nothing else.
            Term::Var(..) | Term::Element(_) => self.present_values = true,
            Term::Next(..) => self.next_values = true,
            Term::Payoff(player, _) => _ = self.payoffs.insert(*player),
            Term::Truth(prop) => self.prop(prop),
            Term::Negated(inner)
            | Term::Abs(inner)
            | Term::Quotient(inner, _)
            | Term::Remainder(inner, _) => self.term(inner),
            Term::Sum(terms) | Term::Product(terms) | Term::Min(terms) | Term::Max(terms) => {
                terms.iter().for_each(|it| self.term(it))
            }
            Term::If(parts) => {
                self.prop(&parts.0);
                self.term(&parts.1);
                self.term(&parts.2);
            }
        }
    }

    fn prop(&mut self, prop: &Prop) {
        match prop {
            Prop::Const(_) => {}
            Prop::Var(_) => self.present_values = true,
            Prop::Not(inner) => self.prop(inner),
            Prop::Chain(_, operands) => operands.iter().for_each(|it| self.prop(it)),
            Prop::Compare(it) => {
                self.term(&it.left);
                self.term(&it.right);
            }
        }
    }
}
