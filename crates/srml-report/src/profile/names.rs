//! New names, and the comments on commands.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use srml_analysis::hir::Kind;
use srml_model::Game;

use super::modes::{Mode, Purpose};
use crate::model::Model;

/// A comment names at most this many players.
const MOST_NAMES: usize = 4;

/// Names that the model does not use yet.
pub(super) struct Names<'a> {
    game: &'a Game,
    /// Every name in the text. A new symbol may not even be spelt like a binder.
    used: HashSet<&'a str>,
    pub(super) profile: String,
    pub(super) memory: String,
    /// For a strategy of several members of a family.
    pub(super) binder: String,
}

/// The first of `stem`, `stem_2` and so on that is free.
fn fresh(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    next_free(stem, &mut 0, is_taken)
}

/// As [`fresh`], passing over the first `tried` of these names, and counting those that it tries.
fn next_free(stem: &str, tried: &mut usize, is_taken: impl Fn(&str) -> bool) -> String {
    loop {
        *tried += 1;
        let name = if *tried == 1 { stem.to_owned() } else { format!("{stem}_{tried}") };
        if !is_taken(&name) {
            return name;
        }
    }
}

impl<'a> Names<'a> {
    pub(super) fn new(Model { analysis, game, .. }: Model<'a>, profile: &str) -> Self {
        let (hir, globals) = (analysis.hir(), &analysis.scope().globals);
        let names = hir.all().filter(|&it| matches!(hir.kind(it), Kind::Name(..)));
        let used: HashSet<&str> = names.map(|it| hir.name(it)).collect();
        Names {
            profile: fresh(profile, |name| game.profiles.iter().any(|it| it.name == name)),
            memory: fresh("mode", |name| used.contains(name)),
            binder: fresh("i", |name| globals.iter().any(|it| hir.name(it.node) == name)),
            game,
            used,
        }
    }

    /// A symbol for each of one player's modes.
    pub(super) fn of_modes(&self, modes: &[Mode]) -> Vec<String> {
        let (mut names, mut given) = (Vec::new(), HashSet::new());
        let mut counts = HashMap::new();
        for Mode { purpose, .. } in modes {
            let stem = match (purpose.is_on_path, purpose.punished.iter().at_most_one()) {
                (true, Ok(None)) => "on_path".to_owned(),
                (true, _) => "watching".to_owned(),
                (false, Ok(Some(&player))) => {
                    let words = self.game.modules[player].name.split(['[', ',', ']']);
                    let name = words.filter(|it| !it.is_empty()).join("_");
                    format!("punishing_{}", name.replace('-', "minus_"))
                }
                (false, Ok(None)) if purpose.is_off_path => "off_path".to_owned(),
                (false, Ok(None)) => "phase".to_owned(),
                (false, Err(_)) => "punishing".to_owned(),
            };
            let count = counts.entry(stem.clone()).or_default();
            let name = next_free(&stem, count, |it| self.used.contains(it) || given.contains(it));
            given.insert(name.clone());
            names.push(name);
        }
        names
    }
}

/// Such as "on the path", or "punishing ann or bob". It is empty if there is no purpose.
pub(super) fn comment(game: &Game, purpose: &Purpose) -> String {
    let mut names = purpose.punished.iter().map(|&it| game.modules[it].name.clone()).collect_vec();
    if names.len() > MOST_NAMES {
        let rest = format!("{} others", names.len() + 1 - MOST_NAMES);
        names.splice(MOST_NAMES - 1.., [rest]);
    }
    let punishing = match &names[..] {
        [] if purpose.is_off_path => "after a deviation".to_owned(),
        [] => return if purpose.is_on_path { "on the path" } else { "" }.to_owned(),
        [only] => format!("punishing {only}"),
        [first @ .., last] => format!("punishing {} or {last}", first.join(", ")),
    };
    if purpose.is_on_path { format!("on the path, or {punishing}") } else { punishing }
}
