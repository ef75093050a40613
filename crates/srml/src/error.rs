//! Wrong usage, and files that cannot be used. Each ends a command with status 2.

use std::io;
use std::path::PathBuf;

use srml_analysis::{LevelError, OverrideError};
use srml_files::{FindError, ReadError};
use srml_lsp::WorkerError;
use srml_model::QueryError;
use srml_report::{MachineError, SelectionError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Find(#[from] FindError),
    #[error("there is no model in {}", .0.display())]
    NoModelIn(PathBuf),
    #[error("{} matches {} files, and one is needed here", .0.display(), .1)]
    SeveralMatches(PathBuf, usize),
    #[error("cannot write {0}: {1}")]
    Write(String, io::Error),
    #[error("cannot format {0}: it mixes UTF-8 and Latin-1; save it as UTF-8")]
    MixedEncoding(String),
    #[error("the model and the machine cannot both come from standard input")]
    TwoStandardInputs,
    #[error("{0}: {1}")]
    Machine(String, MachineError),
    #[error("--level takes CODE=LEVEL, not {0:?}")]
    LevelSyntax(String),
    #[error(transparent)]
    Level(#[from] LevelError),
    #[error(transparent)]
    Query(#[from] QueryError),
    #[error(transparent)]
    Selection(#[from] SelectionError),
    #[error(transparent)]
    Override(#[from] OverrideError),
    #[error("`--const {0}` gives several values, and only `solve` takes a sweep")]
    SweepElsewhere(String),
    #[error("`--const {0}` gives no values")]
    EmptySweep(String),
    #[error("`--format srml` prints one profile, so each `--const` takes one value")]
    SweepAsProfile,
    #[error(
        "a printed profile could not read what bound players remember, so `--format srml` takes no `--follow`"
    )]
    FollowersAsProfile,
    #[error("`{0}` cannot be combined with `--format {1}`")]
    NotInFormat(&'static str, &'static str),
    #[error("there is no example {0:?}; there are {1}")]
    NoSuchExample(String, String),
    #[error("the players cannot be bound: {0}")]
    Binding(String),
    #[error("no assertion was found; a test is written `test name :: every nash has G p;`")]
    NoAssertion,
    #[error("no test or assertion is named {}", .0.iter().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(" or "))]
    NoSuchTest(Vec<String>),
    #[error("cannot ask on this terminal: {0}; give --steps for a run without questions")]
    Prompt(inquire::InquireError),
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
    #[error("cannot start the server: {0}")]
    Server(io::Error),
    #[error(transparent)]
    Worker(#[from] WorkerError),
}
