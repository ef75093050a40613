//! Signals, containers, and clients that are slow to read.

use std::io::{BufRead, BufReader, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use srml_testing::processes::{children, is_alive, resident_kb, signal};
use srml_testing::{eventually, families, read_message};
use tempfile::NamedTempFile;

use crate::support::{SRML, URI, conforming, example, finish, heed_ctrl_c, opened};

/// A model that fills any memory, with a constant to sweep.
fn greedy_model() -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("const N = 1;\n{}", families::endless()[2].1)).unwrap();
    file
}

/// Runs a script, in which `$0` is the program and `$1` the model.
fn spawn(script: &str, model: &NamedTempFile) -> Child {
    heed_ctrl_c();
    let mut shell = Command::new("sh");
    shell.args(["-c", script, SRML]).arg(model.path()).stdout(Stdio::piped()).spawn().unwrap()
}

fn await_engine(process: u32) {
    eventually("the engine to be at work", || (resident_kb(process) > 40_000).then_some(()));
}

fn reasons(child: Child) -> (std::process::ExitStatus, Vec<String>) {
    let output = child.wait_with_output().unwrap();
    let reason = |line: &str| {
        let report = conforming(serde_json::from_str(line).unwrap());
        report["results"][0]["reason"].as_str().unwrap().to_owned()
    };
    (output.status, String::from_utf8(output.stdout).unwrap().lines().map(reason).collect())
}

/// `unshare` with these options, if this system lets the tests make such a namespace.
fn namespace(options: &str) -> Option<String> {
    let command = format!("unshare --map-root-user {options}");
    let works = Command::new("sh").args(["-c", &format!("{command} true")]).output().unwrap();
    if !works.status.success() {
        eprintln!("This test is skipped, since `{command}` does not work here.");
    }
    works.status.success().then_some(command)
}

