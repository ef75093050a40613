//! Diagnostics, lenses, hints and hovers.

use serde_json::json;
use srml_analysis::Level;
use tower_lsp::lsp_types::*;

use crate::commands;
use crate::document::Document;
use crate::workspace::Context;

impl Document {
    pub(crate) fn lsp_diagnostic(&self, diagnostic: &srml_analysis::Diagnostic) -> Diagnostic {
        let related =
            diagnostic.related.iter().map(|(range, message)| DiagnosticRelatedInformation {
                location: self.location(*range),
                message: message.clone(),
            });
        Diagnostic {
            range: self.range(diagnostic.range),
            severity: Some(match diagnostic.level {
                Level::Error => DiagnosticSeverity::ERROR,
                Level::Warning => DiagnosticSeverity::WARNING,
                Level::Info => DiagnosticSeverity::INFORMATION,
                Level::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(NumberOrString::String(diagnostic.code.name().into())),
            source: Some("srml".into()),
            message: diagnostic.message.clone(),
            related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
            tags: diagnostic.code.marks_unnecessary().then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }

    pub(crate) fn lenses(&self) -> Vec<CodeLens> {
        if self.is_snapshot() {
            return Vec::new();
        }
        let lens = |lens: srml_ide::Lens| {
            let mut argument = json!({ "uri": self.uri });
            lens.property.into_iter().for_each(|property| argument["property"] = json!(property));
            let command = Command::new(lens.title, commands::SOLVE.into(), Some(vec![argument]));
            // The protocol wants a lens on one line.
            let start = self.position(lens.range.start());
            CodeLens { range: Range::new(start, start), command: Some(command), data: None }
        };
        srml_ide::lenses(&self.analysis, self.progress()).into_iter().map(lens).collect()
    }

    pub(crate) fn hints(&self, visible: Range) -> Vec<InlayHint> {
        let Some(solved) = self.progress().current() else { return Vec::new() };
        let hint = |hint: srml_ide::Hint| InlayHint {
            position: self.position(hint.offset),
            label: hint.label.into(),
            kind: None,
            text_edits: None,
            tooltip: Some(hint.tooltip.to_owned().into()),
            padding_left: Some(true),
            padding_right: None,
            data: None,
        };
        srml_ide::hints(&self.analysis, solved, self.text_range(visible))
            .into_iter()
            .map(hint)
            .collect()
    }

    pub(crate) fn hover(&self, context: &Context, position: Position) -> Option<Hover> {
        let hover = srml_ide::hover(
            &self.analysis,
            self.offset(position),
            &self.analysing.insight,
            self.progress().current(),
        )?;
        let contents = HoverContents::Markup(match context.features.markdown {
            true => MarkupContent { kind: MarkupKind::Markdown, value: hover.markdown },
            false => MarkupContent {
                kind: MarkupKind::PlainText,
                value: srml_ide::plain_text(&hover.markdown),
            },
        });
        Some(Hover { contents, range: Some(self.range(hover.range)) })
    }
}
