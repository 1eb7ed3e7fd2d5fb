use std::{
    fmt::{Debug, Display},
    str::FromStr,
};

use h3_grid::{LatLng, Polygon, prelude::*};
use s2_region::CellUnion;

use super::{Grid, id::Id};
use crate::{CellId, CellIndex, Invalid, Level, Reason, Resolution};

/// The most H3 cells that an outline is made of.
const MAX_OUTLINED: u64 = 100_000_000;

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
    /// Reads a cell as people write one: as text, as a long or negative decimal, as `0x` and its digits, or in S2
    /// as a face and digits.
    fn from_text(text: &str) -> Result<Self, Invalid>;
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
    /// Returns the polygons that a set makes up. In H3, cells of mixed sizes stand for their descendants of the
    /// finest, of which there may be 100 million.
    fn outline(cells: Vec<Self>) -> Result<Vec<Polygon>, Invalid>;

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
        fn from_text(text: &str) -> Result<Self, Invalid> {
            Self::read(text)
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

    fn outline(cells: Vec<Self>) -> Result<Vec<Polygon>, Invalid> {
        let finest = cells.iter().map(|cell| cell.resolution()).max().unwrap_or(Resolution::MIN);
        let descendants = cells.iter().map(|cell| cell.descendants(finest));
        let count = descendants.clone().map(|cells| cells.remaining()).fold(0, u64::saturating_add);
        if count > MAX_OUTLINED {
            let cause = format!(
                "these are {count} cells at resolution {finest}, and an outline takes up to {MAX_OUTLINED}"
            );
            return Err(Invalid::new(Reason::Range, cause));
        }
        Ok(h3_grid::outline(descendants.flatten())?)
    }
}

impl Cell for CellId {
    type Size = Level;
    const GRID: Grid = Grid::S2;

    alike!(CellId, CellId, level);

    fn compact(cells: Vec<Self>) -> Vec<Self> {
        CellUnion::from_iter(cells).into_iter().collect()
    }

    fn outline(cells: Vec<Self>) -> Result<Vec<Polygon>, Invalid> {
        Ok(CellUnion::from_iter(cells).outline())
    }
}
