//! The name that a misspelt one was meant to be.

use itertools::Itertools;
use srml_model::print::Brackets;

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, ItemKind, Kind, NodeId, Operator};
use crate::scope::{GlobalKind, Scope};

/// Completes the note about a name that nothing declares, with its other uses and any name that is near.
pub(super) fn unknown_name(mut note: Note, uses: &[NodeId], near: Option<&str>) -> Note {
    match near {
        Some(near) => {
            note.message += &format!("; did you mean `{near}`?");
            respelt(note, uses, near)
        }
        None => note.also_at(uses.iter().copied(), "used here too"),
    }
}

/// Adds the other uses of a name to its note, and a fix that respells them all.
pub(super) fn respelt(note: Note, uses: &[NodeId], spelling: &str) -> Note {
    let title = match uses.len() {
        1 => format!("Change to `{spelling}`"),
        count => format!("Change all {count} uses to `{spelling}`"),
    };
    let edits = uses.iter().map(|&it| (EditAt::Node(it), spelling.to_owned())).collect();
    note.also_at(uses.iter().copied(), "used here too").fix_all(title, edits)
}

/// For a value that stands where a set belongs.
pub(super) fn not_a_set(hir: &Hir, scope: &Scope, node: NodeId) -> Note {
    let shown = |it| hir.print_within(it, Brackets::AsWritten, 30);
    let (value, global) = (shown(node), scope.global(hir, node));
    let noun = global.map_or("value", |it| it.noun());
    let error = |advice: &str| {
        let message = format!("expected a set, found the {noun} `{value}`{advice}");
        Note::new(Code::TypeMismatch, node, message)
    };
    // Only the first types are searched, so that typing stays quick.
    let types = hir.items.iter().take(200).filter(|it| it.kind == ItemKind::Type);
    let near = nearest(&value, types.filter_map(|it| Some(hir.name(it.name?))));
    let is_constant = global.is_none_or(|it| matches!(it.kind, GlobalKind::Item(..)));
    let is_misspelt = |it: &&str| *it != value && (!is_constant || it.eq_ignore_ascii_case(&value));
    if let Some(near) = near.filter(is_misspelt) {
        return unknown_name(error(""), &[node], Some(near));
    }
    match hir.children(node).map(|it| (it, hir.kind(it))).take(3).collect_vec()[..] {
        _ if !is_constant => {
            error("; write a range such as `0..3`, a list in braces or a type's name")
        }
        [(low, Kind::Number(_)), (_, Kind::Operator(Operator::Subtract)), (high, _)] => {
            error(&format!("; a range is written `{}..{}`", shown(low), shown(high)))
        }
        _ => error(&format!("; a range is written `0..{value}`")),
    }
}

pub(super) fn nearest<'a>(
    name: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let (tolerance, typed) = (name.len().div_ceil(3), name.to_lowercase());
    let similar = candidates.filter(|it| it.len().abs_diff(name.len()) <= tolerance);
    let measured = similar.map(|it| (strsim::osa_distance(&typed, &it.to_lowercase()), it));
    let nearest = measured.filter(|(distance, _)| *distance <= tolerance).min_set_by_key(|it| it.0);
    // Among names with no letter in common with this one, the first is no better than the rest.
    let &(distance, first) = nearest.first()?;
    (nearest.len() == 1 || distance < first.len().max(name.len())).then_some(first)
}
