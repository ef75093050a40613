//! `n'` and `next(n)` in a formula. SRML has neither, and `X` takes a whole comparison, so saying the
//! same takes more than a change of spelling.

use itertools::Itertools;

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Quantifier};
use crate::scope::{Checked, Meaning, Scope};

/// A part of a formula that is meant to be read at the next step.
#[derive(Clone, Copy)]
pub(crate) struct NextValue {
    pub(crate) node: NodeId,
    /// The expression inside it, without the prime or `next`.
    pub(crate) value: NodeId,
}

pub(crate) struct Rewritten {
    pub(crate) text: String,
    /// The formula reads the present state as well.
    pub(crate) compares_two_steps: bool,
}

/// Where a formula stands, which decides what can be written for a next value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// A goal, a property or a definition.
    MayBeTemporal,
    Environment,
    Elsewhere,
}

/// Whether a name is `next`, is called with one argument, and has no declaration.
pub(super) fn is_next_function(hir: &Hir, scope: &Scope, name: NodeId) -> bool {
    let is_call = |it| hir.kind(it) == Kind::Call && hir.children(it).count() == 2;
    hir.name(name).eq_ignore_ascii_case("next")
        && hir.headed_by(name).is_some_and(is_call)
        && scope.meaning(hir, name).is_none()
}

fn next_value(hir: &Hir, scope: &Scope, node: NodeId) -> Option<NextValue> {
    let kind = hir.kind(node);
    let is_next = kind == Kind::Primed
        || (kind == Kind::Call && is_next_function(hir, scope, hir.children(node).next()?));
    Some(NextValue { node, value: is_next.then(|| hir.children(node).last())?? })
}

/// One error for each operand of the connectives and temporal operators that has next values.
pub(super) fn check(checked: Checked, node: NodeId, position: Position, notes: &mut Vec<Note>) {
    let (hir, scope, _) = checked;
    let kind = hir.kind(node);
    let joins_formulas = matches!(
        kind,
        Kind::Paren
            | Kind::Not
            | Kind::Chain(_)
            | Kind::Quantified(Quantifier::Forall | Quantifier::Exists)
    );
    if joins_formulas || kind.is_temporal() {
        return hir.children(node).for_each(|child| check(checked, child, position, notes));
    }
    let values = hir.subtree(node).filter_map(|it| next_value(hir, scope, it)).collect_vec();
    if !values.is_empty() {
        let note = note(checked, node, &values, position);
        notes.push(note.also_at(values.iter().map(|it| it.node), "here too"));
    }
}

fn note(checked: Checked, atom: NodeId, values: &[NextValue], position: Position) -> Note {
    let ((hir, scope, _), NextValue { node, value }) = (checked, values[0]);
    let (name, is_primed) = (hir.print(value), hir.kind(node) == Kind::Primed);
    let error = |advice: &str| match is_primed {
        true => Note::new(
            Code::MisplacedPrime,
            node,
            format!("a primed variable stands only left of `:=`; {advice}"),
        ),
        false => Note::new(Code::Syntax, node, format!("SRML has no `next`; {advice}")),
    };
    if position == Position::MayBeTemporal {
        return match with_next_values(checked, atom, values) {
            Some(Rewritten { text, .. }) => error(&format!("for the next value, write `{text}`"))
                .fix(format!("Write `{text}`"), EditAt::Node(atom), text),
            None => error(
                "`X` reads a whole formula at the next step, and `exists(v in S: X (n = v) and …)` gives a name to one next value",
            ),
        };
    }
    let is_played = |it: &NextValue| {
        let owner = scope.owner(hir, hir.place(it.value).0);
        owner.is_some_and(|owner| !hir.modules[owner].is_environment)
    };
    let bare = |it: &NextValue| match hir.kind(it.node) {
        Kind::Primed => (EditAt::Node(it.node), hir.print(it.value)),
        _ => (EditAt::Node(it.node), format!("({})", hir.print(it.value))),
    };
    let edits = outermost(hir, values).map(bare).collect();
    let title = if is_primed { "Remove the prime" } else { "Remove `next`" };
    if position == Position::Environment && values.iter().all(is_played) {
        return error(&format!("in the environment, `{name}` is the player's new value already"))
            .fix_all(title, edits);
    }
    let note = error(&format!("here only the present value of `{name}` can be read"));
    let is_same = |it: NodeId| hir.spelling(it) == hir.spelling(hir.place(value).0);
    // Without its prime, `n' > n` would compare a variable with itself.
    match hir.reads(atom).filter(|&it| is_same(it)).count() {
        ..=1 => note.fix_changing_meaning(title, edits),
        _ => note,
    }
}

