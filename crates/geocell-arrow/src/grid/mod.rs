//! Either grid, for code that works on both.
//!
//! A [`Grid`] says which one it is, and a [`Size`] adds a resolution or a level. Code that handles cells one by
//! one is generic over [`Cell`], and a [`Covering`] finds the cells of a shape.

pub(crate) mod batch;
mod cell;
mod covering;
pub(crate) mod id;
mod text;

use std::fmt;

use h3_grid::ResolutionGeometry;

pub use self::{
    cell::Cell,
    covering::{Covering, ShapeCells},
    text::{decimal, long_decimal},
};
use crate::{Level, Resolution};

/// A system of cells. It is displayed as `H3` or `S2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Grid {
    /// Hexagons.
    H3,
    /// Squares on the faces of a cube.
    S2,
}

impl Grid {
    /// Returns `h3` or `s2`, as in the name of a column.
    pub const fn name(self) -> &'static str {
        match self {
            Self::H3 => "h3",
            Self::S2 => "s2",
        }
    }

    /// Returns its word for a size: `resolution` or `level`.
    pub const fn size_name(self) -> &'static str {
        match self {
            Self::H3 => "resolution",
            Self::S2 => "level",
        }
    }

    /// Returns the resolution or the level with this number, if it has one.
    pub fn size(self, number: u8) -> Option<Size> {
        match self {
            Self::H3 => Resolution::new(number).ok().map(Size::H3),
            Self::S2 => Level::new(number).ok().map(Size::S2),
        }
    }

    /// Returns the size of its smallest cells.
    pub const fn finest(self) -> Size {
        match self {
            Self::H3 => Size::H3(Resolution::MAX),
            Self::S2 => Size::S2(Level::MAX),
        }
    }

    /// Returns all its sizes, from the largest cells to the smallest.
    pub fn sizes(self) -> impl Iterator<Item = Size> {
        (0..).map_while(move |number| self.size(number))
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name().to_uppercase())
    }
}

/// A grid, and a size of its cells.
///
/// ```
/// # use geocell_arrow::grid::Grid;
/// let size = Grid::S2.size(1).unwrap();
/// assert_eq!((size.to_string(), size.cell_count()), ("S2 level 1".into(), 24));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    /// Hexagons.
    H3(Resolution),
    /// Squares.
    S2(Level),
}

/// Evaluates one expression for a resolution or for a level.
macro_rules! either {
    ($size:expr, $own:ident => $value:expr) => {
        match $size {
            Size::H3($own) => $value,
            Size::S2($own) => $value,
        }
    };
}

impl Size {
    /// Returns its grid.
    pub const fn grid(self) -> Grid {
        match self {
            Self::H3(_) => Grid::H3,
            Self::S2(_) => Grid::S2,
        }
    }

    /// Returns the number of the resolution or the level.
    pub const fn number(self) -> u8 {
        either!(self, size => size.get())
    }

    /// Returns how many such cells the globe has.
    pub fn cell_count(self) -> u64 {
        either!(self, size => size.cell_count())
    }

    /// Returns the mean area of such a cell. H3's pentagons do not count.
    pub fn average_area_m2(self) -> f64 {
        either!(self, size => size.average_area_m2())
    }

    /// Returns the mean length of their edges.
    pub fn average_edge_length_m(self) -> f64 {
        either!(self, size => size.average_edge_length_m())
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.grid(), self.grid().size_name(), self.number())
    }
}
