use std::ops::Range;

use arrow_array::{ArrayRef, UInt32Array};

#[cfg(feature = "parquet")]
use crate::error::{Error, Result};

/// Rows to write: an array for each column.
pub(crate) struct Batch {
    pub(crate) arrays: Vec<ArrayRef>,
    /// The last columns before any geometry, if they have a value for each feature and not for each row, and the
    /// feature of each row. Text is then spelled once for all the cells of a feature.
    pub(crate) shared: Option<(Range<usize>, UInt32Array)>,
}

impl From<Vec<ArrayRef>> for Batch {
    fn from(arrays: Vec<ArrayRef>) -> Self {
        Self { arrays, shared: None }
    }
}

impl Batch {
    /// Gives each row its own values.
    #[cfg(feature = "parquet")]
    pub(super) fn into_arrays(mut self) -> Result<Vec<ArrayRef>> {
        let Some((columns, features)) = self.shared else { return Ok(self.arrays) };
        for array in &mut self.arrays[columns] {
            *array = arrow_select::take::take(array, &features, None).map_err(Error::of_data)?;
        }
        Ok(self.arrays)
    }
}
