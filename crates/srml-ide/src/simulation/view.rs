//! What a client sends to the simulator, and gets back. The extension's TypeScript types are
//! generated from these, so their fields are a promise.

use serde::{Deserialize, Serialize};
use srml_model::{Standing, State};

use crate::answers::view::{ModuleView, OfferView, Position, Range, RunView};

/// The moves so far, and how to go on.
#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Script {
    /// For each step, `name=value` for the players' variables.
    pub steps: Option<Vec<Vec<String>>>,
    /// In place of `steps`: the first states of a run in a view.
    #[cfg_attr(test, ts(optional, type = "string[]"))]
    pub states: Option<Vec<State>>,
    /// Some players' moves for the next step.
    pub picks: Option<Vec<PickChoice>>,
    /// How many steps to add. Only the first uses `picks`.
    pub advance: Option<usize>,
    pub seed: Option<u64>,
}

#[derive(Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PickChoice {
    pub player: String,
    /// Each is `name=value`.
    pub values: Vec<String>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SimulationView {
    pub document_version: i32,
    pub headline: String,
    /// How many goals are met, lost and open, and the values of the measures.
    pub standings: String,
    /// The steps that were taken, to be sent with the next request.
    pub steps: Vec<Vec<String>>,
    /// Why only some of the steps that were sent were taken.
    pub stopped: Option<String>,
    /// What goes out of range, or is an illegal move.
    pub error: Option<String>,
    /// Where that stands.
    pub fault: Option<Range>,
    pub modules: Vec<ModuleView>,
    pub run: RunView,
    /// One for each player.
    pub seats: Vec<SeatView>,
    pub profiles: Vec<String>,
    /// The players' commands that can run next, other than those in `picked`.
    pub enabled: Vec<Range>,
    pub picked: Vec<Range>,
    pub labels: Vec<LabelView>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SeatView {
    pub name: String,
    /// It is `met` or `lost` only if all of the player's goals are, and it has no measure.
    pub status: StandingView,
    pub standing: String,
    /// It is empty if no step can follow.
    pub offers: Vec<OfferView>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub enum StandingView {
    Met,
    Lost,
    Open,
}

impl From<Standing> for StandingView {
    fn from(standing: Standing) -> Self {
        match standing {
            Standing::Met => Self::Met,
            Standing::Lost => Self::Lost,
            Standing::Open => Self::Open,
        }
    }
}

/// Plain text to show after a variable, a measure, a goal or a property.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct LabelView {
    pub position: Position,
    pub text: String,
}

#[cfg(test)]
mod tests {
    use ts_rs::TS;

    use super::*;

    #[test]
    fn the_typescript_types_are_current() {
        let config = ts_rs::Config::default().with_large_int("number");
        let declarations = [
            Script::decl(&config),
            PickChoice::decl(&config),
            SimulationView::decl(&config),
            SeatView::decl(&config),
            StandingView::decl(&config),
            LabelView::decl(&config),
        ];
        let text = format!(
            "// Generated from srml-ide. `UPDATE_EXPECT=1 cargo test` rewrites this file.\n\n\
             import type {{ ModuleView, OfferView, Position, Range, RunView }} from \"./view\";\n\nexport {}\n",
            declarations.join("\n\nexport ")
        );
        expect_test::expect_file!["../../../../editors/vscode/src/generated/simulation.ts"]
            .assert_eq(&text);
    }
}
