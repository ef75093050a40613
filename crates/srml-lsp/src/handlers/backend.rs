//! tower-lsp's handlers. Each passes its message to the workspace before its first `.await`, since
//! handlers may finish in any order.

use std::path::PathBuf;
use std::time::Duration;

use serde_json::Value;
use srml_analysis::Analysis;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;
use tower_lsp::{Client, LanguageServer};

use super::background::in_background;
use super::{answers, capabilities, commands, editing, highlighting, navigation, symbols};
use crate::client::features::ClientFeatures;
use crate::client::outbox::Outbox;
use crate::documents::document::Document;
use crate::documents::text::Text;
use crate::documents::workspace::{Handle, Workspace};
use crate::jobs::context::Context;

/// How long a lens waits for a running solve, and a hover for the analysis of a text just opened.
/// Most of those end within this time, so even a client that never asks again gets the answer.
const PATIENCE: Duration = Duration::from_millis(300);

pub(crate) struct Backend(Handle);

impl Backend {
    pub(crate) fn new(client: Client) -> Backend {
        Backend(Handle::start(Outbox::new(client)))
    }

    pub(crate) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.0.post(move |workspace| {
            for document in workspace.documents.values_mut() {
                document.solves.cancel(|job| job.progress_token() == params.token);
            }
        });
    }

    async fn answer<T: Send + 'static>(
        &self,
        document: TextDocumentIdentifier,
        feature: impl FnOnce(&Document, &Context) -> T + Send + 'static,
    ) -> Result<Option<T>> {
        self.0.ask(document.uri, |document, context| Ok(Some(feature(document, context)))).await
    }
}

