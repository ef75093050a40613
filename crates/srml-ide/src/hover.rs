//! Hovers, in Markdown. Names go into code spans, and comments are escaped.

mod assertions;
mod context;
mod declarations;
mod formula;
mod keywords;
mod names;
mod payoffs;
mod profiles;
mod reading;

use srml_analysis::Analysis;
use srml_analysis::hir::{Kind, Role};
use srml_syntax::{SyntaxKind, TextRange, TextSize};

use self::context::Context;
pub use self::context::Insight;
use self::keywords::explain_keyword;
use crate::answers::solved::Solved;
use crate::navigation::occurrences::{module_meant_by, profile_meant_by};
use crate::tokens;

pub struct Hover {
    pub range: TextRange,
    pub markdown: String,
}

pub fn hover(
    analysis: &Analysis,
    offset: TextSize,
    insight: &Insight,
    solved: Option<Solved>,
) -> Option<Hover> {
    let token = tokens::under(analysis, offset)?;
    let (hir, range) = (analysis.hir(), token.text_range());
    let context = Context { analysis, hir, insight, solved };
    let around =
        || analysis.nodes_at(range.start()).filter(|&it| analysis.range(it).contains_range(range));
    let node = around().next()?;
    if let Some(line) = hir.concepts.iter().find(|it| it.id == node) {
        return Some(Hover { range, markdown: context.concept(line).join("\n\n") });
    }
    let is_of_test = matches!(hir.kind(node), Kind::Structure | Kind::Name(_, Role::Label));
    if is_of_test && hir.test_around(node).is_some() {
        return Some(Hover { range, markdown: context.test_or_assertion(node)?.join("\n\n") });
    }
    let keyword =
        explain_keyword(token.kind(), hir.strategy_around(node).is_some()).map(String::from);
    let section = hir.section_around(node);
    // No one of several goals speaks for them all.
    if let Some((Some(module), goals)) = section
        && token.kind() == SyntaxKind::GoalKw
        && goals.entries.len() > 1
    {
        let parts = [
            Vec::from_iter(context.goal_list(module)),
            context.prospects(module),
            context.shown_answer(),
        ];
        return Some(Hover { range, markdown: parts.concat().join("\n\n") })
            .filter(|it| !it.markdown.is_empty());
    }
    // On a section's keyword, the section's first claim.
    let claim =
        section.filter(|(_, section)| section.kind.holds_claims()).and_then(|(module, section)| {
            let entry = section
                .entries
                .iter()
                .find(|it| hir.contains(it.id, node))
                .or(section.entries.first())?;
            Some((module, entry, entry.formula?))
        });
    let whole_claim = claim.filter(|_| hir.test_around(node).is_none()).filter(|&(.., formula)| {
        matches!(hir.kind(node), Kind::Structure | Kind::Name(_, Role::Label))
            || hir.unwrapped(formula) == hir.unwrapped(node)
    });

    let (range, mut parts) = match (hir.kind(node), token.kind()) {
        (Kind::Name(_, Role::Module), _) | (_, SyntaxKind::ModuleKw | SyntaxKind::ControlsKw) => {
            (range, context.module(hir.modules.iter().position(|it| hir.contains(it.id, node))?))
        }
        (Kind::Name(_, Role::Profile), _) | (_, SyntaxKind::ProfileKw) => {
            (range, context.profile(node)?)
        }
        (Kind::Name(_, Role::ProfileUse), _) => {
            (range, context.profile(profile_meant_by(hir, node)?)?)
        }
        _ if let Kind::Name(_, Role::Player) = hir.kind(hir.place(node).0) => {
            (analysis.range(node), context.module(module_meant_by(hir, hir.place(node).0)?))
        }
        (Kind::Name(_, Role::Label), _) => (range, vec![context.label(node)?]),
        (Kind::Name(..), _) => (range, context.named(node)?),
        (Kind::Any, _) => {
            (range, vec!["`any`: one move for each value of the variable's type.".into()])
        }
        (Kind::Else, _) => {
            (range, vec!["`else`: it holds when no other guard of this section does.".into()])
        }
        (Kind::Operator(_), _) => {
            let whole = around().nth(1)?;
            (analysis.range(whole), context.subformula(whole))
        }
        (
            _,
            SyntaxKind::ForKw
            | SyntaxKind::SkipKw
            | SyntaxKind::WorthKw
            | SyntaxKind::MaximizeKw
            | SyntaxKind::MinimizeKw,
        ) => (range, vec![keyword?]),
        (kind, _) if kind.is_formula() => (analysis.range(node), Vec::new()),
        _ if claim.is_some() => (range, Vec::new()),
        _ => (range, vec![keyword?]),
    };
    if let Some((module, entry, formula)) = whole_claim {
        parts.extend(context.claim(module, entry, formula));
    } else if parts.is_empty() {
        parts.extend(context.subformula(node));
    }
    parts.extend(context.fault_at(node));
    if let Some(operator) = formula::explain_operator(token.kind()) {
        parts.insert(0, operator.to_owned());
    } else if hir.kind(node) == Kind::Primed {
        parts.insert(0, "`x'`: the value of the variable `x` at the next step.".to_owned());
    }
    Some(Hover { range, markdown: parts.join("\n\n") })
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};
    use srml_model::{Class, FormulaFacts, ModuleId, Power};

    use super::*;
    use crate::fixture::at_cursor;

    fn check_hover(fixture: &str, insight: &Insight, expected: Expect) {
        let (analysis, offset) = at_cursor(fixture);
        expected.assert_eq(&hover(&analysis, offset, insight, None).unwrap().markdown);
    }

    #[test]
    fn hover_on_a_variable_names_its_owner_and_readers() {
        let fixture = "$M update :: $0c ~> a' := b; goal :: F c; $N property :: G c;";
        check_hover(
            fixture,
            &Insight::default(),
            expect![[r#"
        `c`: a Boolean variable, controlled by `n`

        Read by the commands of `m`; the goal of `m`; a property."#]],
        );
    }

    #[test]
    fn hover_speaks_of_types_values_and_families() {
        let model = "const N = 1 + 2; type Id = 1..N; type Light = {red, green};
            -- It has gone.
            define gone(k) = fuel[k] = 0;
            module car[i in Id] controls fuel[i] : 0..N, lamp[i] : Light init :: true ~> lamp[i]' := red;
            goal :: F[0..N] gone(i) and exists(j in Id: fuel[j] + N > 1);";
        for (at, expected) in [
            ("N;", "`N` = `3`: a constant"),
            ("Id]", "`Id` = `1..3`: a type with 3 values"),
            ("red;", "`red`: a symbol of `Light`"),
            ("gone(i)", "define gone(k) = fuel[k] = 0\n```\n\nIt has gone."),
            ("k] =", "`k`: a parameter of `gone`"),
            ("j] +", "`j`: each member of `Id` in turn"),
            ("fuel[j]", "`fuel`: 3 variables, each a number in `0..3`, controlled by `car`"),
            ("car[", "The family `car`: 3 players, from `car[1]` to `car[3]`"),
            ("+ N", "Type: a whole number"),
            (
                "goal",
                "Reads: (at some step from 0 to N steps on, `gone(i)` holds) and (for some `j in Id`, `fuel[j] + N > 1`)",
            ),
        ] {
            let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
            let shown = hover(&analysis, offset, &Insight::default(), None).unwrap().markdown;
            assert!(shown.contains(expected), "{at}: {shown}");
        }
    }

    #[test]
    fn hover_on_a_module_shows_the_comments_above_as_plain_text() {
        let fixture = "-- not this\n\n-- A *bold* <b>[link](x)</b>.\n-- 1. More.\nmodule $0m controls a init :: true ~> a' := true;";
        check_hover(
            fixture,
            &Insight::default(),
            expect![[r#"
        The player `m`

        A \*bold\* \<b>\[link](x)\</b>.
        1\. More.

        It controls `a`, with 1 `init` command and 0 `update` commands."#]],
        );
    }

    #[test]
    fn hover_on_a_goal_reads_and_classifies_it() {
        let facts = FormulaFacts {
            depend_on_model: false,
            class: Class::Recurrence,
            class_is_lowest: true,
            automata: Some(vec![2]),
        };
        let insight = Insight {
            formulas: [("G (a -> F c)".into(), facts)].into(),
            powers: [(ModuleId::new(0), Power::NeedsOthers)].into(),
            ..Insight::default()
        };
        check_hover(
            "$M go$0al :: G (a -> F c); $N",
            &insight,
            expect![[r#"
        **Goal** of `m`

        ```srml
        G (a -> (F c))
        ```

        - Reads: whenever `a` holds, eventually `c` holds
        - Type: temporal, a statement about a run
        - Class: recurrence; something must happen again and again
        - Automaton: 2 states
        - Variables: `m` controls `a`; `n` controls `c`

        `m` needs others for it: some runs satisfy it, but it cannot force one."#]],
        );
    }

    #[test]
    fn hover_on_an_operator_shows_how_it_groups_even_in_broken_text() {
        check_hover(
            "$M goal :: X (a $0-> !b or F a and b U a U b -> a) or ;",
            &Insight::default(),
            expect![[r#"
        `p -> q`, implies: `p` is false or `q` holds. It groups to the right.

        ```srml
        a -> ((!b or ((F a) and (b U (a U b)))) -> a)
        ```

        - Reads: if `a` holds then if (`b` is false or ((eventually `a` holds) and (`b` holds until, sooner or later, (`a` holds until, sooner or later, `b` holds)))) then `a` holds
        - Type: temporal, a statement about a run
        - Class and automaton: known once the model has no errors
        - Variables: `m` controls `a`, `b`"#]],
        );
        check_hover(
            "$M update :: a $0and !(a <-> b) ~> a' := b;",
            &Insight::default(),
            expect![[r#"
        `p and q`: both hold.

        ```srml
        a and (!(a <-> b))
        ```

        - Reads: `a` holds and (it is not so that (`a` holds exactly when `b` holds))
        - Type: propositional, a statement about one state; it needs no automaton of its own
        - Variables: `m` controls `a`, `b`"#]],
        );
    }
}
