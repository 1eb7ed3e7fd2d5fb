//! A stream of tasks through all cores.
//!
//! ```text
//!                  ┌─ step ─┐
//! read ── tasks ───┼─ step ─┼─── one channel ── sink
//!   │              └─ step ─┘    for each task    ▲
//!   └──── those channels, in the tasks' order ────┘
//! ```
//!
//! Any idle step takes the next task, and the sink empties the tasks' channels one after the other.
//! Both queues are bounded, so a slow sink holds back the steps, and those hold back the reading.

use std::{
    iter,
    num::NonZero,
    ops::ControlFlow,
    panic::resume_unwind,
    sync::{Arc, Mutex, mpsc},
    thread,
};

/// Passes a value on. It may wait for room, and breaks once the stream has stopped.
pub type Emit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// Returns the number of steps that run at once.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, NonZero::get)
}

/// Hands the tasks that `read` emits to steps, of which `new_step` makes one for each core. What the
/// steps emit goes to `sink`, in the order of the tasks. `read` runs on the calling thread.
///
/// A step may emit `backlog` results of a task before it has to wait for the sink.
///
/// # Errors
///
/// With the first error in the order of the tasks, which stops everything.
///
/// ```
/// use geocell_stream::Emit;
///
/// let read = |emit: Emit<'_, &str>| ["ab", "", "cde"].into_iter().try_for_each(emit).continue_value().ok_or(());
/// let spell = |word: &str, emit: Emit<'_, char>| word.chars().try_for_each(emit).continue_value().ok_or(());
/// let mut letters = String::new();
/// geocell_stream::map(1, read, || spell, |letter| Ok(letters.push(letter)))?;
/// assert_eq!(letters, "abcde");
/// # Ok::<(), ()>(())
/// ```
pub fn map<T: Send, U: Send, E: Send, S: FnMut(T, Emit<'_, U>) -> Result<(), E>>(
    backlog: usize,
    read: impl FnOnce(Emit<'_, T>) -> Result<(), E>,
    new_step: impl Fn() -> S + Sync,
    mut sink: impl FnMut(U) -> Result<(), E> + Send,
) -> Result<(), E> {
    let cores = cores();
    let (to_steps, tasks) = mpsc::channel();
    let (to_sink, channels) = mpsc::sync_channel::<mpsc::Receiver<Result<U, E>>>(2 * cores);
    // The queue closes with its last step, so steps that have panicked cannot leave the rest waiting.
    let tasks = Arc::new(Mutex::new(tasks));
    let work = &|tasks: Arc<Mutex<mpsc::Receiver<(T, mpsc::SyncSender<_>)>>>| {
        let mut step = new_step();
        while let Some((task, results)) = tasks.lock().ok().and_then(|tasks| tasks.recv().ok()) {
            if let Err(error) = step(task, &mut |result| flow(results.send(Ok(result)).is_ok())) {
                // If this fails, an earlier error has ended the sink.
                let _ = results.send(Err(error));
            }
        }
    };
    thread::scope(|scope| {
        let spawn = |tasks| scope.spawn(move || work(tasks));
        let steps = Vec::from_iter(iter::repeat_n(tasks, cores).map(spawn));
        let sink = scope.spawn(move || channels.iter().flatten().try_for_each(|it| sink(it?)));
        let ending = read(&mut |task| {
            let (results, channel) = mpsc::sync_channel(backlog);
            flow(to_sink.send(channel).is_ok() && to_steps.send((task, results)).is_ok())
        });
        drop((to_steps, to_sink));
        for step in steps {
            step.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        sink.join().unwrap_or_else(|panic| resume_unwind(panic)).and(ending)
    })
}

fn flow(goes_on: bool) -> ControlFlow<()> {
    if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
