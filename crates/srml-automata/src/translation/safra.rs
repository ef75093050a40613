//! Büchi to deterministic parity automata.
//!
//! A state of the result is a tree of sets of Büchi states. The root holds all states that the word
//! so far can lead to, and a child holds those of its parent's states that have since been reached
//! through an accepting edge. A node *succeeds* when all its states lie in its children, which are
//! then removed. A word has an accepting run exactly when some node survives from some point on and
//! succeeds infinitely often. Nodes are numbered by age, so one priority can say this: it is even
//! if the oldest node that anything happened to succeeded, and odd if that node was removed.
//!
//! The trees are from Safra, "On the complexity of ω-automata" (1988), and the numbering from
//! Piterman, "From nondeterministic Büchi and Streett automata to deterministic parity automata"
//! (2007). Here the priorities are on edges.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use srml_bdd::{Bdd, Manager};

use crate::automata::automaton::{ACCEPTING, Automaton, Edge, REJECTING, merge_edges};
use crate::translation::effort::{Effort, TooCostly};

/// For each Büchi state, the tree nodes that hold it, from the root down. Older nodes have lower
/// numbers, and the numbers have no gaps.
type Tree = BTreeMap<usize, Vec<u32>>;

pub(crate) fn determinise(
    manager: &Manager,
    buchi: &Automaton,
    effort: &mut Effort,
) -> Result<Automaton, TooCostly> {
    let universal = buchi.sink(ACCEPTING);
    let mut trees = IndexSet::from([Tree::from([(0, vec![0])])]);
    let mut states = Vec::new();
    while let Some(tree) = trees.get_index(states.len()).cloned() {
        let choices: Vec<(usize, &Edge)> = tree
            .keys()
            .flat_map(|&state| buchi.states[state].iter().map(move |edge| (state, edge)))
            .collect();
        let mut edges = Vec::new();
        for (label, taken) in letter_classes(manager, choices, |it| &it.1.label, effort)? {
            let (next, priority) = match universal {
                Some(state) if taken.iter().any(|(_, edge)| edge.target == state) => {
                    (Tree::from([(state, vec![0])]), ACCEPTING)
                }
                _ => successor(&tree, &taken),
            };
            edges.push(Edge { label, target: trees.insert_full(next).0, priority });
        }
        states.push(merge_edges(edges));
    }
    Ok(Automaton { states })
}

/// Splits all letters into classes that enable the same choices.
fn letter_classes<T: Copy>(
    manager: &Manager,
    choices: Vec<T>,
    label_of: impl Fn(&T) -> &Bdd,
    effort: &mut Effort,
) -> Result<Vec<(Bdd, Vec<T>)>, TooCostly> {
    let mut classes = vec![(manager.constant(true), Vec::new())];
    for choice in choices {
        effort.spend(classes.len())?;
        for index in 0..classes.len() {
            let (letters, taken) = &mut classes[index];
            let inside = &*letters & label_of(&choice);
            if inside == *letters {
                taken.push(choice);
            } else if !inside.is_false() {
                *letters = letters.minus(&inside);
                let taken = [&taken[..], &[choice]].concat();
                classes.push((inside, taken));
            }
        }
    }
    Ok(classes)
}

/// The tree after the Büchi automaton has taken these edges, and the priority of that step.
fn successor(tree: &Tree, taken: &[(usize, &Edge)]) -> (Tree, u32) {
    let old_count = tree.values().flatten().max().map_or(0, |youngest| youngest + 1);
    let mut next = Tree::new();
    for (source, edge) in taken {
        let mut path = tree[source].clone();
        if edge.priority == ACCEPTING {
            path.push(old_count + path[path.len() - 1]);
        }
        if next.get(&edge.target).is_none_or(|rival| is_senior(&path, rival)) {
            next.insert(edge.target, path);
        }
    }
    if next.is_empty() {
        return (next, REJECTING);
    }

    // A node whose states have all moved into its children succeeds, and absorbs them.
    let holds_directly: BTreeSet<u32> = next.values().map(|path| path[path.len() - 1]).collect();
    let mut succeeded = BTreeSet::new();
    for path in next.values_mut() {
        if let Some(depth) = path.iter().position(|node| !holds_directly.contains(node)) {
            succeeded.insert(path[depth]);
            path.truncate(depth + 1);
        }
    }
    let alive: Vec<u32> =
        BTreeSet::from_iter(next.values().flatten().copied()).into_iter().collect();
    let oldest_lost = (0..old_count).find(|node| alive.binary_search(node).is_err());
    let failure = 2 * oldest_lost.unwrap_or(old_count) + 1;
    let priority = succeeded.first().map_or(failure, |node| failure.min(2 * node + 2));
    for node in next.values_mut().flatten() {
        *node = alive.partition_point(|older| older < node) as u32;
    }
    (next, priority)
}

/// Whether a state that two paths reach is kept on `path`. The older of two siblings takes
/// precedence, and a child takes precedence over its parent.
fn is_senior(path: &[u32], rival: &[u32]) -> bool {
    match path.iter().zip(rival).find(|(ours, theirs)| ours != theirs) {
        Some((ours, theirs)) => ours < theirs,
        None => path.len() > rival.len(),
    }
}
