//! Runs each step in two lanes at once, and takes the result that comes first.
//!
//! No result depends on the order of the BDD variables, so it does not matter which lane wins. Each
//! lane has a thread of its own, because a loser may be inside a BDD operation that cannot be
//! interrupted, and nobody should wait for that.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use srml_bdd::Interrupt;
use srml_model::{Game, Stop};
use tracing::Span;

use crate::concepts::equilibria::Solver;
use crate::encoding::symbolic::{EncodingInput, ExtraBits};
use crate::progress::Progress;
use crate::runtime::lanes::{Lane, PlainLane, SiftingLane};
use crate::runtime::memory::{TableBudget, mark_engine_thread, stack_size};
use crate::runtime::tables::{MEDIUM, Tables};
use crate::tuning::{Lanes, Tuning};

/// The sifting lane joins in once a step has taken this long. The stop flag is read as often.
const PATIENCE: Duration = Duration::from_millis(10);

static HAS_SEVERAL_CORES: LazyLock<bool> =
    LazyLock::new(|| std::thread::available_parallelism().is_ok_and(|it| it.get() > 1));

#[derive(Clone, Copy)]
enum Kind {
    Plain,
    Sifting,
}

type Value = Box<dyn Any + Send>;

struct Step {
    number: u64,
    extra_bits: ExtraBits,
    compute: Box<dyn Fn(&Solver) -> Value + Send + Sync>,
    span: Span,
}

enum News {
    Done(u64, Value),
    GaveUp(u64),
    Panicked(Value),
}

/// Where the runner posts the current step, and the lanes pick it up.
#[derive(Default)]
struct Board {
    step: Mutex<Option<Arc<Step>>>,
    changed: Condvar,
    is_closed: AtomicBool,
    /// For each kind of lane, whether the step that it works on is no longer wanted.
    is_late: [Arc<AtomicBool>; 2],
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, Option<Arc<Step>>> {
        self.step.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn post(&self, step: Option<Step>) {
        let mut current = self.lock();
        *current = step.map(Arc::new);
        self.is_late.iter().for_each(|it| it.store(true, Relaxed));
        self.changed.notify_all();
    }

    /// Waits for a step with a higher number. Returns `None` once the board is closed.
    fn take(&self, kind: Kind, last: u64) -> Option<Arc<Step>> {
        let is_idle = |step: &mut Option<Arc<Step>>| {
            !self.is_closed.load(Relaxed) && step.as_ref().is_none_or(|it| it.number <= last)
        };
        let current = self.changed.wait_while(self.lock(), is_idle).ok()?;
        self.is_late[kind as usize].store(false, Relaxed);
        current.clone().filter(|_| !self.is_closed.load(Relaxed))
    }
}

pub(crate) struct Race {
    game: Arc<Game>,
    tuning: Tuning,
    budget: TableBudget,
    stop: Arc<AtomicBool>,
    /// Only the plain lane notes its phases there.
    progress: Progress,
    board: Arc<Board>,
    news: (Sender<News>, Receiver<News>),
    steps: u64,
    /// The lanes that are yet to start, with the next one last.
    waiting: Vec<Kind>,
    running: usize,
}

impl Race {
    pub(crate) fn new(
        game: Arc<Game>,
        tuning: Tuning,
        budget: TableBudget,
        stop: Arc<AtomicBool>,
        progress: Progress,
    ) -> Race {
        // The second lane must not take memory that the first one is likely to need.
        let has_room = budget.nodes >= 4 * MEDIUM.nodes;
        let waiting = match tuning.lanes {
            Lanes::Both if has_room => vec![Kind::Sifting, Kind::Plain],
            Lanes::Both | Lanes::Plain => vec![Kind::Plain],
            Lanes::Sifting => vec![Kind::Sifting],
        };
        let (board, news) = (Arc::default(), channel());
        let mut race = Race {
            game,
            tuning,
            budget,
            stop,
            progress,
            board,
            news,
            steps: 0,
            waiting,
            running: 0,
        };
        // The first lane starts before anything else can use up the memory for its stack. If that
        // fails, the first step tries again and reports why.
        _ = race.start_next_lane();
        race
    }

