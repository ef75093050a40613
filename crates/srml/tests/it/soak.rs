//! A long, seeded day in the editor. Each reply is compared with a fresh solve of the text that was
//! asked about, and what is shown with what a fresh server shows.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use srml_testing::processes::{children, resident_kb, signal};
use srml_testing::{Client, Seeded, eventually, families};

use crate::support::{FEATURES, URI, client, opened, plain_twin, run};

/// Allocators keep some memory in reserve; a leak of a text per step would be many times this.
const SLACK_KB: u64 = 8 * 1024;
/// These models are overridden, forced and asked about formulas. The others are seeded and damaged.
const LAMPS: &str = "file:///day/lamp";
const FLIPS: [[&str; 2]; 6] = [
    [":= true", ":= false"],
    ["G ", "F "],
    ["lit = TARGET", "lit != TARGET"],
    ["TARGET = true", "TARGET = false"],
    ["STARTS_LIT = true", "STARTS_LIT = false"],
    ["F lit;\n", "F lit; :: !lit;\n"],
];

/// What the user has put in place of a document's constants and concept.
#[derive(Clone, Default)]
struct Overrides {
    constants: BTreeMap<&'static str, &'static str>,
    concept: Option<&'static str>,
}

/// A request whose reply is a report.
struct Asked {
    id: u64,
    text: String,
    /// The command line that asks the same.
    arguments: Vec<String>,
}

struct Day {
    client: Client,
    seeded: Seeded,
    open: BTreeMap<String, Overrides>,
    asked: Vec<Asked>,
    other_requests: Vec<u64>,
}

impl Overrides {
    fn command_line(&self, start: &[&str]) -> Vec<String> {
        let constants = self.constants.iter().map(|(name, it)| format!("--const={name}={it}"));
        let concept =
            self.concept.filter(|_| start[0] == "solve").map(|it| format!("--concept={it}"));
        let fixed = start.iter().chain(&["-", "--format=json"]).map(|it| it.to_string());
        fixed.chain(constants).chain(concept).collect()
    }
}

fn fresh_report(arguments: &[String], text: &str) -> Value {
    run(&Vec::from_iter(arguments.iter().map(String::as_str)), text).json()
}

/// Requires each verdict of a reply to be `unknown` or that of the fresh report, and counts the latter.
fn count_agreeing(reply: &Value, fresh: &Value, text: &str) -> usize {
    let verdicts = |report: &Value| {
        let lists =
            ["results", "profiles"].map(|it| report[it].as_array().cloned().unwrap_or_default());
        Vec::from_iter(
            lists.concat().iter().chain(report.get("force")).map(|it| it["answer"].clone()),
        )
    };
    let (given, right) = (verdicts(reply), verdicts(fresh));
    let known = given.iter().filter(|it| **it != "unknown").count();
    // A model that goes out of range has no verdicts, which a request that was stopped cannot know.
    let has_same_questions = given.len() == right.len() || right.is_empty() && known == 0;
    let agrees =
        given.iter().zip(&right).all(|(given, right)| *given == "unknown" || given == right);
    assert!(has_same_questions && agrees, "{given:?} against {right:?} for\n{text}");
    known
}

