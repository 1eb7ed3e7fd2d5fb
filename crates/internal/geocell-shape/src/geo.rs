use geo_types::LineString;
use geocell_latlng::{LatLng, LatLngError};

use crate::Polygon;

/// ```
/// # use geocell_shape::Polygon;
/// let theirs = geo_types::Rect::new((170.0, 10.0), (183.0, 20.0)).to_polygon();
/// assert!(Polygon::try_from(&theirs)?.exterior().contains(&"20,-177".parse()?));
/// # Ok::<(), geocell_latlng::LatLngError>(())
/// ```
impl TryFrom<&geo_types::Polygon> for Polygon {
    type Error = LatLngError;

    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, LatLngError> {
        let ring = |ring: &LineString| {
            ring.coords().map(|&it| LatLng::try_from(it)).collect::<Result<Vec<_>, _>>()
        };
        let exterior = Self::new(ring(polygon.exterior())?);
        polygon
            .interiors()
            .iter()
            .try_fold(exterior, |so_far, hole| Ok(so_far.with_hole(ring(hole)?)))
    }
}

/// Gives the vertices as they are. Nothing is cut at the antimeridian.
impl From<&Polygon> for geo_types::Polygon {
    fn from(polygon: &Polygon) -> Self {
        let ring = |ring: &[LatLng]| ring.iter().copied().collect();
        Self::new(ring(polygon.exterior()), polygon.holes().map(ring).collect())
    }
}
