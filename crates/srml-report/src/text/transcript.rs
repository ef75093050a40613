//! The answers of a solve, one after the other.

use srml_model::{Answer, ModuleId, Outcomes, Payoffs, Question, Requirement, Results};

use super::page::{BOLD, Page, verdict_line};
use super::strategies;
use crate::model::Model;
use crate::profile::WrittenProfile;
use crate::tables::{Cell, Column, Folding, Layout, Row, Table, verdicts_within};
use crate::words::{self, Reader, Stall};

/// The text of a solve, given out piece by piece so that no verdict waits for a slower one.
///
/// An answer's details normally follow its verdict. If a later verdict had to be given out before
/// they were known, they come at the end, under a heading of their own.
pub struct Transcript<'a> {
    page: Page<'a>,
    /// For each answer so far, what has been written of it.
    written: Vec<Answer>,
}

impl<'a> Transcript<'a> {
    pub fn new(model: Model<'a>, layout: Layout) -> Self {
        Transcript { page: Page::new(model, layout), written: Vec::new() }
    }

    /// How many verdicts have been given out.
    pub fn verdict_count(&self) -> usize {
        self.written.len()
    }

    /// The text that is new among the first `count` answers.
    ///
    /// # Panics
    /// If the results are about another game than the transcript.
    pub fn advance(&mut self, results: &Results, count: usize) -> String {
        assert!(results.is_about(self.page.model.game), "the results are about another game");
        let answers = results.answers();
        // The details of the last answer that was written can still follow it.
        for index in self.written.len().saturating_sub(1)..count {
            let (answer, earlier) = (&answers[index], &answers[..index]);
            if index == self.written.len() {
                write_verdict(&mut self.page, answer, earlier);
                self.written.push(Answer::new(answer.question.clone(), answer.verdict.clone()));
            }
            write_details(&mut self.page, answer, &self.written[index], earlier);
            self.written[index] = answer.clone();
        }
        std::mem::take(&mut self.page.text)
    }

    /// All that is left to say once the solve has ended.
    pub fn finish(mut self, results: &Results) -> String {
        self.page.text = self.advance(results, results.answers().len());
        let Transcript { mut page, written, .. } = self;
        for (index, (answer, written)) in results.answers().iter().zip(&written).enumerate() {
            let before = std::mem::take(&mut page.text);
            write_details(&mut page, answer, written, &results.answers()[..index]);
            let late = std::mem::replace(&mut page.text, before);
            if !late.is_empty() {
                let name = words::question(&answer.question);
                let about = format!("More on {name} {}", property(page.model, answer));
                page.paragraph(0, format!("{BOLD}{}:{BOLD:#}", about.trim_end()));
                page.text += late.trim_start_matches('\n');
            }
        }
        if let Some(stall) = Stall::of(page.model, results, Reader::CommandLine) {
            page.paragraph(0, stall.sentence());
            page.line(0, "You could try:");
            stall.remedies.iter().for_each(|it| page.line(2, format!("- {it}")));
        }
        let states = results.reachable_states.iter();
        let mut notes = Vec::from_iter(
            states.map(|it| format!("The model has {}.", words::counted(it, "reachable state"))),
        );
        let is_partial = |it| words::has_unexplained_losers(page.model.game, it);
        if results.answers().iter().any(is_partial) {
            notes.push(
                "Only the first few players have a reason given for not deviating.".to_owned(),
            );
        }
        if words::may_rest_on_an_empty_threat(page.model.game, results.answers()) {
            notes.push(
                "Where a player is held back by others, `--concept spe` asks whether their threat is credible.".to_owned(),
            );
        }
        if results.unknown_count() == 0 {
            notes
                .extend(results.cut_short().map(|why| format!("Some details are missing: {why}.")));
        }
        let summary = (results.answers().len() > 1)
            .then(|| format!("\n{}", summary_text(page.model, results.answers(), page.layout)));
        page.finish(&notes) + &summary.unwrap_or_default()
    }
}

/// A table with a row for each question.
pub fn summary_text(model: Model, answers: &[Answer], layout: Layout) -> String {
    let lines = verdicts_within(model, answers, layout.width).lines(layout.width);
    lines.iter().flat_map(|it| [it, "\n"]).collect()
}

fn indentation(answer: &Answer) -> usize {
    if matches!(answer.question, Question::NonEmptiness | Question::Force { .. }) { 0 } else { 2 }
}

/// The first answer that has the same equilibrium for its witness.
fn earlier_with_same_run<'a>(answer: &Answer, earlier: &'a [Answer]) -> Option<&'a Answer> {
    let witness = answer.witness.as_ref()?;
    earlier.iter().find(|it| it.equilibrium() == Some(witness))
}

