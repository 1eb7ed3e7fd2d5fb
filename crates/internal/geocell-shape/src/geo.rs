use geo_types::{Geometry, LineString};
use geocell_latlng::{LatLng, LatLngError};

use crate::{Polygon, Reader, Shape, ShapeError, WideEdges, reader::vertex};

impl Shape {
    /// Reads a geometry whose x is the longitude. A `Rect` lies between parallels.
    ///
    /// # Errors
    ///
    /// If a position is not a place.
    ///
    /// ```
    /// # use geocell_latlng::LatLngBounds;
    /// # use geocell_shape::{Shape, WideEdges};
    /// let drawn = geo_types::Rect::new((-30.0, -40.0), (160.0, 75.0)).to_polygon().into();
    /// let bounds = LatLngBounds::new("-40,-30".parse()?, "75,160".parse()?)?;
    /// assert_eq!(Shape::from_geometry(&drawn, WideEdges::Long)?, bounds.into());
    /// # Ok::<(), geocell_shape::ShapeError>(())
    /// ```
    pub fn from_geometry(geometry: &Geometry, wide_edges: WideEdges) -> Result<Self, ShapeError> {
        read(geometry, Some(wide_edges))
    }
}

/// Reads it as [`Shape::from_geometry`] does with wide edges that go the short way, but for a ring
/// that [can only be meant on the flat map](Polygon).
impl TryFrom<&Geometry> for Shape {
    type Error = ShapeError;

    fn try_from(geometry: &Geometry) -> Result<Self, ShapeError> {
        read(geometry, None)
    }
}

fn read(geometry: &Geometry, way: Option<WideEdges>) -> Result<Shape, ShapeError> {
    let mut reader = Reader::new(way);
    reader.geometry(geometry).map(|()| reader.shape)
}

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
            ring.coords().map(|it| vertex([it.x, it.y])).collect::<Result<Vec<_>, _>>()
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
