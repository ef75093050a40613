//! Propositional formulas as BDDs. The caller decides which diagram stands for each *leaf*: a
//! variable or a comparison.

use srml_bdd::{Bdd, Manager};
use srml_model::{Connective, Prop};

/// A propositional formula as a diagram, given the diagram of each leaf.
pub(crate) fn encode(manager: &Manager, prop: &Prop, leaf: &impl Fn(&Prop) -> Bdd) -> Bdd {
    match prop {
        Prop::Const(value) => manager.constant(*value),
        Prop::Var(_) | Prop::Compare(_) => leaf(prop),
        Prop::Not(inner) => !encode(manager, inner, leaf),
        Prop::Chain(connective, operands) => {
            let mut encoded = operands.iter().map(|it| encode(manager, it, leaf));
            match connective {
                Connective::And => manager.all(encoded),
                Connective::Or => manager.any(encoded),
                Connective::Iff => manager.combine(encoded, true, Bdd::iff),
                Connective::Implies => {
                    let conclusion = encoded.next_back();
                    manager.any(encoded.map(|premise| !premise).chain(conclusion))
                }
            }
        }
    }
}

/// Calls `visit` on each occurrence of a leaf, left to right.
pub(crate) fn visit_leaves(prop: &Prop, visit: &mut impl FnMut(&Prop)) {
    match prop {
        Prop::Const(_) => {}
        Prop::Var(_) | Prop::Compare(_) => visit(prop),
        Prop::Not(inner) => visit_leaves(inner, visit),
        Prop::Chain(_, operands) => operands.iter().for_each(|it| visit_leaves(it, visit)),
    }
}
