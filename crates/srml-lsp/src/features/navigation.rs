//! Definitions, references, symbols, folds and selections.

use std::collections::HashSet;
use std::path::PathBuf;

use srml_analysis::hir::Role;
use srml_ide::Symbol;
use srml_syntax::Unit;
use tower_lsp::lsp_types::*;

use crate::document::Document;

/// Bounds on a search through the files of a workspace that are not open.
const MOST_FILES: usize = 500;
const LARGEST_FILE: u64 = 1 << 20;

impl Document {
    pub(crate) fn definition(&self, position: Position) -> Option<Location> {
        srml_ide::definition(&self.analysis, self.offset(position))
            .map(|range| self.location(range))
    }

    pub(crate) fn references(&self, position: Position, with_declaration: bool) -> Vec<Location> {
        let occurrences = srml_ide::occurrences(&self.analysis, self.offset(position)).into_iter();
        let wanted = occurrences
            .filter(|it| with_declaration || matches!(it.role, Role::Read | Role::Write));
        wanted.map(|it| self.location(it.range)).collect()
    }

    pub(crate) fn highlights(&self, position: Position) -> Vec<DocumentHighlight> {
        let highlight = |it: srml_ide::Occurrence| DocumentHighlight {
            range: self.range(it.range),
            kind: Some(match it.role {
                Role::Read => DocumentHighlightKind::READ,
                Role::Write => DocumentHighlightKind::WRITE,
                Role::Module | Role::Declaration => DocumentHighlightKind::TEXT,
            }),
        };
        srml_ide::occurrences(&self.analysis, self.offset(position))
            .into_iter()
            .map(highlight)
            .collect()
    }

    pub(crate) fn outline(&self, is_nested: bool) -> DocumentSymbolResponse {
        match is_nested {
            true => Vec::from_iter(
                srml_ide::symbols(&self.analysis).iter().map(|it| self.nested_symbol(it)),
            )
            .into(),
            false => self.matching_symbols("").into(),
        }
    }

    #[expect(deprecated, reason = "the field `deprecated` has to be given")]
    fn nested_symbol(&self, symbol: &Symbol) -> DocumentSymbol {
        DocumentSymbol {
            name: symbol.name.clone(),
            detail: symbol.detail.clone(),
            kind: kind_of(symbol),
            tags: None,
            deprecated: None,
            range: self.range(symbol.range),
            selection_range: self.range(symbol.focus),
            children: Some(symbol.children.iter().map(|it| self.nested_symbol(it)).collect()),
        }
    }

    /// Those whose name has the query's letters in order, whatever their case.
    #[expect(deprecated, reason = "the field `deprecated` has to be given")]
    pub(crate) fn matching_symbols(&self, query: &str) -> Vec<SymbolInformation> {
        let matches = |name: &str| {
            let mut letters = name.chars();
            query.chars().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
        };
        let symbols = srml_ide::symbols(&self.analysis);
        let all = symbols.iter().flat_map(|it| {
            [(it, None)].into_iter().chain(it.children.iter().map(move |child| (child, Some(it))))
        });
        let describe = |(symbol, parent): (&Symbol, Option<&Symbol>)| SymbolInformation {
            name: symbol.name.clone(),
            kind: kind_of(symbol),
            tags: None,
            deprecated: None,
            location: self.location(symbol.range),
            container_name: parent.map(|parent| parent.name.clone()),
        };
        all.filter(|(symbol, _)| matches(&symbol.name)).map(describe).collect()
    }

    pub(crate) fn folds(&self) -> Vec<FoldingRange> {
        let fold = |fold: srml_ide::Fold| FoldingRange {
            start_line: fold.first_line,
            end_line: fold.last_line,
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..FoldingRange::default()
        };
        srml_ide::folds(&self.analysis).into_iter().map(fold).collect()
    }

    pub(crate) fn selection(&self, position: Position) -> SelectionRange {
        let mut ranges = srml_ide::selections(&self.analysis, self.offset(position));
        // Each range nests one deeper in JSON, whose readers commonly stop at 128.
        ranges.drain(ranges.len().min(64) - 1..ranges.len() - 1);
        let nest =
            |parent, range| Some(Box::new(SelectionRange { range: self.range(range), parent }));
        ranges.into_iter().rev().fold(None, nest).map_or_else(SelectionRange::default, |it| *it)
    }
}

fn kind_of(symbol: &Symbol) -> SymbolKind {
    match symbol.kind {
        srml_ide::SymbolKind::Module => SymbolKind::MODULE,
        srml_ide::SymbolKind::Variable => SymbolKind::VARIABLE,
        srml_ide::SymbolKind::Goal | srml_ide::SymbolKind::Property => SymbolKind::PROPERTY,
    }
}

/// The matching symbols of the models in some folders, except those that are open.
pub(crate) fn symbols_on_disk(
    folders: &[PathBuf],
    open: &HashSet<PathBuf>,
    query: &str,
    unit: Unit,
) -> Vec<SymbolInformation> {
    let is_visible = |it: &walkdir::DirEntry| {
        it.depth() == 0 || !it.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = folders.iter().flat_map(|it| {
        walkdir::WalkDir::new(it).sort_by_file_name().into_iter().filter_entry(is_visible)
    });
    let models = entries
        .flatten()
        .filter(|it| srml_syntax::has_model_extension(it.path()) && !open.contains(it.path()));
    let read = |entry: walkdir::DirEntry| {
        entry.metadata().ok().filter(|it| it.is_file() && it.len() <= LARGEST_FILE)?;
        let (text, _) = srml_syntax::decode(&std::fs::read(entry.path()).ok()?).ok()?;
        Some(
            Document::new(Url::from_file_path(entry.path()).ok()?, 0, text, unit)
                .matching_symbols(query),
        )
    };
    // One folder of a workspace may lie inside another.
    let mut seen = HashSet::new();
    models
        .filter(|it| seen.insert(it.path().to_owned()))
        .take(MOST_FILES)
        .filter_map(read)
        .flatten()
        .collect()
}
