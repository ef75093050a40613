//! What the user can try without changing the text: other values of constants, and other concepts.

use itertools::Itertools;
use srml_analysis::Analysis;
use srml_analysis::hir::ItemKind;
use srml_model::print::Brackets;
use srml_model::{Answer, CONCEPTS, Concept, Value};
use srml_report::{Model, words};
use srml_syntax::{TextRange, Unit};

use super::hints::Hint;
use super::lenses::first_keyword;
use super::solved::Solved;
use super::view::{ConceptView, ConceptsView, ConstantView};

pub struct ConstantAction {
    pub title: String,
    pub name: String,
    /// `None` goes back to the value in the text.
    pub value: Option<String>,
}

pub struct ConceptAction {
    pub title: String,
    /// `None` goes back to the concept of the text.
    pub concept: Option<Concept>,
}

/// Every constant, tables too. One that has no value at present shows its expression.
pub fn constants(analysis: &Analysis) -> Vec<ConstantView> {
    let (hir, known) = (analysis.hir(), analysis.constants());
    let print = |node| hir.print_within(node, Brackets::AsWritten, 1000);
    let constants = hir.items.iter().enumerate().filter(|(_, it)| it.kind == ItemKind::Constant);
    let views = constants.filter_map(|(index, item)| {
        Some(ConstantView {
            name: hir.name(item.name?).to_owned(),
            value: known
                .iter()
                .find(|it| it.item == index)
                .map_or(print(item.body?), |it| it.value.to_string()),
            written: print(item.written_body?),
            is_overridden: item.is_overridden(),
        })
    });
    views.collect()
}

/// The neighbouring values of each constant whose declaration the selection touches.
pub fn constant_actions(analysis: &Analysis, selection: TextRange) -> Vec<ConstantAction> {
    let mut actions = Vec::new();
    for constant in analysis.constants() {
        if analysis.range(analysis.hir().items[constant.item].id).intersect(selection).is_none() {
            continue;
        }
        let name = constant.name;
        let others = match *constant.value {
            Value::Number(number) => [1, -1]
                .into_iter()
                .filter_map(|step| number.checked_add(step))
                .map(Value::Number)
                .collect(),
            Value::Bool(value) => vec![Value::Bool(!value)],
            Value::Symbol(_) => Vec::new(),
        };
        let action = |title, value| ConstantAction { title, name: name.to_owned(), value };
        actions.extend(
            constant
                .is_overridden
                .then(|| action(format!("Use the file's value of {name} again"), None)),
        );
        actions.extend(others.iter().map(|it| {
            action(format!("Try {name} = {it}, without changing the file"), Some(it.to_string()))
        }));
    }
    actions
}

pub fn concepts(analysis: &Analysis) -> ConceptsView {
    let view =
        |it: Concept| ConceptView { name: it.to_string(), meaning: words::concept_meaning(it) };
    ConceptsView {
        in_force: analysis.hir().concept_in_force().to_string(),
        written: analysis.written_concept().to_string(),
        is_overridden: analysis.overrides().concept.is_some(),
        choices: offered(analysis).map(view).collect(),
    }
}

/// They stand on the `concept` line, or if there is none, on the word that has the top lens.
pub fn concept_actions(analysis: &Analysis, selection: TextRange) -> Vec<ConceptAction> {
    let line = analysis.hir().concepts.first().map(|it| analysis.range(it.id));
    let place = line.unwrap_or_else(|| first_keyword(analysis));
    let is_overridden = analysis.overrides().concept.is_some();
    if place.intersect(selection).is_none() || !(analysis.game().is_some() || is_overridden) {
        return Vec::new();
    }
    let written = analysis.written_concept();
    let reset = is_overridden.then(|| ConceptAction {
        title: format!("Use the file's concept, {written}, again"),
        concept: None,
    });
    let others =
        offered(analysis).filter(|&it| it != written && it != analysis.hir().concept_in_force());
    let trials = others.map(|it| ConceptAction {
        title: format!("Try the concept {it}, without changing the file"),
        concept: Some(it),
    });
    reset.into_iter().chain(trials).collect()
}

/// The concept under which threats must be credible, if an answer is known to rest on a punishment. It is
/// offered on the line of that answer's lens.
pub fn credibility_action(solved: Solved, selection: TextRange) -> Option<ConceptAction> {
    let Model { analysis, game, origins } = solved.model;
    let line = |offset| analysis.lines().position(offset, Unit::Utf8).0;
    let is_here = |answer: &&Answer| {
        let property =
            answer.question.property().map(|it| analysis.range(origins.properties[it].node));
        let place = property.unwrap_or_else(|| first_keyword(analysis));
        line(place.start()) <= line(selection.end()) && line(selection.start()) <= line(place.end())
    };
    let answers = solved.results.answers().iter().filter(is_here);
    words::may_rest_on_an_empty_threat(game, answers).then(|| ConceptAction {
        title: "Ask whether the threat is credible, without changing the file".into(),
        concept: Some(Concept::SubgamePerfect),
    })
}

/// One after each constant that has been given another value, and likewise for the concept.
pub fn override_hints(analysis: &Analysis, visible: TextRange) -> Vec<Hint> {
    let hir = analysis.hir();
    let constants = hir.items.iter().filter(|it| it.is_overridden());
    let values = constants
        .filter_map(|it| Some((it.id, hir.print_within(it.body?, Brackets::AsWritten, 40))));
    let concept = hir.concepts.first().zip(analysis.overrides().concept);
    let hints =
        values.chain(concept.map(|(line, it)| (line.id, it.to_string()))).map(|(node, value)| {
            Hint {
                offset: analysis.range(node).end(),
                label: format!("overridden: {value}"),
                tooltip: "The editor uses this value, and the file is unchanged".into(),
            }
        });
    hints.filter(|it| visible.contains_inclusive(it.offset)).collect()
}

/// The usual concepts, and any other `strong:K` that the text or the user has named.
fn offered(analysis: &Analysis) -> impl Iterator<Item = Concept> {
    let by_coalitions = |it: &Concept| (*it == Concept::None, it.largest_coalition());
    CONCEPTS
        .iter()
        .map(|it| it.concept)
        .sorted_by_key(by_coalitions)
        .chain([analysis.written_concept(), analysis.hir().concept_in_force()])
        .unique()
}
