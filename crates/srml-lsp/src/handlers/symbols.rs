//! The outline of a document, and the search for a name through a workspace.

use std::collections::HashSet;
use std::path::PathBuf;

use srml_analysis::Analysis;
use srml_analysis::hir::ItemKind;
use srml_ide::OutlineItem;
use srml_syntax::Unit;
use tower_lsp::lsp_types::*;

use crate::documents::text::Text;

/// Bounds on a search through the files of a workspace that are not open.
const MOST_FILES: usize = 500;
const LARGEST_FILE: u64 = 1 << 20;

pub(super) fn outline(text: &Text, is_nested: bool) -> DocumentSymbolResponse {
    match is_nested {
        true => Vec::from_iter(
            srml_ide::outline(&text.analysis).iter().map(|it| nested_symbol(text, it)),
        )
        .into(),
        false => matching_symbols(text, "").into(),
    }
}

#[expect(deprecated, reason = "the field `deprecated` has to be given")]
fn nested_symbol(text: &Text, symbol: &OutlineItem) -> DocumentSymbol {
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: symbol.detail.clone(),
        kind: kind_of(symbol),
        tags: None,
        deprecated: None,
        range: text.range(symbol.range),
        selection_range: text.range(symbol.focus),
        children: Some(symbol.children.iter().map(|it| nested_symbol(text, it)).collect()),
    }
}

/// Those whose name has the query's letters in order, whatever their case.
#[expect(deprecated, reason = "the field `deprecated` has to be given")]
pub(super) fn matching_symbols(text: &Text, query: &str) -> Vec<SymbolInformation> {
    let matches = |name: &str| {
        let mut letters = name.chars();
        query.chars().all(|wanted| letters.any(|it| it.eq_ignore_ascii_case(&wanted)))
    };
    let symbols = srml_ide::outline(&text.analysis);
    let mut all = Vec::new();
    flatten(&symbols, None, &mut all);
    let describe = |(symbol, parent): (&OutlineItem, Option<&OutlineItem>)| SymbolInformation {
        name: symbol.name.clone(),
        kind: kind_of(symbol),
        tags: None,
        deprecated: None,
        location: text.location(symbol.range),
        container_name: parent.map(|parent| parent.name.clone()),
    };
    all.into_iter().filter(|(symbol, _)| matches(&symbol.name)).map(describe).collect()
}

/// Adds each symbol with its parent, and then the symbols inside it.
fn flatten<'a>(
    symbols: &'a [OutlineItem],
    parent: Option<&'a OutlineItem>,
    all: &mut Vec<(&'a OutlineItem, Option<&'a OutlineItem>)>,
) {
    for symbol in symbols {
        all.push((symbol, parent));
        flatten(&symbol.children, Some(symbol), all);
    }
}

fn kind_of(symbol: &OutlineItem) -> SymbolKind {
    match symbol.kind {
        srml_ide::OutlineKind::Module => SymbolKind::MODULE,
        srml_ide::OutlineKind::Item(ItemKind::Constant) => SymbolKind::CONSTANT,
        srml_ide::OutlineKind::Item(ItemKind::Type) => SymbolKind::ENUM,
        srml_ide::OutlineKind::Item(ItemKind::Definition) => SymbolKind::FUNCTION,
        srml_ide::OutlineKind::Concept => SymbolKind::ENUM_MEMBER,
        srml_ide::OutlineKind::Profile | srml_ide::OutlineKind::Test => SymbolKind::NAMESPACE,
        srml_ide::OutlineKind::Strategy => SymbolKind::METHOD,
        srml_ide::OutlineKind::Variable => SymbolKind::VARIABLE,
        srml_ide::OutlineKind::Goal | srml_ide::OutlineKind::Property => SymbolKind::PROPERTY,
    }
}

/// The matching symbols of the models in some folders, except those that are open.
pub(super) fn symbols_on_disk(
    folders: &[PathBuf],
    open: &HashSet<PathBuf>,
    query: &str,
    unit: Unit,
) -> Vec<SymbolInformation> {
    let models = folders.iter().flat_map(|folder| srml_files::models_in(folder)).flatten();
    let read = |path: PathBuf| {
        path.metadata().ok().filter(|it| it.len() <= LARGEST_FILE)?;
        let analysis = Analysis::new(srml_files::read_model(&path).ok()?.text);
        let text = Text { uri: Url::from_file_path(path).ok()?, version: 0, analysis, unit };
        Some(matching_symbols(&text, query))
    };
    // One folder of a workspace may lie inside another, so a file may be found twice.
    let mut seen = open.clone();
    models
        .filter(|path| seen.insert(path.clone()))
        .take(MOST_FILES)
        .filter_map(read)
        .flatten()
        .collect()
}
