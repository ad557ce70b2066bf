//! Threads, progress and interruption.
//!
//! Threads live inside one call, because a global pool would hang after `fork()`. Only the calling
//! thread talks to the host; the others watch a flag.

use crate::{Error, Result};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

const POLL_INTERVAL: Duration = Duration::from_millis(100);
/// Steps between two looks at the clock and the flag.
const STEPS_PER_CHECK: usize = 1 << 16;
/// A stage with less work than this is over before a thread has started.
const LEAST_PARALLEL_WORK: usize = 1 << 14;

/// Hears the name of the current stage and the fraction of it that is done, and may ask to stop.
pub type Host<'a> = &'a mut dyn FnMut(&'static str, f64) -> ControlFlow<()>;

#[derive(Default)]
struct Stage {
    name: &'static str,
    total: usize,
    done: AtomicUsize,
    failure: OnceLock<Error>,
    stop: AtomicBool,
}

/// One thread's link to the rest of a computation.
pub struct Monitor<'a> {
    threads: usize,
    host: Option<Host<'a>>,
    stage: Arc<Stage>,
    interrupted: bool,
    unreported: usize,
    unchecked: usize,
    last_poll: Instant,
}

impl<'a> Monitor<'a> {
    /// A monitor that uses up to `threads` threads, the caller's included.
    pub fn new(threads: usize, host: Option<Host<'a>>) -> Self {
        Monitor {
            threads: threads.max(1),
            host,
            stage: Arc::default(),
            interrupted: false,
            unreported: 0,
            unchecked: 0,
            last_poll: Instant::now(),
        }
    }

    /// The most threads that it uses.
    pub fn threads(&self) -> usize {
        self.threads
    }

    /// Starts a stage of `total` units of work.
    pub fn begin(&mut self, name: &'static str, total: usize) {
        self.stage = Arc::new(Stage {
            name,
            total,
            ..Stage::default()
        });
        self.unreported = 0;
    }

    /// Records `work` units as done.
    #[inline]
    pub fn advance(&mut self, work: usize) -> Result<()> {
        self.unreported += work;
        self.spend(work)
    }

    /// Records `steps` that take time but are not counted in the stage's total.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.unchecked += steps;
        if self.unchecked < STEPS_PER_CHECK {
            Ok(())
        } else {
            self.check()
        }
    }

    #[cold]
    fn check(&mut self) -> Result<()> {
        let stage = &self.stage;
        let done = stage.done.fetch_add(self.unreported, Relaxed) + self.unreported;
        (self.unreported, self.unchecked) = (0, 0);
        if let Some(host) = &mut self.host {
            if !self.interrupted && self.last_poll.elapsed() >= POLL_INTERVAL {
                let fraction = (done as f64 / stage.total.max(1) as f64).min(1.0);
                self.interrupted = host(stage.name, fraction).is_break();
                self.last_poll = Instant::now();
            }
        }
        if self.interrupted || stage.stop.load(Relaxed) {
            stage.stop.store(true, Relaxed);
            return Err(Error::Interrupted);
        }
        Ok(())
    }

    /// Applies `work` to each task, on several threads, and returns the results in task order.
    pub fn run<T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        work: impl Fn(T, &mut Monitor) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let helpers = tasks.len().min(self.threads).saturating_sub(1);
        if helpers == 0 || self.stage.total < LEAST_PARALLEL_WORK {
            return tasks.into_iter().map(|task| work(task, self)).collect();
        }
        let mut results: Vec<Option<R>> = tasks.iter().map(|_| None).collect();
        let queue = Mutex::new(tasks.into_iter().zip(&mut results));
        let drain_queue = |monitor: &mut Monitor| {
            while let Some((task, slot)) = queue.lock().ok().and_then(|mut tasks| tasks.next()) {
                match work(task, monitor) {
                    Ok(result) => *slot = Some(result),
                    Err(error) => return monitor.fail(error),
                }
            }
        };
        thread::scope(|scope| {
            let (running, all_ended) = mpsc::channel::<()>();
            for _ in 0..helpers {
                let (running, stage) = (running.clone(), Arc::clone(&self.stage));
                // If the system refuses a thread, the others do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, || {
                    let _running = running;
                    let mut monitor = Monitor::new(1, None);
                    monitor.stage = stage;
                    drain_queue(&mut monitor);
                });
            }
            drop(running);
            drain_queue(self);
            while all_ended.recv_timeout(POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let _ = self.check();
            }
        });
        match self.stage.failure.get() {
            _ if self.interrupted => Err(Error::Interrupted),
            Some(error) => Err(error.clone()),
            None => Ok(results.into_iter().flatten().collect()),
        }
    }

    /// Like [`Self::run`], with working space that passes from one task to a later one.
    pub fn run_with<S: Default + Send, T: Send, R: Send>(
        &mut self,
        tasks: Vec<T>,
        work: impl Fn(T, &mut S, &mut Monitor) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let spare: Mutex<Vec<Box<S>>> = Mutex::default();
        self.run(tasks, |task, monitor| {
            let used = spare.lock().ok().and_then(|mut spare| spare.pop());
            let mut space = used.unwrap_or_default();
            let result = work(task, &mut space, monitor);
            if let Ok(mut spare) = spare.lock() {
                spare.push(space);
            }
            result
        })
    }

    fn fail(&self, error: Error) {
        // The first failure is the cause; later ones only echo the flag.
        let _ = self.stage.failure.set(error);
        self.stage.stop.store(true, Relaxed);
    }
}
