//! Strategies as text, which the formatter then lays out.

use indexmap::IndexMap;
use itertools::Itertools;
use srml_model::{Concept, Game, Machine, ModuleId, PropertyId, Sort, Trace};

use super::effort::Effort;
use super::guard::Guard;
use super::modes::{Graph, Purpose};
use super::names::{Names, comment};
use super::rules::{Learner, Rule};
use super::selection::{Mover, Reachable};
use crate::model::Model;
use crate::words;

/// Nobody would read more, and the model could not be unfolded with many more.
const MOST_TESTS_AND_ASSIGNMENTS: usize = 100_000;

/// One player's strategy, apart from its name.
#[derive(Default)]
struct Strategy {
    /// Each piece of text after the name, with what it is for if it is a command of `update`.
    pieces: Vec<(String, Option<Purpose>)>,
    size: usize,
}

/// What the strategies are for.
#[derive(Clone, Copy)]
pub(super) enum Aim<'a> {
    Equilibrium(&'a Trace),
    /// Only these players have strategies.
    Forcing(&'a [ModuleId], PropertyId),
}

/// The profile's name and its text, unless that takes too much work or room.
pub(super) fn write(model: Model, aim: Aim, machine: &Machine) -> Option<(String, String)> {
    let game = model.game;
    let (graph, players, stem, mut comments) = match aim {
        Aim::Equilibrium(witness) => (
            Graph::new(game, machine),
            game.players().collect(),
            "witness",
            preamble(model, witness),
        ),
        Aim::Forcing(players, property) => {
            let (who, formula) =
                (words::players(game, players, 4), model.property_name(property, 60));
            let comments = vec![match players {
                [] => format!("No strategy is needed, since every run has {formula}."),
                _ => format!("With these strategies, {who} can force {formula}."),
            }];
            (Graph::without_path(machine), players.to_vec(), "forcing", comments)
        }
    };
    comments.extend(options_used(model));
    let writer = Writer {
        game,
        machine,
        graph,
        names: Names::new(model, stem),
        reachable: Reachable::default(),
        effort: Effort::default(),
    };
    let (mut strategies, mut room) = (Vec::new(), MOST_TESTS_AND_ASSIGNMENTS);
    for player in players {
        let strategy = writer.strategy(player)?;
        room = room.checked_sub(strategy.size)?;
        strategies.push((player, strategy));
    }
    let (name, body) = (&writer.names.profile, writer.all(strategies));
    if body.contains("~> skip;") {
        comments.push("With `skip`, a player runs the first enabled command of its module.".into());
    }
    let comments = comments.iter().map(|it| format!("-- {it}\n")).join("");
    Some((name.clone(), format!("{comments}profile {name}\n{body}")))
}

/// What the profile is, and what it leaves open.
fn preamble(model: Model, witness: &Trace) -> Vec<String> {
    let game = model.game;
    let (concept, outcome) = (game.concept, words::outcome(game, witness, 4));
    let mut lines = vec![format!("A {} in which {outcome}.", words::equilibrium(concept))];
    let answers = |who: &str| {
        format!("It answers deviations by {who}. After other deviations, its moves are arbitrary.")
    };
    let [one, several] = match game.measures().next() {
        None => ["who does not win", "who do not win"],
        Some(_) => ["who has a measure or does not win", "who have a measure or do not win"],
    };
    let needs_none =
        || "No deviation needs an answer, so off the path its moves are arbitrary.".to_owned();
    lines.push(match concept {
        Concept::Nash | Concept::Strong(_) | Concept::Core if game.losers(witness).is_empty() => {
            needs_none()
        }
        Concept::None => needs_none(),
        Concept::SubgamePerfect => "After any history, no player gains by leaving it.".into(),
        Concept::Strong(None) => answers(&format!("players {several}")),
        Concept::Strong(Some(limit)) if limit.get() > 1 => {
            answers(&format!("up to {limit} players {several}"))
        }
        Concept::Nash | Concept::Strong(Some(_)) => answers(&format!("one player {one}")),
        Concept::Core => {
            "It leaves out how a coalition would be opposed. Off the path, its moves are arbitrary."
                .into()
        }
    });
    lines
}

/// The options without which the model gives another game.
fn options_used(Model { game, analysis, .. }: Model) -> Option<String> {
    let concept = game.concept;
    let constants = analysis.overrides().constants.iter();
    let mut options = constants
        .map(|(name, value)| constant_option(name, value))
        .chain((concept != analysis.written_concept()).then(|| format!("--concept {concept}")))
        .peekable();
    options.peek().is_some().then(|| format!("It was made with `{}`.", options.join(" ")))
}

/// On one line, as a comment needs it, and quoted if a shell would split it.
fn constant_option(name: &str, value: &str) -> String {
    let value = value.split_whitespace().join(" ");
    let quote = if value.contains(' ') { "\"" } else { "" };
    format!("--const {quote}{name}={value}{quote}")
}

struct Writer<'a> {
    game: &'a Game,
    machine: &'a Machine,
    graph: Graph<'a>,
    names: Names<'a>,
    reachable: Reachable,
    effort: Effort,
}

