//! The concept, profiles, strategies, and the players that they and properties name.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use srml_model::{CONCEPTS, Concept, ConceptError, ConceptName};

use super::structure::{forbidden_any, repeated_names};
use super::suggestions::{nearest, unknown_name};
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NamedConcept, NodeId, Role, SectionKind, Strategy};

/// Suggestions stop after this many comparisons of names, so that typing stays quick.
const MOST_COMPARISONS: usize = 20_000;

pub(super) fn check(hir: &Hir) -> Vec<Note> {
    if !hir.has_typed_forms {
        return Vec::new();
    }
    let mut notes = Vec::from_iter(hir.concepts.iter().filter_map(unknown_concept));
    notes.extend(hir.concepts.iter().skip(1).map(|later| {
        Note::new(Code::InvalidConcept, later.id, "a file names at most one concept")
            .related(hir.concepts[0].id, "the first one")
            .fix("Remove this concept", EditAt::Lines(later.id), "")
    }));
    notes.extend(repeated_names(hir, hir.profiles.iter().filter_map(|it| it.name)).map(
        |(name, first)| {
            let message = format!("there is already a profile named `{}`", hir.name(name));
            Note::new(Code::DuplicateName, name, message).related(first, "the first one")
        },
    ));
    notes.extend(hir.strategies().flat_map(|it| foreign_parts(hir, it)));
    notes.extend(unknown_players(
        hir,
        hir.all_with_overrides().filter(|&it| hir.test_around(it).is_none()),
    ));
    notes
}

pub(super) fn unknown_concept(line: &NamedConcept) -> Option<Note> {
    let text = line.text.as_ref()?;
    let message = match text.parse::<Concept>().err()? {
        ConceptError::Limit(limit) if limit.bytes().all(|it| it == b'0') => {
            "`strong:K` lets at most K players deviate together, so K is 1 or more; with `none`, nobody deviates".to_owned()
        }
        ConceptError::Limit(_) => {
            "this number is too large; with `strong` alone, any number of players deviate together".to_owned()
        }
        ConceptError::Unknown(_) => format!("`{text}` is not a concept: write {}", ConceptName::list("`", |_| true)),
    };
    let note = Note::new(Code::InvalidConcept, line.id, message);
    Some(
        match nearest(text, CONCEPTS.iter().filter(|it| !it.takes_limit()).map(|it| it.spelling))
            .filter(|_| !text.contains(':'))
        {
            Some(near) => note.fix(
                format!("Change to `{near}`"),
                EditAt::Node(line.id),
                format!("concept {near};"),
            ),
            None => note,
        },
    )
}

/// What a module may have, but a strategy may not.
fn foreign_parts(hir: &Hir, strategy: &Strategy) -> impl Iterator<Item = Note> {
    let goal = strategy.sections.iter().find(|it| it.kind == SectionKind::Goal).map(|goal| {
        let message = "a strategy has no goal; a player's goals stand in its module";
        Note::new(Code::Syntax, goal.keyword, message)
    });
    let message =
        "a strategy makes the choice, so it cannot assign `any`; give the value that it selects";
    goal.into_iter().chain(forbidden_any(hir, strategy, message))
}

/// Whether a member of a family exists shows only when the model unfolds.
pub(super) fn unknown_players(hir: &Hir, nodes: impl Iterator<Item = NodeId>) -> Vec<Note> {
    // A half-typed header may be about to declare any name.
    if hir.modules.iter().any(|it| it.name.is_none()) {
        return Vec::new();
    }
    let players = hir.modules.iter().filter(|it| !it.is_environment).filter_map(|it| it.name);
    let known: FxHashSet<&str> = players.clone().map(|it| hir.name(it)).collect();
    let uses = nodes
        .filter(|&it| {
            matches!(hir.kind(it), Kind::Name(_, Role::Player)) && !known.contains(hir.name(it))
        })
        .into_group_map_by(|&it| hir.name(it));
    let explain = |(index, uses): (usize, &Vec<NodeId>)| {
        let name = hir.name(uses[0]);
        let may_search = name.len() <= 40 && (index + 1) * hir.modules.len() <= MOST_COMPARISONS;
        let near =
            may_search.then(|| nearest(name, players.clone().map(|it| hir.name(it)))).flatten();
        let (message, near) = match name {
            "environment" => (
                "the environment is not a player, so it has no strategy and no payoff".into(),
                None,
            ),
            _ => (format!("there is no player named `{name}`"), near),
        };
        unknown_name(Note::new(Code::NoSuchPlayer, uses[0], message), uses, near)
    };
    uses.values().sorted().enumerate().map(explain).collect()
}