/// The sentence that stands in place of a run which is shown above.
fn reference_to(model: Model, answer: &Answer, first: &Answer) -> String {
    let property = first.question.property().map(|it| model.property_name(it, 60));
    let about = property.map_or(String::new(), |it| format!(" on `{it}`"));
    let run = format!("shown above for {}{about}", words::question(&first.question));
    match answer.question {
        Question::NonEmptiness | Question::ENash(_) => format!("The run {run} is an example."),
        Question::ANash(_) | Question::Force { .. } => {
            format!("The run {run} is a counterexample.")
        }
        Question::Profile(_) => format!("Its run is the one {run}."),
    }
}

/// The property that an answer is about; empty for non-emptiness.
fn property(model: Model, answer: &Answer) -> String {
    answer.question.property().map_or(String::new(), |it| model.property_name(it, 200))
}

/// The verdict and its witness, which are known together.
fn write_verdict(page: &mut Page, answer: &Answer, earlier: &[Answer]) {
    let (game, name) = (page.model.game, words::question(&answer.question));
    let line =
        |subject: &str| verdict_line(subject, &answer.verdict, &words::headline(game, answer));
    match answer.question {
        Question::NonEmptiness | Question::ENash(_) | Question::ANash(_) => {
            write_search(page, &line(name), answer, earlier);
        }
        Question::Profile(profile) => {
            page.paragraph(0, line(&format!("{name} {}", game.profiles[profile].name)));
            if let Some(deviation) = &answer.deviation {
                page.deviation_from_profile(
                    2,
                    profile,
                    Some(&words::short_headline(game, answer)),
                    deviation,
                );
            } else if let Some(first) = earlier_with_same_run(answer, earlier) {
                page.line(2, reference_to(page.model, answer, first));
            } else if let Some(run) = &answer.witness {
                page.run(2, run);
            }
        }
        Question::Force { .. } => page.paragraph(0, line(name)),
    }
}

/// The verdict of a search for an equilibrium, under the heading of its property.
fn write_search(page: &mut Page, verdict: &str, answer: &Answer, earlier: &[Answer]) {
    if answer.question.property() != earlier.last().and_then(|it| it.question.property()) {
        let heading = answer.question.property().map_or(String::new(), |it| {
            let label = page.model.property_label(it).map(|label| label + ": ");
            label.unwrap_or_default() + &page.model.property(it, 200)
        });
        page.paragraph(0, format!("{BOLD}Property{BOLD:#} {heading}"));
    }
    let indent = indentation(answer);
    page.line(indent, verdict);
    if let Some(first) = earlier_with_same_run(answer, earlier) {
        page.line(indent + 2, reference_to(page.model, answer, first));
    } else if let Some(witness) = &answer.witness {
        page.run(indent + 2, witness);
    }
}

/// What `answer` has gained since it was `written`.
fn write_details(page: &mut Page, answer: &Answer, written: &Answer, earlier: &[Answer]) {
    let indent = indentation(answer) + 2;
    write_reasons(page, indent, answer, written, earlier);
    if let Some(run) = answer.defeat().filter(|_| written.defeat().is_none()) {
        page.defeat(2, run);
    }
    let first = earlier_with_same_run(answer, earlier);
    let is_new = first.is_none_or(|it| it.machine != answer.machine);
    if answer.machine.is_some() && written.machine.is_none() && is_new {
        page.gap();
        strategies::write(page, indent, answer);
    }
    if let Some(outcomes) =
        answer.outcomes.as_ref().filter(|it| !it.winners.is_empty() && written.outcomes.is_none())
    {
        write_outcomes(page, indent, "", outcomes);
    }
}

fn write_reasons(
    page: &mut Page,
    indent: usize,
    answer: &Answer,
    written: &Answer,
    earlier: &[Answer],
) {
    let game = page.model.game;
    let mut lines = Vec::new();
    // A player who can never win loses in every witness, and is named only beside the first.
    if written.never_winners.is_empty() && earlier.iter().all(|it| it.witness.is_none()) {
        lines.extend(words::never_winners(game, answer));
    }
    if answer.restraints != written.restraints && earlier_with_same_run(answer, earlier).is_none() {
        lines.extend(words::restraints(game, answer, |it| written.restraint(it).is_none()));
    }
    if written.ground.is_none() {
        lines.extend(words::ground(game, answer));
    }
    let conflict = answer.conflict.as_ref().filter(|_| written.conflict.is_none());
    lines.extend(
        answer.question.requirement().zip(conflict).map(|it| words::conflict(game, it.0, it.1)),
    );
    // If no run meets the requirement, the ground and the conflict both say just that.
    lines.dedup();
    lines.iter().for_each(|line| page.line(indent, line));
    if let Some(history) = answer.subgame.as_ref().filter(|_| written.subgame != answer.subgame) {
        match earlier.iter().any(|it| it.subgame == answer.subgame) {
            true => page.line(indent, "There is no equilibrium, because of the subgame above."),
            false => page.subgame(indent, history),
        }
    }
    if let Some(sentence) =
        words::no_mixed_strategies(answer).filter(|_| !page.has_mentioned_mixing)
    {
        page.has_mentioned_mixing = true;
        page.line(indent, sentence);
    }
    let threat = answer.empty_threat.as_ref().filter(|_| written.empty_threat.is_none());
    if let Some((requirement, threat)) = answer.question.requirement().zip(threat) {
        words::empty_threat(page.model, requirement, threat)
            .iter()
            .for_each(|it| page.line(indent, it));
        match earlier.iter().any(|it| it.empty_threat == answer.empty_threat) {
            true => page.line(indent, "Its runs are shown above."),
            false => page.runs_of_threat(indent, threat),
        }
    }
    if let Some(example) = conflict.and_then(|it| it.example.as_ref()) {
        let mut shown = earlier.iter().flat_map(|it| &it.conflict).flat_map(|it| &it.example);
        if shown.next() == Some(example) {
            let [before, after] = words::deviation(page.model, example);
            page.line(
                indent,
                format!("The first example above shows this too: {before}, but {after}."),
            );
        } else {
            page.example(indent, example);
        }
    }
}

