//! Definitions, references and highlights.

use srml_analysis::Analysis;
use srml_analysis::hir::{Kind, NodeId, Role};
use srml_syntax::{TextRange, TextSize};

pub struct Occurrence {
    pub range: TextRange,
    pub role: Role,
}

pub(crate) fn name_at(analysis: &Analysis, offset: TextSize) -> Option<(NodeId, Role)> {
    analysis.nodes_at(offset).find_map(|node| match analysis.hir().kind(node) {
        Kind::Name(_, role) => Some((node, role)),
        _ => None,
    })
}

pub fn definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let declaration = match name_at(analysis, offset)? {
        (node, Role::Module) => node,
        (node, _) => {
            analysis.scope().declarations[analysis.scope().resolve(analysis.hir(), node)?].node
        }
    };
    Some(analysis.range(declaration))
}

/// Every use of the name at an offset, its declaration included.
pub fn occurrences(analysis: &Analysis, offset: TextSize) -> Vec<Occurrence> {
    let Some((name, wanted)) = name_at(analysis, offset) else { return Vec::new() };
    let hir = analysis.hir();
    let occurrence = |node| match hir.kind(node) {
        // Modules and variables have separate name spaces.
        Kind::Name(symbol, role)
            if Some(symbol) == hir.spelling(name)
                && (role == Role::Module) == (wanted == Role::Module) =>
        {
            Some(Occurrence { range: analysis.range(node), role })
        }
        _ => None,
    };
    hir.all().filter_map(occurrence).collect()
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;
    use crate::fixture::at_cursor;

    #[test]
    fn references_tell_reads_from_writes_and_modules_from_variables() {
        let (analysis, offset) =
            at_cursor("module a controls a init :: true ~> a' := true; goal :: F a$0;");
        let found = occurrences(&analysis, offset)
            .iter()
            .map(|it| format!("{:?}@{:?}", it.role, it.range))
            .join(" ");
        assert_eq!(found, "Declaration@18..19 Write@36..37 Read@58..59");
        assert_eq!(definition(&analysis, offset), Some(TextRange::new(18.into(), 19.into())));
    }
}
