//! Renaming a variable or a module.

use srml_analysis::Analysis;
use srml_analysis::hir::{Kind, NodeId, Role};
use srml_syntax::{SyntaxKind, TextRange, TextSize, is_reserved, is_well_formed_name};

use crate::navigation::occurrences::name_at;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("only variables and modules can be renamed")]
    NotAName,
    #[error("under another name the environment would be a player")]
    Environment,
    #[error("a name has only ASCII letters, digits and `_`, and does not start with a digit")]
    IllFormed,
    #[error("`{0}` is a reserved word")]
    Reserved(String),
    #[error("there is already a {kind} named `{name}`")]
    Taken { kind: &'static str, name: String },
}

fn target(analysis: &Analysis, offset: TextSize) -> Result<(NodeId, Role), RenameError> {
    match name_at(analysis, offset).ok_or(RenameError::NotAName)? {
        (node, Role::Module) if analysis.hir().name(node) == "environment" => {
            Err(RenameError::Environment)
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
    let (old_name, is_module) = (hir.name(node), role == Role::Module);
    let clashes = |other| {
        matches!(hir.kind(other), Kind::Name(_, role) if (role == Role::Module) == is_module)
            && hir.name(other) == new_name
    };
    if !is_well_formed_name(new_name) {
        return Err(RenameError::IllFormed);
    } else if is_reserved(new_name) {
        return Err(RenameError::Reserved(new_name.to_owned()));
    } else if new_name != old_name && hir.all().any(clashes) {
        return Err(RenameError::Taken {
            kind: if is_module { "module" } else { "variable" },
            name: new_name.to_owned(),
        });
    } else if is_module {
        return Ok(vec![analysis.range(node)]);
    }
    // Tokens rather than nodes, so that names in text that the parser skipped are renamed too.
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
    Ok(ranges)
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
        assert!(
            rename("module $0environment controls e", "world").is_err()
                && rename("$M $0goal :: a;", "x").is_err()
        );
    }
}
