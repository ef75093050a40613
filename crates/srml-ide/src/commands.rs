//! The server's commands, each with the type of its argument and of its result. `docs/protocol.md`
//! describes them, and the extension's TypeScript types are generated from these. Every argument
//! also has the `uri` of its document, which is left to the server.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use srml_report::picture::Drawing;

use crate::answers::view::{
    Choice, ConceptsView, ConstantView, OutcomesView, PropertyChoice, RunChoice, StrategiesView,
    TestView, View,
};
use crate::simulation::view::{Script, SimulationView};

/// The argument of one command.
pub trait Command: DeserializeOwned {
    const NAME: &'static str;
    type Reply: Serialize;
}

/// Each row has a command's name, its argument, its result, and that result's name in TypeScript.
macro_rules! commands {
    ($($name:literal: $argument:ident -> $reply:ty, $typescript:literal;)*) => {
        $(impl Command for $argument {
            const NAME: &'static str = $name;
            type Reply = $reply;
        })*

        pub const NAMES: &[&str] = &[$($name),*];

        #[cfg(test)]
        fn declarations(config: &ts_rs::Config) -> Vec<(&'static str, String, String, &'static str)> {
            use ts_rs::TS;
            vec![$(($name, $argument::name(config), $argument::decl(config), $typescript)),*]
        }
    };
}

commands! {
    "srml.solve": Solve -> Value, "Report";
    "srml.cancel": Cancel -> (), "null";
    "srml.view": ShowView -> ViewReply, "ViewReply";
    "srml.outcomes": ListOutcomes -> OutcomesView, "OutcomesView";
    "srml.stateGraph": StateGraph -> Option<Drawing>, "Drawing | null";
    "srml.applyFix": ApplyFix -> (), "null";
    "srml.constants": ListConstants -> Vec<ConstantView>, "ConstantView[]";
    "srml.setConstant": SetConstant -> Vec<ConstantView>, "ConstantView[]";
    "srml.concepts": ListConcepts -> ConceptsView, "ConceptsView";
    "srml.setConcept": SetConcept -> ConceptsView, "ConceptsView";
    "srml.players": ListPlayers -> Vec<String>, "string[]";
    "srml.force": Force -> Value, "Report";
    "srml.simulate": Simulate -> SimulationView, "SimulationView";
    "srml.strategies": ShowStrategies -> StrategiesView, "StrategiesView";
    "srml.insertProfile": InsertProfile -> InsertedProfile, "InsertedProfile";
    "srml.test": RunTests -> Value, "Report";
    "srml.listTests": ListTests -> Vec<TestView>, "TestView[]";
    "srml.export": Export -> String, "string";
    "srml.insertStartingModel": InsertStartingModel -> (), "null";
}

