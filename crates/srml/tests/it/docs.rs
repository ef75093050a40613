//! The manual is run as it is written.
//!
//! On each page, a block "```srml NAME" is saved under that name, a block "```diff NAME" edits it,
//! and in a block "```console" each `$` line is run and must print what follows it.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;
use srml_analysis::Code;

use crate::support::{SRML, each, finish, root, run};

/// Each fenced block's info string and content.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

fn read(path: &str) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn extension_manifest() -> Value {
    serde_json::from_str(&read("editors/vscode/package.json")).unwrap()
}

fn pages() -> Vec<(String, String)> {
    let manual = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = manual
        .filter(|path| path.extension().is_some_and(|it| it == "md"))
        .chain([root().join("README.md")]);
    paths.map(|path| (path.display().to_string(), fs::read_to_string(path).unwrap())).collect()
}

fn has_python() -> bool {
    Command::new("python3").arg("--version").output().is_ok_and(|it| it.status.success())
}

fn transcript(folder: &Path, block: &str) -> String {
    let mut shown = String::new();
    for line in block.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let mut shell = Command::new("sh");
        let folders = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect::<Vec<_>>();
        let own = Path::new(SRML).parent().unwrap().to_owned();
        shell.env("PATH", std::env::join_paths([own].into_iter().chain(folders)).unwrap());
        shell.args(["-c", &format!("exec 2>&1; {line}")]).current_dir(folder);
        shell.env("NO_COLOR", "1").env("COLUMNS", "100");
        shown += &format!("$ {line}\n{}", finish(shell, b"").stdout);
    }
    shown
}

#[test]
#[cfg_attr(not(unix), ignore = "the manual's commands need a Unix shell")]
fn every_model_and_command_in_the_manual_works() {
    let mut commands = 0;
    for (path, page) in pages() {
        let folder = tempfile::tempdir().unwrap();
        #[cfg(unix)]
        std::os::unix::fs::symlink(root().join("docs"), folder.path().join("docs")).unwrap();
        let mut updated = page.clone();
        for (info, block) in blocks(&page) {
            let file = |name| folder.path().join(name);
            match info.split(' ').collect::<Vec<_>>()[..] {
                ["srml"] if !path.ends_with("diagnostics.md") => {
                    assert_eq!(run(&["check", "-"], block).status, 0, "{block}")
                }
                ["srml" | "json" | "python", name] => fs::write(file(name), block).unwrap(),
                ["diff", name] => {
                    let side = |skipped| {
                        String::from_iter(
                            block
                                .lines()
                                .filter(|it| !it.starts_with(skipped))
                                .map(|it| format!("{}\n", it.get(1..).unwrap_or(""))),
                        )
                    };
                    let text = fs::read_to_string(file(name)).unwrap();
                    assert_eq!(text.matches(&side('+')).count(), 1, "{path}: {block}");
                    fs::write(file(name), text.replace(&side('+'), &side('-'))).unwrap();
                }
                // The tests need nothing but Rust.
                ["console"] if block.starts_with("$ python3") && !has_python() => {}
                ["console"] => {
                    updated = updated.replacen(
                        &format!("```console\n{block}```"),
                        &format!("```console\r{}```", transcript(folder.path(), block)),
                        1,
                    );
                    commands += 1;
                }
                _ => {}
            }
        }
        // With UPDATE_EXPECT=1 this rewrites the page.
        expect_test::expect_file![&path].assert_eq(&updated.replace('\r', "\n"));
    }
    assert!(commands >= 10);
}

#[test]
fn the_picture_of_a_tree_is_current() {
    let model = read("docs/examples/chain-store.srml");
    let picture = run(&["graph", "-", "--const", "TOWNS=2", "--format", "svg"], model).stdout;
    expect_test::expect_file![root().join("docs/chain-store.svg")].assert_eq(&picture);
}

#[test]
fn every_code_has_an_entry_whose_example_raises_it() {
    let page = read("docs/diagnostics.md");
    for code in Code::ALL {
        let heading = format!("### `{}` ({})\n", code.name(), code.default_level().name());
        let entry = page.split_once(&heading).expect(&heading).1.split("\n### ").next().unwrap();
        let (info, example) = blocks(entry).next().expect(&heading);
        if info == "console" {
            assert!(
                example.contains(&format!("[{}]", code.name()))
                    || example.contains(&format!("{:?}", code.name())),
                "{heading}"
            );
        } else if matches!(code, Code::ANashFails | Code::FailedTest | Code::Verdict) {
            let without_lenses =
                serde_json::json!({ "textDocument": { "publishDiagnostics": {} } });
            let mut client = crate::support::client(without_lenses, Value::Null);
            client.open(crate::support::URI, example);
            client.diagnostics_where(crate::support::URI, |it| {
                it.iter().any(|it| it["code"] == code.name())
            });
        } else {
            let report = run(&["check", "-", "--format", "json"], example).json();
            assert_eq!(each(&report["diagnostics"], "code"), [code.name()]);
        }
    }
}

