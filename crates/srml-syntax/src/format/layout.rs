//! The formatter's layout: where lines break, and how far they are indented.
//!
//! Only whitespace changes. The layout depends on the tokens, on which comments share a line with
//! a token, and on blank lines, all of which it keeps, so formatting twice changes nothing.

use rowan::NodeOrToken;

use super::writer::{Gap, INDENT, Writer};
use crate::parser::Parse;
use crate::text::line_ending;
use crate::tree::SyntaxKind::{self, *};
use crate::tree::ast::Node;

const WIDTH: usize = 100;
/// Aligning beyond this column would leave too little room.
const DEEPEST_ALIGNMENT: usize = 44;

/// `None` if the text has syntax errors. `parse` must be the parse of `text`.
pub fn format(parse: &Parse, text: &str) -> Option<String> {
    if parse.has_errors() {
        return None;
    }
    let root = parse.file().0;
    let mut writer = Writer::new(root, line_ending(text), text.starts_with('\u{feff}'));
    let mut follows_declaration = false;
    for item in root.children() {
        match item.kind() {
            Module => module(&mut writer, item, Gap::Paragraph, 0),
            Profile => profile(&mut writer, item),
            Test => {
                writer.token(Gap::Paragraph);
                section(&mut writer, item, Gap::Inline(2 * INDENT), INDENT);
            }
            Property => section(&mut writer, item, Gap::Paragraph, INDENT),
            _ => declaration(
                &mut writer,
                item,
                if follows_declaration { Gap::Line(0) } else { Gap::Paragraph },
            ),
        }
        follows_declaration = matches!(item.kind(), Const | Type | Define | Concept);
    }
    Some(writer.finish())
}

