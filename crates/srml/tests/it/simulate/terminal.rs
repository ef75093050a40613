//! The dialogue of `simulate`, under a pseudo-terminal.

use std::process::Command;

use rexpect::process::{Signal, WaitStatus};
use rexpect::session::PtySession;
use serde_json::Value;

use super::{CLIMBER, steps, values_of};
use crate::support::{OUT_OF_RANGE, SRML, heed_ctrl_c};

const AUCTION: &str = "module ann controls bid : 0..1000000, keen
  init :: true ~> bid' := any, keen' := any;
  update :: true ~> skip;
  goal :: F bid > 500;
module clock controls tick init :: true ~> skip; update :: true ~> tick' := !tick;
module bob controls sells
  init :: true ~> sells' := false; :: true ~> sells' := true;
  update :: true ~> sells' := any;
  goal :: G !sells;";

struct Terminal {
    session: PtySession,
    _folder: tempfile::TempDir,
}

impl Terminal {
    fn start(model: &str, options: &[&str]) -> Terminal {
        heed_ctrl_c();
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("game.srml"), model).unwrap();
        let mut command = Command::new(SRML);
        command.args(["simulate", "game.srml"]).args(options).current_dir(folder.path());
        command.env("TERM", "xterm").env("NO_COLOR", "1");
        let session = rexpect::session::spawn_command(command, Some(120_000)).unwrap();
        Terminal { session, _folder: folder }
    }

    /// Waits for a text, and gives what came before it.
    #[track_caller]
    fn see(&mut self, text: &str) -> String {
        self.session.exp_string(text).unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
    }

    /// Typing narrows a menu down to the options that contain the text.
    #[track_caller]
    fn answer(&mut self, question: &str, text: &str) {
        self.see(question);
        self.press(&format!("{text}\r"));
    }

    /// The run, which is printed last, and the exit status.
    #[track_caller]
    fn end(mut self) -> (Value, i32) {
        let rest = self.session.exp_eof().unwrap();
        let json = serde_json::from_str(&rest[rest.find("{\"version\"").expect(&rest)..]).unwrap();
        match self.session.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => (json, status),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn the_user_picks_moves_undoes_them_and_goes_on_at_random() {
    let mut terminal = Terminal::start(AUCTION, &["--format", "json"]);
    terminal.see("At step 0, ann plays");
    terminal.answer("{bid = any, keen = any} (line 2)", "");
    terminal.answer("bid in 0..1000000 =", "1000001");
    terminal.answer("Type a whole number from 0 to 1000000.", "\x7f\x7f\x7f\x7f\x7f\x7f\x7f777");
    terminal.answer("keen =", "true");
    assert!(!terminal.see("At step 0, bob plays").contains("clock"));
    terminal.answer("Quit", "\x1b[B");
    terminal.see("ann has met F bid > 500");
    terminal.see("bob has lost G !sells");
    terminal.answer("At step 1, bob plays", "Undo");
    terminal.see("Before init");
    terminal.answer("At step 0, ann plays", "");
    terminal.answer("bid in 0..1000000 =", "5");
    terminal.answer("keen =", "false");
    terminal.answer("At step 0, bob plays", "!sells");
    assert!(!terminal.see("At step 1, bob plays").contains(" has "));
    terminal.answer("Quit", "Go on at random");
    terminal.answer("How many steps?", "3");
    terminal.answer("At step 4, bob plays", "Quit");
    let (json, status) = terminal.end();
    assert_eq!((status, values_of(&json, "bid").as_str()), (0, "5 5 5 5"));
    assert_eq!(steps(&json)[0]["state"], serde_json::json!(["bid=5"]));
}

#[test]
fn undoing_within_a_step_asks_the_player_before() {
    let model = "module m[i in 1..2] controls a[i] init :: true ~> a[i]' := any;";
    let mut terminal = Terminal::start(model, &["--format", "json"]);
    terminal.answer("m[1] plays", "{a[1]}");
    terminal.answer("m[2] plays", "Undo");
    terminal.answer("m[1] plays", "{!a[1]}");
    terminal.answer("m[2] plays", "{a[2]}");
    terminal.answer("At step 1, nobody has a choice", "");
    terminal.answer("At step 2, nobody has a choice", "Quit");
    let json = terminal.end().0;
    assert_eq!([values_of(&json, "a[1]"), values_of(&json, "a[2]")], ["false false", "true true"]);
}

#[test]
fn a_fault_can_be_undone_and_otherwise_fails_the_call() {
    for (ending, expected) in [("Undo", (0, "0 2")), ("Quit", (1, "0 2 4"))] {
        let mut terminal = Terminal::start(OUT_OF_RANGE, &["--format", "json"]);
        terminal.answer("At step 0", "");
        terminal.answer("At step 1", "n = 2");
        terminal.answer("At step 2", "n = 4");
        terminal.see("`n` would be 6");
        terminal.answer("The run cannot go on", ending);
        if ending == "Undo" {
            terminal.answer("At step 2, m plays", "Quit");
        }
        let (json, status) = terminal.end();
        assert_eq!((status, values_of(&json, "n").as_str()), expected);
    }
}

#[test]
fn enter_follows_the_profile() {
    let mut terminal = Terminal::start(CLIMBER, &["--profile", "rest", "--format", "json"]);
    (0..4).for_each(|step| terminal.answer(&format!("At step {step}"), ""));
    terminal.answer("At step 4", "Quit");
    assert_eq!(values_of(&terminal.end().0, "n"), "0 0 1 1");
}

#[test]
fn given_steps_nothing_is_asked() {
    let (json, status) = Terminal::start(AUCTION, &["--steps", "3", "--format", "json"]).end();
    assert_eq!((status, steps(&json).len()), (0, 3));
}

#[test]
fn control_c_ends_the_process_by_its_signal() {
    let mut terminal = Terminal::start(OUT_OF_RANGE, &[]);
    terminal.answer("At step 0", "");
    terminal.see("At step 1");
    terminal.press("\x03");
    terminal.session.exp_eof().unwrap();
    let end = terminal.session.process().wait().unwrap();
    assert!(matches!(end, WaitStatus::Signaled(_, Signal::SIGINT, _)), "{end:?}");
}
