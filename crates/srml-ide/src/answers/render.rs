//! Answers as the values of [`view`](super::view).

use srml_analysis::hir::NodeId;
use srml_analysis::{Analysis, Level};
use srml_model::{
    Answer, Choices, CommandKind, Concept, Domain, Game, ModuleId, Move, Outcomes, Payoffs, Play,
    Question, RangeError, Restraint, State, VarId,
};
use srml_report::{Model, words};
use srml_syntax::Unit;

use super::faults::FaultWords;
use super::lenses::top_title;
use super::offers::offers_in_play;
use super::solved::{Progress, Solved};
use super::view::*;
use super::{properties, runs};

/// The version of the text that a view's positions are in, and what their columns count.
#[derive(Clone, Copy)]
pub struct Stamp {
    pub version: i32,
    pub unit: Unit,
}

/// `play` has a player and its play against the answer's witness.
pub fn view(
    solved: Solved,
    answer: &Answer,
    play: Option<&(ModuleId, Play)>,
    stamp: Stamp,
) -> View {
    let (model, game) = (solved.model, solved.model.game);
    let own_witness = solved.results.known(&answer.question).and_then(Answer::equilibrium);
    let has_example = |it: &&Answer| {
        let example = it.conflict.as_ref().and_then(|it| it.example.as_ref());
        play.is_none() && (example.is_some() || it.empty_threat.is_some())
    };
    let (explanation, reasons) = explanation_and_reasons(solved, answer);
    let playable = answer.equilibrium().filter(|_| game.concept.has_punishments());
    View {
        can_deviate: playable.is_some(),
        deviators: playable.map_or(Vec::new(), |it| match game.concept.covers_every_history() {
            true => names(game, &Vec::from_iter(game.players())),
            false => names(game, &game.losers(it)),
        }),
        credible_concept: words::may_rest_on_an_empty_threat(game, [answer])
            .then(|| Concept::SubgamePerfect.to_string()),
        has_strategies: play.is_none()
            && own_witness.is_some()
            && own_witness == answer.witness.as_ref(),
        conflict: answer.conflict.as_ref().map(|it| names(game, &it.players)),
        explanation: explanation.filter(|_| play.is_none()),
        reasons: if play.is_none() { reasons } else { Vec::new() },
        example_query: solved
            .generalisation(answer)
            .filter(has_example)
            .map(|it| it.question.name()),
        runs: match play {
            Some((player, play)) => vec![runs::of_play(model, answer, *player, play)],
            None => runs::of_answer(model, answer),
        },
        play: play.map(|(player, play)| next_moves(model, *player, play)),
        ..with_all_verdicts(solved, question(solved, answer), stamp)
    }
}

/// The explanation as one paragraph, and a list with a sentence for each group of losers who are held
/// back. With many losers, one paragraph for it all would be unreadable.
fn explanation_and_reasons(solved: Solved, answer: &Answer) -> (Option<String>, Vec<String>) {
    let mut brief = answer.clone();
    brief.restraints.retain(|(_, it)| *it == Restraint::NoBetterRun);
    let is_listed = |loser| brief.restraint(loser).is_none();
    (solved.explanation(&brief), words::restraints(solved.model.game, answer, is_listed))
}

/// The view of a model that goes out of range, or has an illegal move.
pub fn fault_view(model: Model, error: &RangeError, stamp: Stamp) -> View {
    let (question, fault) = (Question::NonEmptiness, FaultWords::of(error));
    let question = QuestionView {
        query: question.name(),
        property: None,
        profile: None,
        name: words::question(&question),
        formula: None,
        label: None,
        line: None,
        answer: VerdictView::Unknown,
        headline: fault.name.into(),
    };
    let run = (!error.states.is_empty()).then(|| runs::to_fault(model, error, fault.caption));
    View {
        explanation: model.analysis.range_diagnostic(error, Level::Error).map(|it| it.message),
        runs: Vec::from_iter(run),
        fault: Some(range(model.analysis, model.origins.sites[error.fault.site], stamp.unit)),
        ..blank(model, question, stamp)
    }
}

/// What every view of a model has.
fn blank(model: Model, question: QuestionView, stamp: Stamp) -> View {
    View {
        document_version: stamp.version,
        question,
        assertion: None,
        questions: Vec::new(),
        profiles: Vec::new(),
        properties: properties::formulas(model),
        concept: model.game.concept.to_string(),
        is_concept_overridden: model.analysis.overrides().concept.is_some(),
        has_payoffs: model.game.has_payoffs(),
        can_deviate: false,
        deviators: Vec::new(),
        credible_concept: None,
        has_strategies: false,
        reachable_states: None,
        conflict: None,
        explanation: None,
        reasons: Vec::new(),
        example_query: None,
        modules: model.game.modules.indices().map(|it| module(model, it, stamp.unit)).collect(),
        runs: Vec::new(),
        play: None,
        fault: None,
    }
}

