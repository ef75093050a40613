//! The state of one unfolding: what is bound, what has been spent, and how errors are worded.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use itertools::Itertools;
use oxc_index::IndexVec;
use rustc_hash::FxHashMap;
use srml_model::{Followers, Game, ModuleId, PayoffComparison, SiteId, Term, Value};

use super::budget::{Budget, MOST_DEPTH};
use super::calls::call_to_blame;
use super::observations::Observations;
use super::origins::{Bindings, Origin};
use super::provenance::{Provenance, Provenances};
use super::unfolded::{Globals, Unfolded};
use crate::diagnostics::{Code, Note};
use crate::hir::{Hir, NodeId};
use crate::scope::{Dependencies, GlobalId, Scope};

#[derive(Clone)]
pub(super) enum Failure {
    /// It spoils one item, and the others are still worth unfolding.
    Error(Box<Note>),
    /// A limit has been passed, so all unfolding ends.
    Limit(Box<Note>),
    /// It follows from an error that has been reported elsewhere.
    Echo,
}

pub(super) type Unfolding<T> = Result<T, Failure>;

/// A result that is used in several places. Each use costs as much as unfolding it again would.
pub(super) struct Shared {
    value: Unfolded,
    size: Size,
}

/// What it took to unfold something.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size {
    cost: u64,
    depth: u64,
}

/// What properties and profiles need to know about the players.
pub(super) struct Players<'a> {
    /// Its modules and goals are complete.
    pub(super) game: Cow<'a, Game>,
    /// The size of each module's goals and measure together.
    pub(super) goal_sizes: Cow<'a, [Size]>,
    ids: OnceCell<FxHashMap<String, ModuleId>>,
}

impl<'a> Players<'a> {
    pub(super) fn new(game: Cow<'a, Game>, goal_sizes: Cow<'a, [Size]>) -> Self {
        Players { game, goal_sizes, ids: OnceCell::new() }
    }

    pub(super) fn named(&self, name: &str) -> Option<ModuleId> {
        let all =
            || self.game.players().map(|it| (self.game.modules[it].name.clone(), it)).collect();
        self.ids.get_or_init(all).get(name).copied()
    }
}

pub(super) enum Local {
    Value(Value),
    /// An error in an argument counts only if the body reads it, as it would if it stood there.
    Argument(Unfolding<Rc<Shared>>),
}

pub(super) struct Unfolder<'a> {
    pub(super) hir: &'a Hir,
    pub(super) scope: &'a Scope,
    pub(super) dependencies: &'a Dependencies,
    pub(super) globals: Cow<'a, Globals>,
    /// The definitions with no parameters that have turned out to be constants. The others are
    /// unfolded at each use, since keeping a copy of each would cost more than the budget counts.
    pub(super) definitions: FxHashMap<GlobalId, Value>,
    pub(super) locals: Vec<(NodeId, Local)>,
    /// The name of the family's member that is being unfolded.
    pub(super) member: Option<String>,
    /// `None` until all modules have been unfolded.
    pub(super) players: Option<Players<'a>>,
    /// Who is bound, and how many variables the game has without that. `None` where `follows` cannot stand.
    pub(super) followers: Option<(Followers, usize)>,
    /// The sum of the sizes of all worths so far.
    pub(super) total_worth: u64,
    /// Those in the claim that is being unfolded, each with its place in the text.
    pub(super) payoff_comparisons: Vec<(Arc<PayoffComparison>, NodeId)>,
    pub(super) budget: Budget<'a>,
    pub(super) provenances: Provenances,
    pub(super) observations: Observations,
    pub(super) sites: IndexVec<SiteId, NodeId>,
    site_ids: FxHashMap<NodeId, SiteId>,
    depth: u64,
    deepest: u64,
    /// At most one for each expression, from the first instance that has it.
    errors: FxHashMap<Option<NodeId>, Note>,
}

impl<'a> Unfolder<'a> {
    pub(super) fn new(
        hir: &'a Hir,
        scope: &'a Scope,
        dependencies: &'a Dependencies,
        budget: Budget<'a>,
    ) -> Self {
        Unfolder {
            hir,
            scope,
            dependencies,
            globals: Cow::Owned(scope.globals.iter().map(|_| None).collect()),
            definitions: FxHashMap::default(),
            locals: Vec::new(),
            member: None,
            players: None,
            followers: None,
            total_worth: 0,
            payoff_comparisons: Vec::new(),
            budget,
            provenances: Provenances::default(),
            observations: Observations::default(),
            sites: IndexVec::new(),
            site_ids: FxHashMap::default(),
            depth: 0,
            deepest: 0,
            errors: FxHashMap::default(),
        }
    }

    pub(super) fn bind(&mut self, bindings: &Bindings) {
        self.locals =
            bindings.iter().map(|(node, value)| (*node, Local::Value(value.clone()))).collect();
    }

    pub(super) fn origin(&self, node: NodeId) -> Origin {
        Origin { node, bindings: self.bindings() }
    }

    pub(super) fn bindings(&self) -> Bindings {
        let bound = |(node, local): &(NodeId, Local)| match local {
            Local::Value(value) => Some((*node, value.clone())),
            Local::Argument(_) => None,
        };
        self.locals.iter().filter_map(bound).collect()
    }

    pub(super) fn site(&mut self, node: NodeId) -> SiteId {
        *self.site_ids.entry(node).or_insert_with(|| self.sites.push(node))
    }

