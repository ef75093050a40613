//! Why a formula is true or false on a run: each subformula's value at each step.

use itertools::Itertools;
use srml_analysis::hir::{ItemKind, Kind, NodeId, Quantifier};
use srml_analysis::{Analysis, Bindings, GlobalKind, Origin};
use srml_model::{Game, Ltl, Prop, Run, Sort};
use srml_report::Model;

use super::view::Truth;

/// How many subformulas of one formula are explained, shared out among its operands.
const MOST_PARTS: usize = 200;

const WIDTH: usize = 160;

/// A typed formula is taken apart as it is written, so that its definitions keep their names.
pub(super) fn truth(model: Model, run: &Run, formula: &Ltl, origin: Option<&Origin>) -> Truth {
    let hir = model.analysis.hir();
    let written = origin
        .filter(|_| hir.has_typed_forms)
        .and_then(|it| Some((hir.entry(it.node)?.formula?, &it.bindings)));
    match written {
        Some((node, bindings)) => {
            // Each part is unfolded anew, so many members or goals get fewer each.
            let rows = model.game.modules.len().max(model.game.goals.len());
            let budget = MOST_PARTS.min(8 + 10 * MOST_PARTS / rows);
            explain_written(model.analysis, run, formula, (node, bindings), budget)
        }
        None => explain(model.game, run, formula, MOST_PARTS),
    }
}

pub(super) fn row(run: &Run, formula: &Ltl) -> String {
    run.truth(formula).into_iter().map(|it| if it { '1' } else { '0' }).collect()
}

fn explain_written(
    analysis: &Analysis,
    run: &Run,
    formula: &Ltl,
    (node, bindings): (NodeId, &Bindings),
    budget: usize,
) -> Truth {
    let node = analysis.hir().unwrapped(node);
    let parts = written_parts(analysis, node, bindings, budget);
    let share = (budget - 1) / parts.len().max(1);
    let explain_part = |(part, bindings): &(NodeId, Bindings)| {
        Some(explain_written(
            analysis,
            run,
            &analysis.formula(*part, bindings)?,
            (*part, bindings),
            share,
        ))
    };
    Truth {
        text: analysis.print_instance(node, bindings, WIDTH),
        values: row(run, formula),
        operands: parts.iter().filter(|_| share > 0).filter_map(explain_part).collect(),
    }
}

/// The operands that have a truth of their own, the instances of a quantifier, or a definition's body.
fn written_parts(
    analysis: &Analysis,
    node: NodeId,
    bindings: &Bindings,
    most: usize,
) -> Vec<(NodeId, Bindings)> {
    let hir = analysis.hir();
    let children = hir.children(node).collect_vec();
    let body = |name: NodeId, arguments: &[NodeId]| {
        let GlobalKind::Item(ItemKind::Definition, index) =
            analysis.scope().global(hir, name)?.kind
        else {
            return None;
        };
        let bound = hir.items[index]
            .parameters
            .iter()
            .zip(arguments)
            .map(|(&parameter, &it)| Some((parameter, analysis.constant(it, bindings)?)));
        Some((hir.items[index].body?, bound.collect::<Option<_>>()?))
    };
    match (hir.kind(node), &children[..]) {
        (Kind::Name(..), _) => Vec::from_iter(body(node, &[])),
        (Kind::Call, [name, arguments @ ..]) => Vec::from_iter(body(*name, arguments)),
        (Kind::Quantified(Quantifier::Forall | Quantifier::Exists), [binders @ .., body]) => {
            analysis.instances(binders, bindings, most).into_iter().map(|it| (*body, it)).collect()
        }
        (Kind::Element | Kind::Compare(_) | Kind::In | Kind::Quantified(_), _) => Vec::new(),
        _ => {
            let has_truth = |it: &NodeId| {
                hir.kind(*it).is_formula()
                    && analysis.sort_of(*it).is_none_or(|sort| sort == Sort::Bool)
            };
            children.into_iter().filter(has_truth).map(|it| (it, bindings.clone())).collect()
        }
    }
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
        Ltl::Now(_)
        | Ltl::Not(_)
        | Ltl::Chain(..)
        | Ltl::Next(_)
        | Ltl::Eventually(_)
        | Ltl::Always(_)
        | Ltl::Until(_)
        | Ltl::Step(_)
        | Ltl::Payoff(_)
        | Ltl::Payoffs(_) => formula.operands().to_vec(),
    };
    let share = (budget - 1) / operands.len().max(1);
    Truth {
        text: formula.display_within(&game.variables, WIDTH),
        values: row(run, formula),
        operands: operands
            .iter()
            .filter(|_| share > 0)
            .map(|it| explain(game, run, it, share))
            .collect(),
    }
}
