//! The words of an assertion up to its formula. None of them is reserved.

use super::words::Word;
use crate::tree::SyntaxKind::{self, *};

/// The word that follows a player or a profile.
fn verb(word: &str) -> Option<SyntaxKind> {
    match word {
        "follow" | "follows" => Some(FollowKw),
        "is" => Some(IsKw),
        "can" => Some(CanKw),
        "cannot" => Some(CannotKw),
        _ => None,
    }
}

impl Word<'_> {
    /// For a word outside all brackets, before any `has` or `force`. `None` leaves it to the usual rules.
    pub(super) fn kind_in_assertion(&self) -> Option<SyntaxKind> {
        let ((kind, word), (after, next_word)) = (self.at(0), self.at(1));
        if kind != Name {
            return None;
        }
        let is_named = after == Equals || next_word == "in";
        match (self.before, word) {
            (Bullet | Colon, "given") => Some(GivenKw),
            (Bullet | Colon, "some") => Some(SomeKw),
            (Bullet | Colon, "every") => Some(EveryKw),
            (Bullet | Colon, "no") => Some(NoKw),
            (Bullet | Colon | GivenKw | Comma, "all") if !is_named => Some(AllKw),
            (AllKw, "but") => Some(ButKw),
            (ButKw, "any") if after.starts_operand() && verb(next_word).is_none() => Some(AnyKw),
            (IsKw, "not") => Some(NotKw),
            (CanKw | CannotKw, "force") => Some(ForceKw),
            (before, "has") if before.ends_operand() => Some(HasKw),
            (before, _) if before.ends_operand() || before == AllKw => verb(word),
            (_, _) => verb(next_word).map(|_| Name),
        }
    }

    /// Where an item can start, `test` and a name, or a `test` that still lacks its name.
    pub(super) fn test_keyword(&self) -> Option<SyntaxKind> {
        let (after, next_word) = self.at(1);
        let is_whole =
            after == Name && !matches!(next_word, "in" | "then" | "else" | "worth" | "remembers");
        let starts_item = matches!(self.before, End | Semicolon);
        let is_keyword =
            is_whole && (starts_item || self.at(2).0 == Bullet) || after == Bullet && starts_item;
        (self.at(0).1 == "test" && is_keyword).then_some(TestKw)
    }
}
