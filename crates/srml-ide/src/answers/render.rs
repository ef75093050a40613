//! Answers as the values of [`view`](super::view).

use srml_analysis::{Analysis, Origin};
use srml_model::{
    Answer, CommandKind, Game, ModuleId, Move, Outcomes, Play, Question, State, Trace,
};
use srml_report::{Model, TableLimits, run_table, words};
use srml_syntax::Unit;

use super::lenses::top_title;
use super::solved::{Progress, Solved};
use super::timeline::truth;
use super::view::*;

/// `play` has a player and its play against the answer's witness. Columns count in `unit`.
pub fn view(
    solved: Solved,
    answer: &Answer,
    play: Option<&(ModuleId, Play)>,
    document_version: i32,
    unit: Unit,
) -> View {
    let (model, game) = (solved.model, solved.model.game);
    let mut all = solved.results.select(&Question::all(game)).answers;
    all.retain(|it| it.is_known() || solved.results.cut_short.is_some());
    View {
        document_version,
        question: question(solved, answer),
        questions: all.iter().map(|it| question(solved, it)).collect(),
        reachable_states: solved.results.reachable_states.clone(),
        conflict: answer.conflict.as_ref().map(|it| names(game, &it.players)),
        explanation: solved.explanation(answer).filter(|_| play.is_none()),
        modules: game.modules.indices().map(|it| module(model, it, unit)).collect(),
        runs: runs(model, answer, play),
        play: play.map(|(player, play)| next_moves(game, *player, play)),
    }
}

pub fn outcomes(game: &Game, outcomes: &Outcomes) -> OutcomesView {
    OutcomesView {
        winners: outcomes.winners.iter().map(|it| names(game, it)).collect(),
        truncated: outcomes.truncated,
    }
}

pub fn status(analysis: &Analysis, progress: Progress, uri: String, version: i32) -> Status {
    let state = match progress {
        Progress::NotStarted => SolveState::Unsolved,
        Progress::Running(_) => SolveState::Solving,
        Progress::Finished(_) => SolveState::Solved,
        Progress::Outdated(_) => SolveState::Outdated,
    };
    let answer = progress.current().and_then(|it| it.results.get(Question::NonEmptiness));
    Status {
        uri,
        version,
        state,
        answer: answer.map(|it| (&it.verdict).into()),
        title: top_title(analysis, progress),
    }
}

fn names(game: &Game, modules: &[ModuleId]) -> Vec<String> {
    game.module_names(modules).into_iter().map(String::from).collect()
}

fn question(solved: Solved, answer: &Answer) -> QuestionView {
    let (game, property) = (solved.model.game, answer.question.property());
    QuestionView {
        query: answer.question.query().name(),
        property,
        name: words::question(answer.question),
        formula: property.map(|it| game.properties[it].display_within(&game.variables, 80)),
        answer: (&answer.verdict).into(),
        headline: solved.headline(answer),
    }
}

fn module(Model { analysis, game, origins }: Model, id: ModuleId, unit: Unit) -> ModuleView {
    let position = |offset| {
        let (line, character) = analysis.lines().position(offset, unit);
        Position { line, character }
    };
    let range = |origin: &Origin| {
        let range = analysis.range(origin.node);
        Range { start: position(range.start()), end: position(range.end()) }
    };
    let ranges = |kind| origins.commands(id, kind).iter().map(range).collect();
    ModuleView {
        name: game.modules[id].name.clone(),
        is_environment: game.environment == Some(id),
        variables: game.modules[id]
            .variables
            .iter()
            .map(|it| game.variables[it].name.clone())
            .collect(),
        init: ranges(CommandKind::Init),
        update: ranges(CommandKind::Update),
    }
}

fn runs(model: Model, answer: &Answer, play: Option<&(ModuleId, Play)>) -> Vec<RunView> {
    let game = model.game;
    let run = |kind, title, trace: &Trace, deviation: Option<Departure>| {
        let goal = |module| {
            (game.environment != Some(module))
                .then(|| truth(game, &trace.run, game.goal_of(module)))
        };
        RunView {
            kind,
            title,
            states: trace.run.states.clone(),
            loop_start: trace.run.loop_start,
            commands: trace.commands.clone(),
            goals: game.modules.indices().map(goal).collect(),
            property: answer
                .question
                .property()
                .map(|it| truth(game, &trace.run, &game.properties[it])),
            table: run_table(model, trace, deviation.as_ref().map(|it| it.step), TableLimits::NONE),
            deviation,
        }
    };
    if let Some(&(module, Play { ref trace, deviated_at, .. })) = play {
        let name = &game.modules[module].name;
        let result = if trace.winners.contains(&module) { "wins" } else { "still loses" };
        let title = match deviated_at {
            Some(step) => format!("{name} deviates at step {step}, is punished, and {result}"),
            None => format!("{name} follows the equilibrium so far"),
        };
        return vec![run(
            RunKind::Play,
            title,
            trace,
            deviated_at.map(|step| Departure { module, step }),
        )];
    }
    if let Some(witness) = &answer.witness {
        let what = if matches!(answer.question, Question::ANash(_)) {
            "A counterexample"
        } else {
            "An equilibrium"
        };
        let title = format!("{what} in which {}", words::winners(game, &witness.winners, 6));
        return vec![run(RunKind::Equilibrium, title, witness, None)];
    }
    let Some(example) = answer.conflict.as_ref().and_then(|it| it.example.as_ref()) else {
        return Vec::new();
    };
    let [loses, wins] = words::deviation(game, example);
    let departure = Departure { module: example.player, step: example.step };
    vec![
        run(RunKind::Example, format!("For example, {loses}"), &example.run, None),
        run(RunKind::Deviation, format!("But {wins}"), &example.deviation, Some(departure)),
    ]
}

fn next_moves(game: &Game, player: ModuleId, play: &Play) -> PlayView {
    let upcoming = game.modules[player].values(play.trace.run.at(play.next_step));
    let option = |it: &Move| MoveView {
        values: State(it.values.clone()),
        label: words::choice(game, player, &it.values),
        command: it.command,
        is_prescribed: play.deviated_at.is_none() && it.values == upcoming,
    };
    PlayView {
        module: player,
        next_step: play.next_step,
        options: play.options.iter().map(option).collect(),
    }
}
