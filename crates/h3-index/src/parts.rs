//! The types of an index's fields.

use core::fmt;

use geocell_id::small_number;

use crate::{CellIndex, Error};

small_number! {
    /// How many times a base cell was divided by seven: from 0 to 15, where a cell is about a metre
    /// wide. A greater resolution is finer.
    ///
    /// ```
    /// # use h3_index::Resolution;
    /// assert_eq!(Resolution::new(1)?.cell_count(), 842);
    /// assert!(Resolution::new(16).is_err());
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    Resolution = 0..=15, else Error
}

small_number! {
    /// The number of one of the 122 cells of resolution 0, from the north.
    BaseCell = 0..=121, else Error
}

small_number! {
    /// Which child of its parent a cell is, or the direction of an edge. 0 is the centre. In the
    /// others, the bits 4, 2 and 1 are steps along the axes i, j and k.
    Digit = 0..=6, else Error
}

impl Resolution {
    /// Returns how many cells of this resolution cover the globe. Twelve of them are pentagons.
    pub const fn cell_count(self) -> u64 {
        2 + 120 * 7_u64.pow(self.0 as u32)
    }

    /// Returns whether this is an odd resolution, whose grid is turned by 19.1° against the base cells.
    pub const fn is_class_iii(self) -> bool {
        self.0 % 2 == 1
    }

    /// Where the digit of this resolution is.
    #[inline]
    pub(crate) const fn shift(self) -> u32 {
        3 * (15 - self.0 as u32)
    }
}

impl BaseCell {
    /// Returns whether it is one of the twelve pentagons.
    pub const fn is_pentagon(self) -> bool {
        CellIndex::from_base_cell(self).is_pentagon()
    }
}

/// What an index names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// A hexagon or a pentagon.
    Cell = 1,
    /// The way from a cell to a neighbour.
    DirectedEdge = 2,
    /// A corner that three cells share.
    Vertex = 4,
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cell => "cell",
            Self::DirectedEdge => "directed edge",
            Self::Vertex => "vertex",
        })
    }
}
