//! Follows a deterministic parity automaton, with the number of its state in binary.
//!
//! A formula that nests `U` and `G` several times can have a large normal form and yet a small automaton.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::automata::automaton::Automaton;
use crate::monitor::condition::Condition;
use crate::monitor::netlist::{Netlist, Signal};
use crate::translation::subsets::signal_of;

/// The condition for the automaton's language. Variable `i` of its labels is `letters[i]`.
pub(crate) fn accepts(
    netlist: &mut Netlist,
    automaton: &Automaton,
    letters: &[Signal],
) -> Condition {
    let width = automaton.states.len().next_power_of_two().ilog2() as usize;
    let digits = (0..width).map(|_| netlist.latch()).collect_vec();
    let (mut known, mut taken) = (FxHashMap::default(), Vec::new());
    for (source, edge) in automaton.edges() {
        let literals =
            digits.iter().enumerate().map(|(at, it)| it.negated_if(source >> at & 1 == 0));
        let (is_here, label) =
            (netlist.all(literals), signal_of(netlist, &edge.label, letters, &mut known));
        taken.push((edge, netlist.all([is_here, label])));
    }
    for (at, &digit) in digits.iter().enumerate() {
        let next = netlist.any(taken.iter().filter(|it| it.0.target >> at & 1 == 1).map(|it| it.1));
        netlist.feed(digit, next);
    }
    let mut priorities = taken.iter().map(|it| it.0.priority).sorted().dedup().collect_vec();
    let highest = Signal::constant(priorities.pop().is_some_and(|it| it % 2 == 0));
    priorities.into_iter().rfold(Condition::Recurs(true, highest), |rest, priority| {
        let is_seen =
            netlist.any(taken.iter().filter(|it| it.0.priority == priority).map(|it| it.1));
        let is_even = priority % 2 == 0;
        Condition::junction(!is_even, [Condition::Recurs(is_even, is_seen), rest])
    })
}
