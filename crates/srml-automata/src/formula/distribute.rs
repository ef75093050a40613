//! Pulls Boolean connectives out of temporal operators, so that each part gets its own automaton.
//!
//! These automata run side by side, so their sizes add up, where one automaton for the whole
//! formula could be as large as their product. Each rewrite is an equivalence of LTL. `X` commutes
//! with `and` and `or`, and `F` and `G F` distribute over `or`. `F (a and b)` is `F a and F b` if
//! `b` has the same value at every position. `G F (a and b)` is `G F a and G F b` if the value of
//! `b` changes only finitely often, since both sides then need `b` to be true from some point on.
//! The laws for `G` and `F G` follow by negation.

use crate::formula::nnf::{FALSE, Formulas, Nnf, NnfId, TRUE};

/// An equivalent formula with as many connectives on top as these laws allow.
pub(crate) fn distribute(formulas: &mut Formulas, id: NnfId) -> NnfId {
    match *formulas.node(id) {
        Nnf::And(ref parts) => formulas.map_junction(true, parts.clone(), distribute),
        Nnf::Or(ref parts) => formulas.map_junction(false, parts.clone(), distribute),
        Nnf::Next(inner) => {
            let inner = distribute(formulas, inner);
            next_of_each(formulas, inner)
        }
        Nnf::Until(TRUE, inner) => {
            let inner = distribute(formulas, inner);
            eventually(formulas, inner)
        }
        Nnf::Release(FALSE, inner) => {
            let inner = distribute(formulas, inner);
            dually(formulas, inner, eventually)
        }
        Nnf::Until(..) => until(formulas, id),
        Nnf::Release(..) => dually(formulas, id, until),
        Nnf::Const(_) | Nnf::Atom(..) => id,
    }
}

/// Turns a law for `F` into one for `G`, and one for `G F` into one for `F G`.
fn dually(formulas: &mut Formulas, id: NnfId, law: fn(&mut Formulas, NnfId) -> NnfId) -> NnfId {
    let negation = formulas.not(id);
    let result = law(formulas, negation);
    formulas.not(result)
}

fn next_of_each(formulas: &mut Formulas, id: NnfId) -> NnfId {
    match formulas.node(id).clone() {
        Nnf::And(parts) => formulas.map_junction(true, parts, next_of_each),
        Nnf::Or(parts) => formulas.map_junction(false, parts, next_of_each),
        Nnf::Const(_) | Nnf::Atom(..) | Nnf::Next(_) | Nnf::Until(..) | Nnf::Release(..) => {
            formulas.next(id)
        }
    }
}

/// The distributed form of `F id`, where `id` is already distributed.
fn eventually(formulas: &mut Formulas, id: NnfId) -> NnfId {
    match formulas.node(id).clone() {
        Nnf::Or(parts) => formulas.map_junction(false, parts, eventually),
        Nnf::And(parts) => {
            let apart = apart(formulas, parts.clone(), Formulas::ignores_prefix, eventually);
            apart
                .or_else(|| with_trigger(formulas, parts, &eventually))
                .unwrap_or_else(|| formulas.until(TRUE, id))
        }
        Nnf::Release(FALSE, inner) => dually(formulas, inner, recurs),
        Nnf::Next(inner) => {
            let inner = eventually(formulas, inner);
            next_of_each(formulas, inner)
        }
        Nnf::Const(_) | Nnf::Atom(..) | Nnf::Until(..) | Nnf::Release(..) => {
            formulas.until(TRUE, id)
        }
    }
}

/// `(a and b) U p` is `(a U p) and (b U p)`, and `p U …` obeys the laws of `F` for `or` and for
/// triggers. Only a `p` without `U` and `R` is cheap enough to repeat.
fn until(formulas: &mut Formulas, id: NnfId) -> NnfId {
    let Nnf::Until(left, right) = *formulas.node(id) else { return id };
    if is_window(formulas, left) {
        let right = distribute(formulas, right);
        return cheap_until(formulas, left, right);
    }
    if !is_window(formulas, right) {
        return id;
    }
    let left = distribute(formulas, left);
    match formulas.node(left).clone() {
        Nnf::And(parts) => formulas.map_junction(true, parts, |it, part| it.until(part, right)),
        Nnf::Const(_)
        | Nnf::Atom(..)
        | Nnf::Or(_)
        | Nnf::Next(_)
        | Nnf::Until(..)
        | Nnf::Release(..) => id,
    }
}

/// The distributed form of `left U right`, where `right` is already distributed.
fn cheap_until(formulas: &mut Formulas, left: NnfId, right: NnfId) -> NnfId {
    let again = |formulas: &mut Formulas, part| cheap_until(formulas, left, part);
    let split = match formulas.node(right).clone() {
        _ if is_window(formulas, right) => None,
        Nnf::Or(parts) => Some(formulas.map_junction(false, parts, again)),
        Nnf::And(parts) => with_trigger(formulas, parts, &again),
        Nnf::Const(_) | Nnf::Atom(..) | Nnf::Next(_) | Nnf::Until(..) | Nnf::Release(..) => None,
    };
    split.unwrap_or_else(|| formulas.until(left, right))
}

