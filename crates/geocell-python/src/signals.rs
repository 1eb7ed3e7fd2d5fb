//! Ctrl-C during a long call.

use std::{
    panic::resume_unwind,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicBool, Ordering::Relaxed},
        mpsc::{self, RecvTimeoutError},
    },
    thread::{self, JoinHandle},
    time::{Duration, Instant},
};

use arrow_array::ArrayRef;
use geocell_arrow::{Column, Error, Options};
use pyo3::prelude::*;

type Outcome = Result<ArrayRef, Error>;

/// Python runs its signal handlers only when its main thread asks, so Ctrl-C would wait for a long call.
pub(crate) struct Signals {
    checked: Mutex<Instant>,
    raised: Mutex<Option<PyErr>>,
}

impl Signals {
    /// Taking the GIL may mean waiting for it, so it is done only so often.
    const INTERVAL: Duration = Duration::from_millis(100);

    pub(crate) fn new() -> Self {
        Self { checked: Mutex::new(Instant::now()), raised: Mutex::default() }
    }

    /// Fails with what a signal's handler has raised.
    pub(crate) fn result(&self) -> PyResult<()> {
        self.raised.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
    }

    pub(crate) fn has_raised(&self) -> bool {
        let mut checked = self.checked.lock().unwrap_or_else(PoisonError::into_inner);
        if checked.elapsed() < Self::INTERVAL {
            return false;
        }
        let error = Python::try_attach(|py| py.check_signals().err()).flatten();
        *checked = Instant::now();
        let mut raised = self.raised.lock().unwrap_or_else(PoisonError::into_inner);
        *raised = raised.take().or(error);
        raised.is_some()
    }

    /// Runs `work` on a thread of its own, and returns as soon as a signal's handler raises. This is for work with
    /// long steps, such as indexing a ring of a million vertices. The thread stops at the end of its step.
    ///
    /// It must not be the last to hold its `columns`, as freeing them may need a Python that has ended by then. So
    /// they are kept here, and a later call frees them.
    pub(crate) fn run_apart(
        &self,
        work: impl FnOnce(&Options) -> Outcome + Send + 'static,
        options: Options,
        columns: Vec<Column>,
    ) -> Outcome {
        static LEFT_BEHIND: Mutex<Vec<(JoinHandle<Outcome>, Vec<Column>)>> = Mutex::new(Vec::new());
        let left_behind = || LEFT_BEHIND.lock().unwrap_or_else(PoisonError::into_inner);
        left_behind().retain(|(thread, _)| !thread.is_finished());

        let is_stopped = Arc::new(AtomicBool::new(false));
        let asker = Arc::clone(&is_stopped);
        // Nothing is sent. The channel closes when the work ends.
        let (at_work, ending) = mpsc::channel::<()>();
        let thread = thread::spawn(move || {
            let _at_work = at_work;
            work(&options.should_stop(move || asker.load(Relaxed)))
        });
        while ending.recv_timeout(Self::INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if self.has_raised() {
                is_stopped.store(true, Relaxed);
                left_behind().push((thread, columns));
                return Err(Error::Stopped);
            }
        }
        thread.join().unwrap_or_else(|panic| resume_unwind(panic))
    }
}
