//! No question starves another.

use serde_json::json;
use srml_testing::eventually;

use crate::support::{URI, answers, opened, slow_after_first_verdict};

#[test]
fn quick_questions_are_answered_behind_one_that_never_ends() {
    let model = slow_after_first_verdict()
        + "\nproperty :: F !counts;\nprofile idle strategy counter init :: true ~> counts' := false;";
    let mut client = opened(&model, "manual");
    let request = client.send_command("srml.solve", json!({ "uri": URI }));
    let titles = eventually("the later lenses to fill in", || {
        let titles = client.lens_titles(URI);
        let is_done = |title: &String| !["olving…", "Check"].iter().any(|it| title.contains(it));
        titles[2..].iter().all(is_done).then_some(titles)
    });
    assert!(titles[1].ends_with("A-Nash: solving…"), "{titles:?}");
    client.command("srml.cancel", json!({ "uri": URI }));
    let report = client.response(request).unwrap();
    assert_eq!(answers(&report), "yes yes unknown yes no");
    assert_eq!(report["profiles"][0]["answer"], "yes");
}
