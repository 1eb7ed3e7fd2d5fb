use geo_types::{Geometry, MultiPolygon};
use geocell_shape::flat::{draw_cell, to_geo};

use crate::{CellId, Error, Region, Shape};

/// Returns a cell as it is drawn on the flat map: cut in two at the antimeridian, closed over a pole,
/// and with more vertices where a long edge curves.
///
/// ```
/// # use s2_region::{CellId, cell_polygon};
/// let [plain, on_the_antimeridian]: [CellId; 2] = ["89c25".parse()?, "7".parse()?];
/// assert_eq!(cell_polygon(plain).0[0].exterior().0.len(), 5);
/// assert_eq!(cell_polygon(on_the_antimeridian).0.len(), 2);
/// # Ok::<(), s2_cell::Error>(())
/// ```
pub fn cell_polygon(cell: CellId) -> MultiPolygon {
    to_geo(draw_cell(&cell.boundary()))
}

/// Takes x as the longitude. Edges are straight on the map, and one over 180° wide is an error.
/// [`Shape::from_geometry`] and [`Shape::with_edges`] have the other choices.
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
        Self::shape(&Shape::try_from(geometry)?)
    }
}
