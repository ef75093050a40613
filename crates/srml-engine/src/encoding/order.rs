//! Candidate orders for the model's variables. A BDD is usually small when variables that interact
//! are close together, and can be exponentially larger when they are not.
//!
//! What is ordered are blocks, most of which are single variables. The blocks of each formula,
//! assignment and command form a *hyperedge*. A *hub* is a block in far more hyperedges than the others; it
//! cannot be close to them all, so it goes on top. For the rest, a greedy walk along the hyperedges gives
//! a first order, and FORCE shortens the hyperedges further by moving each block to the mean of its hyperedges'
//! centres (Aloul, Markov and Sakallah, "FORCE: a fast and easy-to-implement variable-ordering
//! heuristic", 2003). Every order gives the same verdicts, so these are only heuristics for speed.
//! No one weighting of hyperedges suits all models, so there are several candidates, which
//! `runtime::trial` measures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use itertools::Itertools;
use oxc_index::index_vec;
use srml_model::{Game, IndexVec, VarId};

use crate::encoding::blocks::{Readiness, blocks};
use crate::encoding::hypergraph::{Interactions, NARROW_EDGE};
use crate::tuning::Tuning;

const FORCE_ROUNDS: usize = 12;
/// At most this many bits of the elements that an index picks from may lie above that index.
const BITS_ABOVE_INDEX: usize = 6;

oxc_index::define_index_type! {
    struct BlockId = u32;
}

#[derive(Clone)]
pub(crate) struct VariableOrder {
    /// From the top of the BDD to the bottom. The digits of one block's variables are interleaved.
    pub(crate) blocks: Vec<Vec<VarId>>,
    /// How many of the first blocks are hubs.
    pub(crate) hubs: usize,
    /// If sifting has rearranged the single bits, their numbers from top to bottom. These numbers
    /// are those of a layout with the same blocks and monitors.
    pub(crate) sifted: Option<Vec<usize>>,
}

impl VariableOrder {
    /// The place of each variable's block.
    pub(crate) fn positions(&self) -> IndexVec<VarId, usize> {
        let mut positions = index_vec![0; self.blocks.iter().map(Vec::len).sum()];
        for (at, block) in self.blocks.iter().enumerate() {
            block.iter().for_each(|&var| positions[var] = at);
        }
        positions
    }

    /// Lifts indices above the elements that they pick from. A BDD that reads the elements first
    /// must remember them all.
    fn with_indices_first(mut self, game: &Game, interactions: &Interactions) -> VariableOrder {
        let positions = self.positions();
        let mut places = (0..self.blocks.len()).map(|at| (at, true)).collect_vec();
        for (indices, elements) in &interactions.selections {
            for &index in indices {
                let above = elements.iter().filter(|&&it| positions[it] < positions[index]);
                let blocks =
                    above.clone().map(|&it| positions[it]).unique().flat_map(|at| &self.blocks[at]);
                let bits = blocks.map(|&it| game.variables[it].domain.digits());
                if let Some(top) = above.map(|&it| positions[it]).min()
                    && bits.sum::<usize>() > BITS_ABOVE_INDEX
                {
                    places[positions[index]] = places[positions[index]].min((top, false));
                }
            }
        }
        self.hubs = places.iter().filter(|(at, _)| *at < self.hubs).count();
        let placed = places.into_iter().zip(self.blocks).sorted_by_key(|(place, _)| *place);
        VariableOrder { blocks: placed.map(|(_, block)| block).collect(), ..self }
    }
}

#[derive(Clone)]
struct Hyperedge {
    blocks: Vec<BlockId>,
    weight: f64,
}

