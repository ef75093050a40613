//! What the client can do, and what the server offers.

use serde_json::{Value, json};
use srml_syntax::Unit;
use tower_lsp::lsp_types::*;

use crate::commands;
use crate::features::highlighting;

#[derive(Clone, Copy)]
pub(crate) struct ClientFeatures {
    pub(crate) unit: Unit,
    pub(crate) snippets: bool,
    pub(crate) markdown: bool,
    pub(crate) nested_symbols: bool,
    pub(crate) progress: bool,
    pub(crate) configuration: bool,
    /// It tells of changed settings only if asked to.
    pub(crate) registers_configuration: bool,
    prepares_rename: bool,
    pub(crate) refreshes_lenses: bool,
    pub(crate) refreshes_hints: bool,
    /// It wants `srml/status` notifications.
    pub(crate) status: bool,
    /// It takes a code action with its edit. Other clients take only a command.
    pub(crate) action_literals: bool,
    pub(crate) applies_edits: bool,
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
            status: has("/experimental/srmlStatus"),
            action_literals: declares("/textDocument/codeAction/codeActionLiteralSupport"),
            applies_edits: has("/workspace/applyEdit"),
            lacks_lenses: declares("/textDocument/publishDiagnostics")
                && !declares("/textDocument/codeLens"),
        }
    }
}

pub(crate) fn of_server(features: &ClientFeatures) -> ServerCapabilities {
    let encoding = if features.unit == Unit::Utf8 {
        PositionEncodingKind::UTF8
    } else {
        PositionEncodingKind::UTF16
    };
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: highlighting::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        position_encoding: Some(encoding),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions::default()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        rename_provider: Some(if features.prepares_rename {
            OneOf::Right(rename)
        } else {
            OneOf::Left(true)
        }),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        semantic_tokens_provider: Some(tokens.into()),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: Some(false) }),
        workspace: Some(WorkspaceServerCapabilities {
            workspace_folders: Some(WorkspaceFoldersServerCapabilities {
                supported: Some(true),
                change_notifications: Some(OneOf::Left(true)),
            }),
            file_operations: None,
        }),
        inlay_hint_provider: Some(OneOf::Left(true)),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::ALL.map(String::from).into(),
            ..Default::default()
        }),
        ..Default::default()
    }
}
