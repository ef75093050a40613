//! The parser's entry points, and their result.

use rowan::{GreenNode, GreenToken, TextRange};

use super::cursor::Parser;
use crate::lexer::{Extent, Token};
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Problem, ProblemKind, SyntaxNode, ast, sort_problems};

pub const MAX_FILE_BYTES: usize = 16 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parse {
    pub(super) green: GreenNode,
    /// Sorted by position.
    pub(super) problems: Vec<Problem>,
    /// Some tokens were read by looking at text far away, so no part can be parsed again alone.
    pub(super) is_context_dependent: bool,
}

impl Parse {
    pub fn new(text: &str) -> Parse {
        if text.len() > MAX_FILE_BYTES {
            let message =
                format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
            let range = TextRange::default();
            let problem =
                Problem { kind: ProblemKind::TooLarge, range, message, fix: None, entry: None };
            let green = GreenNode::new(File.into(), [GreenToken::new(Unknown.into(), text).into()]);
            return Parse { green, problems: vec![problem], is_context_dependent: false };
        }
        let mut parser = Parser::new(text, Extent::Items);
        parser.file();
        finish(parser)
    }

    /// One formula, given apart from a model. The root has it as its only child.
    pub fn of_formula(text: &str) -> Parse {
        let mut parser = Parser::new(text, Extent::OneFormula);
        parser.lone(Parser::formula);
        finish(parser)
    }

    /// As [`Parse::of_formula`], for a constant's value, which may be a table.
    pub fn of_value(text: &str) -> Parse {
        let mut parser = Parser::new(text, Extent::OneFormula);
        parser.lone(Parser::given_value);
        finish(parser)
    }

    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    pub fn file(&self) -> ast::File<'_> {
        ast::File::new(&self.green)
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.kind != ProblemKind::Spelling)
    }
}

/// Parses the command or claim that the text starts with, if just one more boundary token follows
/// it, or none. Also gives that token.
pub(super) fn parse_entry(text: &str, kind: SyntaxKind) -> Option<(Parse, Token)> {
    let mut parser = Parser::new(text, Extent::Items);
    if !parser.at(Bullet) {
        return None;
    }
    parser.entry(kind);
    // A keyword after these may be a name, which depends on text beyond the keyword.
    let may_be_name = matches!(parser.previous().kind, Comma | ControlsKw | RemembersKw)
        || (parser.nth(0).is_declaration_keyword() && parser.previous().kind != Semicolon);
    let is_settled = parser.at_boundary() && parser.nth(1) == End && !may_be_name;
    let following = parser.token(0);
    is_settled.then(|| (finish(parser), following))
}

fn finish(mut parser: Parser) -> Parse {
    sort_problems(&mut parser.problems);
    let is_context_dependent = !parser.tokens.declared_keywords.is_empty()
        || parser.tokens.declares_measure_word
        || parser.tokens.has_long_arrow_candidate;
    Parse { green: parser.builder.finish(), problems: parser.problems, is_context_dependent }
}
