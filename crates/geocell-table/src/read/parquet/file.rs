//! One file, and the rows of it that one thread decodes.

use std::{fs::File, ops::Range, sync::Arc};

use arrow_array::RecordBatch;
use arrow_schema::{DataType, Field, Schema, TimeUnit};
use parquet::{
    arrow::{
        ProjectionMask,
        arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder},
    },
    basic::{LogicalType, Type},
    file::reader::Length,
};

use super::guard::{Shared, check_footer, guarded};
use crate::{
    error::{Result, ensure},
    read::{
        request::{Key, Request},
        rows::{Rows, Values},
        source::{Block, Visit},
    },
    values::{footer::Metadata, print::with_extension},
};

pub(crate) struct ParquetFile {
    pub(crate) bytes: Shared,
    pub(crate) footer: ArrowReaderMetadata,
    pub(crate) fields: Vec<Field>,
    /// The bytes of each column before compression, as the footer has them.
    column_bytes: Vec<usize>,
    /// The rows before each row group.
    starts: Vec<usize>,
}

impl ParquetFile {
    pub(crate) fn open(file: File) -> Result<Self> {
        let file = Shared::new(file)?;
        let footer = guarded(|| {
            // Polars keeps types in its copy of the schema that Arrow does not have.
            let load = |skips| {
                ArrowReaderMetadata::load(
                    &file,
                    ArrowReaderOptions::new().with_skip_arrow_metadata(skips),
                )
            };
            let footer = load(false).or_else(|_| load(true))?;
            check_footer(footer.metadata(), &file)?;
            Ok(with_whole_calendar(footer))
        })?;
        let mut column_bytes = vec![0_usize; footer.schema().fields().len()];
        let mut starts = vec![0];
        for group in footer.metadata().row_groups() {
            starts.push(starts[starts.len() - 1] + group.num_rows() as usize);
            for (leaf, chunk) in group.columns().iter().enumerate() {
                if let Some(bytes) =
                    column_bytes.get_mut(group.schema_descr().get_column_root_idx(leaf))
                {
                    *bytes = bytes.saturating_add(chunk.uncompressed_size().max(0) as usize);
                }
            }
        }
        Ok(Self { bytes: file, fields: marked_fields(&footer), footer, column_bytes, starts })
    }

    pub(crate) fn bytes_of(&self, columns: &[usize]) -> usize {
        columns
            .iter()
            .filter_map(|&column| self.column_bytes.get(column))
            .fold(0, |sum, &bytes| bytes.saturating_add(sum))
    }

    /// The rows of some columns that fill about 2 MiB.
    fn batch_len(&self, columns: &[usize]) -> usize {
        let row = (self.bytes_of(columns) / self.rows().max(1)).saturating_add(8 * columns.len());
        ((2 << 20) / row.max(1)).clamp(16, 1 << 14)
    }

    pub(crate) fn whole_batch_len(&self) -> usize {
        self.batch_len(&Vec::from_iter(0..self.fields.len()))
    }

    pub(crate) fn rows(&self) -> usize {
        self.footer.metadata().file_metadata().num_rows() as usize
    }
}

/// The fields, with a mark on those that hold UUIDs or JSON.
fn marked_fields(footer: &ArrowReaderMetadata) -> Vec<Field> {
    let types = footer.parquet_schema().root_schema().get_fields();
    let fields = footer.schema().fields().iter().map(|field| Field::clone(field));
    let marked =
        fields.zip(types).map(|(field, stored)| match stored.get_basic_info().logical_type_ref() {
            Some(LogicalType::Uuid) => with_extension(field, "arrow.uuid"),
            Some(LogicalType::Json) => with_extension(field, "arrow.json"),
            _ => field,
        });
    marked.collect()
}

