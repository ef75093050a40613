//! The output of `srml simulate --format json`, written piece by piece.
//!
//! Its steps have the form of a report's. A long run has millions of names and commands, so the text of
//! each is made only once.

use std::io::Write;
use std::ops::Range;

use itertools::Itertools;
use serde_json::{Value, json};
use srml_analysis::Diagnostic;
use srml_model::{CommandId, CommandKind, Domain, IndexVec, ModuleId, Simulation, State};

use super::diagnostics::DiagnosticJson;
use super::report::VERSION;
use super::runs::CommandJson;
use crate::model::Model;

pub struct SimulationJson<'a> {
    model: Model<'a>,
    /// Each variable's name as a JSON string, without the closing quotation mark.
    names: Vec<String>,
    init: IndexVec<ModuleId, Members>,
    update: IndexVec<ModuleId, Members>,
}

/// A module's member of `commands`, for each thing that it can do.
struct Members {
    idle: String,
    running: IndexVec<CommandId, String>,
}

impl<'a> SimulationJson<'a> {
    pub fn opening(file: &str) -> String {
        format!(r#"{{"version":{VERSION},"file":{},"steps":["#, json!(file))
    }

    pub fn new(model: Model<'a>) -> Self {
        let game = model.game;
        let members = |step: usize| {
            let of_module = |module: ModuleId| {
                let member = |value: Value| format!("{}:{value}", json!(game.modules[module].name));
                let running = game.modules[module].commands(CommandKind::at_step(step)).indices();
                let running =
                    running.map(|it| member(json!(CommandJson::new(model, module, step, it))));
                Members { idle: member(Value::Null), running: running.collect() }
            };
            game.modules.indices().map(of_module).collect()
        };
        let mut names = game.variables.iter().map(|it| json!(it.name).to_string()).collect_vec();
        names.iter_mut().for_each(|name| _ = name.pop());
        Self { model, names, init: members(0), update: members(1) }
    }

    /// Appends some steps, which must follow on from those written before.
    pub fn steps(&self, simulation: &Simulation, steps: Range<usize>, out: &mut Vec<u8>) {
        let is_plain = self.model.analysis.hir().is_plain;
        for step in steps {
            out.extend(if step == 0 { "" } else { "," }.as_bytes());
            self.state(&simulation.states()[step], out);
            if !is_plain {
                self.values(&simulation.states()[step], out);
            }
            out.extend(br#","commands":{"#);
            let modules = if step == 0 { &self.init } else { &self.update };
            for (members, command) in modules.iter().zip(&simulation.commands()[step]) {
                out.extend(command.map_or(&members.idle, |it| &members.running[it]).as_bytes());
                out.push(b',');
            }
            close(out, b"}}");
        }
    }

    pub fn closing(&self, seed: u64, diagnostics: &[Diagnostic]) -> String {
        let all = diagnostics.iter().map(|it| DiagnosticJson::new(self.model.analysis, it));
        format!("],\"seed\":{seed},\"diagnostics\":{}}}\n", json!(all.collect_vec()))
    }

    fn state(&self, state: &State, out: &mut Vec<u8>) {
        out.extend(br#"{"state":["#);
        for (name, variable, &ordinal) in
            itertools::izip!(&self.names, &self.model.game.variables, state.iter())
        {
            match &variable.domain {
                Domain::Bool if ordinal == 0 => continue,
                Domain::Bool => out.extend(name.as_bytes()),
                domain => _ = write!(out, "{name}={}", domain.value(ordinal)),
            }
            out.extend(br#"","#);
        }
        close(out, b"]");
    }

    /// A symbol is a name, so it has nothing to escape.
    fn values(&self, state: &State, out: &mut Vec<u8>) {
        out.extend(br#","values":{"#);
        for (name, variable, &ordinal) in
            itertools::izip!(&self.names, &self.model.game.variables, state.iter())
        {
            out.extend(name.as_bytes());
            match &variable.domain {
                Domain::Bool if ordinal == 0 => out.extend(br#"":false,"#),
                Domain::Bool => out.extend(br#"":true,"#),
                range @ Domain::Range { .. } => _ = write!(out, "\":{},", range.value(ordinal)),
                symbols => _ = write!(out, "\":\"{}\",", symbols.value(ordinal)),
            }
        }
        close(out, b"}");
    }
}

/// Ends a list whose items, if it has any, each end with a comma.
fn close(out: &mut Vec<u8>, brackets: &[u8]) {
    out.pop_if(|last| *last == b',');
    out.extend(brackets);
}

#[cfg(test)]
mod tests {
    use super::super::report::schema_of;
    use super::super::runs::Step;
    use super::*;

    /// The output of `srml simulate --format json`. Later versions may add fields and codes.
    #[derive(serde::Serialize, schemars::JsonSchema)]
    struct Simulation<'a> {
        #[schemars(extend("const" = VERSION))]
        version: u32,
        file: &'a str,
        /// From step 0 on. They are missing if the model has errors that keep it from starting.
        #[serde(skip_serializing_if = "Option::is_none")]
        steps: Option<Vec<Step<'a>>>,
        /// With `--seed`, it gives the same run again. It is there whenever `steps` is.
        #[serde(skip_serializing_if = "Option::is_none")]
        seed: Option<u64>,
        diagnostics: Vec<DiagnosticJson<'a>>,
    }

    /// The program writes this output by hand, so its own tests hold that to the schema.
    #[test]
    fn the_schema_is_current() {
        expect_test::expect_file!["../../../../docs/simulation.schema.json"]
            .assert_eq(&schema_of::<Simulation>());
    }
}
