//! An answer as the JSON that a viewer draws. Rows of truth values are strings of `0` and `1`.

use serde_json::{Value, json};
use srml_analysis::hir::SectionKind;
use srml_ide::{Solved, Truth};
use srml_model::{Answer, Ltl, Play, Question, State, Trace};
use srml_report::{Model, TableLimits, words};

use crate::document::Document;

/// `play` has the player and its play against the answer's witness.
pub(super) fn view(
    document: &Document,
    solved: Solved,
    answer: &Answer,
    play: Option<&(usize, Play)>,
) -> Value {
    let (game, hir) = (solved.game, document.analysis.hir());
    let renderer =
        Renderer { model: Model { analysis: &document.analysis, game }, question: answer.question };
    let describe = |answer: &Answer| {
        let formula = answer
            .question
            .property()
            .map(|it| words::clipped(&game.properties[it].display(&game.variables), 80));
        json!({
            "query": answer.question.query(),
            "property": answer.question.property(),
            "name": words::question(answer.question),
            "formula": formula,
            "answer": words::verdict(&answer.verdict),
            "headline": solved.headline(answer),
        })
    };
    let module = |index: usize| {
        let range = |entry: &srml_analysis::hir::Entry| {
            json!(document.range(document.analysis.range(entry.id)))
        };
        let ranges = |kind| Value::from_iter(hir.modules[index].entries(kind).map(range));
        json!({
            "name": game.modules[index].name,
            "isEnvironment": game.environment == Some(index),
            "variables": game.variables[game.modules[index].variables.clone()],
            "init": ranges(SectionKind::Init),
            "update": ranges(SectionKind::Update),
        })
    };
    let mut all = solved.results.select(&Question::all(game.properties.len())).answers;
    all.retain(|it| it.is_known() || solved.results.cut_short.is_some());
    json!({
        "documentVersion": document.version,
        "question": describe(answer),
        "questions": Value::from_iter(all.iter().map(describe)),
        "reachableStates": solved.results.reachable_states,
        "conflict": answer.conflict.as_ref().map(|it| game.module_names(&it.players)),
        "explanation": solved.explanation(answer).filter(|_| play.is_none()),
        "modules": Value::from_iter((0..game.modules.len()).map(module)),
        "runs": renderer.runs(answer, play),
        "play": play.map(|(player, play)| renderer.play(*player, play)),
    })
}

struct Renderer<'a> {
    model: Model<'a>,
    question: Question,
}

impl Renderer<'_> {
    fn runs(&self, answer: &Answer, play: Option<&(usize, Play)>) -> Vec<Value> {
        let game = self.model.game;
        if let Some((player, Play { trace, deviated_at, .. })) = play {
            let name = &game.modules[*player].name;
            let result = if trace.winners.contains(player) { "wins" } else { "still loses" };
            let title = match deviated_at {
                Some(step) => format!("{name} deviates at step {step}, is punished, and {result}"),
                None => format!("{name} follows the equilibrium so far"),
            };
            return vec![self.run("play", title, trace, deviated_at.map(|step| (*player, step)))];
        }
        if let Some(witness) = &answer.witness {
            let what = if matches!(answer.question, Question::ANash(_)) {
                "A counterexample"
            } else {
                "An equilibrium"
            };
            let title = format!("{what} in which {}", words::winners(game, &witness.winners, 6));
            return vec![self.run("equilibrium", title, witness, None)];
        }
        let Some(example) = answer.conflict.as_ref().and_then(|it| it.example.as_ref()) else {
            return Vec::new();
        };
        let [loses, wins] = words::deviation(game, example);
        vec![
            self.run("example", format!("For example, {loses}"), &example.run, None),
            self.run(
                "deviation",
                format!("But {wins}"),
                &example.deviation,
                Some((example.player, example.step)),
            ),
        ]
    }

    fn run(
        &self,
        kind: &str,
        title: String,
        trace: &Trace,
        deviation: Option<(usize, usize)>,
    ) -> Value {
        let game = self.model.game;
        let explain = |formula: &Ltl| truth(srml_ide::truth(game, &trace.run, formula));
        let goal = |module: usize| {
            (game.environment != Some(module)).then(|| explain(&game.modules[module].goal))
        };
        json!({
            "kind": kind,
            "title": title,
            "states": trace.run.states,
            "loopStart": trace.run.loop_start,
            "commands": trace.commands,
            "goals": Vec::from_iter((0..game.modules.len()).map(goal)),
            "property": self.question.property().map(|it| explain(&game.properties[it])),
            "deviation": deviation.map(|(module, step)| json!({ "module": module, "step": step })),
            "table": self.model.table(trace, deviation.map(|it| it.1), TableLimits::NONE),
        })
    }

    fn play(&self, player: usize, play: &Play) -> Value {
        let (game, run) = (self.model.game, &play.trace.run);
        let upcoming = game.modules[player].values(run.at(play.next_step));
        let option = |it: &srml_model::Move| {
            json!({
                "values": State(it.values.clone()),
                "label": words::choice(game, player, &it.values),
                "command": it.command,
                "isPrescribed": play.deviated_at.is_none() && it.values == upcoming,
            })
        };
        json!({ "module": player, "nextStep": play.next_step, "options": Value::from_iter(play.options.iter().map(option)) })
    }
}

fn truth(Truth { text, values, operands }: Truth) -> Value {
    let mut object = json!({ "text": text, "values": State(values) });
    object["operands"] = operands.into_iter().map(truth).collect();
    object
}
