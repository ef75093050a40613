//! One game in one BDD manager, with the parts that questions share. Each is built on first use.

use std::cell::OnceCell;

use srml_automata::{Determinism, Monitor, Translator};
use srml_bdd::Manager;
use srml_model::{Game, Question};

use crate::arena::Arena;
use crate::job::Event;
use crate::layout::Layout;
use crate::punishment::Punishment;
use crate::tracker::Tracker;

pub(crate) struct Solver<'a> {
    pub(crate) game: &'a Game,
    pub(crate) manager: Manager,
    pub(crate) layout: Layout,
    emit: &'a dyn Fn(Event),
    questions: Vec<Question>,
    /// One for each module's goal, then one for each of `questions`.
    monitors: Vec<Monitor>,
    trackers: Vec<OnceCell<Tracker>>,
    punishments: Vec<OnceCell<Punishment>>,
    arena: OnceCell<Arena>,
}

impl<'a> Solver<'a> {
    /// `questions` lists those with a property that the solver will be asked.
    pub(crate) fn new(
        game: &'a Game,
        manager: Manager,
        questions: &[Question],
        goals: Determinism,
        emit: &'a dyn Fn(Event),
    ) -> Self {
        emit(Event::Progress("building automata".into()));
        let mut translator = Translator::new(&manager);
        let mut monitors: Vec<_> =
            game.modules.iter().map(|it| translator.monitor(&it.goal, goals)).collect();
        let claims = questions.iter().map(|question| question.claim(game));
        monitors.extend(claims.map(|claim| translator.monitor(&claim, Determinism::WhereCheap)));
        Solver {
            game,
            layout: Layout::new(game, &manager, &monitors),
            manager,
            emit,
            questions: questions.to_vec(),
            trackers: monitors.iter().map(|_| OnceCell::new()).collect(),
            monitors,
            punishments: game.modules.iter().map(|_| OnceCell::new()).collect(),
            arena: OnceCell::new(),
        }
    }

    pub(crate) fn goals_are_deterministic(&self) -> bool {
        self.game.players().all(|player| self.monitor(player).is_deterministic())
    }

    /// The index of the monitor for what a witness must satisfy. A goal's index is its module's.
    pub(crate) fn claim(&self, question: Question) -> Option<usize> {
        question.property()?;
        let index = self.questions.iter().position(|&it| it == question);
        Some(self.game.modules.len() + index.expect("the solver was prepared for the question"))
    }

    pub(crate) fn monitor(&self, index: usize) -> &Monitor {
        &self.monitors[index]
    }

    pub(crate) fn tracker(&self, index: usize) -> &Tracker {
        self.trackers[index].get_or_init(|| Tracker::new(&self.layout, index, self.monitor(index)))
    }

    pub(crate) fn arena(&self) -> &Arena {
        self.arena.get_or_init(|| {
            (self.emit)(Event::Progress("exploring states".into()));
            Arena::new(self.game, &self.layout)
        })
    }

    pub(crate) fn punishment(&self, player: usize) -> &Punishment {
        self.punishments[player].get_or_init(|| {
            (self.emit)(Event::Progress(format!("punishing {}", self.game.modules[player].name)));
            Punishment::new(self, player)
        })
    }
}
