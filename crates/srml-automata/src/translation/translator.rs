//! Builds a formula's monitor.
//!
//! The formula is split at its Boolean connectives, and each part is rewritten into simple ones.
//! For a simple formula, it or its negation has a weak Büchi automaton, which `subsets` follows.
//! Both may have one, and `windows` offers a second form of each. So up to four are tried, under a
//! limit on steps that is raised until one succeeds, and the cheapest is taken. Where that is too
//! costly and the caller allows it, the part is followed by `guesses` instead. Where the normal form is
//! large, `numbered` follows a parity automaton, if that is much smaller.

use std::ops::Deref;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_bdd::{Bdd, Manager};
use srml_model::Ltl;

use crate::formula::distribute::distribute;
use crate::formula::entailment::plainly_implies;
use crate::formula::nnf::{FALSE, Formulas, Nnf, NnfId, TRUE};
use crate::formula::normal::{simpler, untils_under_release};
use crate::monitor::condition::{Condition, Event};
use crate::monitor::finished::{GuessChecks, Monitor};
use crate::monitor::netlist::{Netlist, Signal};
use crate::monitor::running_sum::{Reward, running_sum};
use crate::translation::effort::{Effort, TooCostly};
use crate::translation::guesses::Guesses;
use crate::translation::subsets::Subsets;
use crate::translation::windows::with_windows_as_atoms;
use crate::translation::{numbered, parity, tableau};

/// The first limit on the steps of a tableau.
const FIRST_LIMIT: u64 = 1 << 9;
/// What one step towards the normal form counts as.
const STEPS_PER_REWRITE: usize = 1 << 10;
/// Beside a normal form that costs no more than this, no parity automaton is tried.
const CHEAP_NORMAL_FORM: usize = 16;
/// The limit on the steps of each construction that a parity automaton needs.
const PARITY_STEPS: u64 = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Determinism {
    Required,
    /// A part of the formula that takes more than this many steps is followed by guessing.
    WithinSteps(u64),
}

/// Builds monitors, which share the latches of the parts that their formulas share. It uses the
/// manager's first variables as atoms, and adds these as needed.
#[derive(Clone)]
pub struct Translator<'a> {
    manager: &'a dyn Deref<Target = Manager>,
    /// An atom's number is that of its gate.
    formulas: Formulas,
    netlist: Netlist,
    known: FxHashMap<NnfId, Condition>,
    /// The parts for which a parity automaton has been tried.
    numbered: FxHashMap<NnfId, Option<Condition>>,
    guesses: Guesses,
}

impl<'a> Translator<'a> {
    /// Many formulas need no manager, so it may be one that is made on first use.
    pub fn new(manager: &'a dyn Deref<Target = Manager>) -> Self {
        let (known, numbered, guesses) = Default::default();
        Translator {
            manager,
            formulas: Formulas::new(),
            netlist: Netlist::new(),
            known,
            numbered,
            guesses,
        }
    }

    /// Every latch so far has a lower name than this.
    pub fn latch_count(&self) -> usize {
        self.netlist.latch_count()
    }

    /// The formula must have no arithmetic on payoffs.
    pub fn monitor(&mut self, formula: &Ltl, determinism: Determinism) -> Monitor {
        let root = self.formulas.import(formula, &mut self.netlist);
        let root = distribute(&mut self.formulas, root);
        let mut checks = GuessChecks::default();
        let condition = self.condition(root, determinism, &mut checks);
        Monitor::new(&mut self.netlist, root, condition, checks)
    }

    /// For each binary digit of the rewards' total, least significant first, a monitor of whether it is 1.
    pub fn running_sum(&mut self, rewards: &[Reward]) -> Vec<Monitor> {
        running_sum(&mut self.netlist, rewards)
    }

    /// A truth value that the formula of `other` has wherever those of all the premises hold, if their
    /// connectives show that. The monitors must come from this translator, or from its original.
    pub fn forced_value(&mut self, premises: &[&Monitor], other: &Monitor) -> Option<bool> {
        let premise = self.formulas.junction(true, premises.iter().map(|it| it.formula).collect());
        let conclusions = [(true, other.formula), (false, self.formulas.not(other.formula))];
        let follows = |&(_, it): &(bool, NnfId)| plainly_implies(&self.formulas, premise, it);
        conclusions.into_iter().find(follows).map(|(value, _)| value)
    }

    fn condition(&mut self, id: NnfId, wanted: Determinism, checks: &mut GuessChecks) -> Condition {
        if let Some((all, operands)) = self.formulas.as_junction(id) {
            let each = operands.into_iter().map(|it| self.condition(it, wanted, checks));
            return Condition::junction(all, each);
        }
        let mut effort = Effort::new(match wanted {
            Determinism::Required => u64::MAX,
            Determinism::WithinSteps(steps) => steps,
        });
        let Ok(normal) = self.deterministic(id, &mut effort) else {
            assert_ne!(wanted, Determinism::Required, "a simple formula has no weak automaton");
            return Condition::At(
                0,
                self.guesses.truth(&mut self.formulas, &mut self.netlist, id, checks),
            );
        };
        let cost = normal.cost(&self.netlist);
        if cost <= CHEAP_NORMAL_FORM || simpler(&mut self.formulas, id).is_none() {
            return normal;
        }
        self.by_parity_automaton(id)
            .filter(|it| 2 * it.cost(&self.netlist) <= cost)
            .unwrap_or(normal)
    }

