//! Candidate orders for the model's variables. A BDD is usually small when variables that interact
//! are close together, and can be exponentially larger when they are not.
//!
//! The variables of each formula, assignment and command form a *tie*. A *hub* is a variable in far
//! more ties than the others; it cannot be close to them all, so it goes on top. For the rest, a
//! greedy walk along the ties gives a first order, and FORCE shortens the ties further by moving
//! each variable to the mean of its ties' centres (Aloul, Markov and Sakallah, "FORCE: a fast and
//! easy-to-implement variable-ordering heuristic", 2003). Every order gives the same verdicts, so
//! these are only heuristics for speed. No one weighting of ties suits all models, so there are
//! several candidates, which `runtime::trial` measures.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use itertools::Itertools;
use oxc_index::index_vec;
use srml_model::{Game, IndexVec, Ltl, Prop, VarId};

use crate::tuning::Tuning;

/// A tie among more variables says little about any two of them, and is slow to weigh.
const WIDEST_TIE: usize = 48;
const FORCE_ROUNDS: usize = 12;

#[derive(Clone)]
pub(crate) struct VariableOrder {
    /// The variables from the top of the BDD to the bottom.
    pub(crate) variables: Vec<VarId>,
    /// How many of the first variables are hubs.
    pub(crate) hubs: usize,
}

#[derive(Clone)]
struct Tie {
    variables: Vec<VarId>,
    weight: f64,
}

/// One to three distinct orders, the most promising first.
pub(crate) fn candidates(game: &Game, tuning: &Tuning) -> Vec<VariableOrder> {
    let count = game.variables.len();
    // Weighing ties by how often they occur keeps the variables of a large formula together. But a
    // large formula can be cheap, as a majority is, and then the ties of two or three matter more.
    let all = collect_ties(game);
    let narrow = all.iter().filter(|tie| tie.variables.len() <= 3);
    let narrow = narrow.map(|tie| Tie { weight: 1.0, ..tie.clone() }).collect();
    let written = VariableOrder { variables: game.variables.indices().collect(), hubs: 0 };
    let orders = [arrange(count, all, tuning), arrange(count, narrow, tuning), written];
    orders.into_iter().unique_by(|order| order.variables.clone()).collect()
}

fn arrange(count: usize, mut ties: Vec<Tie>, tuning: &Tuning) -> VariableOrder {
    let is_hub = find_hubs(count, &ties, tuning);
    ties.iter_mut().for_each(|tie| tie.variables.retain(|&var| !is_hub[var]));
    ties.retain(|tie| tie.variables.len() > 1);

    let written = (0..count).map(VarId::new).collect_vec();
    let refine = |start| {
        std::iter::successors(Some(start), |it: &Vec<VarId>| {
            Some(force(it, &ties)).filter(|next| next != it)
        })
    };
    let starts = [walk(count, &ties), written.clone()];
    let candidates = starts.into_iter().flat_map(|start| refine(start).take(FORCE_ROUNDS));
    let costed = candidates.map(|order| (total_span(&order, &ties), order));
    // People write related variables together, so their order stands unless it is clearly worse.
    let to_beat = (0.75 * total_span(&written, &ties), written);
    let best = costed.fold(to_beat, |best, next| if next.0 < best.0 { next } else { best });
    let (hubs, rest): (Vec<_>, Vec<_>) = best.1.into_iter().partition(|&var| is_hub[var]);
    if !hubs.is_empty() {
        tracing::debug!(name: "hubs", count = hubs.len(), "hubs go on top of the order");
    }
    VariableOrder { hubs: hubs.len(), variables: [hubs, rest].concat() }
}

/// The variables of a formula, or `None` if they are too many to tie.
type Support = Option<Vec<VarId>>;

#[derive(Default)]
struct TieCounter(BTreeMap<Vec<VarId>, u32>);

impl TieCounter {
    fn tie(&mut self, parts: impl IntoIterator<Item = Support>) -> Support {
        let mut all = parts.into_iter().collect::<Option<Vec<_>>>()?.concat();
        all.sort_unstable();
        all.dedup();
        if all.len() > WIDEST_TIE {
            return None;
        }
        if all.len() > 1 {
            *self.0.entry(all.clone()).or_default() += 1;
        }
        Some(all)
    }

    fn prop(&mut self, prop: &Prop) -> Support {
        match prop {
            Prop::Const(_) => Some(Vec::new()),
            Prop::Var(var) => Some(vec![*var]),
            Prop::Not(inner) => self.prop(inner),
            Prop::Chain(_, operands) => {
                let parts = operands.iter().map(|it| self.prop(it)).collect_vec();
                self.tie(parts)
            }
        }
    }

    fn ltl(&mut self, formula: &Ltl) -> Support {
        match (formula, formula.operands()) {
            (Ltl::Now(prop), _) => self.prop(prop),
            (_, [only]) => self.ltl(only),
            (_, operands) => {
                let parts = operands.iter().map(|it| self.ltl(it)).collect_vec();
                self.tie(parts)
            }
        }
    }
}

