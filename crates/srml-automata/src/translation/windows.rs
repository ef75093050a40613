//! Turns `X` into memory.
//!
//! A *window* is a formula with no `U` and no `R`, so it looks only a few steps ahead. Its value is
//! known that many steps later, from latches that delay its atoms. That takes one latch for each
//! atom and step, where a tableau can need a state for each combination of them.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::formula::nnf::{Formulas, Nnf, NnfId};
use crate::monitor::netlist::{Netlist, Signal};

/// A formula in which each largest window is one atom, and the number of steps by which all its
/// atoms run late. It is `None` if no window has an `X`.
pub(crate) fn with_windows_as_atoms(
    formulas: &mut Formulas,
    netlist: &mut Netlist,
    root: NnfId,
) -> Option<(NnfId, usize)> {
    let mut reach: FxHashMap<NnfId, usize> = FxHashMap::default();
    for id in formulas.parts([root]) {
        let node = formulas.node(id);
        let furthest = node.operands().try_fold(0, |most, it| Some(most.max(*reach.get(&it)?)));
        match (node, furthest) {
            (Nnf::Until(..) | Nnf::Release(..), _) | (_, None) => {}
            (Nnf::Next(_), Some(steps)) => _ = reach.insert(id, steps + 1),
            (_, Some(steps)) => _ = reach.insert(id, steps),
        }
    }
    let lag = reach.values().copied().max().filter(|&it| it > 0)?;
    let (signals, rewritten) = Default::default();
    Some((Windows { formulas, netlist, reach, lag, signals, rewritten }.rewrite(root), lag))
}

struct Windows<'a> {
    formulas: &'a mut Formulas,
    netlist: &'a mut Netlist,
    /// How many steps ahead each window looks.
    reach: FxHashMap<NnfId, usize>,
    lag: usize,
    signals: FxHashMap<(NnfId, usize), Signal>,
    rewritten: FxHashMap<NnfId, NnfId>,
}

impl Windows<'_> {
    fn rewrite(&mut self, id: NnfId) -> NnfId {
        if let Some(&known) = self.rewritten.get(&id) {
            return known;
        }
        let node = self.formulas.node(id).clone();
        let result = if self.reach.contains_key(&id) {
            self.atom(true, vec![id])
        } else if let Nnf::And(operands) | Nnf::Or(operands) = &node {
            let all = matches!(node, Nnf::And(_));
            let (windows, others): (Vec<_>, Vec<_>) =
                operands.iter().partition(|it| self.reach.contains_key(it));
            let mut operands = others.into_iter().map(|it| self.rewrite(it)).collect_vec();
            operands.push(self.atom(all, windows));
            self.formulas.junction(all, operands)
        } else {
            let rewritten: FxHashMap<_, _> =
                node.operands().map(|it| (it, self.rewrite(it))).collect();
            self.formulas.map_operands(id, |_, it| rewritten[&it])
        };
        *self.rewritten.entry(id).or_insert(result)
    }

    /// One atom for the conjunction of some windows if `all`, and otherwise for their disjunction.
    fn atom(&mut self, all: bool, windows: Vec<NnfId>) -> NnfId {
        let signals = windows.into_iter().map(|it| self.value(it, self.lag)).collect_vec();
        match self.netlist.junction(all, signals) {
            signal if signal.gate() == Signal::FALSE.gate() => NnfId::from(signal.is_negated()),
            signal => self.formulas.atom(signal.gate(), !signal.is_negated()),
        }
    }

    /// A window's value so many steps ago.
    fn value(&mut self, id: NnfId, ago: usize) -> Signal {
        if let Some(&known) = self.signals.get(&(id, ago)) {
            return known;
        }
        let signal = match self.formulas.node(id).clone() {
            Nnf::Const(value) => Signal::constant(value),
            Nnf::Atom(gate, positive) => self.netlist.delayed(Signal::new(gate, !positive), ago),
            Nnf::Next(inner) => self.value(inner, ago - 1),
            node @ (Nnf::And(_) | Nnf::Or(_) | Nnf::Until(..) | Nnf::Release(..)) => {
                let inputs = node.operands().map(|it| self.value(it, ago)).collect_vec();
                self.netlist.junction(matches!(node, Nnf::And(_)), inputs)
            }
        };
        *self.signals.entry((id, ago)).or_insert(signal)
    }
}
