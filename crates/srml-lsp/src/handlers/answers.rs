//! Lenses, hints, hovers, and the offers of a profile and of other concepts.

use serde_json::{Value, json};
use srml_ide::LensSubject;
use srml_ide::commands::{
    Command as _, InsertProfile, InsertStartingModel, LensData, LensKind, RunTests, SetConcept,
    ShowView, Simulate, Solve,
};
use tower_lsp::lsp_types::*;

use crate::documents::document::Document;
use crate::jobs::context::Context;

/// In a client with no simulator of its own, the lens shows a random run of this many steps.
const ANNOUNCED_STEPS: usize = 8;

pub(super) fn lenses(document: &Document, context: &Context) -> Vec<CodeLens> {
    let text = &document.text;
    if text.is_snapshot() {
        return Vec::new();
    }
    let place = |lens: srml_ide::Lens, command: &str, argument: Value| {
        let kind = match lens.subject {
            LensSubject::Model => LensKind::Model,
            LensSubject::Fault => LensKind::Fault,
            LensSubject::Property(_) => LensKind::Property,
            LensSubject::Profile(_) => LensKind::Profile,
            LensSubject::Simulator => LensKind::Simulator,
            LensSubject::Start => LensKind::Start,
            LensSubject::Test(_) => LensKind::Test,
            LensSubject::Assertion(_) => LensKind::Assertion,
        };
        let Range { start, end } = text.range(lens.extent);
        let data = Some(json!(LensData { kind, first_line: start.line, last_line: end.line }));
        let command = Command::new(lens.title, command.into(), Some(vec![argument]));
        // The protocol wants a lens on one line.
        let start = text.position(lens.range.start());
        CodeLens { range: Range::new(start, start), command: Some(command), data }
    };
    let with_command = |lens: srml_ide::Lens| {
        let (command, mut argument) = match &lens.subject {
            LensSubject::Property(Some(property)) => (Solve::NAME, json!({ "property": property })),
            LensSubject::Profile(name) => (Solve::NAME, json!({ "profile": name })),
            LensSubject::Property(None) | LensSubject::Model | LensSubject::Fault => {
                (Solve::NAME, json!({}))
            }
            LensSubject::Simulator => {
                (Simulate::NAME, json!({ "advance": ANNOUNCED_STEPS, "announce": true }))
            }
            LensSubject::Start => (InsertStartingModel::NAME, json!({})),
            LensSubject::Test(name) => (RunTests::NAME, json!({ "only": [name] })),
            LensSubject::Assertion(number) => (ShowView::NAME, json!({ "assertion": number })),
        };
        argument["uri"] = json!(text.uri);
        place(lens, command, argument)
    };
    let verdicts = srml_ide::lenses(&text.analysis, document.progress());
    let tests =
        srml_ide::test_lenses(&text.analysis, document.tests.progress(), context.features.status);
    // It comes last, since older clients find the other lenses by their places in the list.
    verdicts
        .into_iter()
        .chain(tests)
        .chain(srml_ide::simulator_lens(&text.analysis))
        .map(with_command)
        .collect()
}

/// It is a command and not an edit, since finding the strategies may take a while.
pub(super) fn profile_action(
    document: &Document,
    context: &Context,
    selection: Range,
) -> Option<CodeActionOrCommand> {
    let text = &document.text;
    let solved = document.progress().current().filter(|_| context.features.applies_edits)?;
    let title = srml_ide::profile_action(solved, text.text_range(selection))?;
    let argument = json!({ "uri": text.uri, "version": text.version });
    Some(Command::new(title.into(), InsertProfile::NAME.into(), Some(vec![argument])).into())
}

/// For a client that shows no lenses.
pub(super) fn starting_action(
    document: &Document,
    context: &Context,
) -> Option<CodeActionOrCommand> {
    let text = &document.text;
    let arguments = Some(vec![json!({ "uri": text.uri })]);
    (srml_ide::is_blank(&text.analysis) && context.features.applies_edits && !text.is_snapshot())
        .then(|| {
            Command::new(
                srml_ide::STARTING_OFFER.into(),
                InsertStartingModel::NAME.into(),
                arguments,
            )
            .into()
        })
}

pub(super) fn concept_actions(document: &Document, selection: Range) -> CodeActionResponse {
    let text = &document.text;
    let command = |it: srml_ide::ConceptAction| {
        let argument = json!({ "uri": text.uri, "concept": it.concept });
        Command::new(it.title, SetConcept::NAME.into(), Some(vec![argument])).into()
    };
    let selection = text.text_range(selection);
    let credibility =
        document.progress().current().and_then(|it| srml_ide::credibility_action(it, selection));
    let actions =
        credibility.into_iter().chain(srml_ide::concept_actions(&text.analysis, selection));
    actions.filter(|_| !text.is_snapshot()).map(command).collect()
}

pub(super) fn hints(document: &Document, context: &Context, visible: Range) -> Vec<InlayHint> {
    // A solve, an override or a lens changes the hints with no edit, and this client would keep the old ones.
    if context.features.keeps_old_hints {
        return Vec::new();
    }
    let text = &document.text;
    let visible = text.text_range(visible);
    let of_run =
        document.progress().current().into_iter().flat_map(|it| srml_ide::hints(it, visible));
    let hint = |hint: srml_ide::Hint| InlayHint {
        position: text.position(hint.offset),
        label: hint.label.into(),
        kind: None,
        text_edits: None,
        tooltip: Some(hint.tooltip.into()),
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let marks = srml_ide::test_hints(&text.analysis, document.tests.progress(), visible);
    srml_ide::override_hints(&text.analysis, visible)
        .into_iter()
        .chain(of_run)
        .chain(marks)
        .map(hint)
        .collect()
}

pub(super) fn hover(document: &Document, context: &Context, position: Position) -> Option<Hover> {
    let text = &document.text;
    let hover = srml_ide::hover(
        &text.analysis,
        text.offset(position),
        &document.analysis_job.insight,
        document.progress().current(),
    )?;
    let contents = HoverContents::Markup(match context.features.markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown },
        false => MarkupContent {
            kind: MarkupKind::PlainText,
            value: srml_ide::plain_text(&hover.markdown),
        },
    });
    Some(Hover { contents, range: Some(text.range(hover.range)) })
}