fn collect_ties(game: &Game) -> Vec<Tie> {
    let mut counter = TieCounter::default();
    for (index, module) in game.modules.iter_enumerated() {
        for command in &module.update {
            let mut parts = vec![counter.prop(&command.guard)];
            for (var, value) in &command.assignments {
                let read = counter.prop(value);
                counter.tie([read, Some(vec![*var])]);
                parts.push(Some(vec![*var]));
            }
            counter.tie(parts);
        }
        if Some(index) != game.environment {
            let own = counter.tie([Some(module.variables.iter().collect())]);
            let goal = counter.ltl(game.goal_of(index));
            counter.tie([own, goal]);
        }
    }
    game.properties.iter().for_each(|property| _ = counter.ltl(property));
    counter
        .0
        .into_iter()
        .map(|(variables, count)| Tie { variables, weight: count.into() })
        .collect()
}

/// Variables in far more ties than is usual in this model.
fn find_hubs(count: usize, ties: &[Tie], tuning: &Tuning) -> IndexVec<VarId, bool> {
    let mut degrees: IndexVec<VarId, usize> = index_vec![0; count];
    ties.iter().flat_map(|tie| &tie.variables).for_each(|&var| degrees[var] += 1);
    let upper_quartile = degrees.iter().sorted().nth(count * 3 / 4).copied().unwrap_or(0);
    degrees
        .into_iter()
        .map(|degree| degree >= tuning.hub_ties && degree >= tuning.hub_ratio * upper_quartile)
        .collect()
}

/// A greedy order. The next variable is always the one that does most to complete the ties of which
/// some variables are already placed.
fn walk(count: usize, ties: &[Tie]) -> Vec<VarId> {
    let mut ties_of: IndexVec<VarId, Vec<usize>> = index_vec![Vec::new(); count];
    for (index, tie) in ties.iter().enumerate() {
        tie.variables.iter().for_each(|&var| ties_of[var].push(index));
    }
    let mut placed_of = vec![0; ties.len()];
    let mut pull: IndexVec<VarId, u64> = index_vec![0; count];
    let mut is_placed: IndexVec<VarId, bool> = index_vec![false; count];
    // Of two variables with equal pull, the one whose pull grew last comes first. So the walk
    // finishes one group of related variables before it starts the next.
    let mut queue: BinaryHeap<_> = (0..count).map(|var| (0, 0, Reverse(VarId::new(var)))).collect();
    let mut order = Vec::new();
    while let Some((_, _, Reverse(var))) = queue.pop() {
        if std::mem::replace(&mut is_placed[var], true) {
            continue;
        }
        order.push(var);
        let mut pulled = Vec::new();
        for &index in &ties_of[var] {
            let Tie { variables, weight } = &ties[index];
            let share = |placed: usize| match placed {
                0 => 0,
                _ => (weight * 4096.0) as u64 / (variables.len() - placed).max(1) as u64,
            };
            let gain = share(placed_of[index] + 1) - share(placed_of[index]);
            placed_of[index] += 1;
            for &other in variables.iter().filter(|&&other| !is_placed[other]) {
                pull[other] += gain;
                pulled.push(other);
            }
        }
        pulled.sort_unstable();
        queue.extend(pulled.into_iter().dedup().map(|it| (pull[it], order.len(), Reverse(it))));
    }
    order
}

/// Moves each variable to the mean of the centres of its ties.
fn force(order: &[VarId], ties: &[Tie]) -> Vec<VarId> {
    let positions = positions(order);
    let inertia = 0.01;
    let mut sums: IndexVec<VarId, (f64, f64)> =
        positions.iter().map(|&at| (inertia * at as f64, inertia)).collect();
    for Tie { variables, weight } in ties {
        let total: usize = variables.iter().map(|&var| positions[var]).sum();
        let centre = total as f64 / variables.len() as f64;
        for &var in variables {
            sums[var] = (sums[var].0 + weight * centre, sums[var].1 + weight);
        }
    }
    let mean = |var: VarId| sums[var].0 / sums[var].1;
    order.iter().copied().sorted_by(|&a, &b| mean(a).total_cmp(&mean(b))).collect()
}

/// The cost of an order: the weighted number of other variables that lie amid each tie.
fn total_span(order: &[VarId], ties: &[Tie]) -> f64 {
    let positions = positions(order);
    let span = |tie: &Tie| {
        let ends = tie.variables.iter().map(|&var| positions[var]).minmax().into_option();
        // No order can do better than to put a tie's variables side by side.
        ends.map_or(0.0, |(first, last)| {
            tie.weight * (last - first + 1 - tie.variables.len()) as f64
        })
    };
    ties.iter().map(span).sum()
}

/// The inverse permutation.
pub(crate) fn positions(order: &[VarId]) -> IndexVec<VarId, usize> {
    let mut positions = index_vec![0; order.len()];
    order.iter().enumerate().for_each(|(at, &var)| positions[var] = at);
    positions
}
