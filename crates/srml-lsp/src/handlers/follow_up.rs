//! Following an answer up with further questions to the engine.

use std::sync::Arc;
use std::time::Duration;

use srml_analysis::{Analysis, Overrides};
use srml_engine::{Event, Job};
use srml_ide::Progress;
use srml_ide::commands::AnswerChoice;
use srml_ide::view::{Choice, NamedPayoffs, View};
use srml_model::{Answer, Game, ModuleId, Payoffs, Question, Requirement, Results};
use srml_report::Model;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::Url;

use super::argument::{Selection, concept};
use super::background::in_background;
use super::solve::require_answers;
use crate::client::errors::{interrupted, invalid, refusal};
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;
use crate::jobs::explorer::Explorer;
use crate::jobs::solve::Wanted;
use crate::jobs::worker::Setup;

/// An answer, and the means to ask more about its game away from the workspace's thread.
pub(super) struct FollowUp {
    pub(super) game: Arc<Game>,
    pub(super) answer: Answer,
    /// The document's results, of which the answer is one.
    pub(super) results: Results,
    setup: Setup,
    timeout: Duration,
    explorer: Explorer,
}

fn selection(Choice { query, property, profile, .. }: &Choice) -> Selection<'_> {
    Selection { query, property, profile }
}

impl FollowUp {
    /// A fault leaves nothing more to ask, so its view is given instead.
    pub(super) async fn begin(
        handle: &Handle,
        uri: &Url,
        argument: &AnswerChoice,
    ) -> Result<std::result::Result<FollowUp, View>> {
        if selection(&argument.choice).formula().is_some() {
            return Err(invalid("`property` must be a number here"));
        }
        if concept(argument.concept.as_deref())?.is_some() {
            return Err(invalid(
                "a view has the document's concept, which srml.setConcept changes",
            ));
        }
        selection(&argument.choice).query()?;
        let (uri, argument) = (uri.clone(), argument.clone());
        let ask = move |document: &mut Document, context: &Context| {
            let game = document.text.game()?;
            let mut questions = selection(&argument.choice).questions(&game)?;
            if argument.choice.profile.is_some() {
                questions.retain(|it| matches!(it, Question::Profile(_)));
            }
            if argument.cached == Some(true) {
                require_answers(document)?;
            }
            let (first, wanted) = (questions[0].clone(), Wanted::new(game.clone(), questions));
            let Document { solves, text, .. } = document;
            let ticket = solves.request(text, context, Overrides::default(), wanted, false);
            Ok((game, first, ticket, argument))
        };
        let (game, first, ticket, argument) = handle.ask_unfolded(uri.clone(), ask).await?;
        ticket.redeem().await;
        let begin = move |document: &mut Document, context: &Context| {
            document.text.check_game(&game)?;
            let stamp = document.text.stamp();
            if let Progress::OutOfRange(model, error) = document.progress() {
                return Ok(Err(srml_ide::fault_view(model, error, stamp)));
            }
            let solved = document.progress().current().ok_or_else(Error::content_modified)?;
            let property = first.property().filter(|_| argument.choice.query.is_none());
            let answer = property.and_then(|it| solved.most_informative(it));
            let answer =
                answer.or(solved.results().answer(&first)).ok_or_else(Error::internal_error)?;
            Ok(Ok(FollowUp {
                game,
                answer: answer.clone(),
                results: solved.results().clone(),
                setup: document.text.setup(context, Overrides::default()),
                timeout: context.settings.budget.timeout,
                explorer: document.explorer.clone(),
            }))
        };
        handle.ask(uri, begin).await
    }

    /// As `begin`, for a request that cannot be answered with a view.
    pub(super) async fn begin_or_refuse(
        handle: &Handle,
        uri: &Url,
        argument: &AnswerChoice,
    ) -> Result<FollowUp> {
        let begun = FollowUp::begin(handle, uri, argument).await?;
        begun.map_err(|view| refusal(view.explanation.unwrap_or(view.question.headline)))
    }

    /// What the answer's witness must satisfy. A profile has no other equilibria to ask about.
    pub(super) fn requirement(&self) -> Result<Requirement> {
        self.answer.question.requirement().ok_or_else(|| invalid("a profile has only its own run"))
    }

    /// The last event of a job.
    pub(super) async fn explore(&self, job: Job) -> Result<Option<Event>> {
        self.explorer.run(&self.setup, job, self.timeout).await.map_err(interrupted)
    }

    /// Writes something about the model, and fails if an edit changes the game meanwhile. The document's
    /// own analysis stays on the workspace's thread, where typing must not wait.
    pub(super) async fn describe<T: Send + 'static>(
        self,
        handle: &Handle,
        uri: Url,
        write: impl FnOnce(Model) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let FollowUp { game, setup, .. } = self;
        let written = in_background(move || {
            let mut analysis = Analysis::new(setup.text);
            analysis.set_overrides(setup.overrides).map_err(refusal)?;
            write(Model::new(&analysis).ok_or_else(Error::internal_error)?)
        })
        .await?;
        handle.ask(uri, move |document, _| document.text.check_game(&game).map(|()| written)).await
    }

    pub(super) fn player(&self, name: &str) -> Result<ModuleId> {
        self.game.player_named(name).ok_or_else(|| invalid(format!("there is no player {name:?}")))
    }

    /// The job that finds the equilibrium which a choice asks for, unless any will do.
    pub(super) fn search_for(&self, choice: &Choice) -> Result<Option<Job>> {
        match (&choice.winners, &choice.payoffs) {
            (None, None) => Ok(None),
            (Some(_), Some(_)) => Err(invalid("give `winners` or `payoffs`, and not both")),
            (Some(names), None) => {
                let mut winners =
                    names.iter().map(|name| self.player(name)).collect::<Result<Vec<_>>>()?;
                winners.sort_unstable();
                winners.dedup();
                Ok(Some(Job::RunWith { requirement: self.requirement()?, winners }))
            }
            (None, Some(named)) => Ok(Some(Job::RunPaying {
                requirement: self.requirement()?,
                payoffs: self.payoffs(named)?,
            })),
        }
    }

    fn payoffs(&self, named: &NamedPayoffs) -> Result<Payoffs> {
        let mut payoffs: Payoffs = self.game.modules.iter().map(|_| 0).collect();
        for (name, &payoff) in named {
            payoffs[self.player(name)?] = payoff;
        }
        let mut names = self.game.players().map(|it| &self.game.modules[it].name);
        match names.find(|&it| !named.contains_key(it)) {
            Some(name) => Err(invalid(format!("`payoffs` lacks the player {name:?}"))),
            None => Ok(payoffs),
        }
    }
}
