use core::num::NonZeroU64;

use crate::{CellIndex, DirectedEdgeIndex, Error, Fields, Mode, VertexIndex};

/// A valid index of any mode. [`TryFrom`] gives the type of that mode.
///
/// ```
/// # use h3_index::{CellIndex, Index, Mode, VertexIndex};
/// let index: Index = "2222597fffffffff".parse()?;
/// assert_eq!(index.mode(), Mode::Vertex);
/// assert_eq!(VertexIndex::try_from(index)?.owner(), index.cell());
/// assert!(CellIndex::try_from(index).is_err());
/// # Ok::<(), h3_index::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Index(pub(crate) NonZeroU64);

impl Index {
    /// Checks an index.
    ///
    /// # Errors
    ///
    /// With the first rule that the bits break.
    #[inline]
    pub fn new(bits: u64) -> Result<Self, Error> {
        if !Fields::new(bits).is_cell() {
            Fields::new(bits).error(None)?;
        }
        Ok(Self::from_valid(bits))
    }

    /// Returns what the index names.
    pub fn mode(self) -> Mode {
        Fields::new(self.get()).known_mode().unwrap_or(Mode::Cell)
    }

    /// Returns the cell itself, an edge's origin, or a vertex's owner.
    #[inline]
    pub const fn cell(self) -> CellIndex {
        CellIndex::from_valid(Fields::new(self.get()).with_mode(Mode::Cell, 0))
    }
}

macro_rules! modes {
    ($($name:ident),+) => {$(
        impl From<$name> for Index {
            fn from(index: $name) -> Self {
                Self(index.0)
            }
        }

        impl TryFrom<Index> for $name {
            type Error = Error;

            fn try_from(index: Index) -> Result<Self, Error> {
                Self::new(index.get())
            }
        }
    )+};
}

modes!(CellIndex, DirectedEdgeIndex, VertexIndex);
