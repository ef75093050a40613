//! How far a model may unfold, and what is to blame when it goes further.

use crate::diagnostics::{Code, Note};
use crate::hir::{Hir, Kind, NodeId};

pub(crate) const MOST_OPERATORS: u64 = 5_000_000;
/// This much unfolds in well under a millisecond, so it can be done after every keystroke.
pub(crate) const QUICK_OPERATORS: u64 = 3_000;
/// A player, a variable or a command takes about as much memory as this many operators.
pub(super) const COST_OF_ITEM: u64 = 10;
/// Everything that reads a formula recurses into it, so its depth must be bounded.
pub(super) const MOST_DEPTH: u64 = 4_000;
/// Whether the work has been called off is asked once in this many operators.
const POLL_INTERVAL: u64 = 1 << 12;

pub(super) struct Budget<'a> {
    limit: u64,
    pub(super) spent: u64,
    /// The binders and calls that are being unfolded, each with what had been spent before it.
    pub(super) suspects: Vec<(NodeId, u64)>,
    /// It unwinds the stack if the result is no longer wanted.
    poll: &'a dyn Fn(),
}

impl<'a> Budget<'a> {
    pub(super) fn new(limit: u64, poll: &'a dyn Fn()) -> Self {
        Budget { limit, spent: 0, suspects: Vec::new(), poll }
    }

    /// Tells whether the budget covers it.
    pub(super) fn spend(&mut self, operators: u64) -> bool {
        let before = self.spent;
        self.spent = before.saturating_add(operators);
        if before / POLL_INTERVAL != self.spent / POLL_INTERVAL {
            (self.poll)();
        }
        self.spent <= self.limit
    }

    /// Blames the innermost suspect that has used up more than half, or else the outermost.
    pub(super) fn exhausted(&self, hir: &Hir, at: NodeId) -> Note {
        let is_guilty = |(_, before): &&(NodeId, u64)| self.spent - before > self.limit / 2;
        let culprit =
            self.suspects.iter().rfind(is_guilty).or(self.suspects.first()).map_or(at, |it| it.0);
        let what = match (hir.kind(culprit), hir.children(culprit).next()) {
            (Kind::Binder, Some(name)) => format!("the binder `{}`", hir.name(name)),
            (Kind::Name(..), _) => format!("`{}`", hir.name(culprit)),
            _ => "this expression".to_owned(),
        };
        let message = format!("{what} makes the model unfold to more than five million operators");
        Note::new(Code::UnfoldsTooFar, culprit, message)
    }
}
