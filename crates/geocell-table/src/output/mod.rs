//! Writing rows of Arrow arrays in any format. All cores encode them, and one thread writes.

mod fields;
mod format;
mod print;
mod text;

use std::{fmt, io::Write};

use arrow_array::ArrayRef;
use geocell_stream::Emit;

#[cfg(not(feature = "parquet"))]
pub(crate) use self::format::NO_PARQUET;
#[cfg(feature = "parquet")]
pub(crate) use self::print::with_extension;
pub(crate) use self::{
    fields::append,
    print::{Printer, json_field},
};
pub use self::{
    fields::{Fields, Syntax, csv_text, formula_remark},
    format::{Columns, Format, free_name},
};
use crate::{
    Remark,
    source::{feed, pass},
};

/// Where a table goes.
pub type Out<'a> = &'a mut (dyn Write + Send);

/// Takes an array for each column. It fails once the output has.
pub type WriteRows<'a> = &'a mut dyn FnMut(Vec<ArrayRef>) -> anyhow::Result<()>;

/// How many parts of a task may wait for the output.
const BACKLOG: usize = 16;

/// A table that is being written. It is not whole until it is finished.
pub struct Writer<'a>(Kind<'a>);

enum Kind<'a> {
    Text(text::Writer<'a>),
    #[cfg(feature = "parquet")]
    Parquet(Box<crate::parquet::Writer<'a>>),
}

impl<'a> Writer<'a> {
    /// Writes what comes before the rows.
    pub fn new(out: Out<'a>, format: Format, columns: Columns) -> anyhow::Result<Self> {
        #[cfg(feature = "parquet")]
        if format.is_parquet() {
            return Ok(Self(Kind::Parquet(Box::new(crate::parquet::Writer::new(out, &columns)?))));
        }
        anyhow::ensure!(!format.is_parquet(), format::NO_PARQUET);
        Ok(Self(Kind::Text(text::Writer::new(out, format, columns)?)))
    }

    /// Has `step` make rows of each task, on all cores, and writes them in the order of the tasks.
    pub fn write_each<T: Send>(
        &mut self,
        mut tasks: impl Iterator<Item = anyhow::Result<T>>,
        step: impl Fn(T, WriteRows<'_>) -> anyhow::Result<()> + Sync,
    ) -> anyhow::Result<()> {
        let read = |emit: Emit<'_, T>| feed(|| tasks.next().transpose(), emit);
        match &mut self.0 {
            Kind::Text(text::Writer { encoder, sink }) => {
                let step = |task, emit: Emit<'_, _>| {
                    step(task, &mut |arrays| pass(emit, encoder.encode(&arrays)?))
                };
                geocell_stream::map(BACKLOG, read, || &step, |text| sink.write(&text))
            }
            #[cfg(feature = "parquet")]
            Kind::Parquet(writer) => {
                let crate::parquet::Writer { encoder, sink } = &mut **writer;
                let step = |task, emit: Emit<'_, _>| {
                    let mut rows = crate::parquet::Pending::default();
                    step(task, &mut |arrays| {
                        rows.add(arrays, encoder)?.map_or(Ok(()), |it| pass(emit, it))
                    })?;
                    pass(emit, rows.end(encoder)?)
                };
                geocell_stream::map(2, read, || &step, |part| sink.write(part, encoder))
            }
        }
    }

    /// Writes what comes after the rows.
    pub fn finish(self) -> anyhow::Result<Vec<Remark>> {
        match self.0 {
            Kind::Text(writer) => writer.finish(),
            #[cfg(feature = "parquet")]
            Kind::Parquet(writer) => writer.finish().map(|()| Vec::new()),
        }
    }
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer").finish_non_exhaustive()
    }
}
