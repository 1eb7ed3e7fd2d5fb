use geo_types::Geometry;
use geocell_latlng::LatLng;

use crate::{Conventions, Polygon, Reader, Shape, ShapeError, WideEdges, reader};

impl Shape {
    /// Reads a geometry whose x is the longitude. Its edges are straight, unless
    /// [`with_edges`](Self::with_edges) then says otherwise. A `Rect` lies between parallels.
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

/// Reads it as [`Shape::from_geometry`] does. An edge over 180° wide is an error, unless the long way would
/// make its ring cross itself.
impl TryFrom<&Geometry> for Shape {
    type Error = ShapeError;

    fn try_from(geometry: &Geometry) -> Result<Self, ShapeError> {
        read(geometry, None)
    }
}

fn read(geometry: &Geometry, wide_edges: Option<WideEdges>) -> Result<Shape, ShapeError> {
    let mut reader = Reader::new(Conventions { wide_edges, ..Conventions::default() });
    reader.geometry(geometry).map(|()| reader.shape)
}

/// Reads it as a [`Shape`] does: its edges are straight, and one that could go either way round is an error.
///
/// ```
/// # use geocell_shape::Polygon;
/// let rectangle = |west, east| geo_types::Rect::new((west, 10.0), (east, 20.0)).to_polygon();
/// assert!(Polygon::try_from(&rectangle(170.0, 183.0))?.exterior().contains(&"20,-177".parse()?));
/// assert!(Polygon::try_from(&rectangle(-177.0, 170.0)).is_err());
/// # Ok::<(), geocell_shape::ShapeError>(())
/// ```
impl TryFrom<&geo_types::Polygon> for Polygon {
    type Error = ShapeError;

    fn try_from(polygon: &geo_types::Polygon) -> Result<Self, ShapeError> {
        let rings = std::iter::once(polygon.exterior()).chain(polygon.interiors());
        let rings = rings.map(|ring| ring.coords().map(|coord| [coord.x, coord.y]));
        let (mut polygon, _) = reader::polygon(rings, Conventions::default())?;
        polygon.is_flat = true;
        Ok(polygon)
    }
}

/// Gives the vertices as they are. Nothing is cut at the antimeridian.
impl From<&Polygon> for geo_types::Polygon {
    fn from(polygon: &Polygon) -> Self {
        let ring = |ring: &[LatLng]| ring.iter().copied().collect();
        Self::new(ring(polygon.exterior()), polygon.holes().map(ring).collect())
    }
}
