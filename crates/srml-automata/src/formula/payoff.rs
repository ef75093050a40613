//! A comparison of a payoff, as a Boolean combination of the player's goals.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use srml_model::{Comparison, Earnings, Ltl, Number, PayoffTest, Prop, Relation, Term};

use crate::formula::nnf::{FALSE, Formulas, NnfId, TRUE};

/// The parts of a comparison. Temporal goals are decided one by one, and the others are added up.
pub(super) struct Threshold {
    /// Each with a positive worth. A cost counts as a reward for the goal's negation.
    rewards: Vec<(NnfId, Number)>,
    /// The sum of the costs among the temporal goals.
    base: Number,
    /// The measure, or without one, the sum of what the propositional goals add.
    term: Term,
    is_measure: bool,
    /// The least and the most that the term can be.
    span: [Number; 2],
}

impl Threshold {
    /// `import` imports a goal.
    pub(super) fn new(
        formulas: &mut Formulas,
        earnings: &Earnings,
        import: &mut dyn FnMut(&mut Formulas, &Ltl) -> NnfId,
    ) -> Self {
        let (mut rewards, mut base, mut terms) = (Vec::new(), 0, vec![Term::Number(0)]);
        let mut span = [0, 0];
        for (goal, &worth) in earnings.goals.iter().zip(&earnings.worths) {
            if let (Ltl::Now(prop), None) = (goal, &earnings.measure) {
                terms.push(Term::If(Arc::new((
                    prop.clone(),
                    Term::Number(worth),
                    Term::Number(0),
                ))));
                span[usize::from(worth > 0)] += Number::from(worth);
            } else {
                let id = import(formulas, goal);
                rewards.push((if worth < 0 { formulas.not(id) } else { id }, worth.abs().into()));
                base += Number::from(worth.min(0));
            }
        }
        let (term, span) = match &earnings.measure {
            Some(measure) => (measure.term.clone(), [measure.low.into(), measure.high.into()]),
            None => (Term::Sum(terms.into()), span),
        };
        Threshold { rewards, base, term, is_measure: earnings.measure.is_some(), span }
    }

    /// `atom` imports a proposition.
    pub(super) fn formula(
        &self,
        formulas: &mut Formulas,
        test: &PayoffTest,
        atom: &mut dyn FnMut(&mut Formulas, Prop) -> NnfId,
    ) -> NnfId {
        let mut known = FxHashMap::default();
        let [reaches, exceeds] = [test.bound, test.bound.saturating_add(1)].map(|bound| {
            self.at_least(formulas, (0, bound.saturating_sub(self.base)), &mut known, atom)
        });
        let (is_below, is_within) = (formulas.not(reaches), formulas.not(exceeds));
        match test.relation {
            Relation::AtLeast => reaches,
            Relation::Greater => exceeds,
            Relation::Less => is_below,
            Relation::AtMost => is_within,
            Relation::Equal => formulas.junction(true, vec![reaches, is_within]),
            Relation::NotEqual => formulas.junction(false, vec![is_below, exceeds]),
        }
    }

    /// The term and the rewards from `first` on add up to at least `needed`.
    fn at_least(
        &self,
        formulas: &mut Formulas,
        (first, needed): (usize, Number),
        known: &mut FxHashMap<(usize, Number), NnfId>,
        atom: &mut dyn FnMut(&mut Formulas, Prop) -> NnfId,
    ) -> NnfId {
        let open: Number = self.rewards[first..].iter().map(|it| it.1).sum();
        if needed <= self.span[0] || needed > self.span[1] + open {
            return NnfId::from(needed <= self.span[0]);
        }
        if let Some(&id) = known.get(&(first, needed)) {
            return id;
        }
        let id = match self.rewards.get(first) {
            Some(&(goal, worth)) => {
                let with = self.at_least(formulas, (first + 1, needed - worth), known, atom);
                let without = self.at_least(formulas, (first + 1, needed), known, atom);
                let earned = formulas.junction(true, vec![goal, with]);
                formulas.junction(false, vec![earned, without])
            }
            None => {
                // It lies between two sums of worths, so it fits.
                let (left, right) = (self.term.clone(), Term::Number(needed as i64));
                let comparison = Comparison { left, relation: Relation::AtLeast, right };
                let reaches = atom(formulas, Prop::Compare(Arc::new(comparison)));
                if self.is_measure {
                    let always = formulas.release(FALSE, reaches);
                    formulas.until(TRUE, always)
                } else {
                    reaches
                }
            }
        };
        *known.entry((first, needed)).or_insert(id)
    }
}
