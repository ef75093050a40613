//! The commands and their options. The comments here are the help text.

use std::path::PathBuf;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use clap::{Args, Parser, Subcommand};
use itertools::Itertools;
use srml_model::{CONCEPTS, Concept, ConceptName};
use srml_report::tables::{Folding, Layout};

use crate::error::Error;
use crate::formats::{CheckFormat, ForceFormat, Format, GraphFormat, SolveFormat, TestFormat};
use crate::output;
use crate::values::Values;

const AFTER_HELP: &str = "\
SRML describes games by guarded commands and LTL goals.
`srml example` lists some models to start from. The manual starts at docs/tutorial.md.

Exit status:
  0  done, whatever the answers
  1  a model or an assertion has errors, a model goes out of range,
     or --check, --deny-warnings or verify fails
  2  wrong usage, or a file that cannot be read or written
  3  an answer is unknown
  4  --expect is not met, or an assertion fails";

fn solve_help() -> String {
    let concepts =
        CONCEPTS.iter().map(|it| format!("  {:8}  {}", it.spelling, it.summary)).join("\n");
    format!(
        "\
Questions:
  non-emptiness  Is there an equilibrium?
  e-nash         Does the property hold in some equilibrium?
  a-nash         Does it hold in every equilibrium?

Concepts, by what makes a profile an equilibrium:
{concepts}

Examples:
  srml solve game.srml --query a --property 'G !crash' --expect yes
  srml solve game.srml --const N=2..8 --concept strong
  srml solve game.srml --const N=2..8 --format csv > sweep.csv
  srml solve game.srml --format srml >> game.srml"
    )
}

fn concept_help() -> String {
    let names = ConceptName::list("", |_| true);
    format!(
        "What counts as an equilibrium: {names} [default: the file's, or {}]",
        Concept::default()
    )
}

/// Equilibria of SRML games, on the command line and in your editor
#[derive(Parser)]
#[command(name = "srml", version, after_help = AFTER_HELP)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Report errors and warnings
    Check(Check),
    /// Decide whether an equilibrium exists, which properties hold in equilibria, and which profiles are equilibria
    #[command(after_help = solve_help())]
    Solve(Solve),
    /// Decide the assertions of the tests in some models
    Test(Test),
    /// Step through a model, by choosing the moves or at random
    Simulate(Simulate),
    /// Decide whether a strategy machine is an equilibrium
    Verify(Verify),
    /// Decide whether some players can make a property hold whatever the others do
    Force(Force),
    /// Format models in place
    Fmt(Fmt),
    /// Draw the game as a tree or as a graph of states, with an equilibrium in it
    Graph(Graph),
    /// List the example models, or print one
    Example(Example),
    /// Print a plain Boolean model with the same answers, as EVE reads it
    Expand(Expand),
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted for clients that pass it
        #[arg(long)]
        stdio: bool,
        /// End when this process does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<i64>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
    /// Write the manual pages into a folder
    #[command(hide = true)]
    Manual {
        /// The folder to write them into
        folder: PathBuf,
    },
    /// Run the engine for the language server, a sweep or tests
    #[command(hide = true, name = srml_lsp::WORKER_COMMAND)]
    Worker,
}

#[derive(Args)]
pub(crate) struct Check {
    /// Models, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: CheckFormat,
    #[command(flatten)]
    pub(crate) constants: Constants,
    /// Fail on warnings too
    #[arg(long)]
    pub(crate) deny_warnings: bool,
    /// Show a diagnostic as off, hint, info, warning or error; may repeat
    #[arg(long = "level", value_name = "CODE=LEVEL")]
    pub(crate) levels: Vec<String>,
    /// Time for the analysis of each file
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(crate) timeout: Duration,
}

