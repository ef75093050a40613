//! The runs of a view, each with its caption and what the players get on it.

use srml_model::{
    Answer, CommandId, Concept, Deviation, Game, GoalId, History, IndexVec, Ltl, ModuleId, Play,
    PropertyId, Question, RangeError, State, Trace,
};
use srml_report::tables::{Layout, RunTable};
use srml_report::{Model, words};

use super::timeline::{row, truth};
use super::view::{Departure, GoalView, MeasureView, PayoffView, RunKind, RunView, Truth};

/// A caption names at most this many players.
const MOST_NAMES: usize = 6;
const WIDEST_MEASURE: usize = 160;

/// The witness and any deviation from it, or else the runs that show why there is no witness.
pub(super) fn of_answer(model: Model, answer: &Answer) -> Vec<RunView> {
    let (renderer, game) =
        (RunRenderer { model, property: answer.question.property() }, model.game);
    if let Some(threat) = &answer.empty_threat {
        return words::runs_of_threat(model, threat)
            .into_iter()
            .map(|it| renderer.captioned(it))
            .collect();
    } else if let Some(history) = answer.subgame.as_ref().filter(|it| !it.states.is_empty()) {
        let (table, title) = (
            RunTable::of_history(model, history, Layout::UNBOUNDED).lines(),
            "The history that leads to that subgame",
        );
        let History { states, commands } = history.clone();
        return vec![finite(game, RunKind::History, title, states, commands, table)];
    }
    let deviation =
        answer.deviation.as_ref().or(answer.conflict.as_ref().and_then(|it| it.example.as_ref()));
    let Some(run) = deviation.map(|it| &it.run).or(answer.witness.as_ref()) else {
        return Vec::new();
    };
    let outcome = words::outcome(game, run, MOST_NAMES);
    let equilibrium = match game.concept {
        Concept::None => "A run",
        Concept::Core => "A run of the core",
        Concept::Nash | Concept::SubgamePerfect | Concept::Strong(_) => "An equilibrium",
    };
    let (kind, title) = match (&answer.question, deviation) {
        (&Question::Profile(profile), _) => {
            let history = deviation.and_then(|it| it.history).filter(|&it| it > 0);
            let when = history.map_or(String::new(), |it| format!(" from step {it} on"));
            (
                RunKind::Profile,
                format!("When all follow {}{when}, {outcome}", game.profiles[profile].name),
            )
        }
        (Question::NonEmptiness | Question::ENash(_) | Question::ANash(_), Some(example)) => {
            (RunKind::Example, format!("For example, {}", words::deviation(model, example)[0]))
        }
        (Question::NonEmptiness | Question::ENash(_), None) => {
            (RunKind::Equilibrium, format!("{equilibrium} in which {outcome}"))
        }
        (Question::ANash(_), None) => {
            (RunKind::Equilibrium, format!("A counterexample in which {outcome}"))
        }
        (Question::Force { .. }, _) => (RunKind::Example, words::DEFEAT.to_owned()),
    };
    [renderer.run(kind, title, run, None)]
        .into_iter()
        .chain(deviation.map(|it| renderer.deviation(it)))
        .collect()
}

/// A player's play against the witness of an answer.
pub(super) fn of_play(model: Model, answer: &Answer, player: ModuleId, play: &Play) -> RunView {
    let renderer = RunRenderer { model, property: answer.question.property() };
    let name = &model.game.modules[player].name;
    let Some((step, witness)) = play.deviated_at.zip(answer.witness.as_ref()) else {
        let title = format!("{name} follows the equilibrium so far");
        return renderer.run(RunKind::Play, title, &play.trace, None);
    };
    let result = result_of_play(model.game, player, witness, &play.trace);
    let punished = if play.is_punished { ", is punished," } else { "" };
    let title = format!("{name} deviates at step {step}{punished} and {result}");
    let departure = Departure { module: player, modules: vec![player], step };
    let left = Leaving { departure, from: witness, marked: Some(step) };
    renderer.run(RunKind::Play, title, &play.trace, Some(left))
}

fn result_of_play(game: &Game, player: ModuleId, witness: &Trace, played: &Trace) -> String {
    match (game.has_payoffs(), witness.payoffs[player], played.payoffs[player]) {
        (true, had, gets) if had == gets => format!("gets {gets}, as it did before"),
        (true, had, gets) => format!("gets {gets} instead of {had}"),
        _ if [witness, played].iter().all(|it| it.winners.contains(&player)) => "still wins".into(),
        _ if played.winners.contains(&player) => "wins".into(),
        _ if witness.winners.contains(&player) => "loses".into(),
        _ => "still loses".into(),
    }
}

pub(super) fn to_fault(model: Model, error: &RangeError, title: &str) -> RunView {
    let (states, commands) = (error.states.clone(), error.commands.clone());
    let table = RunTable::of_fault(model, error, Layout::UNBOUNDED).lines();
    finite(model.game, RunKind::OutOfRange, title, states, commands, table)
}

