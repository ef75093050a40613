//! Hovers on the concept, on profiles and on what strategies remember.

use itertools::Itertools;
use srml_analysis::Global;
use srml_analysis::hir::{Kind, NamedConcept, NodeId};
use srml_model::{Concept, ConceptName, Game, ProfileId, Question};
use srml_report::words::clipped;

use super::context::{Context, code_list};
use crate::answers::solved::Solved;

impl Context<'_> {
    pub(super) fn concept(&self, line: &NamedConcept) -> Vec<String> {
        let mut parts = vec![match line.concept() {
            Some(concept) => format!("`concept {concept}`: {}", meaning(concept)),
            None => format!(
                "`concept`: which strategy profiles count as equilibria. It is {}.",
                ConceptName::list("`", |_| true)
            ),
        }];
        let given = self.hir.given_concept.filter(|&it| Some(it) != line.concept());
        parts.extend(given.map(|it| format!("It is overridden by `{it}`: {}", meaning(it))));
        parts
    }

    /// The profile that a node lies in.
    pub(super) fn profile(&self, node: NodeId) -> Option<Vec<String>> {
        let written = self.hir.profile_around(node)?;
        let concept = self.hir.concept_in_force();
        let mut parts = vec![format!(
            "The profile {}: a strategy for each player, judged under the concept `{concept}`",
            self.name(written.name?)
        )];
        parts.extend(self.comment_above(written.id));
        if let Some(elaboration) = self.analysis.elaboration()
            && let Some(id) = elaboration.origins.profiles.position(|it| it.node == written.id)
        {
            parts.extend(Self::players_without_strategy(&elaboration.game, id));
            let answer =
                |it: Solved| Some(self.answer(it, it.results.known(&Question::Profile(id))?));
            parts.extend(self.solved.and_then(answer).unwrap_or_default());
        }
        Some(parts)
    }

    fn players_without_strategy(game: &Game, profile: ProfileId) -> Option<String> {
        let strategies = &game.profiles[profile].strategies;
        let left_out = game.players().filter(|&it| strategies[it].is_none()).collect_vec();
        let names = code_list(game.module_names(&left_out).into_iter());
        match left_out.len() {
            0 => None,
            1 => {
                Some(format!("{names} has no strategy here, so it runs its first enabled command."))
            }
            _ => Some(format!(
                "{names} have no strategy here, so each runs its first enabled command."
            )),
        }
    }

    pub(super) fn memory(&self, global: &Global) -> Option<Vec<String>> {
        let (hir, name) = (self.hir, self.name(global.node));
        let (strategy, variable) = global.declarations(hir).next()?;
        // The type has its bounds worked out if there is a game and all instances agree.
        let known = self.analysis.elaboration().and_then(|elaboration| {
            let remembered = elaboration.game.profiles.iter().flat_map(|it| &it.memory);
            let instances = elaboration.origins.memory.iter().flatten().zip(remembered);
            let own = instances.filter(|(origin, _)| origin.node == variable.id);
            own.map(|(_, it)| &it.domain).all_equal_value().ok().map(|it| it.to_string())
        });
        let set = known.or(variable.domain.map(|it| hir.print(it))).unwrap_or("bool".into());
        let mut parts = vec![format!(
            "{name}: memory of type `{}`, which only this strategy of {} can use",
            clipped(&set, 200),
            self.name(strategy.name?)
        )];
        if strategy.indices.iter().any(|&it| hir.kind(it) == Kind::Binder) {
            parts.push("Each of its players has its own.".into());
        }
        Some(parts)
    }
}

fn meaning(concept: Concept) -> String {
    let exception = match concept {
        Concept::None => return "every profile counts, so this is plain model checking.".into(),
        Concept::Strong(None) => {
            "some players all gain by changing their strategies while the others keep theirs".into()
        }
        Concept::Strong(Some(limit)) if limit.get() > 1 => format!(
            "up to {limit} players all gain by changing their strategies while the others keep theirs"
        ),
        Concept::Nash | Concept::Strong(_) => {
            "one player gains by changing its strategy while the others keep theirs".into()
        }
        Concept::SubgamePerfect => {
            "after some history, one player gains by changing its strategy while the others keep theirs".into()
        }
        Concept::Core => {
            "some players have strategies with which they all gain, whatever the others do".into()
        }
    };
    format!("a profile is an equilibrium unless {exception}.")
}

#[cfg(test)]
mod tests {
    use srml_analysis::Overrides;

    use super::*;
    use crate::fixture::at_cursor;
    use crate::hover::{Insight, hover};

    #[test]
    fn the_concept_profiles_and_memory_explain_themselves() {
        let model = "const K = 2; concept strong:2; $M $N
            -- It waits.
            profile plan strategy m remembers t : 0..K update :: c and t < K ~> t' := t + 1; :: else ~> skip;";
        for (at, expected) in [
            (
                "concept",
                "`concept strong:2`: a profile is an equilibrium unless up to 2 players all gain",
            ),
            ("strong", "`concept strong:2`"),
            ("plan", "under the concept `strong:2`\n\nIt waits.\n\n`n` has no strategy here"),
            ("profile", "The profile `plan`"),
            ("strategy", "`strategy`: "),
            ("m remembers", "The player `m`"),
            ("remembers", "`remembers`: "),
            ("t <", "`t`: memory of type `0..2`, which only this strategy of `m` can use"),
            ("update", "the strategy runs its first enabled command"),
            ("skip", "selects nothing"),
            ("c and", "Read by the strategies of `plan`."),
        ] {
            let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
            let shown = hover(&analysis, offset, &Insight::default(), None).unwrap().markdown;
            assert!(shown.contains(expected), "{at}: {shown}");
        }
    }

    #[test]
    fn an_overridden_concept_says_so() {
        let (mut analysis, offset) = at_cursor("$0concept core; $M");
        analysis
            .set_overrides(Overrides { concept: Some(Concept::None), ..Overrides::default() })
            .unwrap();
        let shown = hover(&analysis, offset, &Insight::default(), None).unwrap().markdown;
        assert!(shown.contains("whatever the others do.\n\nIt is overridden by `none`"), "{shown}");
    }
}
