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

use geocell_arrow::{Column, Error, Options};
use pyo3::{
    exceptions::{PyTypeError, PyValueError},
    prelude::*,
};

use crate::settings::Settings;

/// A shape of so many bytes can keep a thread for a tenth of a second between two looks for a signal.
const LARGE_SHAPES: usize = 1 << 18;

pub(crate) type Work<T> = Box<dyn FnOnce(&Options) -> Result<T, Error> + Send>;

/// Whether some shapes are large enough to keep a thread from noticing a signal.
pub(crate) fn are_large(shapes: &Column) -> bool {
    shapes.bytes() > LARGE_SHAPES
}

/// Runs `work` without the GIL, until a signal's handler raises. With `apart`, which is then all the columns that it
/// reads, it runs on a thread of its own: see [`Signals::run_apart`].
pub(crate) fn run<T: Send + 'static>(
    settings: &Settings<'_, '_>,
    work: Work<T>,
    apart: Option<Vec<Column>>,
) -> PyResult<T> {
    let signals = Arc::new(Signals::new());
    let asker = Arc::clone(&signals);
    let options = settings.options()?.should_stop(move || asker.has_raised());
    let result = settings.0.py().detach(|| match apart {
        Some(columns) => signals.run_apart(work, options, columns),
        None => work(&options),
    });
    signals.result()?;
    result.map_err(refusal)
}

pub(crate) fn refusal(error: Error) -> PyErr {
    match error {
        Error::System(_) => PyValueError::new_err(format!(
            "the column of shapes is not read: {error}. Reproject it to EPSG:4326, or pass assume_wgs84=True"
        )),
        Error::Type { .. } => PyTypeError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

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
    fn run_apart<T: Send + 'static>(
        &self,
        work: Work<T>,
        options: Options,
        columns: Vec<Column>,
    ) -> Result<T, Error> {
        static LEFT_BEHIND: Mutex<Vec<(JoinHandle<()>, Vec<Column>)>> = Mutex::new(Vec::new());
        let left_behind = || LEFT_BEHIND.lock().unwrap_or_else(PoisonError::into_inner);
        left_behind().retain(|(thread, _)| !thread.is_finished());

        let is_stopped = Arc::new(AtomicBool::new(false));
        let asker = Arc::clone(&is_stopped);
        let (finish, finished) = mpsc::channel();
        let thread = thread::spawn(move || {
            drop(finish.send(work(&options.should_stop(move || asker.load(Relaxed)))));
        });
        loop {
            match finished.recv_timeout(Self::INTERVAL) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) if self.has_raised() => {
                    is_stopped.store(true, Relaxed);
                    left_behind().push((thread, columns));
                    return Err(Error::Stopped);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    resume_unwind(thread.join().expect_err("only a panic sends nothing"))
                }
            }
        }
    }
}
