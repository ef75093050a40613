//! What assertions name, and where `all but any` may stand. Such an error spoils only its own assertion,
//! so the model keeps its game.

use itertools::Itertools;
use srml_model::{CONCEPTS, Concept, ConceptError};

use super::profiles::{unknown_concept, unknown_players};
use super::suggestions::{nearest, unknown_name};
use crate::diagnostics::{Code, EditAt, Note};
use crate::hir::{Assertion, Hir, ItemKind, Kind, NamedConcept, NodeId, Role, Statement};

pub(crate) fn check_assertions(hir: &Hir) -> Vec<Note> {
    let empty = hir.tests.iter().filter(|it| it.assertions.is_empty() && it.name.is_some());
    let message = "a test needs an assertion, such as `:: some nash;`";
    let mut notes = Vec::from_iter(empty.map(|it| Note::new(Code::InvalidTest, it.name, message)));
    let constants =
        hir.items.iter().filter(|it| it.kind == ItemKind::Constant).filter_map(|it| it.name);
    let (constants, profiles) =
        (constants.collect_vec(), hir.profiles.iter().filter_map(|it| it.name).collect_vec());
    for (_, entry, assertion) in hir.assertions().filter(|it| !it.1.is_damaged) {
        let uses = hir
            .subtree(entry.id)
            .filter(|&it| matches!(hir.kind(it), Kind::Name(_, Role::ProfileUse)));
        notes.extend(uses.filter_map(|it| unknown(hir, it, "profile", &profiles)));
        notes.extend(
            assertion.constants.iter().filter_map(|it| unknown(hir, it.0, "constant", &constants)),
        );
        notes.extend(unknown_players(hir, hir.subtree(entry.id)));
        notes.extend(assertion.statement.as_ref().and_then(wrong_concept));
        notes.extend(misplaced_any(assertion));
        let repeated = assertion.constants.iter().map(|it| it.0).duplicates_by(|&it| hir.name(it));
        notes.extend(repeated.map(|it| {
            Note::new(Code::InvalidTest, it, format!("`{}` is given a value twice", hir.name(it)))
        }));
    }
    notes
}

fn unknown(hir: &Hir, name: NodeId, noun: &str, declared: &[NodeId]) -> Option<Note> {
    let (text, known) = (hir.name(name), declared.iter().map(|&it| hir.name(it)));
    let note = || Note::new(Code::InvalidTest, name, format!("there is no {noun} named `{text}`"));
    let is_unknown = !known.clone().contains(&text) && !hir.skipped_names.contains(text);
    is_unknown.then(|| unknown_name(note(), &[name], nearest(text, known)))
}

fn wrong_concept(statement: &Statement) -> Option<Note> {
    let written @ NamedConcept { id, text } = statement.concept()?;
    let (text, takes_run) = (text.as_deref()?, !matches!(statement, Statement::Is { .. }));
    match written.in_assertion() {
        Ok(Concept::None) if !takes_run => {}
        Ok(_) => return None,
        Err(ConceptError::Limit(_)) => return unknown_concept(written),
        Err(ConceptError::Unknown(_)) => {}
    }
    let concepts = CONCEPTS.iter().filter(|it| it.concept != Concept::None).map(|it| it.spelling);
    let known = concepts.chain(takes_run.then_some("run"));
    let message = format!(
        "`{text}` is not a concept here: write {}",
        known.clone().map(|it| format!("`{it}`")).join(", ")
    );
    let near = if text == "none" && takes_run {
        Some("run")
    } else {
        nearest(text, known.filter(|it| !it.contains(':')))
    };
    Some(match near {
        Some(near) => Note::new(
            Code::InvalidConcept,
            *id,
            format!("{message}; did you mean `{near}`?"),
        )
        .fix(format!("Change to `{near}`"), EditAt::Node(*id), near),
        None => Note::new(Code::InvalidConcept, *id, message),
    })
}

fn misplaced_any(assertion: &Assertion) -> Option<Note> {
    let who = assertion.groups().find(|it| it.most_free.is_some())?;
    let is_about_runs = assertion.statement.as_ref()?.concept().map(NamedConcept::in_assertion);
    let message = match is_about_runs {
        Some(Err(_)) => return None,
        Some(Ok(Concept::None)) if assertion.followers.len() == 1 => return None,
        Some(Ok(Concept::None)) => {
            "`all but any` binds every player in turn, so nobody else can be given a profile"
        }
        Some(Ok(_)) | None => {
            "`all but any` stands only before `follow`, in an assertion about `some run`, `every run` or `no run`"
        }
    };
    Some(Note::new(Code::InvalidTest, who.id, message))
}
