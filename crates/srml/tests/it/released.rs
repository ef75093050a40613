//! What a released version printed and accepted must keep working.
//!
//! Each folder of `tests/released` holds one release's models and a recording of its replies. A new
//! reply may have more fields and other witnesses, but may not lose a field or change its type.
//! To pin a release, copy the latest folder, add lines for what is new, and run this with that
//! release's program:
//!
//!     SRML_RECORD=FOLDER SRML_PROGRAM=PROGRAM cargo test --test it released::record -- --ignored

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use srml_testing::Client;

use crate::support::{SRML, URI, finish, root};

/// These say what the answer is, so no choice of witness can change them.
const FIXED_FIELDS: [&str; 13] = [
    "version",
    "status",
    "query",
    "property",
    "answer",
    "vacuous",
    "code",
    "severity",
    "reachable_states",
    "concept",
    "ground",
    "inForce",
    "verdict_lines",
];
/// What these hold for a module depends on the witness.
const BY_MODULE: [&str; 3] = ["play", "commands", "commands_on_repeat"];
/// The lists with an item for each thing asked.
const COMPLETE_LISTS: [&str; 5] = ["results", "profiles", "rows", "modules", "complaints"];

fn releases() -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released");
    let all = Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    assert!(!all.is_empty());
    all
}

fn recording(release: &Path, name: &str) -> Vec<Value> {
    let lines = fs::read_to_string(release.join(name)).unwrap();
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// The status, and the reports, verdicts or flags that a command prints.
fn call(program: &str, release: &Path, arguments: &Value, input: &str) -> Value {
    let mut command = Command::new(program);
    command.args(arguments.as_str().unwrap().split(' ')).current_dir(release);
    let output = finish(command, input.as_bytes());
    let mut reply = json!({ "status": output.status });
    if arguments.as_str().unwrap().ends_with("--help") {
        let words = output.stdout.split(|it: char| !it.is_ascii_alphanumeric() && it != '-');
        let flags: BTreeSet<&str> =
            words.filter(|it| it.starts_with("--") && it.len() > 2).collect();
        reply["flags"] = flags.into_iter().map(|flag| (flag, true)).collect();
    } else if let Ok(report) = serde_json::from_str::<Value>(&output.stdout) {
        reply["report"] = report;
    } else if let Ok(rows) = output.stdout.lines().map(serde_json::from_str::<Value>).collect() {
        reply["rows"] = Value::Array(rows);
    } else {
        reply["verdict_lines"] = json!(verdict_lines(&output.stdout));
    }
    reply
}

/// The start of each line such as `E-Nash: yes (…)`.
fn verdict_lines(text: &str) -> String {
    let starts = text.lines().filter_map(|line| line.trim_start().split(" (").next());
    let is_verdict =
        |start: &&str| [": yes", ": no", ": unknown"].iter().any(|it| start.ends_with(it));
    Vec::from_iter(starts.filter(is_verdict)).join("; ")
}

/// The reply to one of the server's commands, and its complaints about the settings.
fn ask(program: &str, release: &Path, request: &Value) -> Value {
    let capabilities =
        json!({ "experimental": { "srmlStatus": true }, "workspace": { "applyEdit": true } });
    let mut client = Client::start(
        program,
        json!({ "capabilities": capabilities, "initializationOptions": request["settings"] }),
    );
    client
        .open(URI, &fs::read_to_string(release.join(request["model"].as_str().unwrap())).unwrap());
    let mut argument = request["argument"].clone();
    argument["uri"] = json!(URI);
    let id = client.send_command(request["command"].as_str().unwrap(), argument);
    let reply = client.response(id).unwrap_or_else(|error| json!({ "code": error["code"] }));
    let status = client.wait(|it| it.log.iter().find(|it| it["method"] == "srml/status").cloned());
    let is_warning =
        |it: &&Value| it["method"] == "window/showMessage" && it["params"]["type"] == 2;
    let complaints = client.log.iter().filter(is_warning).count();
    let status_fields =
        Value::from_iter(status["params"].as_object().unwrap().keys().map(|it| (it, true)));
    json!({ "reply": reply, "complaints": vec![true; complaints], "notification": status_fields })
}

/// The first way in which a program that read `old` could fail on `new`.
fn breach(old: &Value, new: &Value, field: &str) -> Option<String> {
    let inside = |key: &str, found: Option<String>| found.map(|it| format!(".{key}{it}"));
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            let is_view = old.contains_key("questions");
            old.iter().find_map(|(key, old)| match new.get(key) {
                None | Some(Value::Null) if BY_MODULE.contains(&field) => None,
                Some(_) if old.is_null() && BY_MODULE.contains(&field) => None,
                None => Some(format!(".{key} is gone")),
                // A view lists only the verdicts that are known so far, which depends on timing.
                Some(new) if is_view && key == "profiles" => {
                    inside(key, breach(old, new, "questions"))
                }
                Some(new) => inside(key, breach(old, new, key)),
            })
        }
        (Value::Array(old), Value::Array(new))
            if COMPLETE_LISTS.contains(&field) && old.len() != new.len() =>
        {
            Some(" has another length".into())
        }
        (Value::Array(old), Value::Array(new)) if field == "diagnostics" => {
            let is_kept = |old: &&Value| new.iter().any(|new| breach(old, new, "").is_none());
            old.iter().find(|it| !is_kept(it)).map(|it| format!(" lacks {}", it["code"]))
        }
        (Value::Array(old), Value::Array(new)) => {
            let mut pairs =
                old.iter().zip(new).filter(|(old, new)| !old.is_null() && !new.is_null());
            pairs.find_map(|(old, new)| inside("[]", breach(old, new, field)))
        }
        _ if FIXED_FIELDS.contains(&field) && old != new => {
            Some(format!(" was {old}, and is {new}"))
        }
        // A viewer's optional sentence may appear where there was none.
        (Value::Null, Value::String(_)) if field == "explanation" => None,
        _ => (std::mem::discriminant(old) != std::mem::discriminant(new))
            .then(|| " has another type".into()),
    }
}

