#![doc = include_str!("../README.md")]
//!
//! A [`Region`] is a shape, or several. [`Region::cells`] gives its cells of one level, and a
//! [`Coverer`] a few of mixed levels. A [`CellUnion`] is a set of cells.
//!
//! Edges are great circles, and which side of them a place is on is decided by exact predicates. A
//! cell that comes within about 20 nanometres of a shape counts as touching it, so a covering holds
//! the cell of every point of its shape, however that point was rounded.
//!
//! # Features
//!
//! - `geo-types` makes regions and polygons from that crate's geometries.
//! - `serde` reads and writes cells, unions and polygons, and checks what it reads.

mod cap;
mod coverer;
mod edges;
mod error;
#[cfg(feature = "geo-types")]
mod geo;
mod patch;
mod predicates;
mod rectangle;
mod region;
mod ring;
#[cfg(feature = "serde")]
mod serde;
mod union;

pub use coverer::{Coverer, MAX_CELLS};
pub use error::Error;
pub use geocell_shape::{Interior, Polygon};
pub use region::Region;
pub use s2_cell::{CellId, Lat, LatLng, LatLngBounds, LatLngError, Level, Lng};
pub use union::CellUnion;
