//! Checked latitudes and longitudes.
//!
//! Every Geocell crate re-exports these types, so one [`LatLng`] serves for an S2 cell, an H3 cell
//! and a tile. Each number is labelled [`Lat`] or [`Lng`] on its way in: swapping the two does not
//! compile.
//!
//! ```
//! use geocell_latlng::{Lat, LatLng, Lng};
//!
//! let suva = LatLng::new(Lat(-18.125), Lng(178.5))?;
//! assert_eq!(suva, "-18.125, -181.5".parse()?);
//! # Ok::<(), geocell_latlng::LatLngError>(())
//! ```
//!
//! ```compile_fail,E0308
//! # use geocell_latlng::{Lat, LatLng, Lng};
//! LatLng::new(Lng(178.5), Lat(-18.125));
//! ```

#![no_std]

mod bounds;
mod error;
#[cfg(feature = "geo-types")]
mod geo;
mod point;
#[cfg(feature = "serde")]
mod serde;

pub use bounds::LatLngBounds;
pub use error::{BatchError, LatLngError};
pub use point::{Lat, LatLng, Lng};

/// The radius, in metres, of the sphere that has the surface area of the WGS 84 ellipsoid.
///
/// Every area and length in metres is measured on this sphere.
pub const EARTH_RADIUS_M: f64 = 6_371_007.180_918_475;
