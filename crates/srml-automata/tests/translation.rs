//! Monitors and parity automata against direct evaluation, and their sizes for common formulas.

use srml_automata::{Determinism, Monitor, Translator, describe, find_lasso, parity_automaton};
use srml_bdd::{Manager, Size};
use srml_model::{Class, Comparison, Connective, Domain, Ltl, Prop, Relation, Term, VarId};
use srml_testing::Seeded;

fn manager() -> Box<Manager> {
    Box::new(Manager::new(
        Size { nodes: 1 << 22, collections: usize::MAX, ..Size::SMALL },
        Default::default(),
    ))
}

fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SRML_SEEDS").map_or(usual, |it| it.parse().unwrap())
}

/// Checks both truth values on some runs.
fn check(monitor: &Monitor, formula: &Ltl, seeded: &mut Seeded, seed: u64) {
    for run in (0..12).map(|_| seeded.run(3)) {
        let follow = |&at: &usize| vec![(run.states[at].clone(), run.position(at + 1))];
        for value in [false, true] {
            let found = find_lasso(monitor, value, 0, follow);
            let expected = (run.satisfies(formula) == value).then(|| run.clone().rolled_up());
            assert_eq!(found, expected, "seed {seed}: {formula:?} on {run:?}");
        }
    }
}

#[test]
fn monitors_agree_with_direct_evaluation() {
    let manager = manager();
    for seed in seeds(3000) {
        let mut seeded = Seeded::new(seed);
        let formula = seeded.ltl(3, 1 + seed as usize % 5);
        let monitor = Translator::new(&manager).monitor(&formula, Determinism::Required);
        assert!(monitor.is_deterministic());
        check(&monitor, &formula, &mut seeded, seed);
    }
}

#[test]
fn monitors_that_guess_agree_with_direct_evaluation() {
    let (manager, mut guessing) = (manager(), 0);
    for seed in seeds(1000) {
        let mut seeded = Seeded::new(seed);
        let formula = seeded.ltl(3, 1 + seed as usize % 3);
        let monitor = Translator::new(&manager).monitor(&formula, Determinism::WithinSteps(0));
        guessing += usize::from(!monitor.is_deterministic());
        check(&monitor, &formula, &mut seeded, seed);
    }
    assert!(guessing > 100, "{guessing}");
}

#[test]
fn a_negation_shares_the_latches_of_its_formula() {
    let manager = manager();
    for seed in seeds(500) {
        let (mut seeded, mut translator) = (Seeded::new(seed), Translator::new(&manager));
        let formula = seeded.ltl(3, 1 + seed as usize % 3);
        let [original, negation] = [formula.clone(), formula.clone().negated()]
            .map(|it| translator.monitor(&it, Determinism::Required));
        let names = |monitor: &Monitor| Vec::from_iter(monitor.latches.iter().map(|it| it.name));
        assert_eq!(names(&negation), names(&original), "seed {seed}");
        check(&negation, &formula.negated(), &mut seeded, seed);
    }
}

#[test]
fn a_value_that_is_said_to_be_forced_is() {
    let (manager, mut forced) = (manager(), 0);
    for seed in seeds(1000) {
        let (mut seeded, mut translator) = (Seeded::new(seed), Translator::new(&manager));
        let parts = [0; 3].map(|_| seeded.ltl(3, 2));
        let [first, second, other] = [0; 3].map(|_| {
            let connective =
                [Connective::And, Connective::Or, Connective::Implies][seeded.rng.usize(..3)];
            let operands =
                (0..seeded.rng.usize(1..4)).map(|_| parts[seeded.rng.usize(..3)].clone());
            let chain = Ltl::Chain(connective, operands.chain([parts[0].clone()]).collect());
            if seeded.rng.bool() { chain } else { chain.negated() }
        });
        let premises = &[&first, &second][..1 + seed as usize % 2];
        let mut monitor = |formula| translator.monitor(formula, Determinism::Required);
        let (given, asked) =
            (Vec::from_iter(premises.iter().map(|it| monitor(it))), monitor(&other));
        let Some(value) = translator.forced_value(&Vec::from_iter(&given), &asked) else {
            continue;
        };
        forced += 1;
        for run in
            (0..12).map(|_| seeded.run(3)).filter(|run| premises.iter().all(|it| run.satisfies(it)))
        {
            assert_eq!(run.satisfies(&other), value, "seed {seed}");
        }
    }
    assert!(forced > 100, "{forced}");
}

