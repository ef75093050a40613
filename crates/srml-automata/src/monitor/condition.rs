//! What must happen to some signals for a formula to hold, and how that becomes an acceptance
//! condition with few sets.
//!
//! Each set in an acceptance condition multiplies the work of solving a game. "Ever" and "never"
//! need none of their own. A latch remembers that the signal has come, and "it has come" is
//! *stable*: it changes only finitely often. For a stable `w`, `F G w and G F a` is
//! `G F (w and a)`, and likewise for `or` and for `F G a`. So stable signals are absorbed into the
//! sets beside them, and any number of safety clauses under one `and` cost one latch and no set.

use itertools::Itertools;

use crate::automata::acceptance::Acceptance;
use crate::monitor::netlist::{Netlist, Signal};

#[derive(Clone)]
pub(crate) enum Condition {
    /// The signal is true at this step.
    At(usize, Signal),
    /// The event happens if the flag is true, and otherwise never does.
    Happens(bool, Event),
    /// The signal is true infinitely often if the flag is true, and otherwise finitely often.
    Recurs(bool, Signal),
    /// A conjunction if the flag is true, otherwise a disjunction.
    Junction(bool, Vec<Condition>),
}

#[derive(Clone, Copy)]
pub(crate) struct Event {
    pub(crate) now: Signal,
    /// Once this is false, `now` is false at all later steps.
    pub(crate) may_follow: Signal,
}

/// A condition whose events have become latches.
pub(super) struct Latched {
    pub(super) limit: Limit,
    /// For each truth value, false and then true, a stable signal that must end up true for it.
    pub(super) lasting: [Signal; 2],
    /// For each truth value, a signal that stays true for as long as that value is possible.
    pub(super) hopeful: [Signal; 2],
}

/// What decides a condition in the end.
pub(super) enum Limit {
    Stable(Signal),
    Recurring(Acceptance<Signal>),
}

