//! Reading any geometry that has the traits of `geo-traits`.

use geo_traits::{
    CoordTrait, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait, LineTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait, RectTrait,
    TriangleTrait,
};
use geocell_latlng::{Lat, LatLngBounds, Lng};

use crate::{Reader, ShapeError, flat::Point};

impl Reader {
    /// Takes x as the longitude. A rectangle lies between parallels, however wide it is.
    pub(crate) fn geometry(
        &mut self,
        geometry: &impl GeometryTrait<T = f64>,
    ) -> Result<(), ShapeError> {
        match geometry.as_type() {
            GeometryType::Point(it) => self.their_point(it),
            GeometryType::Line(it) => self.line(it.coords().iter().map(position)),
            GeometryType::LineString(it) => self.line(positions(it)),
            GeometryType::Triangle(it) => self.polygon([it.coords().iter().map(position)]),
            GeometryType::Polygon(it) => self.their_polygon(it),
            GeometryType::MultiPoint(all) => all.points().try_for_each(|it| self.their_point(&it)),
            GeometryType::MultiLineString(all) => {
                all.line_strings().try_for_each(|it| self.line(positions(&it)))
            }
            GeometryType::MultiPolygon(all) => {
                all.polygons().try_for_each(|it| self.their_polygon(&it))
            }
            GeometryType::GeometryCollection(all) => {
                all.geometries().try_for_each(|it| self.geometry(&it))
            }
            GeometryType::Rect(it) => {
                let ([west, south], [east, north]) = (position(&it.min()), position(&it.max()));
                let bounds = LatLngBounds::from_sides(Lat([south, north]), Lng([west, east]))?;
                self.shape.extend([bounds.into()]);
                Ok(())
            }
        }
    }

    fn their_point(&mut self, point: &impl PointTrait<T = f64>) -> Result<(), ShapeError> {
        point.coord().map_or(Ok(()), |it| self.point(position(&it)))
    }

    fn their_polygon(&mut self, polygon: &impl PolygonTrait<T = f64>) -> Result<(), ShapeError> {
        let rings = polygon.exterior().into_iter().chain(polygon.interiors());
        self.polygon(rings.map(|ring| Vec::from_iter(positions(&ring))))
    }
}

fn position(coord: &impl CoordTrait<T = f64>) -> Point {
    [coord.x(), coord.y()]
}

fn positions(line: &impl LineStringTrait<T = f64>) -> impl Iterator<Item = Point> {
    line.coords().map(|it| position(&it))
}
