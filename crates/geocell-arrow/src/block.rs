//! Some rows of a job, and which of them have no result.

use std::{fmt::Display, ops::Range};

use arrow_array::ArrayRef;
use arrow_buffer::{BooleanBuffer, BooleanBufferBuilder, Buffer, NullBuffer};
use geocell_stream::Pulse;

use crate::{Column, Error, OnInvalid, error::Result};

/// Something for each row of a block, unless that is null.
pub(crate) type Rows<T> = Vec<Option<T>>;

/// A range of rows that one thread works on, and which of them are null.
///
/// Reading an argument adds that argument's nulls to the block's. The results for null rows are masked out,
/// so a function's loops need not skip those rows.
pub(crate) struct Block<'a> {
    rows: Range<usize>,
    nulls: Option<NullBuffer>,
    on_invalid: OnInvalid,
    pulse: &'a Pulse<'a>,
}

impl<'a> Block<'a> {
    pub(crate) const fn new(
        rows: Range<usize>,
        on_invalid: OnInvalid,
        pulse: &'a Pulse<'a>,
    ) -> Self {
        Self { rows, nulls: None, on_invalid, pulse }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(crate) fn into_nulls(self) -> Option<NullBuffer> {
        self.nulls
    }

    /// The number of its first row in the whole job.
    pub(crate) const fn start(&self) -> usize {
        self.rows.start
    }

    pub(crate) fn has_nulls(&self) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.null_count() > 0)
    }

    #[inline]
    pub(crate) fn is_null(&self, row: usize) -> bool {
        self.nulls.as_ref().is_some_and(|nulls| nulls.is_null(row))
    }

    /// The block's rows of a column.
    pub(crate) fn array(&mut self, column: &Column) -> Result<ArrayRef> {
        let array = column.rows(self.rows.clone())?;
        self.nulls = NullBuffer::union(self.nulls.as_ref(), array.logical_nulls().as_ref());
        Ok(array)
    }

    /// Makes all rows null but these.
    pub(crate) fn keep(&mut self, rows: BooleanBuffer) {
        self.nulls = NullBuffer::union(self.nulls.as_ref(), Some(&NullBuffer::new(rows)));
    }

    /// Treats each row as invalid that is neither set in `rows` nor null. By `on_invalid`, those rows
    /// become null or the first is an error. `cause` says what is wrong with a row.
    pub(crate) fn require(
        &mut self,
        rows: BooleanBuffer,
        cause: impl FnOnce(usize) -> String,
    ) -> Result<()> {
        if self.on_invalid == OnInvalid::Null {
            self.keep(rows);
            return Ok(());
        }
        let invalid = self.nulls.as_ref().map_or_else(|| !&rows, |nulls| &!&rows & nulls.inner());
        let first = invalid.set_indices().next();
        first
            .map_or(Ok(()), |row| Err(Error::Row { row: self.rows.start + row, cause: cause(row) }))
    }

    /// Makes these rows null.
    pub(crate) fn nullify(&mut self, rows: &[usize]) {
        if !rows.is_empty() {
            let mut kept = BooleanBufferBuilder::new(self.len());
            kept.append_n(self.len(), true);
            for &row in rows {
                kept.set_bit(row, false);
            }
            self.keep(kept.finish());
        }
    }

    /// Takes `step` for each row that is not null. A row at which it fails is invalid.
    #[inline]
    pub(crate) fn for_each<E: Display>(
        &mut self,
        mut step: impl FnMut(usize) -> std::result::Result<(), E>,
    ) -> Result<()> {
        let mut invalid = Vec::new();
        let has_nulls = self.has_nulls();
        for row in 0..self.len() {
            if has_nulls && self.is_null(row) {
                continue;
            }
            match step(row) {
                Ok(()) => {}
                Err(cause) if self.on_invalid == OnInvalid::Fail => {
                    return Err(Error::Row {
                        row: self.rows.start + row,
                        cause: cause.to_string(),
                    });
                }
                Err(_) => invalid.push(row),
            }
        }
        self.nullify(&invalid);
        Ok(())
    }

    /// Returns the results of such steps.
    pub(crate) fn each<T, E: Display>(
        &mut self,
        mut step: impl FnMut(usize) -> std::result::Result<T, E>,
    ) -> Result<Rows<T>> {
        let mut results = Vec::from_iter((0..self.len()).map(|_| None));
        self.for_each(|row| step(row).map(|result| results[row] = Some(result)))?;
        Ok(results)
    }

    /// Fails if the caller has asked to stop. A row that may take long calls this now and then.
    pub(crate) fn check(&self) -> Result<()> {
        if self.pulse.is_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }

    /// A block for the items of a row's list. An invalid item is always an error, with its place there.
    pub(crate) const fn for_items(&self, len: usize) -> Self {
        Self::new(0..len, OnInvalid::Fail, self.pulse)
    }
}

/// A bit for each value that passes a test.
#[inline]
pub(crate) fn which<T>(values: &[T], test: impl Fn(&T) -> bool) -> BooleanBuffer {
    let mut words = vec![0; values.len().div_ceil(64)];
    geocell_kernel::ids::test_bits(values, &mut words, test);
    for word in &mut words {
        *word = word.to_le();
    }
    BooleanBuffer::new(Buffer::from_vec(words), 0, values.len())
}
