//! Names that nothing declares, and what each was most likely meant to be.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use srml_syntax::{SyntaxKind, foreign_prefix, is_reserved, prefix_meant_by};

use super::foreign_functions::foreign_function;
use super::next_values::is_next_function;
use super::suggestions::{nearest, respelt, unknown_name};
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId, Quantifier, Role, SectionKind};
use crate::scope::Scope;

/// Suggestions stop after this many comparisons of names, so that typing stays quick.
const MOST_COMPARISONS: usize = 200_000;

/// A name that lacks a declaration is one mistake, however often it is used.
pub(super) fn check(hir: &Hir, scope: &Scope) -> Vec<Note> {
    // A half-typed header may be about to declare any variable.
    let has_broken_header = hir.modules_and_strategies().any(|it| it.has_broken_header);
    // These have a check of their own, whose errors spoil only their assertion.
    let given: FxHashSet<NodeId> =
        hir.assertions().flat_map(|it| &it.2.constants).map(|it| it.0).collect();
    let is_undeclared = |&node: &NodeId| {
        matches!(hir.kind(node), Kind::Name(_, Role::Read | Role::Write))
            && scope.meaning(hir, node).is_none()
            && (!has_broken_header || call_of(hir, node).is_some())
            && !hir.skipped_names.contains(hir.name(node))
            && !given.contains(&node)
            && !is_next_function(hir, scope, node)
    };
    let mut undeclared = hir.all_with_overrides().filter(is_undeclared).collect_vec();
    if undeclared.is_empty() {
        return Vec::new();
    }
    // In `win(m)`, the module's name is right, and only the function is not.
    let modules: FxHashSet<_> =
        hir.modules.iter().filter_map(|it| hir.spelling(it.name?)).collect();
    let calls = undeclared.iter().filter_map(|&it| call_of(hir, it));
    let arguments = calls.filter_map(|it| Some(hir.place(hir.children(it).nth(1)?).0));
    let players: FxHashSet<NodeId> =
        arguments.filter(|&it| hir.spelling(it).is_some_and(|it| modules.contains(&it))).collect();
    undeclared.retain(|it| !players.contains(it));
    let uses = undeclared.into_iter().into_group_map_by(|&node| hir.name(node));
    let damaged = hir.damaged_nodes();
    let declared = scope.globals.iter().map(|it| hir.name(it.node)).collect();
    let memory = hir.strategies().flat_map(|it| &it.variables);
    let remembered = memory.map(|it| (hir.name(it.name), it.name)).collect();
    let mut explainer = Explainer { hir, scope, declared, remembered, comparisons: 0 };
    let explain = |uses: &Vec<NodeId>| {
        let mut sound = uses.iter().copied().filter(|it| !damaged.contains(it));
        if let Some(note) = explainer.foreign_memory(sound.clone().next()?, uses) {
            return Some(note);
        }
        match sound.clone().find(|&it| matches!(hir.kind(it), Kind::Name(_, Role::Write))) {
            Some(target) => Some(explainer.write(target, uses)),
            None => sound.next().map(|first| explainer.read(first, uses)),
        }
    };
    uses.values().sorted().filter_map(explain).collect()
}

fn call_of(hir: &Hir, name: NodeId) -> Option<NodeId> {
    hir.headed_by(name).filter(|&it| hir.kind(it) == Kind::Call)
}

struct Explainer<'a> {
    hir: &'a Hir,
    scope: &'a Scope,
    declared: FxHashSet<&'a str>,
    /// A declaration for each name that some strategy remembers.
    remembered: FxHashMap<&'a str, NodeId>,
    comparisons: usize,
}

