//! New Parquet. Any thread encodes a row group in memory, and one thread puts them into the file.

pub(crate) mod encoder;
pub(crate) mod file;

use arrow_array::{Array, ArrayRef};
use parquet::arrow::arrow_writer::ArrowColumnChunk;

use self::{
    encoder::Encoder,
    file::{File, of_output},
};
use super::{batch::Batch, output::Out};
use crate::{
    error::{Error, Result},
    threads::{Pass, in_order},
    values::{columns::Columns, footer::Metadata},
};

/// A row group is ended at so many rows or bytes.
const FULL: [usize; 2] = [1 << 20, 32 << 20];
/// The rest of a task is a row group of its own from this size on. Less is joined with what follows.
const WORTH_A_GROUP: [usize; 2] = [1 << 15, 2 << 20];

/// About the bytes of an array without its values. They count where a batch has few rows and many columns.
const ARRAY_BYTES: usize = 256;

/// Rows that are not encoded yet.
#[derive(Default)]
struct Pending {
    batches: Vec<Vec<ArrayRef>>,
    /// Their rows and bytes.
    size: [usize; 2],
}

enum Encoded {
    Group(Vec<ArrowColumnChunk>),
    Rows(Pending),
}

impl Pending {
    /// Returns a row group once there is enough for one.
    fn add(&mut self, arrays: Vec<ArrayRef>, encoder: &Encoder) -> Result<Option<Encoded>> {
        self.size[0] += arrays.first().map_or(0, Array::len);
        self.size[1] += arrays
            .iter()
            .map(|array| ARRAY_BYTES + array.to_data().get_slice_memory_size().unwrap_or(0))
            .sum::<usize>();
        self.batches.push(arrays);
        self.reaches(FULL).then(|| self.encode(encoder).map(Encoded::Group)).transpose()
    }

    fn end(mut self, encoder: &Encoder) -> Result<Encoded> {
        Ok(if self.reaches(WORTH_A_GROUP) {
            Encoded::Group(self.encode(encoder)?)
        } else {
            Encoded::Rows(self)
        })
    }

    const fn reaches(&self, size: [usize; 2]) -> bool {
        self.size[0] >= size[0] || self.size[1] >= size[1]
    }

    fn encode(&mut self, encoder: &Encoder) -> Result<Vec<ArrowColumnChunk>> {
        let batches = std::mem::take(self).batches;
        let mut chunks = Vec::new();
        for (at, column) in encoder.start().enumerate() {
            let mut column = column?;
            batches.iter().try_for_each(|arrays| column.write(&arrays[at]))?;
            chunks.extend(column.close().collect::<Result<Vec<_>>>()?);
        }
        Ok(chunks)
    }
}

pub(super) fn write_table<T: Send, E: From<Error> + Send>(
    out: Out<'_>,
    columns: &Columns,
    tasks: impl Iterator<Item = Result<T, E>>,
    step: impl Fn(T, Pass<'_, Batch>) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let encoder = &Encoder::new(&columns.fields)?;
    let file = file::create(out, encoder.schema.clone(), encoder.properties.clone())?;
    let encode = |task, pass: Pass<'_, _>| {
        let mut rows = Pending::default();
        step(task, &mut |batch| {
            rows.add(batch.into_arrays()?, encoder)?.map_or(Ok(()), &mut *pass)
        })?;
        Ok::<_, E>(pass(rows.end(encoder)?)?)
    };
    let mut sink = Sink { file, pending: Pending::default() };
    in_order(2, tasks, encode, |part| sink.write(part, encoder))?;
    sink.flush(encoder)?;
    let metadata = Metadata::of_columns(columns, sink.file.flushed_row_groups());
    Ok(file::close(sink.file, metadata)?)
}

struct Sink<'a> {
    file: File<'a>,
    pending: Pending,
}

impl Sink<'_> {
    fn write(&mut self, part: Encoded, encoder: &Encoder) -> Result<()> {
        match part {
            Encoded::Group(chunks) => self.flush(encoder).and_then(|()| self.append(chunks)),
            Encoded::Rows(rows) => rows.batches.into_iter().try_for_each(|arrays| {
                self.pending
                    .add(arrays, encoder)?
                    .map_or(Ok(()), |group| self.write(group, encoder))
            }),
        }
    }

    fn flush(&mut self, encoder: &Encoder) -> Result<()> {
        if self.pending.size[0] == 0 {
            return Ok(());
        }
        let chunks = self.pending.encode(encoder)?;
        self.append(chunks)
    }

    fn append(&mut self, chunks: Vec<ArrowColumnChunk>) -> Result<()> {
        let append = || {
            let mut group = self.file.next_row_group()?;
            chunks.into_iter().try_for_each(|chunk| chunk.append_to_row_group(&mut group))?;
            group.close()
        };
        append().map(drop).map_err(of_output)
    }
}
