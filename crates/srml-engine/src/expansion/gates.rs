//! Circuits that will be written out as formulas.
//!
//! A formula cannot share its parts, so a circuit's text may be exponentially larger than the
//! circuit. Each gate therefore knows the size of its text before any is written. A gate also has
//! its BDD for as long as that is small. Reading a BDD as nested choices often gives a far shorter
//! formula than adders and dividers do, and then that formula is taken.

use std::cell::RefCell;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use srml_bdd::{Bdd, Manager};
use srml_model::{Connective, Prop, VarId};

use crate::circuit::logic::Logic;

/// A gate keeps its BDD if that has at most this many nodes.
const LARGEST_DIAGRAM: usize = 512;

/// The output of a gate, or its negation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Wire {
    gate: usize,
    is_negated: bool,
}

pub(super) const TRUE: Wire = Wire { gate: 0, is_negated: false };
pub(super) const FALSE: Wire = Wire { gate: 0, is_negated: true };

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Gate {
    True,
    Input(VarId),
    And(Wire, Wire),
    Iff(Wire, Wire),
}

/// What writing a gate out would take.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// The text has at least this many bytes.
    pub(super) bytes: usize,
    pub(super) depth: usize,
}

pub(super) struct Gates {
    manager: Manager,
    gates: RefCell<IndexMap<Gate, (Extent, Option<Bdd>), FxBuildHasher>>,
    choices: RefCell<FxHashMap<Bdd, Wire>>,
}

impl Gates {
    /// Has one input for each name. The manager must have no variables yet.
    pub(super) fn new<'a>(
        manager: Manager,
        names: impl ExactSizeIterator<Item = &'a str>,
    ) -> Gates {
        manager.add_variables(names.len() as u32);
        let leaf = |bytes, diagram| (Extent { bytes, depth: 0 }, Some(diagram));
        let inputs = names.enumerate().map(|(index, name)| {
            (Gate::Input(VarId::new(index)), leaf(name.len(), manager.literal(index as u32, true)))
        });
        let constant = (Gate::True, leaf("true".len(), manager.constant(true)));
        let gates = RefCell::new([constant].into_iter().chain(inputs).collect());
        Gates { manager, gates, choices: RefCell::default() }
    }

    pub(super) fn input(&self, var: VarId) -> Wire {
        Wire { gate: var.index() + 1, is_negated: false }
    }

    pub(super) fn extent(&self, wire: Wire) -> Extent {
        self.gates.borrow()[wire.gate].0
    }

    /// Nested conjunctions become one chain, and so do nested disjunctions.
    pub(super) fn formula(&self, wire: Wire) -> Prop {
        match self.gate(wire) {
            Gate::True => Prop::Const(!wire.is_negated),
            Gate::Input(var) if wire.is_negated => Prop::Not(Box::new(Prop::Var(var))),
            Gate::Input(var) => Prop::Var(var),
            Gate::Iff(left, right) => {
                let operands = [left, right.negated_if(wire.is_negated)];
                Prop::Chain(Connective::Iff, operands.map(|it| self.formula(it)).into())
            }
            Gate::And(left, right) => {
                let (mut operands, mut pending) = (Vec::new(), vec![right, left]);
                while let Some(next) = pending.pop() {
                    match self.gate(next) {
                        Gate::And(left, right) if !next.is_negated => pending.extend([right, left]),
                        Gate::True | Gate::Input(_) | Gate::And(..) | Gate::Iff(..) => {
                            operands.push(self.formula(next.negated_if(wire.is_negated)))
                        }
                    }
                }
                Prop::Chain(
                    if wire.is_negated { Connective::Or } else { Connective::And },
                    operands,
                )
            }
        }
    }

    fn gate(&self, wire: Wire) -> Gate {
        *self.gates.borrow().get_index(wire.gate).expect("a wire has a gate").0
    }

    fn diagram(&self, wire: Wire) -> Option<Bdd> {
        let diagram = self.gates.borrow()[wire.gate].1.clone()?;
        Some(if wire.is_negated { !diagram } else { diagram })
    }

    fn joined(&self, gate: Gate, operands: [Wire; 2], operator: fn(&Bdd, &Bdd) -> Bdd) -> Wire {
        self.manager.stop_if_asked();
        if let Some(gate) = self.gates.borrow().get_index_of(&gate) {
            return Wire { gate, is_negated: false };
        }
        let diagram = self.diagram(operands[0]).zip(self.diagram(operands[1]));
        let diagram = diagram.map(|(left, right)| operator(&left, &right));
        if let Some(constant) = diagram.as_ref().filter(|it| it.is_true() || it.is_false()) {
            return FALSE.negated_if(constant.is_true());
        }
        let [left, right] = operands.map(|it| self.extent(it));
        let extent = Extent {
            bytes: left.bytes.saturating_add(right.bytes).saturating_add(" or ".len()),
            depth: left.depth.max(right.depth) + 1,
        };
        let diagram = diagram.filter(|it| it.size() <= LARGEST_DIAGRAM);
        Wire {
            gate: self.gates.borrow_mut().insert_full(gate, (extent, diagram)).0,
            is_negated: false,
        }
    }

    /// A BDD as a choice on its first variable between the formulas of its two halves.
    fn nested_choices(&self, diagram: Bdd) -> Wire {
        let Some((variable, high, low)) = diagram.top() else {
            return FALSE.negated_if(diagram.is_true());
        };
        if let Some(&known) = self.choices.borrow().get(&diagram) {
            return known;
        }
        let input = self.input(VarId::new(variable as usize));
        let (only_high, only_low) = (high.minus(&low), low.minus(&high));
        let [high, low] = [high, low].map(|it| self.nested_choices(it));
        let wire = match () {
            () if only_low.is_false() && low != FALSE => self.or(&self.and(&input, &high), &low),
            () if only_high.is_false() && high != FALSE => {
                self.or(&self.and(&input.negated_if(true), &low), &high)
            }
            () if (only_high | only_low).is_true() => self.iff(&input, &high),
            () => self.ite(&input, &high, &low),
        };
        self.choices.borrow_mut().insert(diagram, wire);
        wire
    }
}

