//! The moves that a player is offered, in the simulator and in a play.

use srml_model::{Choices, ModuleId, Move, Offer, Ordinal, VarId};
use srml_report::{Model, words};

use super::entries::entry;
use super::view::{FreeView, OfferView};

/// A player with more moves is offered its commands, and the user types the value of each `any`.
const MOST_MOVES: usize = 12;

/// `picked` has the player's values after the move that is picked, if one is.
pub(crate) fn offers(
    model: Model,
    player: ModuleId,
    step: usize,
    choices: &Choices,
    picked: Option<&[Ordinal]>,
) -> Vec<OfferView> {
    let (game, variables) = (model.game, model.game.modules[player].variables);
    let picked = picked.and_then(|it| choices.move_to(it));
    let of_move = |Move { command, values }| Offer { command, values, free: Vec::new() };
    let offers = match choices.moves(MOST_MOVES) {
        Some(moves) => moves.into_iter().map(of_move).collect(),
        None => choices.offers(),
    };
    let view = |offer: Offer| {
        let own = picked.as_ref().filter(|it| {
            it.command == offer.command && (!offer.free.is_empty() || it.values == offer.values)
        });
        let free = |&var: &VarId| {
            let variable = &game.variables[var];
            let value = |it: &Move| variable.domain.value(it.values[variables.position(var)]);
            FreeView {
                name: variable.name.clone(),
                r#type: words::clipped(&variable.domain.to_string(), 40),
                value: own.map(|it| value(it).to_string()),
            }
        };
        let fixed = variables.iter().zip(&offer.values).filter(|it| !offer.free.contains(&it.0));
        let origin = offer.command.map(|it| model.command(player, step, it));
        OfferView {
            label: match own {
                Some(it) => words::choice(game, player, &it.values),
                None => words::offer(game, player, &offer),
            },
            values: fixed.map(|(var, &it)| entry(&game.variables[var], it)).collect(),
            free: offer.free.iter().map(free).collect(),
            line: origin.map(|it| model.analysis.line_of(it.node)),
            command_label: origin.and_then(|it| model.analysis.label(it)),
            is_picked: own.is_some(),
        }
    };
    // A pick is put down to the first command that makes it, so a later one could never be picked.
    let is_shadowed = |offer: &Offer| {
        offer.free.is_empty()
            && choices.move_to(&offer.values).is_some_and(|it| it.command != offer.command)
    };
    offers.into_iter().filter(|it| !is_shadowed(it)).map(view).collect()
}

/// The offers in a play. The `agreed` move is picked, and has an offer of its own even if it comes
/// from an `any`, so that nothing need be typed to make it.
pub(super) fn offers_in_play(
    model: Model,
    player: ModuleId,
    step: usize,
    choices: &Choices,
    agreed: Option<&[Ordinal]>,
) -> Vec<OfferView> {
    let picked = offers(model, player, step, choices, agreed);
    let Some(open) = picked.iter().find(|it| it.is_picked && !it.free.is_empty()) else {
        return picked;
    };
    let typed =
        open.free.iter().filter_map(|it| Some(format!("{}={}", it.name, it.value.as_ref()?)));
    let own = OfferView {
        label: open.label.clone(),
        values: open.values.iter().cloned().chain(typed).collect(),
        free: Vec::new(),
        line: open.line,
        command_label: open.command_label.clone(),
        is_picked: true,
    };
    [own].into_iter().chain(offers(model, player, step, choices, None)).collect()
}
