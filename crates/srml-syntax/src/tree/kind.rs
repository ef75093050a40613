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
    #[regex(r"(//|#)[^\r\n]*", allow_greedy = true)]
    #[token("/*", block_comment)] ForeignComment,
    // Wider than the language allows, so that `café` is one wrong name and not three tokens.
    #[regex("(?&letter)((?&letter)|[0-9])*", priority = 1)] Name,
    // Likewise, `2.5` is one wrong number.
    #[regex(r"[0-9]+|[0-9]*\.[0-9]+")] Number,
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
    #[token("=")] #[token("==")] Equals,
    #[token("!=")] #[token("≠")] NotEquals,
    #[token("<")] Less,
    #[token("<=")] #[token("≤")] AtMost,
    #[token(">")] Greater,
    #[token(">=")] #[token("≥")] AtLeast,
    #[token("+")] Plus,
    #[token("-")] #[token("−")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("%")] Percent,
    #[regex(r"\.\.+|…")] DotDot,
    #[token("?")] QuestionMark,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(",")] Comma,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("=>")] #[token("<=>")] Unknown,
    // Names that their surroundings show to be something else.
    ConstKw,
    TypeKw,
    DefineKw,
    ConceptKw,
    ProfileKw,
    TestKw,
    StrategyKw,
    RemembersKw,
    WorthKw,
    MaximizeKw,
    MinimizeKw,
    ForKw,
    InKw,
    IfKw,
    ThenKw,
    ElseKw,
    SkipKw,
    GivenKw,
    // Both `follow` and `follows`.
    FollowKw,
    AllKw,
    ButKw,
    AnyKw,
    SomeKw,
    EveryKw,
    NoKw,
    HasKw,
    IsKw,
    NotKw,
    CanKw,
    CannotKw,
    ForceKw,
    QuantifierKw,
    Release,
    WeakUntil,
    JoinedOperators,
    OldGoalsKw,
    PayoffsKw,
    End,

    File,
    Const,
    Type,
    Define,
    Parameters,
    Concept,
    Profile,
    Strategy,
    Test,
    Assertion,
    // One constant or binding after `given`.
    Given,
    // Some players, as in `all but ann`.
    Who,
    Player,
    Module,
    // The list after `controls`, or after `remembers`.
    Controls,
    Declaration,
    Indices,
    Bounds,
    Binder,
    Init,
    Update,
    Goal,
    Property,
    Label,
    Command,
    Assignment,
    Claim,
    Worth,
    Variable,
    Literal,
    Paren,
    Prefix,
    Call,
    Quantified,
    Conditional,
    Comparison,
    Membership,
    Arithmetic,
    Range,
    List,
    Table,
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
        self.is_until_like() || matches!(self, Self::And | Self::Or | Self::Implies | Self::Iff)
    }

    /// `U`, `R` and `W`, which share a level.
    pub fn is_until_like(self) -> bool {
        matches!(self, Self::Until | Self::Release | Self::WeakUntil)
    }

    pub fn is_comparison(self) -> bool {
        (Self::Equals..=Self::AtLeast).contains(&self)
    }

    pub fn is_arithmetic(self) -> bool {
        (Self::Plus..=Self::Percent).contains(&self)
    }

    /// `const`, `type`, `define`, `concept`, `profile`, `test` or `strategy`.
    pub(crate) fn is_declaration_keyword(self) -> bool {
        (Self::ConstKw..=Self::StrategyKw).contains(&self)
    }

    /// A word that is a keyword here, but could be a name elsewhere.
    pub fn is_contextual_keyword(self) -> bool {
        (Self::ConstKw..=Self::QuantifierKw).contains(&self)
    }

    /// `module`, `controls`, or a keyword that opens a section.
    pub fn is_structure_keyword(self) -> bool {
        (Self::ModuleKw..=Self::PropertyKw).contains(&self)
    }

    pub fn ends_operand(self) -> bool {
        use SyntaxKind::*;
        matches!(self, Name | Number | Close | CloseSquare | CloseBrace | True | False | Prime)
    }

    pub(crate) fn starts_operand(self) -> bool {
        use SyntaxKind::*;
        self.is_prefix_operator()
            || matches!(self, Name | Open | True | False | Number | Minus | IfKw | QuantifierKw)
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
            Self::Equals => "=",
            Self::NotEquals => "!=",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Minus => "-",
            Self::DotDot => "..",
            Self::ConstKw => "const",
            Self::TypeKw => "type",
            Self::DefineKw => "define",
            Self::ConceptKw => "concept",
            Self::ProfileKw => "profile",
            Self::TestKw => "test",
            Self::StrategyKw => "strategy",
            Self::RemembersKw => "remembers",
            Self::WorthKw => "worth",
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