impl Writer<'_> {
    fn strategy(&self, player: ModuleId) -> Option<Strategy> {
        let (game, memory) = (self.game, &self.names.memory);
        self.effort.start_player(game.players().count());
        let modes = self.graph.modes(player, &self.effort)?;
        let symbols = self.names.of_modes(&modes);
        let mut learner = Learner::new(Mover::new(game, player, &self.effort), &self.reachable);
        let mut strategy = Strategy::default();
        if modes.len() > 1 {
            let list = symbols.join(", ");
            strategy.pieces.push((format!("remembers {memory} : {{{list}}}"), None));
        }
        let first_move = self.machine.nodes.first()?.play[player].as_ref()?;
        if let Some(selection) = learner.first_selection(first_move) {
            let action = action(selection.assignments(game));
            strategy.pieces.push((format!("\ninit\n:: true ~> {action};"), None));
        }
        let mut commands = Vec::new();
        for (mode, symbol) in symbols.iter().enumerate() {
            let rules = learner.rules(mode, &modes[mode].cases)?;
            let size = |it: &Rule| 2 + it.guard.0.len() + it.selection.0.len();
            strategy.size += rules.iter().map(size).sum::<usize>();
            for alike in rules.chunk_by(can_share_a_command) {
                let mut assignments = alike[0].selection.assignments(game);
                let next = alike[0].next_mode;
                assignments
                    .extend((next != mode).then(|| format!("{memory}' := {}", symbols[next])));
                let in_mode = (modes.len() > 1).then(|| format!("{memory} = {symbol}"));
                let guard = self.guard(in_mode, alike.iter().map(|it| &it.guard).collect());
                let purpose = self.graph.purpose(alike.iter().flat_map(|it| it.nodes.clone()));
                commands.push((format!(":: {guard} ~> {};", action(assignments)), Some(purpose)));
            }
        }
        strategy.pieces.extend((!commands.is_empty()).then(|| ("\nupdate".to_owned(), None)));
        strategy.pieces.extend(commands);
        Some(strategy)
    }

    fn guard(&self, in_mode: Option<String>, alternatives: Vec<&Guard>) -> String {
        let tests = alternatives.iter().flat_map(|it| &it.0).map(|it| it.text(self.game));
        let parts = match alternatives.len() {
            1 => tests.collect_vec(),
            _ if in_mode.is_some() => vec![format!("({})", tests.format(" or "))],
            _ => vec![tests.format(" or ").to_string()],
        };
        let guard = in_mode.into_iter().chain(parts).join(" and ");
        if guard.is_empty() { "true".to_owned() } else { guard }
    }

    /// Members of a family share a strategy if theirs differ only in their own index. Modules of one
    /// name may have indices of different sorts, or none, and no set could hold those together.
    fn all(&self, strategies: Vec<(ModuleId, Strategy)>) -> String {
        let binder = &self.names.binder;
        let mut groups: IndexMap<_, Vec<(&str, Strategy)>> = IndexMap::new();
        for (player, strategy) in strategies {
            let name = self.game.modules[player].name.as_str();
            let member = name.strip_suffix(']').and_then(|it| it.split_once('['));
            let (family, index) = member.filter(|it| !it.1.contains(',')).unwrap_or((name, ""));
            let general =
                |it: &(String, _)| it.0.replace(&format!("[{index}]"), &format!("[{binder}]"));
            let texts = strategy.pieces.iter().map(general).collect_vec();
            groups
                .entry((family, sort_of_index(index), texts))
                .or_default()
                .push((index, strategy));
        }
        let mut out = String::new();
        for ((family, _, general), members) in &groups {
            let indices = members.iter().map(|it| it.0).collect_vec();
            out += &match indices[..] {
                [""] => format!("strategy {family} "),
                [index] => format!("strategy {family}[{index}] "),
                _ => format!("strategy {family}[{binder} in {}] ", set_of(&indices)),
            };
            let mut last_comment = String::new();
            for (at, (own, purpose)) in members[0].1.pieces.iter().enumerate() {
                if purpose.is_some() {
                    let mut all = Purpose::default();
                    for purpose in members.iter().flat_map(|it| &it.1.pieces[at].1) {
                        all.is_on_path |= purpose.is_on_path;
                        all.is_off_path |= purpose.is_off_path;
                        all.punished.extend(&purpose.punished);
                    }
                    let comment = comment(self.game, &all);
                    if comment != last_comment {
                        out += &format!("\n-- {comment}");
                    }
                    last_comment = comment;
                    out.push('\n');
                }
                out += if members.len() == 1 { own } else { &general[at] };
            }
            out += if general.is_empty() {
                "-- It has only one move in the cases that matter.\n"
            } else {
                "\n"
            };
        }
        out
    }
}

/// Whether two commands in a row do the same on one test each, so that `or` can join them.
fn can_share_a_command(first: &Rule, second: &Rule) -> bool {
    first.selection == second.selection
        && first.next_mode == second.next_mode
        && [first, second].iter().all(|it| it.guard.0.len() == 1)
}

fn action(assignments: Vec<String>) -> String {
    if assignments.is_empty() { "skip".to_owned() } else { assignments.join(", ") }
}

/// `None` for the empty text, which stands for no index.
fn sort_of_index(index: &str) -> Option<Sort> {
    match index {
        "" => None,
        "true" | "false" => Some(Sort::Bool),
        _ if index.parse::<i64>().is_ok() => Some(Sort::Number),
        _ => Some(Sort::Symbol),
    }
}

/// A range if the indices are consecutive numbers, and otherwise their list.
fn set_of(indices: &[&str]) -> String {
    let numbers: Option<Vec<i128>> = indices.iter().map(|it| it.parse().ok()).collect();
    match numbers.as_deref() {
        Some(all @ [first, .., last]) if all.is_sorted_by(|a, b| a + 1 == *b) => {
            format!("{first}..{last}")
        }
        _ => format!("{{{}}}", indices.join(", ")),
    }
}
