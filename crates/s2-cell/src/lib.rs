#![doc = include_str!("../README.md")]
//!
//! Start at [`CellId`]. For many points at once, see [`encode_batch`] and [`decode_batch`].
//! For columns of plain `u64` with missing rows, see [`encode_ids`] and the other `_ids` functions.
//!
//! # Coordinate spaces
//!
//! A place becomes a cell by way of these types. Each converts to its neighbours with [`From`].
//!
//! | Type | What it is | Range |
//! |---|---|---|
//! | [`LatLng`] | Degrees north and east | ±90, ±180 |
//! | [`Xyz`] | A direction from the centre of the globe | not zero |
//! | [`FaceUv`] | Where that direction meets a [`Face`] of the surrounding cube | ±1 |
//! | [`FaceSt`] | The same, warped to even out the areas of cells | 0 to 1 |
//! | [`FaceSiTi`] | The same in half leaves, to name the centres and corners of all cells | 0 to 2³¹ |
//! | [`FaceIj`] | The column and row of a leaf, a cell of level 30 | 0 to 2³⁰ − 1 |
//! | [`HilbertPosition`] | The number of that leaf along the face's Hilbert curve | 0 to 2⁶⁰ − 1 |
//!
//! # Exactness
//!
//! A place gets the cell that the official C++ library gives it, also on the edge between two
//! cells, where round coordinates lie. Like that library, this crate settles a place within a few
//! nanometres of an edge with the platform's sine and cosine. Centres are within 1e-13° of the
//! official ones, and have the same bits on every platform.
//!
//! # Features
//!
//! - `std` (default) detects the processor's vector instructions at run time and uses the platform's
//!   trigonometry. Without it the crate is `no_std`, and uses the instructions of the compile target
//!   and the `libm` crate.
//! - `serde` checks what it reads. A cell is its token in JSON, and a `u64` in binary formats.
//! - `geo-types` converts [`LatLng`] from and to that crate's `Point` and `Coord`.

#![no_std]

#[cfg(test)]
extern crate std;

mod batch;
mod cell;
mod coords;
mod curve;
mod error;
mod estimate;
mod face;
mod face_digits;
mod geometry;
mod hierarchy;
mod hilbert;
mod level;
mod locate;
mod metrics;
mod neighbors;
mod token;

pub use batch::{
    ancestor_ids, decode_batch, decode_ids, encode_batch, encode_ids, format_ids, parse_ids,
    validate_ids,
};
pub use cell::CellId;
pub use coords::{FaceIj, FaceSiTi, FaceSt, FaceUv, HilbertPosition, Xyz};
pub use curve::Cells;
pub use error::Error;
pub use face::Face;
pub use geocell_latlng::{BatchError, EARTH_RADIUS_M, Lat, LatLng, LatLngBounds, LatLngError, Lng};
pub use hierarchy::ChildPosition;
pub use level::Level;
pub use token::Token;
