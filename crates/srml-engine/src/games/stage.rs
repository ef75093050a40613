//! The rounds that are played from one set of points, with numbers in place of sets.
//!
//! A number that depends on the point, such as a payoff, is a word of diagrams. Its value after a round
//! is found by substitution, and the best move for it by fixing one digit after another. So the cost
//! follows the digits, and neither the values nor the joint moves are listed. A word is right at the
//! points of its stage. Elsewhere it is whatever keeps its diagrams small.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use srml_bdd::{Bdd, Substitution};
use srml_model::{IndexVec, ModuleId};

use crate::circuit::word::Word;
use crate::encoding::ending::Ending;
use crate::encoding::layout::next;
use crate::encoding::relation::{Elimination, Part};
use crate::encoding::symbolic::SymbolicGame;

pub(crate) struct Stage {
    pub(crate) points: Bdd,
    /// Each player's choice, unless it has only one move at every point.
    choices: IndexVec<ModuleId, Option<Choice>>,
    some_joint_move: Elimination,
    /// Gives each bit its value after the round.
    round: Substitution,
    /// Gives the next value of each bit about which there is no choice.
    forced: Substitution,
    /// The values that all the points share.
    shared: Bdd,
}

struct Choice {
    legal: Part,
    /// The levels of the next values that are open to choice, and those levels as a set.
    levels: Vec<u32>,
    level_set: Bdd,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extreme {
    Least,
    Greatest,
}

impl Stage {
    pub(crate) fn new(symbolic: &SymbolicGame, points: Bdd) -> Stage {
        let (SymbolicGame { game, layout, manager, .. }, arena) = (symbolic, symbolic.arena());
        let shared = manager.cube(shared_values(&points));
        let (mut choices, mut forced) =
            (game.modules.iter().map(|_| None).collect_vec(), Vec::new());
        let mut round = Vec::new();
        for player in game.players() {
            let (legal, variables) =
                (arena.moves[player].restrict(&shared), game.modules[player].variables);
            let own = manager.variable_set(layout.next_levels(variables));
            let (mut levels, mut closed) = (Vec::new(), Vec::new());
            for level in layout.levels(variables) {
                let [may_clear, may_set] = [false, true]
                    .map(|value| legal.and_exists(&manager.literal(next(level), value), &own));
                if (may_clear & &may_set).intersects(&points) {
                    levels.push(next(level));
                    round.push((level, layout.is_set(next(level))));
                } else {
                    closed.push(next(level));
                    forced.push((next(level), may_set.clone()));
                    round.push((level, may_set));
                }
            }
            choices[player.index()] = (!levels.is_empty()).then(|| Choice {
                legal: Part::new(legal.exists(&manager.variable_set(closed))),
                level_set: manager.variable_set(levels.iter().copied()),
                levels,
            });
        }
        let forced = Substitution::new(forced);
        let others = arena.reaction_values.iter().chain(&symbolic.joint_graph().updates);
        round.extend(others.map(|(level, it)| (*level, it.restrict(&shared).substitute(&forced))));
        let choices = IndexVec::from_vec(choices);
        Stage {
            points,
            some_joint_move: elimination(symbolic, &choices, &[]),
            choices,
            round: Substitution::new(round),
            forced,
            shared,
        }
    }

    /// The points and joint moves that lead into a set.
    pub(crate) fn leading_into(&self, set: &Bdd) -> Bdd {
        set.substitute(&self.round)
    }

    /// For each point and joint move, the value of a word at the point that they lead to.
    pub(crate) fn after_the_round(&self, word: &Word<Bdd>) -> Word<Bdd> {
        Word { digits: word.digits.iter().map(|it| self.leading_into(it)).collect(), ..*word }
    }

    /// A condition on the players' moves, in terms of only what is open to choice in this stage.
    pub(crate) fn in_its_choices(&self, moves: &Bdd) -> Bdd {
        moves.restrict(&self.shared).substitute(&self.forced)
    }

    pub(crate) fn has_choice(&self, player: ModuleId) -> bool {
        self.choices[player].is_some()
    }

    /// Those of the joint moves in a set that are legal.
    pub(crate) fn legal(&self, moves: Bdd) -> Bdd {
        self.choices.iter().flatten().fold(moves, |moves, it| moves & &it.legal.bdd)
    }

    /// The points at which some legal joint move lies in a set.
    pub(crate) fn some_joint_move(&self, moves: Bdd) -> Bdd {
        self.some_joint_move.apply(moves)
    }

    /// As [`Stage::some_joint_move`], for the joint moves that also meet some conditions.
    pub(crate) fn some_joint_move_among(
        &self,
        symbolic: &SymbolicGame,
        conditions: &[Part],
    ) -> Elimination {
        elimination(symbolic, &self.choices, conditions)
    }

