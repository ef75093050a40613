use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

use serde_json::{Value, json};
use srml_testing::Client;

pub(crate) const SRML: &str = env!("CARGO_BIN_EXE_srml");
pub(crate) const URI: &str = "file:///models/game.srml";

/// It goes out of range after step 2, unless `TOP` is at least 6.
pub(crate) const OUT_OF_RANGE: &str = "const TOP = 5;
module m controls n : 0..TOP
  init :: true ~> n' := 0;
  update :: n < 5 ~> n' := n + 2; :: true ~> skip;
  goal :: F n = 4;";

pub(crate) const FEATURES: [&str; 17] = [
    "hover",
    "signatureHelp",
    "completion",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "documentSymbol",
    "foldingRange",
    "selectionRange",
    "semanticTokens/full",
    "semanticTokens/range",
    "codeAction",
    "formatting",
    "codeLens",
    "inlayHint",
];

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// An example without the test at its end.
pub(crate) fn example(name: &str) -> String {
    let text = std::fs::read_to_string(root().join(format!("docs/examples/{name}.srml"))).unwrap();
    text.split("\ntest ").next().unwrap().to_owned()
}

/// A model that the editors' tests use too.
pub(crate) fn fixture(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("tests/editor-models/{name}.srml"))).unwrap()
}

/// A case study of the examples, written out with Booleans alone.
pub(crate) fn plain_twin(name: &str) -> String {
    std::fs::read_to_string(root().join(format!("crates/srml/tests/plain/{name}.srml"))).unwrap()
}

pub(crate) struct Output {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Output {
    /// Every report that a test sees is held to the schema.
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        conforming(serde_json::from_str(&self.stdout).expect(&self.stderr))
    }
}

type Schema = (boon::Schemas, boon::SchemaIndex);

fn schema(name: &str) -> Schema {
    let text = std::fs::read_to_string(root().join(format!("docs/{name}.schema.json"))).unwrap();
    let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
    compiler.add_resource("urn:srml:output", serde_json::from_str(&text).unwrap()).unwrap();
    let index = compiler.compile("urn:srml:output", &mut schemas).unwrap();
    (schemas, index)
}

/// A simulation is told from a report by its steps.
#[track_caller]
pub(crate) fn conforming(output: Value) -> Value {
    static REPORT: LazyLock<Schema> = LazyLock::new(|| schema("report"));
    static SIMULATION: LazyLock<Schema> = LazyLock::new(|| schema("simulation"));
    let (schemas, index) = if output["steps"].is_null() { &*REPORT } else { &*SIMULATION };
    schemas.validate(&output, *index).unwrap_or_else(|error| panic!("{error:#}"));
    output
}

pub(crate) fn finish(mut command: Command, input: &[u8]) -> Output {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that needs no input may be gone already.
    _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let output = Output {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    };
    assert!(!output.stderr.contains("panicked"), "{}", output.stderr);
    output
}

pub(crate) fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Output {
    let mut command = Command::new(SRML);
    command.args(arguments).env_remove("CLICOLOR_FORCE").env_remove("COLUMNS");
    finish(command, input.as_ref())
}

/// The text of a solve, as a terminal of this width shows it.
pub(crate) fn solve_within(width: usize, model: &str, options: &[&str]) -> String {
    let mut command = Command::new(SRML);
    command.args(["solve", "-"]).args(options);
    command.env_remove("CLICOLOR_FORCE").env("COLUMNS", width.to_string());
    finish(command, model.as_bytes()).stdout
}

/// The name of each model in `docs/examples`, in order.
pub(crate) fn example_names() -> Vec<String> {
    let paths =
        std::fs::read_dir(root().join("docs/examples")).unwrap().map(|it| it.unwrap().path());
    let mut names =
        Vec::from_iter(paths.map(|it| it.file_stem().unwrap().to_str().unwrap().to_owned()));
    names.sort();
    names
}

#[track_caller]
pub(crate) fn solve(model: impl AsRef<[u8]>, options: &[&str]) -> Value {
    run(&[&["solve", "-", "--format", "json"], options].concat(), model).json()
}

pub(crate) fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap()).collect()
}

pub(crate) fn answers(report: &Value) -> String {
    each(&report["results"], "answer").join(" ")
}

/// The answers to the questions, and then those about the profiles.
pub(crate) fn verdicts(report: &Value) -> String {
    let profiles = report.get("profiles").map(|it| each(it, "answer"));
    [each(&report["results"], "answer"), profiles.unwrap_or_default()].concat().join(" ")
}

pub(crate) fn client(capabilities: Value, options: Value) -> Client {
    Client::start(SRML, json!({ "capabilities": capabilities, "initializationOptions": options }))
}

pub(crate) fn takes_action_literals() -> Value {
    json!({ "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } } } })
}

/// A server with one document open, which solves on `trigger`.
pub(crate) fn opened(text: &str, trigger: &str) -> Client {
    let mut client = client(
        takes_action_literals(),
        json!({ "solve": { "trigger": trigger, "timeoutSeconds": 600 } }),
    );
    client.open(URI, text);
    client
}

/// No request may fail, except that renaming may be refused.
#[track_caller]
pub(crate) fn ask_everything(client: &mut Client, params: &Value) {
    for (feature, id) in
        FEATURES.map(|it| (it, client.send(&format!("textDocument/{it}"), params.clone())))
    {
        if let Err(error) = client.response(id) {
            assert!(
                feature.ends_with("ename") && error["code"] == -32803,
                "{feature} at {params}: {error}"
            );
        }
    }
}

/// Non-emptiness is answered at once, and the questions about the property never are.
pub(crate) fn slow_after_first_verdict() -> String {
    let steps = (0..48)
        .map(|it| format!("bit[{it}]' := bit[{it}] != forall(j in 0..{it}: j = {it} or bit[j])"));
    format!(
        "module counter controls counts, bit[i in 0..47]
           init :: true ~> counts' := any;
           update :: counts ~> {}; :: true ~> skip; :: true ~> bit[i in 0..47]' := any, counts' := false;
             :: true ~> counts' := true;
           goal :: true;
         property :: !(G counts and F bit[47]);",
        Vec::from_iter(steps).join(", ")
    )
}

/// Lets the programs that are started from now on heed Ctrl-C. A background job ignores that
/// signal and its children inherit this, whereas a handler is reset in a new program.
#[cfg(unix)]
pub(crate) fn heed_ctrl_c() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        let always = std::sync::Arc::new(true.into());
        signal_hook::flag::register_conditional_default(libc::SIGINT, always).unwrap();
    });
}
