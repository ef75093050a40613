//! Following an answer up with further questions to the engine.

use std::sync::Arc;
use std::time::Duration;

use srml_analysis::Overrides;
use srml_engine::{Event, Job};
use srml_ide::view::{Choice, NamedPayoffs, View};
use srml_ide::{Focus, Progress};
use srml_model::{Answer, Game, ModuleId, Payoffs};
use tower_lsp::jsonrpc::{Error, Result};

use super::argument::Argument;
use super::solve::require_answers;
use crate::client::errors::{interrupted, invalid, refusal};
use crate::documents::document::Document;
use crate::documents::workspace::Handle;
use crate::jobs::context::Context;
use crate::jobs::explorer::Explorer;
use crate::jobs::solve::Wanted;
use crate::jobs::worker::Setup;

/// An answer, and the means to ask more about its game away from the workspace's thread.
pub(super) struct Inquiry {
    pub(super) game: Arc<Game>,
    pub(super) answer: Answer,
    pub(super) setup: Setup,
    timeout: Duration,
    explorer: Explorer,
}

impl Inquiry {
    /// A fault or a profile leaves nothing more to ask, so its view is given instead.
    pub(super) async fn begin(
        handle: &Handle,
        argument: &Argument,
    ) -> Result<std::result::Result<Inquiry, View>> {
        if argument.formula().is_some() {
            return Err(invalid("`property` must be a number here"));
        }
        if argument.concept()?.is_some() {
            return Err(invalid(
                "a view has the document's concept, which srml.setConcept changes",
            ));
        }
        argument.query()?;
        let (uri, argument) = (argument.uri.clone(), argument.clone());
        let ask = move |document: &mut Document, context: &Context| {
            let game = document.text.game()?;
            let selection = argument.selection(&game)?;
            if argument.cached {
                require_answers(document)?;
            }
            let wanted = Wanted::Answers {
                selection: selection.clone(),
                strategies: false,
                outcomes: false,
            };
            let Document { solves, text, .. } = document;
            let ticket = solves.request(text, context, Overrides::default(), wanted, false);
            Ok((game, selection, ticket, argument))
        };
        let (game, selection, ticket, argument) = handle.ask_unfolded(uri.clone(), ask).await?;
        ticket.redeem().await;
        let begin = move |document: &mut Document, context: &Context| {
            document.text.check_game(&game)?;
            let stamp = document.text.stamp();
            if let Progress::OutOfRange(model, error) = document.progress() {
                return Ok(Err(srml_ide::fault_view(model, error, stamp)));
            }
            let solved = document.progress().current().ok_or_else(Error::content_modified)?;
            if let (Some(_), &[profile]) = (&argument.choice.profile, &selection.profiles[..]) {
                let view = srml_ide::profile_view(solved, profile, stamp);
                document.solves.focus_on(Focus::Profile(profile));
                return Ok(Err(view));
            }
            let first = selection.questions[0];
            let telling =
                solved.telling(first.property()).filter(|_| argument.choice.query.is_none());
            Ok(Ok(Inquiry {
                game,
                answer: solved
                    .results
                    .select(&[telling.map_or(first, |it| it.question)], &[])
                    .answers
                    .remove(0),
                setup: document.text.setup(context, Overrides::default()),
                timeout: context.settings.budget.timeout,
                explorer: document.explorer.clone(),
            }))
        };
        handle.ask(uri, begin).await
    }

    /// As `begin`, for a request that cannot be answered with a view.
    pub(super) async fn begin_or_refuse(handle: &Handle, argument: &Argument) -> Result<Inquiry> {
        let begun = Inquiry::begin(handle, argument).await?;
        begun.map_err(|view| refusal(view.explanation.unwrap_or(view.question.headline)))
    }

    /// The last event of a job.
    pub(super) async fn explore(&self, job: Job) -> Result<Option<Event>> {
        self.explorer.run(&self.setup, job, self.timeout).await.map_err(interrupted)
    }

    pub(super) fn player(&self, name: &str) -> Result<ModuleId> {
        self.game.player_named(name).ok_or_else(|| invalid(format!("there is no player {name:?}")))
    }

    /// The job that finds the equilibrium which a choice asks for, unless any will do.
    pub(super) fn search_for(&self, choice: &Choice) -> Result<Option<Job>> {
        let question = self.answer.question;
        match (&choice.winners, &choice.payoffs) {
            (None, None) => Ok(None),
            (Some(_), Some(_)) => Err(invalid("give `winners` or `payoffs`, and not both")),
            (Some(names), None) => {
                let mut winners =
                    names.iter().map(|name| self.player(name)).collect::<Result<Vec<_>>>()?;
                winners.sort_unstable();
                winners.dedup();
                Ok(Some(Job::RunWith { question, winners }))
            }
            (None, Some(named)) => {
                Ok(Some(Job::RunPaying { question, payoffs: self.payoffs(named)? }))
            }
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
