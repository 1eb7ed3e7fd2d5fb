//! One file, and the rows of it that one thread decodes.

use std::{fs::File, ops::Range, sync::Arc};

use anyhow::ensure;
use arrow_array::ArrayRef;
use arrow_schema::{DataType, Field, Schema, TimeUnit};
use parquet::{
    arrow::{
        ProjectionMask,
        arrow_reader::{ArrowReaderMetadata, ArrowReaderOptions, ParquetRecordBatchReaderBuilder},
    },
    basic::{LogicalType, Type},
    file::reader::Length,
};

use super::{
    folder,
    guard::{Shared, check_footer, guarded},
    metadata::Metadata,
};
use crate::{
    output::with_extension,
    rows::{Request, Rows, Values},
    source::{Block, Visit},
};

/// What all slices share.
#[derive(Clone)]
pub(super) struct Layout {
    /// The fields stored in the files, and then the partition columns from a folder's paths.
    pub(super) fields: Vec<Field>,
    /// How many of `fields` are stored in the files.
    pub(super) stored: usize,
    pub(super) takes_all: bool,
}

pub(super) struct Part {
    pub(super) file: Shared,
    pub(super) footer: ArrowReaderMetadata,
    in_folder: Option<folder::Part>,
    /// The bytes of each column before compression, as the footer has them.
    column_bytes: Vec<usize>,
    /// The rows before each row group.
    starts: Vec<usize>,
}

impl Part {
    pub(super) fn open(file: File, in_folder: Option<folder::Part>) -> anyhow::Result<Self> {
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
            anyhow::Ok(with_whole_calendar(footer))
        })?;
        let (mut column_bytes, mut starts) =
            (vec![0_usize; footer.schema().fields().len()], vec![0]);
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
        Ok(Self { file, footer, in_folder, column_bytes, starts })
    }

    pub(super) fn name(&self) -> &str {
        self.in_folder.as_ref().map_or("", |it| &it.name)
    }

    /// Adds its name to an error, if it is one of several.
    pub(super) fn named<T>(&self, result: anyhow::Result<T>) -> anyhow::Result<T> {
        result.map_err(|error| {
            if self.in_folder.is_some() { error.context(self.name().to_owned()) } else { error }
        })
    }

    /// Its fields, with a mark on those that hold UUIDs or JSON.
    pub(super) fn fields(&self) -> Vec<Field> {
        let types = self.footer.parquet_schema().root_schema().get_fields();
        let fields = self.footer.schema().fields().iter().map(|it| (**it).clone());
        let marked =
            fields.zip(types).map(|(field, it)| match it.get_basic_info().logical_type_ref() {
                Some(LogicalType::Uuid) => with_extension(field, "arrow.uuid"),
                Some(LogicalType::Json) => with_extension(field, "arrow.json"),
                _ => field,
            });
        marked.collect()
    }

    pub(super) fn bytes_of(&self, columns: &[usize]) -> usize {
        columns
            .iter()
            .filter_map(|&it| self.column_bytes.get(it))
            .fold(0, |sum, &it| it.saturating_add(sum))
    }

    /// The rows of some columns that fill about 2 MiB.
    pub(super) fn batch_len(&self, columns: &[usize]) -> usize {
        let row = (self.bytes_of(columns) / self.rows().max(1)).saturating_add(8 * columns.len());
        ((2 << 20) / row.max(1)).clamp(16, 1 << 14)
    }

    fn rows(&self) -> usize {
        self.footer.metadata().file_metadata().num_rows() as usize
    }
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
pub(super) struct Slice {
    pub(super) part: Arc<Part>,
    pub(super) group: usize,
    pub(super) rows: Range<usize>,
    pub(super) layout: Arc<Layout>,
}

impl Slice {
    /// A column that the part's path stands for.
    pub(super) fn constant(&self, column: usize, len: usize) -> ArrayRef {
        let field = &self.layout.fields[column];
        let value = self
            .part
            .in_folder
            .iter()
            .flat_map(|it| &it.partition)
            .find(|it| it.0 == *field.name());
        folder::repeated(field, value.and_then(|it| it.1.as_deref()), len)
    }

    /// Shows `visit` some columns in batches, each with the index of its first row in the row group.
    pub(super) fn decode(
        &self,
        columns: &[usize],
        visit: &mut dyn FnMut(Vec<ArrayRef>, usize) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let (part, mut stored) = (
            &self.part,
            Vec::from_iter(columns.iter().copied().filter(|&it| it < self.layout.stored)),
        );
        stored.sort_unstable();
        stored.dedup();
        let claimed = part.footer.metadata().row_group(self.group).num_rows() as usize;
        let mut batches = ParquetRecordBatchReaderBuilder::new_with_metadata(
            part.file.for_pages(),
            part.footer.clone(),
        )
        .with_row_groups(vec![self.group])
        .with_projection(ProjectionMask::roots(
            part.footer.parquet_schema(),
            stored.iter().copied(),
        ))
        .with_batch_size(part.batch_len(&stored));
        if self.rows.len() < claimed {
            batches = batches.with_offset(self.rows.start).with_limit(self.rows.len());
        }
        let (mut batches, mut next) = (part.named(guarded(|| batches.build()))?, self.rows.start);
        loop {
            let batch = part.named(guarded(|| {
                let batch = batches.next().transpose()?;
                let fits = batch
                    .as_ref()
                    .map_or(next == self.rows.end, |it| next + it.num_rows() <= self.rows.end);
                ensure!(fits, "a row group does not have the {claimed} rows that it claims");
                Ok(batch)
            }))?;
            let Some(batch) = batch else { return Ok(()) };
            let array = |column: &usize| match stored.binary_search(column) {
                Ok(at) => batch.column(at).clone(),
                Err(_) => self.constant(*column, batch.num_rows()),
            };
            visit(columns.iter().map(array).collect(), next)?;
            next += batch.num_rows();
        }
    }
}

impl Block for Slice {
    fn size(&self) -> usize {
        self.rows.len().saturating_mul(2 << 20)
            / self.part.batch_len(&Vec::from_iter(0..self.layout.stored))
    }

    fn read(&self, request: Request<'_>, visit: Visit<'_>) -> anyhow::Result<()> {
        let (part, fields) = (&self.part, &self.layout.fields);
        let all = 0..if self.layout.takes_all { fields.len() } else { 0 };
        self.decode(
            &Vec::from_iter(request.wanted.iter().copied().chain(all)),
            &mut |mut arrays, first| {
                let (all, len) = (arrays.split_off(request.wanted.len()), arrays[0].len());
                let values = request
                    .wanted
                    .iter()
                    .zip(arrays)
                    .map(|(&column, array)| Values::array(&fields[column], array));
                let position = |row: usize| {
                    let name = part.in_folder.as_ref().map(|it| format!("{}, ", it.name));
                    format!(
                        "{}row {}",
                        name.unwrap_or_default(),
                        part.starts[self.group] + first + row + 1
                    )
                };
                let rows =
                    Rows::new(request, len, values.collect::<anyhow::Result<_>>()?, &position);
                visit(&Rows { ends_a_sheet: len == part.rows(), ..rows }, all)?;
                request
                    .log
                    .advance((len as f64 / part.rows() as f64 * part.file.len() as f64) as u64);
                Ok(())
            },
        )
    }
}
