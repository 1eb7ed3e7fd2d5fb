#![doc = include_str!("../README.md")]
//!
//! For many points at once, see [`encode_batch`] and [`decode_batch`]. For shapes, see [`fill`] and
//! [`outline`].
//!
//! # Exactness
//!
//! A place gets the cell that H3 4.5 gives it. The two libraries round differently, which can only
//! matter within some tens of nanometres of an edge; no round coordinate lies on one. Distances,
//! rings and paths are right across pentagons too, where the official library fails or refuses.
//!
//! # Features
//!
//! - `geo-types` converts [`Polygon`] and [`LatLng`] from and to that crate's types.
//! - `serde` checks what it reads. An index is a string in JSON, and a `u64` in binary formats.

mod batch;
mod boundary;
mod error;
mod fill;
mod geodesic;
mod geometry;
mod local_ij;
mod outline;
mod path;
mod projection;
mod rings;
mod tables;
mod traversal;

pub use batch::{decode_batch, encode_batch};
pub use boundary::Boundary;
pub use error::GridError;
pub use fill::{Containment, fill, fill_compact};
pub use geocell_latlng::{BatchError, EARTH_RADIUS_M, Lat, LatLng, LatLngBounds, LatLngError, Lng};
pub use geocell_shape::{Interior, Polygon};
pub use geometry::{CellGeometry, EdgeGeometry, Face, ResolutionGeometry, VertexGeometry};
pub use h3_index::{
    BaseCell, CellIndex, Cells, Digit, DirectedEdgeIndex, Error, Fault, Fields, Index, Mode,
    Resolution, Text, VertexIndex, compact, uncompact,
};
pub use local_ij::LocalIj;
pub use outline::outline;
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