impl<'a> Explainer<'a> {
    fn foreign_memory(&self, node: NodeId, uses: &[NodeId]) -> Option<Note> {
        let name = self.hir.name(node);
        let declaration = *self.remembered.get(name)?;
        let message = match self.hir.strategy_around(node) {
            Some(_) => format!(
                "`{name}` is another strategy's memory, which is its own; this strategy can keep one too, with `remembers`"
            ),
            None => format!(
                "`{name}` is a strategy's memory, which only that strategy's commands can use"
            ),
        };
        let note = Note::new(Code::UndeclaredVariable, node, message);
        Some(
            note.related(declaration, "remembered here")
                .also_at(uses.iter().copied(), "used here too"),
        )
    }

    fn read(&mut self, node: NodeId, uses: &[NodeId]) -> Note {
        let (hir, name) = (self.hir, self.hir.name(node));
        if let Some((code, cause, spelling)) = self.respelling(node) {
            // In `Xn > n`, a space would let `X` take the whole comparison.
            if spelling.contains("X ") && uses.iter().any(|&it| self.is_compared_with_variable(it))
            {
                let message =
                    format!("{cause}, and `X` takes a whole comparison, not one side of it");
                return Note::new(code, node, message)
                    .also_at(uses.iter().copied(), "used here too");
            }
            return respelt(
                Note::new(code, node, format!("{cause}: write `{spelling}`")),
                uses,
                &spelling,
            );
        } else if let Some(note) = foreign_function(hir, uses) {
            return note;
        } else if let Some(message) = self.habit(node) {
            return Note::new(Code::Syntax, node, message)
                .also_at(uses.iter().copied(), "used here too");
        }
        // Two slips away from such a word lie names with another meaning, such as `rule`.
        let is_near =
            |word: &&str| name.len() <= 7 && strsim::osa_distance(&name.to_lowercase(), word) <= 1;
        let may_search = self.may_search(name);
        let words = may_search.then(|| self.words_at(node)).into_iter().flatten().filter(is_near);
        let is_in_init = may_search
            && hir.section_around(node).is_some_and(|(_, it)| it.kind == SectionKind::Init);
        let globals = self
            .scope
            .globals
            .iter()
            .filter(|it| it.is_visible_at(hir, node) && !(is_in_init && it.is_variable()));
        self.undeclared(node, uses, may_search, globals.map(|it| hir.name(it.node)).chain(words))
    }

    fn is_compared_with_variable(&mut self, name: NodeId) -> bool {
        let (hir, scope) = (self.hir, self.scope);
        // Finding a node's ancestors takes long in a long formula. In doubt, no fix is offered.
        if !self.may_search(hir.name(name)) {
            return true;
        }
        let is_variable = |it| scope.global(hir, it).is_some_and(|it| it.is_variable());
        let mut comparisons =
            hir.ancestors(name).filter(|&it| matches!(hir.kind(it), Kind::Compare(_)));
        comparisons.any(|it| hir.reads(it).any(is_variable))
    }

    /// For a name that is evidently a keyword or some operators: the code, the cause and the right text.
    fn respelling(&self, node: NodeId) -> Option<(Code, String, String)> {
        let name = self.hir.name(node);
        let spaced = |operators: &str| operators.chars().join(" ");
        if let Some(literal) =
            ["true", "false"].into_iter().find(|it| name.eq_ignore_ascii_case(it))
        {
            return Some((Code::KeywordCase, "keywords are lower case".into(), literal.into()));
        }
        let operators = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        if let Some(split) = (1..=operators.min(16)).find(|&at| self.declared.contains(&name[at..]))
        {
            return Some((
                Code::OperatorSpacing,
                "operators need spaces".into(),
                format!("{} {}", spaced(&name[..split]), &name[split..]),
            ));
        }
        let standard =
            match (name, prefix_meant_by(name).filter(|_| call_of(self.hir, node).is_some())) {
                (_, Some(SyntaxKind::JoinedOperators)) => {
                    return Some((
                        Code::OperatorSpacing,
                        "operators need spaces".into(),
                        spaced(name),
                    ));
                }
                (_, Some(operator)) => operator.spelling()?,
                _ if self.hir.is_plain => return None,
                ("boolean" | "Bool" | "Boolean", _) => "bool",
                ("otherwise" | "default", _) => "else",
                _ => return None,
            };
        Some((Code::Syntax, format!("SRML has no `{name}`"), standard.into()))
    }

