//! Formulas that EVE groups in another way.
//!
//! EVE groups everything to the left. In commands it has two levels, `and` with `or`, then `->` with
//! `<->`; in goals and properties it has one.

use srml_model::Connective::{self, And, Iff, Implies, Or};

use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Hir, Kind, NodeId};

/// Bracketing a longer formula would nest it too deeply to be of use.
const LONGEST_FIX: usize = 64;

pub(super) fn lint(hir: &Hir) -> Vec<Note> {
    let mut notes = Vec::new();
    for (_, section) in hir.sections() {
        let reader = Reader { hir, has_one_level: section.kind.holds_claims() };
        for entry in section.entries.iter().filter(|entry| !entry.is_damaged) {
            entry.formulas().for_each(|formula| reader.visit(formula, &mut notes));
        }
    }
    notes
}

/// The first and the last operand inside a pair of brackets.
type Brackets = Vec<(NodeId, NodeId)>;

struct Reader<'a> {
    hir: &'a Hir,
    has_one_level: bool,
}

impl Reader<'_> {
    fn visit(&self, node: NodeId, notes: &mut Vec<Note>) {
        let hir = self.hir;
        if !matches!(hir.kind(node), Kind::Chain(_) | Kind::Until) {
            return hir.children(node).for_each(|child| self.visit(child, notes));
        }
        let mut ours = Vec::new();
        self.bracket_our_way(node, &mut ours);
        if !ours.is_empty() {
            notes.push(self.note(node, &ours));
        }
        self.each_operand(node, None, &mut |_, operand| self.visit(operand, notes));
    }

    /// The connective of a chain that continues its parent's run of operators.
    fn nested(&self, parent: NodeId, child: NodeId) -> Option<Connective> {
        match (self.hir.kind(parent), self.hir.kind(child)) {
            (Kind::Chain(_), Kind::Chain(connective)) => Some(connective),
            _ => None,
        }
    }

    /// The operands of a run of operators without brackets, each with the operator before it.
    fn each_operand(
        &self,
        node: NodeId,
        before: Option<Kind>,
        visit: &mut dyn FnMut(Option<Kind>, NodeId),
    ) {
        for (index, child) in self.hir.children(node).enumerate() {
            let before = if index == 0 { before } else { Some(self.hir.kind(node)) };
            match self.nested(node, child) {
                Some(_) => self.each_operand(child, before, visit),
                None => visit(before, child),
            }
        }
    }

    fn is_loose(&self, operator: Kind) -> bool {
        self.has_one_level || matches!(operator, Kind::Chain(Implies | Iff))
    }

    /// The brackets that EVE needs to read a run of operators as it is read here.
    fn bracket_our_way(&self, node: NodeId, brackets: &mut Brackets) {
        let (kind, children) = (self.hir.kind(node), self.hir.children(node));
        for (index, child) in children.clone().enumerate() {
            if let Some(inner) = self.nested(node, child) {
                if index > 0 && self.is_loose(kind) == self.is_loose(Kind::Chain(inner)) {
                    brackets.push((child, child));
                }
                self.bracket_our_way(child, brackets);
            }
        }
        if groups_right(kind)
            && let Some(last) = children.clone().last()
        {
            brackets.extend(children.skip(1).filter(|&it| it != last).map(|first| (first, last)));
        }
    }

    /// The brackets that make EVE's reading explicit.
    fn bracket_eves_way(&self, operands: &[(Option<Kind>, NodeId)]) -> Brackets {
        let mut brackets = Vec::new();
        // For the loose and the tight level: where its group starts, and its latest operator.
        let mut levels = [(operands[0].1, None); 2];
        for [(_, previous), (operator, operand)] in operands.array_windows() {
            let is_loose = operator.is_some_and(|it| self.is_loose(it));
            let (start, latest) = &mut levels[usize::from(!is_loose)];
            if latest.is_some_and(|it| Some(it) != *operator || groups_right(it)) {
                brackets.push((*start, *previous));
            }
            *latest = *operator;
            if is_loose {
                levels[1] = (*operand, None);
            }
        }
        brackets
    }

    fn note(&self, node: NodeId, ours: &Brackets) -> Note {
        let mut operands = Vec::new();
        self.each_operand(node, None, &mut |before, operand| operands.push((before, operand)));
        if operands.len() > LONGEST_FIX {
            return Note::new(
                Code::AmbiguousPrecedence,
                node,
                "EVE groups this formula from the left; add brackets",
            );
        }
        let eves = self.bracket_eves_way(&operands);
        let (here, there) = (self.show(&operands, ours), self.show(&operands, &eves));
        let edits = |brackets: &Brackets| {
            let pair = |&(first, last): &(NodeId, NodeId)| {
                [(EditAt::Before(first), "(".into()), (EditAt::After(last), ")".into())]
            };
            brackets.iter().flat_map(pair).collect()
        };
        Note::new(
            Code::AmbiguousPrecedence,
            node,
            format!("this is `{here}`, but EVE reads it as `{there}`"),
        )
        .fix_all(format!("Keep the meaning: `{here}`"), edits(ours))
        .fix_changing_meaning(&format!("Take EVE's reading: `{there}`"), edits(&eves))
    }

    /// The run of operators with brackets added, and long operands left out.
    fn show(&self, operands: &[(Option<Kind>, NodeId)], brackets: &Brackets) -> String {
        let mut text = String::new();
        for (index, &(operator, operand)) in operands.iter().enumerate() {
            let has = |outer: NodeId, at: Option<usize>| {
                at.and_then(|it| operands.get(it)).is_some_and(|it| self.hir.contains(outer, it.1))
            };
            let is_edge = |outer, neighbour| has(outer, Some(index)) && !has(outer, neighbour);
            text.extend(operator.and_then(Kind::operator).map(|it| format!(" {it} ")));
            text.extend(
                brackets.iter().filter(|it| is_edge(it.0, index.checked_sub(1))).map(|_| '('),
            );
            text += &if self.hir.subtree(operand).count() <= 6 {
                self.hir.print(operand)
            } else {
                "…".into()
            };
            text.extend(brackets.iter().filter(|it| is_edge(it.1, Some(index + 1))).map(|_| ')'));
        }
        text
    }
}

fn groups_right(operator: Kind) -> bool {
    !matches!(operator, Kind::Chain(And | Or | Iff))
}
