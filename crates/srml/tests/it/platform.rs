//! One pass through all that may differ between platforms.
//!
//! `scripts/test-platforms` runs these on the packages: `SRML_PROGRAM` then names a program that
//! starts one, and `SRML_PLATFORM` its platform. Each test works in a folder of its own and uses
//! relative paths, which mean the same under Wine.

use std::process::Command;
use std::{env, fs};

use serde_json::{Value, json};
use srml_testing::{Client, families};
use tempfile::TempDir;

use crate::support::{Output, SRML, answers, each, example, finish, run, verdicts};

/// As Neovim spells it on Windows.
const URI: &str = "file:///C:/My%20Models/game.srml";

fn is_windows() -> bool {
    env::var("SRML_PLATFORM").map_or(cfg!(windows), |it| it.starts_with("win32"))
}

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn command(&self) -> Command {
        let mut command = Command::new(env::var("SRML_PROGRAM").unwrap_or(SRML.into()));
        command.current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command
    }

    fn run(&self, arguments: &str) -> Output {
        let mut command = self.command();
        command.args(arguments.split(' '));
        finish(command, b"")
    }

    fn serve(&self, model: &str, solve: Value) -> Client {
        let mut options = json!({ "solve": solve });
        options["solve"]["trigger"] = json!("manual");
        let params = json!({ "capabilities": {}, "initializationOptions": options });
        let mut client = Client::start_with(self.command(), params);
        client.open(URI, model);
        client
    }
}

/// Emulators are slow, and a time limit must not decide what is compared.
const UNHURRIED: &str = "--explanation-timeout 100";

#[test]
fn answers_witnesses_and_strategies_are_those_of_this_machine() {
    for (name, expected) in [
        ("deterrence", "yes yes no"),
        ("gossip", "yes yes yes yes no"),
        ("tender", "yes yes yes yes"),
    ] {
        let folder = Folder::with(&[("Spiel-ü.srml", &example(name).replace('\n', "\r\n"))]);
        let options = format!("--strategies --outcomes --format json {UNHURRIED}");
        let mut report = folder.run(&format!("solve Spiel-ü.srml {options}")).json();
        assert_eq!(verdicts(&report), expected, "{name}");
        report["file"] = json!("-");
        let arguments = format!("solve - {options}");
        assert_eq!(report, run(&Vec::from_iter(arguments.split(' ')), example(name)).json());
    }
}

#[test]
fn text_and_a_sweep_are_printed() {
    let folder = Folder::with(&[("m.srml", &example("gossip"))]);
    let text = folder.run(&format!("solve m.srml {UNHURRIED}")).stdout;
    assert!(text.contains("┌>") && text.contains("└─") && !text.contains('\x1b'), "{text}");
    let table = folder.run("solve m.srml --const N=2..4 --query n").stdout;
    assert_eq!(table.lines().filter(|it| it.contains(" yes ")).count(), 3, "{table}");
}

#[test]
fn printed_strategies_are_an_equilibrium() {
    let folder = Folder::with(&[("m.srml", &example("deterrence"))]);
    let profile = folder.run("solve m.srml --strategies --format srml").stdout;
    folder.write("both.srml", &(example("deterrence") + &profile));
    assert_eq!(
        each(&folder.run("solve both.srml --format json").json()["profiles"], "answer"),
        ["yes"]
    );
    folder.write("m.json", &folder.run("solve m.srml --strategies --format json").stdout);
    assert_eq!(folder.run("verify m.srml m.json").status, 0);
}

#[test]
fn a_seed_gives_the_run_that_it_gives_on_this_machine() {
    let there =
        Folder::with(&[("m.srml", &example("gossip"))]).run("simulate m.srml --steps 50 --seed 7");
    let here = run(&["simulate", "-", "--steps", "50", "--seed", "7"], example("gossip"));
    assert!(there.status == 0 && there.stdout.lines().count() > 50, "{}", there.stderr);
    assert_eq!(there.stdout, here.stdout);
}

