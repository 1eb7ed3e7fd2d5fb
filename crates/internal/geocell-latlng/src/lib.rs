#![doc = include_str!("../README.md")]
//!
//! Each number is labelled [`Lat`] or [`Lng`] on its way in, so swapping the two does not compile:
//!
//! ```compile_fail,E0308
//! # use geocell_latlng::{Lat, LatLng, Lng};
//! LatLng::new(Lng(178.5), Lat(-18.125));
//! ```
//!
//! # Features
//!
//! - `geo-types` converts from and to that crate's `Point` and `Coord`.
//! - `serde` writes coordinates by name, as `{"lat": …, "lng": …}`, and checks what it reads. In
//!   JSON it refuses a bare pair, which does not say which number is which.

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
