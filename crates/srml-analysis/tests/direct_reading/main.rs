//! Elaboration against a direct reading of seeded texts. The engine's naive solvers start from the
//! elaborated game, so this is what checks that the game says what its text does.

mod expressions;

use std::collections::BTreeSet;

use itertools::Itertools;
use srml_analysis::Analysis;
use srml_model::{Game, ModuleId, Run, State, Value};
use srml_testing::Seeded;

use crate::expressions::{Expression, N, Place, SYMBOLS, Values, Writer};

/// One command for each value of its binder. Without a guard it is `else`, and has no binder.
struct Command {
    guard: Option<Expression>,
    /// A variable or family, and its new value. Without a value it is `any`.
    assignments: Vec<(&'static str, Option<Expression>)>,
}

/// A family of two players with a number `x`, a Boolean `b` and a symbol `c`, and an environment with a number `e`.
struct Model {
    text: String,
    player: Vec<Command>,
    environment: Vec<Command>,
    /// One goal for each value of its binder, and its worth.
    goal: (Expression, Expression),
    property: Expression,
}

fn values_of(variable: &str) -> Vec<i64> {
    match variable {
        "b" => vec![0, 1],
        "x" => vec![-1, 0, 1, 2],
        _ => vec![0, 1, 2],
    }
}

fn commands(
    writer: &mut Writer,
    variables: &[&'static str],
    is_player: bool,
) -> (Vec<Command>, String) {
    let (mut commands, mut text, outer) = (Vec::new(), String::new(), writer.binders);
    for is_else in [false, false, true].into_iter().take(writer.seeded.rng.usize(1..=3)) {
        writer.binders = outer + usize::from(!is_else);
        let guard = (!is_else).then(|| writer.truth(2));
        let (mut assignments, mut written) = (Vec::new(), Vec::new());
        for &variable in variables {
            let value = match (writer.seeded.rng.usize(..5), variable) {
                (0, _) => continue,
                (1, _) if is_player => None,
                (_, "b") => Some(writer.truth(1)),
                (_, "c") => Some(writer.symbol()),
                _ => Some(writer.number(2, true).modulo(3)),
            };
            let index = if is_player { "[i0]" } else { "" };
            written.push(format!(
                "{variable}{index}' := {}",
                value.as_ref().map_or("any", |it| &it.text)
            ));
            assignments.push((variable, value));
        }
        let head =
            guard.as_ref().map_or("else".into(), |it| format!("for i{outer} in P: {}", it.text));
        let action = if written.is_empty() { "skip".into() } else { written.join(", ") };
        text += &format!("  :: {head} ~> {action};\n");
        commands.push(Command { guard, assignments });
    }
    (commands, text)
}

impl Model {
    fn new(seed: u64) -> Model {
        let mut writer =
            Writer { seeded: Seeded::new(seed), binders: 2, prefix: "p", definition: None };
        let body = writer.number(2, true);
        let mut writer =
            Writer { binders: 0, prefix: "i", definition: Some(body.clone()), ..writer };
        let property = writer.formula(2);
        writer.binders = 0;
        let (environment, reactions) = commands(&mut writer, &["e"], false);
        writer.binders = 1;
        let (player, moves) = commands(&mut writer, &["x", "b", "c"], true);
        writer.binders = 2;
        let goal = (writer.formula(2), writer.number(1, false));
        let text = format!(
            "const N = {N};\nconst T = {:?};\ntype P = 0..N - 1;\ndefine f(p0, p1) = {};\n\
             module m[i0 in P] controls x[i0] : -1..N, b[i0], c[i0] : {{{}}}\n\
             init :: true ~> x[i0]' := any, b[i0]' := i0 = 1;\nupdate\n{moves}\
             goal :: for i1 in P: ({}) worth {};\n\
             module environment controls e : 0..2\ninit :: true ~> e' := N;\nupdate\n{reactions}\
             property :: {};\n",
            expressions::TABLE,
            body.text,
            SYMBOLS.join(", "),
            goal.0.text,
            goal.1.text,
            property.text
        );
        Model { text, player, environment, goal, property }
    }

    fn successors(&self, state: &Values) -> BTreeSet<Values> {
        let moves = |player| effects(&self.player, state, &[player]);
        let round = |joint: Vec<Values>| {
            let mut next = state.clone();
            next.extend(joint.into_iter().flatten());
            next.extend(effects(&self.environment, &next, &[]).remove(0));
            next
        };
        (0..N).map(moves).multi_cartesian_product().map(round).collect()
    }
}

/// What each enabled command can assign, in the order of the text.
fn effects(commands: &[Command], state: &Values, player: &[i64]) -> Vec<Values> {
    let mut found = Vec::new();
    for (command, binder) in commands.iter().cartesian_product(0..N) {
        let place = Place::in_state(
            state,
            &[player, &[binder][..usize::from(command.guard.is_some())]].concat(),
        );
        if command.guard.as_ref().map_or(found.is_empty(), |it| it.holds(&place)) {
            let options = |(variable, value): &(&str, Option<Expression>)| {
                let name =
                    player.iter().fold(variable.to_string(), |name, it| format!("{name}[{it}]"));
                let values =
                    value.as_ref().map_or_else(|| values_of(variable), |it| vec![it.value(&place)]);
                values.into_iter().map(|it| (name.clone(), it)).collect_vec()
            };
            found.extend(
                command
                    .assignments
                    .iter()
                    .map(options)
                    .multi_cartesian_product()
                    .map(Values::from_iter),
            );
        }
    }
    if found.is_empty() { vec![Values::new()] } else { found }
}

fn values(game: &Game, state: &State) -> Values {
    let value = |(variable, &ordinal): (&srml_model::Variable, _)| match variable
        .domain
        .value(ordinal)
    {
        Value::Symbol(symbol) => SYMBOLS.iter().position(|it| **it == *symbol.name).unwrap() as i64,
        other @ (Value::Bool(_) | Value::Number(_)) => other.number() as i64,
    };
    game.variables.iter().zip(state.iter()).map(|it| (it.0.name.clone(), value(it))).collect()
}

#[test]
fn rounds_goals_and_payoffs_are_what_the_text_says() {
    let (mut truths, mut payoffs) = (BTreeSet::new(), BTreeSet::new());
    for seed in 0..150 {
        let (model, mut seeded) = (Model::new(seed), Seeded::new(seed));
        let analysis = Analysis::new(model.text.clone());
        let context = format!("seed {seed}:\n{}", model.text);
        let game = analysis.game().unwrap_or_else(|| {
            panic!("{context}{:?}", analysis.diagnostics(&[], &Default::default()))
        });
        let first = game.successors(None).collect_vec();
        let start = |state| Vec::from_iter(values(game, state).into_values());
        let expected = values_of("x").into_iter().cartesian_product(values_of("x"));
        let expected = expected.map(|(left, right)| vec![0, 1, 0, 0, N, left, right]);
        assert_eq!(
            first.iter().map(start).sorted().collect_vec(),
            expected.collect_vec(),
            "{context}"
        );

        // A random walk ends when it comes back to one of its states.
        let mut states = vec![seeded.pick(&first)];
        let loop_start = loop {
            let (last, seen) = (&states[states.len() - 1], |it: &State| values(game, it));
            let successors = game.successors(Some(last)).collect_vec();
            assert_eq!(
                BTreeSet::from_iter(successors.iter().map(seen)),
                model.successors(&seen(last)),
                "{context}"
            );
            let next = seeded.pick(&successors);
            match states.iter().position(|it| *it == next) {
                Some(earlier) => break earlier,
                None => states.push(next),
            }
        };
        let read = states.iter().map(|it| values(game, it)).collect_vec();
        let place =
            |binders: &[i64]| Place { states: &read, loop_start, step: 0, binders: binders.into() };
        let trace = game.replay(Run { states, loop_start }).unwrap();
        let holds = model.property.holds(&place(&[]));
        assert_eq!(trace.run.satisfies(&game.properties.raw[0]), holds, "{context}");
        truths.insert(holds);
        for player in 0..N {
            let (goal, worth) = &model.goal;
            let met = (0..N).map(|it| place(&[player, it])).filter(|it| goal.holds(it));
            let payoff: i64 = met.map(|it| worth.value(&it)).sum();
            assert_eq!(trace.payoffs[ModuleId::new(player as usize)], payoff, "{context}");
            payoffs.insert(payoff);
        }
    }
    assert!(truths.len() == 2 && payoffs.len() > 5, "{truths:?}, {payoffs:?}");
}