impl Condition {
    /// A flat conjunction if `all`, otherwise a flat disjunction.
    pub(crate) fn junction(all: bool, operands: impl IntoIterator<Item = Condition>) -> Condition {
        let mut flat = Vec::new();
        for operand in operands {
            match operand {
                Condition::Junction(kind, inner) if kind == all => flat.extend(inner),
                other @ (Condition::At(..)
                | Condition::Happens(..)
                | Condition::Recurs(..)
                | Condition::Junction(..)) => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Condition::Junction(all, flat) }
    }

    pub(crate) fn negated(self) -> Condition {
        match self {
            Self::At(step, signal) => Self::At(step, !signal),
            Self::Happens(does, event) => Self::Happens(!does, event),
            Self::Recurs(does, signal) => Self::Recurs(!does, signal),
            Self::Junction(all, operands) => {
                Self::Junction(!all, operands.into_iter().map(Self::negated).collect())
            }
        }
    }

    /// A guess at what the condition costs the engine: its latches, and two for each set.
    pub(crate) fn cost(&self, netlist: &Netlist) -> usize {
        let (mut pending, mut signals, mut sets) = (vec![self], Vec::new(), 0);
        while let Some(condition) = pending.pop() {
            match condition {
                Self::At(_, signal) | Self::Happens(_, Event { now: signal, .. }) => {
                    signals.push(*signal);
                }
                Self::Recurs(_, signal) => {
                    signals.push(*signal);
                    sets += 1;
                }
                Self::Junction(_, operands) => pending.extend(operands),
            }
        }
        netlist.memory(signals) + 2 * sets
    }

    pub(super) fn latched(self, netlist: &mut Netlist) -> Latched {
        match self {
            Self::At(step, signal) => {
                // A formula and its negation watch for the same event.
                let event = Event::at(netlist, step, Signal::new(signal.gate(), false));
                Self::Happens(!signal.is_negated(), event).latched(netlist)
            }
            Self::Happens(does, event) => {
                let seen = netlist.remembered(event.now);
                let mut hopeful = [!seen, netlist.any([seen, event.may_follow])];
                hopeful.rotate_left(usize::from(!does));
                let stable = seen.negated_if(!does);
                Latched { limit: Limit::Stable(stable), lasting: [!stable, stable], hopeful }
            }
            Self::Recurs(does, signal) => Latched {
                limit: Limit::Recurring(recurrence(does, signal)),
                lasting: [Signal::TRUE; 2],
                hopeful: [Signal::TRUE; 2],
            },
            Self::Junction(all, operands) => {
                let operands = with_events_merged(netlist, all, operands).into_iter();
                let operands = operands.map(|it| it.latched(netlist)).collect_vec();
                let mut combined = |pick: fn(&Latched) -> [Signal; 2]| {
                    [false, true].map(|value| {
                        let each = operands.iter().map(|it| pick(it)[usize::from(value)]);
                        netlist.junction(all == value, each)
                    })
                };
                let (lasting, hopeful) = (combined(|it| it.lasting), combined(|it| it.hopeful));
                let limit = Limit::junction(netlist, all, operands.into_iter().map(|it| it.limit));
                Latched { limit, lasting, hopeful }
            }
        }
    }
}

impl Event {
    fn at(netlist: &mut Netlist, step: usize, signal: Signal) -> Event {
        let is_time = netlist.at_step(step);
        Event { now: netlist.all([is_time, signal]), may_follow: !netlist.since_step(step) }
    }
}

/// Joins the events of which any one decides a junction, so that they need only one latch.
fn with_events_merged(
    netlist: &mut Netlist,
    all: bool,
    operands: Vec<Condition>,
) -> Vec<Condition> {
    let (mut deciding, mut others) = (Vec::new(), Vec::new());
    for operand in operands {
        match operand {
            Condition::At(step, it) => deciding.push(Event::at(netlist, step, it.negated_if(all))),
            Condition::Happens(does, event) if does != all => deciding.push(event),
            other @ (Condition::Happens(..) | Condition::Recurs(..) | Condition::Junction(..)) => {
                others.push(other)
            }
        }
    }
    if !deciding.is_empty() {
        let now = netlist.any(deciding.iter().map(|it| it.now));
        let may_follow = netlist.any(deciding.iter().map(|it| it.may_follow));
        others.push(Condition::Happens(!all, Event { now, may_follow }));
    }
    others
}

impl Limit {
    fn junction(netlist: &mut Netlist, all: bool, operands: impl Iterator<Item = Limit>) -> Limit {
        let (mut stable, mut recurring) = (Vec::new(), Vec::new());
        for operand in operands {
            match operand {
                Limit::Stable(signal) => stable.push(signal),
                Limit::Recurring(it) if it == Acceptance::constant(true) => {
                    stable.push(Signal::TRUE);
                }
                Limit::Recurring(it) if it == Acceptance::constant(false) => {
                    stable.push(Signal::FALSE);
                }
                Limit::Recurring(it) => recurring.push(it),
            }
        }
        let stable = netlist.junction(all, stable);
        if recurring.is_empty() {
            return Limit::Stable(stable);
        }
        Limit::Recurring(absorb(netlist, &Acceptance::junction(all, recurring), all, stable))
    }
}

/// The conjunction of a condition with a stable signal if `all`, and otherwise their disjunction.
/// On the way, `Fin a and Fin b` and `Inf a or Inf b` each become one set.
fn absorb(
    netlist: &mut Netlist,
    acceptance: &Acceptance<Signal>,
    all: bool,
    stable: Signal,
) -> Acceptance<Signal> {
    match acceptance {
        Acceptance::Inf(set) => recurrence(true, netlist.junction(all, [*set, stable])),
        Acceptance::Fin(set) => recurrence(false, !netlist.junction(all, [!*set, stable])),
        Acceptance::All(operands) | Acceptance::Any(operands) if operands.is_empty() => {
            let constant = Signal::constant(acceptance.holds_on_all());
            recurrence(true, netlist.junction(all, [constant, stable]))
        }
        Acceptance::All(operands) | Acceptance::Any(operands) => {
            let is_all = matches!(acceptance, Acceptance::All(_));
            let (mut joined, mut others) = (Vec::new(), Vec::new());
            for operand in operands {
                match (absorb(netlist, operand, all, stable), is_all) {
                    (Acceptance::Fin(set), true) | (Acceptance::Inf(set), false) => {
                        joined.push(set);
                    }
                    (other, _) if others.contains(&other) => {}
                    (other, _) => others.push(other),
                }
            }
            others.insert(0, recurrence(!is_all, netlist.any(joined)));
            Acceptance::junction(is_all, others)
        }
    }
}

/// `Inf` if the signal must recur, and otherwise `Fin`.
pub(super) fn recurrence(must_recur: bool, signal: Signal) -> Acceptance<Signal> {
    match signal {
        Signal::FALSE => Acceptance::constant(!must_recur),
        Signal::TRUE => Acceptance::constant(must_recur),
        _ if must_recur => Acceptance::Inf(signal),
        _ => Acceptance::Fin(signal),
    }
}
