#![doc = include_str!("../README.md")]
//!
//! A [`Region`] is a shape, or several. [`Region::cells`] gives its cells of one level, and a
//! [`Coverer`] a few of mixed levels. A [`CellUnion`] is a set of cells.
//!
//! Edges between [`LatLng`]s are great circles, and which side of them a place is on is decided by exact
//! predicates. Those of a geometry are straight on the map, as in GeoJSON: see [`Region::shape`]. A cell
//! that comes within about 20 nanometres of a shape counts as touching it, so a covering holds the cell of
//! every point of its shape, however that point was rounded.
//!
//! # Features
//!
//! - `geo-types` makes regions and polygons from that crate's geometries, and draws cells as its
//!   polygons.
//! - `serde` reads and writes cells, unions and polygons, and checks what it reads.

mod arcs;
mod cap;
mod coverer;
mod error;
mod extent;
#[cfg(feature = "geo-types")]
mod geo;
mod holed;
mod outline;
mod part;
mod patch;
mod rectangle;
mod region;
#[cfg(feature = "serde")]
mod serde;
mod straight;
mod union;

pub use coverer::{Coverer, MAX_CELLS};
pub use error::Error;
#[cfg(feature = "geo-types")]
pub use geo::cell_polygon;
pub use geocell_shape::{Circle, Edges, Interior, Polygon, Shape, ShapeError, WideEdges};
pub use region::Region;
pub use s2_cell::{CellId, Lat, LatLng, LatLngBounds, LatLngError, Level, Lng};
pub use union::CellUnion;
