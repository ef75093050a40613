//! The syntax tree to a [`Hir`] and the range of each of its nodes.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use srml_model::Concept;
use srml_syntax::ast::{self, NodeOrToken};
use srml_syntax::{Parse, SyntaxKind, TextRange};

use super::contextual::{recognise_any_and_else, recognise_players};
use super::kind::{Kind, Role, Spelling};
use super::operators::{kind_of, operator_of};
use super::tree::{
    Assertion, AssertionInstance, Assignment, Binding, Direction, Entry, Hir, Item, ItemKind,
    Module, NamedConcept, Node, NodeId, Profile, Section, SectionKind, Statement, Test, Variable,
    Who,
};

pub(crate) struct Lowered {
    pub(crate) hir: Arc<Hir>,
    pub(crate) ranges: Vec<TextRange>,
}

/// Overrides, parsed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Given {
    pub(crate) properties: Vec<Parse>,
    pub(crate) constants: Vec<(String, Parse)>,
    pub(crate) concept: Option<Concept>,
    pub(crate) binding: Binding,
    pub(crate) assertions: Vec<AssertionInstance>,
}

pub(crate) fn lower<'a>(parse: &'a Parse, given: &'a Given) -> Lowered {
    let mut lowering = Lowering::default();
    for item in parse.file().items() {
        match item {
            ast::Item::Declaration(item) => {
                let item = lowering.item(item);
                lowering.hir.items.push(item);
            }
            ast::Item::Module(module) => {
                let module = lowering.module(module);
                lowering.hir.modules.push(module);
            }
            ast::Item::Property(section) => {
                let section = lowering.section(section);
                lowering.hir.property_sections.push(section);
            }
            ast::Item::Concept(concept) => {
                let concept = lowering.concept(concept);
                lowering.hir.concepts.push(concept);
            }
            ast::Item::Profile(profile) => {
                let profile = lowering.profile(profile);
                lowering.hir.profiles.push(profile);
            }
            ast::Item::Test(test) => {
                let test = lowering.test(test);
                lowering.hir.tests.push(test);
            }
        }
    }
    recognise_any_and_else(&mut lowering.hir, &lowering.maybe_keywords);
    let hir = &mut lowering.hir;
    (hir.has_syntax_errors, hir.nodes_in_file) = (parse.has_errors(), hir.nodes.len());
    if hir.has_syntax_errors {
        hir.skipped_names = skipped_names(parse.file().0);
    }
    hir.is_plain = !lowering.saw_typed_form && hir.nodes.iter().all(|node| node.kind.is_plain());
    lowering.overrides(given, parse.file().0.range());
    recognise_players(&mut lowering.hir);
    let hir = &mut lowering.hir;
    hir.has_typed_forms =
        !hir.is_plain || hir.nodes[hir.nodes_in_file..].iter().any(|node| !node.kind.is_plain());
    Lowered { hir: Arc::new(lowering.hir), ranges: lowering.ranges }
}

fn skipped_names(file: ast::Node) -> FxHashSet<String> {
    // What follows a module's last section is still part of the module.
    let parts = file.children().flat_map(|item| item.children().chain([item]));
    let tokens = parts.filter(|it| it.kind() == SyntaxKind::Error).flat_map(ast::Node::tokens);
    tokens.filter(|it| it.kind == SyntaxKind::Name).map(|it| it.text.to_owned()).collect()
}

#[derive(Default)]
struct Lowering<'a> {
    hir: Hir,
    ranges: Vec<TextRange>,
    spellings: FxHashMap<&'a str, Spelling>,
    /// The parser lost its way in the current entry, item or header.
    is_damaged: bool,
    /// Some forms of the typed language have no node kind of their own.
    saw_typed_form: bool,
    /// The guards that read `else`, and the right-hand sides that read `any`.
    maybe_keywords: Vec<(NodeId, Kind)>,
}

