#![doc = include_str!("../README.md")]
//!
//! A tile is nested messages of Protocol Buffers, by the
//! [specification 2.1](https://github.com/mapbox/vector-tile-spec/tree/master/2.1):
//!
//! ```text
//! tile ─ layer ┬ name, version, extent       the extent is the tile's width in the layer's units
//!              ├ keys, values                each once
//!              └ feature ┬ id, type
//!                        ├ tags              pairs of indexes into those keys and values
//!                        └ geometry          commands that move a pen, each step from the last
//! ```
//!
//! Everything borrows the tile's bytes, and a level is parsed only when it is asked for. So work on
//! whole layers copies them as they are, and never looks at a feature.

mod check;
mod clip;
mod feature;
mod geometry;
mod inventory;
mod join;
mod layer;
mod mirror;
mod tile;
mod wire;
mod write;

pub use check::check;
pub use clip::{clip, tidy};
pub use feature::Feature;
pub use geometry::{Geometry, Point};
pub use inventory::Inventory;
pub use join::join;
pub use layer::Layer;
pub use mirror::mirror;
pub use tile::Tile;
pub use write::{LayerWriter, Value, encode_polygons};

/// What is wrong with a tile.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a sound vector tile: {0}")]
pub struct Error(&'static str);
