//! The syntax tree to a [`Hir`] and the range of each of its nodes.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use srml_model::Connective;
use srml_syntax::ast::{self, Shape};
use srml_syntax::{Parse, SyntaxKind, TextRange};

use super::tree::{
    Assignment, Entry, Hir, Kind, Module, Node, NodeId, Role, Section, SectionKind, Spelling,
};

pub(crate) struct Lowered {
    pub(crate) hir: Arc<Hir>,
    pub(crate) ranges: Vec<TextRange>,
}

pub(crate) fn lower<'a>(parse: &'a Parse, properties: &'a [Parse]) -> Lowered {
    let hir = Hir { has_syntax_errors: parse.has_errors(), ..Hir::default() };
    let mut lowering =
        Lowering { hir, ranges: Vec::new(), spellings: FxHashMap::default(), is_damaged: false };
    for item in parse.file().items() {
        match item {
            ast::Item::Module(module) => {
                let module = lowering.module(module);
                lowering.hir.modules.push(module);
            }
            ast::Item::Property(section) => {
                let section = lowering.section(section);
                lowering.hir.property_sections.push(section);
            }
        }
    }
    if !properties.is_empty() {
        let in_file = lowering.ranges.len();
        lowering.hir.given_properties = Some(lowering.given_properties(properties));
        // These nodes lie in no file. Its end is the nearest place to show anything about them.
        lowering.ranges[in_file..].fill(TextRange::empty(parse.file().0.range().end()));
    }
    Lowered { hir: Arc::new(lowering.hir), ranges: lowering.ranges }
}

struct Lowering<'a> {
    hir: Hir,
    ranges: Vec<TextRange>,
    spellings: FxHashMap<&'a str, Spelling>,
    /// About the current entry.
    is_damaged: bool,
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

    fn name(&mut self, token: ast::Token<'a>, role: Role) -> NodeId {
        let spelling = *self.spellings.entry(token.text).or_insert_with(|| {
            self.hir.spellings.push(token.text.to_owned());
            Spelling(self.hir.spellings.len() as u32 - 1)
        });
        self.leaf(Kind::Name(spelling, role), token.range)
    }

    fn module(&mut self, module: ast::Module<'a>) -> Module {
        let id = self.leaf(Kind::Structure, module.0.range());
        Module {
            name: module.name().map(|name| self.name(name, Role::Module)),
            is_environment: module.name().is_some_and(|name| name.text == "environment"),
            variables: module.variables().map(|name| self.name(name, Role::Declaration)).collect(),
            sections: module.sections().map(|section| self.section(section)).collect(),
            has_broken_header: module.controls().is_none_or(ast::Node::is_damaged),
            id: self.close(id),
        }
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
            let formula = parse.file().formula().map(|it| self.formula(it));
            Entry { formula, assignments: Vec::new(), is_damaged: false, id: self.close(id) }
        };
        let entries = formulas.iter().map(entry).collect();
        Section { kind: SectionKind::Property, keyword: id, entries, id: self.close(id) }
    }

    fn entry(&mut self, entry: ast::Entry<'a>) -> Entry {
        let id = self.leaf(Kind::Structure, entry.0.range());
        self.is_damaged = entry.0.is_damaged();
        Entry {
            formula: entry.formula().map(|formula| self.formula(formula)),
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
            value: assignment.value().map(|value| self.formula(value)),
            id: self.close(id),
        })
    }

    fn formula(&mut self, formula: ast::Formula<'a>) -> NodeId {
        let range = formula.0.range();
        let kind = match formula.shape() {
            Shape::Variable { name, is_primed: false } => return self.name(name, Role::Read),
            Shape::Variable { name, is_primed: true } => {
                let id = self.leaf(Kind::Primed, range);
                self.name(name, Role::Read);
                return self.close(id);
            }
            Shape::Missing => {
                self.is_damaged = true;
                return self.leaf(Kind::Missing, range);
            }
            Shape::Literal(value) => Kind::Literal(value),
            Shape::Paren => Kind::Paren,
            Shape::Prefix(SyntaxKind::Not) => Kind::Not,
            Shape::Prefix(SyntaxKind::Next) => Kind::Next,
            Shape::Prefix(SyntaxKind::Eventually) => Kind::Eventually,
            Shape::Prefix(SyntaxKind::Always) => Kind::Always,
            Shape::Chain(SyntaxKind::Until) => Kind::Until,
            Shape::Chain(SyntaxKind::Or) => Kind::Chain(Connective::Or),
            Shape::Chain(SyntaxKind::Implies) => Kind::Chain(Connective::Implies),
            Shape::Chain(SyntaxKind::Iff) => Kind::Chain(Connective::Iff),
            // Commas join a guard only beside a syntax error, which has suggested `and`.
            Shape::Chain(SyntaxKind::And | SyntaxKind::Comma) => Kind::Chain(Connective::And),
            // A formula with an operator that has no meaning here must never become a game.
            Shape::Prefix(_) | Shape::Chain(_) => Kind::Missing,
        };
        let id = self.leaf(kind, range);
        formula.operands().for_each(|operand| _ = self.formula(operand));
        self.close(id)
    }
}
