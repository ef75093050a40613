//! Typed views of the tree. They read the green tree directly, so a walk allocates nothing.

pub use rowan::NodeOrToken;
use rowan::{GreenNodeData, Language, TextRange, TextSize};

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

    pub fn elements(self) -> impl Iterator<Item = NodeOrToken<Node<'a>, Token<'a>>> {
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

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        self.elements().filter_map(NodeOrToken::into_node)
    }

    /// The direct tokens that are not trivia.
    pub fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        self.elements().filter_map(NodeOrToken::into_token).filter(|token| !token.kind.is_trivia())
    }

    pub fn token(self, kind: Kind) -> Option<Token<'a>> {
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

    /// The first child that is a formula, a set or a table.
    pub fn formula(self) -> Option<Formula<'a>> {
        self.children().find_map(Formula::cast)
    }

    pub fn child(self, kind: Kind) -> Option<Node<'a>> {
        self.children().find(|node| node.kind() == kind)
    }

    /// What stands in the square brackets after this node's name: binders, expressions and errors.
    pub fn indices(self) -> impl Iterator<Item = Node<'a>> {
        self.child(Kind::Indices).into_iter().flat_map(Node::children)
    }
}

macro_rules! views {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy)]
        pub struct $name<'a>(pub Node<'a>);
    )*};
}

// A strategy has the same parts as a module, and so the same view.
views!(File, Declaration, Profile, Module, Variable, Section, Entry, Assignment, Formula);

pub enum Item<'a> {
    Declaration(Declaration<'a>),
    Module(Module<'a>),
    Property(Section<'a>),
    Concept(Node<'a>),
    Profile(Profile<'a>),
    /// Its entries are assertions.
    Test(Section<'a>),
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
            Kind::Const | Kind::Type | Kind::Define => Some(Item::Declaration(Declaration(node))),
            Kind::Module => Some(Item::Module(Module(node))),
            Kind::Property => Some(Item::Property(Section(node))),
            Kind::Concept => Some(Item::Concept(node)),
            Kind::Profile => Some(Item::Profile(Profile(node))),
            Kind::Test => Some(Item::Test(Section(node))),
            _ => None,
        })
    }
}

impl<'a> Declaration<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    pub fn parameters(self) -> impl Iterator<Item = Token<'a>> {
        self.0
            .child(Kind::Parameters)
            .into_iter()
            .flat_map(Node::tokens)
            .filter(|it| it.kind == Kind::Name)
    }

    /// A constant's value, a type's set or a definition's expression.
    pub fn body(self) -> Option<Formula<'a>> {
        self.0.formula()
    }
}

impl<'a> Profile<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    pub fn strategies(self) -> impl Iterator<Item = Module<'a>> {
        self.0.children().filter(|node| node.kind() == Kind::Strategy).map(Module)
    }
}

impl<'a> Variable<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    /// The set after the colon.
    pub fn domain(self) -> Option<Formula<'a>> {
        self.0.formula()
    }
}

impl<'a> Module<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.0.token(Kind::Name)
    }

    pub fn variables(self) -> impl Iterator<Item = Variable<'a>> {
        self.controls()
            .into_iter()
            .flat_map(Node::children)
            .filter(|it| it.kind() == Kind::Declaration)
            .map(Variable)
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
    /// The name in square brackets after the `::`.
    pub fn label(self) -> Option<Token<'a>> {
        self.0.child(Kind::Label)?.token(Kind::Name)
    }

    /// The keyword `maximize` or `minimize`, if the entry is a measure.
    pub fn measure_keyword(self) -> Option<Token<'a>> {
        self.0.tokens().find(|it| matches!(it.kind, Kind::MaximizeKw | Kind::MinimizeKw))
    }

    /// Those after `for`.
    pub fn binders(self) -> impl Iterator<Item = Node<'a>> {
        self.0.children().filter(|node| node.kind() == Kind::Binder)
    }

    pub fn is_skip(self) -> bool {
        self.0.token(Kind::SkipKw).is_some()
    }

    /// A command's guard, a claim's formula, or a measure's expression.
    pub fn formula(self) -> Option<Formula<'a>> {
        self.0.formula()
    }

    /// The keyword `worth` with what follows it.
    pub fn worth_clause(self) -> Option<Node<'a>> {
        self.0.child(Kind::Worth)
    }

    pub fn worth(self) -> Option<Formula<'a>> {
        self.worth_clause()?.formula()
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

impl<'a> Formula<'a> {
    /// Sets and tables count as formulas here, since they stand in the same places of the tree.
    fn cast(node: Node<'a>) -> Option<Self> {
        (Kind::Variable..=Kind::Chain).contains(&node.kind()).then_some(Formula(node))
    }
}