#[derive(Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Solve {
    pub query: Option<String>,
    pub property: Option<PropertyChoice>,
    pub profile: Option<String>,
    pub concept: Option<String>,
    pub strategies: Option<bool>,
    pub outcomes: Option<bool>,
    /// Fail rather than start a solve.
    pub cached: Option<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Force {
    /// The players or families who are to force the property.
    pub by: Vec<String>,
    /// A number is read only to be refused with a clear message.
    #[cfg_attr(test, ts(type = "string"))]
    pub property: PropertyChoice,
    pub concept: Option<String>,
    /// Whether to show how they force it, or how the others prevent that.
    pub strategies: Option<bool>,
    pub cached: Option<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct RunTests {
    /// The names of some tests. Without it, all are run.
    pub only: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct ListTests {
    /// The text of a file that is not open.
    pub text: Option<String>,
}

/// An answer of the document's solve, about which more is asked.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct AnswerChoice {
    #[serde(flatten)]
    pub choice: Choice,
    /// It is read only to be refused, since the answer has the document's concept.
    #[cfg_attr(test, ts(skip))]
    pub concept: Option<String>,
    /// Fail rather than start a solve.
    pub cached: Option<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ShowView(pub AnswerChoice);

#[derive(Serialize)]
pub struct ViewReply {
    #[serde(flatten)]
    pub view: View,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub report: Option<Value>,
}

#[derive(Deserialize)]
#[cfg_attr(
    test,
    derive(ts_rs::TS),
    ts(type = r#"Pick<AnswerChoice, "query" | "property" | "cached">"#)
)]
pub struct ListOutcomes(pub AnswerChoice);

#[derive(Deserialize)]
#[cfg_attr(
    test,
    derive(ts_rs::TS),
    ts(type = r#"Pick<AnswerChoice, "query" | "property" | "cached">"#)
)]
pub struct ShowStrategies(pub AnswerChoice);

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct InsertProfile {
    #[serde(flatten)]
    pub answer: AnswerChoice,
    /// The version of the text that the request was made for.
    pub version: Option<i32>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct InsertedProfile {
    pub name: String,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct StateGraph {
    /// The variables to project the graph onto.
    pub variables: Option<Vec<String>>,
    /// The run to mark in it.
    pub run: Option<RunChoice>,
    /// Whether a game that ends is to be drawn as a tree, unless it is projected.
    pub tree: Option<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Export {
    pub format: ExportFormat,
    /// The answer whose run a picture marks. The tables have all answers.
    #[serde(flatten)]
    pub answer: AnswerChoice,
}

/// The first two are those of `srml solve`, and the others those of `srml graph`.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum ExportFormat {
    Csv,
    Latex,
    Dot,
    Svg,
    Tikz,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct InsertStartingModel {}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct Simulate {
    #[serde(flatten)]
    pub script: Script,
    pub profile: Option<String>,
    /// The version of the text that the request was made for.
    pub version: Option<i32>,
    /// Also show the simulation as a message.
    pub announce: Option<bool>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct ApplyFix {
    /// The version of the text that the edit was made for.
    pub version: Option<i32>,
    /// A `WorkspaceEdit` of the protocol.
    #[cfg_attr(test, ts(type = "unknown"))]
    pub edit: Value,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SetConstant {
    pub name: String,
    /// `null` goes back to the value in the text.
    #[serde(default)]
    #[cfg_attr(test, ts(type = "string | number | boolean | null"))]
    pub value: Value,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SetConcept {
    /// `null` goes back to the concept of the text.
    pub concept: Option<String>,
}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Cancel {}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListConstants {}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListConcepts {}

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ListPlayers {}

/// The `data` of a lens, so that no client has to read its title or the text around it.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct LensData {
    pub kind: LensKind,
    /// The lines that belong to what the lens is about, counted from 0. Both ends are included.
    pub first_line: u32,
    pub last_line: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum LensKind {
    Model,
    Fault,
    Property,
    Profile,
    Simulator,
    Test,
    Assertion,
    Start,
}

#[cfg(test)]
mod tests {
    use ts_rs::TS;

    use super::*;

    #[test]
    fn the_typescript_types_are_current() {
        let config = ts_rs::Config::default().with_large_int("number");
        let mut text = "// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.\n\n\
            import type { Report } from \"../report\";\n\
            import type { Drawing } from \"./drawing\";\n\
            import type { PickChoice, SimulationView } from \"./simulation\";\n\
            import type { ConceptsView, ConstantView, OutcomesView, PlayChoice, PropertyChoice, RunChoice, StrategiesView, TestView, View } from \"./view\";\n\n\
            export interface Commands {\n"
            .to_owned();
        let commands = declarations(&config);
        for (name, argument, _, result) in &commands {
            text += &format!("  {name:?}: {{ argument: {argument}; result: {result} }};\n");
        }
        let others = [
            AnswerChoice::decl(&config),
            ExportFormat::decl(&config),
            InsertedProfile::decl(&config),
            LensData::decl(&config),
            LensKind::decl(&config),
            "type ViewReply = View & { report?: Report };".to_owned(),
        ];
        text += "}\n";
        for declaration in commands.into_iter().map(|it| it.2).chain(others) {
            text += &format!("\nexport {declaration}\n");
        }
        expect_test::expect_file!["../../../editors/vscode/src/generated/commands.ts"]
            .assert_eq(&text);
    }
}