    pub(crate) fn run<T: Send + 'static>(
        &mut self,
        extra_bits: ExtraBits,
        compute: impl Fn(&Solver) -> T + Send + Sync + 'static,
    ) -> Result<T, Stop> {
        self.steps += 1;
        let compute = Box::new(move |solver: &Solver| Box::new(compute(solver)) as Value);
        self.board.post(Some(Step {
            number: self.steps,
            extra_bits,
            compute,
            span: Span::current(),
        }));
        let value = self.wait();
        self.board.post(None);
        Ok(*value?.downcast().expect("the value is this step's"))
    }

    fn wait(&mut self) -> Result<Value, Stop> {
        let mut given_up = 0;
        while !self.stop.load(Relaxed) {
            if given_up == self.running {
                self.start_next_lane()?;
            }
            match self.news.1.recv_timeout(PATIENCE) {
                Ok(News::Done(number, value)) if number == self.steps => return Ok(value),
                Ok(News::GaveUp(number)) if number == self.steps => given_up += 1,
                Ok(News::Done(..) | News::GaveUp(_)) => {}
                Ok(News::Panicked(payload)) => resume_unwind(payload),
                // On one core, a second lane would only halve the speed of the first.
                Err(_) if !*HAS_SEVERAL_CORES => {}
                // The step is slow. If no other lane can start, those that run go on without it.
                Err(_) => self.start_next_lane().unwrap_or_else(|_| self.waiting.clear()),
            }
        }
        Err(Stop::Cancelled)
    }

    /// Fails if no lane is left, or if the system grants no thread for it.
    fn start_next_lane(&mut self) -> Result<(), Stop> {
        let &kind = self.waiting.last().ok_or_else(|| self.budget.exhaustion.clone())?;
        self.start(kind).map_err(|error| Stop::CannotStart(error.to_string()))?;
        self.waiting.pop();
        Ok(())
    }

    fn start(&mut self, kind: Kind) -> std::io::Result<()> {
        let (game, board, news) = (self.game.clone(), self.board.clone(), self.news.0.clone());
        let (tuning, nodes) = (self.tuning, self.budget.nodes);
        let progress = match kind {
            Kind::Plain => self.progress.clone(),
            Kind::Sifting => Progress::default(),
        };
        let thread = std::thread::Builder::new().name("lane".into()).stack_size(stack_size(&game));
        thread.spawn(move || {
            mark_engine_thread();
            serve(kind, &game, tuning, nodes, &board, &news, &progress);
        })?;
        self.running += 1;
        Ok(())
    }
}

impl Drop for Race {
    fn drop(&mut self) {
        self.board.is_closed.store(true, Relaxed);
        self.board.post(None);
    }
}

/// Runs on a lane's thread, and takes one step after another until the board is closed.
fn serve(
    kind: Kind,
    game: &Game,
    tuning: Tuning,
    nodes: usize,
    board: &Board,
    news: &Sender<News>,
    progress: &Progress,
) {
    let is_closed = || board.is_closed.load(Relaxed);
    let is_late = board.is_late[kind as usize].clone();
    let mut lane: Box<dyn Lane> = match kind {
        Kind::Plain => Box::new(PlainLane::new(Tables::new(game, nodes, is_late))),
        Kind::Sifting => Box::new(SiftingLane::new(tuning.first_sifted_table, is_late, &is_closed)),
    };
    let (mut last, mut extra_bits) = (0, None);
    while let Some(step) = board.take(kind, last) {
        last = step.number;
        let _span = match kind {
            Kind::Plain => step.span.clone().entered(),
            Kind::Sifting => tracing::info_span!(parent: &step.span, "second_lane").entered(),
        };
        if extra_bits.replace(step.extra_bits.clone()).is_some_and(|it| it != step.extra_bits) {
            lane.drop_encoding();
        }
        let input = EncodingInput {
            game,
            extra_bits: step.extra_bits.clone(),
            tuning,
            progress: progress.clone(),
        };
        let report = |solver: &Solver| _ = news.send(News::Done(last, (step.compute)(solver)));
        match catch_unwind(AssertUnwindSafe(|| lane.run(&input, &report))) {
            Ok(Ok(()) | Err(Interrupt::Stopped)) => {}
            Ok(Err(Interrupt::OutOfNodes)) => _ = news.send(News::GaveUp(last)),
            Err(payload) => _ = news.send(News::Panicked(payload)),
        }
    }
}
