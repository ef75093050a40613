//! Answers a list of questions. All verdicts come first, then outcomes and strategies, and last the
//! explanations, since each of these can cost more than what comes before it.

use srml_model::{Answer, Phase, Question, Requirement, Stop, Verdict};

use crate::concepts::equilibria::Solver;
use crate::concepts::machine::machine;
use crate::concepts::methods::PunishmentKind;
use crate::encoding::monitors::Deterministic;
use crate::explain::forcing::Forcing;
use crate::games::coalition::can_force;
use crate::questions::explanations::Explainer;
use crate::questions::job::{Emit, Event, SolveJob};
use crate::questions::profiles;
use crate::questions::witnesses::Witnesses;
use crate::runtime::runner::Runner;
use crate::runtime::schedule::{Shared, run_all};

pub(super) fn solve(
    witnesses: &Witnesses,
    runner: &mut Runner,
    emit: Emit,
    job: &SolveJob,
) -> Result<(), Stop> {
    let publish = |answer: &Answer| emit(Event::Answer(Box::new(answer.clone())));
    let explored = Shared::new();
    let task = |runner: &mut Runner, number: usize| {
        let question = &job.questions[number];
        // A profile can be judged in a game whose states are too many to explore.
        if question.requirement().is_some() {
            explored.get_or_find(runner, |runner| {
                let count = runner.step(|it| it.symbolic.reachable_count())?;
                emit(Event::ReachableStates(count));
                Ok(())
            })?;
        }
        decide(witnesses, runner, question)
    };
    let answers = run_all(runner, job.questions.len(), &task, &publish)?;
    let with_requirement = |answer: &Answer| Some((answer.question.requirement()?, answer.clone()));
    let mut searched = Vec::from_iter(answers.iter().filter_map(with_requirement));
    if job.strategies {
        answers.iter().try_for_each(|it| show_forcing(runner, it, &publish))?;
    }
    for (requirement, answer) in &mut searched {
        let requirement = *requirement;
        if job.outcomes {
            runner.announce(Some(&answer.question), Phase::Outcomes);
            let list = move |it: &Solver| it.equilibria().outcomes(requirement);
            answer.outcomes = Some(runner.deterministic_step(list)?);
            publish(answer);
        }
        if let Some(witness) = answer.witness.clone().filter(|_| job.strategies) {
            runner.announce(Some(&answer.question), Phase::Strategies);
            let punishes = witnesses.methods.punishment.is_some_and(|kind| match kind {
                PunishmentKind::OfOnePlayer | PunishmentKind::OfCoalitions => {
                    !witnesses.game.losers(&witness).is_empty()
                }
                PunishmentKind::Credible => true,
            });
            let build = move |it: &Solver| machine(&it.equilibria().strategies(&witness));
            answer.machine = Some(match punishes {
                true => runner.deterministic_step(build)?,
                false => runner.step(build)?,
            });
            publish(answer);
        }
    }
    if job.explanation_time.is_zero() {
        return Ok(());
    }
    emit(Event::Explaining);
    runner.announce(None, Phase::Explaining);
    Explainer { witnesses, runner, publish: &publish }.explain(&mut searched)?;
    let mut defeats = answers.iter().filter(|it| !job.strategies && it.verdict == Verdict::No);
    defeats.try_for_each(|it| show_forcing(runner, it, &publish))
}

/// If an answer is about forcing, publishes it with the coalition's strategies, or with a run on which the others win.
fn show_forcing(
    runner: &mut Runner,
    answer: &Answer,
    publish: &dyn Fn(&Answer),
) -> Result<(), Stop> {
    let Question::Force { players, property } = answer.question.clone() else { return Ok(()) };
    runner.announce(Some(&answer.question), Phase::Strategies);
    let is_yes = answer.verdict == Verdict::Yes;
    let show = move |solver: &Solver| {
        let forcing = Forcing::new(&solver.symbolic, &players, property);
        (is_yes.then(|| forcing.machine()), (!is_yes).then(|| forcing.defeat()))
    };
    let (machine, witness) = runner.step_with(Deterministic::Everything, show)?;
    publish(&Answer { machine, witness, ..answer.clone() });
    Ok(())
}

/// The verdict, with the run or the deviation that shows it.
fn decide(witnesses: &Witnesses, runner: &mut Runner, question: &Question) -> Result<Answer, Stop> {
    let property = question.property().map(|it| it.index());
    let _span = tracing::info_span!("question", query = question.name(), property).entered();
    let answer = |is_yes: bool| Answer::new(question.clone(), is_yes.into());
    let mut search = |requirement| {
        runner.announce(Some(question), Phase::Searching);
        witnesses.find(runner, requirement)
    };
    let yes_if_found =
        |witness: Option<_>| Answer { witness: witness.clone(), ..answer(witness.is_some()) };
    Ok(match *question {
        Question::NonEmptiness => yes_if_found(search(Requirement::Nothing)?),
        Question::ENash(property) => yes_if_found(search(Requirement::Holds(property))?),
        Question::ANash(property) => match search(Requirement::Fails(property))? {
            None => Answer { vacuous: !witnesses.has_equilibrium(runner)?, ..answer(true) },
            witness => Answer { witness, ..answer(false) },
        },
        Question::Profile(profile) => {
            let (run, deviation) =
                profiles::judge(witnesses.game, witnesses.methods, runner, profile)?;
            let verdict = answer(deviation.is_none());
            Answer { witness: Some(run), deviation, ..verdict }
        }
        Question::Force { ref players, property } => {
            runner.announce(Some(question), Phase::Forcing);
            let players = players.clone();
            let play = move |it: &Solver| can_force(&it.symbolic, &players, property);
            answer(runner.step_with(Deterministic::Everything, play)?)
        }
    })
}
