//! Hovers on goals, properties and their parts.

use itertools::Itertools;
use srml_analysis::hir::NodeId;
use srml_model::print::Brackets;
use srml_model::{Class, FormulaFacts, Power};
use srml_report::words::counted;
use srml_syntax::SyntaxKind;

use super::context::{Context, code_list};

/// A longer formula is not put into words.
const LONGEST_READING: usize = 150;

pub(super) fn explain_operator(kind: SyntaxKind) -> Option<&'static str> {
    Some(match kind {
        SyntaxKind::Not => "`!p`, not: `p` is false.",
        SyntaxKind::And => "`p and q`: both hold.",
        SyntaxKind::Or => "`p or q`: at least one holds.",
        SyntaxKind::Implies => {
            "`p -> q`, implies: `p` is false or `q` holds. It groups to the right."
        }
        SyntaxKind::Iff => "`p <-> q`, if and only if: both hold or neither does.",
        SyntaxKind::Next => "`X p`, next: `p` holds at the next step.",
        SyntaxKind::Eventually => "`F p`, eventually: `p` holds now or at some later step.",
        SyntaxKind::Always => "`G p`, always: `p` holds now and at every later step.",
        SyntaxKind::Until => {
            "`p U q`, until: `q` holds at some step, and `p` at every step before. It groups to the right."
        }
        _ => return None,
    })
}

impl Context<'_> {
    /// A whole goal, or a property if there is no module.
    pub(super) fn claim(
        &self,
        module: Option<usize>,
        entry: NodeId,
        formula: NodeId,
    ) -> Vec<String> {
        let title = module.map_or("**Property**".into(), |it| {
            format!("**Goal** of `{}`", self.hir.module_name(it))
        });
        let mut parts = [vec![title], self.subformula(formula)].concat();
        let origins = self.analysis.elaboration().map(|it| &it.origins);
        let Some(player) = module else {
            let index =
                origins.and_then(|it| it.properties.position(|origin| origin.node == entry));
            let answer = self
                .solved
                .zip(index)
                .and_then(|(solved, it)| Some(self.answer(solved, solved.telling(Some(it))?)));
            return [parts, answer.unwrap_or_default()].concat();
        };
        let name = self.hir.module_name(player);
        let id = origins.and_then(|it| {
            it.modules.position(|origin| origin.node == self.hir.modules[player].id)
        });
        parts.extend(id.and_then(|it| self.insight.powers.get(&it)).map(|power| match power {
            Power::Alone => format!("`{name}` can force it alone, whatever the others do."),
            Power::NeedsOthers => format!(
                "`{name}` needs others for it: some runs satisfy it, but it cannot force one."
            ),
            Power::Never => {
                format!("`{name}` can never have it: no run of this model satisfies it.")
            }
        }));
        [parts, self.shown_answer()].concat()
    }

    pub(super) fn subformula(&self, node: NodeId) -> Vec<String> {
        let (hir, scope) = (self.hir, self.analysis.scope());
        let mut items = Vec::new();
        if hir.subtree(node).count() <= LONGEST_READING {
            items.push(format!("Reads: {}", self.reading(node)));
        }
        if hir.is_temporal(node) {
            items.push("Type: temporal, a statement about a run".into());
            items.extend(self.facts(node));
        } else {
            items.push("Type: propositional, a statement about one state; it needs no automaton of its own".into());
        }
        let variables =
            hir.reads(node).filter_map(|it| scope.resolve(hir, it)).unique().sorted().collect_vec();
        let by_owner = variables
            .chunk_by(|&a, &b| scope.declarations[a].module == scope.declarations[b].module);
        let owners = by_owner.map(|variables| {
            let names = code_list(variables.iter().map(|&it| scope.names[it].as_str()));
            format!(
                "`{}` controls {names}",
                hir.module_name(scope.declarations[variables[0]].module)
            )
        });
        let mut owners = owners.collect_vec();
        if owners.len() > 8 {
            let rest = owners.drain(7..).count();
            owners.push(format!("and {rest} more modules"));
        }
        items.extend((!owners.is_empty()).then(|| format!("Variables: {}", owners.join("; "))));
        vec![
            format!("```srml\n{}\n```", self.bracketed(node)),
            items.iter().map(|item| format!("- {item}")).join("\n"),
        ]
    }

    fn facts(&self, node: NodeId) -> Vec<String> {
        let text = self.hir.print_within(node, Brackets::RoundChains, usize::MAX);
        let Some(FormulaFacts { class, class_is_lowest, automata }) =
            self.insight.formulas.get(&text)
        else {
            let why = match (self.analysis.game(), self.insight.is_running) {
                (None, _) => "known once the model has no errors",
                (_, true) => "being worked out",
                (_, false) => "not known; the analysis was cut short",
            };
            return vec![format!("Class and automaton: {why}")];
        };
        let bound = if *class_is_lowest { "" } else { "at most " };
        let states = counted(automata.iter().sum::<usize>(), "state");
        let size = match automata.len() {
            0 => "none, since the formula is a constant".to_owned(),
            1 => states,
            parts => format!("{parts} side by side, with {states} in all"),
        };
        vec![format!("Class: {bound}{}", describe(*class)), format!("Automaton: {size}")]
    }

    /// The formula with brackets round every operand that is not a variable or its negation.
    pub(super) fn bracketed(&self, node: NodeId) -> String {
        self.hir.print_within(node, Brackets::Everywhere, 600)
    }
}

fn describe(class: Class) -> &'static str {
    match class {
        Class::Propositional => "propositional",
        Class::Safety => "safety; if it fails, it fails after finitely many steps",
        Class::Guarantee => "guarantee; if it holds, it holds after finitely many steps",
        Class::Obligation => "obligation; a combination of safety and guarantee",
        Class::Recurrence => "recurrence; something must happen again and again",
        Class::Persistence => "persistence; something must hold from some step on",
        Class::Reactivity => "reactivity; a combination of recurrence and persistence",
    }
}
