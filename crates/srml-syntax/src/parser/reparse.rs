//! Parsing again only the part of a text that an edit touched.

use rowan::{Direction, GreenNode, GreenToken, TextRange, TextSize};

use super::parse::{MAX_FILE_BYTES, Parse, parse_entry};
use crate::lexer::raw_tokens;
use crate::tree::Problem;
use crate::tree::SyntaxKind::*;
use crate::tree::{SyntaxNode, SyntaxToken};

impl Parse {
    /// The parse of `text`, which is the old text with `replaced` changed. `None` if the edit is not
    /// confined to one command, claim, comment or gap; [`Parse::new`] is needed then.
    pub fn reparse(&self, replaced: TextRange, text: &str) -> Option<Parse> {
        let old_length = self.green.text_len();
        if text.len().max(old_length.into()) > MAX_FILE_BYTES || self.is_context_dependent {
            return None;
        }
        let edit = Edit { replaced, text, old_length };
        let touching = self.syntax().token_at_offset(replaced.start());
        let entry = |token: &SyntaxToken| {
            token.parent_ancestors().find(|it| matches!(it.kind(), Command | Claim))
        };
        touching.into_iter().find_map(|token| match entry(&token) {
            Some(entry) => self.with_entry(&entry, &edit),
            None => self.with_gap(&token, &edit),
        })
    }

    fn with_entry(&self, entry: &SyntaxNode, edit: &Edit) -> Option<Parse> {
        let range = entry.text_range();
        let bullet = entry.first_token().filter(|it| it.kind() == Bullet)?.text_range();
        if bullet == range
            || !TextRange::new(bullet.end(), range.end()).contains_range(edit.replaced)
        {
            return None;
        }
        // The window takes in the next token, since how an entry ends depends on it.
        let root = self.syntax();
        let at = |offset| {
            root.token_at_offset(offset).right_biased().filter(|_| offset < edit.old_length)
        };
        let following = std::iter::successors(at(range.end()), |it| at(it.text_range().end()))
            .find(|it| !it.kind().is_trivia());
        let (kind, following) = match following {
            Some(token) if token.kind().spelling() == Some(token.text()) => {
                (token.kind(), token.text_range())
            }
            Some(_) => return None,
            None => (End, TextRange::empty(edit.old_length)),
        };
        let window = TextRange::new(range.start(), edit.moved(following.end()));
        let (parsed, found) = parse_entry(&edit.text[window], entry.kind())?;
        let fits = (found.kind, found.range.len()) == (kind, following.len())
            && found.range.end() == window.len()
            && !parsed.is_context_dependent
            && parsed.green.text_len() == edit.moved(range.end()) - range.start();
        fits.then(|| {
            let kept = self.problems.iter().filter(|it| it.entry != Some(range.start()));
            let mut problems = edit.shift(kept, range.end());
            problems.extend(parsed.problems.into_iter().map(|mut problem| {
                problem.shift(|offset| offset + range.start());
                problem
            }));
            assemble(entry.replace_with(parsed.green), problems)
        })
    }

    /// An edit that leaves the gap between two entries, sections or modules a mere gap.
    fn with_gap(&self, token: &SyntaxToken, edit: &Edit) -> Option<Parse> {
        let is_gap = |it: &SyntaxToken| matches!(it.kind(), Whitespace | Comment);
        let towards = |direction| {
            token
                .siblings_with_tokens(direction)
                .map_while(|it| it.into_token().filter(is_gap))
                .last()
        };
        let (first, last) = (towards(Direction::Prev)?, towards(Direction::Next)?);
        let old = first.text_range().cover(last.text_range());
        // A problem can depend on the gaps round its token.
        let is_near = |problem: &Problem| problem.range.intersect(old).is_some();
        if !old.contains_range(edit.replaced) || self.problems.iter().any(is_near) {
            return None;
        }
        let new = TextRange::new(old.start(), edit.moved(old.end()));
        let tokens = raw_tokens(edit.text, new);
        // Spaces at both ends keep the gap from merging with the tokens beside it.
        let is_fenced = (tokens.first()?.kind == Whitespace || new.start() == 0.into())
            && (tokens.last()?.kind == Whitespace || old.end() == edit.old_length);
        let root = self.syntax();
        let before = root.token_at_offset(old.start()).left_biased().filter(|it| *it != first);
        // After an operand, a new comment may be a slip for an arrow.
        let may_hold_arrow = before.as_ref().is_some_and(|it| it.kind().ends_operand())
            && edit.text[new].contains("->");
        // Where an entry lacks its `;`, a new comment may be what swallows it.
        let may_hold_end = before.as_ref().is_some_and(|it| it.kind() != Semicolon)
            && edit.text[new].contains([';', ',', '~']);
        let fits = is_fenced
            && !may_hold_arrow
            && !may_hold_end
            && !before.is_some_and(|it| it.kind().is_trivia())
            && !root.token_at_offset(old.end()).any(|it| it != last && it.kind().is_trivia())
            && tokens.iter().all(|it| matches!(it.kind, Whitespace | Comment));
        let parent = token.parent().filter(|_| fits)?;
        let green =
            tokens.iter().map(|it| GreenToken::new(it.kind.into(), &edit.text[it.range]).into());
        let spliced = parent.green().splice_children(first.index()..=last.index(), green);
        Some(assemble(parent.replace_with(spliced), edit.shift(self.problems.iter(), old.end())))
    }
}

fn assemble(green: GreenNode, mut problems: Vec<Problem>) -> Parse {
    crate::tree::sort_problems(&mut problems);
    Parse { green, problems, is_context_dependent: false }
}

struct Edit<'a> {
    replaced: TextRange,
    /// The whole text afterwards.
    text: &'a str,
    old_length: TextSize,
}

impl Edit<'_> {
    /// Where an offset at or after the replaced range has gone.
    fn moved(&self, offset: TextSize) -> TextSize {
        offset + TextSize::of(self.text) - self.old_length
    }

    fn shift<'a>(
        &self,
        problems: impl Iterator<Item = &'a Problem>,
        from: TextSize,
    ) -> Vec<Problem> {
        let mut problems: Vec<Problem> = problems.cloned().collect();
        problems
            .iter_mut()
            .for_each(|it| it.shift(|at| if at >= from { self.moved(at) } else { at }));
        problems
    }
}
