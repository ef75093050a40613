//! From a text's tests to the games and the questions that decide them.
//!
//! An assertion is about the game that the text gives under some [`Overrides`]: its constants, its concept and
//! its bound players. Assertions with the same overrides form a *batch*, which the engine solves in one job.

use indexmap::IndexMap;
use itertools::Itertools;
use srml_model::{Answer, Concept, PropertyId, Question, Results, Verdict};
use srml_syntax::{SyntaxKind, Unit};

use crate::analysis::Analysis;
use crate::database;
use crate::diagnostics::{Level, Levels, Note};
use crate::elaborate::{Bindings, Participants};
use crate::hir::{self, AssertionInstance, Binding, Entry, NodeId, Statement};
use crate::overrides::Overrides;

/// One assertion, after unfolding.
#[derive(Clone, Debug)]
pub struct Assertion {
    /// The place of its entry in [`Hir::assertions`](crate::hir::Hir::assertions).
    pub entry: usize,
    /// The node of that entry.
    pub node: NodeId,
    pub test: String,
    pub label: Option<String>,
    pub bindings: Bindings,
    /// The constants that it gives values, or else what is wrong with it.
    pub constants: Result<Vec<(String, String)>, String>,
}

/// Some assertions about one game.
#[derive(Clone)]
pub struct Batch {
    pub overrides: Overrides,
    /// Each assertion's number, with what decides it.
    pub criteria: Vec<(usize, Criterion)>,
}

/// The answers that make an assertion hold.
#[derive(Clone, Debug)]
pub struct Criterion {
    pub question: Question,
    /// The verdict that it must have.
    pub wanted: bool,
    /// Whether there must be an equilibrium too, so that the assertion does not hold vacuously.
    pub needs_equilibrium: bool,
}

impl Criterion {
    pub fn questions(&self) -> impl Iterator<Item = Question> + use<> {
        let existence = self.needs_equilibrium.then_some(Question::NonEmptiness);
        existence.into_iter().chain([self.question.clone()])
    }

    /// Whether the assertion holds, and the answer that shows it. The results must have its questions.
    pub fn judge<'a>(&self, results: &'a Results) -> (Verdict, &'a Answer) {
        let answer = |question| results.answer(question).expect("the question was asked");
        let own = answer(&self.question);
        let existence = self.needs_equilibrium.then(|| answer(&Question::NonEmptiness));
        match (existence.map(|it| (&it.verdict, it)), &own.verdict) {
            (Some((Verdict::No, existence)), _) => (Verdict::No, existence),
            (_, Verdict::Unknown(_)) => (own.verdict.clone(), own),
            (_, found) if *found != self.wanted.into() => (Verdict::No, own),
            (Some((unknown @ Verdict::Unknown(_), existence)), _) => (unknown.clone(), existence),
            (Some((Verdict::Yes, _)) | None, Verdict::Yes | Verdict::No) => (Verdict::Yes, own),
        }
    }
}

impl Analysis {
    /// In file order. There are none while the text has no game.
    pub fn assertions(&self) -> Vec<Assertion> {
        let (Some(elaboration), hir) = (self.elaboration(), self.hir()) else { return Vec::new() };
        let (checked, mut found) = (database::checked(&self.database, self.source), Vec::new());
        for (index, (test, entry, written)) in hir.assertions().enumerate() {
            let assertion = |bindings, constants| Assertion {
                entry: index,
                node: entry.id,
                test: test.name.map_or("", |it| hir.name(it)).to_owned(),
                label: entry.label.map(|it| hir.name(it).to_owned()),
                bindings,
                constants,
            };
            let instances = match elaboration.instances_of_assertion(checked, entry) {
                Ok(instances) => instances,
                Err(message) => {
                    found.push(assertion(Vec::new(), Err(message)));
                    continue;
                }
            };
            let error = self.written_error(entry.id);
            for bindings in instances {
                let given = |&(name, value): &(NodeId, NodeId)| {
                    Ok((
                        hir.name(name).to_owned(),
                        elaboration.given_value(checked, value, &bindings)?,
                    ))
                };
                let constants = match error {
                    Some(note) => Err(note.message.clone()),
                    None => written.constants.iter().map(given).collect(),
                };
                found.push(assertion(bindings, constants));
            }
        }
        found
    }

    /// Whether an assertion has an error that [`Analysis::diagnostics`] shows.
    pub fn has_written_error(&self, assertion: &Assertion) -> bool {
        self.written_error(assertion.node).is_some()
    }

    fn written_error(&self, entry: NodeId) -> Option<&Note> {
        self.assertion_errors()
            .iter()
            .find(|it| it.node.is_some_and(|it| self.hir().contains(entry, it)))
    }

    /// An assertion as it is written, on one line, without its `::`, its label and its `;`.
    pub fn assertion_text(&self, entry: NodeId) -> String {
        let (range, mut text) = (self.range(entry), String::new());
        let mut tests =
            self.parse().file().0.children().filter(|it| it.range().contains_range(range));
        let written = tests.next().and_then(|it| it.children().find(|it| it.range() == range));
        let start = written
            .and_then(|it| it.child(SyntaxKind::Label))
            .map_or(range.start(), |it| it.range().end());
        written.into_iter().for_each(|it| {
            it.visit_tokens(&mut |token| match token.kind {
                _ if token.range.start() < start => {}
                SyntaxKind::Bullet | SyntaxKind::Semicolon => {}
                kind if kind.is_trivia() => text.extend((!text.ends_with(' ')).then_some(' ')),
                _ => text += token.text,
            })
        });
        text.trim().to_owned()
    }

