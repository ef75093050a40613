//! A game as SRML text.

use itertools::Itertools;
use srml_model::{Command, Game, Ltl, Prop};

pub fn print(game: &Game) -> String {
    let names = &game.variables;
    let prop = |prop: &Prop| Ltl::Now(prop.clone()).display(names);
    let command = |command: &Command| {
        let assign = |(var, value): &(usize, Prop)| format!("{}' := {}", names[*var], prop(value));
        let action = command.assignments.iter().map(assign).join(", ");
        format!("  :: {} ~> {action};\n", prop(&command.guard))
    };
    let mut text = String::new();
    for (index, module) in game.modules.iter().enumerate() {
        let controls = names[module.variables.clone()].join(", ");
        text += &format!("module {} controls {controls}\n  init\n", module.name);
        text.extend(module.init.iter().map(command));
        text += "  update\n";
        text.extend(module.update.iter().map(command));
        if Some(index) != game.environment {
            text += &format!("  goal\n  :: {};\n", module.goal.display(names));
        }
        text += "\n";
    }
    text.extend(
        game.properties.iter().map(|it| format!("property\n  :: {};\n", it.display(names))),
    );
    text
}
