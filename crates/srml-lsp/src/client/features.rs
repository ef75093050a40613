//! What the client can do.

use serde_json::{Value, json};
use srml_syntax::Unit;

#[derive(Clone, Copy)]
pub(crate) struct ClientFeatures {
    pub(crate) unit: Unit,
    pub(crate) snippets: bool,
    pub(crate) markdown: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) progress: bool,
    pub(crate) configuration: bool,
    /// The client reports changed settings only if the server registers for them.
    pub(crate) registers_configuration: bool,
    pub(crate) prepares_rename: bool,
    pub(crate) refreshes_lenses: bool,
    pub(crate) refreshes_hints: bool,
    /// It shows inlay hints, and cannot be told to ask for them again.
    pub(crate) keeps_old_hints: bool,
    /// The client wants `srml/status` notifications.
    pub(crate) status: bool,
    /// It takes a code action with its edit. Other clients take only a command.
    pub(crate) action_literals: bool,
    pub(crate) applies_edits: bool,
    /// It takes an edit with the version that it is for, and refuses it if the text has moved on.
    pub(crate) versions_edits: bool,
    /// It shows diagnostics, and has neither declared lenses nor asked for any.
    pub(crate) lacks_lenses: bool,
}

impl ClientFeatures {
    /// Read from plain JSON, so that a capability with an unexpected value is merely absent.
    pub(crate) fn new(all: &Value) -> ClientFeatures {
        let declares = |path| all.pointer(path).is_some_and(Value::is_object);
        let has = |path| all.pointer(path) == Some(&json!(true));
        let list = |path| all.pointer(path).and_then(|it| it.as_array());
        let offers_utf8 =
            list("/general/positionEncodings").is_some_and(|it| it.contains(&json!("utf-8")));
        ClientFeatures {
            unit: if offers_utf8 { Unit::Utf8 } else { Unit::Utf16 },
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            markdown: list("/textDocument/hover/contentFormat").is_none_or(|it| {
                it.iter().find(|it| *it == "markdown" || *it == "plaintext")
                    == Some(&json!("markdown"))
            }),
            nested_symbols: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            progress: has("/window/workDoneProgress"),
            configuration: has("/workspace/configuration"),
            registers_configuration: has("/workspace/didChangeConfiguration/dynamicRegistration"),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            keeps_old_hints: declares("/textDocument/inlayHint")
                && !has("/workspace/inlayHint/refreshSupport"),
            status: has("/experimental/srmlStatus"),
            action_literals: declares("/textDocument/codeAction/codeActionLiteralSupport"),
            applies_edits: has("/workspace/applyEdit"),
            versions_edits: has("/workspace/workspaceEdit/documentChanges"),
            lacks_lenses: declares("/textDocument/publishDiagnostics")
                && !declares("/textDocument/codeLens"),
        }
    }
}
