//! Renaming.

use std::collections::HashSet;

use srml_analysis::hir::{Kind, NameSpace, NodeId, Role};
use srml_analysis::{Analysis, GlobalKind, Meaning};
use srml_syntax::{
    ProblemKind, SyntaxKind, TextRange, TextSize, Unit, ast, is_contextual_word, is_reserved,
    is_well_formed_name,
};

use crate::locals;
use crate::navigation::occurrences::{name_at, occurrences};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("only the names that a model declares can be renamed")]
    NotAName,
    #[error("under another name the environment would be a player")]
    Environment,
    #[error("a name has only ASCII letters, digits and `_`, and does not start with a digit")]
    IllFormed,
    #[error("`{0}` is a reserved word")]
    Reserved(String),
    #[error("`{0}` has a meaning of its own in a typed model")]
    Contextual(String),
    #[error("there is already a {kind} named `{name}`")]
    Taken { kind: &'static str, name: String },
    #[error("a syntax error may hide a use of `{name}` on line {line}; mend it before renaming")]
    Hidden { name: String, line: u32 },
}

fn target(analysis: &Analysis, offset: TextSize) -> Result<(NodeId, Role), RenameError> {
    match name_at(analysis, offset).ok_or(RenameError::NotAName)? {
        (node, Role::Module | Role::Player) if analysis.hir().name(node) == "environment" => {
            Err(RenameError::Environment)
        }
        (node, _)
            if matches!(
                analysis.scope().meaning(analysis.hir(), node),
                Some(Meaning::Builtin(_))
            ) =>
        {
            Err(RenameError::NotAName)
        }
        name => Ok(name),
    }
}

pub fn prepare_rename(analysis: &Analysis, offset: TextSize) -> Result<TextRange, RenameError> {
    target(analysis, offset).map(|(node, _)| analysis.range(node))
}

