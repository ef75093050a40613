//! A page of text with runs on it, which every command's output is written on.

use anstyle::{AnsiColor, Style};
use itertools::Itertools;
use srml_model::{Deviation, EmptyThreat, GoalId, History, ModuleId, ProfileId, Trace, Verdict};

use super::table::{TableLimits, history_table, run_table};
use crate::model::Model;
use crate::words;

pub(super) const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

pub(super) const WIDTH: usize = 100;
/// One `for` can make thousands of goals.
pub(super) const MOST_GOALS: usize = 8;
pub(super) const WIDEST_GOAL: usize = 70;

/// The text in the colour of a verdict.
pub(super) fn coloured(verdict: &Verdict, text: &str) -> String {
    let colour = match verdict {
        Verdict::Yes => AnsiColor::Green,
        Verdict::No => AnsiColor::Red,
        Verdict::Unknown(_) => AnsiColor::Yellow,
    };
    let style = colour.on_default().bold();
    format!("{style}{text}{style:#}")
}

/// Such as "E-Nash: yes (Holds in some equilibrium)".
pub(super) fn verdict_line(subject: &str, verdict: &Verdict, meaning: &str) -> String {
    let meaning = match verdict {
        Verdict::Unknown(reason) => &reason.to_string(),
        Verdict::Yes | Verdict::No => meaning,
    };
    format!("{BOLD}{subject}:{BOLD:#} {} ({meaning})", coloured(verdict, words::verdict(verdict)))
}

pub(super) struct Page<'a> {
    pub(super) model: Model<'a>,
    /// What has been written, and not yet taken away.
    pub(super) text: String,
    is_blank: bool,
    has_table: bool,
}

impl<'a> Page<'a> {
    pub(super) fn new(model: Model<'a>) -> Self {
        Page { model, text: String::new(), is_blank: true, has_table: false }
    }

    pub(super) fn line(&mut self, indent: usize, line: impl AsRef<str>) {
        self.text += (" ".repeat(indent) + line.as_ref()).trim_end();
        self.text.push('\n');
        self.is_blank = false;
    }

    pub(super) fn paragraph(&mut self, indent: usize, line: impl AsRef<str>) {
        self.text.extend((!self.is_blank).then_some('\n'));
        self.line(indent, line);
    }

    /// Ends the page with the legend of its tables and these notes.
    pub(super) fn finish(mut self, notes: &[String]) -> String {
        let legend = self.has_table.then(|| words::step_legend(self.model));
        let notes = legend.iter().chain(notes).join("\n");
        if !notes.is_empty() {
            self.paragraph(0, format!("{FAINT}{notes}{FAINT:#}"));
        }
        self.text
    }

    /// A run on which the other players keep a coalition from forcing a property.
    pub(super) fn defeat(&mut self, indent: usize, trace: &Trace) {
        self.line(indent, format!("{}:", words::DEFEAT));
        self.steps(indent, trace, None);
    }

    /// How a run turns out, and then its steps.
    pub(super) fn run(&mut self, indent: usize, trace: &Trace) {
        let game = self.model.game;
        let names = |players: &[ModuleId]| words::players(game, players, usize::MAX);
        if game.has_payoffs() {
            let parts = match (game.measures().next(), game.goals.is_empty()) {
                (None, _) => "the goals that hold",
                (Some(_), true) => "what each measure adds",
                (Some(_), false) => "the measures and the goals that hold",
            };
            self.line(indent, format!("Payoffs, with {parts}:"));
            game.players().for_each(|player| self.payoff(indent + 2, trace, player));
        } else {
            self.line(indent, format!("Winners: {}", names(&trace.winners)));
            let losers = game.losers(trace);
            if !losers.is_empty() {
                self.line(indent, format!("Losers: {}", names(&losers)));
            }
        }
        self.steps(indent, trace, None);
    }

