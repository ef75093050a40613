//! Typed views of the tree. They read the green tree directly, so a walk allocates nothing.

use rowan::{GreenNodeData, Language, NodeOrToken, TextRange, TextSize};

use super::kind::{Srml, SyntaxKind as Kind};

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

#[derive(Clone, Copy)]
pub struct Node<'a> {
    green: &'a GreenNodeData,
    start: TextSize,
}

impl<'a> Node<'a> {
    pub fn kind(self) -> Kind {
        Srml::kind_from_raw(self.green.kind())
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub(crate) fn elements(self) -> impl Iterator<Item = NodeOrToken<Node<'a>, Token<'a>>> {
        let mut offset = self.start;
        self.green.children().map(move |child| {
            let range = TextRange::at(offset, child.text_len());
            offset = range.end();
            match child {
                NodeOrToken::Node(green) => NodeOrToken::Node(Node { green, start: range.start() }),
                NodeOrToken::Token(it) => NodeOrToken::Token(Token {
                    kind: Srml::kind_from_raw(it.kind()),
                    text: it.text(),
                    range,
                }),
            }
        })
    }

    pub(crate) fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.elements().filter_map(NodeOrToken::into_node)
    }

    /// The direct tokens that are not trivia.
    fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.elements().filter_map(NodeOrToken::into_token).filter(|token| !token.kind.is_trivia())
    }

    fn token(self, kind: Kind) -> Option<Token<'a>> {
        self.tokens().find(|token| token.kind == kind)
    }

    /// Every token below this node, trivia too.
    pub fn visit_tokens(self, visit: &mut impl FnMut(Token<'a>)) {
        for element in self.elements() {
            match element {
                NodeOrToken::Node(node) => node.visit_tokens(visit),
                NodeOrToken::Token(token) => visit(token),
            }
        }
    }

    /// Whether the parser lost its way directly in this node.
    pub fn is_damaged(self) -> bool {
        self.children().any(|child| child.kind() == Kind::Error)
    }

    fn formula(self) -> Option<Formula<'a>> {
        self.children().find_map(Formula::cast)
    }
}

macro_rules! views {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name<'a>(pub Node<'a>);
    )*};
}

views!(File, Module, Section, Entry, Assignment, Formula);

pub enum Item<'a> {
    Module(Module<'a>),
    Property(Section<'a>),
}

impl<'a> File<'a> {
    pub(crate) fn new(green: &'a GreenNodeData) -> Self {
        File(Node { green, start: 0.into() })
    }

    /// For a tree from [`Parse::of_formula`](crate::Parse::of_formula).
    pub fn formula(self) -> Option<Formula<'a>> {
        self.0.formula()
    }

    pub fn items(self) -> impl Iterator<Item = Item<'a>> {
        self.0.children().filter_map(|node| match node.kind() {
            Kind::Module => Some(Item::Module(Module(node))),
            Kind::Property => Some(Item::Property(Section(node))),
            _ => None,
        })
    }
}

impl<'a> Module<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    pub fn variables(self) -> impl Iterator<Item = Token<'a>> {
        self.controls().into_iter().flat_map(Node::tokens).filter(|token| token.kind == Kind::Name)
    }

    pub fn controls(self) -> Option<Node<'a>> {
        self.0.children().find(|node| node.kind() == Kind::Controls)
    }

    pub fn sections(self) -> impl Iterator<Item = Section<'a>> {
        self.0
            .children()
            .filter(|node| matches!(node.kind(), Kind::Init | Kind::Update | Kind::Goal))
            .map(Section)
    }
}

impl<'a> Section<'a> {
    pub fn keyword(self) -> Option<Token<'a>> {
        self.0.tokens().next()
    }

    /// Its commands or claims.
    pub fn entries(self) -> impl Iterator<Item = Entry<'a>> {
        self.0.children().map(Entry)
    }
}

impl<'a> Entry<'a> {
    /// A command's guard, or a claim's formula.
    pub fn formula(self) -> Option<Formula<'a>> {
        self.0.formula()
    }

    pub fn assignments(self) -> impl Iterator<Item = Assignment<'a>> {
        self.0.children().filter(|node| node.kind() == Kind::Assignment).map(Assignment)
    }
}

impl<'a> Assignment<'a> {
    pub fn target(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    pub fn value(self) -> Option<Formula<'a>> {
        self.0.formula()
    }
}

pub enum Shape<'a> {
    Variable {
        name: Token<'a>,
        is_primed: bool,
    },
    Literal(bool),
    Paren,
    /// With the operator's kind.
    Prefix(Kind),
    Chain(Kind),
    Missing,
}

impl<'a> Formula<'a> {
    fn cast(node: Node<'a>) -> Option<Self> {
        (Kind::Variable..=Kind::Chain).contains(&node.kind()).then_some(Formula(node))
    }

    pub fn shape(self) -> Shape<'a> {
        let mut tokens = self.0.tokens();
        match (self.0.kind(), tokens.next()) {
            (Kind::Variable, Some(name)) => {
                Shape::Variable { name, is_primed: tokens.next().is_some() }
            }
            (Kind::Literal, Some(token)) => Shape::Literal(token.kind == Kind::True),
            (Kind::Paren, _) => Shape::Paren,
            (Kind::Prefix, Some(operator)) => Shape::Prefix(operator.kind),
            (Kind::Chain, Some(operator)) => Shape::Chain(operator.kind),
            _ => Shape::Missing,
        }
    }

    /// Where the parser found no operand, there is one of shape [`Shape::Missing`].
    pub fn operands(self) -> impl Iterator<Item = Formula<'a>> {
        self.0.children().map(Formula)
    }
}
