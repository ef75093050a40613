//! What goals are worth, and what players can get.

use itertools::Itertools;
use srml_analysis::hir::Entry;
use srml_model::{Game, ModuleId, Payoff, Power};

use super::context::{Context, code_list};

/// A hover lists this many goals, or this many groups of players who fare alike.
const MOST_LISTED: usize = 8;

impl Context<'_> {
    /// As in "worth 2". `None` in a model whose goals are only won or lost.
    pub(super) fn worth(&self, goal: &Entry) -> Option<String> {
        let written = || goal.worth.map(|it| format!("worth `{}`", self.bracketed(it)));
        let Some(elaboration) = self.analysis.elaboration() else { return written() };
        if !elaboration.game.has_payoffs() && goal.worth.is_none() {
            return None;
        }
        let instances = elaboration.origins.goals.iter().zip(&elaboration.game.goals);
        let worths = instances.filter(|it| it.0.node == goal.id).map(|it| it.1.worth);
        match worths.sorted().dedup().collect_vec()[..] {
            [] => written(),
            [cost @ ..0] => Some(format!("worth {cost}, a cost")),
            [only] => Some(format!("worth {only}")),
            [least, .., most] => Some(format!("worth from {least} to {most}, by instance")),
        }
    }

    pub(super) fn goal_list(&self, module: usize) -> Option<String> {
        let goals =
            self.hir.modules[module].goals().filter_map(|it| Some((it, it.formula?))).collect_vec();
        let describe = |&(goal, formula): &(&Entry, _)| {
            let binders = goal.binders.iter().map(|&it| self.hir.print(it)).join(", ");
            let each = (!binders.is_empty()).then(|| format!(" for each `{binders}`"));
            let worth = self.worth(goal).map(|it| format!(", {it}"));
            let label = self.hir.label(goal.id).map(|it| format!("[{it}] "));
            let keyword = goal.direction.map(|it| format!("{} ", it.keyword()));
            format!(
                "`{}{}{}`{}{}",
                label.unwrap_or_default(),
                keyword.unwrap_or_default(),
                self.bracketed(formula),
                each.unwrap_or_default(),
                worth.unwrap_or_default()
            )
        };
        match &goals[..] {
            [] => None,
            [only] => Some(format!("Its goal is {}.", describe(only))),
            _ => {
                let more = goals
                    .get(MOST_LISTED)
                    .map(|_| format!("and {} more", goals.len() - MOST_LISTED));
                let lines = goals.iter().take(MOST_LISTED).map(describe).chain(more);
                Some(format!("Its goals:\n\n{}", lines.map(|it| format!("- {it}")).join("\n")))
            }
        }
    }

    /// For the players of a module: what each can make sure of, where that is known.
    pub(super) fn prospects(&self, module: usize) -> Vec<String> {
        let game = self.analysis.game().filter(|_| !self.hir.modules[module].is_environment);
        let Some(game) = game else { return Vec::new() };
        let members = self.members(module);
        let groups =
            members.iter().filter_map(|&it| Some((self.guarantee(it)?, it))).into_group_map();
        let groups = groups.into_iter().sorted_by_key(|(_, players)| players[0]).collect_vec();
        let describe = |(sure, players): &(Payoff, Vec<ModuleId>)| {
            let who = self.who(game, module, players, members.len());
            match (game.has_payoffs(), sure) {
                (true, _) => {
                    format!("{who} can guarantee a payoff of {sure}, whatever the others do.")
                }
                (false, 1) => format!("{who} can make sure of winning, whatever the others do."),
                (false, _) => format!("{who} cannot make sure of winning on its own."),
            }
        };
        let rest: usize = groups.iter().skip(MOST_LISTED).map(|it| it.1.len()).sum();
        let more = (rest > 0).then(|| format!("The other {rest} fare differently."));
        groups.iter().take(MOST_LISTED).map(describe).chain(more).collect()
    }

    fn guarantee(&self, player: ModuleId) -> Option<Payoff> {
        let of_one_goal = self.insight.powers.get(&player).map(|&it| (it == Power::Alone).into());
        self.insight.guarantees.get(&player).copied().or(of_one_goal)
    }

    /// Some of a module's players, as the singular subject of a sentence.
    pub(super) fn who(
        &self,
        game: &Game,
        module: usize,
        players: &[ModuleId],
        members: usize,
    ) -> String {
        match players {
            [only] => format!("`{}`", game.modules[*only].name),
            _ if players.len() == members => format!("Each `{}`", self.hir.module_name(module)),
            _ => format!("Each of {}", code_list(game.module_names(players).into_iter())),
        }
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::fixture::at_cursor;
    use crate::hover::{Insight, hover};

    const MODEL: &str = "module p[i in 0..2] controls n[i] : 0..2 init :: true ~> n[i]' := any;
        goal :: for k in 1..2: n[i] = k worth k * min(i + 1, 2); :: n[0] = 0 worth -1;
        property :: wins(p[0]) or payoff(p[1]) > 0;";

    fn shown(model: &str, at: &str, insight: &Insight) -> String {
        let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
        hover(&analysis, offset, insight, None).unwrap().markdown
    }

    #[test]
    fn a_player_has_its_goals_its_range_and_its_guarantee() {
        let guarantees = [1, 3, 3].into_iter().enumerate().map(|(id, it)| (ModuleId::new(id), it));
        let insight = Insight { guarantees: guarantees.collect(), ..Insight::default() };
        let on_module = shown(MODEL, "p[i in", &insight);
        expect![[r#"
            The family `p`: 3 players, from `p[0]` to `p[2]`

            It controls `n`, with 1 `init` command and 0 `update` commands.

            Its goals:

            - `n[i] = k` for each `k in 1..2`, worth from 1 to 4, by instance
            - `n[0] = 0`, worth -1, a cost

            `p[0]` can guarantee a payoff of 1, whatever the others do.

            Each of `p[1]`, `p[2]` can guarantee a payoff of 3, whatever the others do."#]]
        .assert_eq(&on_module);
        assert_eq!(shown(MODEL, "p[0])", &insight), on_module);
        assert_eq!(shown(MODEL, "]) >", &insight), on_module);
    }

    #[test]
    fn without_payoffs_the_guarantee_is_a_win_or_nothing() {
        for (power, expected) in [
            (Power::Alone, "`m` can make sure of winning, whatever the others do."),
            (Power::NeedsOthers, "`m` cannot make sure of winning on its own."),
        ] {
            let insight =
                Insight { powers: [(ModuleId::new(0), power)].into(), ..Insight::default() };
            let shown = shown(
                "module m controls a init :: true ~> a' := true; goal :: a;",
                "m c",
                &insight,
            );
            assert!(shown.ends_with(expected), "{shown}");
        }
    }

    #[test]
    fn a_goal_has_its_worth() {
        for (at, expected) in [
            (":: n[0]", "**Goal** of `p`, worth -1, a cost"),
            ("worth k", "**Goal** of `p`, worth from 1 to 4, by instance"),
            ("goal", "Its goals:"),
            ("wins", "`wins(player)`: all its goals"),
            ("or payoff", "Reads: `p[0]` wins or `payoff(p[1]) > 0`"),
        ] {
            let shown = shown(MODEL, at, &Insight::default());
            assert!(shown.contains(expected), "{at}: {shown}");
        }
        let broken = shown(&format!("{MODEL} junk"), "worth k", &Insight::default());
        assert!(broken.contains("worth `k * min(i + 1, 2)`"), "{broken}");
    }
}
