//! The kinds of tokens and nodes, with the spellings that the lexer accepts.

use logos::Logos;

macro_rules! syntax_kinds {
    ($($(#[$attribute:meta])* $name:ident,)*) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[logos(subpattern letter = r"[A-Za-z_À-ÖØ-öø-ɏͰ-ԯ]")]
        #[repr(u16)]
        pub enum SyntaxKind {
            $($(#[$attribute])* $name,)*
        }

        const KINDS: &[SyntaxKind] = &[$(SyntaxKind::$name,)*];
    };
}

syntax_kinds! {
    #[regex(r"[\s\u{feff}\u{200b}]+")] Whitespace,
    #[regex(r"--[^\r\n]*", allow_greedy = true)] Comment,
    #[regex(r"(//|#|%)[^\r\n]*", allow_greedy = true)]
    #[token("/*", block_comment)] ForeignComment,
    // Wider than the language allows, so that `café` is one wrong name and not three tokens.
    #[regex("(?&letter)((?&letter)|[0-9])*", priority = 1)] Name,
    #[regex("[0-9]+")] Number,
    #[token("module")] ModuleKw,
    #[token("controls")] ControlsKw,
    #[token("init")] InitKw,
    #[token("update")] UpdateKw,
    #[token("goal")] GoalKw,
    #[token("property")] PropertyKw,
    #[token("true")] #[token("⊤")] True,
    #[token("false")] #[token("⊥")] False,
    #[token("!")] #[token("¬")] Not,
    #[token("X")] Next,
    #[token("F")] #[token("<>")] #[token("◇")] #[token("◊")] #[token("⋄")] Eventually,
    #[token("G")] #[token("[]")] #[token("□")] #[token("◻")] Always,
    #[token("U")] Until,
    #[token("and")] #[token("&&")] #[token("&")] #[token("∧")] And,
    #[token("or")] #[token("||")] #[token("|")] #[token("∨")] Or,
    #[token("->")] #[token("→")] Implies,
    #[regex("<-+>")] #[token("↔")] Iff,
    #[token("::")] Bullet,
    #[token("~>")] #[token("∼>")] #[token("⇝")] #[token("↝")] LeadsTo,
    #[token("'")] #[token("’")] #[token("‘")] #[token("′")] Prime,
    #[token(":=")] Becomes,
    #[token("=")] Equals,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("=>")] #[token("<=>")] #[token("==")] #[token("!=")] Unknown,
    // Names that their surroundings show to be something else.
    JoinedOperators,
    OldGoalsKw,
    PayoffsKw,
    End,

    File,
    Module,
    Controls,
    Init,
    Update,
    Goal,
    Property,
    Command,
    Assignment,
    Claim,
    Variable,
    Literal,
    Paren,
    Prefix,
    Chain,
    Error,
}

fn block_comment(lexer: &mut logos::Lexer<SyntaxKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find("*/").map_or(rest.len(), |at| at + 2));
}

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment | Self::ForeignComment)
    }

    pub fn is_prefix_operator(self) -> bool {
        matches!(
            self,
            Self::Not | Self::Next | Self::Eventually | Self::Always | Self::JoinedOperators
        )
    }

    pub fn is_infix_operator(self) -> bool {
        matches!(self, Self::Until | Self::And | Self::Or | Self::Implies | Self::Iff)
    }

    /// `module`, `controls`, or a keyword that opens a section.
    pub fn is_structure_keyword(self) -> bool {
        (Self::ModuleKw..=Self::PropertyKw).contains(&self)
    }

    pub(crate) fn ends_operand(self) -> bool {
        matches!(self, Self::Name | Self::Close | Self::True | Self::False | Self::Prime)
    }

    pub(crate) fn starts_operand(self) -> bool {
        self.is_prefix_operator()
            || matches!(self, Self::Name | Self::Open | Self::True | Self::False | Self::Number)
    }

    /// The standard spelling of a token that has only one.
    pub fn spelling(self) -> Option<&'static str> {
        Some(match self {
            Self::ModuleKw => "module",
            Self::ControlsKw => "controls",
            Self::InitKw => "init",
            Self::UpdateKw => "update",
            Self::GoalKw => "goal",
            Self::PropertyKw => "property",
            Self::True => "true",
            Self::False => "false",
            Self::Not => "!",
            Self::Next => "X",
            Self::Eventually => "F",
            Self::Always => "G",
            Self::Until => "U",
            Self::And => "and",
            Self::Or => "or",
            Self::Implies => "->",
            Self::Iff => "<->",
            Self::Bullet => "::",
            Self::LeadsTo => "~>",
            Self::Prime => "'",
            Self::Becomes => ":=",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Srml {}

impl rowan::Language for Srml {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        KINDS[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        kind.into()
    }
}

impl From<SyntaxKind> for rowan::SyntaxKind {
    fn from(kind: SyntaxKind) -> Self {
        Self(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<Srml>;
pub type SyntaxToken = rowan::SyntaxToken<Srml>;
