//! The nodes of the structure, and ways to walk them.

use std::ops::Range;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use srml_model::{Concept, ConceptError};

use super::kind::{Kind, Role, Spelling};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) kind: Kind,
    /// The first node that is not inside this one.
    pub(crate) end: NodeId,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Hir {
    pub items: Vec<Item>,
    pub modules: Vec<Module>,
    pub property_sections: Vec<Section>,
    /// The formulas that a user has given in place of the properties. Its nodes come last.
    pub given_properties: Option<Section>,
    /// A file without errors has at most one.
    pub concepts: Vec<NamedConcept>,
    /// The concept that a user has given in place of the file's.
    pub given_concept: Option<Concept>,
    pub profiles: Vec<Profile>,
    pub tests: Vec<Test>,
    /// The players whom a user or an assertion has bound to their strategies.
    pub(crate) given_binding: Binding,
    /// If there are any, their formulas stand in place of the properties.
    pub(crate) given_assertions: Vec<AssertionInstance>,
    pub has_syntax_errors: bool,
    /// The names in text that the parser passed over between items. That text may be meant to declare them.
    pub(crate) skipped_names: FxHashSet<String>,
    /// The file itself uses nothing of the typed language, and no payoffs, concept, profile or test.
    pub is_plain: bool,
    /// The file or an override does.
    pub has_typed_forms: bool,
    /// The nodes from this one on belong to overrides.
    pub(crate) nodes_in_file: usize,
    pub(crate) nodes: Vec<Node>,
    pub(crate) spellings: Vec<String>,
}

/// A constant, a type or a definition.
#[derive(Debug, PartialEq, Eq)]
pub struct Item {
    pub id: NodeId,
    pub kind: ItemKind,
    pub name: Option<NodeId>,
    pub parameters: Vec<NodeId>,
    /// For a constant that is overridden, the value given in its place.
    pub body: Option<NodeId>,
    /// The body that the file has, whatever the overrides.
    pub written_body: Option<NodeId>,
    pub(crate) is_damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Constant,
    Type,
    Definition,
}

/// One entry of a `controls` list, which with binders declares several variables.
#[derive(Debug, PartialEq, Eq)]
pub struct Variable {
    pub id: NodeId,
    pub name: NodeId,
    /// Binders and constants.
    pub indices: Vec<NodeId>,
    pub domain: Option<NodeId>,
}

/// With binders in its indices, a family.
#[derive(Debug, PartialEq, Eq)]
pub struct Module {
    pub id: NodeId,
    pub name: Option<NodeId>,
    pub indices: Vec<NodeId>,
    pub is_environment: bool,
    pub variables: Vec<Variable>,
    pub sections: Vec<Section>,
    /// After a syntax error there, it may lack variables that it is meant to have.
    pub(crate) has_broken_header: bool,
}

/// A `concept` line.
#[derive(Debug, PartialEq, Eq)]
pub struct NamedConcept {
    pub id: NodeId,
    /// What follows the keyword, without spaces. `None` after a syntax error.
    pub text: Option<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Profile {
    pub id: NodeId,
    pub name: Option<NodeId>,
    pub strategies: Vec<Strategy>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Test {
    pub name: Option<NodeId>,
    /// Its entries hold each assertion's label, binders and formula, which are checked as a property's are.
    pub section: Section,
    /// One for each entry.
    pub assertions: Vec<Assertion>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Assertion {
    /// The name of each constant that is given a value, with that value.
    pub constants: Vec<(NodeId, NodeId)>,
    /// Some players, with the name of the profile that they follow.
    pub followers: Vec<(Who, NodeId)>,
    /// `None` after a syntax error.
    pub statement: Option<Statement>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Statement {
    Some(NamedConcept),
    No(NamedConcept),
    Every(NamedConcept),
    /// Whether a profile is an equilibrium.
    Is {
        profile: NodeId,
        is_denied: bool,
        concept: NamedConcept,
    },
    Force {
        who: Who,
        is_denied: bool,
    },
}

/// Some players.
#[derive(Debug, PartialEq, Eq)]
pub struct Who {
    pub id: NodeId,
    /// It starts with `all`, so it means the players who are not listed.
    pub is_complement: bool,
    /// Each name with its indices, which are binders and constants.
    pub listed: Vec<(NodeId, Vec<NodeId>)>,
    /// The number after `all but any`.
    pub most_free: Option<NodeId>,
}

/// Which players must follow their strategies.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Binding {
    /// The name of each, with that of its profile.
    pub followers: Vec<(String, String)>,
    /// If so, any of them up to this number may be free instead.
    pub most_free: Option<u32>,
}

/// One of the assertions that a text unfolds to.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AssertionInstance {
    /// The place of its entry in [`Hir::assertions`].
    pub entry: usize,
    /// The value of each binder of its `for`, as it would be written.
    pub values: Vec<String>,
}

/// It has the parts of a module. Its name and indices are its player's, and its variables are its memory.
pub type Strategy = Module;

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
    pub label: Option<NodeId>,
    /// `None` unless the entry is a measure.
    pub direction: Option<Direction>,
    /// Those after `for`.
    pub binders: Vec<NodeId>,
    /// The guard, what is claimed, or what is measured.
    pub formula: Option<NodeId>,
    /// What follows `worth`.
    pub worth: Option<NodeId>,
    pub assignments: Vec<Assignment>,
    /// The parser lost its way here, so further complaints would be guesses.
    pub(crate) is_damaged: bool,
}

/// Whether a player wants its measure high or low.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Maximize,
    Minimize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Assignment {
    pub id: NodeId,
    pub target: NodeId,
    pub indices: Vec<NodeId>,
    pub value: Option<NodeId>,
}

impl Item {
    pub fn is_overridden(&self) -> bool {
        self.body != self.written_body
    }
}

impl Direction {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Maximize => "maximize",
            Self::Minimize => "minimize",
        }
    }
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

    /// The entries of its `goal` section, a measure included.
    pub fn goals(&self) -> impl Iterator<Item = &Entry> {
        self.entries(SectionKind::Goal)
    }

    /// A module without errors has at most one.
    pub fn measures(&self) -> impl Iterator<Item = &Entry> {
        self.goals().filter(|it| it.direction.is_some())
    }

    pub(crate) fn has_goal(&self) -> bool {
        self.goals().next().is_some()
    }
}