#[test]
fn formatting_keeps_line_ends_and_links_and_leaves_a_read_only_file_alone() {
    const UNTIDY: &str = "property   ::    a;\r\n";
    let folder = Folder::with(&[("a.srml", UNTIDY), ("b.srml", UNTIDY), ("locked.srml", UNTIDY)]);
    let path = |name| folder.0.path().join(name);
    fs::hard_link(path("b.srml"), path("link")).unwrap();
    let writable = fs::metadata(path("locked.srml")).unwrap().permissions();
    let mut locked = writable.clone();
    locked.set_readonly(true);
    fs::set_permissions(path("locked.srml"), locked).unwrap();

    let output = folder.run("fmt .");
    assert!(output.status == 2 && output.stderr.contains("read-only"), "{}", output.stderr);
    for name in ["a.srml", "b.srml", "link"] {
        assert_eq!(folder.read(name), "property\r\n  :: a;\r\n");
    }
    assert_eq!(folder.read("locked.srml"), UNTIDY);
    assert_eq!(fs::read_dir(&folder.0).unwrap().count(), 4);
    fs::set_permissions(path("locked.srml"), writable).unwrap();
}

#[test]
fn wildcards_are_expanded_on_windows_alone() {
    let model = example("toggle");
    let folder = Folder::with(&[("a.srml", &model), ("B.SRML", &model), ("c.txt", &model)]);
    let [all, one, several, none] =
        ["check *.srml", "solve a*", "solve ?.srml", "check *.rml"].map(|it| folder.run(it));
    assert!(none.status == 2 && none.stderr.contains("cannot read *.rml"), "{}", none.stderr);
    if is_windows() {
        assert!(all.stdout.contains("Checked 2 files"), "{}", all.stderr);
        assert!(one.stdout.starts_with("Non-emptiness: yes"), "{}", one.stderr);
        assert_eq!(several.stderr, "error: ?.srml matches 2 files, and one is needed here\n");
    } else {
        assert_eq!([all.status, one.status, several.status], [2; 3]);
    }
}

#[test]
fn the_deepest_models_fit_the_stack() {
    let with_goal = |goal: String| example("toggle").replace(":: lit;", &format!(":: {goal};"));
    let nested = |depth| with_goal("(".repeat(depth) + "lit" + &")".repeat(depth));
    // Each definition adds levels once unfolded, and these stay just within that limit.
    let chain =
        String::from_iter((0..1300).map(|it| format!("define d{} = lit and d{it};\n", it + 1)));
    let unfolded = format!("define d0 = lit;\n{chain}{}", with_goal("d1300".into()));
    for (model, code) in
        [(nested(255), None), (unfolded, None), (nested(5000), Some("nesting-too-deep"))]
    {
        let folder = Folder::with(&[("m.srml", &model)]);
        let mut client = folder.serve(&model, json!({ "timeoutSeconds": 600 }));
        let served = client.command("srml.solve", json!({ "uri": URI, "query": "n" }));
        for report in [folder.run("solve m.srml --query n --format json").json(), served] {
            assert_eq!(report["diagnostics"][0]["code"].as_str(), code);
            assert_eq!(answers(&report), if code.is_none() { "yes" } else { "" });
        }
        assert_eq!(folder.run("fmt m.srml").status, i32::from(code.is_some()));
    }
}

#[test]
fn both_budgets_give_unknown() {
    let model = &families::endless()[2].1;
    let folder = Folder::with(&[("m.srml", model)]);
    for (options, settings, reason) in [
        ("--timeout 1", json!({ "timeoutSeconds": 1 }), "the time budget of 1 s ran out"),
        (
            "--memory 80",
            json!({ "memoryMb": 80, "timeoutSeconds": 600 }),
            "the memory budget of 80 MB ran out",
        ),
    ] {
        let output = folder.run(&format!("solve m.srml --format json {options}"));
        assert_eq!((output.status, &output.json()["results"][0]["reason"]), (3, &json!(reason)));
        let served = folder.serve(model, settings).command("srml.solve", json!({ "uri": URI }));
        assert_eq!(served["results"][0]["reason"], reason);
    }
}

