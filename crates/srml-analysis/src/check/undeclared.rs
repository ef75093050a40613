//! What an undeclared name was most likely meant to be.

use rustc_hash::FxHashSet;

use crate::Code;
use crate::diagnostic::{Note, Place};
use crate::hir::{Hir, Id};
use crate::scope::Scope;

/// Suggestions stop after this many comparisons of names, so that typing stays quick.
const MOST_COMPARISONS: usize = 200_000;

pub(super) struct Explainer<'a> {
    hir: &'a Hir,
    scope: &'a Scope,
    declared: FxHashSet<&'a str>,
    comparisons: usize,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(hir: &'a Hir, scope: &'a Scope) -> Self {
        Explainer {
            hir,
            scope,
            declared: scope.names.iter().map(String::as_str).collect(),
            comparisons: 0,
        }
    }

    pub(super) fn read(&mut self, node: Id) -> Note {
        let name = self.hir.name(node);
        let respelt = |code, cause: &str, spelling: &str| {
            Note::new(code, node, format!("{cause}: write `{spelling}`")).fix(
                format!("Write `{spelling}`"),
                Place::Node(node),
                spelling,
            )
        };
        if let Some(literal) =
            ["true", "false"].into_iter().find(|it| name.eq_ignore_ascii_case(it))
        {
            return respelt(Code::KeywordCase, "keywords are lower case", literal);
        }
        let operators = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        if let Some(split) = (1..=operators.min(16)).find(|&at| self.declared.contains(&name[at..]))
        {
            let spaced: String = name[..split].chars().flat_map(|it| [it, ' ']).collect();
            return respelt(
                Code::OperatorSpacing,
                "operators need spaces",
                &(spaced + &name[split..]),
            );
        }
        self.undeclared(node, None)
    }

    pub(super) fn write(&mut self, node: Id, module: usize) -> Note {
        let (note, name) = (self.undeclared(node, Some(module)), self.hir.name(node));
        match self.hir.modules[module].variables.last() {
            Some(&last) => {
                let title = format!("Let `{}` control `{name}`", self.hir.module_name(module));
                note.fix(title, Place::After(last), format!(", {name}"))
            }
            None => note,
        }
    }

    fn undeclared(&mut self, node: Id, owner: Option<usize>) -> Note {
        let name = self.hir.name(node);
        let message = format!("no module controls a variable named `{name}`");
        match self.nearest(name, owner) {
            Some(var) => {
                let near = &self.scope.names[var];
                Note::new(
                    Code::UndeclaredVariable,
                    node,
                    format!("{message}; did you mean `{near}`?"),
                )
                .fix(format!("Change to `{near}`"), Place::Node(node), near)
            }
            None => Note::new(Code::UndeclaredVariable, node, message),
        }
    }

    fn nearest(&mut self, name: &str, owner: Option<usize>) -> Option<usize> {
        self.comparisons += self.scope.names.len() * name.len().div_ceil(8).pow(2);
        if self.comparisons > MOST_COMPARISONS {
            return None;
        }
        let tolerance = name.len().div_ceil(3);
        let eligible = |&var: &usize| {
            owner.is_none_or(|it| self.scope.declarations[var].module == it)
                && self.scope.names[var].len().abs_diff(name.len()) <= tolerance
        };
        let distance = |var: usize| {
            strsim::osa_distance(&name.to_lowercase(), &self.scope.names[var].to_lowercase())
        };
        let best =
            (0..self.scope.names.len()).filter(eligible).map(|var| (distance(var), var)).min();
        best.filter(|(distance, _)| *distance <= tolerance).map(|(_, var)| var)
    }
}