/// The kinds of a node's own tokens and its child nodes, in order.
fn parts(node: Node<'_>) -> impl Iterator<Item = NodeOrToken<Node<'_>, SyntaxKind>> {
    node.elements().filter_map(|element| match element {
        NodeOrToken::Node(child) => Some(NodeOrToken::Node(child)),
        NodeOrToken::Token(token) => {
            (!token.kind.is_trivia()).then_some(NodeOrToken::Token(token.kind))
        }
    })
}

fn profile(writer: &mut Writer, node: Node) {
    writer.token(Gap::Paragraph);
    writer.token(Gap::Inline(2 * INDENT));
    node.children().for_each(|strategy| module(writer, strategy, Gap::Line(INDENT), INDENT));
}

/// A module or a strategy, whose keyword stands at `margin`.
fn module(writer: &mut Writer, node: Node, gap: Gap, margin: usize) {
    let continuation = margin + 2 * INDENT;
    writer.token(gap);
    writer.token(Gap::Inline(continuation));
    for child in node.children() {
        match child.kind() {
            Indices => formula(writer, child, continuation),
            Controls => controls(writer, child, continuation),
            _ => section(writer, child, Gap::Line(margin + INDENT), margin + INDENT),
        }
    }
}

fn controls(writer: &mut Writer, node: Node, continuation: usize) {
    for part in parts(node) {
        let NodeOrToken::Node(variable) = part else {
            writer.token(Gap::Inline(continuation));
            continue;
        };
        if !writer.fits(token_count(variable), WIDTH - 1) {
            writer.wrap_next(continuation);
        }
        formula(writer, variable, continuation + INDENT);
    }
}

/// A body that does not fit after the `=` starts on the next line.
fn declaration(writer: &mut Writer, node: Node, gap: Gap) {
    writer.token(gap);
    for part in parts(node).skip(1) {
        match part {
            NodeOrToken::Token(_) => writer.token(Gap::Inline(INDENT)),
            NodeOrToken::Node(child) => {
                if child.kind() != Parameters && !writer.fits(token_count(child), WIDTH - 1) {
                    writer.wrap_next(INDENT);
                }
                formula(writer, child, INDENT);
            }
        }
    }
}

/// Its entries stand at `margin`.
fn section(writer: &mut Writer, node: Node, gap: Gap, margin: usize) {
    writer.token(gap);
    node.children().for_each(|child| entry(writer, child, margin));
}

fn entry(writer: &mut Writer, node: Node, margin: usize) {
    let body = margin + ":: ".len();
    let (mut indent, mut is_first) = (body, true);
    writer.token(Gap::Line(margin));
    let first_line = writer.line();
    for (index, part) in parts(node).enumerate().skip(1) {
        match part {
            NodeOrToken::Token(LeadsTo) => {
                let action =
                    parts(node).skip_while(|it| !matches!(it, NodeOrToken::Token(LeadsTo)));
                let action = action.map(|part| part.into_node().map_or(1, token_count)).sum();
                let stays = writer.line() == first_line
                    && (writer.fits(action, WIDTH) || writer.column() < DEEPEST_ALIGNMENT / 2);
                writer.token(if stays { Gap::Inline(body) } else { Gap::Wrap(body) });
                indent = writer.column() + 1;
            }
            // What is asserted starts a line of its own if it does not fit after what is given.
            NodeOrToken::Token(Colon) if node.kind() == Assertion => {
                writer.token(Gap::Inline(indent));
                let rest = parts(node).skip(index + 1).map(|part| match part {
                    NodeOrToken::Token(kind) => (kind, 1),
                    NodeOrToken::Node(child) => (child.kind(), token_count(child)),
                });
                let tokens = rest.take_while(|it| it.0 != Colon).map(|it| it.1).sum();
                if !writer.fits(tokens, WIDTH) {
                    writer.wrap_next(body);
                }
            }
            NodeOrToken::Token(_) => writer.token(Gap::Inline(indent)),
            NodeOrToken::Node(assignment) if assignment.kind() == Assignment => {
                let stays = std::mem::take(&mut is_first)
                    || writer.fits(token_count(assignment), WIDTH - 1);
                writer.token(if stays { Gap::Inline(indent) } else { Gap::Wrap(indent) });
                for part in parts(assignment).skip(1) {
                    match part {
                        NodeOrToken::Node(value) => formula(writer, value, indent + 2 * INDENT),
                        NodeOrToken::Token(_) => writer.token(Gap::Inline(indent + 2 * INDENT)),
                    }
                }
            }
            NodeOrToken::Node(child) => {
                if child.kind() == Worth && !writer.fits(token_count(child), WIDTH - 1) {
                    writer.wrap_next(body);
                }
                formula(writer, child, body)
            }
        }
    }
}

/// Fills lines, breaking before an operator whose operand would not fit.
fn formula(writer: &mut Writer, node: Node, mut indent: usize) {
    let mut parts = parts(node).peekable();
    while let Some(part) = parts.next() {
        match part {
            NodeOrToken::Node(child) if child.kind() == Chain && node.kind() == Chain => {
                formula(writer, child, indent + INDENT);
            }
            NodeOrToken::Node(child) => formula(writer, child, indent),
            NodeOrToken::Token(Comma) => {
                writer.token(Gap::Inline(indent));
                let item =
                    parts.peek().and_then(NodeOrToken::as_node).map_or(0, |it| token_count(*it));
                if matches!(node.kind(), Table | List) && !writer.fits(item, WIDTH - 2) {
                    writer.wrap_next(indent);
                }
            }
            NodeOrToken::Token(operator)
                if operator.is_infix_operator()
                    || matches!(operator, ThenKw | ElseKw)
                    || (node.kind() == Arithmetic && matches!(operator, Plus | Minus)) =>
            {
                let operand =
                    parts.peek().and_then(NodeOrToken::as_node).map_or(0, |it| token_count(*it));
                let stays =
                    writer.fits(1 + operand, WIDTH - 1) || writer.column() <= indent + 2 * INDENT;
                writer.token(if stays { Gap::Inline(indent) } else { Gap::Wrap(indent) });
            }
            NodeOrToken::Token(kind) => {
                writer.token(Gap::Inline(indent));
                if matches!(kind, Open | OpenSquare | OpenBrace) && node.kind() != Bounds {
                    indent = writer.column().min(DEEPEST_ALIGNMENT);
                }
            }
        }
    }
}

/// The number of tokens in a node. Counting stops once they could not fit on one line anyway.
fn token_count(node: Node) -> usize {
    fn add(node: Node, count: &mut usize) {
        for part in parts(node) {
            match part {
                _ if *count > WIDTH => return,
                NodeOrToken::Node(child) => add(child, count),
                NodeOrToken::Token(_) => *count += 1,
            }
        }
    }
    let mut count = 0;
    add(node, &mut count);
    count
}
