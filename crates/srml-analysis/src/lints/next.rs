//! `X(n) = n + 1`, which looks as if it compared a next value with a present one, but is `X (n = n + 1)`.

use itertools::Itertools;
use rustc_hash::FxHashSet;
use srml_model::print::Brackets;

use crate::check::with_primes;
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Operator};
use crate::scope::{Checked, Meaning};

/// An `X` whose operand is a comparison with no brackets round it.
pub(super) struct Misread {
    next: NodeId,
    pub(super) comparison: NodeId,
    /// The operand that follows `X` directly, and so seems to be its own.
    first: NodeId,
    names_variable_twice: bool,
}

pub(super) fn misread_comparisons(checked: Checked<'_>) -> impl Iterator<Item = Misread> {
    let hir = checked.0;
    let misread = move |next: NodeId| {
        let comparison = hir.children(next).last()?;
        if !matches!(hir.kind(comparison), Kind::Compare(_) | Kind::In) {
            return None;
        }
        let first = hir.subtree(comparison).skip(1).find(|&it| hir.kind(it) != Kind::Arithmetic)?;
        let names_variable_twice = has_variable_on_both_sides(checked, comparison);
        (names_variable_twice || hir.kind(first) == Kind::Paren).then_some(Misread {
            next,
            comparison,
            first,
            names_variable_twice,
        })
    };
    hir.all_with_overrides().filter(move |&it| is_next(hir, it)).filter_map(misread)
}

fn is_next(hir: &Hir, node: NodeId) -> bool {
    matches!(hir.kind(node), Kind::Next | Kind::NextBy)
}

/// What the left side subtracts counts for the right, as in `X n - n = 1`.
fn has_variable_on_both_sides(checked: Checked, comparison: NodeId) -> bool {
    let (hir, scope, _) = checked;
    let Some([left, right]) = hir.first_children(comparison) else { return false };
    let mut sides = [FxHashSet::default(), FxHashSet::default()];
    collect_variables(checked, right, &mut sides[1]);
    let terms = match hir.kind(left) {
        Kind::Arithmetic => hir.children(left).collect_vec(),
        _ => vec![left],
    };
    for (index, &term) in terms.iter().enumerate() {
        let sign = index.checked_sub(1).map(|it| hir.kind(terms[it]));
        let side = usize::from(sign == Some(Kind::Operator(Operator::Subtract)));
        collect_variables(checked, term, &mut sides[side]);
    }
    // A parameter may stand for a variable or for a constant, and alone after `X` it is a variable.
    let is_repeated_parameter = scope.is_parameter(hir, left)
        && hir.reads(right).any(|it| hir.spelling(it) == hir.spelling(left));
    is_repeated_parameter || !sides[0].is_disjoint(&sides[1])
}

/// The text of each variable, element and use of a definition that reads the state.
fn collect_variables(checked: Checked, node: NodeId, found: &mut FxHashSet<String>) {
    let (hir, scope, dependencies) = checked;
    let is_applied = matches!(hir.kind(node), Kind::Element | Kind::Call);
    let name = hir.children(node).next().filter(|_| is_applied).unwrap_or(node);
    if dependencies.of(hir, scope, name).reads_state {
        found.insert(hir.print(node));
    } else if let Kind::Quantified(_) = hir.kind(node) {
        // Two counts over one family are alike only as wholes, and whatever their binders are called.
        let anonymous = |it| match scope.meaning(hir, it)? {
            Meaning::Local(declaration) => hir.contains(node, declaration).then(String::new),
            Meaning::Global(_) | Meaning::Builtin(_) => None,
        };
        if hir.reads(node).any(|it| dependencies.of(hir, scope, it).reads_state) {
            found.insert(hir.print_substituting(node, &anonymous, usize::MAX));
        }
    } else {
        hir.children(node).for_each(|child| collect_variables(checked, child, found));
    }
}

pub(super) fn lint(checked: Checked) -> Vec<Note> {
    let (hir, scope, dependencies) = checked;
    let nexts = hir.all_with_overrides().filter(|&it| is_next(hir, it));
    let operands = nexts.filter_map(|it| hir.children(it).last());
    let repeated: FxHashSet<NodeId> = operands.filter(|&it| is_next(hir, it)).collect();
    let note = |Misread { next, comparison, first, names_variable_twice }| {
        let shown = |node| hir.print_within(node, Brackets::AsWritten, 40);
        let value = hir.unwrapped(first);
        let message = format!(
            "`X` takes the whole comparison `{}`, not `{}` alone, so both sides are read at the later step",
            shown(comparison),
            shown(value)
        );
        let mut note = Note::new(Code::AmbiguousNext, next, message);
        let is_one_step = hir.kind(next) == Kind::Next && !repeated.contains(&next);
        let varies =
            |it| dependencies.of(hir, scope, it).reads_state || scope.is_parameter(hir, it);
        let compares_two_steps =
            hir.reads(comparison).any(|it| varies(it) && !hir.contains(first, it));
        if let Some(primed) =
            with_primes(checked, value).filter(|_| is_one_step && compares_two_steps)
        {
            let substitute = |node| (node == first).then(|| primed.clone());
            let meant = hir.print_substituting(comparison, &substitute, usize::MAX);
            let title = format!("Read only `{}` at the next step", shown(value));
            note = note.fix_changing_meaning(&title, vec![(EditAt::Node(next), meant)]);
        }
        // Nobody means to compare a variable with itself, so brackets would only hide the mistake.
        if names_variable_twice {
            return note;
        }
        let brackets = [(EditAt::Before(comparison), "("), (EditAt::After(comparison), ")")];
        note.fix_all("Bracket the comparison", brackets.map(|(at, it)| (at, it.into())).into())
    };
    misread_comparisons(checked).map(note).collect()
}