#[test]
fn the_server_checks_solves_simulates_and_exits() {
    let folder = Folder::with(&[]);
    let mut client = folder
        .serve(&example("gossip").replace("N = 3", "N = M"), json!({ "timeoutSeconds": 600 }));
    assert_eq!(client.diagnostics(URI)[0]["code"], "undeclared-variable");
    client.replace(URI, "N = M", "N = 3");
    let report = client.command("srml.solve", json!({ "uri": URI.replace("C:", "c%3A") }));
    assert_eq!((answers(&report).as_str(), &report["file"]), ("yes yes yes yes no", &json!(URI)));
    assert!(
        client.command("srml.strategies", json!({ "uri": URI })).to_string().contains("strategy")
    );
    let walk = client.command("srml.simulate", json!({ "uri": URI, "advance": 5 }));
    assert_eq!(walk["steps"].as_array().unwrap().len(), 5);
    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.server.wait().unwrap().code(), Some(0));
}

#[test]
fn a_workspace_is_searched_and_an_open_file_counts_once() {
    let model = example("deterrence");
    let folder = Folder::with(&[("open.srml", &model), ("closed one.srml", &model)]);
    let path = folder.0.path().display().to_string().replace('\\', "/");
    // Wine shows this machine's files as the drive Z.
    let path = if is_windows() && !cfg!(windows) { format!("z:{path}") } else { path };
    let root = format!("file:///{}", path.trim_start_matches('/').replace(':', "%3A"));
    let mut client =
        Client::start_with(folder.command(), json!({ "capabilities": {}, "rootUri": root }));
    client.open(&format!("{root}/open.srml"), &model);
    let found = client.request("workspace/symbol", json!({ "query": "thief" }));
    let file =
        |it: &Value| it["location"]["uri"].as_str().unwrap().rsplit('/').next().unwrap().to_owned();
    assert_eq!(
        Vec::from_iter(found.as_array().unwrap().iter().map(file)),
        ["open.srml", "closed%20one.srml"]
    );
}

/// These look at processes through /proc.
#[cfg(target_os = "linux")]
mod stopping {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    use srml_testing::eventually;
    use srml_testing::processes::{has_several_threads, resident_kb, signal, working_in};

    use super::*;
    use crate::support::heed_ctrl_c;

    fn await_processes(folder: &Folder, count: usize) {
        eventually(&format!("{count} processes"), || {
            (working_in(folder.0.path()).len() == count).then_some(())
        });
    }

    /// The server has one worker for the analysis and one for the solve.
    fn busy(folder: &Folder) -> (Client, u64) {
        let mut client = folder.serve(&families::endless()[0].1, json!({ "timeoutSeconds": 600 }));
        let request = client.send_command("srml.solve", json!({ "uri": URI }));
        // Wine starts a program through a passing process, and a parent that dies meanwhile leaves it stuck.
        // Only a program that has started has several threads.
        eventually("the workers to start", || {
            let started =
                working_in(folder.0.path()).into_iter().filter(|&it| has_several_threads(it));
            (started.count() == 3).then_some(())
        });
        (client, request)
    }

    #[test]
    fn cancelling_ends_the_workers() {
        let folder = Folder::with(&[]);
        let (mut client, request) = busy(&folder);
        client.command("srml.cancel", json!({ "uri": URI }));
        assert_eq!(client.response(request).unwrap()["results"][0]["reason"], "cancelled");
        await_processes(&folder, 1);
    }

    #[test]
    fn nothing_outlives_the_editor_or_the_server() {
        for end in [Client::hang_up, |client: &mut Client| client.server.kill().unwrap()] {
            let folder = Folder::with(&[]);
            let (mut client, _) = busy(&folder);
            end(&mut client);
            await_processes(&folder, 0);
        }
    }

    #[test]
    fn ctrl_c_prints_the_report_and_ends_as_the_platform_expects() {
        heed_ctrl_c();
        let folder = Folder::with(&[("m.srml", &families::endless()[2].1)]);
        let mut command = folder.command();
        let child = command
            .args(["solve", "m.srml", "--format", "json"])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        eventually("the engine to be at work", || {
            (resident_kb(child.id()) > 100_000).then_some(())
        });
        signal(child.id(), "INT");
        let output = child.wait_with_output().unwrap();
        let report: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(report["results"][0]["reason"], "cancelled");
        // Wine passes on the last byte of `STATUS_CONTROL_C_EXIT`.
        let expected = if is_windows() { (Some(0x3a), None) } else { (None, Some(2)) };
        assert_eq!((output.status.code(), output.status.signal()), expected);
    }
}