    /// An error, with the instance in which it shows.
    pub(super) fn note(&self, code: Code, node: NodeId, mut message: String) -> Note {
        message.extend(self.member.iter().map(|name| format!(", in `{name}`")));
        let bindings = self.bindings();
        if !bindings.is_empty() {
            let shown = bindings
                .iter()
                .take(6)
                .map(|(name, value)| format!("`{} = {value}`", self.hir.name(*name)));
            message += &format!(", where {}", shown.format(" and "));
        }
        // In a definition's body, the call matters as much as the place.
        let suspects = self.budget.suspects.iter().map(|it| it.0);
        let mut calls = suspects.filter(|&it| self.hir.spelling(it).is_some());
        let blamed = call_to_blame(self.hir, self.scope, node, calls.clone().rev())
            .filter(|_| !self.errors.contains_key(&Some(node)));
        match (blamed, calls.next()) {
            (Some(call), _) => {
                let name = self.hir.children(call).next().map_or("", |it| self.hir.name(it));
                Note::new(code, call, format!("in this use of `{name}`, {message}"))
                    .related(node, "the place in the definition")
            }
            (None, Some(call)) => Note::new(code, node, message).related(call, "used here"),
            (None, None) => Note::new(code, node, message),
        }
    }

    pub(super) fn fail<T>(
        &self,
        code: Code,
        node: NodeId,
        message: impl Into<String>,
    ) -> Unfolding<T> {
        Err(Failure::Error(Box::new(self.note(code, node, message.into()))))
    }

    /// Unfolds one item. Its error is recorded, and only a passed limit is handed on.
    pub(super) fn attempt<T>(
        &mut self,
        item: impl FnOnce(&mut Self) -> Unfolding<T>,
    ) -> Unfolding<Option<T>> {
        match item(self) {
            Ok(result) => return Ok(Some(result)),
            Err(Failure::Error(note)) => _ = self.errors.entry(note.node).or_insert(*note),
            Err(Failure::Echo) => {}
            Err(limit) => return Err(limit),
        }
        Ok(None)
    }

    /// Ends the work if there have been errors, since the next phase would only echo them.
    pub(super) fn end_phase(&self) -> Unfolding<()> {
        if self.errors.is_empty() { Ok(()) } else { Err(Failure::Echo) }
    }

    pub(super) fn into_errors(self, last: Failure) -> Vec<Note> {
        let last = match last {
            Failure::Error(note) | Failure::Limit(note) => Some(*note),
            Failure::Echo => None,
        };
        self.errors.into_values().chain(last).sorted_by_key(|note| note.node).collect()
    }

    pub(super) fn spend(&mut self, operators: u64, at: NodeId) -> Unfolding<()> {
        match self.budget.spend(operators) {
            true => Ok(()),
            false => Err(Failure::Limit(Box::new(self.budget.exhausted(self.hir, at)))),
        }
    }

    /// Does some work that a binder or a definition is to blame for.
    pub(super) fn blaming<T>(
        &mut self,
        suspect: NodeId,
        work: impl FnOnce(&mut Self) -> Unfolding<T>,
    ) -> Unfolding<T> {
        self.budget.suspects.push((suspect, self.budget.spent));
        let result = work(self);
        self.budget.suspects.pop();
        result
    }

    /// Does some work whose result will lie this many levels down in a formula.
    pub(super) fn below<T>(
        &mut self,
        levels: u64,
        at: NodeId,
        work: impl FnOnce(&mut Self) -> Unfolding<T>,
    ) -> Unfolding<T> {
        let outer = self.depth;
        let depth = outer.saturating_add(levels);
        if depth > MOST_DEPTH {
            let message = format!(
                "once unfolded, this is nested deeper than the limit of {MOST_DEPTH} levels"
            );
            return Err(Failure::Limit(Box::new(Note::new(Code::NestingTooDeep, at, message))));
        }
        (self.depth, self.deepest) = (depth, self.deepest.max(depth));
        let result = work(self);
        self.depth = outer;
        result
    }

    /// Does some work, and tells what it took.
    pub(super) fn with_size<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Unfolding<T>,
    ) -> Unfolding<(T, Size)> {
        let (spent, outer) = (self.budget.spent, std::mem::replace(&mut self.deepest, self.depth));
        let value = work(self);
        let size = Size { cost: self.budget.spent - spent, depth: self.deepest - self.depth };
        self.deepest = self.deepest.max(outer);
        Ok((value?, size))
    }

    /// Does some work, and gives the provenance of its result, which counts for nothing around it.
    pub(super) fn traced<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Provenance) {
        let outer = std::mem::take(&mut self.provenances.current);
        let result = work(self);
        (result, std::mem::replace(&mut self.provenances.current, outer))
    }

    /// As [`Unfolder::traced`], for a result that steers the value around it without going into it.
    pub(super) fn steering<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Provenance) {
        let (result, provenance) = self.traced(work);
        self.provenances.current.reads_constant |= provenance.reads_constant;
        (result, provenance)
    }

    /// Pays for a copy of something whose size is known.
    pub(super) fn spend_again(&mut self, size: Size, at: NodeId) -> Unfolding<()> {
        self.spend(size.cost, at)?;
        self.below(size.depth, at, |_| Ok(()))
    }

    pub(super) fn share(
        &mut self,
        work: impl FnOnce(&mut Self) -> Unfolding<Unfolded>,
    ) -> Unfolding<Rc<Shared>> {
        self.with_size(work).map(|(value, size)| Rc::new(Shared { value, size }))
    }

    pub(super) fn copy(&mut self, shared: &Shared, at: NodeId) -> Unfolding<Unfolded> {
        if !matches!(shared.value, Unfolded::Const(_)) {
            self.spend_again(shared.size, at)?;
        }
        Ok(shared.value.clone())
    }
}

impl Shared {
    pub(super) fn constant(&self) -> Option<&Value> {
        self.value.constant()
    }

    /// `None` unless it is a number or a symbol that depends on the state.
    pub(super) fn term(&self) -> Option<&Term> {
        if let Unfolded::Term(term, _) = &self.value { Some(term) } else { None }
    }
}
