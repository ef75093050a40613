//! Where solving stands for a document, and which of its answers the editor shows.

use itertools::Itertools;
use srml_analysis::{Analysis, Code, Diagnostic, Levels, Origin};
use srml_model::{Answer, PropertyId, Question, RangeError, Results, Stop, Trace, Verdict};
use srml_report::{Model, words};

/// Results together with a text that gives their game. Everything that shows an answer in the editor
/// takes one of these, so an answer about another game cannot be shown.
#[derive(Clone, Copy)]
pub struct Solved<'a> {
    pub(crate) model: Model<'a>,
    pub(crate) results: &'a Results,
    focus: &'a Focus,
}

/// Which answer has its run shown by the hints.
#[derive(Default, PartialEq)]
pub enum Focus {
    /// The answer to non-emptiness.
    #[default]
    Game,
    /// The more informative of the two answers about a property.
    Property(PropertyId),
    Question(Question),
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
    /// `None` unless the text gives the very game that the results are about.
    pub fn new(analysis: &'a Analysis, results: &'a Results, focus: &'a Focus) -> Option<Self> {
        Some(Solved { model: Model::of_results(analysis, results)?, results, focus })
    }

    pub fn results(self) -> &'a Results {
        self.results
    }

    /// Why the solve ended before it had all its verdicts, if it did.
    pub(crate) fn why_unknown(self) -> Option<&'a Stop> {
        self.results.cut_short().filter(|_| self.results.unknown_count() > 0)
    }

    pub(crate) fn stall(self) -> Option<words::Stall> {
        words::Stall::of(self.model, self.results, words::Reader::Editor)
    }

    /// The answer to non-emptiness, once it is known.
    pub(crate) fn existence(self) -> Option<&'a Answer> {
        self.results.known(&Question::NonEmptiness)
    }

    /// The answer that says most about a property: A-Nash if that has a counterexample, and otherwise E-Nash.
    pub fn most_informative(self, property: PropertyId) -> Option<&'a Answer> {
        let failure =
            self.results.known(&Question::ANash(property)).filter(|it| it.witness.is_some());
        failure.or(self.results.known(&Question::ENash(property)))
    }

    /// What an answer means. If a property holds in every equilibrium, that is said in place of the
    /// weaker statement that it holds in some.
    pub(crate) fn headline(self, answer: &Answer) -> String {
        let stronger = self.generalisation(answer).filter(|it| it.verdict == Verdict::Yes);
        words::headline(self.model.game, stronger.unwrap_or(answer))
    }

    /// For a yes to E-Nash, the yes to A-Nash on the same property, and for a no to A-Nash, the no to
    /// E-Nash. Either says that every equilibrium is like the witness. `None` if there is no such answer.
    pub(crate) fn generalisation(self, answer: &Answer) -> Option<&'a Answer> {
        let other = match answer.question {
            Question::ENash(property) => Question::ANash(property),
            Question::ANash(property) => Question::ENash(property),
            Question::NonEmptiness | Question::Profile(_) | Question::Force { .. } => return None,
        };
        self.results
            .known(&other)
            .filter(|it| answer.witness.is_some() && it.verdict == answer.verdict)
    }

    /// The reasons for an answer. If every equilibrium agrees with its witness about the property, the
    /// reasons for that come first.
    pub(crate) fn explanation(self, answer: &Answer) -> Option<String> {
        if !answer.is_known() {
            return self.stall().map(|it| format!("{} {}", it.sentence(), it.advice()));
        }
        let explain = |it| words::explanation(self.model, it, self.results.cut_short());
        let answers = self.generalisation(answer).into_iter().chain([answer]);
        answers.filter_map(explain).reduce(|a, b| format!("{a} {b}"))
    }

    /// The answer whose run hints and hovers show, with that run. If the answer in focus has no run, it
    /// is the answer to non-emptiness.
    pub(crate) fn shown(self) -> Option<(&'a Answer, &'a Trace)> {
        let focused = match self.focus {
            Focus::Game => None,
            Focus::Property(property) => self.most_informative(*property),
            Focus::Question(question) => self.results.known(question),
            Focus::Viewed(answer) => Some(&**answer),
        };
        focused.into_iter().chain(self.existence()).find_map(|it| Some((it, it.witness.as_ref()?)))
    }

    /// One for each property that fails in some equilibrium. Of those made by one `for`, the first is named.
    pub fn diagnostics(self, levels: &Levels) -> Vec<Diagnostic> {
        let analysis = self.model.analysis;
        let failure = |(index, origin): (PropertyId, &Origin)| {
            let answer = self
                .results
                .known(&Question::ANash(index))
                .filter(|it| it.verdict == Verdict::No)?;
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