    /// The measure and the goals follow the payoff on its line while they fit.
    fn payoff(&mut self, indent: usize, trace: &Trace, player: ModuleId) {
        let (model, module) = (self.model, &self.model.game.modules[player]);
        let held = module.goals.iter().copied().filter(|&it| trace.goals[it]).collect_vec();
        let describe = |&goal: &GoalId| {
            format!("{} ({:+})", model.goal_name(goal, WIDEST_GOAL), model.game.goals[goal].worth)
        };
        let measure = model.measure(player, WIDEST_GOAL);
        let measure = measure.map(|it| format!("{it} ({:+})", trace.run.value_of(it.measure)));
        let mut goals =
            measure.into_iter().chain(held.iter().take(MOST_GOALS).map(describe)).collect_vec();
        goals
            .extend((held.len() > MOST_GOALS).then(|| format!("{} more", held.len() - MOST_GOALS)));
        let wins = if trace.winners.contains(&player) { " and wins" } else { "" };
        let mut line = format!("{} gets {}{wins}", module.name, trace.payoffs[player]);
        for (index, goal) in goals.iter().enumerate() {
            line.push(if index == 0 { ':' } else { ',' });
            if indent + line.chars().count() + goal.chars().count() + 2 > WIDTH {
                self.line(indent, std::mem::replace(&mut line, " ".to_owned()));
            }
            line += &format!(" {goal}");
        }
        self.line(indent, line);
    }

    fn steps(&mut self, indent: usize, trace: &Trace, marked: Option<usize>) {
        let limits = TableLimits { width: WIDTH - indent, ..TableLimits::NONE };
        self.table(indent, &run_table(self.model, trace, marked, limits));
    }

    pub(super) fn table(&mut self, indent: usize, lines: &[String]) {
        self.has_table = true;
        lines.iter().for_each(|line| self.line(indent, line));
    }

    /// A run that is no equilibrium, and the run that tempts some players away from it.
    pub(super) fn example(&mut self, indent: usize, example: &Deviation) {
        match words::late_deviation(self.model, None, example) {
            Some(sentence) => self.within_a_subgame(indent, &sentence, example),
            None => self.both_runs(indent, "For example", example),
        }
    }

    /// A profile's run, and one on which some players leave the profile, under a line that says who does.
    pub(super) fn deviation_from_profile(
        &mut self,
        indent: usize,
        profile: ProfileId,
        headline: Option<&str>,
        deviation: &Deviation,
    ) {
        match words::late_deviation(self.model, Some(profile), deviation) {
            Some(sentence) => self.within_a_subgame(indent, &sentence, deviation),
            None => {
                headline.into_iter().for_each(|it| self.line(indent, format!("{it}.")));
                self.both_runs(indent, "If all keep to the profile", deviation);
            }
        }
    }

    fn within_a_subgame(&mut self, indent: usize, sentence: &str, deviation: &Deviation) {
        self.line(indent, sentence);
        let lead = format!(
            "If all keep to their strategies from step {} on",
            deviation.history.unwrap_or(0)
        );
        self.both_runs(indent, &lead, deviation);
    }

    pub(super) fn subgame(&mut self, indent: usize, history: &History) {
        self.line(indent, words::subgame(self.model, history));
        if !history.states.is_empty() {
            self.paragraph(indent, "The history that leads to that subgame:");
            let limits = TableLimits { width: WIDTH - indent, ..TableLimits::NONE };
            self.table(indent, &history_table(self.model, history, limits));
        }
    }

    pub(super) fn runs_of_threat(&mut self, indent: usize, threat: &EmptyThreat) {
        for run in words::runs_of_threat(self.model, threat) {
            self.paragraph(indent, format!("{}:", run.caption));
            self.steps(indent, run.trace, run.departure.map(|(.., step)| step));
        }
    }

    fn both_runs(&mut self, indent: usize, lead: &str, runs: &Deviation) {
        let [before, after] = words::deviation(self.model, runs);
        self.paragraph(indent, format!("{lead}, {before}:"));
        self.steps(indent, &runs.run, None);
        self.paragraph(indent, format!("But {after}:"));
        self.steps(indent, &runs.deviation, runs.marked_step(self.model.game));
    }
}
