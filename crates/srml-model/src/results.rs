//! Some questions about one game, and their answers so far.

use std::collections::HashMap;
use std::sync::Arc;

use crate::activity::Activity;
use crate::answer::{Answer, Verdict};
use crate::game::Game;
use crate::question::Question;
use crate::stop::Stop;

/// It holds the game that it is about, so whatever shows an answer can refuse one for another game.
#[derive(Clone, Debug)]
pub struct Results {
    game: Arc<Game>,
    /// In the order in which the questions were asked, whatever the order in which they are answered.
    answers: Vec<Answer>,
    places: HashMap<Question, usize>,
    /// In decimal, since it can exceed any machine integer.
    pub reachable_states: Option<String>,
    /// What the engine was last known to be working on.
    pub activity: Option<Activity>,
    cut_short: Option<Stop>,
}

impl Results {
    /// Each question starts with the verdict `unknown`.
    pub fn new(game: Arc<Game>, questions: &[Question]) -> Results {
        let open = |it: &Question| Answer::new(it.clone(), Verdict::Unknown(Stop::NotReached));
        Results {
            game,
            answers: questions.iter().map(open).collect(),
            places: questions.iter().cloned().zip(0..).collect(),
            reachable_states: None,
            activity: None,
            cut_short: None,
        }
    }

    pub fn game(&self) -> &Arc<Game> {
        &self.game
    }

    pub fn is_about(&self, game: &Game) -> bool {
        std::ptr::eq(&*self.game, game) || *self.game == *game
    }

    /// One for each question, including those whose verdict is unknown.
    pub fn answers(&self) -> &[Answer] {
        &self.answers
    }

    /// `None` if the question was not asked.
    pub fn answer(&self, question: &Question) -> Option<&Answer> {
        self.places.get(question).map(|&place| &self.answers[place])
    }

    /// The answer, if its verdict is yes or no.
    pub fn known(&self, question: &Question) -> Option<&Answer> {
        self.answer(question).filter(|it| it.is_known())
    }

    pub fn unknown_count(&self) -> usize {
        self.answers.iter().filter(|it| !it.is_known()).count()
    }

    /// Replaces the earlier answer to the same question. One that was not asked for is dropped.
    pub fn record(&mut self, answer: Answer) {
        if let Some(&place) = self.places.get(&answer.question) {
            self.answers[place] = answer;
        }
    }

    /// Why the work ended early. Verdicts that were reached stand, but may lack their evidence.
    pub fn cut_short(&self) -> Option<&Stop> {
        self.cut_short.as_ref()
    }

    /// The budget that has left some verdict unknown, and what the engine was doing when it ran out.
    pub fn stall(&self) -> Option<(&Stop, &Activity)> {
        let is_spent = |it: &&Stop| matches!(it, Stop::Time(_)) || it.is_lack_of_memory();
        let budget = self.cut_short().filter(is_spent).filter(|_| self.unknown_count() > 0);
        budget.zip(self.activity.as_ref())
    }

    /// Records that the work has ended early, which becomes the reason for each unknown verdict.
    pub fn stop(&mut self, reason: Stop) {
        for answer in self.answers.iter_mut().filter(|it| !it.is_known()) {
            answer.verdict = Verdict::Unknown(reason.clone());
        }
        self.cut_short = Some(reason);
    }

    /// The results for just these questions, in their order.
    pub fn select(&self, questions: &[Question]) -> Results {
        let mut selected = Results::new(self.game.clone(), questions);
        questions.iter().filter_map(|it| self.known(it)).for_each(|it| selected.record(it.clone()));
        selected.reachable_states = self.reachable_states.clone();
        selected.activity = self.activity.clone();
        self.cut_short.iter().for_each(|reason| selected.stop(reason.clone()));
        selected
    }
}
