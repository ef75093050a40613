//! Work in the background. A job knows nothing of documents: it gets a text, and sends news.

pub(crate) mod analysis;
pub(crate) mod context;
pub(crate) mod explorer;
mod lifetime;
pub(crate) mod solve;
pub(crate) mod test_job;
pub(crate) mod testing;
pub(crate) mod unfolding;
pub(crate) mod worker;
