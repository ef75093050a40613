//! A formula in plain English. The usual patterns get their usual words.

use itertools::Itertools;
use srml_analysis::Builtin;
use srml_analysis::hir::{Kind, NodeId, Operator, Quantifier};
use srml_model::Connective::{And, Iff, Implies, Or};

use super::context::Context;

impl Context<'_> {
    pub(super) fn reading(&self, node: NodeId) -> String {
        let (kind, operands) = self.parts(node);
        let each = || operands.iter().map(|&it| self.enclosed(it));
        let Some(&first) = operands.first() else {
            return match kind {
                Kind::Name(..) => format!("{} holds", self.name(self.hir.unwrapped(node))),
                Kind::Literal(value) => value.to_string(),
                _ => "…".into(),
            };
        };
        let (inner_kind, inner) = self.parts(first);
        match (kind, inner_kind, &inner[..]) {
            (Kind::Not, Kind::Name(..) | Kind::Element | Kind::Call, _) => {
                format!("{} is false", self.code(first))
            }
            (Kind::Call, ..)
                if let [_, player] = operands[..]
                    && self.analysis.scope().function_called(self.hir, node)
                        == Some(Builtin::Wins) =>
            {
                format!("{} wins", self.code(player))
            }
            (Kind::Element | Kind::Call, ..) => format!("{} holds", self.code(node)),
            (Kind::Primed, ..) => format!("{} holds at the next step", self.code(first)),
            (Kind::Compare(_) | Kind::In, ..)
                if self.hir.subtree(node).any(|it| self.hir.kind(it) == Kind::Primed) =>
            {
                format!("{} from this step to the next", self.code(node))
            }
            (Kind::Compare(_) | Kind::In, ..) => self.code(node),
            (Kind::Not, ..) => format!("it is not so that {}", self.enclosed(first)),
            (Kind::Always, Kind::Eventually, &[often]) => {
                format!("infinitely often, {}", self.reading(often))
            }
            (Kind::Always, Kind::Chain(Implies), &[cause, effect]) => {
                format!("whenever {}, {}", self.enclosed(cause), self.reading(effect))
            }
            (Kind::Always, Kind::Not, &[never]) => {
                format!("it never happens that {}", self.enclosed(never))
            }
            (Kind::Always, ..) => format!("at every step, {}", self.reading(first)),
            (Kind::Eventually, Kind::Always, &[lasting]) => {
                format!("from some step on for ever, {}", self.reading(lasting))
            }
            (Kind::Eventually, ..) => format!("eventually {}", self.reading(first)),
            (Kind::Next, ..) => format!("at the next step, {}", self.reading(first)),
            (Kind::Chain(And), ..) => each().join(" and "),
            (Kind::Chain(Or), ..) => each().join(" or "),
            (Kind::Chain(Implies), ..) => each()
                .rev()
                .reduce(|then, given| format!("if {given} then {then}"))
                .unwrap_or_default(),
            (Kind::Chain(Iff), ..) => nested_right(each(), "exactly when"),
            (Kind::Until, ..) => nested_right(each(), "until, sooner or later,"),
            _ => self.typed_reading(kind, &operands).unwrap_or_else(|| "…".into()),
        }
    }

    fn typed_reading(&self, kind: Kind, operands: &[NodeId]) -> Option<String> {
        let bare = |node| self.hir.print(node);
        Some(match (kind, operands) {
            (Kind::NextBy, &[steps, then]) => {
                format!("{} steps on, {}", bare(steps), self.reading(then))
            }
            (Kind::EventuallyWithin | Kind::AlwaysWithin, &[first, last, then]) => {
                let which = if kind == Kind::AlwaysWithin { "every" } else { "some" };
                format!(
                    "at {which} step from {} to {} steps on, {}",
                    bare(first),
                    bare(last),
                    self.reading(then)
                )
            }
            (Kind::If, &[condition, then, otherwise]) => {
                format!(
                    "if {} then {}, and otherwise {}",
                    self.enclosed(condition),
                    self.enclosed(then),
                    self.enclosed(otherwise)
                )
            }
            (Kind::Quantified(quantifier), [binders @ .., body]) => {
                let which = if quantifier == Quantifier::Forall { "every" } else { "some" };
                format!(
                    "for {which} {}, {}",
                    binders.iter().map(|&it| self.code(it)).join(" and "),
                    self.reading(*body)
                )
            }
            (Kind::MixedUntil, [left, operator, rest @ ..]) => {
                let right = match rest {
                    [only] => self.enclosed(*only),
                    _ => format!("({})", self.typed_reading(kind, rest)?),
                };
                let left = self.enclosed(*left);
                match self.hir.kind(*operator) {
                    Kind::Operator(Operator::Release) => {
                        format!("{right} for ever, or up to and including a step at which {left}")
                    }
                    Kind::Operator(Operator::WeakUntil) => {
                        format!("{left} for ever, or until {right}")
                    }
                    _ => format!("{left} until, sooner or later, {right}"),
                }
            }
            _ => return None,
        })
    }

    pub(super) fn code(&self, node: NodeId) -> String {
        format!("`{}`", self.hir.print(self.hir.unwrapped(node)))
    }

    fn parts(&self, node: NodeId) -> (Kind, Vec<NodeId>) {
        let node = self.hir.unwrapped(node);
        (self.hir.kind(node), self.hir.children(node).collect())
    }

    /// In brackets unless it is about one variable.
    fn enclosed(&self, node: NodeId) -> String {
        let is_compound = |it| {
            self.hir.kind(it).is_temporal()
                || matches!(
                    self.hir.kind(it),
                    Kind::Chain(_)
                        | Kind::If
                        | Kind::Quantified(Quantifier::Forall | Quantifier::Exists)
                )
        };
        if self.hir.subtree(node).any(is_compound) {
            format!("({})", self.reading(node))
        } else {
            self.reading(node)
        }
    }
}

fn nested_right(operands: impl DoubleEndedIterator<Item = String>, link: &str) -> String {
    let join = |(index, right): (usize, String), (_, left): (usize, String)| {
        (
            index + 1,
            if index == 0 {
                format!("{left} {link} {right}")
            } else {
                format!("{left} {link} ({right})")
            },
        )
    };
    operands.rev().enumerate().reduce(join).map(|(_, text)| text).unwrap_or_default()
}