impl<'a> Lowering<'a> {
    fn leaf(&mut self, kind: Kind, range: TextRange) -> NodeId {
        let index = self.hir.nodes.len();
        self.hir.nodes.push(Node { kind, end: NodeId::new(index + 1) });
        self.ranges.push(range);
        NodeId::new(index)
    }

    /// Makes all nodes added since `parent` lie inside it.
    fn close(&mut self, parent: NodeId) -> NodeId {
        self.hir.nodes[parent.index()].end = NodeId::new(self.hir.nodes.len());
        parent
    }

    fn spelling(&mut self, text: &'a str) -> Spelling {
        *self.spellings.entry(text).or_insert_with(|| {
            self.hir.spellings.push(text.to_owned());
            Spelling(self.hir.spellings.len() as u32 - 1)
        })
    }

    fn name(&mut self, token: ast::Token<'a>, role: Role) -> NodeId {
        let spelling = self.spelling(token.text);
        self.leaf(Kind::Name(spelling, role), token.range)
    }

    /// The nodes of an override lie in no file, so each gets the nearest range that does.
    fn overrides(&mut self, given: &'a Given, file: TextRange) {
        self.hir.given_concept = given.concept;
        self.hir.given_binding = given.binding.clone();
        self.hir.given_assertions = given.assertions.clone();
        for (name, value) in &given.constants {
            let is_meant = |it: &Item| {
                it.kind == ItemKind::Constant && it.name.is_some_and(|it| self.hir.name(it) == name)
            };
            let Some(index) = self.hir.items.iter().position(is_meant) else { continue };
            let (first, item) = (self.ranges.len(), &self.hir.items[index]);
            let range = self.ranges[item.written_body.unwrap_or(item.id).index()];
            self.hir.items[index].body = value.file().formula().map(|it| self.formula(it.0));
            self.ranges[first..].fill(range);
        }
        if !given.properties.is_empty() {
            let first = self.ranges.len();
            self.hir.given_properties = Some(self.given_properties(&given.properties));
            self.ranges[first..].fill(TextRange::empty(file.end()));
        }
    }

    fn item(&mut self, item: ast::Declaration<'a>) -> Item {
        let id = self.leaf(Kind::Structure, item.0.range());
        self.saw_typed_form = true;
        self.is_damaged = item.0.is_damaged() || item.0.children().any(ast::Node::is_damaged);
        let kind = match item.0.kind() {
            SyntaxKind::Const => ItemKind::Constant,
            SyntaxKind::Type => ItemKind::Type,
            _ => ItemKind::Definition,
        };
        let name = item.name().map(|name| self.name(name, Role::Item));
        let parameters = item.parameters().map(|it| self.name(it, Role::Local)).collect();
        let body = item.body().map(|it| {
            if kind == ItemKind::Type { self.declaring_set(it.0) } else { self.formula(it.0) }
        });
        Item {
            kind,
            name,
            parameters,
            body,
            written_body: body,
            is_damaged: self.is_damaged,
            id: self.close(id),
        }
    }

    fn concept(&mut self, concept: ast::Node<'a>) -> NamedConcept {
        self.saw_typed_form = true;
        let words = concept
            .tokens()
            .filter(|it| !matches!(it.kind, SyntaxKind::ConceptKw | SyntaxKind::Semicolon));
        NamedConcept {
            id: self.leaf(Kind::Structure, concept.range()),
            text: (!concept.is_damaged()).then(|| words.map(|it| it.text).collect()),
        }
    }

    fn profile(&mut self, profile: ast::Profile<'a>) -> Profile {
        let id = self.leaf(Kind::Structure, profile.0.range());
        self.saw_typed_form = true;
        Profile {
            name: profile.name().map(|name| self.name(name, Role::Profile)),
            strategies: profile.strategies().map(|it| self.module(it)).collect(),
            id: self.close(id),
        }
    }

