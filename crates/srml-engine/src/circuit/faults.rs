//! The states in which something goes out of range. This mirrors `Game::range_error`, which
//! confirms each fault on explicit values.

use srml_model::{Game, Ltl, ModuleId};

use crate::circuit::expression::Circuit;
use crate::circuit::logic::{Logic, Ternary};

/// Whether the types alone show that no state has a fault. `init` commands are not considered.
pub(crate) fn types_rule_out_faults(game: &Game) -> bool {
    let unknown = game.variables.iter().map(|it| vec![None; it.domain.digits()]).collect();
    let circuit = Circuit::new(Ternary, unknown);
    let environment = game.environment.and_then(|it| in_commands(&circuit, game, it));
    in_one_state(&circuit, game).chain(environment).all(|fault| fault == Some(false))
}

/// The faults of the players' `update` commands, of the goals and measures, and of the properties.
pub(crate) fn in_one_state<L: Logic>(
    circuit: &Circuit<L>,
    game: &Game,
) -> impl Iterator<Item = L::Bit> {
    let formulas = game.formulas().map(|it| in_formula(circuit, it));
    let measures = game.measures().map(|(_, it)| circuit.term(&it.term).fault);
    game.players()
        .map(|it| in_commands(circuit, game, it))
        .chain(formulas)
        .chain(measures)
        .flatten()
}

/// The faults of a module's `update` commands. The circuit must read what the module sees.
pub(crate) fn in_commands<L: Logic>(
    circuit: &Circuit<L>,
    game: &Game,
    module: ModuleId,
) -> Option<L::Bit> {
    let logic = &circuit.logic;
    let (mut faults, mut is_read) = (Vec::new(), logic.constant(true));
    for command in &game.modules[module].update {
        let guard = circuit.prop(&command.guard);
        let in_action = circuit.any_fault(command.assignments.iter().map(|(var, assigned)| {
            circuit.assigned(assigned, &game.variables[*var].domain)?.fault
        }));
        let in_action = in_action.map(|it| logic.and(&guard.value, &it));
        faults.push(circuit.any_fault([guard.fault, in_action]).map(|it| logic.and(&is_read, &it)));
        if Some(module) == game.environment {
            is_read = logic.and(&is_read, &logic.not(&guard.value));
        }
    }
    circuit.any_fault(faults)
}

fn in_formula<L: Logic>(circuit: &Circuit<L>, formula: &Ltl) -> Option<L::Bit> {
    match formula {
        Ltl::Now(prop) => circuit.prop(prop).fault,
        Ltl::Step(prop) => {
            circuit.any_fault(prop.present_parts().iter().map(|it| circuit.term(it).fault))
        }
        Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => {
            circuit.any_fault(formula.operands().iter().map(|it| in_formula(circuit, it)))
        }
    }
}