/// Some clients send a bare path, or an empty string, where the protocol asks for a URI.
fn folder_path(sent: &Value) -> Option<PathBuf> {
    let sent = sent.as_str()?;
    let bare = Some(PathBuf::from(sent)).filter(|path| path.is_absolute());
    bare.or_else(|| Url::parse(sent).ok()?.to_file_path().ok())
}

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        // The transport has moved the client's parameters here, untyped.
        let params = params.initialization_options.unwrap_or_default();
        let features = ClientFeatures::new(&params["capabilities"]);
        let listed =
            params["workspaceFolders"].as_array().into_iter().flatten().map(|it| &it["uri"]);
        let mut folders: Vec<PathBuf> = listed.filter_map(folder_path).collect();
        if folders.is_empty() {
            folders.extend(
                folder_path(&params["rootUri"]).or_else(|| folder_path(&params["rootPath"])),
            );
        }
        self.0.post(move |it| {
            it.initialize(features, params["initializationOptions"].clone(), folders)
        });
        let server_info = Some(ServerInfo {
            name: "srml".into(),
            version: Some(env!("CARGO_PKG_VERSION").into()),
        });
        Ok(InitializeResult { capabilities: capabilities::of_server(&features), server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.0.post(|workspace| {
            if workspace.context.features.registers_configuration {
                workspace.context.outbox.ask_for_configuration_changes();
            }
            workspace.reconfigure(Value::Null);
        });
    }

    async fn shutdown(&self) -> Result<()> {
        let close_all = |workspace: &mut Workspace| {
            workspace.documents.drain().for_each(|(_, mut it)| it.cancel());
            Ok(())
        };
        self.0.call(close_all).await
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.0.post(|workspace| workspace.reconfigure(params.settings));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let paths = |folders: Vec<WorkspaceFolder>| {
            Vec::from_iter(folders.iter().filter_map(|it| it.uri.to_file_path().ok()))
        };
        let (added, removed) = (paths(params.event.added), paths(params.event.removed));
        self.0.post(move |workspace| {
            workspace.folders.retain(|it| !removed.contains(it) && !added.contains(it));
            workspace.folders.extend(added);
        });
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.0.post(move |workspace| {
            let text = Text {
                uri: uri.clone(),
                version,
                analysis: Analysis::deferring(text),
                unit: workspace.context.features.unit,
            };
            workspace.documents.insert(uri, Document::new(text, &workspace.context));
        });
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        self.0.post_to(uri, move |document, _| document.edit(version, params.content_changes));
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.0.post_to(params.text_document.uri, |document, context| {
            document.is_due = true;
            document.settle(context);
        });
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.0.post(move |workspace| {
            if let Some(mut document) = workspace.documents.remove(&params.text_document.uri) {
                document.cancel();
                workspace.context.outbox.diagnostics(&document.text.uri, None, Vec::new());
            }
        });
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        commands::execute(&self.0, params).await.map(Some)
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.0.post(|workspace| {
            if std::mem::take(&mut workspace.context.features.lacks_lenses) {
                workspace.documents.values_mut().for_each(Document::touch);
            }
        });
        if let Some(ended) =
            self.0.ask(params.text_document.uri.clone(), |it, _| Ok(it.solves.end())).await?
        {
            _ = tokio::time::timeout(PATIENCE, ended.cancelled()).await;
        }
        self.answer(params.text_document, answers::lenses).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.answer(params.text_document, move |it, context| {
            answers::hints(it, context, params.range)
        })
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        let attempt = move |it: &mut Document, context: &Context| {
            Ok((answers::hover(it, context, position), it.analysis_job.end(), it.was_edited))
        };
        match self.0.ask(text_document.uri.clone(), attempt).await? {
            (Some(hover), Some(ended), false) => {
                _ = tokio::time::timeout(PATIENCE, ended.cancelled()).await;
                let (better, _, was_edited) = self.0.ask(text_document.uri, attempt).await?;
                Ok(if was_edited { Some(hover) } else { better })
            }
            (hover, ..) => Ok(hover),
        }
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.answer(text_document, move |it, context| {
            editing::completions(&it.text, context, position).into()
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.0.ask(text_document.uri, move |it, _| Ok(editing::signature(&it.text, position))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.answer(params.text_document, move |it, context| {
            let takes_any = params.context.only.is_none();
            let mut actions = editing::actions(it, context, params.range, params.context.only);
            if takes_any {
                actions.extend(answers::starting_action(it, context));
                actions.extend(answers::profile_action(it, context, params.range));
                actions.extend(answers::concept_actions(it, params.range));
                actions.extend(editing::keep_as_test(it, context, params.range));
            }
            actions
        })
        .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.0
            .ask(text_document.uri, move |it, _| {
                Ok(navigation::definition(&it.text, position).map(Into::into))
            })
            .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.answer(text_document, move |it, _| {
            navigation::references(&it.text, position, params.context.include_declaration)
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let TextDocumentPositionParams { text_document, position } =
            params.text_document_position_params;
        self.answer(text_document, move |it, _| navigation::highlights(&it.text, position)).await
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        self.0
            .ask(params.text_document.uri, move |it, _| {
                editing::prepare_rename(&it.text, params.position).map(Some)
            })
            .await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        self.0
            .ask(text_document.uri, move |it, _| {
                editing::rename(&it.text, position, &params.new_name).map(Some)
            })
            .await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.answer(params.text_document, |it, context| {
            symbols::outline(&it.text, context.features.nested_symbols)
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let query = params.query.clone();
        let in_open_documents = move |workspace: &mut Workspace| {
            workspace.documents.values_mut().for_each(|it| it.settle(&workspace.context));
            let symbols = Vec::from_iter(
                workspace
                    .documents
                    .values()
                    .filter(|it| !it.text.is_snapshot())
                    .flat_map(|it| symbols::matching_symbols(&it.text, &query)),
            );
            let open =
                workspace.documents.keys().filter_map(|uri| uri.to_file_path().ok()).collect();
            Ok((symbols, open, workspace.folders.clone(), workspace.context.features.unit))
        };
        let (symbols, open, folders, unit) = self.0.call(in_open_documents).await?;
        let search = move || Ok(symbols::symbols_on_disk(&folders, &open, &params.query, unit));
        Ok(Some([symbols, in_background(search).await?].concat()))
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.answer(params.text_document, |it, _| navigation::folds(&it.text)).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.answer(params.text_document, move |it, _| {
            params.positions.iter().map(|&at| navigation::selection(&it.text, at)).collect()
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        self.answer(params.text_document, |it, _| {
            highlighting::semantic_tokens(&it.text, None).into()
        })
        .await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.answer(params.text_document, move |it, _| {
            highlighting::semantic_tokens(&it.text, Some(params.range)).into()
        })
        .await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.answer(params.text_document, |it, context| editing::format(&it.text, context)).await
    }
}
