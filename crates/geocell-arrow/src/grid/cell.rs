use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use h3_grid::{LatLng, prelude::*};
use s2_region::CellUnion;

use super::Grid;
use crate::{CellId, CellIndex, Level, Resolution};

/// A [`CellIndex`] or a [`CellId`].
///
/// ```
/// # use geocell_arrow::{CellId, CellIndex, grid::Cell};
/// fn family<C: Cell>(cell: C) -> Option<usize> {
///     Some(cell.descendants(cell.size_below(1)?).count())
/// }
/// assert_eq!(family("89c25".parse::<CellId>()?), Some(4));
/// assert_eq!(family("8928308280fffff".parse::<CellIndex>()?), Some(7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Cell:
    Copy
    + Display
    + Send
    + Sync
    + Into<u64>
    + TryFrom<u64, Error: Display>
    + FromStr<Err: Display>
    + 'static
{
    /// A resolution or a level.
    type Size: Copy + Debug + Display + Ord + Send + Sync + Into<u8> + TryFrom<u8>;
    /// Its grid.
    const GRID: Grid;

    /// Returns the cell that holds a place.
    fn at(place: LatLng, size: Self::Size) -> Self;
    /// Returns its resolution or level.
    fn size(self) -> Self::Size;
    /// Returns its centre.
    fn center(self) -> LatLng;
    /// Returns its corners, anticlockwise.
    fn corners(self) -> impl AsRef<[LatLng]>;
    /// Returns its area in square metres.
    fn area_m2(self) -> f64;
    /// Returns the cell of a size that holds it, unless that size is finer.
    fn ancestor(self, size: Self::Size) -> Option<Self>;
    /// Returns the cells of a size within it, in order.
    fn descendants(self, size: Self::Size) -> impl Iterator<Item = Self>;
    /// Returns the cells of its size that touch it, at an edge or a corner.
    fn neighbors(self) -> impl Iterator<Item = Self>;
    /// Returns the fewest cells for the same set.
    fn compact(cells: Vec<Self>) -> Vec<Self>;

    /// Returns the size that is so many steps finer than its own, if the grid has one.
    fn size_below(self, steps: i8) -> Option<Self::Size> {
        self.size().into().checked_add_signed(steps)?.try_into().ok()
    }
}

/// The methods that the two grids have under the same names.
macro_rules! alike {
    ($geometry:ident, $traversal:ident, $size:ident) => {
        fn at(place: LatLng, size: Self::Size) -> Self {
            Self::from_lat_lng(place, size)
        }

        #[inline]
        fn size(self) -> Self::Size {
            self.$size()
        }

        fn center(self) -> LatLng {
            $geometry::center(self)
        }

        fn corners(self) -> impl AsRef<[LatLng]> {
            self.boundary()
        }

        fn area_m2(self) -> f64 {
            $geometry::area_m2(self)
        }

        #[inline]
        fn ancestor(self, size: Self::Size) -> Option<Self> {
            self.ancestor(size)
        }

        #[inline]
        fn descendants(self, size: Self::Size) -> impl Iterator<Item = Self> {
            self.descendants(size)
        }

        fn neighbors(self) -> impl Iterator<Item = Self> {
            $traversal::neighbors(self)
        }
    };
}

impl Cell for CellIndex {
    type Size = Resolution;
    const GRID: Grid = Grid::H3;

    alike!(CellGeometry, Traversal, resolution);

    fn compact(cells: Vec<Self>) -> Vec<Self> {
        h3_grid::compact(cells)
    }
}

impl Cell for CellId {
    type Size = Level;
    const GRID: Grid = Grid::S2;

    alike!(CellId, CellId, level);

    fn compact(cells: Vec<Self>) -> Vec<Self> {
        CellUnion::from_iter(cells).into_iter().collect()
    }
}
