//! However work is called off, it stops and leaves no process behind.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use srml_testing::processes::{children, is_alive, resident_kb, signal};
use srml_testing::{Client, eventually, families};

use crate::support::{SRML, URI, client, conforming, example, heed_ctrl_c, opened};

/// A server that is busy with an analysis and with a solve, the latter's request, and both workers.
fn busy(model: &str) -> (Client, u64, Vec<u32>) {
    let options =
        json!({ "solve": { "trigger": "manual", "timeoutSeconds": 600, "memoryMb": 8000 } });
    let mut client = client(json!({ "window": { "workDoneProgress": true } }), options);
    client.open(URI, model);
    let workers = |client: &Client, count| {
        eventually("workers", || Some(children(client.server.id())).filter(|it| it.len() == count))
    };
    let analysis = workers(&client, 1)[0];
    let request = client.send_command("srml.solve", json!({ "uri": URI }));
    let solve = workers(&client, 2).into_iter().find(|&it| it != analysis).unwrap();
    (client, request, vec![solve, analysis])
}

fn await_gone(processes: &[u32]) {
    eventually("processes to end", || (!processes.iter().any(|&it| is_alive(it))).then_some(()));
}

fn reason(client: &mut Client, request: u64) -> Value {
    conforming(client.response(request).unwrap())["results"][0]["reason"].take()
}

#[test]
fn cancelling_stops_a_solve_in_every_phase() {
    for (phase, model) in families::endless() {
        let (mut client, request, workers) = busy(&model);
        client.command("srml.cancel", json!({ "uri": URI }));
        assert_eq!(reason(&mut client, request), "cancelled", "{phase}");
        assert_eq!(client.lens_titles(URI)[0], "Unknown: cancelled");
        await_gone(&workers);
    }
}

#[test]
fn cancelling_the_progress_stops_its_solve() {
    let (mut client, request, workers) = busy(&families::endless()[0].1);
    let begin = client
        .wait(|it| it.log.iter().find(|it| it["params"]["value"]["kind"] == "begin").cloned());
    client.notify("window/workDoneProgress/cancel", json!({ "token": begin["params"]["token"] }));
    assert_eq!(reason(&mut client, request), "cancelled");
    await_gone(&workers[..1]);
}

#[test]
fn a_cancelled_request_stops_its_solve_and_a_late_reply_does_no_harm() {
    let (mut client, request, workers) = busy(&families::endless()[0].1);
    client.notify("$/cancelRequest", json!({ "id": request }));
    assert_eq!(client.response(request).unwrap_err()["code"], -32800);
    await_gone(&workers[..1]);
    client
        .wait(|it| it.log.iter().any(|it| it["params"]["value"]["kind"] == "begin").then_some(()));
    assert!(client.ask("hover", URI, "push'").is_object());
}

#[test]
fn closing_the_file_stops_all_work_on_it() {
    let (mut client, request, workers) = busy(&families::endless()[0].1);
    client.close(URI);
    assert_eq!(reason(&mut client, request), "cancelled");
    assert!(client.diagnostics(URI).is_empty());
    await_gone(&workers);
}

#[test]
fn nothing_outlives_the_editor_or_the_server() {
    for end in [Client::hang_up, |client: &mut Client| client.server.kill().unwrap()] {
        let (mut client, _, mut processes) = busy(&families::endless()[0].1);
        processes.push(client.server.id());
        end(&mut client);
        await_gone(&processes);
    }
}

#[test]
fn the_server_ends_with_the_editors_process() {
    let mut editor = Command::new("sleep").arg("600").spawn().unwrap();
    let client = Client::start(SRML, json!({ "capabilities": {}, "processId": editor.id() }));
    let mut told_by_flag = Command::new(SRML)
        .args(["lsp", &format!("--clientProcessId={}", editor.id())])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let request = r#"{"jsonrpc":"2.0","id":1,"method":"initialize","params":{}}"#;
    write!(
        told_by_flag.stdin.as_ref().unwrap(),
        "Content-Length: {}\r\n\r\n{request}",
        request.len()
    )
    .unwrap();
    told_by_flag.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    editor.kill().unwrap();
    editor.wait().unwrap();
    await_gone(&[client.server.id(), told_by_flag.id()]);
    told_by_flag.wait().unwrap();
}

#[test]
fn a_killed_worker_is_reported_and_the_next_solve_works() {
    let (mut client, request, workers) = busy(&families::endless()[0].1);
    signal(workers[0], "KILL");
    assert!(reason(&mut client, request).as_str().unwrap().contains("ended unexpectedly"));
    client.edit(URI, 0..client.text(URI).len(), &example("toggle"));
    assert_eq!(client.command("srml.solve", json!({ "uri": URI }))["results"][0]["answer"], "yes");
}

#[test]
fn the_memory_budget_holds_in_the_editor() {
    let mut client = opened("", "manual");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "srml": { "solve": { "memoryMb": 48 } } } }),
    );
    client.edit(URI, 0..0, &families::endless()[2].1);
    let request = client.send_command("srml.solve", json!({ "uri": URI }));
    assert_eq!(reason(&mut client, request), "the memory budget of 48 MB ran out");
    eventually("the workers to end", || children(client.server.id()).is_empty().then_some(()));
}

#[test]
fn ctrl_c_prints_the_report_and_then_dies_of_the_signal() {
    heed_ctrl_c();
    let model = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&model, &families::endless()[2].1).unwrap();
    let child = Command::new(SRML)
        .args(["solve", "--format", "json"])
        .arg(model.path())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    eventually("the engine to be at work", || (resident_kb(child.id()) > 40_000).then_some(()));
    signal(child.id(), "INT");
    let output = child.wait_with_output().unwrap();
    let report = conforming(serde_json::from_slice(&output.stdout).unwrap());
    assert_eq!(
        (output.status.signal(), &report["results"][0]["reason"]),
        (Some(2), &json!("cancelled"))
    );
}

#[test]
fn verdicts_are_printed_while_the_engine_is_still_at_work() {
    heed_ctrl_c();
    let model = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&model, families::slow_to_explain()).unwrap();
    let mut command = Command::new(SRML);
    command.arg("solve").arg(model.path()).args(["--explanation-timeout", "100"]);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(lines.next().unwrap().starts_with("Non-emptiness: yes"));
    assert!(lines.any(|line| line.contains("A-Nash: yes")));
    signal(child.id(), "INT");
    assert!(lines.any(|line| line.contains("Some details are missing: cancelled")));
    assert_eq!(child.wait().unwrap().signal(), Some(2));
}

#[test]
fn memory_that_the_system_refuses_gives_unknown() {
    for (phase, model) in &families::endless()[1..] {
        let mut shell = Command::new("sh");
        shell.args(["-c", "ulimit -v 400000; exec \"$0\" solve - --format json", SRML]);
        let output = crate::support::finish(shell, model.as_bytes());
        assert_eq!(
            (output.status, &output.json()["results"][0]["reason"]),
            (3, &json!("the system refused more memory")),
            "{phase}"
        );
    }
}