impl Day {
    fn step(&mut self) {
        let Day { client, seeded, open, other_requests, .. } = self;
        let is_lamp = seeded.rng.bool();
        let uri = match is_lamp {
            true => format!("{LAMPS}{}.srml", seeded.rng.usize(..2)),
            false => format!("file:///day/{}.srml", seeded.rng.usize(..10)),
        };
        if !open.contains_key(&uri) {
            open.insert(uri.clone(), Overrides::default());
            let model = match is_lamp {
                true => families::slow_to_unfold(if uri.ends_with("0.srml") { 1 } else { 100 }),
                false => seeded.damaged_model(0),
            };
            return client.open(&uri, &model);
        }
        let (text, about) = (client.text(&uri).to_owned(), json!({ "uri": uri }));
        match seeded.rng.usize(..20) {
            0..3 | 6 | 7 | 18 if is_lamp => self.ask_or_override(&uri),
            0..3 => {
                let edit = seeded.edit(&text);
                client.edit(&uri, edit.range, edit.text);
            }
            3..6 => {
                let [a, b] = seeded.pick(if is_lamp { &FLIPS[1..] } else { &FLIPS[..2] });
                let flip = [(a, b), (b, a)]
                    .into_iter()
                    .find_map(|(old, new)| Some((text.rfind(old)?, old, new)));
                if let Some((at, old, new)) = flip {
                    client.edit(&uri, at..at + old.len(), new);
                }
            }
            6 | 7 => _ = client.edit(&uri, 0..text.len(), &seeded.damaged_model(0)),
            8 | 9 => _ = client.edit(&uri, 0..0, "-- a note\n"),
            10..13 => client.save(&uri),
            13 => self.ask(&uri, json!({}), &["solve"]),
            14 => other_requests
                .push(client.send_command(seeded.pick(&["srml.view", "srml.outcomes"]), about)),
            15 => match self.asked.last().filter(|_| seeded.rng.bool()) {
                Some(asked) => client.notify("$/cancelRequest", json!({ "id": asked.id })),
                None => other_requests.push(client.send_command("srml.cancel", about)),
            },
            16 => {
                open.remove(&uri);
                client.close(&uri);
            }
            17 => {
                let solve = json!({ "trigger": seeded.pick(&["save", "change", "manual"]), "timeoutSeconds": seeded.pick(&[0.001, 600.0, 600.0]) });
                client.notify(
                    "workspace/didChangeConfiguration",
                    json!({ "settings": { "srml": { "solve": solve } } }),
                );
            }
            _ => {
                let params = client.params_at(&uri, seeded.edit(&text).range.start);
                other_requests
                    .push(client.send(&format!("textDocument/{}", seeded.pick(&FEATURES)), params));
            }
        }
    }

    fn ask_or_override(&mut self, uri: &str) {
        let Day { client, seeded, open, other_requests, .. } = self;
        let (overrides, formula) =
            (open.get_mut(uri).unwrap(), seeded.pick(&["wanted", "G !wanted"]));
        match seeded.rng.usize(..6) {
            0 => {
                let (name, value) =
                    (seeded.pick(&["TARGET", "STARTS_LIT"]), seeded.pick(&["true", "false"]));
                overrides.constants.insert(name, value);
                let argument = json!({ "uri": uri, "name": name, "value": value });
                other_requests.push(client.send_command("srml.setConstant", argument));
            }
            1 => {
                overrides.concept = seeded.pick(&[None, Some("spe"), Some("core"), Some("none")]);
                let argument = json!({ "uri": uri, "concept": overrides.concept });
                other_requests.push(client.send_command("srml.setConcept", argument));
            }
            2 | 3 => {
                let argument = json!({ "by": ["lamp"], "property": formula });
                self.ask(uri, argument, &["force", "--by=lamp", "--property", formula]);
            }
            _ => {
                let argument = json!({ "query": "e", "property": formula });
                self.ask(uri, argument, &["solve", "--query=e", "--property", formula]);
            }
        }
    }

    /// Now and then the user waits for the reply, so that not every request is overtaken by an edit.
    fn ask(&mut self, uri: &str, mut argument: Value, command_line: &[&str]) {
        argument["uri"] = json!(uri);
        let id = self.client.send_command(&format!("srml.{}", command_line[0]), argument);
        let (text, arguments) =
            (self.client.text(uri).to_owned(), self.open[uri].command_line(command_line));
        self.asked.push(Asked { id, text, arguments });
        if self.seeded.rng.usize(..4) == 0 {
            self.client.wait(|it| it.has_response(id).then_some(()));
        }
    }