    /// `None` if the automaton is costly to make.
    fn by_parity_automaton(&mut self, id: NnfId) -> Option<Condition> {
        if let Some(known) = self.numbered.get(&id) {
            return known.clone();
        }
        let (labels, letters) = self.alphabet(id);
        let automaton =
            parity::attempt(self.manager, &mut self.formulas, id, &labels, PARITY_STEPS);
        let condition = automaton.map(|it| numbered::accepts(&mut self.netlist, &it, &letters));
        self.numbered.insert(self.formulas.not(id), condition.clone().map(Condition::negated));
        self.numbered.entry(id).or_insert(condition).clone()
    }

    /// A variable of the manager for each atom of a formula, and the signal of each of those variables.
    fn alphabet(&self, id: NnfId) -> (FxHashMap<usize, Bdd>, Vec<Signal>) {
        let atoms = self.formulas.atoms(id);
        let labels =
            atoms.iter().copied().zip(tableau::letters(self.manager, atoms.len())).collect();
        (labels, atoms.into_iter().map(|gate| Signal::new(gate, false)).collect())
    }

    fn deterministic(&mut self, id: NnfId, effort: &mut Effort) -> Result<Condition, TooCostly> {
        if let Some((all, operands)) = self.formulas.as_junction(id) {
            let each = operands.into_iter().map(|it| self.deterministic(it, effort));
            return each.process_results(|it| Condition::junction(all, it));
        }
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        if let Some(opposite) = self.known.get(&self.formulas.not(id)) {
            return Ok(opposite.clone().negated());
        }
        let condition = match simpler(&mut self.formulas, id) {
            Some(rewritten) => {
                self.manager.stop_if_asked();
                effort.spend(STEPS_PER_REWRITE)?;
                self.deterministic(rewritten, effort)?
            }
            None => self.simple(id, effort)?,
        };
        Ok(self.known.entry(id).or_insert(condition).clone())
    }

    fn simple(&mut self, mut id: NnfId, effort: &mut Effort) -> Result<Condition, TooCostly> {
        let mut first_step = 0;
        while let Nnf::Next(inner) = *self.formulas.node(id) {
            (id, first_step) = (inner, first_step + 1);
        }
        let late = with_windows_as_atoms(&mut self.formulas, &mut self.netlist, id);
        let forms = late.map(|(id, lag)| (id, first_step + lag)).into_iter();
        let forms = forms.chain([(id, first_step)]).collect_vec();
        let mut limit = FIRST_LIMIT;
        loop {
            let mut found = Vec::new();
            for &(id, first_step) in &forms {
                let negation = self.formulas.not(id);
                if let Some(condition) = self.without_automaton(id, first_step) {
                    found.push(condition);
                } else if let Some(opposite) = self.without_automaton(negation, first_step) {
                    found.push(opposite.negated());
                } else {
                    effort.spend(limit as usize)?;
                    found.extend(self.by_automaton(id, first_step, limit));
                    found.extend(
                        self.by_automaton(negation, first_step, limit).map(Condition::negated),
                    );
                }
            }
            if let Some(best) = found.into_iter().min_by_key(|it| it.cost(&self.netlist)) {
                return Ok(best);
            }
            limit = limit.saturating_mul(8);
        }
    }

    /// The condition for `p`, `F p` or `G F p`, where `p` is an atom.
    fn without_automaton(&mut self, id: NnfId, first_step: usize) -> Option<Condition> {
        let signal = |id| match *self.formulas.node(id) {
            Nnf::Atom(gate, positive) => Some(Signal::new(gate, !positive)),
            Nnf::Const(value) => Some(Signal::constant(value)),
            Nnf::And(_) | Nnf::Or(_) | Nnf::Next(_) | Nnf::Until(..) | Nnf::Release(..) => None,
        };
        match *self.formulas.node(id) {
            Nnf::Until(TRUE, inner) => {
                let (inner, has_begun) = (signal(inner)?, self.netlist.since_step(first_step));
                let now = self.netlist.all([has_begun, inner]);
                Some(Condition::Happens(true, Event { now, may_follow: Signal::TRUE }))
            }
            Nnf::Release(FALSE, _) => {
                Some(Condition::Recurs(true, signal(self.formulas.recurring_body(id)?)?))
            }
            Nnf::Const(_)
            | Nnf::Atom(..)
            | Nnf::And(_)
            | Nnf::Or(_)
            | Nnf::Next(_)
            | Nnf::Until(..)
            | Nnf::Release(..) => Some(Condition::At(first_step, signal(id)?)),
        }
    }

    /// `None` if the formula's automaton is not weak, or takes more steps than the limit.
    fn by_automaton(&mut self, id: NnfId, first_step: usize, limit: u64) -> Option<Condition> {
        let recurring = self.formulas.recurring_body(id);
        let root = recurring.map_or(id, |body| self.formulas.until(TRUE, body));
        if !untils_under_release(&self.formulas, root).is_empty() {
            return None;
        }
        let (labels, letters) = self.alphabet(root);
        let buchi = tableau::translate(
            self.manager,
            &self.formulas,
            &labels,
            root,
            &mut Effort::new(limit),
        );
        let first_step = recurring.is_none().then_some(first_step);
        let subsets = Subsets::new(&mut self.netlist, &buchi.ok()?, &letters, first_step);
        if recurring.is_some() {
            Some(subsets.accepts_again_and_again())
        } else {
            subsets.accepts()
        }
    }
}
