//! A page of text with runs on it, which every command's output is written on.

use anstyle::{AnsiColor, Style};
use itertools::Itertools;
use srml_model::{
    Deviation, EmptyThreat, Game, GoalId, History, ModuleId, ProfileId, Trace, Verdict,
};

use crate::model::Model;
use crate::tables::{Layout, RunTable};
use crate::words;

pub(super) const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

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
    pub(super) layout: Layout,
    /// What has been written, and not yet taken away.
    pub(super) text: String,
    /// Whether the page has said that mixed strategies are not considered.
    pub(super) has_mentioned_mixing: bool,
    is_blank: bool,
    has_changes: bool,
    has_folds: bool,
}

impl<'a> Page<'a> {
    pub(super) fn new(model: Model<'a>, layout: Layout) -> Self {
        Page {
            model,
            layout,
            text: String::new(),
            has_mentioned_mixing: false,
            is_blank: true,
            has_changes: false,
            has_folds: false,
        }
    }

    /// A sentence, which may take several lines.
    pub(super) fn line(&mut self, indent: usize, sentence: impl AsRef<str>) {
        match self.layout.wraps_sentences {
            true => self.verbatim(0, &self.layout.wrapped(indent, sentence.as_ref())),
            false => self.verbatim(indent, &[sentence]),
        }
    }

    /// Lines that must not be broken, such as those of a table or a profile.
    pub(super) fn verbatim(&mut self, indent: usize, lines: &[impl AsRef<str>]) {
        for line in lines {
            self.text += (" ".repeat(indent) + line.as_ref()).trim_end();
            self.text.push('\n');
            self.is_blank = false;
        }
    }

    pub(super) fn gap(&mut self) {
        self.text.extend((!self.is_blank).then_some('\n'));
    }

    pub(super) fn paragraph(&mut self, indent: usize, sentence: impl AsRef<str>) {
        self.gap();
        self.line(indent, sentence);
    }

    /// Ends the page with the legend of its tables and these notes.
    pub(super) fn finish(mut self, notes: &[String]) -> String {
        let legend = [
            self.has_changes.then_some(words::STEP_LEGEND),
            self.has_folds.then_some("`--all-steps` shows the steps that a table leaves out."),
        ];
        let notes = legend.into_iter().flatten().chain(notes.iter().map(String::as_str));
        for (index, note) in notes.enumerate() {
            if index == 0 {
                self.gap();
            }
            self.line(0, format!("{FAINT}{note}{FAINT:#}"));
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
            if game.goals.indices().any(|it| earns(game, trace, it)) {
                self.line(indent, "Payoffs:");
                game.players().for_each(|player| self.payoff(indent + 2, trace, player));
            } else {
                self.line(
                    indent,
                    format!("Payoffs: {}", words::payoffs(game, &trace.payoffs, usize::MAX)),
                );
            }
        } else if !game.goals.is_empty() {
            self.line(indent, format!("Winners: {}", names(&trace.winners)));
            let losers = game.losers(trace);
            if !losers.is_empty() {
                self.line(indent, format!("Losers: {}", names(&losers)));
            }
        }
        self.steps(indent, trace, None);
    }

    /// A player's payoff, and what it is made of.
    fn payoff(&mut self, indent: usize, trace: &Trace, player: ModuleId) {
        let (model, module) = (self.model, &self.model.game.modules[player]);
        let held =
            module.goals.iter().copied().filter(|&it| earns(model.game, trace, it)).collect_vec();
        let describe = |&goal: &GoalId| {
            format!("{} for {}", model.game.goals[goal].worth, model.goal_name(goal, WIDEST_GOAL))
        };
        // A measure that is the whole payoff needs no explanation.
        let measure = model.measure(player, WIDEST_GOAL).filter(|_| !held.is_empty());
        let measure = measure.map(|it| format!("{} from `{it}`", trace.run.value_of(it.measure)));
        let more = held.get(MOST_GOALS).map(|_| {
            format!("the rest for {}", words::counted(held.len() - MOST_GOALS, "more goal"))
        });
        let parts =
            measure.into_iter().chain(held.iter().take(MOST_GOALS).map(describe)).chain(more);
        let gets = format!("{} gets {}", module.name, trace.payoffs[player]);
        let sentence = match (&parts.collect_vec()[..], &held[..]) {
            ([], _) => gets,
            ([_], &[only]) => format!("{gets} for {}", model.goal_name(only, WIDEST_GOAL)),
            (parts, _) => format!("{gets} ({})", parts.join("; ")),
        };
        self.verbatim(0, &self.layout.wrapped(indent, &sentence));
    }

    fn steps(&mut self, indent: usize, trace: &Trace, marked: Option<usize>) {
        self.table(
            indent,
            RunTable::of_run(self.model, trace, marked, self.layout.indented(indent)),
        );
    }

    pub(super) fn table(&mut self, indent: usize, table: RunTable) {
        self.has_changes |= table.has_changes();
        self.has_folds |= table.is_folded();
        self.verbatim(indent, &table.lines());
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
            self.table(
                indent,
                RunTable::of_history(self.model, history, self.layout.indented(indent)),
            );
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

/// Whether a goal adds to its player's payoff on a run, or takes from it.
fn earns(game: &Game, trace: &Trace, goal: GoalId) -> bool {
    trace.goals[goal] && game.goals[goal].worth != 0
}
