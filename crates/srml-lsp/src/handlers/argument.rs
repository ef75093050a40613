//! Reading what a command's argument says about questions and concepts.

use srml_ide::view::PropertyChoice;
use srml_model::{Concept, Game, Query, Question};
use tower_lsp::jsonrpc::Result;

use crate::client::errors::invalid;

pub(super) fn concept(name: Option<&str>) -> Result<Option<Concept>> {
    name.map(|it| it.trim().parse()).transpose().map_err(invalid)
}

/// The fields with which several commands select questions.
#[derive(Clone, Copy)]
pub(super) struct Selection<'a> {
    pub(super) query: &'a Option<String>,
    pub(super) property: &'a Option<PropertyChoice>,
    pub(super) profile: &'a Option<String>,
}

impl<'a> Selection<'a> {
    pub(super) fn formula(self) -> Option<&'a String> {
        match self.property {
            Some(PropertyChoice::Formula(formula)) => Some(formula),
            Some(PropertyChoice::Number(_)) | None => None,
        }
    }

    pub(super) fn query(self) -> Result<Option<Query>> {
        self.query.as_deref().map(str::parse).transpose().map_err(invalid)
    }

    pub(super) fn questions(self, game: &Game) -> Result<Vec<Question>> {
        let property = self.property.as_ref().map(|it| match it {
            PropertyChoice::Number(number) => *number,
            // It stands in place of the text's properties.
            PropertyChoice::Formula(_) => 0,
        });
        let (query, profiles) = (self.query()?, self.profile.as_slice());
        srml_report::select_questions(game, query.as_slice(), property, profiles).map_err(invalid)
    }
}
