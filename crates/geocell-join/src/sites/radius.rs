use std::f64::consts::PI;

use geocell_latlng::EARTH_RADIUS_M;

use crate::Error;

/// The greatest distance at which a site matches. A site at just that distance does.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Radius(f64);

impl Radius {
    /// Any distance.
    pub const ANY: Self = Self(f64::INFINITY);

    /// Checks a distance in metres.
    ///
    /// # Errors
    ///
    /// If it is negative or NaN.
    pub const fn from_metres(metres: f64) -> Result<Self, Error> {
        if metres >= 0.0 { Ok(Self(metres)) } else { Err(Error::Radius(metres)) }
    }

    /// Returns it in metres.
    pub const fn metres(self) -> f64 {
        self.0
    }

    /// The square of the straight line through the unit sphere. Half way round or more, it exceeds every such line.
    pub(super) fn squared_chord(self) -> f64 {
        let radians = self.0 / EARTH_RADIUS_M;
        if radians < PI { (2.0 * (radians / 2.0).sin()).powi(2) } else { 5.0 }
    }
}
