//! Stepping through a model with a user, who picks each player's move.

use srml_analysis::Level;
use srml_model::{Halt, ModuleId, Move, Offer, Ordinal, Pick, RangeError, Simulation};
use srml_report::{Model, words};

use super::{prompts, walk};
use crate::error::Error;
use crate::{interrupt, output};

/// A player with more moves picks a command, and then a value for each `any` in it.
const MOST_MOVES: usize = 32;
const USUAL_STEPS: i64 = 10;

enum Action {
    Play(ModuleId, Offer),
    /// Takes the step. Whoever has not been asked follows the profile, or moves at random.
    FinishStep,
    GoOn,
    Undo,
    Quit,
}

struct Dialogue<'a, 'b> {
    file: &'a str,
    model: Model<'a>,
    simulation: &'b mut Simulation<'a>,
    seed: u64,
    /// The moves picked so far for the next step, in the order of the players.
    picks: Vec<(ModuleId, Vec<Ordinal>)>,
    /// What keeps the run from going on.
    fault: Option<Box<RangeError>>,
}

/// Goes on until the user quits, and gives the fault at which the run then stands.
pub(super) fn converse<'a>(
    file: &'a str,
    model: Model<'a>,
    simulation: &mut Simulation<'a>,
    seed: u64,
) -> Result<Option<Box<RangeError>>, Error> {
    let mut dialogue = Dialogue { file, model, simulation, seed, picks: Vec::new(), fault: None };
    dialogue.arrive(None);
    while !interrupt::has_happened() {
        match dialogue.ask()? {
            Action::Play(player, offer) => dialogue.play(player, offer)?,
            Action::FinishStep => dialogue.take_steps(1),
            Action::GoOn => dialogue.go_on()?,
            Action::Undo => dialogue.undo(),
            Action::Quit => break,
        }
    }
    Ok(dialogue.fault)
}

impl Dialogue<'_, '_> {
    fn ask(&self) -> Result<Action, Error> {
        let (game, step) = (self.model.game, self.simulation.step_count());
        let manner = match self.simulation.profile() {
            Some(profile) => format!("by the profile {}", game.profiles[profile].name),
            None => "at random".to_owned(),
        };
        let (question, mut options) = match self.next_to_ask() {
            _ if self.fault.is_some() => ("The run cannot go on:".to_owned(), Vec::new()),
            Some((player, offers)) => {
                let mut options = self.moves(player, offers);
                options.push((format!("Finish this step {manner}"), Action::FinishStep));
                (format!("At step {step}, {} plays", game.modules[player].name), options)
            }
            None => {
                let next = (format!("Take step {step}"), Action::FinishStep);
                (format!("At step {step}, nobody has a choice:"), vec![next])
            }
        };
        options.extend(self.fault.is_none().then(|| (format!("Go on {manner}"), Action::GoOn)));
        options.extend((step > 0 || !self.picks.is_empty()).then(|| ("Undo".into(), Action::Undo)));
        options.push(("Quit".into(), Action::Quit));
        Ok(prompts::choose(&question, options)?.unwrap_or(Action::Quit))
    }

    /// The first player after those who have picked that has several moves.
    fn next_to_ask(&self) -> Option<(ModuleId, Vec<Offer>)> {
        let last_asked = self.picks.last().map(|it| it.0);
        self.model.game.players().filter(|&it| Some(it) > last_asked).find_map(|player| {
            let choices = self.simulation.choices(player).ok()?;
            let fixed = |Move { command, values }| Offer { command, values, free: Vec::new() };
            match choices.moves(MOST_MOVES) {
                Some(moves) if moves.len() == 1 => None,
                Some(moves) => Some((player, moves.into_iter().map(fixed).collect())),
                None => Some((player, choices.offers())),
            }
        })
    }

    /// The profile's move comes first, so that Enter follows the profile.
    fn moves(&self, player: ModuleId, offers: Vec<Offer>) -> Vec<(String, Action)> {
        let step = self.simulation.step_count();
        let advice = self.simulation.advice(player).and_then(Result::ok).map(|values| {
            let label =
                format!("{}, as in the profile", words::choice(self.model.game, player, &values));
            (label, Action::Play(player, Offer { command: None, values, free: Vec::new() }))
        });
        let option = |offer| {
            (srml_report::offer_text(self.model, player, step, &offer), Action::Play(player, offer))
        };
        advice.into_iter().chain(offers.into_iter().map(option)).collect()
    }

    fn play(
        &mut self,
        player: ModuleId,
        Offer { mut values, free, .. }: Offer,
    ) -> Result<(), Error> {
        let game = self.model.game;
        for var in free {
            let Some(value) = prompts::value(&game.variables[var])? else { return Ok(()) };
            values[game.modules[player].variables.position(var)] = value;
        }
        self.picks.push((player, values));
        if self.next_to_ask().is_none() {
            self.take_steps(1);
        }
        Ok(())
    }

    fn go_on(&mut self) -> Result<(), Error> {
        let room = walk::most_steps(self.model.game).saturating_sub(self.simulation.step_count());
        let range = 1..=(room as i64).max(USUAL_STEPS);
        if let Some(count) = prompts::number("How many steps?", range, Some(USUAL_STEPS))? {
            self.take_steps(count as usize);
        }
        Ok(())
    }

    /// The first step uses the picks.
    fn take_steps(&mut self, count: usize) {
        let picked = |player| self.picks.iter().find(|it| it.0 == player);
        let pick = |player| picked(player).map_or(Pick::Follow, |it| Pick::Values(&it.1));
        let fault = match self.simulation.advance(self.seed, pick) {
            Err(Halt::Fault(error)) => Some(error),
            _ => {
                self.picks.clear();
                walk::go_on(self.simulation, self.seed, count - 1)
            }
        };
        self.arrive(fault);
    }

    /// Takes back the last pick, or else the last step.
    fn undo(&mut self) {
        if self.picks.pop().is_some() {
            self.fault = None;
            return;
        }
        // A fault that came of random moves leaves the state before them open to other moves.
        if self.fault.is_none() || self.next_to_ask().is_none() || self.simulation.fault().is_some()
        {
            self.simulation.go_back_to(self.simulation.step_count().saturating_sub(1));
        }
        // Otherwise going on at random would only repeat what was just taken back.
        self.seed = self.seed.wrapping_add(1);
        self.arrive(None);
    }

    /// Shows where the run stands.
    fn arrive(&mut self, fault: Option<Box<RangeError>>) {
        self.fault = fault.or_else(|| self.simulation.fault());
        output::remark_styled(&srml_report::position_text(self.model, self.simulation));
        let analysis = self.model.analysis;
        let error = self.fault.as_ref().and_then(|it| analysis.range_diagnostic(it, Level::Error));
        output::remark_styled(&srml_report::excerpts(self.file, analysis, error.as_slice()));
    }
}
