//! The new columns of some rows.

use arrow_array::{Array, ArrayRef, UInt32Array};

use crate::{
    error::{Error, Result},
    read::subject::Subject,
    threads::Pass,
    values::size::row_bytes,
};

/// About the most bytes of values that are made at a time, where a few rows can make many.
pub(crate) const PIECE_BYTES: usize = 1 << 21;

/// How a table gets new columns.
pub(crate) struct Maker<'a, S: Subject> {
    pub(crate) make: Make<'a, S>,
    /// Whether Parquet needs new row groups: a row may come more than once, or its new values may be too long to be
    /// held for a whole group.
    #[cfg_attr(
        not(feature = "parquet"),
        expect(dead_code, reason = "only Parquet has row groups")
    )]
    pub(crate) regroups: bool,
    /// Whether there may be text beyond ASCII. Text that is copied beside it must be UTF-8 too.
    pub(crate) adds_unicode: bool,
}

impl<'a, S: Subject> Maker<'a, S> {
    /// For columns such as cells.
    pub(crate) const fn plain(make: Make<'a, S>) -> Self {
        Self { make, regroups: false, adds_unicode: false }
    }
}

/// Makes the new columns of a block, in one piece or in several.
type Make<'a, S> = &'a (dyn Fn(&<S as Subject>::Values, Pass<'_, Added>) -> Result<()> + Sync);

/// Some new values of a block.
pub(crate) struct Added {
    /// The row that each belongs to, unless they are those of all rows.
    pub(crate) rows: Option<UInt32Array>,
    pub(crate) arrays: Vec<ArrayRef>,
}

impl From<Vec<ArrayRef>> for Added {
    fn from(arrays: Vec<ArrayRef>) -> Self {
        Self { rows: None, arrays }
    }
}

impl Added {
    /// Passes these values on, with the columns `before` and `after` them. Those have a value for each row of the
    /// block, and are repeated to match, a bounded piece at a time.
    pub(super) fn between(
        self,
        before: &[ArrayRef],
        after: &[ArrayRef],
        pass: Pass<'_, Self>,
    ) -> Result<()> {
        let Some(rows) = self.rows else {
            return pass([before, &self.arrays, after].concat().into());
        };
        let mut start = 0;
        while start < rows.len() {
            let mut bytes = 0;
            let fits = |&&row: &&u32| {
                let has_room = bytes < PIECE_BYTES;
                bytes += row_bytes(before, row as usize);
                has_room
            };
            let len = rows.values()[start..].iter().take_while(fits).count();
            let rows = rows.slice(start, len);
            let own = self.arrays.iter().map(|array| array.slice(start, len)).collect();
            let arrays = [take(before, &rows)?, own, take(after, &rows)?].concat();
            pass(Self { rows: Some(rows), arrays })?;
            start += len;
        }
        Ok(())
    }

    /// The number of each value, with its row.
    pub(super) fn numbered_rows(&self) -> impl Iterator<Item = (usize, usize)> {
        let len = self.arrays.first().map_or(0, Array::len);
        (0..len).map(|at| (at, self.rows.as_ref().map_or(at, |rows| rows.value(at) as usize)))
    }
}

/// The values of some columns in some rows. A null takes a null.
pub(crate) fn take(arrays: &[ArrayRef], rows: &UInt32Array) -> Result<Vec<ArrayRef>> {
    arrow_select::take::take_arrays(arrays, rows, None).map_err(Error::of_data)
}
