//! Definitions, references and highlights.

use srml_analysis::hir::{Hir, Kind, NodeId, Role};
use srml_analysis::{Analysis, Meaning};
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

/// The module that a player's name means. Among several of that name, it is the one whose constant
/// indices are written alike, or else the first family.
pub(crate) fn module_meant_by(hir: &Hir, player: NodeId) -> Option<usize> {
    let indices = match hir.strategy_around(player).filter(|it| it.name == Some(player)) {
        Some(strategy) => strategy.indices.clone(),
        None => hir.ancestors(player).last().map_or(Vec::new(), |it| hir.place(it).1),
    };
    let printed = |indices: &[NodeId]| Vec::from_iter(indices.iter().map(|&it| hir.print(it)));
    let wanted = printed(&indices);
    hir.modules_named(player).min_by_key(|&module| {
        let own = &hir.modules[module].indices;
        (printed(own) != wanted, own.iter().all(|&it| hir.kind(it) != Kind::Binder))
    })
}

/// The name in the declaration of the profile that an assertion speaks of.
pub(crate) fn profile_meant_by(hir: &Hir, name: NodeId) -> Option<NodeId> {
    hir.profiles.iter().filter_map(|it| it.name).find(|&it| hir.spelling(it) == hir.spelling(name))
}

pub fn definition(analysis: &Analysis, offset: TextSize) -> Option<TextRange> {
    let declaration = match name_at(analysis, offset)? {
        (node, Role::Module | Role::Profile | Role::Label) => node,
        (node, Role::ProfileUse) => profile_meant_by(analysis.hir(), node)?,
        (node, Role::Player) => {
            analysis.hir().modules[module_meant_by(analysis.hir(), node)?].name?
        }
        (node, _) => match analysis.scope().meaning(analysis.hir(), node)? {
            Meaning::Global(id) => {
                let (hir, global) = (analysis.hir(), &analysis.scope().globals[id]);
                // Several modules may declare elements of one name, and each means its own first.
                let own = global
                    .variables(hir)
                    .find(|(module, _)| hir.contains(hir.modules[*module].id, node));
                own.map_or(global.node, |(_, variable)| variable.name)
            }
            Meaning::Local(declaration) => declaration,
            Meaning::Builtin(_) => return None,
        },
    };
    Some(analysis.range(declaration))
}

/// Every use of the name at an offset, its declaration included.
pub fn occurrences(analysis: &Analysis, offset: TextSize) -> Vec<Occurrence> {
    let Some((name, wanted)) = name_at(analysis, offset) else { return Vec::new() };
    let hir = analysis.hir();
    let meaning = |node| analysis.scope().meaning(hir, node);
    let occurrence = |node| match hir.kind(node) {
        Kind::Name(spelling, role)
            if Some(spelling) == hir.spelling(name)
                && role.name_space() == wanted.name_space()
                && meaning(node) == meaning(name) =>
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

    #[test]
    fn players_and_memory_lead_to_their_declarations() {
        let model = "module p[i in 0..1] controls p[i] init :: true ~> skip; module p[2] controls c init :: true ~> skip;
            property :: wins(p[0]) and payoff(p[2]) > 0;
            profile p strategy p[0] remembers x update :: x ~> x' := c; strategy p[2] remembers x : bool";
        for (at, declaration, count) in [
            ("p[0])", "p[i in", 6),
            ("p[2]) >", "p[2] controls", 6),
            ("p[2] remembers", "p[2] controls", 6),
            ("x ~>", "x update", 3),
            ("x : bool", "x : bool", 1),
            ("p strategy", "p strategy", 1),
        ] {
            let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
            let found = definition(&analysis, offset).map(|it| usize::from(it.start()));
            assert_eq!(
                (found, occurrences(&analysis, offset).len()),
                (model.find(declaration), count),
                "{at}"
            );
        }
    }

    #[test]
    fn binders_with_one_name_are_told_apart() {
        let (analysis, offset) =
            at_cursor("define f(i) = i; define g = forall(i in 0..1: f($0i) > 0);");
        let starts = occurrences(&analysis, offset)
            .iter()
            .map(|it| u32::from(it.range.start()))
            .collect_vec();
        assert_eq!(starts, [35, 48]);
        assert_eq!(definition(&analysis, offset), Some(TextRange::new(35.into(), 36.into())));
    }
}
