//! Completion, signature help, code actions, renaming and formatting.

use std::collections::HashMap;

use serde_json::json;
use srml_analysis::hir::ItemKind;
use srml_ide::CompletionKind;
use srml_ide::commands::{ApplyFix, Command as _, SetConstant};
use srml_syntax::{ProblemKind, TextRange};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use crate::client::errors::refusal;
use crate::documents::document::Document;
use crate::documents::text::Text;
use crate::jobs::context::Context;

/// Past this many, the list is narrowed here and the client asks again as the user types.
const MOST_COMPLETIONS: usize = 500;

fn workspace_edit<'a>(
    text: &Text,
    edits: impl Iterator<Item = (TextRange, &'a str)>,
) -> WorkspaceEdit {
    let edits =
        edits.map(|(range, new)| TextEdit::new(text.range(range), new.to_owned())).collect();
    WorkspaceEdit::new(HashMap::from([(text.uri.clone(), edits)]))
}

pub(super) fn completions(text: &Text, context: &Context, position: Position) -> CompletionList {
    let offset = text.offset(position);
    let (word, mut items) = srml_ide::completions(&text.analysis, offset);
    items.retain(|item| context.features.snippets || item.kind != CompletionKind::Snippet);
    let is_incomplete = items.len() > MOST_COMPLETIONS;
    if is_incomplete {
        let typed = &text.analysis.text()[TextRange::new(word.start(), offset)];
        items.retain(|item| item.label.starts_with(typed));
        items.truncate(MOST_COMPLETIONS);
    }
    let range = text.range(word);
    let item = |(rank, item): (usize, srml_ide::Completion)| CompletionItem {
        // Without this, Neovim keeps every item that has an edit, whatever has been typed.
        filter_text: Some(item.label.clone()),
        label: item.label,
        kind: Some(match item.kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Item(ItemKind::Constant) => CompletionItemKind::CONSTANT,
            CompletionKind::Item(ItemKind::Type) => CompletionItemKind::ENUM,
            CompletionKind::Item(ItemKind::Definition) => CompletionItemKind::FUNCTION,
            CompletionKind::Player => CompletionItemKind::CLASS,
            CompletionKind::Symbol => CompletionItemKind::ENUM_MEMBER,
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

pub(super) fn signature(text: &Text, position: Position) -> Option<SignatureHelp> {
    let srml_ide::Signature { name, parameters, active, meaning } =
        srml_ide::signature(&text.analysis, text.offset(position))?;
    // Offsets, since one parameter's name may be part of another's.
    let mut start = name.encode_utf16().count() as u32 + 1;
    let place = |parameter: &String| {
        let end = start + parameter.encode_utf16().count() as u32;
        let label = ParameterLabel::LabelOffsets([std::mem::replace(&mut start, end + 2), end]);
        ParameterInformation { label, documentation: None }
    };
    let signature = SignatureInformation {
        label: format!("{name}({})", parameters.join(", ")),
        documentation: Some(Documentation::String(meaning)),
        parameters: Some(parameters.iter().map(place).collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}

pub(super) fn actions(
    document: &Document,
    context: &Context,
    selection: Range,
    only: Option<Vec<CodeActionKind>>,
) -> CodeActionResponse {
    let text = &document.text;
    if text.is_snapshot()
        || only.as_ref().is_some_and(|kinds| {
            !kinds.iter().any(|it| [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY].contains(it))
        })
    {
        return Vec::new();
    }
    let action = |action: srml_ide::Action| CodeAction {
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![text.lsp_diagnostic(action.diagnostic)]),
        edit: Some(workspace_edit(
            text,
            action.fix.edits.iter().map(|edit| (edit.range, edit.text.as_str())),
        )),
        is_preferred: Some(action.is_preferred),
        title: action.fix.title,
        ..CodeAction::default()
    };
    let trial = |it: srml_ide::ConstantAction| {
        let argument = json!({ "uri": text.uri, "name": it.name, "value": it.value });
        Command::new(it.title, SetConstant::NAME.into(), Some(vec![argument])).into()
    };
    let trials = srml_ide::constant_actions(&text.analysis, text.text_range(selection));
    let diagnostics = document.diagnostics(context);
    srml_ide::actions(&diagnostics, text.text_range(selection))
        .into_iter()
        .filter_map(|it| as_client_takes(text, context, action(it)))
        .chain(trials.into_iter().filter(|_| only.is_none()).map(trial))
        .collect()
}

pub(super) fn keep_as_test(
    document: &Document,
    context: &Context,
    selection: Range,
) -> Option<CodeActionOrCommand> {
    let text = &document.text;
    let fix = srml_ide::keep_as_test(document.progress().current()?, text.text_range(selection))?;
    let edit = workspace_edit(text, fix.edits.iter().map(|edit| (edit.range, edit.text.as_str())));
    as_client_takes(
        text,
        context,
        CodeAction { title: fix.title, edit: Some(edit), ..CodeAction::default() },
    )
}

/// A client that takes no literals gets a command, on which the server sends it the edit.
fn as_client_takes(
    text: &Text,
    context: &Context,
    action: CodeAction,
) -> Option<CodeActionOrCommand> {
    if context.features.action_literals {
        return Some(action.into());
    }
    let argument = json!({ "uri": text.uri, "version": text.version, "edit": action.edit });
    let command = Command::new(action.title, ApplyFix::NAME.into(), Some(vec![argument]));
    context.features.applies_edits.then(|| command.into())
}

pub(super) fn prepare_rename(text: &Text, position: Position) -> Result<PrepareRenameResponse> {
    let range = srml_ide::prepare_rename(&text.analysis, text.offset(position)).map_err(refusal)?;
    Ok(PrepareRenameResponse::Range(text.range(range)))
}

pub(super) fn rename(text: &Text, position: Position, new_name: &str) -> Result<WorkspaceEdit> {
    let ranges =
        srml_ide::rename(&text.analysis, text.offset(position), new_name).map_err(refusal)?;
    Ok(workspace_edit(text, ranges.into_iter().map(|range| (range, new_name))))
}

/// No edits if the text is formatted already. If it has syntax errors, the user is told instead.
pub(super) fn format(text: &Text, context: &Context) -> Vec<TextEdit> {
    let (analysis, old) = (&text.analysis, text.analysis.text());
    let Some(formatted) = srml_syntax::format(analysis.parse(), old) else {
        let errors = analysis.parse().problems().iter();
        let first =
            errors.filter(|it| it.kind != ProblemKind::Spelling).min_by_key(|it| it.range.start());
        let cause = first.map_or("it has syntax errors".to_owned(), |it| {
            let line = text.position(it.range.start()).line + 1;
            format!("line {line} has a syntax error")
        });
        context.outbox.warn(format!("The model is not formatted, since {cause}."));
        return Vec::new();
    };
    Vec::from_iter((formatted != old).then(|| TextEdit::new(text.range(text.whole()), formatted)))
}
