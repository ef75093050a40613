//! Slips that show only once the model is unfolded: ranges that make nothing, comparisons that the
//! types decide, and worths that have been rounded.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use srml_model::print::Brackets;

use super::next::misread_comparisons;
use crate::diagnostics::{Code, EditAt, Note};
use crate::elaborate::{Decided, Observations, Possible, Rounding};
use crate::hir::{Hir, ItemKind, Kind, NodeId, SectionKind};
use crate::scope::{Checked, GlobalKind, Meaning, Scope};

pub(super) fn lint(checked: Checked, observations: &Observations) -> Vec<Note> {
    let (hir, scope, _) = checked;
    let mut notes = empty_ranges(hir, scope, observations);
    notes.extend(decided_comparisons(checked, observations));
    notes.extend(observations.rounded_worths.values().map(|&(it, worth)| rounded(hir, it, worth)));
    notes.sort_by_key(|it| it.node);
    notes
}

fn shown(hir: &Hir, node: NodeId) -> String {
    hir.print_within(node, Brackets::AsWritten, 40)
}

fn empty_ranges(hir: &Hir, scope: &Scope, observations: &Observations) -> Vec<Note> {
    let empty = observations.empty.iter().filter_map(|(&node, ends)| Some((node, (*ends)?)));
    let empty = empty.collect_vec();
    if empty.is_empty() {
        return Vec::new();
    }
    let mut made_by_for = FxHashMap::default();
    for (_, section) in hir.sections() {
        let noun = match section.kind {
            SectionKind::Init | SectionKind::Update => "command",
            SectionKind::Goal | SectionKind::Property => section.kind.keyword(),
        };
        made_by_for.extend(section.entries.iter().flat_map(|it| &it.binders).map(|&it| (it, noun)));
    }
    let note = |(node, (low, high)): (NodeId, (i64, i64))| {
        let is_binder = hir.kind(node) == Kind::Binder;
        let range =
            if is_binder { scope.written_set(hir, hir.children(node).nth(1)?) } else { node };
        let [first, last] = hir.first_children(range)?;
        let is_local = |it| matches!(scope.meaning(hir, it), Some(Meaning::Local(_)));
        let is_fixed = !hir.reads(first).chain(hir.reads(last)).any(is_local);
        // A range that ends at a constant or a binder, as `2..N` does, is often empty by design.
        let is_backwards = is_fixed && matches!(hir.kind(last), Kind::Number(_));
        // `1..0` is the usual way to write an empty range.
        let is_meant_empty = matches!(hir.kind(first), Kind::Number(_)) && low - 1 == high;
        let effect = match made_by_for.get(&node) {
            Some(noun) => format!("this `for` makes no {noun}"),
            None if !is_backwards || is_meant_empty => return None,
            None if is_binder => "this binder has no members".to_owned(),
            None => format!("this `{}` covers no step", hir.kind(node).operator()?),
        };
        let written = format!("{}..{}", shown(hir, first), shown(hir, last));
        let cause = match format!("{low}..{high}") {
            _ if !is_fixed => format!("`{written}` is empty in every instance"),
            values if values == written => format!("`{written}` is empty"),
            values => format!("`{written}` is `{values}`, which is empty"),
        };
        let message = format!("{effect}, since {cause}; a range counts upwards");
        let note = Note::new(Code::EmptyRange, node, message);
        let swap = [(first, last), (last, first)].map(|(a, b)| (EditAt::Node(a), hir.print(b)));
        Some(match is_backwards {
            true => note.fix_changing_meaning("Swap the ends of the range", swap.into()),
            false => note,
        })
    };
    empty.into_iter().filter_map(note).collect()
}

fn decided_comparisons(checked: Checked, observations: &Observations) -> Vec<Note> {
    let (hir, scope, _) = checked;
    let is_constant = |name| {
        let kind = scope.global(hir, name).map(|it| &it.kind);
        matches!(kind, Some(GlobalKind::Item(ItemKind::Constant, _)))
    };
    let mut decided: FxHashMap<NodeId, &Decided> = (observations.decided.iter())
        .filter_map(|(&node, decided)| Some((node, decided.as_ref()?)))
        .filter(|&(node, _)| !hir.reads(node).any(is_constant))
        .collect();
    if !decided.is_empty() {
        // These have a warning that names the cause.
        misread_comparisons(checked).for_each(|it| _ = decided.remove(&it.comparison));
    }
    let note = |(node, decided): (NodeId, &Decided)| {
        let reasons = hir.children(node).zip(&decided.sides);
        let reasons = reasons.filter_map(|(side, it)| values_of(&shown(hir, side), it));
        let reason = match reasons.collect_vec().join(" and ") {
            reason if reason.is_empty() => "whatever values its variables have".to_owned(),
            reason => format!("since {reason}"),
        };
        let message = format!("`{}` is always {}, {reason}", shown(hir, node), decided.truth);
        Note::new(Code::DecidedComparison, node, message)
    };
    decided.into_iter().map(note).collect()
}

/// `None` for a side that is written as its one value.
fn values_of(side: &str, possible: &Possible) -> Option<String> {
    let values = match possible {
        Possible::Numbers(low, high) if low == high => vec![low.to_string()],
        Possible::Numbers(low, high) => return Some(format!("`{side}` lies in `{low}..{high}`")),
        Possible::Symbols(symbols) => symbols.iter().map(|it| it.name.to_string()).collect(),
    };
    let listed = values.iter().take(8).join(", ");
    match values.len() {
        1 => (listed != side).then(|| format!("`{side}` is `{listed}`")),
        ..=8 => Some(format!("`{side}` is one of `{{{listed}}}`")),
        _ => Some(format!("`{side}` is one of `{{{listed}, …}}`")),
    }
}

fn rounded(hir: &Hir, Rounding { node, dividend, divisor }: Rounding, worth: NodeId) -> Note {
    let message = format!(
        "`{dividend} / {divisor}` is rounded down to {} and goes into a worth; worths are whole numbers, so scale all worths by one factor, such as {divisor}",
        dividend.div_euclid(divisor)
    );
    let note = Note::new(Code::RoundedWorth, node, message);
    if hir.contains(worth, node) { note } else { note.related(worth, "the worth") }
}