    /// Also a strategy.
    fn module(&mut self, module: ast::Module<'a>) -> Module {
        let id = self.leaf(Kind::Structure, module.0.range());
        let (is_strategy, list) = (module.0.kind() == SyntaxKind::Strategy, module.controls());
        self.is_damaged = match is_strategy {
            true => {
                module.name().is_none()
                    || module.0.is_damaged()
                    || list.is_some_and(ast::Node::is_damaged)
            }
            false => list.is_none_or(ast::Node::is_damaged),
        };
        let (name_role, variable_role) = if is_strategy {
            (Role::Player, Role::Memory)
        } else {
            (Role::Module, Role::Declaration)
        };
        let lowered = Module {
            name: module.name().map(|name| self.name(name, name_role)),
            indices: self.indices(module.0),
            is_environment: module.name().is_some_and(|name| name.text == "environment"),
            variables: module
                .variables()
                .filter_map(|it| self.variable(it, variable_role))
                .collect(),
            has_broken_header: self.is_damaged,
            sections: module.sections().map(|section| self.section(section)).collect(),
            id: self.close(id),
        };
        self.saw_typed_form |= lowered.goals().filter(|it| !it.is_damaged).count() > 1;
        lowered
    }

    fn variable(&mut self, variable: ast::Variable<'a>, role: Role) -> Option<Variable> {
        let name = variable.name()?;
        let id = self.leaf(Kind::Structure, variable.0.range());
        self.is_damaged |= variable.0.is_damaged();
        self.saw_typed_form |= variable.0.token(SyntaxKind::Colon).is_some();
        Some(Variable {
            name: self.name(name, role),
            indices: self.indices(variable.0),
            domain: variable.domain().map(|it| self.declaring_set(it.0)),
            id: self.close(id),
        })
    }

    fn indices(&mut self, place: ast::Node<'a>) -> Vec<NodeId> {
        let indices: Vec<NodeId> = place.indices().map(|it| self.formula(it)).collect();
        self.saw_typed_form |= !indices.is_empty();
        indices
    }

    /// A type's set. In a list, each bare name declares a symbol.
    fn declaring_set(&mut self, set: ast::Node<'a>) -> NodeId {
        let id = self.formula(set);
        let members =
            Vec::from_iter(self.hir.children(id).filter(|_| self.hir.kind(id) == Kind::List));
        for member in members {
            if let Kind::Name(_, role) = &mut self.hir.nodes[member.index()].kind {
                *role = Role::Symbol;
            }
        }
        id
    }

    fn section(&mut self, section: ast::Section<'a>) -> Section {
        let id = self.leaf(Kind::Structure, section.0.range());
        Section {
            kind: match section.0.kind() {
                SyntaxKind::Init => SectionKind::Init,
                SyntaxKind::Update => SectionKind::Update,
                SyntaxKind::Goal => SectionKind::Goal,
                _ => SectionKind::Property,
            },
            keyword: section
                .keyword()
                .map_or(id, |keyword| self.leaf(Kind::Structure, keyword.range)),
            entries: section.entries().map(|entry| self.entry(entry)).collect(),
            id: self.close(id),
        }
    }