/// Deep nests of operators round connectives, which are what the laws and the normal form rewrite.
#[test]
fn distributed_monitors_agree_with_direct_evaluation() {
    fn nest(seeded: &mut Seeded, depth: usize) -> Ltl {
        if depth == 0 {
            return seeded.ltl(3, 0);
        }
        let (inner, other_depth) = (nest(seeded, depth - 1), seeded.rng.usize(..depth.min(3)));
        match seeded.rng.usize(..14) {
            0 => next(inner),
            1 | 2 => eventually(inner),
            3 | 4 => always(inner),
            5 | 6 => and([nest(seeded, other_depth), inner]),
            7 | 8 => or([nest(seeded, other_depth), inner]),
            9 => Ltl::Until(vec![nest(seeded, 0), inner]),
            10 => Ltl::Until(vec![inner, nest(seeded, other_depth)]),
            11 => Ltl::Until(vec![nest(seeded, other_depth), inner]),
            _ => inner.negated(),
        }
    }
    let manager = manager();
    for seed in seeds(4000) {
        let mut seeded = Seeded::new(seed);
        let formula = nest(&mut seeded, 3 + seed as usize % 5);
        let monitor = Translator::new(&manager).monitor(&formula, Determinism::Required);
        check(&monitor, &formula, &mut seeded, seed);
    }
}

#[test]
fn whole_parity_automata_agree_with_direct_evaluation() {
    let manager = manager();
    for seed in 0..800 {
        let mut seeded = Seeded::new(seed);
        let formula = seeded.ltl(3, 3);
        let parity = parity_automaton(&manager, &formula);
        for _ in 0..12 {
            let run = seeded.run(3);
            // This many steps reach the automaton's cycle, and as many again go round it.
            let horizon = run.states.len() * parity.automaton.states.len();
            let (mut state, mut least) = (0, u32::MAX);
            for step in 0..2 * horizon {
                let edge = parity.edge(state, run.at(step));
                state = edge.target;
                least = if step < horizon { least } else { least.min(edge.priority) };
            }
            assert_eq!(least % 2 == 0, run.satisfies(&formula), "seed {seed}: {run:?}");
        }
    }
}

fn var(var: usize) -> Ltl {
    Ltl::Now(Prop::Var(VarId::new(var)))
}
fn always(inner: Ltl) -> Ltl {
    Ltl::Always(Box::new(inner))
}
fn eventually(inner: Ltl) -> Ltl {
    Ltl::Eventually(Box::new(inner))
}
fn next(inner: Ltl) -> Ltl {
    Ltl::Next(Box::new(inner))
}
fn and<const N: usize>(operands: [Ltl; N]) -> Ltl {
    Ltl::chain(Connective::And, operands.into())
}
fn or<const N: usize>(operands: [Ltl; N]) -> Ltl {
    Ltl::chain(Connective::Or, operands.into())
}
fn response(clause: usize) -> Ltl {
    or([var(2 * clause).negated(), eventually(var(2 * clause + 1))])
}

/// The two sets of `G F p or G F !p` merge into a constant, which leaves only events in the
/// monitor.
#[test]
fn a_recurrence_that_turns_out_constant_still_counts_beside_events() {
    let valid = or([var(0), var(0).negated()].map(|it| always(eventually(it))));
    let manager = manager();
    for seed in 0..40 {
        for constant in [valid.clone(), valid.clone().negated()] {
            for connective in [Connective::And, Connective::Or] {
                let formula = Ltl::chain(connective, vec![eventually(var(1)), constant.clone()]);
                let monitor = Translator::new(&manager).monitor(&formula, Determinism::Required);
                check(&monitor, &formula, &mut Seeded::new(seed), seed);
            }
        }
    }
}

#[test]
fn common_patterns_get_small_automata() {
    let sizes = |formula: Ltl| describe(&manager(), &formula).automata.unwrap();
    assert_eq!(sizes(Ltl::TRUE), [0; 0]);
    assert_eq!(sizes(always(var(0))), [2]);
    assert_eq!(sizes(eventually(var(0))), [2]);
    assert_eq!(sizes(always(eventually(var(0)))), [1]);
    assert_eq!(sizes(eventually(always(var(0)))), [1]);
    assert_eq!(sizes(always(and([0, 1, 2, 3, 4, 5, 6, 7].map(response)))), [2; 8]);
    assert!(sizes(always(eventually(and([var(0), next(var(1))]))))[0] <= 3);
    let visits = (1..12).fold(eventually(var(0)), |later, it| eventually(and([var(it), later])));
    assert_eq!(sizes(visits.clone()), [13]);
    assert_eq!(sizes(always(visits.clone())), [1; 12]);
    assert_eq!(sizes(always(visits).negated()), [1; 12]);
    let triggered = |inner| always(or([var(20).negated(), inner]));
    assert_eq!(sizes(triggered(and([0, 1, 2, 3].map(|it| eventually(var(it)))))), [2; 4]);
    let responses = always(and([0, 1, 2, 3].map(response)));
    assert_eq!(sizes(triggered(responses.clone())).len(), 4);
    assert_eq!(sizes(eventually(and([var(20), responses]))).len(), 4);
    assert_eq!(sizes(always(or([var(0), always(eventually(var(1)))]))).len(), 2);
}