/// The runs and the reasons behind an answer, to stand under an assertion that fails.
pub(crate) fn evidence(model: Model, answer: &Answer, layout: Layout) -> String {
    let mut page = Page::new(model, layout);
    match (&answer.question, &answer.deviation, &answer.witness) {
        (&Question::Profile(profile), Some(deviation), _) => {
            page.deviation_from_profile(2, profile, None, deviation);
        }
        (Question::Force { .. }, _, Some(run)) => page.defeat(2, run),
        (_, _, Some(run)) => page.run(2, run),
        (_, _, None) => {}
    }
    write_reasons(
        &mut page,
        2,
        answer,
        &Answer::new(answer.question.clone(), answer.verdict.clone()),
        &[],
    );
    page.text
}

/// How a coalition forces a property or is defeated, as the terminal shows it but with no styles.
pub(crate) fn forcing_text(model: Model, answer: &Answer) -> String {
    let mut page = Page::new(model, Layout { folding: Folding::None, ..Layout::USUAL });
    match WrittenProfile::of_answer(model, answer) {
        Some(Ok(profile)) => return profile.text,
        Some(Err(refusal)) => {
            page.line(0, format!("The strategies are not shown, since {refusal}."))
        }
        None => answer.defeat().into_iter().for_each(|run| page.defeat(0, run)),
    }
    anstream::adapter::strip_str(&page.finish(&[])).to_string()
}

/// The outcomes of some answers alone, to stand under a row of a sweep. It has no styles.
pub fn outcomes_text(model: Model, answers: &[Answer], layout: Layout) -> String {
    let mut page = Page::new(model, layout);
    for answer in answers {
        let which = match answer.question.requirement() {
            None | Some(Requirement::Nothing) => String::new(),
            Some(Requirement::Holds(_)) => format!(" where {} holds", property(model, answer)),
            Some(Requirement::Fails(_)) => format!(" where {} fails", property(model, answer)),
        };
        for outcomes in answer.outcomes.iter().filter(|it| !it.winners.is_empty()) {
            write_outcomes(&mut page, 4, &which, outcomes);
        }
    }
    page.text.lines().filter(|it| !it.is_empty()).map(|it| format!("{it}\n")).collect()
}

fn write_outcomes(page: &mut Page, indent: usize, which: &str, outcomes: &Outcomes) {
    let game = page.model.game;
    let listed = if game.has_payoffs() {
        page.paragraph(indent, format!("Payoffs that equilibria can have{which}:"));
        let player =
            |it: ModuleId| Column { is_flush_right: true, ..Column::new(&game.modules[it].name) };
        let row = |payoffs: &Payoffs| Row {
            cells: game.players().map(|it| Cell::text(payoffs[it].to_string())).collect(),
            remark: String::new(),
        };
        let rows = outcomes.payoffs.iter().map(row).collect();
        let table = Table { columns: game.players().map(player).collect(), key_count: 0, rows };
        match &table.blocks(page.layout.indented(indent + 2).width)[..] {
            [only] => page.verbatim(indent + 2, &table.block_lines(only)),
            _ => outcomes
                .payoffs
                .iter()
                .for_each(|it| page.line(indent + 2, words::payoffs(game, it, usize::MAX))),
        }
        words::counted(outcomes.payoffs.len(), "row")
    } else {
        page.paragraph(indent, format!("Winners that equilibria can have{which}:"));
        outcomes
            .winners
            .iter()
            .for_each(|it| page.line(indent + 2, words::players(game, it, usize::MAX)));
        words::counted(outcomes.winners.len(), "set")
    };
    if outcomes.truncated {
        page.line(indent + 2, format!("… and more; only {listed} are listed"));
    }
}
