//! The `srml` command line. It must not know how a feature works.
//!
//! `arguments` and `formats` define the commands, and `commands` has a file for each. The other modules serve
//! them: `budget` runs the engine, `rewrite` changes files, `values` reads sweeps, and `output` prints.

mod arguments;
mod budget;
mod commands;
mod error;
mod formats;
mod interrupt;
mod logging;
mod output;
mod rewrite;
mod values;

use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::error::Error;
use crate::output::{Outcome, Status};

#[global_allocator]
static ALLOCATOR: srml_engine::Allocator = srml_engine::Allocator;

fn main() {
    // OxiDD would reserve 1 GiB of stack for a thread that it never gives work here, which small
    // machines refuse. This variable is the only way to tell it otherwise.
    #[expect(unsafe_code, reason = "no other thread exists yet to read the environment")]
    unsafe {
        std::env::set_var("OXIDD_STACK_SIZE", "262144");
    }
    interrupt::listen();
    logging::start();
    let command = parse_arguments().command;
    let worker =
        std::thread::Builder::new().stack_size(srml_analysis::STACK_BYTES).spawn(|| run(command));
    let outcome = worker
        .map_err(Error::Thread)
        .and_then(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
    let status = output::status_of(outcome);
    interrupt::die_if_interrupted();
    // Exiting here spares the wait for a stopped engine, and for freeing what the system frees anyway.
    std::process::exit(status as i32);
}

/// clap's messages quote the arguments, so any control characters in those are escaped first.
fn parse_arguments() -> Arguments {
    Arguments::try_parse().unwrap_or_else(|error| {
        let escaped = std::env::args_os().map(|it| srml_report::printable(&it.to_string_lossy()));
        Arguments::try_parse_from(escaped).err().unwrap_or(error).exit()
    })
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check(arguments) => commands::check(&arguments),
        Command::Solve(arguments) if arguments.constants.sweep().is_some() => {
            commands::sweep(&arguments)
        }
        Command::Example(arguments) => commands::example(&arguments),
        Command::Expand(arguments) => commands::expand(&arguments),
        Command::Solve(arguments) => commands::solve(&arguments),
        Command::Test(arguments) => commands::test(&arguments),
        Command::Simulate(arguments) => commands::simulate(&arguments),
        Command::Verify(arguments) => commands::verify(&arguments),
        Command::Force(arguments) => commands::force(&arguments),
        Command::Fmt(arguments) => commands::fmt(&arguments),
        Command::Graph(arguments) => commands::graph(&arguments),
        Command::Lsp { stdio: _, client_process_id } => {
            let was_shut_down = srml_lsp::serve(client_process_id).map_err(Error::Server)?;
            Ok(if was_shut_down { Status::Done } else { Status::Failed })
        }
        Command::Worker => Ok(srml_lsp::work().map(|()| Status::Done)?),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "srml", &mut script);
            output::print_bytes(&script).map(|()| Status::Done)
        }
        Command::Manual { folder } => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder))
            .map(|()| Status::Done)
            .map_err(|error| Error::Write(format!("to {}", folder.display()), error)),
    }
}
