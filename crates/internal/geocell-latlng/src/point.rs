use core::{fmt, str::FromStr};

use crate::LatLngError;

/// Labels a number, or a slice of numbers, as latitude in degrees north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lat<T = f64>(pub T);

/// Labels a number, or a slice of numbers, as longitude in degrees east.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lng<T = f64>(pub T);

/// A place on the globe: a latitude within ±90° and a longitude within ±180°.
///
/// As text it is `LAT,LNG` in decimal degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LatLng {
    pub(crate) lat: f64,
    pub(crate) lng: f64,
}

impl LatLng {
    /// Checks a pair of degrees. A longitude beyond ±180 wraps, without rounding.
    ///
    /// # Errors
    ///
    /// If either number is NaN or infinite, or the latitude is beyond ±90.
    ///
    /// ```
    /// # use geocell_latlng::{Lat, LatLng, Lng};
    /// assert_eq!(LatLng::new(Lat(52.0), Lng(183.0))?.lng(), -177.0);
    /// assert!(LatLng::new(Lat(130.9), Lng(-12.4)).is_err());
    /// # Ok::<(), geocell_latlng::LatLngError>(())
    /// ```
    #[inline]
    pub const fn new(Lat(lat): Lat, Lng(lng): Lng) -> Result<Self, LatLngError> {
        if lat.abs() <= 90.0 && lng.abs() <= 180.0 {
            Ok(Self { lat, lng })
        } else if !lat.is_finite() || !lng.is_finite() {
            Err(LatLngError::NotFinite { lat, lng })
        } else if lat.abs() > 90.0 {
            Err(LatLngError::Latitude { lat, lng })
        } else {
            Ok(Self { lat, lng: wrap(lng) })
        }
    }

    /// Returns the latitude in degrees north, from −90 to 90.
    #[inline]
    pub const fn lat(self) -> f64 {
        self.lat
    }

    /// Returns the longitude in degrees east, from −180 to 180.
    #[inline]
    pub const fn lng(self) -> f64 {
        self.lng
    }
}

#[cold]
const fn wrap(lng: f64) -> f64 {
    let turn = lng % 360.0;
    if turn.abs() > 180.0 { turn - 360_f64.copysign(turn) } else { turn }
}

impl fmt::Display for LatLng {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lat.fmt(f)?;
        f.write_str(",")?;
        self.lng.fmt(f)
    }
}

impl FromStr for LatLng {
    type Err = LatLngError;

    fn from_str(text: &str) -> Result<Self, LatLngError> {
        let number = |text: &str| text.trim().parse().map_err(|_| LatLngError::Syntax);
        let (lat, lng) = text.split_once(',').ok_or(LatLngError::Syntax)?;
        Self::new(Lat(number(lat)?), Lng(number(lng)?))
    }
}
