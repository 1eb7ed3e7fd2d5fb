//! One open file.

use std::{fs::File, sync::Arc};

use arrow_schema::Field;
use parquet::{
    arrow::arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions},
    file::{
        metadata::{ParquetMetaDataReader, RowGroupMetaData},
        statistics::Statistics,
    },
};

use super::{
    guard::{Shared, check_footer, guarded},
    schema::Meaning,
    stored::Chunk,
};
use crate::{
    error::{Error, Result, error},
    values::footer::{Metadata, arrow::leaf_types, pandas::RangeIndex},
};

pub(crate) struct ParquetFile {
    pub(crate) bytes: Shared,
    pub(crate) footer: ArrowReaderMetadata,
    pub(crate) metadata: Metadata,
    pub(crate) fields: Vec<Field>,
    pub(super) range_index: Option<RangeIndex>,
    /// For each column that is never decoded, what it has.
    opaque: Vec<Option<String>>,
    /// The first leaf of each column, and last the number of leaves.
    first_leaves: Vec<usize>,
    /// The rows before each row group.
    pub(super) starts: Vec<usize>,
}

impl ParquetFile {
    pub(crate) fn open(file: File) -> Result<Self> {
        let bytes = Shared::new(file)?;
        let (footer, metadata, opaque) = guarded(|| {
            let footer = ParquetMetaDataReader::new().parse_and_finish(&bytes)?;
            check_footer(&footer, &bytes)?;
            let metadata = Metadata::of(footer.file_metadata());
            let Meaning { schema, opaque } = Meaning::of(footer.file_metadata(), &metadata)?;
            let plain = ArrowReaderOptions::new().with_skip_arrow_metadata(true);
            let options =
                schema.map(Arc::new).into_iter().fold(plain, ArrowReaderOptions::with_schema);
            Ok((ArrowReaderMetadata::try_new(Arc::new(footer), options)?, metadata, opaque))
        })?;
        let mut fields =
            Vec::from_iter(footer.schema().fields().iter().map(|field| Field::clone(field)));
        metadata.mark_for_pandas(&mut fields);

        let mut starts = vec![0];
        for group in footer.metadata().row_groups() {
            starts.push(starts[starts.len() - 1] + group.num_rows() as usize);
        }
        let stored = footer.parquet_schema();
        let roots =
            Vec::from_iter((0..stored.num_columns()).map(|leaf| stored.get_column_root_idx(leaf)));
        let first_leaves =
            (0..=fields.len()).map(|column| roots.partition_point(|&root| root < column)).collect();
        let range_index = metadata.range_index(starts[starts.len() - 1]);
        Ok(Self { bytes, footer, metadata, fields, range_index, opaque, first_leaves, starts })
    }

    pub(crate) fn rows(&self) -> usize {
        self.footer.metadata().file_metadata().num_rows() as usize
    }

    pub(super) fn groups(&self) -> &[RowGroupMetaData] {
        self.footer.metadata().row_groups()
    }

    /// The chunks of a column's leaves in one row group.
    pub(super) fn chunks<'a>(
        &'a self,
        group: &'a RowGroupMetaData,
        column: usize,
    ) -> impl Iterator<Item = Chunk<'a>> {
        let leaves = &group.columns()[self.first_leaves[column]..self.first_leaves[column + 1]];
        leaves.iter().map(|metadata| Chunk { file: &self.bytes, metadata })
    }

    fn all_chunks(&self, column: usize) -> impl Iterator<Item = Chunk<'_>> {
        self.groups().iter().flat_map(move |group| self.chunks(group, column))
    }

    /// The bytes of a column before compression.
    pub(super) fn stored_bytes(&self, column: usize) -> i64 {
        self.all_chunks(column)
            .map(|chunk| chunk.metadata.uncompressed_size())
            .fold(0, i64::saturating_add)
    }

    /// Whether the footer shows that a column has nothing but nulls, so that its writer has made its type up.
    pub(super) fn is_all_null(&self, column: usize) -> bool {
        let is_null = |Chunk { metadata, .. }| {
            metadata.statistics().and_then(Statistics::null_count_opt)
                == metadata.num_values().try_into().ok()
        };
        !self.fields[column].data_type().is_nested() && self.all_chunks(column).all(is_null)
    }

    /// Checks that a column's type is one that can be decoded.
    pub(super) fn check_type(&self, column: usize) -> Result<()> {
        self.opaque[column].as_ref().map_or(Ok(()), |what| Err(self.refusal(column, what)))
    }

    /// Checks that its dates and times would be decoded as their writer reads them.
    pub(super) fn check_times(&self, column: usize) -> Result<()> {
        let calendar = self.metadata.old_calendar();
        let types = leaf_types(&self.fields[column]);
        for (chunk, decoded) in self.all_chunks(column).zip(types.iter().cycle()) {
            if let Some(what) = guarded(|| Ok(chunk.misread_times(decoded, calendar)?))? {
                return Err(self.refusal(column, what));
            }
        }
        Ok(())
    }

    fn refusal(&self, column: usize, what: &str) -> Error {
        let name = self.fields[column].name();
        error!(
            Format,
            "{name:?} has {what}, which can be copied to Parquet from parts that are alike, but not converted"
        )
    }
}
