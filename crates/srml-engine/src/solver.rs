//! One game in one BDD manager, with the parts that questions share. Each is built on first use.

use std::cell::OnceCell;

use srml_automata::{Determinism, Monitor, Translator};
use srml_bdd::{Bdd, Manager};
use srml_model::{Game, Question};

use crate::arena::Arena;
use crate::job::Event;
use crate::layout::Layout;
use crate::order::Order;
use crate::punishment::Punishment;
use crate::tracker::Tracker;

/// What a solver is built for.
#[derive(Clone)]
pub(crate) struct Plan<'a> {
    pub(crate) game: &'a Game,
    /// The questions with a property that it will be asked.
    pub(crate) questions: Vec<Question>,
    pub(crate) goals: Determinism,
}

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
    reachable: OnceCell<Bdd>,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(
        plan: Plan<'a>,
        order: &Order,
        manager: Manager,
        emit: &'a dyn Fn(Event),
    ) -> Self {
        let Plan { game, questions, goals } = plan;
        emit(Event::Progress("building automata".into()));
        let mut translator = Translator::new(&manager);
        let mut monitors: Vec<_> =
            game.modules.iter().map(|it| translator.monitor(&it.goal, goals)).collect();
        let claims = questions.iter().map(|question| question.claim(game));
        monitors.extend(claims.map(|claim| translator.monitor(&claim, Determinism::WhereCheap)));
        Solver {
            game,
            layout: Layout::new(game, order, &manager, &monitors),
            manager,
            emit,
            questions,
            trackers: monitors.iter().map(|_| OnceCell::new()).collect(),
            monitors,
            punishments: game.modules.iter().map(|_| OnceCell::new()).collect(),
            arena: OnceCell::new(),
            reachable: OnceCell::new(),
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
        self.arena.get_or_init(|| Arena::new(self.game, &self.layout))
    }

    /// With the moment before `init`.
    pub(crate) fn reachable(&self) -> &Bdd {
        self.reachable.get_or_init(|| {
            (self.emit)(Event::Progress("exploring states".into()));
            self.arena().reached_within(&self.layout, usize::MAX)
        })
    }

    pub(crate) fn reachable_count(&self) -> String {
        self.reachable().minus(&self.arena().start).count(self.arena().bits.len() as u32)
    }

    pub(crate) fn punishment(&self, player: usize) -> &Punishment {
        self.punishments[player].get_or_init(|| {
            (self.emit)(Event::Progress(format!("punishing {}", self.game.modules[player].name)));
            Punishment::new(self, player)
        })
    }
}
