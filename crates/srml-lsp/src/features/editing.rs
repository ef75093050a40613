//! Completion, quick fixes, renaming and formatting.

use std::collections::HashMap;

use serde_json::json;
use srml_ide::CompletionKind;
use srml_syntax::TextRange;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::commands;
use crate::document::Document;
use crate::workspace::{Context, refusal};

/// Past this many, the list is narrowed here and the client asks again as the user types.
const MOST_COMPLETIONS: usize = 500;

impl Document {
    fn workspace_edit<'a>(
        &self,
        edits: impl Iterator<Item = (TextRange, &'a str)>,
    ) -> WorkspaceEdit {
        let edits =
            edits.map(|(range, text)| TextEdit::new(self.range(range), text.to_owned())).collect();
        WorkspaceEdit::new(HashMap::from([(self.uri.clone(), edits)]))
    }

    pub(crate) fn completions(&self, context: &Context, position: Position) -> CompletionList {
        let offset = self.offset(position);
        let (word, mut items) = srml_ide::completions(&self.analysis, offset);
        items.retain(|item| context.features.snippets || item.kind != CompletionKind::Snippet);
        let is_incomplete = items.len() > MOST_COMPLETIONS;
        if is_incomplete {
            let typed = &self.analysis.text()[TextRange::new(word.start(), offset)];
            items.retain(|item| item.label.starts_with(typed));
            items.truncate(MOST_COMPLETIONS);
        }
        let range = self.range(word);
        let item = |(rank, item): (usize, srml_ide::Completion)| CompletionItem {
            // Without this, Neovim keeps every item that has an edit, whatever has been typed.
            filter_text: Some(item.label.clone()),
            label: item.label,
            kind: Some(match item.kind {
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                CompletionKind::Operator => CompletionItemKind::OPERATOR,
                CompletionKind::Snippet => CompletionItemKind::SNIPPET,
            }),
            detail: Some(item.detail).filter(|detail| !detail.is_empty()),
            sort_text: Some(format!("{rank:03}")),
            insert_text_format: (item.kind == CompletionKind::Snippet)
                .then_some(InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, item.text).into()),
            ..CompletionItem::default()
        };
        CompletionList { is_incomplete, items: items.into_iter().enumerate().map(item).collect() }
    }

    pub(crate) fn actions(
        &self,
        context: &Context,
        selection: Range,
        only: Option<Vec<CodeActionKind>>,
    ) -> CodeActionResponse {
        if self.is_snapshot()
            || only.is_some_and(|kinds| {
                !kinds
                    .iter()
                    .any(|it| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(it))
            })
        {
            return Vec::new();
        }
        let action = |action: srml_ide::Action| CodeAction {
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.lsp_diagnostic(action.diagnostic)]),
            edit: Some(self.workspace_edit(
                action.fix.edits.iter().map(|edit| (edit.range, edit.text.as_str())),
            )),
            is_preferred: Some(action.is_preferred),
            title: action.fix.title,
            ..CodeAction::default()
        };
        let diagnostics = self.diagnostics(context);
        srml_ide::actions(&diagnostics, self.text_range(selection))
            .into_iter()
            .filter_map(|it| self.as_client_takes(context, action(it)))
            .collect()
    }

    /// A client that takes no literals gets a command, on which the server sends it the edit.
    fn as_client_takes(
        &self,
        context: &Context,
        action: CodeAction,
    ) -> Option<CodeActionOrCommand> {
        if context.features.action_literals {
            return Some(action.into());
        }
        let argument = json!({ "uri": self.uri, "version": self.version, "edit": action.edit });
        let command = Command::new(action.title, commands::APPLY_FIX.into(), Some(vec![argument]));
        context.features.applies_edits.then(|| command.into())
    }

    pub(crate) fn prepare_rename(&self, position: Position) -> Result<PrepareRenameResponse> {
        let range =
            srml_ide::prepare_rename(&self.analysis, self.offset(position)).map_err(refusal)?;
        Ok(PrepareRenameResponse::Range(self.range(range)))
    }

    pub(crate) fn rename(&self, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
        let ranges =
            srml_ide::rename(&self.analysis, self.offset(position), new_name).map_err(refusal)?;
        Ok(self.workspace_edit(ranges.into_iter().map(|range| (range, new_name))))
    }

    /// No edits if the text is formatted already, or has syntax errors.
    pub(crate) fn format(&self) -> Vec<TextEdit> {
        let text = self.analysis.text();
        let formatted =
            srml_syntax::format(self.analysis.parse(), text).filter(|formatted| formatted != text);
        Vec::from_iter(
            formatted.map(|formatted| TextEdit::new(self.range(self.whole()), formatted)),
        )
    }
}
