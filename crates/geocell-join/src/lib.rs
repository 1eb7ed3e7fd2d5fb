#![doc = include_str!("../README.md")]
//!
//! [`Zones`] and [`Sites`] are indexes. Build one once, share it between threads, and ask it for one point or for a
//! batch. An answer is a [`Position`]: where the zone or site was among those that the index was built from.
//!
//! # Batches
//!
//! A batch is two slices of degrees, and is faster than a loop. A row with a NaN has no place, and matches nothing.
//! Any other row that is not a place is an [`Error::Row`]. A batch starts no thread: give each of yours a part of
//! the slices.
//!
//! # Features
//!
//! - `geo-types` makes a [`Shape`] of that crate's geometries.

mod batch;
mod error;
mod pairs;
mod position;
mod sites;
mod zones;

pub use error::{Error, ZoneError};
pub use geocell_latlng::{Lat, LatLng, LatLngBounds, LatLngError, Lng};
pub use geocell_shape::{Circle, Edges, Interior, Polygon, Shape, ShapeError, WideEdges};
pub use pairs::MAX_PAIRS;
pub use position::{MAX_LEN, Position};
pub use sites::{Neighbor, Radius, Sites};
pub use zones::Zones;
