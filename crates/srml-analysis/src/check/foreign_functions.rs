//! Functions that other languages have, and what to write for them here.

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId};

/// `uses` are those of one name that nothing declares.
pub(super) fn foreign_function(hir: &Hir, uses: &[NodeId]) -> Option<Note> {
    let call = |name| hir.headed_by(name).filter(|&it| hir.kind(it) == Kind::Call);
    let (first, name) = (call(uses[0])?, hir.name(uses[0]));
    let advice = match name {
        "mod" => "the remainder is written `a % b`",
        "div" => "write `a / b`, which rounds down",
        "floor" | "int" | "trunc" => "all numbers are whole, and `a / b` rounds down already",
        "ceil" => "all numbers are whole, and `(a + b - 1) / b` rounds `a / b` up",
        "round" => "all numbers are whole, and `(2 * a + b) / (2 * b)` rounds `a / b`",
        "pow" | "exp" | "log" | "sqrt" => {
            "write out a product, or list the values in a table such as `const POWER = [1, 2, 4];`"
        }
        "ite" => "write `if c then a else b`",
        "toint" => "to count a Boolean, write `if c then 1 else 0`",
        "random" | "rand" | "choose" => {
            "nothing is left to chance, and `x' := any` lets a player choose"
        }
        _ => return None,
    };
    let message = format!("SRML has no function `{name}`: {advice}");
    let note =
        Note::new(Code::Syntax, uses[0], message).also_at(uses.iter().copied(), "used here too");
    let (operator, [_, left, right]) = match (name, hir.first_children(first)) {
        ("mod", Some(parts)) if hir.children(first).count() == 3 => ("%", parts),
        ("div", Some(parts)) if hir.children(first).count() == 3 => ("/", parts),
        _ => return Some(note),
    };
    let operand = |node| match hir.kind(node) {
        Kind::Arithmetic | Kind::If => format!("({})", hir.print(node)),
        _ => hir.print(node),
    };
    let text = format!("{} {operator} {}", operand(left), operand(right));
    let parent = hir.ancestors(first).last().map(|it| hir.kind(it));
    let needs_brackets = matches!(parent, Some(Kind::Arithmetic | Kind::Negate));
    let text = if needs_brackets { format!("({text})") } else { text };
    Some(note.fix(format!("Write `{text}`"), EditAt::Node(first), text))
}
