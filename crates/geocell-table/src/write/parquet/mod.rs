//! New Parquet. Any thread encodes a row group in memory, and one thread puts them into the file.

pub(crate) mod file;

use std::{io, sync::Arc};

use arrow_array::{Array, ArrayRef};
use arrow_schema::{DataType, Field, Schema};
use parquet::{
    arrow::{
        ArrowSchemaConverter,
        arrow_writer::{
            ArrowColumnChunk, ArrowColumnWriter, ArrowRowGroupWriterFactory, compute_leaves,
        },
    },
    basic::Compression,
    file::{properties::WriterProperties, writer::SerializedFileWriter},
    schema::types::{ColumnPath, TypePtr},
};

use self::file::{File, of_output};
use super::{batch::Batch, output::Out};
use crate::{
    error::{Error, Result},
    threads::{Pass, in_order},
    values::{columns::Columns, footer::Metadata, names::is_for_cells},
};

/// A row group is ended at so many rows or bytes.
const FULL: [usize; 2] = [1 << 20, 32 << 20];
/// The rest of a task is a row group of its own from this size on. Less is joined with what follows.
const WORTH_A_GROUP: [usize; 2] = [1 << 15, 2 << 20];

/// Turns arrays into column chunks.
pub(crate) struct Encoder {
    fields: Vec<Field>,
    pub(crate) schema: TypePtr,
    pub(crate) properties: Arc<WriterProperties>,
    factory: ArrowRowGroupWriterFactory,
}

impl Encoder {
    pub(crate) fn new(fields: &[Field]) -> Result<Self> {
        let mut properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
        // Their values seldom repeat, so a dictionary would be built only to be given up.
        let is_varied = |field: &&Field| {
            is_for_cells(field.name())
                || matches!(field.data_type(), DataType::Float64 | DataType::LargeBinary)
        };
        for field in fields.iter().filter(is_varied) {
            properties = properties
                .set_column_dictionary_enabled(ColumnPath::new(vec![field.name().clone()]), false);
        }
        let properties = Arc::new(properties.build());
        let arrow = Arc::new(Schema::new(fields.to_vec()));
        let schema =
            ArrowSchemaConverter::new().convert(&arrow).map_err(of_output)?.root_schema_ptr();
        // Column writers can only be made from a file writer, so this one writes to nowhere.
        let file = SerializedFileWriter::new(io::sink(), schema.clone(), properties.clone())
            .map_err(of_output)?;
        Ok(Self {
            fields: fields.to_vec(),
            schema,
            properties,
            factory: ArrowRowGroupWriterFactory::try_new(&file, arrow).map_err(of_output)?,
        })
    }

    pub(crate) fn start(&self) -> Result<RowGroup<'_>> {
        Ok(RowGroup {
            fields: &self.fields,
            writers: self.factory.create_column_writers(0).map_err(of_output)?,
        })
    }
}

/// A row group that is being encoded.
pub(crate) struct RowGroup<'a> {
    fields: &'a [Field],
    writers: Vec<ArrowColumnWriter>,
}

impl RowGroup<'_> {
    pub(crate) fn write(&mut self, arrays: &[ArrayRef]) -> Result<()> {
        let mut writers = self.writers.iter_mut();
        for (field, array) in self.fields.iter().zip(arrays) {
            compute_leaves(field, array)
                .map_err(of_output)?
                .iter()
                .zip(&mut writers)
                .try_for_each(|(leaf, writer)| writer.write(leaf))
                .map_err(of_output)?;
        }
        Ok(())
    }

    pub(crate) fn close(self) -> Result<Vec<ArrowColumnChunk>> {
        self.writers.into_iter().map(|writer| writer.close().map_err(of_output)).collect()
    }
}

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
            .map(|array| array.to_data().get_slice_memory_size().unwrap_or(0))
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
        let mut group = encoder.start()?;
        std::mem::take(self).batches.into_iter().try_for_each(|arrays| group.write(&arrays))?;
        group.close()
    }
}

pub(super) fn write_table<T: Send, E: From<Error> + Send>(
    out: Out<'_>,
    columns: &Columns,
    tasks: impl Iterator<Item = Result<T, E>>,
    step: impl Fn(T, Pass<'_, Batch>) -> Result<(), E> + Sync,
) -> Result<(), E> {
    let encoder = &Encoder::new(&columns.fields)?;
    let mut file = file::create(out, encoder.schema.clone(), encoder.properties.clone())?;
    let mut metadata = Metadata::default();
    metadata.declare_geometries(columns);
    metadata.declare_arrow_schema(&columns.fields);
    metadata.0.into_iter().for_each(|entry| file.append_key_value_metadata(entry));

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
    Ok(file::close(sink.file)?)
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