#[test]
fn a_breach_is_told_from_an_addition() {
    let old = json!({ "answer": "no", "results": [{ "step": 1 }] });
    assert_eq!(
        breach(&old, &json!({ "answer": "no", "results": [{ "step": 2, "more": 1 }] }), ""),
        None
    );
    for new in [
        json!({ "answer": "yes", "results": [{ "step": 1 }] }),
        json!({ "answer": "no", "results": [{ "step": "1" }] }),
        json!({ "answer": "no", "results": [{}] }),
        json!({ "answer": "no", "results": [] }),
    ] {
        assert!(breach(&old, &new, "").is_some(), "{new}");
    }
}

#[test]
fn commands_keep_their_flags_statuses_codes_and_fields() {
    for release in releases() {
        for pinned in recording(&release, "calls.jsonl") {
            let now =
                call(SRML, &release, &pinned["arguments"], pinned["input"].as_str().unwrap_or(""));
            assert_eq!(
                breach(&pinned["reply"], &now, ""),
                None,
                "srml {} on {}",
                pinned["arguments"],
                pinned["input"]
            );
        }
    }
}

#[test]
fn stored_machines_still_verify() {
    let mut verified = 0;
    for release in releases() {
        for report in recording(&release, "calls.jsonl").iter().map(|it| &it["reply"]["report"]) {
            let machines = report["results"]
                .as_array()
                .into_iter()
                .flatten()
                .map(|it| &it["witness"]["machine"]);
            for machine in machines.filter(|it| it.is_array()) {
                let concept = report["results"][0]["concept"].as_str().unwrap_or("nash");
                let file = report["file"].as_str().unwrap();
                let arguments = json!(format!("verify {file} - --concept {concept}"));
                for stored in [machine, report] {
                    assert_eq!(
                        call(SRML, &release, &arguments, &stored.to_string())["status"],
                        0,
                        "{arguments}"
                    );
                }
                verified += 1;
            }
        }
    }
    assert!(verified >= 5);
}

#[test]
fn the_server_keeps_its_commands_settings_and_fields() {
    for release in releases() {
        for pinned in recording(&release, "requests.jsonl") {
            assert_eq!(
                breach(&pinned["reply"], &ask(SRML, &release, &pinned), ""),
                None,
                "{} {}",
                pinned["command"],
                pinned["argument"]
            );
        }
    }
}

#[test]
fn the_extension_keeps_its_commands_and_settings() {
    let read = |path: PathBuf| serde_json::from_str::<Value>(&fs::read_to_string(path).ok()?).ok();
    let offered = read(root().join("editors/vscode/package.json")).unwrap()["contributes"].take();
    let pinned = Vec::from_iter(releases().iter().filter_map(|it| read(it.join("vscode.json"))));
    assert!(!pinned.is_empty());
    for release in pinned {
        for command in release["commands"].as_array().unwrap() {
            let mut commands = offered["commands"].as_array().unwrap().iter();
            assert!(commands.any(|it| it["command"] == *command), "{command} is gone");
        }
        for setting in release["settings"].as_array().unwrap() {
            let now = &offered["configuration"]["properties"][setting.as_str().unwrap()];
            assert!(now.is_object(), "{setting} is gone");
        }
    }
}

#[test]
#[ignore = "it rewrites a release's recording"]
fn record() {
    let [release, program] = ["SRML_RECORD", "SRML_PROGRAM"].map(|it| std::env::var(it).unwrap());
    let release = Path::new(&release);
    for name in ["calls.jsonl", "requests.jsonl"] {
        let mut lines = String::new();
        for mut pinned in recording(release, name) {
            pinned["reply"] = match name {
                "calls.jsonl" => call(
                    &program,
                    release,
                    &pinned["arguments"],
                    pinned["input"].as_str().unwrap_or(""),
                ),
                _ => ask(&program, release, &pinned),
            };
            lines += &format!("{pinned}\n");
        }
        fs::write(release.join(name), lines).unwrap();
    }
}
