//! The circuit for one formula, with only the gates that it needs.

use rustc_hash::FxHashSet;
use srml_model::{Ordinal, State};

use crate::automata::acceptance::Acceptance;
use crate::formula::nnf::{NnfId, TRUE};
use crate::monitor::condition::{Condition, Latched, Limit, recurrence};
use crate::monitor::netlist::{Gate, Latch, LatchKind, Netlist, Signal};

/// A circuit that reads a run, one state at each step, and shows whether a formula holds on it.
pub struct Monitor {
    pub gates: Vec<Gate>,
    pub latches: Vec<Latch>,
    criteria: [Criterion; 2],
    is_stable: bool,
    /// The formula, as its translator knows it.
    pub(crate) formula: NnfId,
}

/// The formula has a given truth value exactly on the runs that meet its criterion, under some
/// values of the guesses. If there are no guesses, `acceptance` implies the other two fields.
pub struct Criterion {
    pub acceptance: Acceptance<Signal>,
    /// This must be true at every step. Without guesses, it stays false once it is false.
    pub hopeful: Signal,
    /// This must be true from some step on.
    pub lasting: Signal,
}

/// What makes guesses right.
#[derive(Default)]
pub(crate) struct GuessChecks {
    pub(crate) always: Vec<Signal>,
    pub(crate) recurring: Vec<Signal>,
}

impl Monitor {
    pub(crate) fn new(
        netlist: &mut Netlist,
        formula: NnfId,
        condition: Condition,
        checks: GuessChecks,
    ) -> Monitor {
        let Latched { limit, lasting, hopeful } = condition.latched(netlist);
        let criteria = [false, true].map(|value| {
            let side = usize::from(value);
            let acceptance = match &limit {
                // `Inf` would be as right, but `Fin` is the cheaper to check.
                Limit::Stable(signal) => recurrence(false, signal.negated_if(value)),
                Limit::Recurring(acceptance) if value => acceptance.clone(),
                Limit::Recurring(acceptance) => acceptance.clone().negated(),
            };
            let fair = checks.recurring.iter().map(|&it| recurrence(true, it));
            Criterion {
                acceptance: Acceptance::junction(true, [acceptance].into_iter().chain(fair)),
                hopeful: netlist.all(checks.always.iter().copied().chain([hopeful[side]])),
                lasting: lasting[side],
            }
        });
        let is_stable = matches!(limit, Limit::Stable(_));
        Monitor { is_stable, ..Monitor::extract(netlist, formula, criteria) }
    }

    /// The monitor for the value at which a signal ends. It keeps its value once `is_final` is true.
    pub(super) fn of_final_value(
        netlist: &mut Netlist,
        signal: Signal,
        is_final: Signal,
    ) -> Monitor {
        let criteria = [false, true].map(|value| {
            let lasting = signal.negated_if(!value);
            let hopeful = netlist.any([lasting, !is_final]);
            Criterion { acceptance: recurrence(false, !lasting), hopeful, lasting }
        });
        Monitor { is_stable: true, ..Monitor::extract(netlist, TRUE, criteria) }
    }

    /// Copies the gates that the criteria depend on, and numbers them afresh.
    fn extract(netlist: &Netlist, formula: NnfId, criteria: [Criterion; 2]) -> Monitor {
        let outputs = criteria
            .iter()
            .flat_map(|it| it.acceptance.sets().into_iter().chain([&it.hopeful, &it.lasting]));
        let cone = netlist.cone(outputs.copied().collect());
        let renumber = |signal: Signal| {
            Signal::new(cone.partition_point(|&gate| gate < signal.gate()), signal.is_negated())
        };
        let mut latches = Vec::new();
        let copy = |&gate: &usize| match &netlist.gates[gate] {
            Gate::Latch(name) => {
                let latch = netlist.latches[*name];
                latches.push(Latch { next: latch.next.map(renumber), ..latch });
                Gate::Latch(latches.len() - 1)
            }
            Gate::All(inputs) => Gate::All(inputs.iter().copied().map(renumber).collect()),
            Gate::Select(inputs) => Gate::Select(inputs.map(renumber)),
            Gate::Step { comparison, digits, inputs } => Gate::Step {
                comparison: comparison.clone(),
                digits: digits.clone(),
                inputs: inputs.iter().copied().map(renumber).collect(),
            },
            leaf @ (Gate::False | Gate::Atom(_) | Gate::Digit(..)) => leaf.clone(),
        };
        let gates = cone.iter().map(copy).collect();
        let criteria = criteria.map(|it| Criterion {
            acceptance: it.acceptance.filter_map(&mut |&signal| Some(renumber(signal))),
            hopeful: renumber(it.hopeful),
            lasting: renumber(it.lasting),
        });
        Monitor { gates, latches, criteria, is_stable: false, formula }
    }

