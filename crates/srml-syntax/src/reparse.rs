//! Parsing again only the part of a text that an edit touched.

use rowan::{GreenNode, GreenToken, TextRange, TextSize};

use crate::SyntaxKind::*;
use crate::lexer::lex;
use crate::parser::parse_entry;
use crate::problem::{self, Problem};
use crate::{MAX_FILE_BYTES, Parse, SyntaxNode, SyntaxToken};

impl Parse {
    /// The parse of `text`, which is the old text with `replaced` changed. `None` if the edit is not
    /// confined to one command, claim, comment or gap; [`Parse::new`] is needed then.
    pub fn reparse(&self, replaced: TextRange, text: &str) -> Option<Parse> {
        let old_length = self.green.text_len();
        if text.len().max(old_length.into()) > MAX_FILE_BYTES || self.declares_keyword {
            return None;
        }
        let edit = Edit { replaced, text, old_length };
        let touching = self.syntax().token_at_offset(replaced.start());
        let entry = |token: &SyntaxToken| {
            token.parent_ancestors().find(|it| matches!(it.kind(), Command | Claim))
        };
        touching.into_iter().find_map(|token| match entry(&token) {
            Some(entry) => self.with_entry(&entry, &edit),
            None => self.with_trivia(&token, &edit),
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
            && !parsed.declares_keyword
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

    fn with_trivia(&self, token: &SyntaxToken, edit: &Edit) -> Option<Parse> {
        let (kind, range) = (token.kind(), token.text_range());
        if !matches!(kind, Whitespace | Comment) || !range.contains_range(edit.replaced) {
            return None;
        }
        // A problem can depend on the gaps and comments round its token.
        let root = self.syntax();
        let left_of = |offset: TextSize| {
            root.token_at_offset(offset).left_biased().filter(|_| offset > 0.into())
        };
        let mut earlier =
            std::iter::successors(left_of(range.start()), |it| left_of(it.text_range().start()));
        let gap_start =
            earlier.find(|it| !it.kind().is_trivia()).map_or(0.into(), |it| it.text_range().end());
        let is_near = |problem: &Problem| {
            problem.range.intersect(TextRange::new(gap_start, range.end())).is_some()
        };
        let new = &edit.text[TextRange::new(range.start(), edit.moved(range.end()))];
        let is_same_kind = matches!(lex(new).all[..], [only] if only.kind == kind);
        // A gap that ended a comment's line must still do so.
        let breaks_line = |text: &str| text.starts_with(['\r', '\n']);
        let before = root.token_at_offset(range.start()).left_biased()?;
        let ends_comment = kind == Whitespace && matches!(before.kind(), Comment | ForeignComment);
        // Such a comment may be a slip for an arrow, which changes the entry before it.
        let may_be_arrow = [token.text(), new].iter().any(|it| it.starts_with("-->"));
        let fits = is_same_kind
            && !may_be_arrow
            && (!ends_comment || breaks_line(new))
            && !self.problems.iter().any(is_near);
        fits.then(|| {
            let green = token.replace_with(GreenToken::new(kind.into(), new));
            assemble(green, edit.shift(self.problems.iter(), range.end()))
        })
    }
}

fn assemble(green: GreenNode, mut problems: Vec<Problem>) -> Parse {
    problem::sort(&mut problems);
    Parse { green, problems, declares_keyword: false }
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