/// A run with no loop. It has no rows for goals, since only an infinite run gives them a truth.
pub(crate) fn finite(
    game: &Game,
    kind: RunKind,
    title: &str,
    states: Vec<State>,
    commands: Vec<IndexVec<ModuleId, Option<CommandId>>>,
    table: Vec<String>,
) -> RunView {
    let (table_modules, table) = split_modules(table, states.len());
    RunView {
        kind,
        title: title.into(),
        loop_start: states.len(),
        states,
        commands,
        goals: game.modules.iter().map(|_| None).collect(),
        payoffs: Vec::new(),
        property: None,
        deviation: None,
        table,
        table_modules,
    }
}

/// The line of a table that names the modules, and the lines below it.
fn split_modules(mut table: Vec<String>, step_count: usize) -> (String, Vec<String>) {
    let rest = table.split_off(table.len().saturating_sub(step_count + 1));
    (table.concat(), rest)
}

/// How a run leaves another.
struct Leaving<'a> {
    departure: Departure,
    from: &'a Trace,
    /// The step that the table marks as a deviation.
    marked: Option<usize>,
}

/// Turns traces into runs that each have a row for the same property.
#[derive(Clone, Copy)]
struct RunRenderer<'a> {
    model: Model<'a>,
    property: Option<PropertyId>,
}

impl RunRenderer<'_> {
    fn captioned(self, run: words::CaptionedRun) -> RunView {
        let left = run.departure.map(|(from, module, step)| Leaving {
            departure: Departure { module, modules: vec![module], step },
            from,
            marked: Some(step),
        });
        let kind = if left.is_some() { RunKind::Deviation } else { RunKind::Example };
        self.run(kind, run.caption, run.trace, left)
    }

    fn deviation(self, found: &Deviation) -> RunView {
        let [_, after] = words::deviation(self.model, found);
        let departure = Departure {
            module: found.players[0],
            modules: found.players.clone(),
            step: found.step,
        };
        let marked = found.marked_step(self.model.game);
        let left = Some(Leaving { departure, from: &found.run, marked });
        self.run(RunKind::Deviation, format!("But {after}"), &found.deviation, left)
    }

    fn run(self, kind: RunKind, title: String, trace: &Trace, left: Option<Leaving>) -> RunView {
        let model @ Model { game, origins, .. } = self.model;
        let before = left.as_ref().map(|it| it.from);
        let has_payoffs = game.has_payoffs();
        let table = RunTable::of_run(
            model,
            trace,
            left.as_ref().and_then(|it| it.marked),
            Layout::UNBOUNDED,
        );
        let (table_modules, table) = split_modules(table.lines(), trace.commands.len());
        let players =
            || game.modules.indices().map(|it| (game.environment != Some(it)).then_some(it));
        let payoff = |player: ModuleId| PayoffView {
            total: trace.payoffs[player],
            best: (!game.has_measure(player)).then(|| game.best_payoff(player)),
            before: before.map(|it| it.payoffs[player]),
            goals: self.goals(trace, player),
            measure: self.measure(trace, player),
        };
        RunView {
            kind,
            title,
            states: trace.run.states.clone(),
            loop_start: trace.run.loop_start,
            commands: trace.commands.clone(),
            goals: players().map(|it| Some(self.winning(trace, it?))).collect(),
            payoffs: players().filter(|_| has_payoffs).map(|it| it.map(payoff)).collect(),
            property: self.property.map(|it| {
                truth(model, &trace.run, &game.properties[it], Some(&origins.properties[it]))
            }),
            table,
            table_modules,
            deviation: left.map(|it| it.departure),
        }
    }

    /// The row that says whether a player wins. With payoffs it has no subformulas, since each goal has a row.
    fn winning(self, trace: &Trace, player: ModuleId) -> Truth {
        let game = self.model.game;
        if !game.has_payoffs() {
            return self.goal(trace, game.modules[player].goals.first().copied()).truth;
        }
        Truth {
            text: format!("wins({})", game.modules[player].name),
            values: row(&trace.run, &game.winning(player)),
            operands: Vec::new(),
        }
    }

    fn measure(self, trace: &Trace, player: ModuleId) -> Option<MeasureView> {
        let measure = self.model.measure(player, WIDEST_MEASURE)?;
        let values = trace.run.states.iter().map(|it| measure.value(it)?.try_into().ok());
        Some(MeasureView {
            values: values.collect::<Option<_>>()?,
            adds: trace.run.value_of(measure.measure),
            direction: measure.direction.keyword(),
            name: measure.name,
        })
    }

    fn goals(self, trace: &Trace, player: ModuleId) -> Vec<GoalView> {
        match &self.model.game.modules[player].goals[..] {
            [] if !self.model.game.has_measure(player) => vec![self.goal(trace, None)],
            stated => stated.iter().map(|&it| self.goal(trace, Some(it))).collect(),
        }
    }

    /// `None` is the goal `true` of a player who states none.
    fn goal(self, trace: &Trace, goal: Option<GoalId>) -> GoalView {
        let Model { game, origins, .. } = self.model;
        let unstated = Ltl::TRUE;
        let (formula, worth) =
            goal.map_or((&unstated, 1), |it| (&game.goals[it].formula, game.goals[it].worth));
        let origin = goal.map(|it| &origins.goals[it]);
        let label = origin.and_then(|it| self.model.analysis.label(it));
        GoalView { worth, label, truth: truth(self.model, &trace.run, formula, origin) }
    }
}
