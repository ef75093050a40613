//! Renaming a variable or a module. An error is the reason for refusing.

use srml_analysis::Analysis;
use srml_analysis::hir::{Id, Kind, Role};
use srml_syntax::{SyntaxKind, TextRange, TextSize, is_reserved, is_well_formed_name};

use crate::navigation::name_at;

fn target(analysis: &Analysis, offset: TextSize) -> Result<(Id, Role), String> {
    match name_at(analysis, offset).ok_or("only variables and modules can be renamed")? {
        (node, Role::Module) if analysis.hir().name(node) == "environment" => {
            Err("under another name the environment would be a player".into())
        }
        name => Ok(name),
    }
}

pub fn prepare_rename(analysis: &Analysis, offset: TextSize) -> Result<TextRange, String> {
    target(analysis, offset).map(|(node, _)| analysis.range(node))
}

/// The ranges to replace by the new name.
pub fn rename(
    analysis: &Analysis,
    offset: TextSize,
    new_name: &str,
) -> Result<Vec<TextRange>, String> {
    let (hir, (node, role)) = (analysis.hir(), target(analysis, offset)?);
    let (old_name, is_module) = (hir.name(node), role == Role::Module);
    let clashes = |other| {
        matches!(hir.kind(other), Kind::Name(_, role) if (role == Role::Module) == is_module)
            && hir.name(other) == new_name
    };
    if !is_well_formed_name(new_name) {
        return Err(
            "a name has only ASCII letters, digits and `_`, and does not start with a digit".into(),
        );
    } else if is_reserved(new_name) {
        return Err(format!("`{new_name}` is a reserved word"));
    } else if new_name != old_name && hir.all().any(clashes) {
        return Err(format!(
            "there is already a {} named `{new_name}`",
            if is_module { "module" } else { "variable" }
        ));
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