/// Those that lie in no other. The values must be in source order.
fn outermost<'a>(hir: &'a Hir, values: &'a [NextValue]) -> impl Iterator<Item = &'a NextValue> {
    values.iter().coalesce(|a, b| if hir.contains(a.node, b.node) { Ok(a) } else { Err((a, b)) })
}

/// A formula that says what `atom` is meant to say. `None` if there is no evident one.
pub(crate) fn with_next_values(
    (hir, scope, dependencies): Checked,
    atom: NodeId,
    values: &[NextValue],
) -> Option<Rewritten> {
    let traits = |it| dependencies.of(hir, scope, it);
    let may_vary = |it| traits(it).reads_state || scope.is_parameter(hir, it);
    let around = |node: NodeId| {
        let started = values.partition_point(|it| it.node <= node);
        values[..started].last().filter(|it| hir.contains(it.node, node))
    };
    let first = values.first()?;
    let is_whole = first.node == atom;
    // It is not evident at which step an index is meant to be read.
    let has_varying_index = |it: &NextValue| {
        let mut reads = hir.place(it.value).1.into_iter().flat_map(|it| hir.reads(it));
        reads.any(|it| traits(it).reads_state)
    };
    if outermost(hir, values).count() < values.len()
        || values.iter().any(has_varying_index)
        || (!is_whole && hir.subtree(atom).any(|it| traits(it).is_temporal))
    {
        return None;
    }
    let is_place = |node| matches!(hir.kind(node), Kind::Name(..) | Kind::Element);
    let replacing = |text: &dyn Fn(&NextValue) -> String| {
        let substitute = |node| around(node).filter(|it| it.node == node).map(text);
        hir.print_substituting(atom, &substitute, usize::MAX)
    };
    if !hir.reads(atom).any(|it| may_vary(it) && around(it).is_none()) {
        let later = replacing(&|it| match is_place(it.value) {
            true => hir.print(it.value),
            false => format!("({})", hir.print(it.value)),
        });
        let text = if is_whole { format!("X {later}") } else { format!("X ({later})") };
        return Some(Rewritten { text, compares_two_steps: false });
    }
    let place = values.iter().map(|it| hir.print(it.value)).all_equal_value().ok()?;
    let variable = scope.global(hir, hir.place(first.value).0)?;
    let (_, declaration) = variable.declarations(hir).exactly_one().ok()?;
    let local = |it| match scope.meaning(hir, it)? {
        Meaning::Local(declaration) => Some(declaration),
        Meaning::Global(_) | Meaning::Builtin(_) => None,
    };
    // The type and the place are moved out in front of the atom, where these binders are not in scope.
    if declaration.domain.is_some_and(|set| hir.reads(set).any(|it| local(it).is_some()))
        || hir.reads(first.value).filter_map(local).any(|it| hir.contains(atom, it))
    {
        return None;
    }
    let set = declaration.domain.map_or("bool".to_owned(), |it| hir.print(it));
    let binder = ["v", "value", "later"].into_iter().find(|it| !hir.has_spelling(it))?;
    let now = replacing(&|_| binder.to_owned());
    let text = format!("exists({binder} in {set}: X ({place} = {binder}) and {now})");
    Some(Rewritten { text, compares_two_steps: true })
}