#[test]
fn the_extension_documents_a_level_for_every_code() {
    let manifest = extension_manifest();
    let levels =
        manifest["contributes"]["configuration"]["properties"]["srml.diagnostics"]["properties"]
            .as_object()
            .unwrap();
    let documented = Vec::from_iter(
        levels.iter().map(|(code, it)| (code.as_str(), it["default"].as_str().unwrap())),
    );
    assert_eq!(
        documented,
        Vec::from_iter(Code::ALL.iter().map(|it| (it.name(), it.default_level().name())))
    );
}

/// The fragment by which a Markdown heading is linked.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase();
    title.replace(|it: char| !it.is_alphanumeric() && !" -".contains(it), "").replace(' ', "-")
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, page) in pages() {
        let links = page.split("](").skip(1).filter_map(|rest| rest.split(')').next());
        for link in links.filter(|it| !it.contains("://")) {
            let (name, fragment) = link.split_once('#').unwrap_or((link, ""));
            let here = Path::new(&path);
            let file = if name.is_empty() { here.to_owned() } else { here.with_file_name(name) };
            assert!(file.exists(), "{path}: {link}");
            if !fragment.is_empty() {
                let text = fs::read_to_string(file).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                assert!(headings.any(|it| anchor(it) == fragment), "{path}: {link}");
            }
        }
    }
}

#[test]
fn every_command_and_option_in_the_help_is_in_the_manual() {
    let page = read("docs/command-line.md");
    let overview = run(&["--help"], "").stdout;
    let rows = overview.split_once("Commands:\n").unwrap().1.split("\n\n").next().unwrap();
    let commands = rows.lines().filter_map(|row| row.split_whitespace().next());
    for command in commands.filter(|&it| it != "help") {
        assert!(page.contains(&format!("| `srml {command}")), "{command}");
        let help = run(&[command, "--help"], "").stdout;
        let first_words = help.lines().filter_map(|row| row.split_whitespace().next());
        for option in first_words.filter(|it| it.starts_with("--")) {
            assert!(page.contains(&format!("`{option}")), "{command} {option}");
        }
    }
}

#[test]
fn every_command_and_setting_of_the_extension_is_in_the_manual() {
    let contributions = &extension_manifest()["contributes"];
    let settings = contributions["configuration"]["properties"].as_object().unwrap();
    for path in ["docs/editors.md", "editors/vscode/README.md"] {
        let page = read(path);
        for command in contributions["commands"].as_array().unwrap() {
            let title = command["title"].as_str().unwrap();
            assert!(page.contains(&format!("**SRML: {title}**")), "{path}: {title}");
        }
        for setting in settings.keys() {
            assert!(page.contains(&format!("`{setting}")), "{path}: {setting}");
        }
    }
}

#[test]
fn the_tags_of_the_neovim_help_are_current() {
    let help = read("editors/nvim/doc/srml.txt");
    let tags = help.split_whitespace().filter_map(|it| it.strip_prefix('*')?.strip_suffix('*'));
    let lines = BTreeSet::from_iter(tags.map(|tag| format!("{tag}\tsrml.txt\t/*{tag}*\n")));
    expect_test::expect_file![root().join("editors/nvim/doc/tags")]
        .assert_eq(&String::from_iter(lines));
}

#[test]
fn both_editors_highlight_just_the_concepts_that_there_are() {
    let rows = srml_model::CONCEPTS.iter().filter(|it| !it.takes_limit());
    let alternatives = format!("({})", Vec::from_iter(rows.map(|it| it.spelling)).join("|"));
    for grammar in ["editors/nvim/syntax/srml.vim", "editors/vscode/syntaxes/srml.tmLanguage.json"]
    {
        let text = std::fs::read_to_string(root().join(grammar)).unwrap();
        assert!(text.contains(&alternatives), "{grammar} lacks {alternatives}");
    }
}
