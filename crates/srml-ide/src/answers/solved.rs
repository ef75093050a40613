//! The answers that the editor shows.

use itertools::Itertools;
use srml_analysis::{Code, Diagnostic, Levels, Origin};
use srml_model::{
    Answer, ProfileAnswer, ProfileId, PropertyId, Question, RangeError, Results, Stop, Trace,
    Verdict,
};
use srml_report::{Model, words};

/// Answers about the current text's game.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub model: Model<'a>,
    pub results: &'a Results,
    /// Which answer has its run shown by the hints.
    pub focus: &'a Focus,
}

#[derive(Default, PartialEq)]
pub enum Focus {
    #[default]
    Game,
    Property(PropertyId),
    Question(Question),
    Profile(ProfileId),
    /// An answer as a viewer shows it, perhaps with another of its equilibria as the witness.
    Viewed(Box<Answer>),
}

/// Where solving stands.
#[derive(Clone, Copy)]
pub enum Progress<'a> {
    NotStarted,
    Running(Solved<'a>),
    Finished(Solved<'a>),
    /// The results are about a game that the text no longer describes.
    Outdated(&'a Results),
    /// The current game has this fault, and so no answers.
    OutOfRange(Model<'a>, &'a RangeError),
}

impl<'a> Progress<'a> {
    pub fn current(self) -> Option<Solved<'a>> {
        match self {
            Self::Running(solved) | Self::Finished(solved) => Some(solved),
            Self::NotStarted | Self::Outdated(_) | Self::OutOfRange(..) => None,
        }
    }
}

impl<'a> Solved<'a> {
    /// How many of the game's questions and profiles have no verdict.
    pub(crate) fn unknown_count(self) -> usize {
        let (game, results) = (self.model.game, self.results);
        let all = Question::all(game).len() + game.profiles.len();
        all.saturating_sub(results.answers.len() + results.profiles.len())
    }

    /// Why the solve ended before it had all its verdicts, if it did.
    pub(crate) fn why_unknown(self) -> Option<&'a Stop> {
        self.results.cut_short.as_ref().filter(|_| self.unknown_count() > 0)
    }

    /// The answer that says most about a property (its counterexample, if there is one) or the game.
    pub fn telling(self, property: Option<PropertyId>) -> Option<&'a Answer> {
        let Some(property) = property else { return self.results.get(Question::NonEmptiness) };
        let failure = self.results.get(Question::ANash(property)).filter(|it| it.witness.is_some());
        failure.or(self.results.get(Question::ENash(property)))
    }

    /// What an answer means. That a property holds in some equilibrium would undersell one that
    /// holds in all.
    pub fn headline(self, answer: &Answer) -> String {
        let stronger = match (answer.question, &answer.verdict) {
            (Question::ENash(property), Verdict::Yes) => {
                self.results.get(Question::ANash(property))
            }
            _ => None,
        };
        let strongest = stronger.filter(|it| it.verdict == Verdict::Yes).unwrap_or(answer);
        words::headline_in(self.model.game, strongest)
    }

    /// For a witness about a property: the other question's answer, if it says that every equilibrium
    /// is like this one.
    pub(crate) fn generalisation(self, answer: &Answer) -> Option<&'a Answer> {
        let other = match (answer.question, &answer.verdict) {
            (Question::ENash(property), Verdict::Yes) => Question::ANash(property),
            (Question::ANash(property), Verdict::No) => Question::ENash(property),
            _ => return None,
        };
        self.results.get(other).filter(|it| it.verdict == answer.verdict)
    }

    /// A witness is what a property shows first, so it also tells why there is none of the other kind.
    pub fn explanation(self, answer: &Answer) -> Option<String> {
        let explain = |it| words::explanation(self.model.game, it, self.results.cut_short.as_ref());
        let answers = self.generalisation(answer).into_iter().chain([answer]);
        answers.filter_map(explain).reduce(|a, b| format!("{a} {b}"))
    }

    /// The profile whose run the hints show, with that run.
    pub(crate) fn shown_profile(self) -> Option<(&'a ProfileAnswer, &'a Trace)> {
        let Focus::Profile(profile) = self.focus else { return None };
        let answer = self.results.profile(*profile)?;
        Some((answer, answer.run.as_ref()?))
    }

    /// The answer whose run hints and hovers show, with that run. There is none while a profile is shown.
    pub(crate) fn shown(self) -> Option<(&'a Answer, &'a Trace)> {
        let focused = match self.focus {
            Focus::Profile(_) if self.shown_profile().is_some() => return None,
            Focus::Game | Focus::Profile(_) => None,
            Focus::Property(property) => self.telling(Some(*property)),
            Focus::Question(question) => self.results.get(*question),
            Focus::Viewed(answer) => Some(&**answer),
        };
        focused
            .into_iter()
            .chain(self.telling(None))
            .find_map(|it| Some((it, it.witness.as_ref()?)))
    }

    /// One for each property that fails in some equilibrium. Of those made by one `for`, the first is named.
    pub fn diagnostics(self, levels: &Levels) -> Vec<Diagnostic> {
        let analysis = self.model.analysis;
        let failure = |(index, origin): (PropertyId, &Origin)| {
            let answer =
                self.results.get(Question::ANash(index)).filter(|it| it.verdict == Verdict::No)?;
            let outcome = words::outcome(self.model.game, answer.witness.as_ref()?, 4);
            let instance = if origin.bindings.is_empty() {
                String::new()
            } else {
                format!("for {}, ", self.model.bindings(origin))
            };
            let message = format!(
                "A-Nash fails: {instance}this property is false in an equilibrium in which {outcome}"
            );
            Some(Diagnostic::new(
                Code::ANashFails,
                levels.of(Code::ANashFails)?,
                analysis.range(analysis.hir().entry(origin.node)?.formula?),
                message,
            ))
        };
        self.model
            .origins
            .properties
            .iter_enumerated()
            .filter_map(failure)
            .unique_by(|it| it.range)
            .collect()
    }
}