/// One to six distinct orders, the most promising first.
pub(crate) fn candidates(game: &Game, tuning: &Tuning) -> Vec<VariableOrder> {
    let interactions = Interactions::of(game);
    let arranged = |blocks: &[Vec<VarId>], edges| {
        let (hubs, rest) = arrange(blocks.len(), edges, tuning);
        let blocks = hubs.iter().chain(&rest).map(|it| blocks[it.index()].clone()).collect();
        VariableOrder { blocks, hubs: hubs.len(), sifted: None }
    };
    let blocks_for = |readiness| blocks(game, &interactions, readiness);
    let written = VariableOrder { blocks: blocks_for(Readiness::USUAL), hubs: 0, sifted: None };
    // Weighing hyperedges by how often they occur keeps the variables of a large formula together. But a
    // large formula can be cheap, as a majority is, and then the hyperedges of two or three matter more.
    let all = edges_among(&written, &interactions);
    let narrow = all.iter().filter(|edge| edge.blocks.len() <= NARROW_EDGE);
    let narrow = narrow.map(|edge| Hyperedge { weight: 1.0, ..edge.clone() }).collect();
    let mut orders =
        vec![arranged(&written.blocks, all), arranged(&written.blocks, narrow), written.clone()];
    let others = Readiness::RIVALS.map(blocks_for).into_iter().unique();
    for blocks in others.filter(|it| *it != written.blocks) {
        let other = VariableOrder { blocks, hubs: 0, sifted: None };
        orders.push(arranged(&other.blocks, edges_among(&other, &interactions)));
    }
    let orders = orders.into_iter().map(|it| it.with_indices_first(game, &interactions));
    orders.unique_by(|order| order.blocks.clone()).collect()
}

/// The hyperedges of a model, with blocks numbered by their places in an order.
fn edges_among(order: &VariableOrder, interactions: &Interactions) -> Vec<Hyperedge> {
    let positions = order.positions();
    let mut weights: BTreeMap<Vec<BlockId>, u32> = BTreeMap::new();
    for (variables, count) in &interactions.edges {
        let blocks = variables.iter().map(|&var| BlockId::new(positions[var]));
        *weights.entry(blocks.sorted().dedup().collect()).or_default() += count;
    }
    let edges = weights.into_iter().filter(|(blocks, _)| blocks.len() > 1);
    edges.map(|(blocks, count)| Hyperedge { blocks, weight: count.into() }).collect()
}

/// The hubs, and the order of the other blocks.
fn arrange(
    count: usize,
    mut edges: Vec<Hyperedge>,
    tuning: &Tuning,
) -> (Vec<BlockId>, Vec<BlockId>) {
    let is_hub = find_hubs(count, &edges, tuning);
    edges.iter_mut().for_each(|edge| edge.blocks.retain(|&block| !is_hub[block]));
    edges.retain(|edge| edge.blocks.len() > 1);

    let written = (0..count).map(BlockId::new).collect_vec();
    let refine = |start| {
        std::iter::successors(Some(start), |it: &Vec<BlockId>| {
            Some(force(it, &edges)).filter(|next| next != it)
        })
    };
    let starts = [walk(count, &edges), written.clone()];
    let candidates = starts.into_iter().flat_map(|start| refine(start).take(FORCE_ROUNDS));
    let costed = candidates.map(|order| (total_span(&order, &edges), order));
    // People write related blocks together, so their order stands unless it is clearly worse.
    let to_beat = (0.75 * total_span(&written, &edges), written);
    let best = costed.fold(to_beat, |best, next| if next.0 < best.0 { next } else { best });
    let (hubs, rest): (Vec<_>, Vec<_>) = best.1.into_iter().partition(|&block| is_hub[block]);
    if !hubs.is_empty() {
        tracing::debug!(name: "hubs", count = hubs.len(), "hubs go on top of the order");
    }
    (hubs, rest)
}

