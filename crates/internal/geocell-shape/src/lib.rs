#![doc = include_str!("../README.md")]
//!
//! Coordinates leave three things open, which are settled here for every grid:
//!
//! | Question | Answer |
//! |---|---|
//! | Which way does an edge go that is over 180° wide? | As [`WideEdges`] says. If nothing settles it, it is an error |
//! | What lies between two vertices? | A straight line on the map, unless [`Edges`] says otherwise |
//! | Which side of a ring is inside? | See [`Interior`] and [`Polygon`] |
//!
//! # Features
//!
//! - `geo-types` converts from and to that crate's geometries, whose x is the longitude.
//! - `serde` reads and writes polygons, with their coordinates by name.
//! - `well-known` reads WKT, WKB and GeoJSON, and what a file says of its coordinate reference system.

mod circle;
#[cfg(feature = "well-known")]
mod column;
mod crossing;
#[cfg(feature = "well-known")]
pub mod crs;
mod error;
pub mod flat;
#[cfg(feature = "geo-types")]
mod geo;
#[cfg(feature = "well-known")]
pub mod geojson;
#[cfg(any(feature = "geo-types", feature = "well-known"))]
mod geometry;
mod globe;
#[cfg(feature = "well-known")]
mod members;
mod polygon;
mod reader;
mod shape;
mod sides;
pub mod sphere;
#[cfg(feature = "well-known")]
pub mod well_known;
mod wide;

pub use circle::Circle;
#[cfg(feature = "well-known")]
pub use column::ColumnMetadata;
pub use crossing::Crossing;
pub use error::ShapeError;
pub use polygon::{Interior, Polygon};
pub use reader::{Conventions, Reader};
pub use shape::{EdgeRule, Edges, Part, Shape};
pub use wide::WideEdges;