    fn given_properties(&mut self, formulas: &'a [Parse]) -> Section {
        let id = self.leaf(Kind::Structure, TextRange::default());
        let entry = |parse: &'a Parse| {
            let id = self.leaf(Kind::Structure, TextRange::default());
            let formula = parse.file().formula().map(|it| self.formula(it.0));
            Entry {
                label: None,
                direction: None,
                binders: Vec::new(),
                formula,
                worth: None,
                assignments: Vec::new(),
                is_damaged: false,
                id: self.close(id),
            }
        };
        let entries = formulas.iter().map(entry).collect();
        Section { kind: SectionKind::Property, keyword: id, entries, id: self.close(id) }
    }

    fn entry(&mut self, entry: ast::Entry<'a>) -> Entry {
        let id = self.leaf(Kind::Structure, entry.0.range());
        self.is_damaged =
            entry.0.is_damaged() || entry.worth_clause().is_some_and(ast::Node::is_damaged);
        self.saw_typed_form |= entry.is_skip() || entry.worth_clause().is_some();
        self.saw_typed_form |= entry.label().is_some() || entry.measure_keyword().is_some();
        let is_command = entry.0.kind() == SyntaxKind::Command;
        Entry {
            label: entry.label().map(|it| self.name(it, Role::Label)),
            direction: entry.measure_keyword().map(|it| match it.kind {
                SyntaxKind::MinimizeKw => Direction::Minimize,
                _ => Direction::Maximize,
            }),
            binders: entry.binders().map(|it| self.formula(it)).collect(),
            formula: entry.formula().map(|it| {
                if is_command {
                    self.formula_or(it.0, "else", Kind::Else)
                } else {
                    self.formula(it.0)
                }
            }),
            worth: entry.worth().map(|it| self.formula(it.0)),
            assignments: entry.assignments().filter_map(|it| self.assignment(it)).collect(),
            is_damaged: self.is_damaged,
            id: self.close(id),
        }
    }

    fn assignment(&mut self, assignment: ast::Assignment<'a>) -> Option<Assignment> {
        let target = assignment.target()?;
        let id = self.leaf(Kind::Structure, assignment.0.range());
        self.is_damaged |= assignment.0.is_damaged();
        Some(Assignment {
            target: self.name(target, Role::Write),
            indices: self.indices(assignment.0),
            value: assignment.value().map(|value| self.formula_or(value.0, "any", Kind::Any)),
            id: self.close(id),
        })
    }

    /// A formula that may turn out to be a keyword, if it is just this word.
    fn formula_or(&mut self, node: ast::Node<'a>, word: &str, keyword: Kind) -> NodeId {
        let id = self.formula(node);
        if self.hir.name(id) == word {
            self.maybe_keywords.push((id, keyword));
        }
        id
    }

    /// Also sets, tables and binders.
    fn formula(&mut self, node: ast::Node<'a>) -> NodeId {
        let kind = match (node.kind(), node.tokens().next()) {
            (SyntaxKind::Variable, Some(name)) => return self.reference(node, name),
            (SyntaxKind::Literal, Some(token)) if token.kind == SyntaxKind::Number => {
                Kind::Number(self.spelling(token.text))
            }
            (_, first) => kind_of(node, first),
        };
        let id = self.leaf(kind, node.range());
        // After `GF` the parser has not lost its way, so the names in the operand are still checked.
        let has_operand =
            node.tokens().next().is_some_and(|it| it.kind == SyntaxKind::JoinedOperators);
        if kind == Kind::Missing && !has_operand {
            self.is_damaged = true;
            return id;
        }
        for element in node.elements() {
            match element {
                NodeOrToken::Node(bounds) if bounds.kind() == SyntaxKind::Bounds => {
                    bounds.children().for_each(|it| _ = self.formula(it))
                }
                NodeOrToken::Node(child) => _ = self.formula(child),
                NodeOrToken::Token(token) if token.kind == SyntaxKind::Name => {
                    self.name(token, if kind == Kind::Binder { Role::Local } else { Role::Read });
                }
                NodeOrToken::Token(token)
                    if matches!(kind, Kind::Arithmetic | Kind::MixedUntil) =>
                {
                    operator_of(token.kind)
                        .into_iter()
                        .for_each(|it| _ = self.leaf(Kind::Operator(it), token.range));
                }
                NodeOrToken::Token(_) => {}
            }
        }
        self.close(id)
    }

    /// A name, perhaps with indices, and perhaps with a prime.
    fn reference(&mut self, node: ast::Node<'a>, name: ast::Token<'a>) -> NodeId {
        if node.range() == name.range {
            return self.name(name, Role::Read);
        }
        let prime = node.token(SyntaxKind::Prime).map(|_| self.leaf(Kind::Primed, node.range()));
        let indices = node.children().find(|it| it.kind() == SyntaxKind::Indices);
        let element = indices.map(|it| self.leaf(Kind::Element, name.range.cover(it.range())));
        let name = self.name(name, Role::Read);
        self.is_damaged |= node.is_damaged();
        node.indices().for_each(|it| _ = self.formula(it));
        element.into_iter().chain(prime).map(|it| self.close(it)).last().unwrap_or(name)
    }
}