/// Blocks in far more hyperedges than is usual in this model.
fn find_hubs(count: usize, edges: &[Hyperedge], tuning: &Tuning) -> IndexVec<BlockId, bool> {
    let mut degrees: IndexVec<BlockId, usize> = index_vec![0; count];
    edges.iter().flat_map(|edge| &edge.blocks).for_each(|&block| degrees[block] += 1);
    let upper_quartile = degrees.iter().sorted().nth(count * 3 / 4).copied().unwrap_or(0);
    degrees
        .into_iter()
        .map(|degree| degree >= tuning.hub_edges && degree >= tuning.hub_ratio * upper_quartile)
        .collect()
}

/// A greedy order. The next block is always the one that does most to complete the hyperedges of which
/// some blocks are already placed.
fn walk(count: usize, edges: &[Hyperedge]) -> Vec<BlockId> {
    let mut edges_of: IndexVec<BlockId, Vec<usize>> = index_vec![Vec::new(); count];
    for (index, edge) in edges.iter().enumerate() {
        edge.blocks.iter().for_each(|&block| edges_of[block].push(index));
    }
    let mut placed_of = vec![0; edges.len()];
    let mut pull: IndexVec<BlockId, u64> = index_vec![0; count];
    let mut is_placed: IndexVec<BlockId, bool> = index_vec![false; count];
    // Of two blocks with equal pull, the one whose pull grew last comes first. So the walk
    // finishes one group of related blocks before it starts the next.
    let mut queue: BinaryHeap<_> =
        (0..count).map(|block| (0, 0, Reverse(BlockId::new(block)))).collect();
    let mut order = Vec::new();
    while let Some((_, _, Reverse(block))) = queue.pop() {
        if std::mem::replace(&mut is_placed[block], true) {
            continue;
        }
        order.push(block);
        let mut pulled = Vec::new();
        for &index in &edges_of[block] {
            let Hyperedge { blocks, weight } = &edges[index];
            let share = |placed: usize| match placed {
                0 => 0,
                _ => (weight * 4096.0) as u64 / (blocks.len() - placed).max(1) as u64,
            };
            let gain = share(placed_of[index] + 1) - share(placed_of[index]);
            placed_of[index] += 1;
            for &other in blocks.iter().filter(|&&other| !is_placed[other]) {
                pull[other] += gain;
                pulled.push(other);
            }
        }
        pulled.sort_unstable();
        queue.extend(pulled.into_iter().dedup().map(|it| (pull[it], order.len(), Reverse(it))));
    }
    order
}

/// Moves each block to the mean of the centres of its hyperedges.
fn force(order: &[BlockId], edges: &[Hyperedge]) -> Vec<BlockId> {
    let positions = positions(order);
    let inertia = 0.01;
    let mut sums: IndexVec<BlockId, (f64, f64)> =
        positions.iter().map(|&at| (inertia * at as f64, inertia)).collect();
    for Hyperedge { blocks, weight } in edges {
        let total: usize = blocks.iter().map(|&block| positions[block]).sum();
        let centre = total as f64 / blocks.len() as f64;
        for &block in blocks {
            sums[block] = (sums[block].0 + weight * centre, sums[block].1 + weight);
        }
    }
    let mean = |block: BlockId| sums[block].0 / sums[block].1;
    order.iter().copied().sorted_by(|&a, &b| mean(a).total_cmp(&mean(b))).collect()
}

/// The cost of an order: the weighted number of other blocks that lie amid each hyperedge.
fn total_span(order: &[BlockId], edges: &[Hyperedge]) -> f64 {
    let positions = positions(order);
    let span = |edge: &Hyperedge| {
        let ends = edge.blocks.iter().map(|&block| positions[block]).minmax().into_option();
        // No order can do better than to put a hyperedge's blocks side by side.
        ends.map_or(0.0, |(first, last)| {
            edge.weight * (last - first + 1 - edge.blocks.len()) as f64
        })
    };
    edges.iter().map(span).sum()
}

/// The inverse permutation.
fn positions(order: &[BlockId]) -> IndexVec<BlockId, usize> {
    let mut positions = index_vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &block)| positions[block] = at);
    positions
}
