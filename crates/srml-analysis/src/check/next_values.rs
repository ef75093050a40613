//! Where a formula may read a next value `n'`, and what to write for NuSMV's `next(n)`.

use itertools::Itertools;

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Quantifier};
use crate::scope::{Checked, Global, Scope};

/// A part of a formula that is meant to be read at the next step.
#[derive(Clone, Copy)]
struct NextValue {
    node: NodeId,
    /// The expression inside it, without the prime or `next`.
    value: NodeId,
}

/// Where a formula stands, which decides what can be written for a next value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    /// A goal, a property or a definition.
    MayBeTemporal,
    Measure,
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

/// One error for each operand of the connectives and temporal operators that has a wrong next value.
pub(super) fn check(checked: Checked, node: NodeId, position: Position, notes: &mut Vec<Note>) {
    let (hir, scope, dependencies) = checked;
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
    let allows_primes = position == Position::MayBeTemporal;
    let values = hir.subtree(node).filter_map(|it| next_value(hir, scope, it));
    let values =
        values.filter(|it| !allows_primes || hir.kind(it.node) != Kind::Primed).collect_vec();
    if !values.is_empty() {
        let note = match allows_primes {
            true => next_function(checked, node, &values),
            false => misplaced(checked, node, &values, position),
        };
        notes.push(note.also_at(values.iter().map(|it| it.node), "here too"));
    } else if !allows_primes
        && let Some(name) =
            hir.reads(node).find(|&it| dependencies.of(hir, scope, it).reads_next_values)
    {
        let message =
            format!("`{}` reads a next value, but {}", hir.name(name), rule_against(position));
        notes.push(Note::new(Code::MisplacedPrime, name, message));
    }
}

fn rule_against(position: Position) -> &'static str {
    match position {
        Position::Measure => "a measure reads only one state",
        Position::MayBeTemporal | Position::Environment | Position::Elsewhere => {
            "only the formula of a goal or a property can read a next value"
        }
    }
}

/// `next(…)` where a prime or `X` could stand.
fn next_function(checked: Checked, atom: NodeId, values: &[NextValue]) -> Note {
    let hir = checked.0;
    let error = |advice: &str| {
        Note::new(Code::Syntax, values[0].node, format!("SRML has no `next`; {advice}"))
    };
    let primed = values.iter().map(|it| Some((it.node, with_primes(checked, it.value)?)));
    let text = match primed.collect::<Option<Vec<_>>>() {
        Some(primed) => {
            let substitute = |node| {
                let found = primed.binary_search_by_key(&node, |it| it.0).ok()?;
                Some(primed[found].1.clone())
            };
            hir.print_substituting(atom, &substitute, usize::MAX)
        }
        None if values.len() == 1 && values[0].node == atom => {
            format!("X {}", bracketed(hir, values[0].value, hir.print(values[0].value)))
        }
        None => {
            return error(
                "a variable's next value is written `n'`, and `X` reads a whole formula at the next step",
            );
        }
    };
    error(&format!("for the next value, write `{text}`")).fix(
        format!("Write `{text}`"),
        EditAt::Node(atom),
        text,
    )
}

/// A prime or `next(…)` where only one state can be read.
fn misplaced(checked: Checked, atom: NodeId, values: &[NextValue], position: Position) -> Note {
    let ((hir, scope, _), NextValue { node, value }) = (checked, values[0]);
    let (name, is_primed) = (hir.print(value), hir.kind(node) == Kind::Primed);
    let error = |advice: &str| match is_primed {
        true => {
            Note::new(Code::MisplacedPrime, node, format!("{}; {advice}", rule_against(position)))
        }
        false => Note::new(Code::Syntax, node, format!("SRML has no `next`; {advice}")),
    };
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

/// The text of an expression, in brackets unless the expression is one operand anyway.
fn bracketed(hir: &Hir, expression: NodeId, text: String) -> String {
    let is_operand = matches!(
        hir.kind(expression),
        Kind::Name(..) | Kind::Element | Kind::Call | Kind::Quantified(_) | Kind::Paren
    );
    if is_operand { text } else { format!("({text})") }
}

/// An operand with the value that an expression has at the next step, written with a prime on each
/// variable. `None` if primes cannot say that.
pub(crate) fn with_primes((hir, scope, dependencies): Checked, value: NodeId) -> Option<String> {
    let traits = |it| dependencies.of(hir, scope, it);
    if hir.subtree(value).any(|it| traits(it).is_temporal || next_value(hir, scope, it).is_some()) {
        return None;
    }
    let mut places = Vec::new();
    // A parameter may stand for a variable or for a constant, and alone it is meant as a variable.
    let varies = |it| traits(it).reads_state || (it == value && scope.is_parameter(hir, it));
    for name in hir.reads(value).filter(|&it| varies(it)) {
        let is_variable = name == value && scope.is_parameter(hir, name)
            || scope.global(hir, name).is_some_and(Global::is_variable);
        is_variable.then_some(())?;
        places.push(hir.headed_by(name).unwrap_or(name));
    }
    let mut elements = hir.subtree(value).filter(|&it| hir.kind(it) == Kind::Element);
    if elements.any(|it| hir.reads(it).skip(1).any(varies)) {
        return None;
    }
    let primed = |node| places.binary_search(&node).ok().map(|_| format!("{}'", hir.print(node)));
    Some(bracketed(hir, value, hir.print_substituting(value, &primed, usize::MAX)))
}
