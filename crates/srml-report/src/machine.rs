//! Strategy machines as JSON, both ways.

use std::collections::{BTreeMap, HashMap, HashSet};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use srml_model::{Game, Machine, MachineNode, State};

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `play` and `next`")]
pub(crate) struct Node {
    play: BTreeMap<String, Vec<String>>,
    next: Vec<Edge>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `state` and `to`")]
struct Edge {
    state: Vec<String>,
    to: usize,
}

pub(crate) fn write_machine(game: &Game, machine: &Machine) -> Vec<Node> {
    let owned = |names: Vec<&str>| names.into_iter().map(String::from).collect();
    let node = |node: &MachineNode| Node {
        play: (node.play.iter().enumerate())
            .filter_map(|(it, values)| {
                Some((game.modules[it].name.clone(), owned(game.true_of(it, values.as_ref()?))))
            })
            .collect(),
        next: node
            .next
            .iter()
            .map(|(state, to)| Edge { state: owned(game.true_in(state)), to: *to })
            .collect(),
    };
    machine.nodes.iter().map(node).collect()
}

/// Reads a list of nodes, or the first machine in a witness or a report. The error names the node.
pub fn read_machine(game: &Game, json: &str) -> Result<Machine, String> {
    let document: Value =
        serde_json::from_str(json).map_err(|error| format!("not JSON: {error}"))?;
    let in_report =
        document["results"].as_array().into_iter().flatten().map(|it| &it["witness"]["machine"]);
    let nodes =
        [&document, &document["machine"]].into_iter().chain(in_report).find_map(Value::as_array);
    let nodes = nodes.ok_or("expected a list of nodes, or a report made with `--strategies`")?;
    if nodes.is_empty() {
        return Err("node 0 is missing: the list is empty".into());
    }
    let reader =
        Reader { game, variables: game.variables.iter().map(String::as_str).zip(0..).collect() };
    let read = |(number, node)| {
        reader.node(node, nodes.len()).map_err(|fault| format!("node {number}: {fault}"))
    };
    Ok(Machine { nodes: nodes.iter().enumerate().map(read).collect::<Result<_, _>>()? })
}

struct Reader<'a> {
    game: &'a Game,
    variables: HashMap<&'a str, usize>,
}

impl Reader<'_> {
    fn node(&self, node: &Value, node_count: usize) -> Result<MachineNode, String> {
        let (game, node) = (self.game, Node::deserialize(node).map_err(|error| error.to_string())?);
        let mut play = vec![None; game.modules.len()];
        for (name, variables) in &node.play {
            let player = game.players().find(|&it| game.modules[it].name == *name);
            let player = player.ok_or_else(|| format!("there is no player {name:?}"))?;
            let state = self.state(variables)?;
            if let Some(foreign) =
                variables.iter().find(|it| game.owner(self.variables[it.as_str()]) != player)
            {
                return Err(format!("{name} does not control {foreign}"));
            }
            play[player] = Some(game.modules[player].values(&state).to_vec());
        }
        let (mut next, mut seen) = (Vec::new(), HashSet::new());
        for Edge { state: names, to } in &node.next {
            let state = self.state(names)?;
            if *to >= node_count {
                return Err(format!(
                    "an edge leads to node {to}, but the last node is {}",
                    node_count - 1
                ));
            } else if !seen.insert(state.clone()) {
                return Err(format!(
                    "`next` lists the state {} twice",
                    crate::words::set(game.true_in(&state))
                ));
            }
            next.push((state, *to));
        }
        Ok(MachineNode { play, next })
    }

    fn state(&self, names: &[String]) -> Result<State, String> {
        let mut state = self.game.all_false();
        for name in names {
            state[*self
                .variables
                .get(name.as_str())
                .ok_or_else(|| format!("there is no variable {name:?}"))?] = true;
        }
        Ok(state)
    }
}