/// The ranges to replace by the new name.
pub fn rename(
    analysis: &Analysis,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<TextRange>, RenameError> {
    let (hir, (node, role)) = (analysis.hir(), target(analysis, offset)?);
    let (old_name, space) = (hir.name(node), role.name_space());
    let reach = |name| match analysis.scope().meaning(hir, name) {
        Some(Meaning::Local(declaration)) => locals::owner(hir, declaration),
        Some(Meaning::Global(id))
            if matches!(analysis.scope().globals[id].kind, GlobalKind::Memory(_)) =>
        {
            hir.strategy_around(name).map(|it| it.id)
        }
        _ => None,
    };
    // Binders and memory may share a name, unless one can be seen from the other.
    let are_apart = |other| {
        reach(node)
            .zip(reach(other))
            .is_some_and(|(a, b)| !hir.contains(a, b) && !hir.contains(b, a))
    };
    let clashes = |&other: &NodeId| {
        matches!(hir.kind(other), Kind::Name(_, role) if role.name_space() == space)
            && hir.name(other) == new_name
            && !are_apart(other)
    };
    let is_word_of_types =
        !hir.is_plain && space == NameSpace::Values && is_contextual_word(new_name);
    let is_word_of_tests = !hir.tests.is_empty()
        && matches!(space, NameSpace::Modules | NameSpace::Profiles)
        && starts_assertion(new_name);
    if !is_well_formed_name(new_name) {
        return Err(RenameError::IllFormed);
    } else if is_reserved(new_name) {
        return Err(RenameError::Reserved(new_name.to_owned()));
    } else if is_word_of_types || is_word_of_tests {
        return Err(RenameError::Contextual(new_name.to_owned()));
    } else if let Some(other) = hir.all().find(clashes).filter(|_| new_name != old_name) {
        let kind = match analysis.scope().meaning(hir, other) {
            _ if space == NameSpace::Modules => "module",
            _ if space == NameSpace::Profiles => "profile",
            _ if space == NameSpace::Labels => "label",
            Some(Meaning::Builtin(_)) => return Err(RenameError::Contextual(new_name.to_owned())),
            Some(Meaning::Global(id)) => analysis.scope().globals[id].noun(),
            Some(Meaning::Local(_)) => "binder or parameter",
            _ => "variable",
        };
        return Err(RenameError::Taken { kind, name: new_name.to_owned() });
    }
    let ranges = match (hir.is_plain, space) {
        (true, NameSpace::Modules) => vec![analysis.range(node)],
        (true, NameSpace::Values | NameSpace::Profiles) => plain_variable(analysis, old_name),
        (true, NameSpace::Labels) | (false, _) => {
            occurrences(analysis, offset).into_iter().map(|it| it.range).collect()
        }
    };
    match hidden_use(analysis, (node, space), reach(node), &ranges) {
        Some(at) => Err(RenameError::Hidden {
            name: old_name.to_owned(),
            line: analysis.lines().position(at, Unit::Utf8).0 + 1,
        }),
        None => Ok(ranges),
    }
}

/// Such a word wins over a player or a profile of the same name.
fn starts_assertion(word: &str) -> bool {
    matches!(word, "given" | "some" | "every" | "no" | "all")
}

/// Tokens rather than nodes, so that names in text that the parser skipped are renamed too.
fn plain_variable(analysis: &Analysis, old_name: &str) -> Vec<TextRange> {
    let hir = analysis.hir();
    let module_names: Vec<TextRange> =
        hir.modules.iter().filter_map(|it| Some(analysis.range(it.name?))).collect();
    let mut ranges = Vec::new();
    analysis.parse().file().0.visit_tokens(&mut |token| {
        if token.kind == SyntaxKind::Name
            && token.text == old_name
            && !module_names.contains(&token.range)
        {
            ranges.push(token.range);
        }
    });
    ranges
}

/// The first place that is spelt like `name`, is not renamed, and has no sure meaning because of a
/// syntax error. `reach` is the part of the model that can see a local name.
fn hidden_use(
    analysis: &Analysis,
    (name, space): (NodeId, NameSpace),
    reach: Option<NodeId>,
    renamed: &[TextRange],
) -> Option<TextSize> {
    let (hir, parse) = (analysis.hir(), analysis.parse());
    if !parse.has_errors() {
        return None;
    }
    let (spelling, damaged) = (hir.name(name), hir.damaged_nodes());
    let is_something_else = |&other: &NodeId| match hir.kind(other) {
        Kind::Name(_, role) if hir.name(other) == spelling => {
            let meaning = analysis.scope().meaning(hir, other);
            let is_resolved = meaning.is_some() || !matches!(role, Role::Read | Role::Write);
            is_resolved && (role.name_space() != space || !damaged.contains(&other))
        }
        _ => false,
    };
    let others = hir.all().filter(is_something_else).map(|it| analysis.range(it));
    let known: HashSet<TextRange> = others.chain(renamed.iter().copied()).collect();
    let errors = parse.problems().iter().filter(|it| it.kind != ProblemKind::Spelling);
    let errors: HashSet<TextSize> = errors.map(|it| it.range.start()).collect();
    let hides_use = |token: &&ast::Token| match token.kind {
        SyntaxKind::Name => token.text == spelling && !known.contains(&token.range),
        // A comment with an error on it may be code, as in `n--, a' := b;`.
        SyntaxKind::Comment | SyntaxKind::ForeignComment => {
            let mut words = token.text.split(|it: char| !it.is_alphanumeric() && it != '_');
            errors.contains(&token.range.start()) && words.any(|it| it == spelling)
        }
        _ => false,
    };
    let mut tokens = Vec::new();
    parse.file().0.visit_tokens(&mut |token| tokens.push(token));
    // The error may have cut the reach short, so the search goes on to the next sure end.
    let is_block = hir.modules_and_strategies().any(|it| Some(it.id) == reach);
    let reach = reach.map(|it| analysis.range(it));
    let is_beyond = |token: &ast::Token| {
        let is_end = match token.kind {
            SyntaxKind::ModuleKw | SyntaxKind::StrategyKw => true,
            SyntaxKind::Bullet | SyntaxKind::DefineKw => !is_block,
            _ => false,
        };
        is_end && reach.is_some_and(|it| it.end() <= token.range.start())
    };
    let start = reach.unwrap_or_default().start();
    let searched = tokens.iter().skip_while(|it| it.range.start() < start);
    searched.take_while(|it| !is_beyond(it)).find(hides_use).map(|it| it.range.start())
}

#[cfg(test)]
mod tests {

    use crate::fixture::at_cursor;

    #[test]
    fn rename_refuses_what_would_change_the_meaning() {
        let rename = |fixture, name| {
            let (analysis, offset) = at_cursor(fixture);
            super::rename(&analysis, offset, name).map(|ranges| ranges.len())
        };
        assert_eq!(
            rename("module a controls $0a init :: true ~> a' := true; goal :: ) a;", "m"),
            Ok(3)
        );
        assert_eq!(rename("module $0a controls a init :: true ~> a' := true;", "b"), Ok(1));
        for name in ["G", "and", "environment", "1a", "a b", "é", "", "c", "typo"] {
            assert!(rename("$M goal :: $0a or typo; $N", name).is_err(), "{name}");
        }
        assert!(rename("$M module $0n controls c", "m").is_err());
        let typed = "const N = 1; define f(j) = j; define g = forall($0i in 0..N: exists(k in 0..i: f(i) = k));";
        assert_eq!(rename(typed, "j"), Ok(3));
        for name in ["k", "N", "f", "if", "any"] {
            assert!(rename(typed, name).is_err(), "{name}");
        }
        assert!(
            rename("module $0environment controls e", "world").is_err()
                && rename("$M $0goal :: a;", "x").is_err()
        );
    }

    #[test]
    fn rename_refuses_where_a_syntax_error_hides_a_use() {
        let rename = |rest: &str, at: &str| {
            let model = format!(
                "const N = 2; define f(k) = k > 0;
                module m[i in 0..N] controls n[i] : 0..3 init :: true ~> skip;\n{rest}"
            );
            let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
            super::rename(&analysis, offset, "fresh")
                .map(|it| it.len())
                .map_err(|it| it.to_string())
        };
        for (rest, at, name) in [
            ("goal :: true ) n[i] = N;", "N", "N"),
            ("goal :: true ) n[i] = N;", "i in", "i"),
            ("goal :: true ? f(1) : false;", "f(k)", "f"),
            ("goal :: n[i] = 2^N;", "N", "N"),
            ("update :: true ~> n[i]' := n[i]--N;", "N", "N"),
            ("const C = 1; goal :: n[i] = C;", "i in", "i"),
            ("property :: true true wins(m[0]);", "m[i", "m"),
            ("property :: forall(j in 0..1: true)) and n[j] = 0;", "j in", "j"),
        ] {
            let refusal = format!("a syntax error may hide a use of `{name}` on line 3");
            assert!(rename(rest, at).is_err_and(|it| it.starts_with(&refusal)), "{rest}");
        }
        // An error that hides no use of the name is no obstacle.
        assert_eq!(rename("goal :: true ) n[i] = 1; -- N", "N"), Ok(2));
        assert_eq!(rename("goal :: n[i] = N and;", "N"), Ok(3));
        assert_eq!(rename("goal :: true ) k;", "k)"), Ok(2));
    }

    #[test]
    fn players_profiles_and_memory_are_renamed_within_their_reach() {
        let model = "define d = true; $M $N property :: wins(m) and payoff(m) > 0;
            profile one strategy m remembers x, y update :: x ~> x' := a; strategy n remembers x, z
            profile two";
        for (at, name, expected) in [
            ("m) and", "a", Ok(4)),
            ("m remembers", "n", Err("there is already a module named `n`")),
            ("one", "m", Ok(1)),
            ("one", "two", Err("there is already a profile named `two`")),
            ("x ~>", "z", Ok(3)),
            ("x ~>", "y", Err("there is already a memory variable named `y`")),
            ("x ~>", "c", Err("there is already a variable named `c`")),
            ("a;", "z", Err("there is already a memory variable named `z`")),
            ("d =", "wins", Err("`wins` has a meaning of its own in a typed model")),
            ("wins", "w", Err("only the names that a model declares can be renamed")),
        ] {
            let (analysis, offset) = at_cursor(&model.replacen(at, &format!("$0{at}"), 1));
            let renamed = super::rename(&analysis, offset, name);
            assert_eq!(
                renamed.map(|it| it.len()).map_err(|it| it.to_string()),
                expected.map_err(String::from),
                "{at} to {name}"
            );
        }
    }
}
