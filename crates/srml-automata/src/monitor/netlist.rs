//! Gates and latches. Equal gates are stored once, so formulas that share a part share its bits.

use std::collections::BTreeMap;
use std::ops::Not;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use srml_model::{Prop, VarId};

use crate::formula::import::Atoms;

/// The output of a gate, or its negation. It has a value at each step of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(usize);

impl Signal {
    pub(crate) const FALSE: Signal = Signal(0);
    pub(crate) const TRUE: Signal = Signal(1);

    pub(crate) fn new(gate: usize, is_negated: bool) -> Signal {
        Signal(gate << 1 | usize::from(is_negated))
    }

    pub(crate) fn constant(value: bool) -> Signal {
        Signal(value.into())
    }

    pub fn gate(self) -> usize {
        self.0 >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn negated_if(self, condition: bool) -> Signal {
        Signal(self.0 ^ usize::from(condition))
    }
}

impl Not for Signal {
    type Output = Signal;

    fn not(self) -> Signal {
        self.negated_if(true)
    }
}

/// A gate reads only gates with lower numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    False,
    Atom(Prop),
    /// One binary digit of a variable's ordinal, where 0 is the least significant.
    Digit(VarId, usize),
    /// A comparison that reads next values, on the step that has led to the present state. Each input
    /// is the old value of the digit at the same index.
    Step {
        comparison: Prop,
        digits: Vec<(VarId, usize)>,
        inputs: Vec<Signal>,
    },
    /// The value that the latch with this number holds.
    Latch(usize),
    All(Vec<Signal>),
    /// The second signal if the first is true, and otherwise the third.
    Select([Signal; 3]),
}

impl Gate {
    pub fn inputs(&self) -> &[Signal] {
        match self {
            Gate::False | Gate::Atom(_) | Gate::Digit(..) | Gate::Latch(_) => &[],
            Gate::All(inputs) | Gate::Step { inputs, .. } => inputs,
            Gate::Select(inputs) => inputs,
        }
    }
}

/// One bit of memory.
#[derive(Clone, Copy, Debug)]
pub struct Latch {
    /// Latches of one translator that have the same name have the same value all along any run.
    pub name: usize,
    /// The latch starts as false, and then holds this signal's value at the step before. Without a
    /// signal it is a *guess*, and may have either value at any step.
    pub next: Option<Signal>,
    pub kind: LatchKind,
}

/// What a latch remembers. This tells the engine where its bit is best placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LatchKind {
    /// That something has happened, so the latch stays true once it is true.
    Summary,
    /// The last value of this binary digit of a variable.
    OldDigit(VarId, usize),
    /// This binary digit of a running sum.
    SumDigit(usize),
    Other,
}

#[derive(Clone)]
pub(crate) struct Netlist {
    pub(super) gates: IndexSet<Gate, FxBuildHasher>,
    pub(super) latches: Vec<Latch>,
    delayed: FxHashMap<Signal, Signal>,
    remembered: FxHashMap<Signal, Signal>,
    /// Signal `k` is true from step `k` on.
    clock: Vec<Signal>,
}

impl Netlist {
    pub(crate) fn new() -> Netlist {
        Netlist {
            gates: IndexSet::from_iter([Gate::False]),
            latches: Vec::new(),
            delayed: FxHashMap::default(),
            remembered: FxHashMap::default(),
            clock: vec![Signal::TRUE],
        }
    }

    fn add(&mut self, gate: Gate) -> Signal {
        Signal::new(self.gates.insert_full(gate).0, false)
    }

    pub(super) fn atom(&mut self, prop: &Prop) -> Signal {
        self.add(Gate::Atom(prop.clone()))
    }

    pub(crate) fn all(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        let mut inputs = Vec::from_iter(inputs.into_iter().filter(|&it| it != Signal::TRUE));
        inputs.sort_unstable();
        inputs.dedup();
        match inputs[..] {
            [] => Signal::TRUE,
            [only] | [only @ Signal::FALSE, ..] => only,
            _ if inputs.windows(2).any(|pair| pair[0] == !pair[1]) => Signal::FALSE,
            _ => self.add(Gate::All(inputs)),
        }
    }

    pub(crate) fn any(&mut self, inputs: impl IntoIterator<Item = Signal>) -> Signal {
        !self.all(inputs.into_iter().map(Not::not))
    }

    /// A conjunction if `all`, otherwise a disjunction.
    pub(crate) fn junction(
        &mut self,
        all: bool,
        inputs: impl IntoIterator<Item = Signal>,
    ) -> Signal {
        if all { self.all(inputs) } else { self.any(inputs) }
    }

    pub(crate) fn select(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        match (then, otherwise) {
            _ if condition == Signal::FALSE => otherwise,
            (Signal::TRUE, _) => self.any([condition, otherwise]),
            (Signal::FALSE, _) => self.all([!condition, otherwise]),
            (_, Signal::TRUE) => self.any([!condition, then]),
            (_, Signal::FALSE) => self.all([condition, then]),
            _ => self.add(Gate::Select([condition, then, otherwise])),
        }
    }

