use geo_types::{Coord, Geometry};

use crate::{Error, Lat, LatLng, LatLngBounds, Lng, Polygon, Region};

/// Takes x as the longitude. A `Rect` lies between parallels, and all other edges are great circles.
///
/// ```
/// # use s2_region::{Level, Region};
/// let point = geo_types::Geometry::from(geo_types::Point::new(-74.006, 40.7128));
/// assert!(Region::try_from(&point)?.cells(Level::new(8)?).eq(["89c25".parse()?]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl TryFrom<&Geometry> for Region {
    type Error = Error;

    fn try_from(geometry: &Geometry) -> Result<Self, Error> {
        let place = |&it: &Coord| LatLng::try_from(it);
        let line = |coords: &[Coord]| {
            Self::line(&coords.iter().map(place).collect::<Result<Vec<_>, _>>()?)
        };
        let polygon = |polygon: &geo_types::Polygon| Self::polygon(&Polygon::try_from(polygon)?);
        match geometry {
            Geometry::Point(point) => line(&[point.0]),
            Geometry::Line(it) => line(&[it.start, it.end]),
            Geometry::LineString(it) => line(&it.0),
            Geometry::Polygon(it) => polygon(it),
            Geometry::Triangle(it) => polygon(&it.to_polygon()),
            Geometry::MultiPoint(points) => points.iter().map(|point| line(&[point.0])).collect(),
            Geometry::MultiLineString(lines) => lines.iter().map(|it| line(&it.0)).collect(),
            Geometry::MultiPolygon(polygons) => polygons.iter().map(polygon).collect(),
            Geometry::GeometryCollection(all) => all.iter().map(Self::try_from).collect(),
            Geometry::Rect(it) => {
                let (min, max) = (it.min(), it.max());
                Ok(LatLngBounds::from_sides(Lat([min.y, max.y]), Lng([min.x, max.x]))?.into())
            }
        }
    }
}
