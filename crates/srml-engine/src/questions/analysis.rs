//! The steps that report findings, each as soon as it is known.

use srml_model::{Finding, Game, Stop};

use crate::explain::findings::{
    command_findings, formula_finding, goal_findings, power_finding, property_findings, subformulas,
};
use crate::questions::job::{Emit, Event};
use crate::runtime::runner::Runner;

/// Reports the findings that are warnings, and with `describe`, those that hovers show.
pub(super) fn analyse(
    game: &Game,
    runner: &mut Runner,
    emit: Emit,
    describe: bool,
) -> Result<(), Stop> {
    let _span = tracing::info_span!("analysis").entered();
    let publish = |findings: Vec<Finding>| findings.into_iter().map(Event::Finding).for_each(emit);
    publish(runner.step(|it| command_findings(&it.symbolic))?);
    for property in game.properties.indices() {
        publish(runner.step(move |it| property_findings(&it.symbolic, property))?);
    }
    for player in game.players() {
        publish(runner.step(move |it| goal_findings(&it.symbolic, player))?);
    }
    if !describe {
        return Ok(());
    }
    for player in game.players() {
        publish(vec![runner.deterministic_step(move |it| power_finding(&it.symbolic, player))?]);
    }
    // A table that fills up is replaced, and the formulas that were done are not repeated.
    let mut formulas = subformulas(game).peekable();
    runner.with_room(|game, tables| {
        let manager = tables.new_manager();
        while let Some(formula) = formulas.peek() {
            publish(vec![formula_finding(game, &manager, formula)]);
            formulas.next();
        }
    })
}
