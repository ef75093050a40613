//! Propositional formulas as BDDs. The caller decides which diagram stands for each variable.

use srml_bdd::{Bdd, Manager};
use srml_model::{Connective, Prop, VarId};

/// A propositional formula as a diagram, given the diagram of each variable.
pub fn encode(manager: &Manager, prop: &Prop, variable: &impl Fn(VarId) -> Bdd) -> Bdd {
    match prop {
        Prop::Const(value) => manager.constant(*value),
        Prop::Var(var) => variable(*var),
        Prop::Not(inner) => !encode(manager, inner, variable),
        Prop::Chain(connective, operands) => {
            let mut encoded = operands.iter().map(|it| encode(manager, it, variable));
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
