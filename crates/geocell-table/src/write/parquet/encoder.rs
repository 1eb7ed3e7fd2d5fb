//! From arrays to column chunks.

use std::{io, sync::Arc};

use arrow_array::ArrayRef;
use arrow_schema::{DataType, Field, Schema};
use parquet::{
    arrow::{
        ArrowSchemaConverter,
        arrow_writer::{
            ArrowColumnChunk, ArrowColumnWriter, ArrowRowGroupWriterFactory, compute_leaves,
        },
    },
    basic::Compression,
    errors::ParquetError,
    file::{properties::WriterProperties, writer::SerializedFileWriter},
    schema::types::{ColumnPath, TypePtr},
};

use super::file::of_output;
use crate::{
    error::{Result, ensure},
    values::names::is_for_cells,
};

/// Each column of each row group takes about a kilobyte until the footer is written.
const MAX_COLUMNS: usize = 32_768;

pub(crate) struct Encoder {
    pub(crate) schema: TypePtr,
    pub(crate) properties: Arc<WriterProperties>,
    /// A writer takes 100 kB before its first value. So each column has its own factory, and can be written alone.
    columns: Vec<(Field, ArrowRowGroupWriterFactory)>,
}

impl Encoder {
    pub(crate) fn new(fields: &[Field]) -> Result<Self> {
        let count = fields.len();
        ensure!(
            count <= MAX_COLUMNS,
            Limit,
            "{count} columns are more than the {MAX_COLUMNS} of new Parquet"
        );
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
        let stored =
            |schema: &Schema| Ok(ArrowSchemaConverter::new().convert(schema)?.root_schema_ptr());
        let column = |field: &Field| {
            let alone = Arc::new(Schema::new([field.clone()].to_vec()));
            // A factory can only be made from a file writer, so this one writes to nowhere.
            let file = SerializedFileWriter::new(io::sink(), stored(&alone)?, properties.clone())?;
            Ok((field.clone(), ArrowRowGroupWriterFactory::try_new(&file, alone)?))
        };
        let columns =
            fields.iter().map(column).collect::<Result<_, ParquetError>>().map_err(of_output)?;
        Ok(Self {
            schema: stored(&Schema::new(fields.to_vec())).map_err(of_output)?,
            properties,
            columns,
        })
    }

    /// Starts each column of a row group, as it is asked for.
    pub(crate) fn start(&self) -> impl Iterator<Item = Result<ColumnEncoder<'_>>> {
        self.columns.iter().map(|(field, factory)| {
            Ok(ColumnEncoder {
                field,
                leaves: factory.create_column_writers(0).map_err(of_output)?,
            })
        })
    }
}

/// One column of a row group, which is being encoded.
pub(crate) struct ColumnEncoder<'a> {
    field: &'a Field,
    leaves: Vec<ArrowColumnWriter>,
}

impl ColumnEncoder<'_> {
    pub(crate) fn write(&mut self, array: &ArrayRef) -> Result<()> {
        let leaves = compute_leaves(self.field, array).map_err(of_output)?;
        leaves
            .iter()
            .zip(&mut self.leaves)
            .try_for_each(|(leaf, writer)| writer.write(leaf))
            .map_err(of_output)
    }

    /// Returns a chunk for each leaf.
    pub(crate) fn close(self) -> impl Iterator<Item = Result<ArrowColumnChunk>> + use<> {
        self.leaves.into_iter().map(|writer| writer.close().map_err(of_output))
    }
}