    fn habit(&self, node: NodeId) -> Option<String> {
        let name = self.hir.name(node);
        Some(match name {
            "int" | "integer" | "nat" | "double" | "float" | "real" => {
                format!("SRML has no type `{name}`: give a range, such as `0..9`")
            }
            "any" => "`any` stands only by itself, right of `:=`".into(),
            "else" => "`else` stands only by itself as a guard, or after `if … then …`".into(),
            "if" => "a condition is written `if c then a else b`".into(),
            "for" => "`for` comes directly after `::`, as in `:: for k in 1..3: …`".into(),
            _ if call_of(self.hir, node).is_none() => return None,
            _ if Quantifier::ALL.iter().any(|it| it.word() == name) => {
                format!("`{name}` takes binders, as in `{name}(i in 0..3: …)`")
            }
            _ => foreign_prefix(name)?,
        })
    }

    /// The words of the language that could stand in place of a name.
    fn words_at(&self, node: NodeId) -> Vec<&'static str> {
        let hir = self.hir;
        if call_of(hir, node).is_some() {
            return vec!["min", "max", "abs", "wins", "payoff", "follows"];
        }
        let mut words = vec!["true", "false"];
        let Some((_, section)) = hir.section_around(node) else {
            return [words, vec!["bool"]].concat();
        };
        let started = section.entries.partition_point(|it| it.id <= node);
        if let Some(entry) = section.entries[..started].last() {
            let is_guard = entry.formula == Some(node) && !section.kind.holds_claims();
            words.extend(is_guard.then_some("else"));
            words
                .extend(entry.assignments.iter().any(|it| it.value == Some(node)).then_some("any"));
        }
        words
    }

    fn write(&mut self, node: NodeId, uses: &[NodeId]) -> Note {
        let (hir, name) = (self.hir, self.hir.name(node));
        if let Some(strategy) = hir.strategy_around(node) {
            let may_search = self.may_search(name);
            let assignable = strategy.name.into_iter().flat_map(|it| hir.modules_named(it));
            let variables =
                assignable.flat_map(|it| &hir.modules[it].variables).chain(&strategy.variables);
            return self.undeclared(node, uses, may_search, variables.map(|it| hir.name(it.name)));
        }
        let module = hir.modules.partition_point(|it| it.id < node) - 1;
        let (variables, may_search) = (&hir.modules[module].variables, self.may_search(name));
        let note =
            self.undeclared(node, uses, may_search, variables.iter().map(|it| hir.name(it.name)));
        // In a typed model, the variable's indices and type could only be guessed.
        match variables.last().filter(|_| hir.is_plain && !is_reserved(name)) {
            Some(last) => note.fix(
                format!("Let `{}` control `{name}`", hir.module_name(module)),
                EditAt::After(last.id),
                format!(", {name}"),
            ),
            None => note,
        }
    }

    fn may_search(&mut self, name: &str) -> bool {
        self.comparisons += (self.scope.globals.len() + 2) * name.len().div_ceil(8).pow(2);
        self.comparisons <= MOST_COMPARISONS
    }

    fn undeclared(
        &self,
        node: NodeId,
        uses: &[NodeId],
        may_search: bool,
        candidates: impl Iterator<Item = &'a str>,
    ) -> Note {
        let name = self.hir.name(node);
        let message = match self.hir.is_plain {
            true => format!("no module controls a variable named `{name}`"),
            false => format!("nothing named `{name}` is declared here"),
        };
        let near = may_search.then(|| nearest(name, candidates)).flatten();
        unknown_name(Note::new(Code::UndeclaredVariable, node, message), uses, near)
    }
}