    /// The points and moves of the others with which some legal move of the player lies in a set.
    pub(crate) fn some_move_of(&self, player: ModuleId, moves: Bdd) -> Bdd {
        match &self.choices[player] {
            Some(Choice { legal, level_set, .. }) => moves.and_exists(&legal.bdd, level_set),
            None => moves,
        }
    }

    /// The extreme value of a word over the legal joint moves in a set.
    pub(crate) fn over_joint_moves(
        &self,
        word: &Word<Bdd>,
        moves: Bdd,
        which: Extreme,
    ) -> Word<Bdd> {
        extreme(word, moves, which, |it| self.some_joint_move(it))
    }

    /// The greatest value that a player can give a word by changing only its own move.
    pub(crate) fn best_answer(&self, player: ModuleId, word: &Word<Bdd>) -> Word<Bdd> {
        match &self.choices[player] {
            Some(choice) => extreme(word, choice.legal.bdd.clone(), Extreme::Greatest, |it| {
                it.exists(&choice.level_set)
            }),
            None => word.clone(),
        }
    }

    /// Whether two words have the same value at every point of the stage.
    pub(crate) fn agree(&self, left: &Word<Bdd>, right: &Word<Bdd>) -> bool {
        let mut pairs = left.digits.iter().zip(&right.digits);
        pairs.all(|(left, right)| self.points.is_subset(&left.iff(right)))
    }
}

/// Keeps a word small while it is carried from stage to stage. What it says outside a stage is carried
/// along too, and tends to grow. Dropping that is costly, so it is done only when the word has doubled.
#[derive(Clone, Default)]
pub(crate) struct Pruner {
    allowed_nodes: usize,
}

impl Pruner {
    pub(crate) fn pruned(&mut self, stage: &Stage, mut word: Word<Bdd>) -> Word<Bdd> {
        let nodes = |word: &Word<Bdd>| word.digits.iter().map(Bdd::size).sum::<usize>();
        if nodes(&word) > self.allowed_nodes {
            word.digits.iter_mut().for_each(|it| *it = it.simplified(&stage.points));
            self.allowed_nodes = 2 * nodes(&word);
        }
        word
    }
}

/// One stage for each layer of a game that ends.
pub(crate) fn stages(symbolic: &SymbolicGame, ending: &Ending) -> Vec<Rc<Stage>> {
    let _span = tracing::info_span!("stages").entered();
    ending.layers.iter().map(|it| Rc::new(Stage::new(symbolic, it.clone()))).collect()
}

/// The extreme value of a word over some candidates. `some` quantifies what tells the candidates apart.
pub(crate) fn extreme(
    word: &Word<Bdd>,
    mut candidates: Bdd,
    which: Extreme,
    some: impl Fn(Bdd) -> Bdd,
) -> Word<Bdd> {
    let as_wanted = |bit: Bdd| if which == Extreme::Greatest { bit } else { !bit };
    let mut digits = word.digits.clone();
    for digit in digits.iter_mut().rev() {
        let preferred = &candidates & as_wanted(digit.clone());
        let is_possible = some(preferred.clone());
        candidates = is_possible.ite(&preferred, &candidates);
        *digit = as_wanted(is_possible);
    }
    Word { digits, ..*word }
}

fn elimination(
    symbolic: &SymbolicGame,
    choices: &IndexVec<ModuleId, Option<Choice>>,
    conditions: &[Part],
) -> Elimination {
    let bottom_first = choices.iter().flatten().sorted_by_key(|it| it.levels.iter().min()).rev();
    let levels = choices.iter().flatten().flat_map(|it| it.levels.iter().copied());
    Elimination::new(
        &symbolic.manager,
        conditions.iter().chain(bottom_first.map(|it| &it.legal)),
        levels,
    )
}

/// The levels that have the same value at all points of a set, with that value. Such a level is tested
/// on every path, and only one of its branches ever leads to a point.
fn shared_values(set: &Bdd) -> Vec<(u32, bool)> {
    let level = |node: &Bdd| node.top().map_or(u32::MAX, |it| it.0);
    let (mut pending, mut seen) = (vec![set.clone()], FxHashSet::default());
    let (mut branches, mut skips) = (FxHashMap::<u32, [bool; 2]>::default(), FxHashSet::default());
    while let Some(node) = pending.pop() {
        let Some((top, if_set, if_clear)) = node.top() else { continue };
        for (value, child) in [(1, if_set), (0, if_clear)].into_iter().filter(|it| !it.1.is_false())
        {
            branches.entry(top).or_default()[value] = true;
            skips.insert((top, level(&child)));
            if seen.insert(child.clone()) {
                pending.push(child);
            }
        }
    }
    let is_skipped = |level| skips.iter().any(|&(above, below)| above < level && level < below);
    let one_sided = branches.into_iter().filter(|(_, taken)| taken[0] != taken[1]);
    one_sided.filter(|it| !is_skipped(it.0)).map(|(level, taken)| (level, taken[1])).collect()
}
