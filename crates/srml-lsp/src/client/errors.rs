//! Error replies.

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
