//! New Parquet. Any thread encodes a row group in memory, and one thread puts them into the file.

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

use super::{
    file::{self, File, of_output},
    metadata::Metadata,
};
use crate::{Columns, Out, cells::is_for_cells};

/// A row group is ended at so many rows or bytes.
const FULL: [usize; 2] = [1 << 20, 32 << 20];
/// The rest of a task is a row group of its own from this size on. Less is joined with what follows.
const WORTH_A_GROUP: [usize; 2] = [1 << 15, 2 << 20];

/// Turns arrays into column chunks.
pub(crate) struct Encoder {
    fields: Vec<Field>,
    pub(super) schema: TypePtr,
    pub(super) properties: Arc<WriterProperties>,
    factory: ArrowRowGroupWriterFactory,
}

impl Encoder {
    pub(super) fn new(fields: &[Field]) -> anyhow::Result<Self> {
        let mut properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
        // Their values seldom repeat, so a dictionary would be built only to be given up.
        let is_varied = |it: &&Field| {
            is_for_cells(it.name())
                || matches!(it.data_type(), DataType::Float64 | DataType::LargeBinary)
        };
        for field in fields.iter().filter(is_varied) {
            properties = properties
                .set_column_dictionary_enabled(ColumnPath::new(vec![field.name().clone()]), false);
        }
        let (properties, arrow) =
            (Arc::new(properties.build()), Arc::new(Schema::new(fields.to_vec())));
        let schema = ArrowSchemaConverter::new().convert(&arrow)?.root_schema_ptr();
        // Column writers can only be made from a file writer, so this one writes to nowhere.
        let file = SerializedFileWriter::new(io::sink(), schema.clone(), properties.clone())?;
        Ok(Self {
            fields: fields.to_vec(),
            schema,
            properties,
            factory: ArrowRowGroupWriterFactory::try_new(&file, arrow)?,
        })
    }

    pub(super) fn start(&self) -> anyhow::Result<Group<'_>> {
        Ok(Group { fields: &self.fields, writers: self.factory.create_column_writers(0)? })
    }
}

/// A row group that is being encoded.
pub(super) struct Group<'a> {
    fields: &'a [Field],
    writers: Vec<ArrowColumnWriter>,
}

impl Group<'_> {
    pub(super) fn write(&mut self, arrays: &[ArrayRef]) -> anyhow::Result<()> {
        let mut writers = self.writers.iter_mut();
        for (field, array) in self.fields.iter().zip(arrays) {
            compute_leaves(field, array)?
                .iter()
                .zip(&mut writers)
                .try_for_each(|(leaf, writer)| writer.write(leaf))?;
        }
        Ok(())
    }

    pub(super) fn close(self) -> anyhow::Result<Vec<ArrowColumnChunk>> {
        Ok(self.writers.into_iter().map(ArrowColumnWriter::close).collect::<Result<_, _>>()?)
    }
}

/// Rows that are not encoded yet.
#[derive(Default)]
pub(crate) struct Pending {
    batches: Vec<Vec<ArrayRef>>,
    /// Their rows and bytes.
    size: [usize; 2],
}

pub(crate) enum Part {
    Group(Vec<ArrowColumnChunk>),
    Rows(Pending),
}

impl Pending {
    /// Returns a row group once there is enough for one.
    pub(crate) fn add(
        &mut self,
        arrays: Vec<ArrayRef>,
        encoder: &Encoder,
    ) -> anyhow::Result<Option<Part>> {
        self.size[0] += arrays.first().map_or(0, Array::len);
        self.size[1] += arrays
            .iter()
            .map(|it| it.to_data().get_slice_memory_size().unwrap_or(0))
            .sum::<usize>();
        self.batches.push(arrays);
        self.reaches(FULL).then(|| self.encode(encoder).map(Part::Group)).transpose()
    }

    pub(crate) fn end(mut self, encoder: &Encoder) -> anyhow::Result<Part> {
        Ok(if self.reaches(WORTH_A_GROUP) {
            Part::Group(self.encode(encoder)?)
        } else {
            Part::Rows(self)
        })
    }

    const fn reaches(&self, size: [usize; 2]) -> bool {
        self.size[0] >= size[0] || self.size[1] >= size[1]
    }

    fn encode(&mut self, encoder: &Encoder) -> anyhow::Result<Vec<ArrowColumnChunk>> {
        let mut group = encoder.start()?;
        std::mem::take(self).batches.into_iter().try_for_each(|arrays| group.write(&arrays))?;
        group.close()
    }
}

pub(crate) struct Writer<'a> {
    pub(crate) encoder: Encoder,
    pub(crate) sink: Sink<'a>,
}

pub(crate) struct Sink<'a> {
    file: File<'a>,
    pending: Pending,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(out: Out<'a>, columns: &Columns) -> anyhow::Result<Self> {
        let (encoder, mut metadata) = (Encoder::new(&columns.fields)?, Metadata::default());
        let mut file = file::create(out, encoder.schema.clone(), encoder.properties.clone())?;
        metadata.declare_geometries(columns);
        metadata.declare_arrow_schema(&columns.fields);
        metadata.0.into_iter().for_each(|it| file.append_key_value_metadata(it));
        Ok(Self { encoder, sink: Sink { file, pending: Pending::default() } })
    }

    pub(crate) fn finish(mut self) -> anyhow::Result<()> {
        self.sink.flush(&self.encoder)?;
        file::close(self.sink.file)
    }
}

impl Sink<'_> {
    pub(crate) fn write(&mut self, part: Part, encoder: &Encoder) -> anyhow::Result<()> {
        match part {
            Part::Group(chunks) => self.flush(encoder).and_then(|()| self.append(chunks)),
            Part::Rows(rows) => rows.batches.into_iter().try_for_each(|arrays| {
                self.pending
                    .add(arrays, encoder)?
                    .map_or(Ok(()), |group| self.write(group, encoder))
            }),
        }
    }

    fn flush(&mut self, encoder: &Encoder) -> anyhow::Result<()> {
        if self.pending.size[0] == 0 {
            return Ok(());
        }
        let chunks = self.pending.encode(encoder)?;
        self.append(chunks)
    }

    fn append(&mut self, chunks: Vec<ArrowColumnChunk>) -> anyhow::Result<()> {
        let append = || {
            let mut group = self.file.next_row_group()?;
            chunks.into_iter().try_for_each(|chunk| chunk.append_to_row_group(&mut group))?;
            group.close()
        };
        append().map(drop).map_err(of_output)
    }
}
