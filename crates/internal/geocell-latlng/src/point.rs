use core::{fmt, str::FromStr};

use crate::{EARTH_RADIUS_M, LatLngError};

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

    /// Checks a pair of radians.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new), with the angles in degrees.
    ///
    /// ```
    /// # use geocell_latlng::{Lat, LatLng, Lng};
    /// use std::f64::consts::{FRAC_PI_2, PI};
    ///
    /// let pole = LatLng::from_radians(Lat(FRAC_PI_2), Lng(-PI))?;
    /// assert_eq!((pole.lat(), pole.lng(), pole.lng_radians()), (90.0, -180.0, -PI));
    /// # Ok::<(), geocell_latlng::LatLngError>(())
    /// ```
    #[inline]
    pub const fn from_radians(Lat(lat): Lat, Lng(lng): Lng) -> Result<Self, LatLngError> {
        Self::new(Lat(lat.to_degrees()), Lng(lng.to_degrees()))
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

    /// Returns the latitude in radians, from −π/2 to π/2.
    #[inline]
    pub const fn lat_radians(self) -> f64 {
        self.lat.to_radians()
    }

    /// Returns the longitude in radians, from −π to π.
    #[inline]
    pub const fn lng_radians(self) -> f64 {
        self.lng.to_radians()
    }

    /// Returns the great-circle distance on the unit sphere, from 0 to π.
    pub fn distance_radians(self, other: Self) -> f64 {
        // The haversine formula loses half its digits near the antipode. The haversine of the
        // distance to the antipode has them there, and the ratio of the two is right everywhere.
        let haversine = |degrees: f64| {
            let sine = libm::sin(degrees.to_radians() / 2.0);
            sine * sine
        };
        let cosines = libm::cos(self.lat_radians()) * libm::cos(other.lat_radians());
        let east = (other.lng - self.lng).abs();
        let near = haversine(other.lat - self.lat) + cosines * haversine(east.min(360.0 - east));
        let far = haversine(other.lat + self.lat) + cosines * haversine(180.0 - east);
        2.0 * libm::atan2(libm::sqrt(near), libm::sqrt(far))
    }

    /// Returns the great-circle distance in metres, on a sphere of [`EARTH_RADIUS_M`].
    ///
    /// ```
    /// # use geocell_latlng::LatLng;
    /// let [equator, pole]: [LatLng; 2] = ["0,2.35".parse()?, "90,0".parse()?];
    /// assert_eq!(equator.distance_m(pole).round(), 10_007_555.0);
    /// # Ok::<(), geocell_latlng::LatLngError>(())
    /// ```
    #[doc(alias = "great_circle_distance", alias = "haversine")]
    pub fn distance_m(self, other: Self) -> f64 {
        self.distance_radians(other) * EARTH_RADIUS_M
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
