//! Ctrl-C, and the request to terminate that `timeout` and job schedulers send.
//!
//! The first such signal cancels the engine, so that what is known can be printed. The process then
//! dies of the signal, since only that tells a shell to stop its loop or script.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// A later signal ends the process at once. One that comes sooner than this is taken for a copy of the
/// first, since `timeout` signals both the process and its group.
const GRACE: Duration = Duration::from_millis(500);

static IS_DEFERRED: AtomicBool = AtomicBool::new(false);
static HAS_HAPPENED: AtomicBool = AtomicBool::new(false);
/// The first signal and its time. Only the handler that has set `HAS_HAPPENED` writes it.
static FIRST: OnceLock<(i32, Instant)> = OnceLock::new();

/// If this fails, a signal still ends the process, only with no report.
pub(crate) fn listen() {
    platform::listen();
}

/// From now on, a signal sets this flag instead of ending the process.
pub(crate) fn defer() -> &'static AtomicBool {
    IS_DEFERRED.store(true, Relaxed);
    &HAS_HAPPENED
}

pub(crate) fn has_happened() -> bool {
    HAS_HAPPENED.load(Relaxed)
}

pub(crate) fn die_if_interrupted() {
    if has_happened() {
        platform::die(FIRST.get().map_or(platform::CTRL_C, |(signal, _)| *signal));
    }
}

/// This runs in a signal handler, so it must neither allocate nor wait for a lock.
fn on_signal(signal: i32) {
    if !IS_DEFERRED.load(Relaxed) || FIRST.get().is_some_and(|(_, time)| time.elapsed() > GRACE) {
        platform::die(signal);
    } else if !HAS_HAPPENED.swap(true, Relaxed) {
        _ = FIRST.set((signal, Instant::now()));
    }
}

#[cfg(unix)]
mod platform {
    use signal_hook::low_level;

    pub(super) const CTRL_C: i32 = libc::SIGINT;

    pub(super) fn listen() {
        // A shell starts a background job with Ctrl-C ignored, and that must stay so.
        for signal in [libc::SIGINT, libc::SIGTERM].into_iter().filter(|&it| !is_ignored(it)) {
            #[expect(unsafe_code, reason = "`on_signal` is safe to run in a signal handler")]
            let _ =
                unsafe { low_level::register(signal, move || crate::interrupt::on_signal(signal)) };
        }
    }

    #[expect(
        unsafe_code,
        reason = "zeros are a valid `sigaction`, and with no new action the call only reads"
    )]
    fn is_ignored(signal: i32) -> bool {
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
                && action.sa_sigaction == libc::SIG_IGN
        }
    }

    pub(super) fn die(signal: i32) {
        // Process 1 of a container cannot die of a signal, so it exits with the status that a shell would give.
        if std::process::id() != 1 {
            _ = low_level::emulate_default_handler(signal);
        }
        low_level::exit(128 + signal);
    }
}

#[cfg(windows)]
mod platform {
    /// The exit status of a process that Ctrl-C has ended.
    pub(super) const CTRL_C: i32 = 0xC000_013A_u32.cast_signed();

    pub(super) fn listen() {
        _ = ctrlc::set_handler(|| crate::interrupt::on_signal(CTRL_C));
    }

    pub(super) fn die(status: i32) {
        std::process::exit(status);
    }
}
