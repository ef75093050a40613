//! The models that a new user starts from.

use serde_json::{Value, json};

use crate::support::{URI, client, each, example_names, root, run};

#[test]
fn the_program_lists_and_prints_every_example() {
    let listing = run(&["example"], "").stdout;
    assert_eq!(
        Vec::from_iter(listing.lines().map(|it| it.split(' ').next().unwrap())),
        example_names()
    );
    for name in example_names() {
        let text =
            std::fs::read_to_string(root().join(format!("docs/examples/{name}.srml"))).unwrap();
        assert_eq!(run(&["example", &name], "").stdout, text);
    }
    let misspelt = run(&["example", "chainstore"], "");
    assert!(misspelt.status == 2 && misspelt.stderr.contains("chain-store"));
}

#[test]
fn an_empty_file_has_no_error_and_is_offered_a_model_whose_test_holds() {
    let mut client = client(json!({ "workspace": { "applyEdit": true } }), Value::Null);
    client.open(URI, "-- Notes\n");
    assert!(client.diagnostics(URI).is_empty());
    assert_eq!(client.ask("codeLens", URI, "")[0]["command"]["title"], "Start from a small model");
    assert_eq!(each(&client.ask("codeAction", URI, ""), "command"), ["srml.insertStartingModel"]);

    client.command("srml.insertStartingModel", json!({ "uri": URI }));
    let request =
        client.wait(|it| it.log.iter().find(|it| it["method"] == "workspace/applyEdit").cloned());
    let model = request["params"]["edit"]["changes"][URI][0]["newText"].as_str().unwrap();
    assert_eq!(run(&["test", "-"], model).status, 0);

    client.replace(URI, "-- Notes", "module");
    let refused = client.send_command("srml.insertStartingModel", json!({ "uri": URI }));
    assert!(client.response(refused).is_err());
}