    /// Why the text has no game, with the line.
    pub fn first_error(&self) -> Option<String> {
        let of_assertions = Vec::from_iter(self.assertion_errors().iter().map(|it| &it.message));
        self.game().is_none().then(|| {
            let all = self.diagnostics(&[], &Levels::default()).into_iter();
            let first = all
                .filter(|it| it.level == Level::Error)
                .find(|it| !of_assertions.contains(&&it.message));
            first.map_or("the model has errors".to_owned(), |it| {
                let line = self.lines().position(it.range.start(), Unit::Utf8).0 + 1;
                format!("on line {line}, {}", it.message)
            })
        })
    }

    /// Groups some numbered assertions by their games. This text must have a game, with the constants that
    /// they give. Those that have an error are returned with it.
    pub fn batches(
        &self,
        assertions: &[(usize, &Assertion)],
    ) -> (Vec<Batch>, Vec<(usize, String)>) {
        let (hir, checked) = (self.hir(), database::checked(&self.database, self.source));
        let (written, elaboration) =
            (hir.assertions().collect_vec(), self.elaboration().expect("the text has a game"));
        // Forcing needs no concept, and is quicker in a batch of its own.
        let (mut groups, mut errors) =
            (IndexMap::<(Binding, Option<Concept>), Vec<_>>::new(), Vec::new());
        for &(number, assertion) in assertions {
            let (_, entry, parts) = written[assertion.entry];
            match elaboration.participants(checked, (entry, parts), &assertion.bindings) {
                Ok(participants) => {
                    let concept =
                        parts.statement.as_ref().and_then(|it| it.concept()?.in_assertion().ok());
                    let member = (number, assertion, (entry, parts), participants);
                    groups.entry((member.3.binding.clone(), concept)).or_default().push(member);
                }
                Err(message) => errors.push((number, message)),
            }
        }
        let batch = |((binding, concept), members): ((Binding, Option<Concept>), Vec<Member>)| {
            let instance = |(_, it, ..): &Member| AssertionInstance {
                entry: it.entry,
                values: it.bindings.iter().map(|it| it.1.to_string()).collect(),
            };
            let overrides = Overrides {
                constants: self.overrides().constants.clone(),
                concept: Some(concept.unwrap_or_default()),
                binding,
                assertions: members.iter().map(instance).collect(),
                properties: Vec::new(),
            };
            Batch { overrides, criteria: self.criteria(&members) }
        };
        (groups.into_iter().map(batch).collect(), errors)
    }

    /// The batch's game numbers its properties in the order of its assertions, and its profiles in that of the file.
    fn criteria(&self, members: &[Member]) -> Vec<(usize, Criterion)> {
        let hir = self.hir();
        let is_judged = |name: &&str| {
            members.iter().any(|it| matches!(it.2.1.statement, Some(Statement::Is { profile, .. }) if hir.name(profile) == *name))
        };
        let profiles = hir
            .profiles
            .iter()
            .filter_map(|it| Some(hir.name(it.name?)))
            .filter(is_judged)
            .collect_vec();
        let mut numbers = (0..).map(PropertyId::new);
        let criterion = |&(number, _, (entry, parts), ref participants): &Member| {
            let has_property = entry.formula.is_some() || participants.binding.most_free.is_some();
            let property = if has_property { numbers.next() } else { None };
            let some = property.map_or(Question::NonEmptiness, Question::ENash);
            let (question, wanted, needs_equilibrium) = match parts.statement.as_ref()? {
                Statement::Some(_) => (some, true, false),
                Statement::No(_) => (some, false, entry.formula.is_some()),
                Statement::Every(_) => (Question::ANash(property?), true, true),
                Statement::Is { profile, is_denied, .. } => {
                    let place = profiles.iter().position(|it| *it == hir.name(*profile))?;
                    (Question::Profile(place.into()), !is_denied, false)
                }
                Statement::Force { is_denied, .. } => (
                    Question::Force {
                        players: participants.coalition.clone(),
                        property: property?,
                    },
                    !is_denied,
                    false,
                ),
            };
            // Every game has a run.
            let counts_runs = parts
                .statement
                .as_ref()?
                .concept()
                .is_some_and(|it| it.in_assertion() == Ok(Concept::None));
            Some((
                number,
                Criterion {
                    question,
                    wanted,
                    needs_equilibrium: needs_equilibrium && !counts_runs,
                },
            ))
        };
        members
            .iter()
            .map(criterion)
            .map(|it| it.expect("an assertion without errors is whole"))
            .collect()
    }
}

/// An assertion in a batch: its number, itself, its structure and its players.
type Member<'a> = (usize, &'a Assertion, (&'a Entry, &'a hir::Assertion), Participants);