    fn kill_a_solve(&mut self) {
        let (server, client) = (self.client.server.id(), &mut self.client);
        client.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "srml": { "solve": { "timeoutSeconds": 600 } } } }),
        );
        client.open(URI, &families::endless()[0].1);
        let request = client.send_command("srml.solve", json!({ "uri": URI }));
        eventually("the solve to die", || {
            children(server).into_iter().for_each(|worker| signal(worker, "KILL"));
            client.command("srml.constants", json!({ "uri": URI }));
            client.has_response(request).then_some(())
        });
        assert_eq!(client.response(request).unwrap()["results"][0]["answer"], "unknown");
        client.close(URI);
    }

    /// Checks every reply so far, and counts their verdicts.
    fn audit_replies(&mut self) -> usize {
        for request in self.other_requests.drain(..) {
            let error = self.client.response(request).err();
            assert!(error.as_ref().is_none_or(|it| it["code"] != -32603), "{error:?}");
        }
        let mut verdicts = 0;
        for Asked { id, text, arguments } in self.asked.drain(..) {
            match self.client.response(id) {
                Ok(reply) => {
                    verdicts += count_agreeing(&reply, &fresh_report(&arguments, &text), &text)
                }
                Err(error) => {
                    assert!(error["code"] == -32800 || error["code"] == -32801, "{error}")
                }
            }
        }
        verdicts
    }

    /// Checks what is shown for each open document, and counts the verdicts that were on display.
    fn audit_documents(&mut self) -> usize {
        let (client, mut verdicts) = (&mut self.client, 0);
        for (uri, overrides) in &self.open {
            let text = client.text(uri).to_owned();
            let fresh = fresh_report(&overrides.command_line(&["solve"]), &text);
            let on_display =
                client.send_command("srml.solve", json!({ "uri": uri, "cached": true }));
            verdicts +=
                client.response(on_display).map_or(0, |it| count_agreeing(&it, &fresh, &text));
            let results = eventually("a whole answer", || {
                let mut report = client.command("srml.solve", json!({ "uri": uri }));
                report["cut_short"].is_null().then(|| report["results"].take())
            });
            assert_eq!(results, fresh["results"], "{text}");
            if results != json!([]) {
                assert_eq!(client.lens_titles(uri), fresh_lens_titles(&text, overrides), "{text}");
            }
        }
        verdicts
    }
}

fn fresh_lens_titles(text: &str, overrides: &Overrides) -> Vec<String> {
    let mut client = opened(text, "manual");
    for (name, value) in &overrides.constants {
        client.command("srml.setConstant", json!({ "uri": URI, "name": name, "value": value }));
    }
    client.command("srml.setConcept", json!({ "uri": URI, "concept": overrides.concept }));
    client.command("srml.solve", json!({ "uri": URI }));
    client.lens_titles(URI)
}

#[test]
fn after_a_long_day_every_answer_is_right_and_nothing_is_left() {
    let capabilities = json!({ "window": { "workDoneProgress": true }, "workspace": { "codeLens": { "refreshSupport": true } } });
    let client = client(capabilities, Value::Null);
    let mut day = Day {
        client,
        seeded: Seeded::new(7),
        open: BTreeMap::new(),
        asked: Vec::new(),
        other_requests: Vec::new(),
    };
    let (server, mut memory) = (day.client.server.id(), Vec::new());
    let (mut replied, mut shown) = (0, 0);
    for _ in 0..std::env::var("SRML_SOAK_ROUNDS").map_or(8, |it| it.parse().unwrap()) {
        (0..200).for_each(|_| day.step());
        day.kill_a_solve();
        (0..40).for_each(|_| day.step());
        day.client
            .notify("workspace/didChangeConfiguration", json!({ "settings": { "srml": {} } }));
        replied += day.audit_replies();
        shown += day.audit_documents();
        memory.push(resident_kb(server));
    }
    assert!(shown >= memory.len(), "only {shown} answers were on display");
    assert!(replied >= memory.len(), "only {replied} verdicts were sent");
    assert!(memory[memory.len() - 1] < memory[1] + SLACK_KB, "{memory:?}");
    day.open.keys().for_each(|uri| day.client.close(uri));
    eventually("all workers to end", || children(server).is_empty().then_some(()));
}

#[test]
fn memory_is_flat_over_ten_thousand_edits() {
    let mut client = opened(&plain_twin("replica-control"), "manual");
    let mut memory = Vec::new();
    for edit in 0..10_000 {
        let (old, new) = (
            format!("G F head3{}", " or write".repeat(edit % 2)),
            format!("G F head3{}", " or write".repeat(1 - edit % 2)),
        );
        let at = client.text(URI).rfind(&old).unwrap();
        client.edit(URI, at..at + old.len(), &new);
        client.diagnostics(URI);
        memory.extend((edit % 1000 == 999).then(|| resident_kb(client.server.id())));
    }
    assert!(memory[9] < memory[0] + SLACK_KB / 4, "{memory:?}");
}