impl Wire {
    fn negated_if(self, negate: bool) -> Wire {
        Wire { is_negated: self.is_negated != negate, ..self }
    }
}

impl Logic for &Gates {
    type Bit = Wire;

    fn constant(&self, value: bool) -> Wire {
        FALSE.negated_if(value)
    }

    fn not(&self, wire: &Wire) -> Wire {
        wire.negated_if(true)
    }

    fn and(&self, &left: &Wire, &right: &Wire) -> Wire {
        match (left, right) {
            (FALSE, _) | (_, FALSE) => FALSE,
            (TRUE, other) | (other, TRUE) => other,
            _ if left == right => left,
            _ => self.joined(Gate::And(left, right), [left, right], |left, right| left & right),
        }
    }

    fn iff(&self, &left: &Wire, &right: &Wire) -> Wire {
        match (left, right) {
            (TRUE, other) | (other, TRUE) => other,
            (FALSE, other) | (other, FALSE) => other.negated_if(true),
            _ => self.joined(Gate::Iff(left, right), [left, right], Bdd::iff),
        }
    }

    fn ite(&self, condition: &Wire, &then: &Wire, &otherwise: &Wire) -> Wire {
        match (then, otherwise) {
            _ if then == otherwise => then,
            (TRUE, other) => self.or(condition, &other),
            (other, TRUE) => self.or(&self.not(condition), &other),
            _ => self.or(&self.and(condition, &then), &self.and(&self.not(condition), &otherwise)),
        }
    }

    fn tidied(&self, wire: Wire) -> Wire {
        let other = self.diagram(wire).map(|it| self.nested_choices(it));
        other.filter(|&it| self.extent(it).bytes <= self.extent(wire).bytes).unwrap_or(wire)
    }
}
