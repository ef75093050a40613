//! An assertion in plain English.

use itertools::Itertools;
use srml_analysis::hir::{NamedConcept, NodeId, Statement, Who};
use srml_report::words;

use super::context::Context;

impl Context<'_> {
    /// For a node of a test that is no formula, and no name of something else.
    pub(super) fn test_or_assertion(&self, node: NodeId) -> Option<Vec<String>> {
        let (hir, test) = (self.hir, self.hir.test_around(node)?);
        let Some((_, entry, assertion)) = hir.assertions().find(|it| hir.contains(it.1.id, node))
        else {
            let text = format!(
                "The test {}: what should be true of the model. It runs on save, and with `srml test`.",
                self.name(test.name?)
            );
            return Some(
                [Some(text), self.comment_above(test.section.id)].into_iter().flatten().collect(),
            );
        };
        let binders = entry.binders.iter().map(|&it| format!("for each {}", self.code(it)));
        let constants = assertion
            .constants
            .iter()
            .map(|&(name, value)| format!("with {} set to {}", self.name(name), self.code(value)));
        let followers = assertion.followers.iter().map(|(who, profile)| {
            format!("if {} must follow {}", self.players(who), self.name(*profile))
        });
        let conditions: String =
            binders.chain(constants).chain(followers).map(|it| it + ", ").collect();
        let formula = entry.formula.map(|it| self.reading(it));
        let claim = match (assertion.statement.as_ref()?, formula) {
            (Statement::Some(concept), None) => format!("there is a {}", kind(concept)?),
            (Statement::No(concept), None) => format!("there is no {}", kind(concept)?),
            (Statement::Some(concept), Some(formula)) => {
                format!("there is a {} of which this is true: {formula}", kind(concept)?)
            }
            (Statement::No(concept), Some(formula)) => {
                format!("there is a {}, and this is true of none: {formula}", kind(concept)?)
            }
            (Statement::Every(concept), formula) => {
                format!("there is a {}, and this is true of each: {}", kind(concept)?, formula?)
            }
            (Statement::Is { profile, is_denied, concept }, _) => {
                format!(
                    "{} {} a {}",
                    self.name(*profile),
                    if *is_denied { "is not" } else { "is" },
                    kind(concept)?
                )
            }
            (Statement::Force { who, is_denied }, formula) => {
                let can = if *is_denied { "cannot" } else { "can" };
                format!(
                    "{} {can} make sure of this, whatever the others do: {}",
                    self.players(who),
                    formula?
                )
            }
        };
        Some(vec![format!("**Assertion**: {conditions}{claim}.")])
    }

    fn players(&self, who: &Who) -> String {
        let player = |(name, indices): &(NodeId, Vec<NodeId>)| match indices
            .iter()
            .map(|&it| self.hir.print(it))
            .join(", ")
        {
            none if none.is_empty() => self.name(*name),
            indices => format!("`{}[{indices}]`", self.hir.name(*name)),
        };
        let listed = who.listed.iter().map(player).join(" and ");
        match (who.is_complement, who.most_free) {
            (false, _) => listed,
            (true, Some(most)) => format!("all players but any {} or fewer", self.code(most)),
            (true, None) if listed.is_empty() => "all players".to_owned(),
            (true, None) => format!("all players but {listed}"),
        }
    }
}

fn kind(written: &NamedConcept) -> Option<String> {
    written.in_assertion().ok().map(words::equilibrium)
}
