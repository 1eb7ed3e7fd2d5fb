#![doc = include_str!("../README.md")]
//!
//! Coordinates leave three things open, which are settled here for every grid:
//!
//! | Question | Answer |
//! |---|---|
//! | Which way does an edge go that is over 180° wide? | The short way, unless [`WideEdges`] says otherwise |
//! | What lies between two vertices? | The grid's own kind of line, unless [`Edges`] says otherwise |
//! | Which side of a ring is inside? | See [`Interior`] and [`Polygon`] |
//!
//! # Features
//!
//! - `geo-types` converts from and to that crate's geometries, whose x is the longitude.
//! - `serde` reads and writes polygons, with their coordinates by name.
//! - `well-known` reads WKT and WKB.

mod circle;
pub mod crs;
mod error;
pub mod flat;
#[cfg(feature = "geo-types")]
mod geo;
#[cfg(any(feature = "geo-types", feature = "well-known"))]
mod geometry;
mod polygon;
mod reader;
mod shape;
mod sides;
#[cfg(feature = "well-known")]
pub mod well_known;

pub use circle::Circle;
pub use error::ShapeError;
pub use polygon::{Interior, Polygon};
pub use reader::{Reader, WideEdges};
pub use shape::{Edges, Part, Shape};
