//! What was found about an assertion.

use std::ops::Range;

use itertools::Itertools;
use srml_analysis::hir::{Kind, NodeId, Quantifier};
use srml_analysis::{Analysis, Assertion, Bindings};
use srml_model::{Answer, Connective, Game, ModuleId, Question, Run, Trace, Verdict};

use super::lists::{MOST_NAMES, agreeing};
use super::outcomes::players;
use super::verdicts::{equilibrium, headline, short_headline};
use crate::model::Model;

/// Among the instances of a `forall`, this many are searched for one that fails.
const MOST_INSTANCES: usize = 2000;
const WIDEST_PART: usize = 120;

/// Which instance of a `for` an assertion is, such as `i = 0, j = red`.
pub fn instance(analysis: &Analysis, assertion: &Assertion) -> String {
    assertion
        .bindings
        .iter()
        .map(|(name, value)| format!("{} = {value}", analysis.hir().name(*name)))
        .join(", ")
}

/// The players who have stayed free on a run, where `all but any` lets them choose. `None` if it does not.
pub(crate) fn free_players(game: &Game, trace: &Trace) -> Option<Vec<ModuleId>> {
    let mut choices = game.variables.indices().filter(|&it| game.is_freedom(it)).peekable();
    choices.peek()?;
    Some(choices.filter(|&it| trace.run.at(0).is_set(it)).map(|it| game.owner(it)).collect())
}

/// What the answer that decides an assertion says, in a sentence or two. `is_vacuous` says that the
/// assertion fails for want of an equilibrium.
pub(crate) fn finding(
    model: Model,
    assertion: &Assertion,
    answer: &Answer,
    is_vacuous: bool,
) -> String {
    let game = model.game;
    let (kind, is_yes) = (equilibrium(game.concept), answer.verdict == Verdict::Yes);
    let within = if game.concept.has_punishments() { "in" } else { "on" };
    let mut sentence = match answer.question {
        _ if is_vacuous => format!("There is no {kind}, and an assertion never holds vacuously"),
        Question::NonEmptiness => format!("There is {} {kind}", if is_yes { "a" } else { "no" }),
        Question::ENash(_) if answer.empty_threat.is_some() => {
            "The formula holds only with an empty threat".to_owned()
        }
        Question::ENash(_) => {
            format!("The formula holds {within} {} {kind}", if is_yes { "some" } else { "no" })
        }
        Question::ANash(_) if is_yes => format!("The formula holds {within} every {kind}"),
        Question::ANash(_) => format!("The formula fails {within} some {kind}"),
        Question::Profile(_) if !is_yes => {
            format!("{}: {}", headline(game, answer), short_headline(game, answer))
        }
        Question::Profile(_) | Question::Force { .. } => headline(game, answer),
    };
    let run = answer.equilibrium();
    sentence += &match run.and_then(|it| free_players(game, it)) {
        None => String::new(),
        Some(free) if free.is_empty() => ", although every player follows the profile".to_owned(),
        Some(free) => format!(
            ", when {} {} the profile",
            players(game, &free, MOST_NAMES),
            agreeing("leave", free.len())
        ),
    };
    let formula = model.analysis.hir().entry(assertion.node).and_then(|it| it.formula);
    let counterexample = run.filter(|_| matches!(answer.question, Question::ANash(_))).zip(formula);
    let part = counterexample.and_then(|(trace, formula)| {
        failing_part(model.analysis, &trace.run, formula, &assertion.bindings)
    });
    sentence + "." + &part.unwrap_or_default()
}

/// A part of a formula at one position of a run.
struct Part {
    node: NodeId,
    bindings: Bindings,
    position: usize,
}

/// If a formula that is false on a run is made of conjuncts, a sentence that names one which is false too.
fn failing_part(
    analysis: &Analysis,
    run: &Run,
    formula: NodeId,
    bindings: &Bindings,
) -> Option<String> {
    let hir = analysis.hir();
    let first_failure = |node, bindings: Bindings, positions: Range<usize>| {
        let truth = run.truth(&analysis.formula(node, &bindings)?);
        let position = positions.into_iter().find(|&it| !truth[run.position(it)])?;
        Some(Part { node, bindings, position })
    };
    let (mut part, mut conjunct) =
        (Part { node: formula, bindings: bindings.clone(), position: 0 }, None);
    loop {
        let (node, here) = (hir.unwrapped(part.node), part.position..part.position + 1);
        let mut operands = hir.children(node).collect_vec();
        let (kind, ahead) = (hir.kind(node), part.position..part.position + run.states.len());
        let inner = if kind == Kind::Chain(Connective::And) {
            operands
                .into_iter()
                .find_map(|it| first_failure(it, part.bindings.clone(), here.clone()))
        } else if kind == Kind::Quantified(Quantifier::Forall) {
            let body = operands.pop()?;
            let instances = analysis.instances(&operands, &part.bindings, MOST_INSTANCES);
            instances.into_iter().find_map(|it| first_failure(body, it, here.clone()))
        } else if kind == Kind::Always {
            first_failure(operands[0], part.bindings.clone(), ahead)
        } else {
            None
        };
        let Some(inner) = inner else { return conjunct };
        if kind != Kind::Always {
            let when = if inner.position == 0 {
                String::new()
            } else {
                format!(" at step {}", inner.position)
            };
            conjunct = Some(format!(
                " The part `{}` is false{when}.",
                analysis.print_instance(inner.node, &inner.bindings, WIDEST_PART)
            ));
        }
        part = inner;
    }
}
