//! What is worth telling a modeller about commands, goals and properties.

use std::collections::{HashSet, VecDeque};

use itertools::Itertools;
use srml_automata::{Determinism, Translator, classify};
use srml_bdd::Bdd;
use srml_model::{
    Command, Finding, FormulaFacts, Game, Ltl, Power, Question, State, Subject, Triviality,
};

use crate::arena::as_environment_sees;
use crate::layout::next;
use crate::product::{Demand, Product};
use crate::punishment::wins_alone;
use crate::solver::Solver;

/// The distinct temporal subformulas of all goals and properties, outermost first.
pub(crate) fn subformulas(game: &Game) -> impl Iterator<Item = &Ltl> {
    let mut pending: VecDeque<_> =
        game.modules.iter().map(|it| &it.goal).chain(&game.properties).collect();
    let mut seen = HashSet::new();
    std::iter::from_fn(move || {
        loop {
            let formula = pending.pop_front()?;
            if formula.is_temporal() && seen.insert(formula) {
                pending.extend(formula.operands());
                return Some(formula);
            }
        }
    })
}

impl Solver<'_> {
    pub(crate) fn command_findings(&self) -> Vec<Finding> {
        let (game, arena) = (self.game, self.arena());
        let states = self.reachable().minus(&arena.start);
        let mut findings = Vec::new();
        for (module, definition) in game.modules.iter().enumerate() {
            let never = |init| move |command| Finding::NeverEnabled { module, init, command };
            let is_off = |command: &Command| !command.guard.holds(&game.all_false());
            findings.extend(definition.init.iter().positions(is_off).map(never(true)));
            if Some(module) == game.environment {
                findings.extend(self.environment_findings(module, &states));
            } else {
                let is_off =
                    |command: &Command| !self.layout.now(&command.guard).intersects(&states);
                findings.extend(definition.update.iter().positions(is_off).map(never(false)));
            }
        }
        findings
    }

    fn environment_findings(&self, module: usize, states: &Bdd) -> Vec<Finding> {
        let (layout, environment) = (&self.layout, &self.game.modules[module]);
        let sees = |prop: &_| as_environment_sees(layout, environment, prop);
        let situations =
            self.arena().choice.iter().fold(states.clone(), |all, part| all & &part.bdd);
        let differ = |first: &Command, second: &Command| {
            let assigned =
                first.assignments.iter().chain(&second.assignments).map(|it| it.0).unique();
            let value =
                |command: &Command, var| match command.assignments.iter().find(|it| it.0 == var) {
                    Some((_, value)) => sees(value),
                    None => layout.is_set(layout.variables[var]),
                };
            self.manager.any(assigned.map(|var| !value(first, var).iff(&value(second, var))))
        };
        let mut findings = Vec::new();
        let is_catch_all = |command: &Command| sees(&command.guard).is_true();
        // An earlier command is meant to take precedence where the section ends in a catch-all, or
        // the later guard is the more general one. But no order explains a command that never runs.
        let is_ordered_on_purpose = |earlier: &Command, later: &Command, ever_runs: bool| {
            if is_catch_all(later) {
                return !is_catch_all(earlier);
            }
            let is_special_case = sees(&earlier.guard).minus(&sees(&later.guard)).is_false();
            ever_runs && (is_special_case || environment.update.last().is_some_and(is_catch_all))
        };
        let (mut runs_in, mut taken) = (Vec::new(), self.manager.constant(false));
        for (ignored, command) in environment.update.iter().enumerate() {
            let enabled = sees(&command.guard) & &situations;
            if enabled.is_false() {
                findings.push(Finding::NeverEnabled { module, init: false, command: ignored });
            } else if enabled.intersects(&taken) {
                let ever_runs = !enabled.minus(&taken).is_false();
                findings.extend(runs_in.iter().enumerate().find_map(|(runs, there): (_, &Bdd)| {
                    let both = Some(there & &enabled).filter(|it| !it.is_false())?;
                    if is_ordered_on_purpose(&environment.update[runs], command, ever_runs) {
                        return None;
                    }
                    let clash = Some(both & differ(&environment.update[runs], command))
                        .filter(|it| !it.is_false())?;
                    let mut point = layout.origin();
                    clash.pull_in(&mut point);
                    let seen = layout.variables.iter().enumerate().map(|(var, &level)| {
                        point[if environment.variables.contains(&var) { level } else { next(level) }
                            as usize]
                    });
                    Some(Finding::Overlap { runs, ignored, example: State(seen.collect()) })
                }));
            }
            runs_in.push(enabled.minus(&taken));
            taken |= enabled;
        }
        findings
    }

    pub(crate) fn property_findings(&self, property: usize) -> Vec<Finding> {
        let demand = |question| Vec::from_iter(self.claim(question).map(|it| (it, Demand::Holds)));
        let (holds, fails) = (demand(Question::ENash(property)), demand(Question::ANash(property)));
        self.triviality(Subject::Property(property), &holds, &fails)
    }

    pub(crate) fn goal_findings(&self, player: usize) -> Vec<Finding> {
        self.triviality(
            Subject::Goal(player),
            &[(player, Demand::Holds)],
            &[(player, Demand::Fails)],
        )
    }

    fn triviality(
        &self,
        subject: Subject,
        holds: &[(usize, Demand)],
        fails: &[(usize, Demand)],
    ) -> Vec<Finding> {
        let cases = [
            (holds, Triviality::NoRun, Triviality::Unsatisfiable),
            (fails, Triviality::EveryRun, Triviality::Valid),
        ];
        let impossible =
            cases.into_iter().find(|(demand, ..)| !Product::new(self, demand).has_run());
        Vec::from_iter(impossible.map(|(demand, here, anywhere)| {
            let depends_on_model = Product::unconstrained(self, demand).has_run();
            Finding::Trivial(subject, if depends_on_model { here } else { anywhere })
        }))
    }

    /// Whether any run of the model satisfies a player's goal.
    pub(crate) fn can_win(&self, player: usize) -> bool {
        Product::new(self, &[(player, Demand::Holds)]).has_run()
    }

    pub(crate) fn power_finding(&self, player: usize) -> Finding {
        let power = if !self.can_win(player) {
            Power::Never
        } else if wins_alone(self, player) {
            Power::Alone
        } else {
            Power::NeedsOthers
        };
        Finding::Power(player, power)
    }

    pub(crate) fn formula_finding(&self, formula: &Ltl) -> Finding {
        let (class, class_is_lowest) = classify(&self.manager, formula);
        let monitor = Translator::new(&self.manager).monitor(formula, Determinism::WhereCheap);
        let automata = monitor.components.iter().map(|it| it.automaton.states.len()).collect();
        Finding::Formula(
            formula.display(&self.game.variables),
            FormulaFacts { class, class_is_lowest, automata },
        )
    }
}
