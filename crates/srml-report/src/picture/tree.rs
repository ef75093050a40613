//! A game that ends, as the tree of its extensive form.
//!
//! Payoffs may depend on the whole history, so the tree has a node for each history at which a player
//! chooses, and not for each state. Steps in which nobody chooses are passed over. Players who move at
//! once get a level each, and the later ones have information sets.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use itertools::Itertools;
use srml_model::{CommandKind, Game, ModuleId, Move, Ordinal, Run, State};

use super::commands::CommandLabels;
use super::graph::{Graph, GraphEdge, GraphNode, Limits};
use super::labels::{self, MOST_NAMES};
use crate::words;

/// Whether a game ends is found by listing its states, and this many take a fraction of a second.
const LISTED: Limits = Limits { states: 20_000, edges: 60_000 };
/// In a tree that is too large to draw whole, a node shows at most this many moves.
const FEW_MOVES: usize = 4;
/// Such a tree gets about this many leaves, since more would show little and make the text tiny.
const FEW_LEAVES: usize = 16;
/// The marked run is followed for up to this many leaves, however few the rest may have.
const MOST_LEAVES_ON_RUN: usize = 200;
/// With more players, an end lists its payoffs on several lines.
const PAYOFFS_PER_LINE: usize = 4;
const WINNERS_WIDTH: usize = 12;

/// A history, and the part of the next round that has been decided.
#[derive(Clone)]
struct Position {
    history: Rc<Vec<State>>,
    /// It has the moves of the players who have moved in this round, or who have no choice.
    chosen: State,
    /// The players who have yet to choose, the next one first.
    waiting: VecDeque<ModuleId>,
    is_on_run: bool,
}

/// What comes after some history.
enum Next {
    Choice(Position),
    End(Run),
}

struct Builder<'a> {
    game: &'a Game,
    commands: &'a CommandLabels,
    marked: Option<&'a Run>,
    graph: Graph,
    /// The nodes that have no children yet, each with its position.
    pending: VecDeque<(usize, Position)>,
    /// The number of each information set, by its history and by how many players have yet to choose.
    sets: HashMap<(Rc<Vec<State>>, usize), usize>,
    /// The number of ends and of nodes that are not expanded.
    leaves: usize,
}

impl Graph {
    /// `None` unless the game has choices, and every run comes to a state that never changes. A tree with more ends
    /// than the limits allow keeps the marked run and what is nearest to the root.
    pub fn tree(
        game: &Game,
        commands: &CommandLabels,
        limits: Limits,
        marked: Option<&Run>,
    ) -> Option<Graph> {
        if !always_ends(game) {
            return None;
        }
        let Next::Choice(root) = advance(game, Vec::new(), marked.is_some()) else { return None };
        let build = |most_leaves: usize, most_moves: usize| {
            let graph = Graph { is_tree: true, ..Graph::default() };
            let mut builder = Builder {
                game,
                commands,
                marked,
                graph,
                pending: VecDeque::new(),
                sets: HashMap::new(),
                leaves: 1,
            };
            builder.add_node(Next::Choice(root.clone()), root.is_on_run);
            builder.expand_all(most_leaves, most_moves);
            builder.graph
        };
        let whole = build(limits.states, limits.states);
        let mut graph = if whole.left_out.is_some() { build(FEW_LEAVES, FEW_MOVES) } else { whole };
        let order = words::players(game, &game.players().collect_vec(), 2 * MOST_NAMES);
        graph
            .summary
            .extend(game.has_payoffs().then(|| format!("Each end has the payoffs of {order}.")));
        graph.summary.extend(
            (!graph.information_sets.is_empty()).then(|| {
                "A dashed line joins nodes that their player cannot tell apart.".to_owned()
            }),
        );
        Some(graph)
    }
}

/// Whether the states can be listed, and the only cycles are states that lead just to themselves.
fn always_ends(game: &Game) -> bool {
    let listed = game.first_states(&LISTED.onto(game.variables.indices().collect()));
    let successors = listed.edges.iter().map(|it| (it.from, it.to)).into_group_map();
    let mut entries = listed.edges.iter().map(|it| it.to).counts();
    // Taking away the nodes that nothing leads to leaves the cycles, and what comes after them.
    let mut free = vec![0];
    while let Some(node) = free.pop() {
        for next in successors.get(&node).into_iter().flatten() {
            let count = entries.entry(*next).and_modify(|it| *it -= 1).or_default();
            free.extend((*count == 0).then_some(next));
        }
    }
    let is_an_end = |&node: &usize| successors.get(&node).is_some_and(|it| *it == [node]);
    listed.is_whole && entries.iter().all(|(node, &count)| count == 0 || is_an_end(node))
}

/// Goes on from a history until somebody has a choice, or the game has ended.
fn advance(game: &Game, mut history: Vec<State>, is_on_run: bool) -> Next {
    loop {
        let from = history.last();
        let waiting = VecDeque::from_iter(game.choosers(from));
        let chosen = game.successors(from).next().unwrap_or_else(|| game.before_init());
        if !waiting.is_empty() {
            return Next::Choice(Position {
                history: Rc::new(history),
                chosen,
                waiting,
                is_on_run,
            });
        } else if from == Some(&chosen) {
            return Next::End(Run { loop_start: history.len() - 1, states: history });
        }
        history.push(chosen);
    }
}