/// A monitor's latches, and the sets in its acceptance condition.
fn latches_and_sets(formula: &Ltl) -> (usize, usize) {
    let monitor = Translator::new(&manager()).monitor(formula, Determinism::Required);
    (monitor.latches.len(), monitor.criterion(true).acceptance.sets().len())
}

#[test]
fn monitors_grow_in_step_with_common_formulas() {
    let all =
        |each: &dyn Fn(usize) -> Ltl| Ltl::chain(Connective::And, (0..20).map(each).collect());
    let safe = |it| always(or([var(it), next(var(it + 1))]));
    let often = |it| always(eventually(var(it)));
    let at_most = |formula: Ltl, latches, sets| {
        let found = latches_and_sets(&formula);
        assert!(found.0 <= latches && found.1 <= sets, "{found:?}");
    };
    at_most(all(&often), 0, 20);
    at_most(all(&safe), 22, 1);
    at_most(and([all(&safe), often(0)]), 22, 1);
    at_most(always(all(&response)), 20, 20);
    at_most(always(or([var(50), all(&|it| or([next(var(it)), next(var(it + 20))]))])), 3, 1);
    at_most(always(eventually(and([var(0), (0..40).fold(var(1), |it, _| next(it))]))), 40, 1);
    let stages = (1..20).fold(eventually(var(0)), |later, it| eventually(and([var(it), later])));
    at_most(always(or([var(50), stages])), 20, 20);
    at_most(Ltl::Until(vec![var(50), all(&|it| always(response(it)))]), 110, 40);
}

#[test]
fn a_weak_until_that_is_spelled_out_is_one_safety_formula() {
    let manager = manager();
    for seed in 0..200 {
        let mut seeded = Seeded::new(seed);
        let depth = seed as usize % 3;
        let (left, right) =
            if depth == 0 { (var(0), var(1)) } else { (seeded.ltl(3, depth), seeded.ltl(3, 1)) };
        let weak = or([Ltl::Until(vec![left.clone(), right]), always(left)]);
        for formula in [weak.clone(), weak.negated()] {
            assert!(depth > 0 || describe(&manager, &formula).automata.unwrap().len() == 1);
            let monitor = Translator::new(&manager).monitor(&formula, Determinism::Required);
            check(&monitor, &formula, &mut seeded, seed);
        }
    }
}

fn class(formula: Ltl) -> (Class, bool) {
    let facts = describe(&manager(), &formula);
    (facts.class, facts.class_is_lowest)
}

#[test]
fn a_class_is_only_an_upper_bound_if_comparisons_may_be_related() {
    let number = Term::Var(VarId::new(0), Domain::Range { low: 0, high: 3 });
    let above = Comparison { left: number, relation: Relation::Greater, right: Term::Number(7) };
    let formula = always(eventually(Ltl::Now(Prop::Compare(above.into()))));
    assert_eq!(class(formula), (Class::Recurrence, false));
}

#[test]
fn an_automaton_with_too_many_states_is_not_counted() {
    let far = (0..30).fold(var(1), |inner, _| next(inner));
    let facts = describe(&manager(), &always(eventually(and([var(0), far]))));
    assert_eq!((facts.class, facts.automata), (Class::Recurrence, None));
}

#[test]
fn classes_follow_the_language_not_the_spelling() {
    let often = |it| always(eventually(var(it)));
    let finally = |it| eventually(always(var(it)));
    assert_eq!(class(or([var(0), var(1)])), (Class::Propositional, true));
    assert_eq!(
        class(or([Ltl::Until(vec![var(0), var(1)]), always(var(0))])),
        (Class::Safety, true)
    );
    assert_eq!(class(Ltl::Until(vec![var(0), var(1)])), (Class::Guarantee, true));
    assert_eq!(class(or([always(var(0)), eventually(var(1))])), (Class::Obligation, true));
    assert_eq!(class(always(response(0))), (Class::Recurrence, true));
    assert_eq!(class(and([finally(0), often(0)])), (Class::Persistence, true));
    assert_eq!(class(or([often(0), finally(1)])), (Class::Reactivity, true));
    let many = Ltl::chain(Connective::And, (0..16).map(|it| always(response(it))).collect());
    assert_eq!(class(many), (Class::Recurrence, false));
}
