//! What subgame perfection adds to an explanation: histories, and threats that are not credible.

use itertools::Itertools;
use srml_model::{
    Answer, Assigned, CommandId, CommandKind, Concept, Deviation, EmptyThreat, Game, History,
    IndexVec, ModuleId, Profile, ProfileId, Requirement, State, Trace,
};

use super::lists::{MOST_NAMES, listed};
use super::outcomes::{outcome, shares};
use super::states::decision;
use crate::model::Model;

/// A history is told by at most this many of its moves.
const MOST_MOVES: usize = 3;

/// The first steps of a run.
#[derive(Clone, Copy)]
struct Steps<'a> {
    states: &'a [State],
    commands: &'a [IndexVec<ModuleId, Option<CommandId>>],
}

impl Steps<'_> {
    fn before(&self, step: usize) -> Option<&State> {
        step.checked_sub(1).map(|it| &self.states[it])
    }

    /// Each step and player at which that player had more than one move.
    fn choices(self, game: &Game) -> Vec<(usize, ModuleId)> {
        let turns = (0..self.states.len()).cartesian_product(game.players().collect_vec());
        turns
            .filter(|&(step, player)| game.moves(player, self.before(step)).nth(1).is_some())
            .collect()
    }

    /// Each step and player at which that player did not follow a profile.
    fn departures(self, game: &Game, profile: &Profile) -> Vec<(usize, ModuleId)> {
        let mut memory = vec![0; profile.memory.len()];
        let departs = |&(step, player): &(usize, ModuleId)| {
            let agreed =
                game.follow_after_any_history(profile, player, self.before(step), &mut memory);
            agreed != game.modules[player].values(&self.states[step])
        };
        (0..self.states.len())
            .cartesian_product(game.players().collect_vec())
            .filter(departs)
            .collect()
    }
}

/// A player's move: its command's label if that says it all, and otherwise such as `{bid = 3} (raise)`.
fn a_move(
    model: Model,
    player: ModuleId,
    step: usize,
    (from, to): (Option<&State>, &State),
    command: Option<CommandId>,
) -> String {
    let commands = model.game.modules[player].commands(CommandKind::at_step(step));
    let label = |it: CommandId| model.command_label(player, step, it);
    let Some((command, name)) = command.and_then(|it| Some((it, label(it)?))) else {
        return decision(model.game, player, from, to);
    };
    let has_any = commands[command].assignments.iter().any(|it| it.1 == Assigned::Any);
    let is_shared = commands.indices().any(|it| it != command && label(it).as_ref() == Some(&name));
    match has_any || is_shared {
        true => format!("{} ({name})", decision(model.game, player, from, to)),
        false => name,
    }
}

pub(super) fn move_on(model: Model, trace: &Trace, player: ModuleId, step: usize) -> String {
    let round = step.checked_sub(1).map_or(0, |it| trace.run.position(it) + 1);
    a_move(
        model,
        player,
        step,
        (trace.run.before(step), trace.run.at(step)),
        trace.commands[round][player],
    )
}

/// What has happened in a history, as a clause that can follow "after". It tells the last of these moves.
fn history(model: Model, steps: Steps, moves: &[(usize, ModuleId)]) -> String {
    let told = moves[moves.len().saturating_sub(MOST_MOVES)..].iter().map(|&(step, player)| {
        let (round, name) =
            ((steps.before(step), &steps.states[step]), &model.game.modules[player].name);
        format!(
            "{name} plays {} at step {step}",
            a_move(model, player, step, round, steps.commands[step][player])
        )
    });
    let (told, last) =
        (listed(&told.collect_vec(), MOST_MOVES), steps.states.len().saturating_sub(1));
    match moves.len() {
        0 if last == 0 => "step 0".to_owned(),
        0 => format!("steps 0 to {last}"),
        1..=MOST_MOVES => told,
        _ => format!("a history in which, last of all, {told}"),
    }
}

/// "gains by playing {!fights} at step 2, in place of {fights}".
fn gains_by(model: Model, Deviation { run, players, step, deviation, .. }: &Deviation) -> String {
    let [kept, changed] = [run, deviation].map(|it| move_on(model, it, players[0], *step));
    format!("gains by playing {changed} at step {step}, in place of {kept}")
}

