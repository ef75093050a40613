//! Name resolution. All variables share one scope; the first declaration of a name counts.

use srml_model::Var;

use crate::hir::{Hir, Id};

#[derive(Debug, PartialEq, Eq)]
pub struct Scope {
    /// By variable.
    pub declarations: Vec<Declaration>,
    pub names: Vec<String>,
    by_symbol: Vec<Option<Var>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub module: usize,
    pub node: Id,
}

impl Scope {
    pub(crate) fn new(hir: &Hir) -> Scope {
        let mut scope = Scope {
            declarations: Vec::new(),
            names: Vec::new(),
            by_symbol: vec![None; hir.symbols.len()],
        };
        for (module, definition) in hir.modules.iter().enumerate() {
            for &node in &definition.variables {
                if let Some(symbol) =
                    hir.symbol(node).filter(|_| scope.resolve(hir, node).is_none())
                {
                    scope.by_symbol[symbol.0 as usize] = Some(scope.declarations.len());
                    scope.declarations.push(Declaration { module, node });
                    scope.names.push(hir.name(node).to_owned());
                }
            }
        }
        scope
    }

    /// The variable with the spelling of a name node.
    pub fn resolve(&self, hir: &Hir, name: Id) -> Option<Var> {
        self.by_symbol[hir.symbol(name)?.0 as usize]
    }

    pub fn owner(&self, hir: &Hir, name: Id) -> Option<usize> {
        self.resolve(hir, name).map(|var| self.declarations[var].module)
    }
}
