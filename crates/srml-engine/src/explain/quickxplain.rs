//! Finds a minimal subset that still clashes, where adding elements never removes a clash.
//!
//! The candidates are halved. If the first half clashes, the second is dropped. Otherwise the
//! algorithm finds what is needed from the second half while all of the first is kept, and then
//! what is needed from the first while only that is kept. Each element of the result was needed
//! with a superset of the others, so none can be dropped. For a small result, the number of checks
//! is logarithmic in the number of candidates. This is from Junker, "QuickXplain: preferred
//! explanations and relaxations for over-constrained problems" (2004).

/// A minimal subset of `candidates` that clashes together with `kept`. All candidates together with
/// `kept` must clash, and `kept` alone must not.
pub(crate) fn minimal_addition<T: Copy>(
    kept: &[T],
    candidates: &[T],
    clash: &dyn Fn(&[T]) -> bool,
) -> Vec<T> {
    if candidates.len() <= 1 {
        return candidates.to_vec();
    }
    let (first, second) = candidates.split_at(candidates.len() / 2);
    let with_first = [kept, first].concat();
    if clash(&with_first) {
        return minimal_addition(kept, first, clash);
    }
    let from_second = minimal_addition(&with_first, second, clash);
    let with_second = [kept, &from_second].concat();
    if clash(&with_second) {
        return from_second;
    }
    [minimal_addition(&with_second, first, clash), from_second].concat()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn the_result_is_one_whole_cause_and_nothing_more() {
        let causes = (0..5).powerset().skip(1).collect_vec();
        for (first, second) in itertools::iproduct!(&causes, &causes) {
            let clash = |set: &[u8]| {
                [first, second].iter().any(|cause| cause.iter().all(|it| set.contains(it)))
            };
            let found = minimal_addition(&[], &[0, 1, 2, 3, 4], &clash);
            assert!(clash(&found));
            assert!(found.iter().copied().combinations(found.len() - 1).all(|it| !clash(&it)));
        }
    }
}