    pub fn criterion(&self, value: bool) -> &Criterion {
        &self.criteria[usize::from(value)]
    }

    pub fn is_deterministic(&self) -> bool {
        self.latches.iter().all(|latch| latch.next.is_some())
    }

    /// A signal that changes only finitely often, and ends as the formula's truth value. Safety and
    /// guarantee formulas have one, as do their Boolean combinations.
    pub fn settling_signal(&self) -> Option<Signal> {
        (self.is_stable && self.is_deterministic()).then_some(self.criterion(true).lasting)
    }

    /// If a latch only remembers whether some statement about one state has been true, this is that
    /// statement. Where it cannot become false again, the monitor works with the latch held false.
    pub fn remembered_statement(&self, latch: usize) -> Option<Signal> {
        let Latch { next: Some(next), kind: LatchKind::Summary, .. } = self.latches[latch] else {
            return None;
        };
        let &[first, second] = self.gates[next.gate()].inputs() else { return None };
        let is_own = |it: Signal| self.gates[it.gate()] == Gate::Latch(latch);
        let statement = if is_own(first) { !second } else { !first };
        let (mut pending, mut seen) = (vec![statement], FxHashSet::default());
        while let Some(signal) = pending.pop() {
            let gate = &self.gates[signal.gate()];
            if matches!(gate, Gate::Latch(_)) {
                return None;
            }
            pending.extend(gate.inputs().iter().filter(|it| seen.insert(it.gate())));
        }
        Some(statement)
    }

    /// The values of the latches at the first step.
    pub fn start(&self) -> Vec<bool> {
        vec![false; self.latches.len()]
    }

    /// The latches after one more state of a run. Guesses come out false.
    pub fn read(&self, latches: &[bool], letter: &State) -> Vec<bool> {
        self.next(&self.signals(latches, letter))
    }

    pub(crate) fn next(&self, signals: &impl Fn(Signal) -> bool) -> Vec<bool> {
        self.latches.iter().map(|latch| latch.next.is_some_and(signals)).collect()
    }

    /// The value of each signal at one step.
    pub(crate) fn signals(
        &self,
        latches: &[bool],
        letter: &State,
    ) -> impl Fn(Signal) -> bool + use<> {
        let mut values: Vec<bool> = Vec::with_capacity(self.gates.len());
        for gate in &self.gates {
            let value = |signal: &Signal| values[signal.gate()] != signal.is_negated();
            values.push(match gate {
                Gate::False => false,
                Gate::Atom(prop) => prop.holds(letter),
                Gate::Digit(var, digit) => letter.ordinal(*var) >> digit & 1 == 1,
                Gate::Step { comparison, digits, inputs } => {
                    let mut before = State(vec![0; letter.len()]);
                    for (&(var, digit), input) in digits.iter().zip(inputs) {
                        before.0[var.index()] |= Ordinal::from(value(input)) << digit;
                    }
                    comparison.holds_between(&before, letter)
                }
                Gate::Latch(number) => latches[*number],
                Gate::All(inputs) => inputs.iter().all(value),
                Gate::Select([condition, then, otherwise]) => {
                    value(if value(condition) { then } else { otherwise })
                }
            });
        }
        move |signal| values[signal.gate()] != signal.is_negated()
    }
}
