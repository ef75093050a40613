//! The outline of a model.

use srml_analysis::Analysis;
use srml_analysis::hir::{Entry, Id};
use srml_report::words::clipped;
use srml_syntax::TextRange;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Module,
    Variable,
    Goal,
    Property,
}

pub struct Symbol {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: Option<String>,
    pub range: TextRange,
    /// The part of `range` to put the cursor on.
    pub focus: TextRange,
    pub children: Vec<Symbol>,
}

pub fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let hir = analysis.hir();
    let leaf = |name: &str, kind, node: Id| {
        let range = analysis.range(node);
        Symbol {
            name: name.to_owned(),
            kind,
            detail: None,
            range,
            focus: range,
            children: Vec::new(),
        }
    };
    let claim = |name: &str, kind, entry: &Entry| Symbol {
        detail: entry.formula.map(|formula| clipped(&hir.print(formula), 60)),
        ..leaf(name, kind, entry.id)
    };
    let modules = hir.modules.iter().enumerate().map(|(index, module)| {
        let variables =
            module.variables.iter().map(|&node| leaf(hir.name(node), SymbolKind::Variable, node));
        Symbol {
            detail: (!module.is_environment).then(|| "player".into()),
            focus: analysis.range(module.name.unwrap_or(module.id)),
            children: variables
                .chain(module.goal().map(|goal| claim("goal", SymbolKind::Goal, goal)))
                .collect(),
            ..leaf(hir.module_name(index), SymbolKind::Module, module.id)
        }
    });
    let mut symbols: Vec<_> = modules
        .chain(hir.properties().map(|it| claim("property", SymbolKind::Property, it)))
        .collect();
    symbols.sort_by_key(|symbol| symbol.range.start());
    symbols
}
