//! What a user can put in place of parts of a model without changing its text.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Overrides {
    /// If there are any, they stand in place of all the text's properties.
    pub properties: Vec<String>,
}

/// What is wrong with an override, or worth a warning.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OverrideError {
    #[error("in the property {formula:?}: {message}")]
    Property { formula: String, message: String },
}
