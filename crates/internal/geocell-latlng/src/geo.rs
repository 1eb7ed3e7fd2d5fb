//! In `geo-types`, x is the longitude.

use geo_types::{Coord, Point};

use crate::{Lat, LatLng, LatLngError, Lng};

impl TryFrom<Coord> for LatLng {
    type Error = LatLngError;

    fn try_from(Coord { x, y }: Coord) -> Result<Self, LatLngError> {
        Self::new(Lat(y), Lng(x))
    }
}

/// ```
/// # use geocell_latlng::LatLng;
/// let theirs = geo_types::Point::new(178.5, -18.125);
/// let ours = LatLng::try_from(theirs)?;
/// assert_eq!((ours.lat(), geo_types::Point::from(ours)), (-18.125, theirs));
/// # Ok::<(), geocell_latlng::LatLngError>(())
/// ```
impl TryFrom<Point> for LatLng {
    type Error = LatLngError;

    fn try_from(Point(coord): Point) -> Result<Self, LatLngError> {
        coord.try_into()
    }
}

impl From<LatLng> for Coord {
    fn from(LatLng { lat, lng }: LatLng) -> Self {
        Self { x: lng, y: lat }
    }
}

impl From<LatLng> for Point {
    fn from(point: LatLng) -> Self {
        Self(point.into())
    }
}
