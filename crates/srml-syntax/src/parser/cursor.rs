//! The parser's cursor: looking ahead, building the tree, and reporting.

use rowan::{Checkpoint, GreenNodeBuilder, TextRange, TextSize};

use crate::lexer::{Extent, Token, Tokens, lex};
use crate::tree::SyntaxKind::{self, *};
use crate::tree::{Fix, Problem, ProblemKind};

const MAX_DEPTH: usize = 256;

pub(super) struct Parser<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Tokens,
    /// The index of the next significant token.
    pub(super) position: usize,
    /// How many tokens, trivia included, are in the tree.
    emitted: usize,
    pub(super) builder: GreenNodeBuilder<'static>,
    pub(super) problems: Vec<Problem>,
    pub(super) entry: Option<TextSize>,
    /// After an error whose meaning is unclear, the rest of the entry or header is not judged.
    pub(super) is_lost: bool,
    pub(super) depth: usize,
    /// The token from which on `x' = e` is a slip for an assignment. Before it, that is a comparison.
    pub(super) action_start: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, extent: Extent) -> Self {
        Parser {
            text,
            tokens: lex(text, extent),
            position: 0,
            emitted: 0,
            builder: GreenNodeBuilder::new(),
            problems: Vec::new(),
            entry: None,
            is_lost: false,
            depth: 0,
            action_start: usize::MAX,
        }
    }

    pub(super) fn token(&self, ahead: usize) -> Token {
        match self.tokens.significant.get(self.position + ahead) {
            Some(&token) => token,
            None => Token { kind: End, range: TextRange::empty(TextSize::of(self.text)) },
        }
    }

    pub(super) fn previous(&self) -> Token {
        match self.position.checked_sub(1) {
            Some(position) => self.tokens.significant[position],
            None => self.token(0),
        }
    }

    pub(super) fn nth(&self, ahead: usize) -> SyntaxKind {
        self.token(ahead).kind
    }

    pub(super) fn at(&self, kind: SyntaxKind) -> bool {
        self.nth(0) == kind
    }

    pub(super) fn nth_text(&self, ahead: usize) -> &'a str {
        &self.text[self.token(ahead).range]
    }

    pub(super) fn current_text(&self) -> &'a str {
        self.nth_text(0)
    }

    pub(super) fn is_boundary(&self, ahead: usize) -> bool {
        match self.nth(ahead) {
            Bullet | OldGoalsKw | PayoffsKw | End => true,
            // This is a module without its keyword, unless the name ends an index that lacks its `]`.
            Name if self.nth(ahead + 1) == ControlsKw => {
                let before = (self.position + ahead).checked_sub(1);
                let before = before.map_or(End, |it| self.tokens.significant[it].kind);
                !before.is_arithmetic() && !matches!(before, InKw | DotDot | OpenSquare)
            }
            kind => {
                kind.is_declaration_keyword() || (kind.is_structure_keyword() && kind != ControlsKw)
            }
        }
    }

    pub(super) fn at_boundary(&self) -> bool {
        self.is_boundary(0)
    }

    /// The kinds from here to the next `;` or boundary.
    pub(super) fn rest_of_entry(&self) -> impl Iterator<Item = SyntaxKind> {
        (0..)
            .take_while(|&it| !self.is_boundary(it) && self.nth(it) != Semicolon)
            .map(|it| self.nth(it))
    }

    /// Puts the trivia before the next token into the current node.
    pub(super) fn flush(&mut self, judge_comments: bool) {
        while let Some(&Token { kind, range }) =
            self.tokens.all.get(self.emitted).filter(|it| it.kind.is_trivia())
        {
            if kind == ForeignComment && judge_comments {
                self.report_comment(range);
            }
            self.emit(kind, range);
        }
    }

    pub(super) fn emit(&mut self, kind: SyntaxKind, range: TextRange) {
        self.builder.token(kind.into(), &self.text[range]);
        self.emitted += 1;
    }

    /// Takes a token as it is.
    pub(super) fn skip(&mut self) {
        self.flush(true);
        let Token { kind, range } = self.token(0);
        self.emit(kind, range);
        self.position += 1;
    }

    /// Takes a token, and reports it if it is not spelt the standard way.
    pub(super) fn bump(&mut self) {
        let written = self.current_text();
        if let Some(standard) = self.nth(0).spelling().filter(|&it| it != written) {
            let (kind, message) = if written.contains("--") {
                (
                    ProblemKind::Syntax,
                    format!(
                        "`--` starts a comment, so `{written}` is no arrow: write `{standard}`"
                    ),
                )
            } else if written == "==" {
                (ProblemKind::Syntax, "SRML compares with `=`, not `==`".to_owned())
            } else if self.at(DotDot) {
                (ProblemKind::Syntax, "a range is written with two dots, as in `0..3`".to_owned())
            } else if !written.starts_with(|it: char| it.is_ascii_alphabetic()) {
                (
                    ProblemKind::Spelling,
                    format!("`{written}` is read as `{standard}`, the standard spelling"),
                )
            } else if written.eq_ignore_ascii_case(standard) && standard != "U" {
                (ProblemKind::KeywordCase, format!("keywords are lower case: write `{standard}`"))
            } else if written == "formula"
                || !(self.nth(0).is_structure_keyword() || self.nth(0).is_contextual_keyword())
            {
                (ProblemKind::Syntax, format!("SRML writes `{written}` as `{standard}`"))
            } else {
                (ProblemKind::Syntax, format!("expected `{standard}`, found `{written}`"))
            };
            let fix = self.respell(standard);
            self.report(kind, self.token(0).range, message, Some(fix));
        }
        self.skip();
    }

    /// Replaces the next token, with spaces where a word would run into its neighbours.
    pub(super) fn respell(&self, spelling: &str) -> Fix {
        let Token { kind, range } = self.token(0);
        let is_word = spelling.starts_with(|it: char| it.is_ascii_alphabetic());
        let (before, after) = (self.previous(), self.token(1));
        let is_operator = kind.is_prefix_operator() || kind.is_infix_operator() || kind == Comma;
        let space_before =
            self.position > 0 && before.range.end() == range.start() && before.kind.ends_operand();
        let space_after = after.range.start() == range.end() && (is_operator || after.kind == Name);
        let space = |wanted: bool| if is_word && wanted { " " } else { "" };
        let text = format!("{}{spelling}{}", space(space_before), space(space_after));
        Fix::replace(format!("Write `{spelling}`"), range, text)
    }

    pub(super) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(super) fn checkpoint(&mut self) -> Checkpoint {
        self.flush(true);
        self.builder.checkpoint()
    }

    pub(super) fn node(&mut self, kind: SyntaxKind, content: impl FnOnce(&mut Self)) {
        self.flush(true);
        self.builder.start_node(kind.into());
        content(self);
        self.builder.finish_node();
    }

    /// Puts tokens into an error node, up to a boundary or one that `stop` accepts.
    pub(super) fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        if !self.at_boundary() && !stop(self) {
            self.node(Error, |parser| {
                while !parser.at_boundary() && !stop(parser) {
                    parser.skip();
                }
            });
        }
    }

    /// Millions of brackets would take seconds to put into the tree one by one.
    pub(super) fn skip_entry_as_one_token(&mut self) {
        let count = self.rest_of_entry().count().max(1);
        let range = self.token(0).range.cover(self.token(count - 1).range);
        self.builder.token(Unknown.into(), &self.text[range]);
        self.position += count;
        self.emitted = self.tokens.all.partition_point(|token| token.range.end() <= range.end());
    }

    /// For a problem after which the meaning is still clear.
    pub(super) fn report(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
        fix: Option<Fix>,
    ) {
        if !self.is_lost {
            self.problems.push(Problem {
                kind,
                range,
                message: message.into(),
                fix,
                entry: self.entry,
            });
        }
    }

    /// For an error after which the meaning is unclear. An empty error node marks the place.
    pub(super) fn fail(
        &mut self,
        kind: ProblemKind,
        range: TextRange,
        message: impl Into<String>,
        fix: Option<Fix>,
    ) {
        self.report(kind, range, message, fix);
        self.is_lost = true;
        self.builder.start_node(Error.into());
        self.builder.finish_node();
    }

    pub(super) fn expected(&mut self, wanted: &str) {
        if self.fail_at_comment_with(";", None) || self.fail_at_habit() {
            return;
        }
        // A boundary is fine as it is: what is wrong lies before it.
        let (range, message) = match self.nth(0) {
            End => (self.previous().range, format!("expected {wanted}, found the end")),
            _ if self.at_boundary() && self.position > 0 => {
                (self.previous().range, format!("expected {wanted} before `{}`", self.shown()))
            }
            _ => (self.token(0).range, format!("expected {wanted}, found `{}`", self.shown())),
        };
        self.fail(ProblemKind::Syntax, range, message, None);
    }

    /// A node that counts as one level of nesting.
    pub(super) fn nested(&mut self, kind: SyntaxKind, content: impl FnOnce(&mut Self)) {
        if self.depth == MAX_DEPTH {
            let message =
                format!("this formula is nested deeper than the limit of {MAX_DEPTH} levels");
            self.fail(ProblemKind::TooDeep, self.token(0).range, message, None);
            return self.node(Error, Self::skip_entry_as_one_token);
        }
        self.depth += 1;
        self.node(kind, content);
        self.depth -= 1;
    }

    /// Puts all since a checkpoint into a node, and goes on inside it.
    pub(super) fn wrap(
        &mut self,
        start: Checkpoint,
        kind: SyntaxKind,
        rest: impl FnOnce(&mut Self),
    ) {
        self.builder.start_node_at(start, kind.into());
        rest(self);
        self.builder.finish_node();
    }

    /// Takes a token that the grammar requires, and tells whether it was there.
    pub(super) fn require(&mut self, kind: SyntaxKind, wanted: &str) -> bool {
        let is_there = self.eat(kind);
        if !is_there {
            self.expected(wanted);
        }
        is_there
    }

    pub(super) fn fail_at_stray_token(&mut self) {
        let (range, token) = (self.token(0).range, self.shown());
        let fix = Fix::replace(format!("Remove `{token}`"), range, "");
        self.fail(ProblemKind::Syntax, range, format!("no `{token}` belongs here"), Some(fix));
    }

    /// The next token's text, fit for a message.
    pub(super) fn shown(&self) -> String {
        let escape =
            |it: char| if it.is_control() { it.escape_unicode().to_string() } else { it.into() };
        self.current_text().chars().take(40).map(escape).collect()
    }

    pub(super) fn report_comment(&mut self, range: TextRange) {
        let text = &self.text[range];
        let marker = text.len() - text.trim_start_matches(['/', '#', '%']).len();
        let fix = (!text.starts_with("/*")).then(|| {
            Fix::replace("Write `--`", TextRange::at(range.start(), (marker as u32).into()), "--")
        });
        let (kind, message) = (ProblemKind::CommentStyle, "comments start with `--`".into());
        self.problems.push(Problem { kind, range, message, fix, entry: self.entry });
    }
}