/// Spark writes times as INT96, which would be read as nanoseconds. Those end in the year 2262.
fn with_whole_calendar(footer: ArrowReaderMetadata) -> ArrowReaderMetadata {
    let types = footer.parquet_schema().root_schema().get_fields();
    let is_old =
        |at: usize| types[at].is_primitive() && types[at].get_physical_type() == Type::INT96;
    if !(0..types.len()).any(is_old)
        || Metadata::of(footer.metadata().file_metadata()).has_arrow_schema()
    {
        return footer;
    }
    let field = |(at, field): (usize, &Arc<Field>)| {
        let field = (**field).clone();
        if is_old(at) {
            field.with_data_type(DataType::Timestamp(TimeUnit::Microsecond, None))
        } else {
            field
        }
    };
    let schema =
        Schema::new(Vec::from_iter(footer.schema().fields().iter().enumerate().map(field)));
    ArrowReaderMetadata::try_new(
        footer.metadata().clone(),
        ArrowReaderOptions::new().with_schema(schema.into()),
    )
    .unwrap_or(footer)
}

/// Some rows of one row group.
pub(crate) struct ParquetBlock {
    pub(crate) file: Arc<ParquetFile>,
    pub(crate) group: usize,
    pub(crate) rows: Range<usize>,
}

impl ParquetBlock {
    /// Shows `visit` some columns in batches, each with the index of its first row in the row group. The
    /// columns must be in order.
    pub(super) fn decode(
        &self,
        columns: &[usize],
        visit: &mut dyn FnMut(RecordBatch, usize) -> Result<()>,
    ) -> Result<()> {
        let ParquetFile { bytes, footer, .. } = &*self.file;
        let claimed = footer.metadata().row_group(self.group).num_rows() as usize;
        let mut batches =
            ParquetRecordBatchReaderBuilder::new_with_metadata(bytes.for_pages(), footer.clone())
                .with_row_groups(vec![self.group])
                .with_projection(ProjectionMask::roots(
                    footer.parquet_schema(),
                    columns.iter().copied(),
                ))
                .with_batch_size(self.file.batch_len(columns));
        if self.rows.len() < claimed {
            batches = batches.with_offset(self.rows.start).with_limit(self.rows.len());
        }
        let mut batches = guarded(|| Ok(batches.build()?))?;
        let mut next = self.rows.start;
        while let Some(batch) = guarded(|| {
            let batch = batches.next().transpose()?;
            let fits = batch
                .as_ref()
                .map_or(next == self.rows.end, |more| next + more.num_rows() <= self.rows.end);
            ensure!(fits, Format, "a row group does not have the {claimed} rows that it claims");
            Ok(batch)
        })? {
            let len = batch.num_rows();
            visit(batch, next)?;
            next += len;
        }
        Ok(())
    }
}

impl Block for ParquetBlock {
    fn size(&self) -> usize {
        self.rows.len().saturating_mul(2 << 20) / self.file.whole_batch_len()
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        let file = &*self.file;
        let keys = request
            .wanted
            .iter()
            .map(|(key, _)| key)
            .chain(request.whole.iter().map(|column| &column.key));
        let mut stored =
            Vec::from_iter(keys.filter(|key| matches!(key, Key::Index(_))).map(Key::index));
        stored.sort_unstable();
        stored.dedup();
        self.decode(&stored, &mut |batch, first| {
            let len = batch.num_rows();
            let array =
                |key: &Key| batch.column(stored.partition_point(|&index| index < key.index()));
            let position =
                |row: usize| format!("row {}", file.starts[self.group] + first + row + 1);
            let rows = Rows::new(request, len, &position, |key| {
                Values::array(&file.fields[key.index()], array(key).clone())
            })?;
            let whole = request.arrays(len, |_, column| {
                column.conform(&file.fields[column.key.index()], array(&column.key))
            })?;
            visit(&Rows { ends_a_sheet: len == file.rows(), ..rows }, whole)?;
            request.log.advance((len as f64 / file.rows() as f64 * file.bytes.len() as f64) as u64);
            Ok(())
        })
    }
}
