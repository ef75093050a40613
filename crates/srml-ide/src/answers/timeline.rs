//! Why a formula is true or false on a run: each subformula's value at each step.

use srml_model::{Game, Ltl, Prop, Run};

use super::view::Truth;

/// How many subformulas of one formula are explained, shared out among its operands.
const MOST_PARTS: usize = 200;

pub(super) fn truth(game: &Game, run: &Run, formula: &Ltl) -> Truth {
    explain(game, run, formula, MOST_PARTS)
}

fn explain(game: &Game, run: &Run, formula: &Ltl, budget: usize) -> Truth {
    let operands = match formula {
        // The row of a variable already shows its negation.
        Ltl::Now(Prop::Not(inner)) if !matches!(**inner, Prop::Var(_)) => {
            vec![Ltl::Now((**inner).clone())]
        }
        Ltl::Now(Prop::Chain(_, operands)) if operands.len() < budget => {
            operands.iter().cloned().map(Ltl::Now).collect()
        }
        _ => formula.operands().to_vec(),
    };
    let share = (budget - 1) / operands.len().max(1);
    Truth {
        text: formula.display_within(&game.variables, 160),
        values: run.truth(formula).into_iter().map(|it| if it { '1' } else { '0' }).collect(),
        operands: operands
            .iter()
            .filter(|_| share > 0)
            .map(|it| explain(game, run, it, share))
            .collect(),
    }
}
