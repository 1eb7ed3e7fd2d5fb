#![doc = include_str!("../README.md")]
//!
//! For many points at once, see [`encode_batch`] and [`decode_batch`]; for columns of plain `u64`
//! with missing rows, [`encode_ids`] and the other `_ids` functions.
//!
//! For shapes, see [`fill`] for
//! polygons, [`trace`] for a line, [`cover`] for any [`Shape`], and [`outline`] for the way back.
//!
//! # Exactness
//!
//! A place gets the cell that H3 4.5 gives it. The two libraries round differently, which can only
//! matter within some tens of nanometres of an edge; no round coordinate lies on one. Distances,
//! rings and paths are right across pentagons too, where the official library fails or refuses.
//!
//! # Features
//!
//! - `geo-types` converts [`Polygon`] and [`LatLng`] from and to that crate's types, reads its
//!   geometries as shapes, and draws cells as its polygons.
//! - `serde` checks what it reads. An index is a string in JSON, and a `u64` in binary formats.

mod batch;
mod border;
mod boundary;
mod cover;
mod disc;
mod error;
mod estimate;
mod fill;
#[cfg(feature = "geo-types")]
mod geo;
mod geodesic;
mod geometry;
mod local_ij;
mod outline;
mod path;
mod projection;
mod rings;
mod search;
mod tables;
mod trace;
mod traversal;

pub use batch::{
    ancestor_ids, decode_batch, decode_ids, encode_batch, encode_ids, format_ids, parse_ids,
    validate_ids,
};
pub use boundary::Boundary;
pub use cover::{cover, cover_compact, cover_with_interior};
pub use error::GridError;
pub use estimate::estimate_cover;
pub use fill::{Containment, fill, fill_compact};
#[cfg(feature = "geo-types")]
pub use geo::cell_polygon;
pub use geocell_latlng::{BatchError, EARTH_RADIUS_M, Lat, LatLng, LatLngBounds, LatLngError, Lng};
pub use geocell_shape::{Circle, Edges, Interior, Polygon, Shape, ShapeError, WideEdges};
pub use geometry::{CellGeometry, EdgeGeometry, Face, ResolutionGeometry, VertexGeometry};
pub use h3_index::{
    BaseCell, CellIndex, Cells, Digit, DirectedEdgeIndex, Error, Fault, Fields, Index, Mode,
    Resolution, Text, VertexIndex, compact, uncompact,
};
pub use local_ij::LocalIj;
pub use outline::outline;
pub use trace::trace;
pub use traversal::Traversal;

/// The traits, for a glob import.
pub mod prelude {
    pub use crate::{CellGeometry, EdgeGeometry, ResolutionGeometry, Traversal, VertexGeometry};
}

mod sealed {
    pub trait Sealed: Copy {}

    impl Sealed for crate::CellIndex {}
    impl Sealed for crate::DirectedEdgeIndex {}
    impl Sealed for crate::Resolution {}
    impl Sealed for crate::VertexIndex {}
}

#[inline]
fn raw(cell: CellIndex) -> h3_lattice::Cell {
    h3_lattice::Cell(cell.get())
}
