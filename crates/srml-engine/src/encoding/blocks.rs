//! Decides which numbers have their digits interleaved.
//!
//! A *block* is a set of variables whose digits alternate in the order, the most significant first.
//! To relate `k` numbers of `w` digits, a BDD must remember about `w` bits if they lie one after
//! another, and about `k` carries if they are interleaved. So a few wide numbers form a block, and
//! many narrow ones, such as the counters of a ring of players, do not. The widest numbers are
//! joined first, so that narrow ones which are linked to them cannot keep them apart.
//!
//! Numbers that never meet in an expression can still depend on each other, as two coordinates do
//! through the steps that it takes to reach them. So a very few wide numbers form a block as soon
//! as they share a hyperedge.

use itertools::Itertools;
use srml_model::{Game, IndexVec, VarId};

use crate::encoding::hypergraph::Interactions;
use crate::encoding::partition::Partition;

/// How readily linked numbers are interleaved.
#[derive(Clone, Copy)]
pub(crate) struct Readiness {
    /// Numbers with fewer digits stay on their own.
    narrowest: usize,
    /// A block may have this many members for each digit of its narrowest.
    members_per_digit: usize,
    /// A block may have this many members that only share hyperedges. They must be wider than `narrowest`.
    connected_members: usize,
    /// Whether the indices of a large table may join a block. A table has no carries to remember,
    /// but its whole irregular shape, and the sizes of two interleaved ones multiply.
    with_table_indices: bool,
}

impl Readiness {
    pub(crate) const USUAL: Readiness = Readiness {
        narrowest: 3,
        members_per_digit: 1,
        connected_members: 6,
        with_table_indices: false,
    };
    /// For the rival orders, which settle the doubtful cases by trial.
    pub(crate) const RIVALS: [Readiness; 3] = [
        Readiness {
            narrowest: 3,
            members_per_digit: 1,
            connected_members: 0,
            with_table_indices: true,
        },
        Readiness {
            narrowest: 8,
            members_per_digit: 1,
            connected_members: 0,
            with_table_indices: false,
        },
        Readiness {
            narrowest: 2,
            members_per_digit: 3,
            connected_members: 8,
            with_table_indices: false,
        },
    ];
}

/// Every variable is in one block, and the blocks are sorted by their first variables.
pub(crate) fn blocks(game: &Game, found: &Interactions, readiness: Readiness) -> Vec<Vec<VarId>> {
    let mut widths: IndexVec<VarId, usize> =
        game.variables.iter().map(|it| it.domain.digits()).collect();
    if !readiness.with_table_indices {
        found.table_indices.iter().for_each(|&var| widths[var] = 0);
    }
    let mut blocks = Partition::new(game);
    // Joins each connected set of numbers that are this wide, if it has few enough members.
    let mut gather = |lists: &mut dyn Iterator<Item = &Vec<VarId>>, width: usize, most: usize| {
        let mut joined = blocks.clone();
        for list in lists {
            joined.join(list.iter().copied().filter(|&var| widths[var] >= width));
        }
        joined.sets().filter(|it| it.len() <= most).for_each(|it| blocks.join(it.into_iter()));
    };
    let thresholds = widths.iter().copied().filter(|&it| it >= readiness.narrowest);
    let thresholds = thresholds.sorted().rev().dedup().collect_vec();
    for &width in &thresholds {
        gather(&mut found.links.iter(), width, width * readiness.members_per_digit);
    }
    if !thresholds.is_empty() {
        gather(&mut found.edges.keys(), readiness.narrowest + 1, readiness.connected_members);
    }
    blocks.sets().collect()
}