impl NamedConcept {
    /// `None` if the line has an error.
    pub fn concept(&self) -> Option<Concept> {
        self.text.as_ref()?.parse().ok()
    }

    /// What it names in an assertion, where `run` stands for the concept `none`.
    pub fn in_assertion(&self) -> Result<Concept, ConceptError> {
        match self.text.as_deref().unwrap_or_default() {
            "run" => Ok(Concept::None),
            "none" => Err(ConceptError::Unknown("none".into())),
            other => other.parse(),
        }
    }
}

impl Statement {
    pub fn concept(&self) -> Option<&NamedConcept> {
        match self {
            Self::Some(it) | Self::No(it) | Self::Every(it) | Self::Is { concept: it, .. } => {
                Some(it)
            }
            Self::Force { .. } => None,
        }
    }
}

impl Assertion {
    /// Every list of players in it.
    pub fn groups(&self) -> impl Iterator<Item = &Who> {
        let forcing = self.statement.iter().filter_map(|it| match it {
            Statement::Force { who, .. } => Some(who),
            Statement::Some(_) | Statement::No(_) | Statement::Every(_) | Statement::Is { .. } => {
                None
            }
        });
        self.followers.iter().map(|it| &it.0).chain(forcing)
    }

    /// The values, indices and numbers in it, which must all be constants.
    pub(crate) fn arguments(&self) -> impl Iterator<Item = NodeId> {
        let of_group = |who: &'_ Who| {
            Vec::from_iter(who.listed.iter().flat_map(|it| it.1.clone()).chain(who.most_free))
        };
        self.constants.iter().map(|it| it.1).chain(self.groups().flat_map(of_group))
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

    /// Whether a node stands in the text, and not in an override.
    pub(crate) fn is_in_file(&self, node: NodeId) -> bool {
        node.index() < self.nodes_in_file
    }

