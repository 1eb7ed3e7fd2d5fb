#![doc = include_str!("../README.md")]
//!
//! # Features
//!
//! - `geo-types` converts from and to that crate's `Polygon`, whose x is the longitude.
//! - `serde` reads and writes polygons, with their coordinates by name.

pub mod flat;
#[cfg(feature = "geo-types")]
mod geo;
mod polygon;

pub use polygon::{Interior, Polygon};
