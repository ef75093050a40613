//! What a user can put in place of parts of a model without changing its text.

use serde::{Deserialize, Serialize};
use srml_model::Concept;
use srml_syntax::{Parse, ProblemKind};

use crate::diagnostics::Note;
use crate::hir::{AssertionInstance, Binding, Given, Hir};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overrides {
    /// If there are any, they stand in place of all the text's properties.
    pub properties: Vec<String>,
    /// Names with the text of their values. Of two with one name, the later counts.
    pub constants: Vec<(String, String)>,
    /// Stands in place of the concept that the text names.
    pub concept: Option<Concept>,
    /// The names must be those of the text's players and profiles, or there is no game.
    pub binding: Binding,
    /// If there are any, the game is the one that they are about. Its properties are their formulas, and
    /// its profiles are those that they judge.
    pub assertions: Vec<AssertionInstance>,
}

/// What is wrong with an override, or worth a warning.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OverrideError {
    #[error("in the property {formula:?}: {message}")]
    Property { formula: String, message: String },
    #[error("in the value {value:?} for `{name}`: {message}")]
    Constant { name: String, value: String, message: String },
    #[error("the model has no constant named `{name}`; {}", known_constants(.known))]
    NoSuchConstant { name: String, known: Vec<String> },
}

fn known_constants(names: &[String]) -> String {
    if names.is_empty() {
        "it has none at all".into()
    } else {
        format!("it has {}", names.join(", "))
    }
}

impl Overrides {
    fn about_property(&self, index: usize, message: &str) -> OverrideError {
        OverrideError::Property {
            formula: self.properties[index].clone(),
            message: message.to_owned(),
        }
    }

    pub(crate) fn about_constant(&self, index: usize, message: &str) -> OverrideError {
        let (name, value) = self.constants[index].clone();
        OverrideError::Constant { name, value, message: message.to_owned() }
    }

    /// The note as a message about an override, if its node belongs to one.
    pub(crate) fn about_note(&self, hir: &Hir, note: &Note) -> Option<OverrideError> {
        let node = note.node.filter(|&it| !hir.is_in_file(it))?;
        let mut properties = hir.given_properties.iter().flat_map(|it| &it.entries);
        if let Some(index) = properties.position(|it| hir.contains(it.id, node)) {
            return Some(self.about_property(index, &note.message));
        }
        let item =
            hir.items.iter().find(|it| it.body.is_some_and(|body| hir.contains(body, node)))?;
        let name = hir.name(item.name?);
        let index = self.constants.iter().rposition(|(given, _)| given == name)?;
        Some(self.about_constant(index, &note.message))
    }

    /// With the warnings about their spelling.
    pub(crate) fn parse(&self) -> Result<(Given, Vec<OverrideError>), OverrideError> {
        let given = Given {
            properties: self.properties.iter().map(|it| Parse::of_formula(it)).collect(),
            constants: self
                .constants
                .iter()
                .map(|(name, value)| (name.clone(), Parse::of_value(value)))
                .collect(),
            concept: self.concept,
            binding: self.binding.clone(),
            assertions: self.assertions.clone(),
        };
        let in_properties = given.properties.iter().enumerate().flat_map(|(index, parse)| {
            parse
                .problems()
                .iter()
                .map(move |it| (it.kind, self.about_property(index, &it.message)))
        });
        let in_constants = given.constants.iter().enumerate().flat_map(|(index, (_, parse))| {
            parse
                .problems()
                .iter()
                .map(move |it| (it.kind, self.about_constant(index, &it.message)))
        });
        let warning = |(kind, problem)| {
            if kind == ProblemKind::Spelling { Ok(problem) } else { Err(problem) }
        };
        let warnings = in_properties.chain(in_constants).map(warning).collect::<Result<_, _>>()?;
        Ok((given, warnings))
    }
}
