//! The rows of a file that one thread decodes.
//!
//! A batch has as many rows as fill [`BATCH_BYTES`] on average, but no more than fill [`MOST_BYTES`] if each were as
//! long as [the longest](super::lengths). One that turns out large is passed on in pieces.

use std::{ops::Range, sync::Arc};

use arrow_array::{Array, ArrayRef, Int64Array, RecordBatch};
use parquet::{
    arrow::{ProjectionMask, arrow_reader::ParquetRecordBatchReaderBuilder},
    file::reader::Length,
};

use super::{file::ParquetFile, guard::guarded, stored::Chunk};
use crate::{
    error::{Result, ensure},
    read::{
        request::{Key, Request},
        rows::{Rows, Values},
        source::{Block, Visit},
    },
    values::footer::pandas::RangeIndex,
};

const BATCH_BYTES: usize = 2 << 20;
const MOST_BYTES: u64 = 8 << 20;
const MOST_ROWS: usize = 1 << 14;

/// Some rows of one row group.
pub(crate) struct ParquetBlock {
    pub(crate) file: Arc<ParquetFile>,
    pub(crate) group: usize,
    pub(crate) rows: Range<usize>,
}

impl ParquetBlock {
    fn chunks(&self, columns: impl IntoIterator<Item = usize>) -> impl Iterator<Item = Chunk<'_>> {
        let group = &self.file.groups()[self.group];
        columns.into_iter().flat_map(|column| self.file.chunks(group, column))
    }

    fn group_len(&self) -> usize {
        self.file.groups()[self.group].num_rows() as usize
    }

    /// The decoded bytes of some columns in an average row of its row group.
    fn row_bytes(&self, columns: impl IntoIterator<Item = usize>) -> usize {
        let bytes = self.chunks(columns).map(Chunk::decoded_bytes).fold(0, u64::saturating_add);
        usize::try_from(bytes).unwrap_or(usize::MAX) / self.group_len().max(1)
    }

    /// The rows of a batch, if its values are of average length.
    pub(super) fn usual_batch_len(&self, columns: impl IntoIterator<Item = usize>) -> usize {
        (BATCH_BYTES / self.row_bytes(columns).max(1)).clamp(1, MOST_ROWS)
    }

    fn batch_len(&self, columns: &[usize]) -> Result<usize> {
        let harmless = MOST_BYTES / columns.len().max(1) as u64;
        let mut longest_row = 1_u64;
        for chunk in self.chunks(columns.iter().copied()) {
            let bytes = guarded(|| Ok(chunk.longest_row(self.rows.clone(), harmless)?))?;
            longest_row = longest_row.saturating_add(bytes);
        }
        let most = (MOST_BYTES / longest_row) as usize;
        Ok(most.clamp(1, self.usual_batch_len(columns.iter().copied())))
    }

    /// Returns some columns in batches. The columns must be in order.
    pub(super) fn decode(
        &self,
        columns: &[usize],
    ) -> Result<impl Iterator<Item = Result<RecordBatch>>> {
        let ParquetFile { bytes, footer, .. } = &*self.file;
        columns.iter().try_for_each(|&column| self.file.check_type(column))?;
        let claimed = self.group_len();
        let mut batches =
            ParquetRecordBatchReaderBuilder::new_with_metadata(bytes.for_pages(), footer.clone())
                .with_row_groups(vec![self.group])
                .with_projection(ProjectionMask::roots(
                    footer.parquet_schema(),
                    columns.iter().copied(),
                ))
                .with_batch_size(self.batch_len(columns)?);
        if self.rows.len() < claimed {
            batches = batches.with_offset(self.rows.start).with_limit(self.rows.len());
        }
        let mut batches = guarded(|| Ok(batches.build()?))?;
        let mut left = self.rows.len();
        Ok(std::iter::from_fn(move || {
            let next = guarded(|| {
                let batch = batches.next().transpose()?;
                let fits = batch.as_ref().map_or(left == 0, |more| more.num_rows() <= left);
                ensure!(
                    fits,
                    Format,
                    "a row group does not have the {claimed} rows that it claims"
                );
                left -= batch.as_ref().map_or(0, RecordBatch::num_rows);
                Ok(batch)
            });
            next.transpose()
        }))
    }

    /// `stored` has the batch's columns, and `first` is the index of its first row in the file.
    fn show(
        &self,
        batch: &RecordBatch,
        stored: &[usize],
        first: usize,
        request: &Request,
        visit: Visit<'_>,
    ) -> Result<()> {
        let file = &*self.file;
        let len = batch.num_rows();
        let array = |key: &Key| batch.column(stored.partition_point(|&index| index < key.index()));
        let position = |row: usize| format!("row {}", first + row + 1);
        let rows = Rows::new(request, len, &position, |key| {
            Values::array(&file.fields[key.index()], array(key).clone())
        })?;
        let whole = request.arrays(len, |_, column| match &file.range_index {
            Some(RangeIndex { field, start, step }) if column.key == Key::RangeIndex => {
                let labels = (first..first + len)
                    .map(|row| start.wrapping_add(step.wrapping_mul(row as i64)));
                column.conform(field, &(Arc::new(Int64Array::from_iter_values(labels)) as ArrayRef))
            }
            _ => column.conform(&file.fields[column.key.index()], array(&column.key)),
        })?;
        visit(&Rows { ends_a_sheet: len == file.rows(), ..rows }, whole)?;
        request.log.advance((len as f64 / file.rows() as f64 * file.bytes.len() as f64) as u64);
        Ok(())
    }
}

impl Block for ParquetBlock {
    fn size(&self) -> usize {
        self.rows.len().saturating_mul(self.row_bytes(0..self.file.fields.len()))
    }

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()> {
        let keys = request
            .wanted
            .iter()
            .map(|(key, _)| key)
            .chain(request.whole.iter().map(|column| &column.key));
        let mut stored =
            Vec::from_iter(keys.filter(|key| matches!(key, Key::Index(_))).map(Key::index));
        stored.sort_unstable();
        stored.dedup();
        let mut first = self.file.starts[self.group] + self.rows.start;
        for batch in self.decode(&stored)? {
            let batch = batch?;
            let sizes = batch
                .columns()
                .iter()
                .filter_map(|array| array.to_data().get_slice_memory_size().ok());
            let bytes: usize = sizes.sum();
            let pieces = if bytes > 2 * BATCH_BYTES { bytes / (BATCH_BYTES / 2) } else { 1 };
            let piece_len = batch.num_rows().div_ceil(pieces).max(1);
            for start in (0..batch.num_rows()).step_by(piece_len) {
                let piece = batch.slice(start, piece_len.min(batch.num_rows() - start));
                self.show(&piece, &stored, first + start, request, visit)?;
            }
            first += batch.num_rows();
        }
        Ok(())
    }
}
