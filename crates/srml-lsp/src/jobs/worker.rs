//! The engine in a child process of the same program, and both ends of the pipe to it.
//!
//! Killing a process is the one sure way to stop a BDD operation and get its memory back. Each
//! message is one line of JSON. The child exits when its input closes, so none outlives its parent.

use std::io::Write;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use srml_analysis::{Analysis, OverrideError, Overrides};
use srml_engine::{Engine, Event, Job};
use srml_model::Stop;
use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader, Lines};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};

/// The hidden command that runs [`work`].
pub const WORKER_COMMAND: &str = "worker";
const CANCELLATION_INTERVAL: Duration = Duration::from_millis(20);

/// The first message. It holds the text and not the game, which may nest too deeply for a JSON reader.
#[derive(Clone, Serialize, Deserialize)]
pub struct Setup {
    pub text: String,
    pub overrides: Overrides,
    pub memory_mb: u64,
    /// A low priority keeps typing quick beside a solve.
    pub has_low_priority: bool,
}

#[derive(Serialize, Deserialize)]
enum Reply {
    Event(Event),
    Done(Result<(), Stop>),
}

/// Dropping it kills the process.
pub(crate) struct Worker {
    child: Child,
    input: ChildStdin,
    output: Lines<BufReader<ChildStdout>>,
}

impl Worker {
    pub(crate) async fn start(setup: &Setup) -> Result<Worker, Stop> {
        let failed = |error: std::io::Error| Stop::CannotStart(error.to_string());
        let mut command = own_program().map_err(failed)?;
        command.arg(WORKER_COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true);
        // As `work` does elsewhere, this lowers the priority. It also keeps a console window from opening.
        #[cfg(windows)]
        {
            use windows_sys::Win32::System::Threading::{
                BELOW_NORMAL_PRIORITY_CLASS, DETACHED_PROCESS,
            };
            let priority = if setup.has_low_priority { BELOW_NORMAL_PRIORITY_CLASS } else { 0 };
            command.creation_flags(priority | DETACHED_PROCESS);
        }
        let mut child = command.spawn().map_err(failed)?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let mut worker = Worker { child, input, output: BufReader::new(output).lines() };
        worker.send(setup).await;
        Ok(worker)
    }

    pub(crate) async fn run(
        &mut self,
        job: Job,
        timeout: Duration,
        mut on_event: impl FnMut(Event),
    ) -> Result<(), Stop> {
        self.send(&(job, timeout)).await;
        while let Ok(Some(line)) = self.output.next_line().await {
            match serde_json::from_str(&line) {
                Ok(Reply::Event(event)) => on_event(event),
                Ok(Reply::Done(outcome)) => return outcome,
                Err(_) => break,
            }
        }
        _ = self.child.start_kill();
        let status = self
            .child
            .wait()
            .await
            .map_or_else(|error| error.to_string(), |status| status.to_string());
        Err(Stop::Crashed(status))
    }

    /// A broken pipe shows up as the end of the output.
    async fn send(&mut self, message: &impl Serialize) {
        _ = self.input.write_all(&line(message)).await;
    }
}

/// Runs one job in a worker, for a caller that is not asynchronous. The process has ended on return.
pub fn run_in_worker(
    setup: &Setup,
    job: Job,
    timeout: Duration,
    cancelled: &AtomicBool,
    on_event: impl FnMut(Event),
) -> Result<(), Stop> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let cancellation = async {
        while !cancelled.load(Relaxed) {
            tokio::time::sleep(CANCELLATION_INTERVAL).await;
        }
    };
    runtime.map_err(|error| Stop::CannotStart(error.to_string()))?.block_on(async {
        let mut worker = Worker::start(setup).await?;
        let run = async {
            let outcome = worker.run(job, timeout, on_event).await;
            // Ctrl-C also reaches the worker, which may die of it a moment before the flag is set.
            if matches!(outcome, Err(Stop::Crashed(_))) {
                tokio::time::sleep(5 * CANCELLATION_INTERVAL).await;
            }
            outcome
        };
        let outcome = tokio::select! {
            outcome = run => outcome,
            () = cancellation => Err(Stop::Cancelled),
        };
        _ = worker.child.kill().await;
        outcome
    })
}

fn own_program() -> std::io::Result<Command> {
    let path = std::env::current_exe()?;
    // This link still works after an upgrade has replaced the file.
    #[cfg(target_os = "linux")]
    if !path.exists() {
        return Ok(Command::new("/proc/self/exe"));
    }
    Ok(Command::new(path))
}

fn line(message: &impl Serialize) -> Vec<u8> {
    let mut line = serde_json::to_vec(message).expect("messages are plain data");
    line.push(b'\n');
    line
}

#[derive(Debug, thiserror::Error)]
pub enum WorkerError {
    #[error("this command is only for the language server, sweeps and tests: {0}")]
    Misused(#[from] serde_json::Error),
    #[error("the model has errors")]
    NoGame,
    #[error(transparent)]
    Override(#[from] OverrideError),
}

/// The child's side. It returns only if it is misused or its engine has been stopped.
pub fn work() -> Result<(), WorkerError> {
    let (sender, messages) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        std::io::stdin().lines().map_while(Result::ok).for_each(|line| _ = sender.send(line));
        std::process::exit(0);
    });
    let setup: Setup = serde_json::from_str(&messages.recv().unwrap_or_default())?;
    // If this is refused, only the speed of typing suffers.
    #[cfg(unix)]
    if setup.has_low_priority {
        _ = rustix::process::nice(10);
    }
    let mut analysis = Analysis::new(setup.text);
    analysis.set_overrides(setup.overrides)?;
    let game = analysis.game().cloned().ok_or(WorkerError::NoGame)?;
    drop(analysis);
    let mut engine = Engine::new(game, setup.memory_mb);
    let reply = |reply: Reply| _ = std::io::stdout().write_all(&line(&reply));
    for message in messages {
        let (job, timeout) = serde_json::from_str(&message)?;
        reply(Reply::Done(
            engine.run(job, timeout, &AtomicBool::new(false), |event| reply(Reply::Event(event))),
        ));
        if !engine.is_usable() {
            break;
        }
    }
    Ok(())
}
