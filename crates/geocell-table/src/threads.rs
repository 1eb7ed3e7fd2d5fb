//! The way of a table's blocks through the cores.

use geocell_stream::Emit;

use crate::error::{Error, Result, ensure};

/// Passes a result on. It fails once the stream has stopped, and whatever stopped it has the error that counts.
pub(crate) type Pass<'a, T> = &'a mut dyn FnMut(T) -> Result<()>;

/// Takes each task through `step` on any core, and the results to `sink` in the order of the tasks. Up to
/// `backlog` results of one task may wait for their turn.
pub(crate) fn in_order<T: Send, R: Send, E: From<Error> + Send>(
    backlog: usize,
    tasks: impl Iterator<Item = Result<T, E>>,
    step: impl Fn(T, Pass<'_, R>) -> Result<(), E> + Sync,
    mut sink: impl FnMut(R) -> Result<()> + Send,
) -> Result<(), E> {
    let read = |emit: Emit<'_, T>| {
        for task in tasks {
            if emit(task?).is_break() {
                break;
            }
        }
        Ok(())
    };
    let step = |task, emit: Emit<'_, R>| {
        step(task, &mut |result| {
            ensure!(emit(result).is_continue(), Stopped, "the output has ended");
            Ok(())
        })
    };
    geocell_stream::map(backlog, read, || &step, |result| Ok(sink(result)?))
}

/// All that `next` gives, up to the first `None`.
pub(crate) fn until_none<T>(
    mut next: impl FnMut() -> Result<Option<T>>,
) -> impl Iterator<Item = Result<T>> {
    std::iter::from_fn(move || next().transpose())
}