/// Tests and their assertions.
impl<'a> Lowering<'a> {
    fn test(&mut self, test: ast::Section<'a>) -> Test {
        let id = self.leaf(Kind::Structure, test.0.range());
        self.saw_typed_form = true;
        let keyword = test.keyword().map_or(id, |it| self.leaf(Kind::Structure, it.range));
        let name = test.0.token(SyntaxKind::Name).map(|it| self.name(it, Role::Label));
        let written = test.entries().filter(|it| it.0.kind() == SyntaxKind::Assertion);
        let (entries, assertions) = written.map(|it| self.assertion(it)).unzip();
        let section = Section { kind: SectionKind::Property, keyword, entries, id: self.close(id) };
        Test { name, section, assertions }
    }

    fn assertion(&mut self, entry: ast::Entry<'a>) -> (Entry, Assertion) {
        let id = self.leaf(Kind::Structure, entry.0.range());
        self.is_damaged = entry.0.is_damaged();
        let label = entry.label().map(|it| self.name(it, Role::Label));
        let binders = entry.binders().map(|it| self.formula(it)).collect();
        let (mut constants, mut followers) = (Vec::new(), Vec::new());
        for given in entry.0.children().filter(|it| it.kind() == SyntaxKind::Given) {
            self.is_damaged |= given.is_damaged();
            let name = given.token(SyntaxKind::Name);
            if let Some(who) = given.child(SyntaxKind::Who) {
                let who = self.who(who);
                followers.extend(name.map(|it| (who, self.name(it, Role::ProfileUse))));
            } else if let Some((name, value)) = name.zip(given.formula()) {
                constants.push((self.name(name, Role::Read), self.formula(value.0)));
            }
        }
        let statement = self.statement(entry.0);
        let entry = Entry {
            label,
            direction: None,
            binders,
            formula: entry.formula().map(|it| self.formula(it.0)),
            worth: None,
            assignments: Vec::new(),
            is_damaged: self.is_damaged,
            id: self.close(id),
        };
        (entry, Assertion { constants, followers, statement })
    }

    fn statement(&mut self, entry: ast::Node<'a>) -> Option<Statement> {
        let has = |kind| entry.token(kind).is_some();
        if let Some(who) = entry.child(SyntaxKind::Who) {
            return Some(Statement::Force {
                who: self.who(who),
                is_denied: has(SyntaxKind::CannotKw),
            });
        }
        let profile = entry.token(SyntaxKind::Name).map(|it| self.name(it, Role::ProfileUse));
        let written = entry.child(SyntaxKind::Concept)?;
        self.is_damaged |= written.is_damaged();
        let concept = self.concept(written);
        Some(match profile {
            Some(profile) => Statement::Is { profile, is_denied: has(SyntaxKind::NotKw), concept },
            None if has(SyntaxKind::SomeKw) => Statement::Some(concept),
            None if has(SyntaxKind::NoKw) => Statement::No(concept),
            None => Statement::Every(concept),
        })
    }

    fn who(&mut self, who: ast::Node<'a>) -> Who {
        let id = self.leaf(Kind::Structure, who.range());
        self.is_damaged |= who.is_damaged();
        let player = |place: ast::Node<'a>| {
            // This node ends the scope of the binders among the indices.
            let scope = self.leaf(Kind::Structure, place.range());
            self.is_damaged |= place.is_damaged();
            let name = place.token(SyntaxKind::Name).map(|it| self.name(it, Role::Player));
            let indices = self.indices(place);
            self.close(scope);
            Some((name?, indices))
        };
        Who {
            listed: who
                .children()
                .filter(|it| it.kind() == SyntaxKind::Player)
                .filter_map(player)
                .collect(),
            is_complement: who.token(SyntaxKind::AllKw).is_some(),
            most_free: who.formula().map(|it| self.formula(it.0)),
            id: self.close(id),
        }
    }
}
