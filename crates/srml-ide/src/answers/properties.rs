//! Finding a property again. A view names it by its number, which an edit may give to another.

use srml_model::PropertyId;
use srml_model::print::clipped;
use srml_report::Model;

/// Properties that agree on this many characters count as alike.
const WIDTH: usize = 2000;
/// A message quotes this many characters of a property.
const QUOTED_WIDTH: usize = 200;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum LostProperty {
    #[error("the property `{}` is no longer in the model", clipped(.0, QUOTED_WIDTH))]
    Gone(String),
    #[error("`among` has no property {0}; they count from 0")]
    NotAmong(usize),
}

pub(super) fn formula(model: Model, property: PropertyId) -> String {
    model.property(property, WIDTH)
}

pub(super) fn formulas(model: Model) -> Vec<String> {
    model.game.properties.indices().map(|it| formula(model, it)).collect()
}

/// The number that a property has now, if it had `number` among some `earlier` formulas.
pub fn renumbered(model: Model, earlier: &[String], number: usize) -> Result<usize, LostProperty> {
    place_among(&formulas(model), earlier, number)
}

fn place_among(now: &[String], earlier: &[String], number: usize) -> Result<usize, LostProperty> {
    let formula = earlier.get(number).ok_or(LostProperty::NotAmong(number))?;
    // A new formula in the same place of an equally long list is taken for an edit of the old one.
    let is_edit = |it: &String| now.len() == earlier.len() && !earlier.contains(it);
    let kept = (now.get(number) == Some(formula)).then_some(number);
    kept.or_else(|| now.iter().position(|it| it == formula))
        .or_else(|| now.get(number).is_some_and(is_edit).then_some(number))
        .ok_or_else(|| LostProperty::Gone(formula.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_property_is_followed_through_moves_and_edits_but_never_replaced() {
        let list = |letters: &str| Vec::from_iter(letters.chars().map(String::from));
        let place = |now| place_among(&list(now), &list("abc"), 1).ok();
        for (now, expected) in
            [("abc", 1), ("bc", 0), ("xabc", 2), ("acb", 2), ("axc", 1), ("bbc", 1)]
        {
            assert_eq!(place(now), Some(expected), "{now}");
        }
        for now in ["ac", "acx", "a", "", "axyc"] {
            assert_eq!(place(now), None, "{now}");
        }
        assert_eq!(place_among(&[], &[], 0), Err(LostProperty::NotAmong(0)));
    }
}