impl Builder<'_> {
    fn add_node(&mut self, next: Next, is_on_run: bool) -> usize {
        let (game, index) = (self.game, self.graph.nodes.len());
        let (state, lines, step) = match next {
            Next::End(run) => {
                let step = run.loop_start;
                (None, outcome(game, run), step)
            }
            Next::Choice(position) => {
                let state = position.history.last().cloned().unwrap_or_else(|| game.before_init());
                let (name, step) =
                    (game.modules[position.waiting[0]].name.clone(), position.history.len());
                match is_on_run {
                    true => self.pending.push_front((index, position)),
                    false => self.pending.push_back((index, position)),
                }
                (Some(state), vec![name], step)
            }
        };
        let steps = Vec::from_iter(self.marked.filter(|_| is_on_run).map(|it| it.position(step)));
        self.graph.nodes.push(GraphNode { state, lines, steps, is_in_loop: false });
        index
    }

    fn expand_all(&mut self, most_leaves: usize, most_moves: usize) {
        while let Some((node, position)) = self.pending.pop_front() {
            let (moves, has_more) = self.shown_moves(&position, most_moves);
            let leaves = self.leaves + moves.len() + usize::from(has_more) - 1;
            let is_cut =
                leaves > most_leaves && !(position.is_on_run && leaves <= MOST_LEAVES_ON_RUN);
            if has_more || is_cut {
                self.graph.left_out = Some(
                    "The tree is too large to draw whole; … stands for what is left out.".into(),
                );
            }
            if is_cut {
                self.graph.nodes[node].lines.push("…".to_owned());
                continue;
            }
            self.leaves = leaves;
            self.expand(node, &position, &moves);
            if has_more {
                self.graph.edges.push(GraphEdge {
                    from: node,
                    to: self.graph.nodes.len(),
                    skips: true,
                    ..GraphEdge::default()
                });
                self.graph
                    .nodes
                    .push(GraphNode { lines: vec!["…".to_owned()], ..GraphNode::default() });
            }
        }
    }

    /// The first moves, with that of the marked run among them, and whether there are more.
    fn shown_moves(&self, position: &Position, most: usize) -> (Vec<Move>, bool) {
        let (player, from) = (position.waiting[0], position.history.last());
        let mut moves = self.game.moves(player, from).take(most + 1).collect_vec();
        let has_more = moves.len() > most;
        moves.truncate(most - usize::from(has_more));
        let marked =
            self.marked_move(position).filter(|values| moves.iter().all(|it| it.values != *values));
        if let Some(marked) = marked.and_then(|it| self.game.move_to(player, from, it)) {
            moves.pop();
            moves.push(marked);
        }
        (moves, has_more)
    }

    fn marked_move(&self, position: &Position) -> Option<&[Ordinal]> {
        let run = self.marked.filter(|_| position.is_on_run)?;
        Some(self.game.modules[position.waiting[0]].values(run.at(position.history.len())))
    }

    fn expand(&mut self, node: usize, position: &Position, moves: &[Move]) {
        let (game, player, from) = (self.game, position.waiting[0], position.history.last());
        let kind = CommandKind::at_step(position.history.len());
        let names = moves.iter().map(|it| self.commands.of(player, kind, it.command)).collect_vec();
        let mut children = Vec::new();
        for (chosen, &name) in moves.iter().zip(&names) {
            let is_on_run = self.marked_move(position) == Some(&chosen.values);
            let mut after = Position { is_on_run, ..position.clone() };
            after.waiting.pop_front();
            game.set(&mut after.chosen, player, &chosen.values);
            // A command with `any` gives several moves, which its label cannot tell apart.
            let name = name.filter(|_| names.iter().filter(|&&it| it == name).count() == 1);
            let lines = labels::of_move(game, player, (from, &after.chosen), name);
            let next = match after.waiting.is_empty() {
                true => advance(
                    game,
                    [&position.history[..], &[game.step(from, after.chosen)]].concat(),
                    is_on_run,
                ),
                false => Next::Choice(after),
            };
            let to = self.add_node(next, is_on_run);
            self.graph.edges.push(GraphEdge { from: node, to, lines, is_on_run, skips: false });
            children.push(to);
        }
        if position.waiting.len() > 1 {
            self.join_information_set(position, children);
        }
    }

    /// The next player of a round has seen none of that round's moves.
    fn join_information_set(&mut self, position: &Position, nodes: Vec<usize>) {
        let key = (position.history.clone(), position.waiting.len());
        let count = self.graph.information_sets.len();
        let set = *self.sets.entry(key).or_insert(count);
        self.graph.information_sets.resize_with(count.max(set + 1), Vec::new);
        self.graph.information_sets[set].extend(nodes);
    }
}

/// The payoffs in the order of the players, or in a game without payoffs, the winners.
fn outcome(game: &Game, run: Run) -> Vec<String> {
    let Ok(trace) = game.replay(run) else { return Vec::new() };
    if !game.has_payoffs() {
        let sentence = words::winners(game, &trace.winners, MOST_NAMES);
        return textwrap::wrap(&sentence, textwrap::Options::new(WINNERS_WIDTH).break_words(false))
            .into_iter()
            .map(String::from)
            .collect();
    }
    let payoffs = game.players().map(|it| trace.payoffs[it]).collect_vec();
    let lines = payoffs.chunks(PAYOFFS_PER_LINE).map(|it| it.iter().join(", ")).join(",\n");
    format!("({lines})").lines().map(String::from).collect()
}