    pub(crate) fn latch_count(&self) -> usize {
        self.latches.len()
    }

    /// A new latch. It is a guess unless it is then given a signal with [`Netlist::feed`].
    pub(crate) fn latch(&mut self) -> Signal {
        self.latch_of(LatchKind::Other)
    }

    pub(super) fn latch_of(&mut self, kind: LatchKind) -> Signal {
        let name = self.latches.len();
        self.latches.push(Latch { name, next: None, kind });
        self.add(Gate::Latch(name))
    }

    pub(crate) fn feed(&mut self, latch: Signal, next: Signal) {
        let Gate::Latch(name) = self.gates[latch.gate()] else { unreachable!("it is no latch") };
        self.latches[name].next = Some(next);
    }

    /// A signal's value so many steps ago. Until there are that many, it is arbitrary.
    pub(crate) fn delayed(&mut self, signal: Signal, steps: usize) -> Signal {
        let mut positive = Signal::new(signal.gate(), false);
        for _ in (0..steps).filter(|_| signal.gate() != Signal::FALSE.gate()) {
            positive = self.delayed.get(&positive).copied().unwrap_or_else(|| {
                let latch = self.latch();
                self.feed(latch, positive);
                self.delayed.insert(positive, latch);
                latch
            });
        }
        positive.negated_if(signal.is_negated())
    }

    /// A digit's value at the step before.
    fn old_digit(&mut self, var: VarId, digit: usize) -> Signal {
        let now = self.add(Gate::Digit(var, digit));
        self.delayed.get(&now).copied().unwrap_or_else(|| {
            let latch = self.latch_of(LatchKind::OldDigit(var, digit));
            self.feed(latch, now);
            self.delayed.insert(now, latch);
            latch
        })
    }

    /// Whether a signal is true at this step, or was at an earlier one. Nothing else reads the latch.
    pub(crate) fn remembered(&mut self, signal: Signal) -> Signal {
        if signal == Signal::FALSE {
            return signal;
        }
        self.remembered.get(&signal).copied().unwrap_or_else(|| {
            let latch = self.latch_of(LatchKind::Summary);
            let next = self.any([latch, signal]);
            self.feed(latch, next);
            self.remembered.insert(signal, next);
            next
        })
    }

    /// True from this step on. It asks for all earlier ticks too, so that it stays true even from
    /// values of the latches that no run reaches.
    pub(crate) fn since_step(&mut self, step: usize) -> Signal {
        while self.clock.len() <= step {
            let (earlier, tick) = (self.clock[self.clock.len() - 1], self.latch());
            self.feed(tick, earlier);
            let later = self.all([earlier, tick]);
            self.clock.push(later);
        }
        self.clock[step]
    }

    /// True at this step only.
    pub(crate) fn at_step(&mut self, step: usize) -> Signal {
        let (begun, over) = (self.since_step(step), self.since_step(step + 1));
        self.all([begun, !over])
    }

    /// The gates that these signals depend on, now or through latches, in ascending order.
    pub(super) fn cone(&self, signals: Vec<Signal>) -> Vec<usize> {
        let (mut pending, mut seen) = (signals, FxHashSet::from_iter([Signal::FALSE.gate()]));
        while let Some(signal) = pending.pop() {
            if seen.insert(signal.gate()) {
                match &self.gates[signal.gate()] {
                    Gate::Latch(name) => pending.extend(self.latches[*name].next),
                    other @ (Gate::False
                    | Gate::Atom(_)
                    | Gate::Digit(..)
                    | Gate::Step { .. }
                    | Gate::All(_)
                    | Gate::Select(_)) => pending.extend(other.inputs()),
                }
            }
        }
        let mut cone = Vec::from_iter(seen);
        cone.sort_unstable();
        cone
    }

    /// How many latches these signals depend on.
    pub(crate) fn memory(&self, signals: Vec<Signal>) -> usize {
        let cone = self.cone(signals).into_iter();
        cone.filter(|&gate| matches!(self.gates[gate], Gate::Latch(_))).count()
    }
}

/// An atom's number is that of its gate.
impl Atoms for Netlist {
    fn of_state(&mut self, prop: &Prop) -> usize {
        self.atom(prop).gate()
    }

    fn of_step(&mut self, prop: &Prop) -> (usize, bool) {
        let mut widths = BTreeMap::new();
        for part in prop.present_parts() {
            part.visit_typed_variables(&mut |var, domain| _ = widths.insert(var, domain.digits()));
        }
        let digits =
            widths.into_iter().flat_map(|(var, width)| (0..width).map(move |it| (var, it)));
        let digits = Vec::from_iter(digits);
        let inputs = digits.iter().map(|&(var, digit)| self.old_digit(var, digit)).collect();
        (self.add(Gate::Step { comparison: prop.clone(), digits, inputs }).gate(), true)
    }
}