/// Why some strategies are not subgame perfect, as a sentence. If they are a written profile, the history
/// is told by the moves that depart from it. `None` if they are not even a Nash equilibrium.
pub fn late_deviation(
    model: Model,
    profile: Option<ProfileId>,
    deviation: &Deviation,
) -> Option<String> {
    let (game, length) = (model.game, deviation.history.filter(|&it| it > 0)?);
    let Trace { run, commands, .. } = &deviation.run;
    let steps = Steps { states: &run.states[..length], commands };
    let moves = profile
        .map_or_else(|| steps.choices(game), |it| steps.departures(game, &game.profiles[it]));
    let name = &game.modules[deviation.players[0]].name;
    Some(format!("After {}, {name} {}.", history(model, steps, &moves), gains_by(model, deviation)))
}

/// Which subgame has no equilibrium.
pub fn subgame(model: Model, History { states, commands }: &History) -> String {
    let steps = Steps { states, commands };
    match states.is_empty() {
        true => "The game as a whole has no subgame-perfect equilibrium.".to_owned(),
        false => format!(
            "There is no subgame-perfect equilibrium in the subgame after {}.",
            history(model, steps, &steps.choices(model.game))
        ),
    }
}

/// That only Nash equilibria meet a requirement, and which threat one of them needs.
pub fn empty_threat(model: Model, requirement: Requirement, threat: &EmptyThreat) -> Vec<String> {
    let game = model.game;
    let meets = match requirement {
        Requirement::Nothing | Requirement::Holds(_) => "satisfy",
        Requirement::Fails(_) => "violate",
    };
    let EmptyThreat { deviation, refusal } = threat;
    let (deviator, step) = (deviation.players[0], deviation.step);
    let (name, tempting) =
        (&game.modules[deviator].name, move_on(model, &deviation.deviation, deviator, step));
    let mut sentences = vec![
        format!(
            "Some Nash equilibria {meets} the property, but each needs a threat that is not credible."
        ),
        format!("In this one, a threat keeps {name} from playing {tempting} at step {step}."),
    ];
    sentences.extend(refusal.iter().map(|it| {
        let punisher = &game.modules[it.players[0]].name;
        format!("{punisher} would rather not carry it out: it {}.", gains_by(model, it))
    }));
    sentences
}

/// One of the runs that show an empty threat.
pub struct CaptionedRun<'a> {
    pub caption: String,
    pub trace: &'a Trace,
    /// The run that it leaves, the player who does so, and the step.
    pub departure: Option<(&'a Trace, ModuleId, usize)>,
}

/// The Nash equilibrium, the deviation with its punishment, and the run on which a punisher does better.
/// If no punisher can be named, the second run is what happens if everyone answers rationally.
pub fn runs_of_threat<'a>(
    model: Model,
    EmptyThreat { deviation, refusal }: &'a EmptyThreat,
) -> Vec<CaptionedRun<'a>> {
    let game = model.game;
    let Deviation { run: equilibrium, step, .. } = deviation;
    let (deviator, name) = (deviation.players[0], |it: ModuleId| &game.modules[it].name);
    let result = |trace: &Trace, player: ModuleId| match game.has_payoffs() {
        true => shares(game, &trace.payoffs, &[player], MOST_NAMES),
        false if trace.winners.contains(&player) => format!("{} wins", name(player)),
        false => format!("{} loses", name(player)),
    };
    let (left, deviates) = (
        Some((equilibrium, deviator, *step)),
        format!("{} deviates at step {step}", name(deviator)),
    );
    let first = CaptionedRun {
        caption: format!("A Nash equilibrium in which {}", outcome(game, equilibrium, 4)),
        trace: equilibrium,
        departure: None,
    };
    let Some(refusal) = refusal else {
        let trace = &deviation.deviation;
        let caption =
            format!("If {deviates} and all answer rationally, {}", result(trace, deviator));
        return vec![first, CaptionedRun { caption, trace, departure: left }];
    };
    let punisher = refusal.players[0];
    let [punished, cost] = [deviator, punisher].map(|it| result(&refusal.run, it));
    let better = result(&refusal.deviation, punisher);
    vec![
        first,
        CaptionedRun {
            caption: format!("The threat: if {deviates}, {punished}, and {cost}"),
            trace: &refusal.run,
            departure: left,
        },
        CaptionedRun {
            caption: format!(
                "But if {} relents at step {}, {better}",
                name(punisher),
                refusal.step
            ),
            trace: &refusal.deviation,
            departure: Some((&refusal.run, punisher, refusal.step)),
        },
    ]
}

/// Whether some of these answers are Nash equilibria that a punishment holds together.
pub fn may_rest_on_an_empty_threat<'a>(
    game: &Game,
    answers: impl IntoIterator<Item = &'a Answer>,
) -> bool {
    game.concept == Concept::Nash && answers.into_iter().any(Answer::rests_on_a_punishment)
}