fn with_all_verdicts(solved: Solved, shown: QuestionView, stamp: Stamp) -> View {
    let is_final = |it: &&Answer| it.is_known() || solved.results.cut_short().is_some();
    let all = solved.results.answers().iter().filter(is_final).map(|it| question(solved, it));
    let (profiles, questions) = all.partition(|it| it.profile.is_some());
    View {
        questions,
        profiles,
        reachable_states: solved.results.reachable_states.clone(),
        ..blank(solved.model, shown, stamp)
    }
}

pub fn outcomes(game: &Game, outcomes: &Outcomes) -> OutcomesView {
    let named = |payoffs: &Payoffs| {
        game.players().map(|it| (game.modules[it].name.clone(), payoffs[it])).collect()
    };
    OutcomesView {
        payoffs: outcomes.payoffs.iter().map(named).collect(),
        winners: outcomes.winners.iter().map(|it| names(game, it)).collect(),
        truncated: outcomes.truncated,
    }
}

pub fn status(analysis: &Analysis, progress: Progress, uri: String, version: i32) -> Status {
    let state = match progress {
        Progress::NotStarted => SolveState::Unsolved,
        Progress::Running(_) => SolveState::Solving,
        Progress::Finished(_) | Progress::OutOfRange(..) => SolveState::Solved,
        Progress::Outdated(_) => SolveState::Outdated,
    };
    let answer = progress.current().and_then(|it| it.existence());
    Status {
        uri,
        version,
        state,
        answer: answer.map(|it| (&it.verdict).into()),
        reason: progress.current().and_then(Solved::why_unknown).map(ToString::to_string),
        title: top_title(analysis, progress),
        has_errors: analysis.game().is_none() && !analysis.is_unfolding(),
    }
}

fn names(game: &Game, modules: &[ModuleId]) -> Vec<String> {
    game.module_names(modules).into_iter().map(String::from).collect()
}

fn question(solved: Solved, answer: &Answer) -> QuestionView {
    let (model, property) = (solved.model, answer.question.property());
    QuestionView {
        query: answer.question.name(),
        property,
        profile: match answer.question {
            Question::Profile(profile) => Some(model.game.profiles[profile].name.clone()),
            Question::NonEmptiness
            | Question::ENash(_)
            | Question::ANash(_)
            | Question::Force { .. } => None,
        },
        name: words::question(&answer.question),
        formula: property.map(|it| properties::formula(model, it)),
        label: property.and_then(|it| model.property_label(it)),
        line: property.map(|it| model.analysis.line_of(model.origins.properties[it].node)),
        answer: (&answer.verdict).into(),
        headline: solved.headline(answer),
    }
}

pub(crate) fn range(analysis: &Analysis, node: NodeId, unit: Unit) -> Range {
    let position = |offset| {
        let (line, character) = analysis.lines().position(offset, unit);
        Position { line, character }
    };
    Range {
        start: position(analysis.range(node).start()),
        end: position(analysis.range(node).end()),
    }
}

pub(crate) fn module(
    Model { analysis, game, origins }: Model,
    id: ModuleId,
    unit: Unit,
) -> ModuleView {
    let ranges =
        |kind| origins.commands(id, kind).iter().map(|it| range(analysis, it.node, unit)).collect();
    let labels = |kind| {
        let all = Vec::from_iter(origins.commands(id, kind).iter().map(|it| analysis.label(it)));
        if all.iter().any(Option::is_some) { all } else { Vec::new() }
    };
    let describe = |var: VarId| match &game.variables[var].domain {
        Domain::Bool => VariableType::Bool,
        Domain::Range { low, high } => {
            VariableType::Range { low: low.to_string(), high: high.to_string() }
        }
        Domain::Symbols(all) => {
            VariableType::Symbols { symbols: all.iter().map(|it| it.name.to_string()).collect() }
        }
    };
    ModuleView {
        name: game.modules[id].name.clone(),
        is_environment: game.environment == Some(id),
        variables: game.modules[id]
            .variables
            .iter()
            .map(|it| game.variables[it].name.clone())
            .collect(),
        family: game.modules[id].family().map(String::from),
        types: game.modules[id].variables.iter().map(describe).collect(),
        init: ranges(CommandKind::Init),
        update: ranges(CommandKind::Update),
        init_labels: labels(CommandKind::Init),
        update_labels: labels(CommandKind::Update),
    }
}

fn next_moves(model: Model, player: ModuleId, play: &Play) -> PlayView {
    let (game, run, step) = (model.game, &play.trace.run, play.next_step);
    let agreed = play.deviated_at.is_none().then(|| game.modules[player].values(run.at(step)));
    let option = |it: &Move| MoveView {
        values: State(it.values.clone()),
        label: words::choice(game, player, &it.values),
        command: it.command,
        is_prescribed: agreed == Some(&it.values),
    };
    let offered = |choices| offers_in_play(model, player, step, &choices, agreed);
    PlayView {
        module: player,
        next_step: step,
        options: play.options.iter().map(option).collect(),
        has_more_options: play.has_more_options,
        // A model that has an equilibrium does not go out of range.
        offers: Choices::new(game, player, run.before(step)).map_or(Vec::new(), offered),
        is_punished: play.is_punished,
        resumes_strategy: game.concept.covers_every_history(),
    }
}
