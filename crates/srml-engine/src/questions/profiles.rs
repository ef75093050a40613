//! The steps that check and judge written profiles. Each encodes the game afresh, with that
//! profile's memory, so that a profile costs the other questions nothing.

use itertools::Itertools;
use srml_model::{
    Deviation, Game, ModuleId, Phase, ProfileId, Question, RangeError, Run, Stop, Trace,
};

use crate::concepts::methods::{Deviations, Methods, StabilityCheck};
use crate::concepts::profile::{
    checked_departure, gainful_departure, run_after, run_of, with_memory, without_memory,
};
use crate::concepts::spe::profile::late_departure;
use crate::encoding::following::PossibleDeviators;
use crate::explain::range::strategy_fault;
use crate::runtime::runner::Runner;

/// A fault that a strategy meets in some state that can be reached while its player follows it.
pub(super) fn strategy_error(
    game: &Game,
    runner: &Runner,
    profile: ProfileId,
) -> Result<Option<RangeError>, Stop> {
    let at_init = game.players().find_map(|it| game.strategy_error(profile, it, Vec::new()));
    let mut strategies = game.profiles[profile].strategies.iter().flatten();
    if at_init.is_some() || strategies.all(|it| it.update.is_empty()) {
        return Ok(at_init);
    }
    let mut aimless = Game { goals: Default::default(), ..with_memory(game, profile) };
    aimless.modules.iter_mut().for_each(|it| (it.goals, it.measure) = (Vec::new(), None));
    let players = game.players().collect_vec();
    let all_but_one = players.len() - 1;
    let deviators = PossibleDeviators::coalition(players, all_but_one..=all_but_one);
    let found =
        runner.following(aimless, deviators).step(|solver| strategy_fault(&solver.symbolic))?;
    Ok(found.map(|(player, states)| {
        let states = states.iter().map(|it| without_memory(game, it)).collect();
        game.strategy_error(profile, player, states)
            .expect("a fault that was found is confirmed on explicit values")
    }))
}

/// The profile's run, and a deviation from it if the profile is no equilibrium.
pub(super) fn judge(
    game: &Game,
    methods: Methods,
    runner: &mut Runner,
    profile: ProfileId,
) -> Result<(Trace, Option<Deviation>), Stop> {
    let _span = tracing::info_span!("profile", name = game.profiles[profile].name).entered();
    runner.announce(Some(&Question::Profile(profile)), Phase::Judging);
    let trace = runner.with_room(|_, tables| run_of(game, &tables.new_manager(), profile))?;
    let departure = departure(game, methods, runner, profile, &trace)?;
    let deviation = departure.map(|it| checked_departure(game, profile, &trace, it));
    let deviation = match methods.deviations {
        Deviations::Nothing | Deviations::AgainstProfile(_) | Deviations::Blocking => deviation,
        // The empty history is the shortest, and needs no other history to be explored.
        Deviations::AfterAnyHistory => match deviation {
            Some(at_once) => Some(Deviation { history: Some(0), ..at_once }),
            None if methods.stability == Some(StabilityCheck::OneShot) => None,
            None => late_deviation(game, runner, profile)?,
        },
    };
    Ok((trace, deviation))
}

/// A deviation that gains after some history.
fn late_deviation(
    game: &Game,
    runner: &mut Runner,
    profile: ProfileId,
) -> Result<Option<Deviation>, Stop> {
    let everyone = PossibleDeviators::everyone_at_every_step();
    let mut straying = runner.following(with_memory(game, profile), everyone);
    let found = straying.deterministic_step(|it| late_departure(&it.symbolic))?;
    runner.with_room(|_, tables| {
        found.as_ref().map(|it| it.checked(game, &tables.new_manager(), profile))
    })
}

/// A coalition that gains by leaving the profile, whose run is `trace`, and a run on which it does.
fn departure(
    game: &Game,
    methods: Methods,
    runner: &mut Runner,
    profile: ProfileId,
    trace: &Trace,
) -> Result<Option<(Vec<ModuleId>, Run)>, Stop> {
    let (losers, trace) = (game.losers(trace), trace.clone());
    let deviators = match methods.deviations {
        Deviations::Nothing => return Ok(None),
        Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory | Deviations::Blocking
            if losers.is_empty() =>
        {
            return Ok(None);
        }
        Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory | Deviations::Blocking
            if methods.stability == Some(StabilityCheck::OneShot) =>
        {
            let found =
                runner.step(move |it| it.equilibria().one_shot?.departure(&trace, &losers))?;
            let Some((players, first)) = found else { return Ok(None) };
            let history = [first];
            let run = runner.with_room(|_, it| {
                run_after(game, &it.new_manager(), profile, &history, &players)
            })?;
            return Ok(Some((players, run)));
        }
        Deviations::AgainstProfile(_) | Deviations::AfterAnyHistory => {
            PossibleDeviators::coalition(losers, 1..=methods.deviations.most())
        }
        // Blocking does not depend on the profile. That only says what the others do in the example.
        Deviations::Blocking => {
            let payoffs = trace.payoffs.clone();
            let blocking = runner.deterministic_step(move |it| {
                it.equilibria().core.blocking_coalition(&payoffs, &losers)
            })?;
            let Some(players) = blocking else { return Ok(None) };
            let size = players.len();
            PossibleDeviators::coalition(players, size..=size)
        }
    };
    let players = deviators.players.clone();
    let mut following = runner.following(with_memory(game, profile), deviators);
    let found = following.step(move |it| gainful_departure(&it.symbolic, &trace, &players))?;
    let must_gain = methods.deviations == Deviations::Blocking;
    assert!(found.is_some() || !must_gain, "a blocking coalition does not gain");
    Ok(found)
}
