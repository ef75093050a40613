//! Hovers on goals, properties and their parts.

use itertools::Itertools;
use srml_analysis::Bindings;
use srml_analysis::hir::{Direction, Entry, Kind, NodeId};
use srml_model::print::Brackets;
use srml_model::{Class, FormulaFacts, ModuleId, Power, Sort, Verdict};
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
        SyntaxKind::Release => {
            "`p R q`, release: `q` holds up to and including a step at which `p` does, or for ever."
        }
        SyntaxKind::WeakUntil => "`p W q`, weak until: `p` holds until `q` does, or for ever.",
        SyntaxKind::Slash => "`a / b` rounds down. `b` is a positive constant.",
        SyntaxKind::Percent => {
            "`a % b`, the remainder, is never negative. `b` is a positive constant."
        }
        _ => return None,
    })
}

impl Context<'_> {
    /// A whole goal or measure, or a property if there is no module.
    pub(super) fn claim(
        &self,
        module: Option<usize>,
        entry: &Entry,
        formula: NodeId,
    ) -> Vec<String> {
        let title = module.map_or("**Property**".into(), |it| {
            let worth = self.worth(entry).map(|it| format!(", {it}")).unwrap_or_default();
            let noun = if entry.direction.is_some() { "Measure" } else { "Goal" };
            format!("**{noun}** of `{}`{worth}", self.hir.module_name(it))
        });
        let reading = entry.direction.map(|it| self.measure_reading(it, formula));
        let parts = [vec![title], Vec::from_iter(reading), self.subformula(formula)].concat();
        let origins = self.analysis.elaboration().map(|it| &it.origins);
        let Some(player) = module else {
            let instances = origins
                .into_iter()
                .flat_map(|it| it.properties.iter_enumerated())
                .filter(|(_, it)| it.node == entry.id);
            // Of the properties that one `for` makes, one that fails says most.
            let answer = self.solved.and_then(|solved| {
                let answer = instances
                    .filter_map(|(id, _)| solved.most_informative(id))
                    .find_or_first(|it| it.verdict == Verdict::No)?;
                Some(self.answer(solved, answer))
            });
            return [parts, answer.unwrap_or_default()].concat();
        };
        let has_payoffs = self.analysis.game().is_some_and(|it| it.has_payoffs());
        let chances = if has_payoffs { self.prospects(player) } else { self.powers(player) };
        [parts, chances, self.shown_answer()].concat()
    }

    fn measure_reading(&self, direction: Direction, expression: NodeId) -> String {
        let (wish, worst) = match direction {
            Direction::Maximize => ("high", "least"),
            Direction::Minimize => ("low", "greatest"),
        };
        format!(
            "Reads: the player wants `{}` to end as {wish} as possible. If it never settles, the {worst} of the values that keep recurring counts.",
            self.hir.print_within(expression, Brackets::AsWritten, 100)
        )
    }

    /// What the players of a module can do about their goals.
    fn powers(&self, module: usize) -> Vec<String> {
        let (members, Some(game)) = (self.members(module), self.analysis.game()) else {
            return Vec::new();
        };
        let describe = |power: Power| {
            let alike: Vec<ModuleId> = members
                .iter()
                .copied()
                .filter(|it| self.insight.powers.get(it) == Some(&power))
                .collect();
            let who = (!alike.is_empty()).then(|| self.who(game, module, &alike, members.len()))?;
            Some(match power {
                Power::Alone => format!("{who} can force it alone, whatever the others do."),
                Power::NeedsOthers => format!(
                    "{who} needs others for it: some runs satisfy it, but it cannot force one."
                ),
                Power::Never => {
                    format!("{who} can never have it: no run of this model satisfies it.")
                }
            })
        };
        [Power::Alone, Power::NeedsOthers, Power::Never].into_iter().filter_map(describe).collect()
    }

    /// The binders round a part of a claim, each with its first value.
    fn first_instance(&self, node: NodeId) -> Option<Bindings> {
        let (hir, origins) = (self.hir, &self.analysis.elaboration()?.origins);
        let claim = origins
            .goals
            .iter()
            .chain(&origins.properties)
            .find(|it| hir.contains(it.node, node))?;
        let quantifiers =
            hir.ancestors(node).filter(|&it| matches!(hir.kind(it), Kind::Quantified(_)));
        let binders = quantifiers
            .flat_map(|it| hir.children(it))
            .filter(|&it| hir.kind(it) == Kind::Binder)
            .collect_vec();
        self.analysis.instances(&binders, &claim.bindings, 1).pop()
    }

    pub(super) fn subformula(&self, node: NodeId) -> Vec<String> {
        let (hir, scope) = (self.hir, self.analysis.scope());
        let mut items = Vec::new();
        let sort = self.analysis.sort_of(node).unwrap_or(Sort::Bool);
        if sort == Sort::Bool && hir.subtree(node).count() <= LONGEST_READING {
            items.push(format!("Reads: {}", self.reading(node)));
        }
        if sort != Sort::Bool {
            items.push(format!(
                "Type: {}",
                if sort == Sort::Number { "a whole number" } else { "a symbol" }
            ));
            items.extend(
                self.analysis.constant(node, &Bindings::new()).map(|it| format!("Value: `{it}`")),
            );
        } else if self.analysis.is_temporal(node) {
            items.push("Type: temporal, a statement about a run".into());
            items.extend(self.facts(node));
        } else {
            items.push("Type: propositional, a statement about one state; it needs no automaton of its own".into());
        }
        let variables = hir
            .reads(node)
            .filter_map(|it| scope.global(hir, it))
            .filter_map(|it| Some((it.module()?, it.node)));
        let variables = variables.sorted().dedup().collect_vec();
        let owners = variables.chunk_by(|a, b| a.0 == b.0).map(|variables| {
            format!(
                "`{}` controls {}",
                hir.module_name(variables[0].0),
                code_list(variables.iter().map(|it| hir.name(it.1)))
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
        let instance = self.hir.has_typed_forms.then(|| self.first_instance(node)).flatten();
        let text = match self.hir.has_typed_forms {
            true => instance.as_ref().and_then(|it| {
                Some(self.analysis.formula(node, it)?.display(&self.analysis.game()?.variables))
            }),
            false => Some(self.hir.print_within(node, Brackets::RoundChains, usize::MAX)),
        };
        let Some(FormulaFacts { class, class_is_lowest, automata, .. }) =
            text.and_then(|it| self.insight.formulas.get(&it))
        else {
            let why = match (self.analysis.game(), self.insight.is_running) {
                (None, _) if !self.analysis.is_unfolding() => "known once the model has no errors",
                (None, _) | (_, true) => "being worked out",
                (_, false) if self.hir.has_typed_forms => "not known for this part alone",
                (_, false) => "not known; the analysis was cut short",
            };
            return vec![format!("Class and automaton: {why}")];
        };
        let bound = if *class_is_lowest { "" } else { "at most " };
        let states = |sizes: &[usize]| counted(sizes.iter().sum::<usize>(), "state");
        let size = match automata.as_deref() {
            None => "too many states to count".to_owned(),
            Some([]) => "none, since the formula is a constant".to_owned(),
            Some(sizes @ [_]) => states(sizes),
            Some(sizes) => format!("{} side by side, with {} in all", sizes.len(), states(sizes)),
        };
        let values = instance
            .iter()
            .flatten()
            .map(|(name, value)| format!("`{} = {value}`", self.hir.name(*name)))
            .join(", ");
        let which = if values.is_empty() { values } else { format!(", for {values}") };
        vec![format!("Class{which}: {bound}{}", describe(*class)), format!("Automaton: {size}")]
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
