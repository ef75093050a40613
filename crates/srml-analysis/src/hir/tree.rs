//! The nodes of the structure, and ways to walk them.

use std::ops::Range;

use srml_model::Connective;

/// A node. Nodes are numbered in source order, each before those inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub(crate) fn new(index: usize) -> NodeId {
        NodeId(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A distinct spelling of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Spelling(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Spelling, Role),
    Literal(bool),
    Paren,
    Not,
    Next,
    Eventually,
    Always,
    Until,
    Chain(Connective),
    /// A variable with a prime, inside a formula.
    Primed,
    /// Where a formula should be.
    Missing,
    /// A module, section, keyword, entry or assignment.
    Structure,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Module,
    Declaration,
    Write,
    Read,
}

impl Kind {
    pub fn is_temporal(self) -> bool {
        matches!(self, Self::Next | Self::Eventually | Self::Always | Self::Until)
    }

    pub fn is_formula(self) -> bool {
        !matches!(
            self,
            Self::Structure | Self::Name(_, Role::Module | Role::Declaration | Role::Write)
        )
    }

    pub fn operator(self) -> Option<&'static str> {
        Some(match self {
            Self::Not => "!",
            Self::Next => "X",
            Self::Eventually => "F",
            Self::Always => "G",
            Self::Until => "U",
            Self::Chain(connective) => connective.symbol(),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    /// The first node that is not inside this one.
    pub(crate) end: NodeId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Hir {
    pub modules: Vec<Module>,
    pub property_sections: Vec<Section>,
    /// The formulas that a user has given in place of the properties. Its nodes come last.
    pub given_properties: Option<Section>,
    pub has_syntax_errors: bool,
    pub(crate) nodes: Vec<Node>,
    pub(crate) spellings: Vec<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Module {
    pub id: NodeId,
    pub name: Option<NodeId>,
    pub is_environment: bool,
    pub variables: Vec<NodeId>,
    pub sections: Vec<Section>,
    /// After a syntax error there, it may lack variables that it is meant to have.
    pub(crate) has_broken_header: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SectionKind {
    Init,
    Update,
    Goal,
    Property,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Section {
    pub id: NodeId,
    pub kind: SectionKind,
    /// The section itself if its keyword is missing.
    pub keyword: NodeId,
    pub entries: Vec<Entry>,
}

/// A command, or a claim, which has no assignments.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub id: NodeId,
    /// The guard, or what is claimed.
    pub formula: Option<NodeId>,
    pub assignments: Vec<Assignment>,
    /// The parser lost its way here, so further complaints would be guesses.
    pub(crate) is_damaged: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Assignment {
    pub id: NodeId,
    pub target: NodeId,
    pub value: Option<NodeId>,
}

impl SectionKind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Init => "init",
            Self::Update => "update",
            Self::Goal => "goal",
            Self::Property => "property",
        }
    }

    pub fn holds_claims(self) -> bool {
        matches!(self, Self::Goal | Self::Property)
    }
}

impl Module {
    pub fn entries(&self, kind: SectionKind) -> impl Iterator<Item = &Entry> {
        self.sections.iter().filter(move |it| it.kind == kind).flat_map(|it| &it.entries)
    }

    pub fn goal(&self) -> Option<&Entry> {
        self.entries(SectionKind::Goal).next()
    }
}

impl Entry {
    /// The guard or claim, then each right-hand side.
    pub fn formulas(&self) -> impl Iterator<Item = NodeId> {
        self.formula.into_iter().chain(self.assignments.iter().filter_map(|it| it.value))
    }
}

impl Hir {
    pub fn kind(&self, node: NodeId) -> Kind {
        self.nodes[node.index()].kind
    }

    fn span(&self, node: NodeId) -> Range<usize> {
        node.index()..self.nodes[node.index()].end.index()
    }

    /// Whether `inner` is `outer` or lies in it.
    pub fn contains(&self, outer: NodeId, inner: NodeId) -> bool {
        self.span(outer).contains(&inner.index())
    }

    pub fn all(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// A node and all inside it.
    pub fn subtree(&self, node: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        self.span(node).map(NodeId::new)
    }

    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        let inside = move |it: NodeId| Some(it).filter(|it| it.index() < self.span(node).end);
        std::iter::successors(inside(NodeId(node.0 + 1)), move |it| {
            inside(self.nodes[it.index()].end)
        })
    }

    pub fn spelling(&self, node: NodeId) -> Option<Spelling> {
        match self.kind(node) {
            Kind::Name(spelling, _) => Some(spelling),
            _ => None,
        }
    }

    /// The text of a name node; empty for any other.
    pub fn name(&self, node: NodeId) -> &str {
        self.spelling(node).map_or("", |spelling| &self.spellings[spelling.0 as usize])
    }

    pub fn module_name(&self, module: usize) -> &str {
        self.modules[module].name.map_or("(unnamed)", |name| self.name(name))
    }

    /// The names that are read within a node.
    pub fn reads(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.subtree(node).filter(|&it| matches!(self.kind(it), Kind::Name(_, Role::Read)))
    }

    pub fn is_temporal(&self, formula: NodeId) -> bool {
        self.subtree(formula).any(|node| self.kind(node).is_temporal())
    }

    /// A formula without the brackets round it.
    pub fn unwrapped(&self, mut formula: NodeId) -> NodeId {
        while let (Kind::Paren, Some(inner)) = (self.kind(formula), self.children(formula).next()) {
            formula = inner;
        }
        formula
    }

    /// The command or claim with this node.
    pub fn entry(&self, node: NodeId) -> Option<&Entry> {
        let (_, section) = self.sections().find(|(_, it)| self.contains(it.id, node))?;
        section.entries.iter().find(|it| it.id == node)
    }

    /// The claims of all `property` sections.
    pub fn properties(&self) -> impl Iterator<Item = &Entry> {
        self.property_sections.iter().flat_map(|section| &section.entries)
    }

    /// Every section, with its module if it has one.
    pub fn sections(&self) -> impl Iterator<Item = (Option<usize>, &Section)> {
        let modules = self.modules.iter().enumerate();
        let in_modules =
            modules.flat_map(|(index, it)| it.sections.iter().map(move |it| (Some(index), it)));
        in_modules.chain(
            self.property_sections
                .iter()
                .chain(&self.given_properties)
                .map(|section| (None, section)),
        )
    }
}
