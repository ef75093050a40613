//! Answers for a terminal. The text holds ANSI styles, which the caller strips where unwanted.

use anstyle::{AnsiColor, Style};
use srml_model::{Answer, Deviation, Outcomes, Question, Results, Trace, Verdict, Verification};

use crate::table::{STEP_LEGEND, TableLimits};
use crate::{Model, strategies, words};

const BOLD: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();

impl Model<'_> {
    pub fn results_text(self, results: &Results) -> String {
        let mut page = Page::new(self);
        let mut property = None;
        for (index, answer) in results.answers.iter().enumerate() {
            if answer.question.property() != property {
                property = answer.question.property();
                let formula =
                    property.map(|it| self.game.properties[it].display(&self.game.variables));
                page.paragraph(
                    0,
                    format!(
                        "{BOLD}Property{BOLD:#} {}",
                        words::clipped(&formula.unwrap_or_default(), 200)
                    ),
                );
            }
            page.answer(answer, &results.answers[..index]);
        }
        let mut notes = Vec::from_iter(page.has_table.then(|| STEP_LEGEND.to_owned()));
        notes.extend(
            results
                .reachable_states
                .iter()
                .map(|count| words::counted(count, "reachable state") + "."),
        );
        if results.answers.iter().all(Answer::is_known) {
            notes.extend(
                results.cut_short.iter().map(|why| format!("Some details are missing: {why}.")),
            );
        }
        page.finish(notes)
    }

    /// `None` for a malformed machine.
    pub fn verification_text(self, verification: &Verification) -> Option<String> {
        let mut page = Page::new(self);
        match verification {
            Verification::Equilibrium(run) => {
                page.paragraph(0, verdict(&Verdict::Yes, "The machine is an equilibrium"));
                page.witness(2, run);
            }
            Verification::Unstable(deviation) => {
                page.paragraph(0, verdict(&Verdict::No, "The machine is not an equilibrium"));
                page.deviation(2, deviation);
            }
            Verification::Malformed(_) => return None,
        }
        Some(page.finish(vec![STEP_LEGEND.to_owned()]))
    }
}

fn verdict(verdict: &Verdict, text: &str) -> String {
    let colour = match verdict {
        Verdict::Yes => AnsiColor::Green,
        Verdict::No => AnsiColor::Red,
        Verdict::Unknown(_) => AnsiColor::Yellow,
    };
    let style = colour.on_default().bold();
    format!("{style}{text}{style:#}")
}

struct Page<'a> {
    model: Model<'a>,
    text: String,
    has_table: bool,
}

impl<'a> Page<'a> {
    fn new(model: Model<'a>) -> Self {
        Page { model, text: String::new(), has_table: false }
    }

    fn line(&mut self, indent: usize, line: impl AsRef<str>) {
        self.text += (" ".repeat(indent) + line.as_ref()).trim_end();
        self.text.push('\n');
    }

    fn paragraph(&mut self, indent: usize, line: impl AsRef<str>) {
        self.text.extend((!self.text.is_empty()).then_some('\n'));
        self.line(indent, line);
    }

    fn finish(mut self, notes: Vec<String>) -> String {
        if !notes.is_empty() {
            self.paragraph(0, format!("{FAINT}{}{FAINT:#}", notes.join("\n")));
        }
        self.text
    }

    fn answer(&mut self, answer: &Answer, earlier: &[Answer]) {
        let indent = if answer.question == Question::NonEmptiness { 0 } else { 2 };
        let (name, short) = (words::question(answer.question), words::verdict(&answer.verdict));
        let meaning = match &answer.verdict {
            Verdict::Unknown(reason) => format!("({reason})"),
            _ => format!("({})", words::headline(answer)),
        };
        self.line(
            indent,
            format!("{BOLD}{name}:{BOLD:#} {} {meaning}", verdict(&answer.verdict, short)),
        );
        let indent = indent + 2;
        if let Some(witness) = &answer.witness {
            match earlier.iter().find(|it| it.witness == answer.witness) {
                Some(first) if first.question == Question::NonEmptiness => {
                    self.line(indent, "The first run above shows it.")
                }
                _ => {
                    self.witness(indent, witness);
                    if let Some(machine) = &answer.machine {
                        self.text.push('\n');
                        let lines = strategies::describe(self.model.game, witness, machine);
                        lines.into_iter().for_each(|line| self.line(indent, line));
                    }
                }
            }
        }
        // With no equilibrium at all, the first conflict explains every later answer too.
        let is_explained = earlier
            .iter()
            .any(|it| it.question == Question::NonEmptiness && it.verdict == Verdict::No);
        if let Some(conflict) = answer.conflict.as_ref().filter(|_| !is_explained) {
            self.line(indent, words::conflict(self.model.game, answer.question, conflict));
            // A property that holds everywhere is good news, and needs no example.
            if let Some(example) =
                conflict.example.as_ref().filter(|_| answer.verdict == Verdict::No)
            {
                self.deviation(indent, example);
            }
        }
        if let Some(outcomes) = answer.outcomes.as_ref().filter(|it| !it.winners.is_empty()) {
            self.outcomes(indent, outcomes);
        }
    }

    fn witness(&mut self, indent: usize, trace: &Trace) {
        let game = self.model.game;
        for (label, players) in [("Winners", trace.winners.clone()), ("Losers", game.losers(trace))]
        {
            if label == "Winners" || !players.is_empty() {
                self.line(
                    indent,
                    format!("{label}: {}", words::players(game, &players, usize::MAX)),
                );
            }
        }
        self.table(indent, trace, None);
    }

    fn table(&mut self, indent: usize, trace: &Trace, marked: Option<usize>) {
        self.has_table = true;
        for line in self.model.table(
            trace,
            marked,
            TableLimits { width: 100 - indent, ..TableLimits::NONE },
        ) {
            self.line(indent, line);
        }
    }

    fn deviation(&mut self, indent: usize, deviation: &Deviation) {
        let [loses, wins] = words::deviation(self.model.game, deviation);
        self.paragraph(indent, format!("For example, {loses}:"));
        self.table(indent, &deviation.run, None);
        self.paragraph(indent, format!("But {wins}:"));
        self.table(indent, &deviation.deviation, Some(deviation.step));
    }

    fn outcomes(&mut self, indent: usize, outcomes: &Outcomes) {
        self.paragraph(indent, "Possible winners:");
        for winners in &outcomes.winners {
            self.line(indent + 2, words::players(self.model.game, winners, usize::MAX));
        }
        if outcomes.truncated {
            self.line(
                indent + 2,
                format!("… and more; only {} sets are listed", outcomes.winners.len()),
            );
        }
    }
}
