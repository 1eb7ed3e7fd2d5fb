//! Writing rows of Arrow arrays in any format. All cores encode them, and one thread writes.

mod backlog;
pub(crate) mod batch;
pub(crate) mod fields;
pub(crate) mod output;
#[cfg(feature = "parquet")]
pub(crate) mod parquet;
pub(crate) mod text;

use self::{
    backlog::{Backlog, Waiting},
    batch::Batch,
    output::Output,
    text::{TextEncoder, TextSink},
};
use crate::{
    error::{Error, Result, ensure},
    format::NO_PARQUET,
    log::Log,
    threads::{Pass, in_order},
    values::columns::Columns,
};

/// How many batches of text of one task may wait for the output. That lets the other threads go on while the
/// sink is busy with one large task.
const BACKLOG: usize = 32;
/// The waiting batches of all tasks together may take this many bytes per core.
const BACKLOG_BYTES: usize = 20 << 20;

/// Writes a whole table. `step` makes rows of each task, on all cores, and they come in the order of the tasks.
pub(crate) fn write_table<T: Send, E: From<Error> + Send>(
    output: Output<'_>,
    columns: Columns,
    log: &Log,
    tasks: impl Iterator<Item = Result<T, E>>,
    step: impl Fn(T, Pass<'_, Batch>) -> Result<(), E> + Sync,
) -> Result<(), E> {
    #[cfg(feature = "parquet")]
    if output.format.is_parquet() {
        return parquet::write_table(output.out, &columns, tasks, step);
    }
    ensure!(!output.format.is_parquet(), Settings, "{NO_PARQUET}");
    let encoder = TextEncoder::new(&output, columns, log);
    let Output { out, has_header, .. } = output;
    let mut sink = TextSink::new(out, &encoder.start(has_header), encoder.form.is_in_brackets())?;
    let backlog = Backlog::new(BACKLOG_BYTES * geocell_stream::cores());
    let tasks = tasks.enumerate().map(|(index, task)| Ok((index, task?)));
    let encode = |(index, task), pass: Pass<'_, _>| {
        step(task, &mut |batch| pass(backlog.admit(index, encoder.encode(batch)?)))
    };
    in_order(BACKLOG, tasks, encode, |waiting: Waiting<'_>| sink.write(&waiting.text))?;
    Ok(sink.finish(encoder.form.around_all()[1])?)
}
