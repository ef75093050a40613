//! Error replies.

use srml_model::Stop;
use tower_lsp::jsonrpc::{Error, ErrorCode};

/// For a request that is well formed but cannot be done.
pub(crate) fn refusal(reason: impl ToString) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    Error {
        code: ErrorCode::ServerError(REQUEST_FAILED),
        message: reason.to_string().into(),
        data: None,
    }
}

pub(crate) fn invalid(reason: impl ToString) -> Error {
    Error::invalid_params(reason.to_string())
}

/// For a request whose work has been stopped. Clients drop `ContentModified` without alarm.
pub(crate) fn interrupted(stop: Stop) -> Error {
    if stop == Stop::ModelChanged { Error::content_modified() } else { refusal(stop) }
}
