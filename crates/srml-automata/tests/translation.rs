use std::convert::Infallible;

use srml_automata::{Determinism, Monitor, Translator, classify, find_lasso};
use srml_bdd::{Manager, Size};
use srml_model::{Class, Comparison, Connective, Domain, Ltl, Prop, Relation, Run, Term, VarId};
use srml_testing::Seeded;

fn manager() -> Manager {
    Manager::new(
        Size { nodes: 1 << 22, collections: usize::MAX, ..Size::SMALL },
        Default::default(),
    )
}

fn accepts(monitor: &Monitor, run: &Run) -> bool {
    let follow =
        |&at: &usize| Ok::<_, Infallible>(vec![(run.states[at].clone(), run.position(at + 1))]);
    let Ok(found) = find_lasso(monitor, 0, follow);
    assert!(found.iter().all(|found| *found == run.clone().rolled_up()));
    found.is_some()
}

#[test]
fn monitors_agree_with_direct_evaluation() {
    let manager = manager();
    for seed in 0..1500 {
        let mut seeded = Seeded::new(seed);
        let formula = seeded.ltl(3, 1 + seed as usize % 4);
        for determinism in [Determinism::Required, Determinism::WhereCheap] {
            let monitor = Translator::new(&manager).monitor(&formula, determinism);
            assert!(monitor.is_deterministic() || determinism == Determinism::WhereCheap);
            for _ in 0..12 {
                let run = seeded.run(3);
                assert_eq!(
                    accepts(&monitor, &run),
                    run.satisfies(&formula),
                    "seed {seed}: {run:?}"
                );
            }
        }
    }
}

#[test]
fn a_negation_gets_the_complement_of_the_same_automata() {
    let manager = manager();
    for seed in 0..500 {
        let (mut seeded, mut translator) = (Seeded::new(seed), Translator::new(&manager));
        let formula = seeded.ltl(3, 1 + seed as usize % 3);
        let [original, negation] = [formula.clone(), formula.clone().negated()]
            .map(|it| translator.monitor(&it, Determinism::Required));
        for component in &negation.components {
            assert!(
                original.components.iter().any(|it| it.motion() == component.motion()),
                "seed {seed}"
            );
        }
        for run in (0..12).map(|_| seeded.run(3)) {
            assert_ne!(accepts(&negation, &run), run.satisfies(&formula), "seed {seed}: {run:?}");
        }
    }
}

/// Nests of `X`, `F` and `G` round connectives, which are what the distributive laws rewrite.
#[test]
fn distributed_monitors_agree_with_direct_evaluation() {
    fn nest(seeded: &mut Seeded, depth: usize) -> Ltl {
        if depth == 0 {
            return seeded.ltl(3, 0);
        }
        let (inner, other_depth) = (nest(seeded, depth - 1), seeded.rng.usize(..depth.min(3)));
        match seeded.rng.usize(..10) {
            0 => next(inner),
            1 | 2 => eventually(inner),
            3 | 4 => always(inner),
            5 | 6 => and([nest(seeded, other_depth), inner]),
            7 | 8 => or([nest(seeded, other_depth), inner]),
            _ => Ltl::Until(vec![nest(seeded, 0), inner]),
        }
    }
    let manager = manager();
    for seed in 0..std::env::var("SRML_SEEDS").map_or(3000, |it| it.parse().unwrap()) {
        let mut seeded = Seeded::new(seed);
        let formula = nest(&mut seeded, 3 + seed as usize % 5);
        let monitor = Translator::new(&manager).monitor(&formula, Determinism::WhereCheap);
        for run in (0..12).map(|_| seeded.run(3)) {
            assert_eq!(accepts(&monitor, &run), run.satisfies(&formula), "seed {seed}: {run:?}");
        }
    }
}

#[test]
fn whole_parity_automata_agree_with_direct_evaluation() {
    let manager = manager();
    for seed in 0..800 {
        let mut seeded = Seeded::new(seed);
        let formula = seeded.ltl(3, 3);
        let parity = Translator::new(&manager).parity_automaton(&formula);
        for _ in 0..12 {
            let run = seeded.run(3);
            // After this many steps the automaton is on its cycle, and after as many again round it.
            let horizon = run.states.len() * parity.automaton.states.len();
            let (mut state, mut least) = (0, u32::MAX);
            for step in 0..2 * horizon {
                let edges: Vec<_> = parity.enabled(state, run.at(step)).collect();
                assert_eq!(edges.len(), 1, "seed {seed}: complete and deterministic");
                state = edges[0].target;
                least = if step < horizon { least } else { least.min(edges[0].priority) };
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

#[test]
fn common_patterns_get_small_automata() {
    let sizes = |formula: Ltl| {
        let monitor = Translator::new(&manager()).monitor(&formula, Determinism::Required);
        monitor.components.iter().map(|it| it.automaton.states.len()).collect::<Vec<_>>()
    };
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

#[test]
fn a_weak_until_that_is_spelled_out_gets_one_automaton() {
    let manager = manager();
    for seed in 0..200 {
        let mut seeded = Seeded::new(seed);
        let depth = seed as usize % 3;
        let (left, right) =
            if depth == 0 { (var(0), var(1)) } else { (seeded.ltl(3, depth), seeded.ltl(3, 1)) };
        let weak = or([Ltl::Until(vec![left.clone(), right]), always(left)]);
        for formula in [weak.clone(), weak.negated()] {
            let monitor = Translator::new(&manager).monitor(&formula, Determinism::WhereCheap);
            assert!(depth > 0 || monitor.components.len() == 1);
            for run in (0..12).map(|_| seeded.run(3)) {
                assert_eq!(accepts(&monitor, &run), run.satisfies(&formula), "seed {seed}");
            }
        }
    }
}

#[test]
fn a_class_is_only_an_upper_bound_if_comparisons_may_be_related() {
    let number = Term::Var(VarId::new(0), Domain::Range { low: 0, high: 3 });
    let above = Comparison { left: number, relation: Relation::Greater, right: Term::Number(7) };
    let formula = always(eventually(Ltl::Now(Prop::Compare(above.into()))));
    assert_eq!(classify(&manager(), &formula), (Class::Recurrence, false));
}

#[test]
fn a_costly_formula_stays_buchi_where_that_is_allowed() {
    let far = (0..14).fold(var(1), |inner, _| next(inner));
    let formula = always(eventually(and([var(0), far])));
    let monitor = Translator::new(&manager()).monitor(&formula, Determinism::WhereCheap);
    assert!(!monitor.is_deterministic());
    for seed in 0..100 {
        let run = Seeded::new(seed).run(2);
        assert_eq!(accepts(&monitor, &run), run.satisfies(&formula), "seed {seed}");
    }
}

#[test]
fn classes_follow_the_language_not_the_spelling() {
    let class = |formula: Ltl| classify(&manager(), &formula);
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
