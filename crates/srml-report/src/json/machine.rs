//! Strategy machines as JSON, both ways.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use srml_model::{Concept, EntryError, Game, IndexVec, Machine, MachineNode, ModuleId, State};

use crate::words;

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(expecting = "an object with `play` and `next`")]
pub(super) struct NodeJson {
    /// Each player's part of the state after its move.
    play: BTreeMap<String, Vec<String>>,
    /// The following node, by the state that results.
    next: Vec<EdgeJson>,
}

#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(expecting = "an object with `state` and `to`")]
struct EdgeJson {
    state: Vec<String>,
    to: usize,
}

#[derive(Debug, thiserror::Error)]
pub enum MachineError {
    #[error("not JSON: {0}")]
    NotJson(serde_json::Error),
    #[error("expected a list of nodes, or a report made with `--strategies`")]
    NoMachine,
    #[error("node 0 is missing: the list is empty")]
    Empty,
    #[error("node {0}: {1}")]
    InNode(usize, NodeError),
}

#[derive(Debug, thiserror::Error)]
pub enum NodeError {
    #[error(transparent)]
    Shape(#[from] serde_json::Error),
    #[error("there is no player {0:?}")]
    NoSuchPlayer(String),
    #[error(transparent)]
    Entry(#[from] EntryError),
    #[error("an edge leads to node {to}, but the last node is {last}")]
    NoSuchNode { to: usize, last: usize },
    #[error("`next` lists the state {0} twice")]
    RepeatedState(String),
}

pub(super) fn write_machine(game: &Game, machine: &Machine) -> Vec<NodeJson> {
    let decoder = game.decoder();
    let node = |node: &MachineNode| {
        let moves = node
            .play
            .iter_enumerated()
            .filter_map(|(player, values)| Some((player, values.as_ref()?)));
        NodeJson {
            play: moves
                .map(|(it, values)| (game.modules[it].name.clone(), decoder.entries_of(it, values)))
                .collect(),
            next: node
                .next
                .iter()
                .map(|(state, to)| EdgeJson { state: decoder.entries(state), to: *to })
                .collect(),
        }
    };
    machine.nodes.iter().map(node).collect()
}

/// Reads a list of nodes, or the first machine in a witness or a report.
pub fn read_machine(game: &Game, json: &str) -> Result<Machine, MachineError> {
    let document: Value = serde_json::from_str(json).map_err(MachineError::NotJson)?;
    let in_report =
        document["results"].as_array().into_iter().flatten().map(|it| &it["witness"]["machine"]);
    let nodes =
        [&document, &document["machine"]].into_iter().chain(in_report).find_map(Value::as_array);
    let nodes = nodes.ok_or(MachineError::NoMachine)?;
    let last = nodes.len().checked_sub(1).ok_or(MachineError::Empty)?;
    let reader = Reader { game, entries: game.decoder().reader(), last };
    let read =
        |(number, node)| reader.node(node).map_err(|error| MachineError::InNode(number, error));
    Ok(Machine { nodes: nodes.iter().enumerate().map(read).collect::<Result<_, _>>()? })
}

/// The concept under which a report's machines were made. Other JSON names none.
pub fn concept_of_report(json: &str) -> Option<Concept> {
    serde_json::from_str::<Value>(json).ok()?["results"][0]["concept"].as_str()?.parse().ok()
}

struct Reader<'a, F> {
    game: &'a Game,
    entries: F,
    /// The number of the machine's last node.
    last: usize,
}

impl<F: Fn(&[String], Option<ModuleId>) -> Result<State, EntryError>> Reader<'_, F> {
    fn node(&self, node: &Value) -> Result<MachineNode, NodeError> {
        let (game, node) = (self.game, NodeJson::deserialize(node)?);
        let mut play = IndexVec::from_vec(vec![None; game.modules.len()]);
        for (name, entries) in node.play {
            let player =
                game.player_named(&name).ok_or_else(|| NodeError::NoSuchPlayer(name.clone()))?;
            play[player] = Some((self.entries)(&entries, Some(player))?.0);
        }
        let (mut next, mut seen) = (Vec::new(), HashSet::new());
        for EdgeJson { state: entries, to } in node.next {
            let state = (self.entries)(&entries, None)?;
            if to > self.last {
                return Err(NodeError::NoSuchNode { to, last: self.last });
            } else if !seen.insert(state.clone()) {
                return Err(NodeError::RepeatedState(words::set(game.decoder().entries(&state))));
            }
            next.push((state, to));
        }
        Ok(MachineNode { play, next })
    }
}
