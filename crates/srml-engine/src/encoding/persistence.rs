//! What stops changing on the runs of a game.
//!
//! Most games in a textbook end, and in most an event such as a sale is never undone. The state
//! itself then shows what a monitor would have to remember.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use srml_bdd::Bdd;
use srml_model::VarId;

use crate::encoding::arena::Arena;
use crate::encoding::layout::{Layout, next};
use crate::encoding::relation::{Part, Relation, closure};

/// Variables that can change more often than this are treated as if they never settled.
const MOST_CHANGES: usize = 1 << 10;

/// What has been computed so far.
#[derive(Default)]
pub(super) struct KnownPersistence {
    rounds: OnceCell<Relation>,
    settling: RefCell<FxHashMap<BTreeSet<VarId>, bool>>,
}

#[derive(Clone, Copy)]
pub(super) struct Persistence<'a> {
    pub(super) layout: &'a Layout,
    pub(super) arena: &'a Arena,
    pub(super) reachable: &'a Bdd,
    pub(super) known: &'a KnownPersistence,
}

impl<'a> Persistence<'a> {
    fn rounds(self) -> &'a Relation {
        self.known.rounds.get_or_init(|| self.arena.relation(self.layout))
    }

    /// Whether no run ever leaves this set of states.
    pub(super) fn is_absorbing(self, states: &Bdd) -> bool {
        let inside = (states & self.reachable).minus(&self.arena.start);
        self.rounds().successors(self.layout, &inside).is_subset(states)
    }

    /// Whether every run changes these variables only finitely often.
    pub(super) fn settle(self, variables: BTreeSet<VarId>) -> bool {
        *self.known.settling.borrow_mut().entry(variables).or_insert_with_key(|variables| {
            let _span = tracing::info_span!("settling").entered();
            let Persistence { layout, arena, .. } = self;
            let levels = variables.iter().flat_map(|&var| layout.levels_holding(var));
            let stays = |level| layout.is_set(level).iff(&layout.is_set(next(level)));
            let change = Part::new(!layout.manager.all(levels.map(stays)));
            let changes =
                Relation::new(layout, &[&arena.round[..], &[change]].concat(), &arena.bits);
            // After k passes, these are the states from which k more changes are possible.
            let mut restless = self.reachable.clone();
            for _ in 0..MOST_CHANGES {
                let changing = changes.predecessors(layout, &restless) & &restless;
                let fewer =
                    closure(changing, &restless, |it| self.rounds().predecessors(layout, it));
                if fewer.is_false() || fewer == restless {
                    return fewer.is_false();
                }
                restless = fewer;
            }
            false
        })
    }
}
