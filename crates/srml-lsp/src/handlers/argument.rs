//! The server's commands, and the one argument that each takes. `docs/protocol.md` describes them.

use serde::Deserialize;
use srml_analysis::Overrides;
use srml_ide::simulation::view::Script;
use srml_ide::view::{Choice, PropertyChoice, RunChoice};
use srml_model::{Concept, Game, Query, Question};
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
pub(super) const CONCEPTS: &str = "srml.concepts";
pub(super) const SET_CONCEPT: &str = "srml.setConcept";
pub(super) const PLAYERS: &str = "srml.players";
pub(super) const FORCE: &str = "srml.force";
pub(super) const SIMULATE: &str = "srml.simulate";
pub(super) const STRATEGIES: &str = "srml.strategies";
pub(super) const INSERT_PROFILE: &str = "srml.insertProfile";
pub(super) const COMMANDS: [&str; 15] = [
    SOLVE,
    CANCEL,
    VIEW,
    OUTCOMES,
    STATE_GRAPH,
    APPLY_FIX,
    CONSTANTS,
    SET_CONSTANT,
    CONCEPTS,
    SET_CONCEPT,
    PLAYERS,
    FORCE,
    SIMULATE,
    STRATEGIES,
    INSERT_PROFILE,
];

#[derive(Clone, Deserialize)]
pub(super) struct Argument {
    pub(super) uri: Url,
    #[serde(flatten)]
    pub(super) choice: Choice,
    #[serde(flatten)]
    pub(super) script: Script,
    /// Also show a simulation as a message.
    #[serde(default)]
    pub(super) announce: bool,
    /// What to project a state graph onto, and the run to mark in it.
    pub(super) variables: Option<Vec<String>>,
    pub(super) run: Option<RunChoice>,
    concept: Option<String>,
    /// The players who are to force the property.
    pub(super) by: Option<Vec<String>>,
    #[serde(default)]
    pub(super) strategies: bool,
    #[serde(default)]
    pub(super) outcomes: bool,
    /// Fail rather than start a solve.
    #[serde(default)]
    pub(super) cached: bool,
    /// The version of the text that the request was made for.
    pub(super) version: Option<i32>,
    pub(super) edit: Option<WorkspaceEdit>,
    /// A constant, and the value to use for it.
    pub(super) name: Option<String>,
    #[serde(default)]
    pub(super) value: serde_json::Value,
}

impl Argument {
    pub(super) fn concept(&self) -> Result<Option<Concept>> {
        self.concept.as_deref().map(|it| it.trim().parse()).transpose().map_err(invalid)
    }

    /// What makes the game that is asked about differ from the document's.
    pub(super) fn overrides(&self, text: &Text) -> Result<Overrides> {
        Ok(Overrides {
            properties: Vec::from_iter(self.formula().cloned()),
            concept: self.concept()?.filter(|&it| it != text.analysis.hir().concept_in_force()),
            ..Overrides::default()
        })
    }

    pub(super) fn formula(&self) -> Option<&String> {
        match &self.choice.property {
            Some(PropertyChoice::Formula(formula)) => Some(formula),
            _ => None,
        }
    }

    pub(super) fn query(&self) -> Result<Option<Query>> {
        self.choice.query.as_deref().map(str::parse).transpose().map_err(invalid)
    }

    pub(super) fn questions(&self, game: &Game) -> Result<Vec<Question>> {
        let property = self.choice.property.as_ref().map(|it| match it {
            PropertyChoice::Number(number) => *number,
            // It stands in place of the text's properties.
            PropertyChoice::Formula(_) => 0,
        });
        srml_report::select_questions(
            game,
            self.query()?.as_slice(),
            property,
            self.choice.profile.as_slice(),
        )
        .map_err(invalid)
    }
}
