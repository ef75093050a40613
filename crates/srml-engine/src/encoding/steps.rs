//! The steps of a game together with some monitors. Many searches differ only in what they accept,
//! so the last few relations are kept.

use std::cell::{OnceCell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use itertools::Itertools;
use srml_bdd::{Bdd, Substitution};

use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, cluster};
use crate::tuning::Tuning;

const MOST_KEPT: usize = 4;

pub(crate) struct Steps {
    parts: Vec<Part>,
    pub(crate) relation: Relation,
    game_bits: Vec<u32>,
    latches: Vec<u32>,
    standing_still: OnceCell<Relation>,
    self_loops: OnceCell<Vec<Bdd>>,
}

impl Steps {
    /// The steps in which only latches change.
    pub(crate) fn standing_still(&self, layout: &Layout) -> &Relation {
        self.standing_still.get_or_init(|| {
            let stay =
                Substitution::new(self.game_bits.iter().map(|&it| (next(it), layout.is_set(it))));
            let parts = self.parts.iter().map(|part| Part::new(part.bdd.substitute(&stay)));
            Relation::new(layout, &parts.collect_vec(), &self.latches)
        })
    }

    /// Sets whose common points are those that a step can leave unchanged.
    pub(crate) fn self_loops(&self, layout: &Layout) -> &[Bdd] {
        let each = || self.parts.iter().map(|part| part.bdd.substitute(&layout.to_now)).collect();
        self.self_loops.get_or_init(each)
    }
}

/// The parts that some steps were made from, and their latches.
type Key = (Vec<Bdd>, Vec<u32>);

#[derive(Default)]
pub(crate) struct RecentSteps(RefCell<VecDeque<(Key, Rc<Steps>)>>);

impl RecentSteps {
    /// `round` is over the game's bits, and `tracked` has the other parts from top to bottom.
    pub(crate) fn get(
        &self,
        layout: &Layout,
        tuning: &Tuning,
        round: &[Part],
        game_bits: &[u32],
        tracked: Vec<Part>,
        latches: Vec<u32>,
    ) -> Rc<Steps> {
        let key = (tracked.iter().chain(round).map(|it| it.bdd.clone()).collect(), latches.clone());
        let mut recent = self.0.borrow_mut();
        if let Some((_, steps)) = recent.iter().find(|(known, _)| *known == key) {
            return steps.clone();
        }
        let parts =
            cluster(cluster(tracked, tuning).into_iter().chain(round.iter().cloned()), tuning);
        let steps = Rc::new(Steps {
            relation: Relation::new(layout, &parts, &[game_bits, &latches].concat()),
            parts,
            game_bits: game_bits.to_vec(),
            latches,
            standing_still: OnceCell::new(),
            self_loops: OnceCell::new(),
        });
        recent.push_front((key, steps.clone()));
        recent.truncate(MOST_KEPT);
        steps
    }
}