/// `F (p and (a or b))` is `F (p and a) or F (p and b)`. `F (p and G a and G b)` is
/// `F (p and G a) and F (p and G b)`, since the later of the two moments serves both. The *trigger*
/// `p` has no `U` and no `R`, so it is cheap to repeat. For `F a and F b` the earlier moment serves
/// both, and any trigger is repeated, since one automaton would have to know which of them have
/// been met.
fn with_trigger(
    formulas: &mut Formulas,
    conjuncts: Vec<NnfId>,
    operator: &dyn Fn(&mut Formulas, NnfId) -> NnfId,
) -> Option<NnfId> {
    let split = |repeats: &dyn Fn(NnfId) -> bool| -> (Vec<NnfId>, Vec<NnfId>) {
        conjuncts.iter().partition(|&&it| repeats(it))
    };
    let (windows, others) = split(&|it| is_window(formulas, it));
    let (rest, awaited) = split(&|it| !stays(formulas, it, false));
    let (all, trigger, parts) = match (&others[..], formulas.node(*others.first()?)) {
        ([_], Nnf::Or(cases)) => (false, windows, cases.clone()),
        ([_, _, ..], _) if others.iter().all(|&it| stays(formulas, it, true)) => {
            (true, windows, others)
        }
        _ if awaited.len() > 1 => (true, rest, awaited),
        _ => return None,
    };
    Some(formulas.map_junction(all, parts, |formulas, part| {
        let triggered = formulas.junction(true, [&trigger[..], &[part]].concat());
        operator(formulas, triggered)
    }))
}

fn is_window(formulas: &Formulas, id: NnfId) -> bool {
    let is_bounded = |&it: &NnfId| !matches!(formulas.node(it), Nnf::Until(..) | Nnf::Release(..));
    is_bounded(&id) && formulas.parts([id]).iter().all(is_bounded)
}

/// Whether the formula's shape shows that, once it has this value, it keeps it.
fn stays(formulas: &Formulas, id: NnfId, value: bool) -> bool {
    match *formulas.node(id) {
        _ if formulas.ignores_prefix(id) => true,
        Nnf::Release(FALSE, _) => value,
        Nnf::Until(TRUE, _) => !value,
        Nnf::Next(inner) => stays(formulas, inner, value),
        Nnf::And(ref parts) | Nnf::Or(ref parts) => {
            parts.iter().all(|&it| stays(formulas, it, value))
        }
        Nnf::Const(_) | Nnf::Atom(..) | Nnf::Until(..) | Nnf::Release(..) => false,
    }
}

/// The distributed form of `G F id`, where `id` is already distributed. For example,
/// `G F (a and F (b and F c))` becomes `G F a and G F b and G F c`. As one automaton, such a
/// formula would grow exponentially with its length.
pub(crate) fn recurs(formulas: &mut Formulas, id: NnfId) -> NnfId {
    let split = match formulas.node(id).clone() {
        Nnf::Or(parts) => Some(formulas.map_junction(false, parts, recurs)),
        Nnf::And(parts) => apart(formulas, parts, settles, recurs),
        Nnf::Next(inner) | Nnf::Until(TRUE, inner) => Some(recurs(formulas, inner)),
        Nnf::Until(_, right) => {
            let right = distribute(formulas, right);
            Some(recurs(formulas, right))
        }
        Nnf::Release(FALSE, inner) => Some(dually(formulas, inner, recurs)),
        Nnf::Const(_) | Nnf::Atom(..) | Nnf::Release(..) => None,
    };
    split.unwrap_or_else(|| formulas.often(id))
}

/// Applies `operator` separately to each conjunct for which `passes` holds, and to all the others
/// together. Returns `None` if it holds for no conjunct.
fn apart(
    formulas: &mut Formulas,
    conjuncts: Vec<NnfId>,
    passes: fn(&Formulas, NnfId) -> bool,
    operator: fn(&mut Formulas, NnfId) -> NnfId,
) -> Option<NnfId> {
    let (mut parts, others): (Vec<NnfId>, _) =
        conjuncts.into_iter().partition(|&it| passes(formulas, it));
    (!parts.is_empty()).then(|| {
        parts.push(formulas.junction(true, others));
        formulas.map_junction(true, parts, operator)
    })
}

/// Whether the formula's shape shows that its value changes only finitely often along any run.
fn settles(formulas: &Formulas, id: NnfId) -> bool {
    match formulas.node(id) {
        Nnf::Const(_) | Nnf::Until(TRUE, _) | Nnf::Release(FALSE, _) => true,
        Nnf::Next(inner) => settles(formulas, *inner),
        Nnf::And(parts) | Nnf::Or(parts) => parts.iter().all(|&it| settles(formulas, it)),
        Nnf::Atom(..) | Nnf::Until(..) | Nnf::Release(..) => false,
    }
}
