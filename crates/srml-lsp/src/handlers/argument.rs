//! The server's commands, and the one argument that each takes. `docs/protocol.md` describes them.

use serde::Deserialize;
use srml_analysis::Overrides;
use srml_ide::view::{Choice, PropertyChoice};
use srml_model::{Game, Query, Question};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Url, WorkspaceEdit};

use crate::client::errors::invalid;
use crate::documents::text::Text;

pub(super) const SOLVE: &str = "srml.solve";
pub(super) const CANCEL: &str = "srml.cancel";
pub(super) const VIEW: &str = "srml.view";
pub(super) const OUTCOMES: &str = "srml.outcomes";
pub(super) const STATE_GRAPH: &str = "srml.stateGraph";
pub(super) const APPLY_FIX: &str = "srml.applyFix";
pub(super) const CONSTANTS: &str = "srml.constants";
pub(super) const SET_CONSTANT: &str = "srml.setConstant";
pub(super) const COMMANDS: [&str; 8] =
    [SOLVE, CANCEL, VIEW, OUTCOMES, STATE_GRAPH, APPLY_FIX, CONSTANTS, SET_CONSTANT];

#[derive(Clone, Deserialize)]
pub(super) struct Argument {
    pub(super) uri: Url,
    #[serde(flatten)]
    pub(super) choice: Choice,
    #[serde(default)]
    pub(super) strategies: bool,
    #[serde(default)]
    pub(super) outcomes: bool,
    /// Fail rather than start a solve.
    #[serde(default)]
    pub(super) cached: bool,
    /// The version of the text that `edit` was made for.
    pub(super) version: Option<i32>,
    pub(super) edit: Option<WorkspaceEdit>,
    /// A constant, and the value to use for it.
    pub(super) name: Option<String>,
    #[serde(default)]
    pub(super) value: serde_json::Value,
}

impl Argument {
    pub(super) fn overrides(&self) -> Overrides {
        match &self.choice.property {
            Some(PropertyChoice::Formula(formula)) => {
                Overrides { properties: vec![formula.clone()], ..Overrides::default() }
            }
            _ => Overrides::default(),
        }
    }

    /// The questions asked. `None` if the model has errors.
    pub(super) fn questions(&self, text: &Text) -> Result<Option<Vec<Question>>> {
        let analysis = &text.analysis;
        let query =
            self.choice.query.as_deref().map(str::parse::<Query>).transpose().map_err(invalid)?;
        let select = |game: Option<&Game>, property| {
            game.map(|it| Question::select(it, query.as_slice(), property))
                .transpose()
                .map_err(invalid)
        };
        let game = analysis.game().map(|it| &**it);
        match &self.choice.property {
            Some(PropertyChoice::Formula(_)) if game.is_some() => {
                let (changed, _) = analysis
                    .with_overrides(&text.with_constants(self.overrides()))
                    .map_err(invalid)?;
                select(changed.game().map(|it| &**it), Some(0))
            }
            Some(PropertyChoice::Number(number)) => select(game, Some(*number)),
            _ => select(game, None),
        }
    }
}
