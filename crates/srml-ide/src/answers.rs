//! The engine's answers, as the editor shows them.

pub(crate) mod hints;
pub(crate) mod lenses;
pub(crate) mod render;
pub(crate) mod solved;
pub(crate) mod timeline;
pub mod view;