    /// The nodes of the file.
    pub fn all(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes_in_file).map(NodeId::new)
    }

    pub(crate) fn all_with_overrides(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// The first `N` children, if there are that many. A damaged node may have fewer.
    pub(crate) fn first_children<const N: usize>(&self, node: NodeId) -> Option<[NodeId; N]> {
        itertools::Itertools::next_array(&mut self.children(node))
    }

    /// The nodes that hold this one, the outermost first.
    pub fn ancestors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let items = self.items.iter().flat_map(|it| [Some(it.id), it.body]).flatten();
        let sections = self.sections_of_properties().map(|it| it.id);
        let holds = move |outer: &NodeId| *outer != node && self.contains(*outer, node);
        let blocks =
            self.modules.iter().map(|it| it.id).chain(self.profiles.iter().map(|it| it.id));
        let root = items.chain(blocks).chain(sections).find(holds);
        std::iter::successors(root, move |&outer| self.children(outer).find(holds))
    }

    /// The call, element or binder that starts with this name.
    pub(crate) fn headed_by(&self, name: NodeId) -> Option<NodeId> {
        // A node's number is one above its parent's only if it is the first child.
        let parent = NodeId(name.0.checked_sub(1)?);
        let is_head = matches!(self.kind(parent), Kind::Call | Kind::Element | Kind::Binder);
        (is_head && self.contains(parent, name)).then_some(parent)
    }

    /// Whether some name or number is written so.
    pub(crate) fn has_spelling(&self, text: &str) -> bool {
        self.spellings.iter().any(|it| it == text)
    }

    /// The nodes of the entries, items and headers in which the parser lost its way. What they mean is a guess.
    pub fn damaged_nodes(&self) -> FxHashSet<NodeId> {
        let entries = self.sections().flat_map(|(_, it)| &it.entries).filter(|it| it.is_damaged);
        let items = self.items.iter().filter(|it| it.is_damaged).map(|it| it.id);
        let headers = self
            .modules_and_strategies()
            .filter(|it| it.has_broken_header)
            .flat_map(|it| it.indices.iter().copied().chain(it.variables.iter().map(|it| it.id)));
        entries
            .map(|it| it.id)
            .chain(items)
            .chain(headers)
            .flat_map(|it| self.subtree(it))
            .collect()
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
            Kind::Name(spelling, _) | Kind::Number(spelling) => Some(spelling),
            _ => None,
        }
    }

    /// The text of a name or a number; empty for any other.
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

    /// A formula without the brackets round it.
    pub fn unwrapped(&self, mut formula: NodeId) -> NodeId {
        while let (Kind::Paren, Some(inner)) = (self.kind(formula), self.children(formula).next()) {
            formula = inner;
        }
        formula
    }

    /// The name and the indices of an element. Any other formula stands for itself, with no indices.
    pub fn place(&self, formula: NodeId) -> (NodeId, Vec<NodeId>) {
        let place = self.unwrapped(formula);
        let mut parts = self.children(place).filter(|_| self.kind(place) == Kind::Element);
        (parts.next().unwrap_or(place), parts.collect())
    }

    /// The command or claim with this node.
    pub fn entry(&self, node: NodeId) -> Option<&Entry> {
        let (_, section) = self.section_around(node)?;
        section.entries.iter().find(|it| it.id == node)
    }

    /// The label of the command or claim with this node.
    pub fn label(&self, entry: NodeId) -> Option<&str> {
        let first = self.children(entry).next()?;
        matches!(self.kind(first), Kind::Name(_, Role::Label)).then(|| self.name(first))
    }

    /// The claims of all `property` sections.
    pub fn properties(&self) -> impl Iterator<Item = &Entry> {
        self.property_sections.iter().flat_map(|section| &section.entries)
    }

    /// The sections whose formulas may speak of payoffs.
    fn sections_of_properties(&self) -> impl Iterator<Item = &Section> {
        let tests = self.tests.iter().map(|it| &it.section);
        self.property_sections.iter().chain(&self.given_properties).chain(tests)
    }

    /// Those of all tests.
    pub fn assertions(&self) -> impl Iterator<Item = (&Test, &Entry, &Assertion)> {
        self.tests.iter().flat_map(|test| {
            test.section
                .entries
                .iter()
                .zip(&test.assertions)
                .map(move |(entry, it)| (test, entry, it))
        })
    }

    pub fn test_around(&self, node: NodeId) -> Option<&Test> {
        let started = self.tests.partition_point(|it| it.section.id <= node);
        self.tests[..started].last().filter(|it| self.contains(it.section.id, node))
    }

    /// The concept that the file names, whatever the overrides.
    pub fn written_concept(&self) -> Option<Concept> {
        self.concepts.first()?.concept()
    }

    /// The one that a user has given, or else the file's, or else the default.
    pub fn concept_in_force(&self) -> Concept {
        self.given_concept.or_else(|| self.written_concept()).unwrap_or_default()
    }

    pub fn modules_and_strategies(&self) -> impl Iterator<Item = &Module> {
        self.modules.iter().chain(self.strategies())
    }

    /// Those of all profiles.
    pub fn strategies(&self) -> impl Iterator<Item = &Strategy> {
        self.profiles.iter().flat_map(|it| &it.strategies)
    }

    /// With its module, as in [`Hir::sections`].
    pub fn section_around(&self, node: NodeId) -> Option<(Option<usize>, &Section)> {
        self.sections().find(|(_, section)| self.contains(section.id, node))
    }

    pub fn profile_around(&self, node: NodeId) -> Option<&Profile> {
        let started = self.profiles.partition_point(|it| it.id <= node);
        self.profiles[..started].last().filter(|it| self.contains(it.id, node))
    }

    pub fn strategy_around(&self, node: NodeId) -> Option<&Strategy> {
        let strategies = &self.profile_around(node)?.strategies;
        let started = strategies.partition_point(|it| it.id <= node);
        strategies[..started].last().filter(|it| self.contains(it.id, node))
    }

    /// The modules that are spelt like a name. Several may share one if their indices differ.
    pub fn modules_named(&self, name: NodeId) -> impl Iterator<Item = usize> {
        let is_named =
            move |it: &Module| it.name.is_some_and(|it| self.spelling(it) == self.spelling(name));
        itertools::Itertools::positions(self.modules.iter(), is_named)
    }

    /// Every section, with its module if it has one. That of a strategy has none.
    pub fn sections(&self) -> impl Iterator<Item = (Option<usize>, &Section)> {
        let modules = self.modules.iter().enumerate();
        let in_modules =
            modules.flat_map(|(index, it)| it.sections.iter().map(move |it| (Some(index), it)));
        in_modules.chain(
            self.sections_of_properties()
                .chain(self.strategies().flat_map(|it| &it.sections))
                .map(|section| (None, section)),
        )
    }
}