#[test]
fn a_request_to_terminate_prints_the_report_even_if_it_comes_twice() {
    let model = greedy_model();
    let child = spawn(r#"exec "$0" solve "$1" --format json"#, &model);
    await_engine(child.id());
    // This is what `timeout` does.
    let twice = format!("kill -TERM {0}; kill -TERM {0}", child.id());
    Command::new("sh").args(["-c", &twice]).output().unwrap();
    let (status, reasons) = reasons(child);
    assert_eq!((status.signal(), reasons), (Some(15), vec!["cancelled".to_owned()]));
}

#[test]
fn no_row_outlives_its_sweep() {
    for name in ["TERM", "INT", "KILL"] {
        let model = greedy_model();
        let child = spawn(r#"exec "$0" solve "$1" --const N=1..50 --format json"#, &model);
        await_engine(eventually("a row to start", || children(child.id()).pop()));
        let rows = children(child.id());
        signal(child.id(), name);
        let (_, reasons) = reasons(child);
        assert!(reasons.iter().all(|it| it == "cancelled"));
        assert_eq!(reasons.is_empty(), name == "KILL");
        eventually("the rows to end", || (!rows.iter().any(|&it| is_alive(it))).then_some(()));
    }
}

#[test]
fn ctrl_c_stays_ignored_if_it_was() {
    let model = greedy_model();
    let child = spawn(r#"trap '' INT; exec "$0" solve "$1" --format json --memory 80"#, &model);
    await_engine(child.id());
    signal(child.id(), "INT");
    let (status, reasons) = reasons(child);
    assert_eq!((status.code(), &*reasons[0]), (Some(3), "the memory budget of 80 MB ran out"));
}

#[test]
fn the_first_process_of_a_container_exits_as_a_shell_would_report_the_signal() {
    let Some(unshare) = namespace("--pid --fork --kill-child") else { return };
    for (name, code) in [("INT", 130), ("TERM", 143)] {
        let model = greedy_model();
        let child = spawn(&format!(r#"exec {unshare} "$0" solve "$1" --format json"#), &model);
        let first = eventually("the program to start", || children(child.id()).pop());
        await_engine(first);
        signal(first, name);
        let (status, reasons) = reasons(child);
        assert_eq!((status.code(), reasons), (Some(code), vec!["cancelled".to_owned()]));
    }
}

#[test]
fn the_budget_is_capped_by_a_containers_limit_and_by_what_others_have_left() {
    let Some(unshare) = namespace("--mount") else { return };
    for (limit, used) in [(100, 0), (600, 590)] {
        // The test's own mount namespace gets an imitation of both versions of control groups.
        let imitation = format!(
            "mount -t tmpfs none /sys/fs/cgroup && cd /sys/fs/cgroup && mkdir memory &&
             echo {} | tee memory.max > memory/memory.limit_in_bytes &&
             echo {} | tee memory.current > memory/memory.usage_in_bytes",
            limit << 20,
            used << 20
        );
        let solve = r#"exec "$0" solve "$1" --format json --memory 300"#;
        let model = greedy_model();
        let script = format!(r#"exec {unshare} sh -c '{imitation} && {solve}' "$0" "$1""#);
        let (status, reasons) = reasons(spawn(&script, &model));
        let expected = format!("the memory of this machine or container ({limit} MB) ran out");
        assert_eq!((status.code(), reasons), (Some(3), vec![expected]));
    }
}

#[test]
fn the_rows_of_a_sweep_share_its_memory_and_each_can_have_all_of_it() {
    let model = greedy_model();
    let child = spawn(r#"exec "$0" solve "$1" --const N=1..2 --format json --memory 64"#, &model);
    let mut most_at_once = 0;
    eventually("the sweep to end", || {
        most_at_once = most_at_once.max(children(child.id()).len());
        (!is_alive(child.id())).then_some(())
    });
    assert_eq!(most_at_once, 1);
    assert_eq!(reasons(child).1, ["the memory budget of 64 MB ran out"; 2]);
}

#[test]
fn one_core_gets_no_second_lane() {
    let mut command = Command::new("sh");
    let script =
        r#"exec taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" "$0" solve - --timeout 1"#;
    command.args(["-c", script, SRML]).env("SRML_LOG", "info");
    let log = finish(command, families::model("grid", 16).as_bytes()).stderr;
    assert!(log.contains("order") && !log.contains("second_lane"), "{log}");
}

#[test]
fn a_picture_of_a_wide_model_keeps_to_the_memory_budget() {
    let model = "module m controls bit[i in 0..20000]
        init :: true ~> bit[i in 0..20000]' := any; update :: true ~> bit[i in 0..20000]' := any;";
    let mut child = Command::new(SRML);
    child.args(["graph", "-", "--memory=100", "--timeout=1"]);
    let mut child =
        child.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
    let usage = wait4::Wait4::wait4(child).unwrap();
    // A child's peak starts at that of its parent, which is this whole test program.
    let own = resident_kb(std::process::id()) << 10;
    assert!(usage.rusage.maxrss < own.max(150 << 20) + (100 << 20), "{}", usage.rusage.maxrss);
    assert!(matches!(usage.status.code(), Some(0 | 3)));
}

#[test]
fn only_the_document_that_was_viewed_last_keeps_a_worker_and_a_dead_one_is_replaced() {
    let mut client = opened(&example("peer-to-peer"), "manual");
    let server = client.server.id();
    for index in 0..3 {
        let uri = format!("file:///models/{index}.srml");
        client.open(&uri, &example("peer-to-peer"));
        client.command("srml.outcomes", json!({ "uri": uri }));
    }
    let before = client.command("srml.outcomes", json!({ "uri": URI }));
    let idle = eventually("one worker", || Some(children(server)).filter(|it| it.len() == 1))[0];
    signal(idle, "KILL");
    eventually("it to die", || (!is_alive(idle)).then_some(()));
    assert_eq!(client.command("srml.outcomes", json!({ "uri": URI })), before);
}

#[test]
fn a_client_that_is_slow_to_read_gets_no_pile_of_old_diagnostics() {
    const EDITS: usize = 60;
    let mut command = Command::new(SRML);
    command.arg("lsp").env("SRML_LOG", "srml_lsp=debug");
    let mut server = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut input = server.stdin.take().unwrap();
    let mut send = |mut message: Value| {
        message["jsonrpc"] = json!("2.0");
        let body = message.to_string();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    };
    let mut output = BufReader::new(server.stdout.take().unwrap());
    let mut log = BufReader::new(server.stderr.take().unwrap()).lines().map(Result::unwrap);
    send(json!({ "id": 1, "method": "initialize", "params": {} }));
    output.fill_buf().unwrap();
    // The diagnostics of one version are more than a pipe holds.
    let text = format!("module m controls a goal :: {}a;", "missing and ".repeat(600));
    let document = json!({ "uri": URI, "languageId": "srml", "version": 0, "text": text });
    send(json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }));
    for version in 1..=EDITS {
        let document = json!({ "uri": URI, "version": version });
        let params = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        send(json!({ "method": "textDocument/didChange", "params": params }));
        assert!(
            log.any(|line| line.contains("published") && line.ends_with(&format!("={version}")))
        );
    }
    let versions = std::iter::from_fn(|| read_message(&mut output))
        .filter_map(|message| message["params"]["version"].as_u64());
    let superseded = versions.take_while(|&it| it < EDITS as u64).count();
    assert!(superseded < EDITS / 4, "{superseded}");
    server.kill().unwrap();
    server.wait().unwrap();
}
