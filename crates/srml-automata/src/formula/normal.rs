//! Rewrites a formula into a Boolean combination of *simple* ones, which need no Safra trees.
//!
//! A formula is simple if no `U` lies under an `R`, or if it is `G F p` and `p` has no `R`, or if
//! its negation is one of these. Each step splits on whether something recurs: on the runs where
//! `b` recurs, `a U b` may be read as a weak until, and on the others it is false from some point
//! on. The result can be exponentially larger. The idea is that of Esparza, Rubio and Sickert,
//! "Efficient normalization of linear temporal logic" (2024).

use rustc_hash::FxHashMap;

use crate::formula::distribute::recurs;
use crate::formula::nnf::{FALSE, Formulas, Nnf, NnfId, TRUE};

/// An equivalent formula whose parts are closer to being simple, or `None` if it is simple already.
pub(crate) fn simpler(formulas: &mut Formulas, id: NnfId) -> Option<NnfId> {
    let negation = formulas.not(id);
    if let Some(body) = formulas.recurring_body(id) {
        return simpler_recurrence(formulas, body);
    }
    if let Some(body) = formulas.recurring_body(negation) {
        return simpler_recurrence(formulas, body).map(|it| formulas.not(it));
    }
    let is_limit = |&it: &NnfId| it > TRUE && formulas.ignores_prefix(it);
    if let Some(limit) = formulas.parts([id]).into_iter().rfind(is_limit) {
        // It has the same value at every position, so it is as good as a constant.
        let [without, with] = [FALSE, TRUE].map(|value| formulas.replace(id, limit, value));
        let limit = distributed_limit(formulas, limit);
        return Some(either(formulas, [limit, with], without));
    }
    let (own, dual) =
        (untils_under_release(formulas, id), untils_under_release(formulas, negation));
    let (&outermost, &outermost_dual) = (own.last()?, dual.last()?);
    if own.len() <= dual.len() {
        return Some(split_on_until(formulas, id, outermost));
    }
    let split = split_on_until(formulas, negation, outermost_dual);
    Some(formulas.not(split))
}

/// The `U`s that lie under some `R`. None lies inside an earlier one.
pub(crate) fn untils_under_release(formulas: &Formulas, id: NnfId) -> Vec<NnfId> {
    let mut releases = formulas.parts([id]);
    releases.retain(|&it| matches!(formulas.node(it), Nnf::Release(..)));
    let mut below = formulas.parts(releases);
    below.retain(|&it| matches!(formulas.node(it), Nnf::Until(..)));
    below
}

fn distributed_limit(formulas: &mut Formulas, limit: NnfId) -> NnfId {
    if let Some(body) = formulas.recurring_body(limit) {
        return recurs(formulas, body);
    }
    let negation = formulas.not(limit);
    let distributed = distributed_limit(formulas, negation);
    formulas.not(distributed)
}

fn either(formulas: &mut Formulas, both: [NnfId; 2], otherwise: NnfId) -> NnfId {
    let both = formulas.junction(true, both.into());
    formulas.junction(false, vec![both, otherwise])
}

/// Rids `G F body` of one `a R b`. If `b` holds from some point on, so does that formula. If not,
/// it holds just where `b U (a and b)` does.
fn simpler_recurrence(formulas: &mut Formulas, body: NnfId) -> Option<NnfId> {
    let (release, left, right) =
        formulas.parts([body]).into_iter().rev().find_map(|it| match *formulas.node(it) {
            Nnf::Release(left, right) => Some((it, left, right)),
            Nnf::Const(_)
            | Nnf::Atom(..)
            | Nnf::And(_)
            | Nnf::Or(_)
            | Nnf::Next(_)
            | Nnf::Until(..) => None,
        })?;
    let both = formulas.junction(true, vec![left, right]);
    let strong = formulas.until(right, both);
    let [if_lasting, otherwise] = [TRUE, strong].map(|it| {
        let body = formulas.replace(body, release, it);
        formulas.often(body)
    });
    let failure = formulas.not(right);
    let fails_often = formulas.often(failure);
    let lasts = formulas.not(fails_often);
    Some(either(formulas, [lasts, if_lasting], otherwise))
}

/// Takes one `U` out from under every `R`.
fn split_on_until(formulas: &mut Formulas, id: NnfId, until: NnfId) -> NnfId {
    let Nnf::Until(left, right) = *formulas.node(until) else { unreachable!("it is a `U`") };
    let one_of_them = formulas.junction(false, vec![left, right]);
    let weak = formulas.release(right, one_of_them);
    let (is_met_often, weakened) = (recurs(formulas, right), formulas.replace(id, until, weak));
    let otherwise = once_it_ceases(formulas, id, until, &mut FxHashMap::default());
    either(formulas, [is_met_often, weakened], otherwise)
}

/// A formula that implies this one, and equals it on runs where `until` holds only finitely often.
/// There, an `R` that is never released holds without the help of `until` from some point on.
fn once_it_ceases(
    formulas: &mut Formulas,
    id: NnfId,
    until: NnfId,
    known: &mut FxHashMap<NnfId, NnfId>,
) -> NnfId {
    if let Some(&result) = known.get(&id) {
        return result;
    }
    let result = match *formulas.node(id) {
        _ if id == until || !formulas.parts([id]).contains(&until) => id,
        Nnf::Release(left, right) => {
            let unaided = formulas.replace(right, until, FALSE);
            let for_ever = formulas.release(FALSE, unaided);
            let [left, right] = [left, right].map(|it| once_it_ceases(formulas, it, until, known));
            let end = either(formulas, [left, right], for_ever);
            formulas.until(right, end)
        }
        Nnf::Const(_)
        | Nnf::Atom(..)
        | Nnf::And(_)
        | Nnf::Or(_)
        | Nnf::Next(_)
        | Nnf::Until(..) => {
            formulas.map_operands(id, |formulas, it| once_it_ceases(formulas, it, until, known))
        }
    };
    *known.entry(id).or_insert(result)
}
