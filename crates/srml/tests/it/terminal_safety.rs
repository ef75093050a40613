//! No control character from a name or an option reaches the terminal.

use std::process::Command;

use crate::support::{SRML, example, finish};

/// It would set the window's title, start a new line, and begin a command in eight bits.
const HOSTILE: &str = "a\u{1b}]0;title\u{7}\r\nb\u{9b}2J";

#[test]
fn control_characters_in_names_and_options_are_escaped() {
    let folder = tempfile::tempdir().unwrap();
    let (broken, untidy) = (format!("{HOSTILE}.srml"), format!("{HOSTILE}.rml"));
    std::fs::write(folder.path().join(&broken), "module ;").unwrap();
    std::fs::write(folder.path().join(&untidy), example("mesh") + "\n\n\n").unwrap();
    let (assignment, swept) = (format!("{HOSTILE}=1"), format!("N={{2,{HOSTILE}}}"));
    let calls: [&[&str]; 19] = [
        &["check", "."],
        &["check", ".", "--format=json"],
        &["check", HOSTILE],
        &["check", &untidy, "--level", &assignment],
        &["fmt", "--check", "."],
        &["solve", &broken],
        &["solve", &untidy, "--profile", HOSTILE],
        &["solve", &untidy, "--query", HOSTILE],
        &["solve", &untidy, "--concept", HOSTILE],
        &["solve", &untidy, "--property", HOSTILE],
        &["solve", &untidy, "--const", &assignment],
        &["solve", &untidy, "--const", &swept],
        &["solve", &untidy, "--timeout", HOSTILE],
        &["simulate", &untidy, "--profile", HOSTILE],
        &["simulate", &untidy, "--format=json"],
        &["force", &untidy, "--property=true", "--by", HOSTILE],
        &["graph", &untidy, "--project", HOSTILE],
        &["verify", &untidy, &broken],
        &[HOSTILE],
    ];
    for arguments in calls {
        let mut command = Command::new(SRML);
        // Without this, escapes are stripped from a pipe, and a terminal would still get them.
        command
            .args(arguments)
            .current_dir(&folder)
            .env("CLICOLOR_FORCE", "1")
            .env_remove("NO_COLOR");
        let output = finish(command, b"");
        let shown = output.stdout + &output.stderr;
        assert!(shown.contains("0;title"), "{arguments:?}: {shown:?}");
        let is_raw = ["\u{1b}]", "\u{7}", "\r", "\u{9b}"].iter().any(|it| shown.contains(it));
        assert!(!is_raw, "{arguments:?}: {shown:?}");
    }
}
