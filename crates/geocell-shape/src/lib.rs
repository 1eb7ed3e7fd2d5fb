//! Polygons on the globe. `s2-region` and `h3-grid` re-export these types, so one polygon serves both.
//!
//! # Features
//!
//! `geo-types` converts from and to that crate's `Polygon`, whose x is the longitude.

pub mod flat;
#[cfg(feature = "geo-types")]
mod geo;
mod polygon;

pub use polygon::{Interior, Polygon};
