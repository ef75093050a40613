//! Name resolution. All variables share one scope; the first declaration of a name counts.

use crate::hir::{Hir, NodeId};

#[derive(Debug, PartialEq, Eq)]
pub struct Scope {
    /// By variable.
    pub declarations: Vec<Declaration>,
    pub names: Vec<String>,
    by_spelling: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Declaration {
    pub module: usize,
    pub node: NodeId,
}

impl Scope {
    pub(crate) fn new(hir: &Hir) -> Scope {
        let mut scope = Scope {
            declarations: Vec::new(),
            names: Vec::new(),
            by_spelling: vec![None; hir.spellings.len()],
        };
        for (module, definition) in hir.modules.iter().enumerate() {
            for &node in &definition.variables {
                if let Some(spelling) =
                    hir.spelling(node).filter(|_| scope.resolve(hir, node).is_none())
                {
                    scope.by_spelling[spelling.0 as usize] = Some(scope.declarations.len());
                    scope.declarations.push(Declaration { module, node });
                    scope.names.push(hir.name(node).to_owned());
                }
            }
        }
        scope
    }

    /// The variable with the spelling of a name node.
    pub fn resolve(&self, hir: &Hir, name: NodeId) -> Option<usize> {
        self.by_spelling[hir.spelling(name)?.0 as usize]
    }

    pub fn owner(&self, hir: &Hir, name: NodeId) -> Option<usize> {
        self.resolve(hir, name).map(|var| self.declarations[var].module)
    }
}