#[derive(Args)]
pub(crate) struct Solve {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: SolveFormat,
    /// Print only the table of verdicts
    #[arg(long, conflicts_with_all = ["strategies", "outcomes"])]
    pub(crate) brief: bool,
    #[command(flatten)]
    pub(crate) tables: Tables,
    #[command(flatten)]
    pub(crate) questions: Questions,
    #[command(flatten)]
    pub(crate) concept: ConceptChoice,
    #[command(flatten)]
    pub(crate) constants: Constants,
    #[command(flatten)]
    pub(crate) followers: Followers,
    /// Add the players' strategies to each witness
    #[arg(long)]
    pub(crate) strategies: bool,
    /// List the sets of winners, or the payoffs, that equilibria can have
    #[arg(long)]
    pub(crate) outcomes: bool,
    /// Fail unless every question and profile has this answer
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    pub(crate) expect: Option<String>,
    /// Time for explanations, once the verdicts are known [default: 2, or 0.5 with --expect]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) explanation_timeout: Option<Duration>,
    /// The name to give the file in the report
    #[arg(long, hide = true)]
    pub(crate) name: Option<String>,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Test {
    /// Models, folders to search, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: TestFormat,
    #[command(flatten)]
    pub(crate) tables: Tables,
    /// Only the test with this name, or the assertions with this label; may repeat
    #[arg(long, value_name = "NAME")]
    pub(crate) only: Vec<String>,
    #[command(flatten)]
    pub(crate) constants: Constants,
    /// Time for explaining why some assertions about one game fail
    #[arg(long, value_name = "SECONDS", default_value = "2", value_parser = seconds)]
    pub(crate) explanation_timeout: Duration,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Simulate {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    /// Print this many steps, and ask nothing [default: ask on a terminal, and otherwise 20]
    #[arg(long, value_name = "N")]
    pub(crate) steps: Option<usize>,
    /// The same seed gives the same random moves [default: a new one each time]
    #[arg(long, value_name = "S")]
    pub(crate) seed: Option<u64>,
    /// Follow this profile in place of moving at random
    #[arg(long, value_name = "NAME")]
    pub(crate) profile: Option<String>,
    #[command(flatten)]
    pub(crate) followers: Followers,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
    /// Give the line of each command that runs
    #[arg(long)]
    pub(crate) lines: bool,
    #[command(flatten)]
    pub(crate) constants: Constants,
}

#[derive(Args)]
pub(crate) struct Verify {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    /// A list of nodes, or a report from `solve --strategies --format json`; - for standard input
    #[arg(value_name = "MACHINE.json")]
    pub(crate) machine: PathBuf,
    /// The form of the output
    #[arg(long, default_value = "text")]
    pub(crate) format: Format,
    #[command(flatten)]
    pub(crate) tables: Tables,
    #[command(flatten)]
    pub(crate) concept: ConceptChoice,
    #[command(flatten)]
    pub(crate) constants: Constants,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Force {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    /// The players who act together. A family's name means all its members, and "" nobody; may repeat
    #[arg(long, required = true, value_name = "PLAYER,…")]
    pub(crate) by: Vec<String>,
    /// The formula that they try to make hold
    #[arg(long, value_name = "LTL")]
    pub(crate) property: String,
    #[command(flatten)]
    pub(crate) followers: Followers,
    /// Show how: with a yes their strategies as a profile, and with a no a run on which the others win
    #[arg(long)]
    pub(crate) strategies: bool,
    /// The form of the output; srml prints only the profile, to be added to the model
    #[arg(long, default_value = "text")]
    pub(crate) format: ForceFormat,
    #[command(flatten)]
    pub(crate) tables: Tables,
    #[command(flatten)]
    pub(crate) constants: Constants,
    /// Fail unless this is the answer
    #[arg(long, value_name = "ANSWER", value_parser = ["yes", "no"])]
    pub(crate) expect: Option<String>,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Fmt {
    /// Models, folders to search, or - to filter standard input
    #[arg(required = true, value_name = "PATH")]
    pub(crate) paths: Vec<PathBuf>,
    /// Change nothing; list the files that would change, and fail if there are any
    #[arg(long)]
    pub(crate) check: bool,
}

#[derive(Args)]
pub(crate) struct Graph {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    /// Draw only the witness of the first question asked, or the run of the profile named
    #[arg(long)]
    pub(crate) witness: bool,
    /// Show only these variables, and merge the states that agree on them. A family's name means all its elements; may repeat
    #[arg(long, value_name = "VARIABLE,…")]
    pub(crate) project: Vec<String>,
    /// Draw the states even of a game that ends, which is otherwise drawn as a tree
    #[arg(long, conflicts_with = "witness")]
    pub(crate) states: bool,
    /// The form of the picture
    #[arg(long, default_value = "dot")]
    pub(crate) format: GraphFormat,
    #[command(flatten)]
    pub(crate) constants: Constants,
    #[command(flatten)]
    pub(crate) questions: Questions,
    #[command(flatten)]
    pub(crate) concept: ConceptChoice,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Expand {
    /// A model, or - for standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) constants: Constants,
    #[command(flatten)]
    pub(crate) budget: Budget,
}

#[derive(Args)]
pub(crate) struct Example {
    /// The example to print [default: list them all]
    pub(crate) name: Option<String>,
}

#[derive(Args)]
pub(crate) struct Tables {
    /// In the table of a run, give the line of each command that runs
    #[arg(long)]
    pub(crate) lines: bool,
    /// In the table of a run, leave out no step
    #[arg(long)]
    pub(crate) all_steps: bool,
}

#[derive(Args)]
pub(crate) struct Constants {
    /// A value in place of a constant's; may repeat. `solve` also takes a sweep, as in N=2..8 or N={2,4}
    #[arg(long = "const", value_name = "NAME=VALUE", value_parser = assignment)]
    pub(crate) given: Vec<(String, String)>,
}

#[derive(Args)]
pub(crate) struct Followers {
    /// Bind some players to their strategies in a profile, so that they have no other move; may repeat
    #[arg(long = "follow", value_name = "PROFILE:PLAYER,…")]
    pub(crate) lists: Vec<String>,
}

#[derive(Args)]
pub(crate) struct Questions {
    /// Ask only non-emptiness, e-nash or a-nash (or n, e, a); may repeat
    #[arg(long = "query", value_name = "QUERY")]
    pub(crate) queries: Vec<String>,
    /// A formula in place of the file's properties; may repeat
    #[arg(long = "property", value_name = "LTL")]
    pub(crate) properties: Vec<String>,
    /// Only this profile, and no question unless --query asks; may repeat
    #[arg(long = "profile", value_name = "NAME")]
    pub(crate) profiles: Vec<String>,
}

#[derive(Args)]
pub(crate) struct ConceptChoice {
    #[arg(long = "concept", value_name = "CONCEPT", help = concept_help())]
    pub(crate) chosen: Option<Concept>,
}

#[derive(Args)]
pub(crate) struct Budget {
    /// Time for the whole call
    #[arg(long, value_name = "SECONDS", default_value = "300", value_parser = seconds)]
    pub(crate) timeout: Duration,
    /// Memory for the whole call
    #[arg(long, value_name = "MB", default_value_t = srml_engine::DEFAULT_MEMORY_MB, value_parser = clap::value_parser!(u64).range(1..))]
    pub(crate) memory: u64,
    /// When the call's first job started. Its later jobs get only the time that is left.
    #[arg(skip)]
    pub(crate) started: OnceLock<Instant>,
}

impl Tables {
    pub(crate) fn layout(&self) -> Layout {
        let folding = if self.all_steps { Folding::None } else { Folding::Stretches };
        Layout { shows_lines: self.lines, folding, ..output::layout() }
    }
}

impl Constants {
    /// For a command that takes no sweep.
    pub(crate) fn single(&self) -> Result<&[(String, String)], Error> {
        match self.sweep() {
            Some((name, value)) => Err(Error::SweepElsewhere(format!("{name}={value}"))),
            None => Ok(&self.given),
        }
    }

    /// The first that is given several values.
    pub(crate) fn sweep(&self) -> Option<&(String, String)> {
        self.given.iter().find(|(_, value)| Values::of_sweep(value).is_some())
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|it| !it.is_zero()).ok_or("expected a positive number of seconds")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, as in N=5")?;
    Ok((name.trim().to_owned(), value.trim().to_owned()))
}
