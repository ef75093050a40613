//! Trying other values for constants, without a change to the text.

use srml_analysis::Analysis;
use srml_model::Value;
use srml_syntax::TextRange;

pub struct ConstantAction {
    pub title: String,
    pub name: String,
    /// `None` goes back to the value in the text.
    pub value: Option<String>,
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
