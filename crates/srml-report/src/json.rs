//! The report. `docs/report.schema.json` describes it, and its fields are a promise.

use serde_json::{Map, Value, json};
use srml_analysis::{Analysis, Diagnostic};
use srml_model::{Answer, Deviation, Game, Question, Results, Trace, Verdict, Verification};
use srml_syntax::{Fix, TextRange, Unit};

use crate::machine::write_machine;
use crate::{Model, words};

const VERSION: u32 = 1;

/// `game` is the one that was solved; without it the answers must carry no evidence.
pub fn json_report(
    file: &str,
    analysis: &Analysis,
    diagnostics: &[Diagnostic],
    game: Option<&Game>,
    results: &Results,
) -> Value {
    let model = game.map(|game| Model { analysis, game });
    let mut report = json!({
        "version": VERSION,
        "file": file,
        "diagnostics": Value::from_iter(diagnostics.iter().map(|it| diagnostic(analysis, it))),
        "results": Value::from_iter(results.answers.iter().map(|it| answer(model, it))),
    });
    for (key, value) in
        [("reachable_states", &results.reachable_states), ("cut_short", &results.cut_short)]
    {
        if let Some(value) = value {
            report[key] = json!(value);
        }
    }
    report
}

/// The error is the reason why the answer is unknown.
pub fn json_verification(model: Model, verification: Result<&Verification, String>) -> Value {
    match verification {
        Ok(Verification::Equilibrium(run)) => json!({ "answer": "yes", "run": trace(model, run) }),
        Ok(Verification::Unstable(example)) => {
            json!({ "answer": "no", "example": deviation(model, example) })
        }
        Ok(Verification::Malformed(message)) => json!({ "answer": "no", "reason": message }),
        Err(reason) => json!({ "answer": "unknown", "reason": reason }),
    }
}

fn diagnostic(analysis: &Analysis, diagnostic: &Diagnostic) -> Value {
    let located = |mut object: Value, range: TextRange| {
        for (key, offset) in [("start", range.start()), ("end", range.end())] {
            let (line, column) = analysis.lines().position(offset, Unit::Char);
            object[key] = json!({ "line": line + 1, "column": column + 1 });
        }
        object
    };
    let fix = |fix: &Fix| {
        let edits = fix.edits.iter().map(|edit| located(json!({ "text": edit.text }), edit.range));
        json!({ "title": fix.title, "edits": Value::from_iter(edits) })
    };
    let Diagnostic { code, level, range, message, related, fixes } = diagnostic;
    let mut object = located(
        json!({ "severity": level.name(), "code": code.name(), "message": message }),
        *range,
    );
    object["related"] =
        related.iter().map(|(range, text)| located(json!({ "message": text }), *range)).collect();
    object["fixes"] = fixes.iter().map(fix).collect();
    object
}

fn answer(model: Option<Model>, answer: &Answer) -> Value {
    let question = answer.question;
    let mut object = json!({ "query": question.query(), "property": question.property(), "answer": words::verdict(&answer.verdict) });
    if let Verdict::Unknown(reason) = &answer.verdict {
        object["reason"] = json!(reason);
    }
    if matches!(question, Question::ANash(_)) {
        object["vacuous"] = json!(answer.vacuous);
    }
    object["witness"] = Value::Null;
    let Some(model @ Model { game, .. }) = model else { return object };
    if let Some(witness) = &answer.witness {
        object["witness"] = trace(model, witness);
    }
    match &answer.machine {
        Some(Ok(machine)) => object["witness"]["machine"] = write_machine(game, machine),
        Some(Err(refusal)) => object["witness"]["machine_refused"] = json!(refusal),
        None => {}
    }
    if let Some(conflict) = &answer.conflict {
        let example = conflict.example.as_ref().map(|it| deviation(model, it));
        object["explanation"] =
            json!({ "conflict": game.module_names(&conflict.players), "example": example });
    }
    if let Some(outcomes) = &answer.outcomes {
        object["outcomes"] =
            outcomes.winners.iter().map(|it| json!(game.module_names(it))).collect();
        object["outcomes_truncated"] = json!(outcomes.truncated);
    }
    object
}

fn deviation(model: Model, Deviation { run, player, step, deviation }: &Deviation) -> Value {
    let mut object = json!({ "player": model.game.modules[*player].name, "step": step });
    object["run"] = trace(model, run);
    object["deviation"] = trace(model, deviation);
    object
}

fn trace(model: Model, Trace { run, commands, winners }: &Trace) -> Value {
    let ran = |step: usize| {
        let describe = |(module, command): (usize, &Option<usize>)| {
            let section = if step == 0 { "init" } else { "update" };
            let command = command.map(|it| json!({ "section": section, "index": it, "line": model.command_line(module, step, it) }));
            (model.game.modules[module].name.clone(), command.unwrap_or_default())
        };
        Value::Object(commands[step].iter().enumerate().map(describe).collect::<Map<_, _>>())
    };
    let step = |step: usize| {
        let mut object = json!({ "state": model.game.true_in(&run.states[step]) });
        object["commands"] = ran(step);
        if step == run.loop_start {
            object["commands_on_repeat"] = ran(run.states.len());
        }
        object
    };
    let mut object = json!({ "winners": model.game.module_names(winners) });
    object["prefix"] = (0..run.loop_start).map(step).collect();
    object["cycle"] = (run.loop_start..run.states.len()).map(step).collect();
    object
}
