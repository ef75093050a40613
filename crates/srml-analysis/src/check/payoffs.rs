//! Where `worth`, `wins` and `payoff` may stand.

use crate::diagnostics::{Code, Note};
use crate::hir::{Hir, ItemKind, NodeId};
use crate::scope::{Dependencies, Scope};

pub(crate) const ONLY_IN_ASSERTIONS: &str =
    "`follows` says whether a test has bound a player, so only an assertion can use it";

pub(super) fn check(hir: &Hir, scope: &Scope, dependencies: &Dependencies) -> Vec<Note> {
    if !hir.has_typed_forms {
        return Vec::new();
    }
    let worths = hir.properties().filter(|it| !it.is_damaged).filter_map(|it| it.worth);
    let mut notes = Vec::from_iter(worths.map(|worth| {
        let message = "only a goal has a worth, since a property belongs to no player";
        Note::new(Code::MisplacedPayoff, worth, message)
    }));

    let others = hir.items.iter().filter(|it| it.kind != ItemKind::Definition);
    let blocks = hir.modules_and_strategies().map(|it| it.id);
    let outside_properties =
        blocks.chain(others.filter_map(|it| it.body)).flat_map(|it| hir.reads(it));
    notes.extend(
        outside_properties
            .filter(|&it| dependencies.of(hir, scope, it).reads_payoffs)
            .map(|it| outside_property(hir, scope, it)),
    );
    notes
}

fn outside_property(hir: &Hir, scope: &Scope, name: NodeId) -> Note {
    let cause = match scope.global(hir, name) {
        Some(_) if hir.has_spelling("follows") => "uses `wins`, `payoff` or `follows`",
        Some(_) => "uses `wins` or `payoff`",
        None if hir.name(name) == "follows" => {
            return Note::new(Code::MisplacedPayoff, name, ONLY_IN_ASSERTIONS);
        }
        None => "speaks of the players' goals",
    };
    let message = format!("`{}` {cause}, so only a property can use it", hir.name(name));
    Note::new(Code::MisplacedPayoff, name, message)
}
