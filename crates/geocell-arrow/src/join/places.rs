use std::ops::Range;

use arrow_buffer::ScalarBuffer;
use geocell_join::{Lat, Lng};

use crate::{Column, block::Block, error::Result};

/// How many places are looked up between two checks whether to stop. At worst, one look-up tests every edge.
const STRIDE: usize = 256;

/// The valid places of a block. A row that is null has a NaN.
pub(super) struct Places([ScalarBuffer<f64>; 2]);

/// Some rows of a block, and their places.
pub(super) type Stride<'a> = (Range<usize>, Lat<&'a [f64]>, Lng<&'a [f64]>);

impl Places {
    pub(super) fn read(block: &mut Block<'_>, lats: &Column, lngs: &Column) -> Result<Self> {
        block.places(lats, lngs).map(Self)
    }

    /// Gives an error in place of the next rows once the caller has asked to stop.
    pub(super) fn strides(&self, block: &Block<'_>) -> impl Iterator<Item = Result<Stride<'_>>> {
        let Self([lats, lngs]) = self;
        (0..lats.len()).step_by(STRIDE).map(|start| {
            let rows = start..lats.len().min(start + STRIDE);
            block.check().map(|()| (rows.clone(), Lat(&lats[rows.clone()]), Lng(&lngs[rows])))
        })
    }
}
