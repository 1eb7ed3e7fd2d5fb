//! Which tiles to extract.

mod filter;

use geocell_shape::flat;
use s2_cell::EARTH_RADIUS_M;

pub(crate) use self::filter::Filter;
use crate::{CellId, LatLngBounds, Polygon, Shape, Zoom};

/// How closely straight lines on the map follow a great circle. The smallest tile in use is metres wide.
const TOLERANCE_M: f64 = 0.01;

/// The tiles that overlap any of some regions, within a range of zooms. A tile that only touches a
/// polygon's border is not among them. Without a region, it is all tiles of those zooms.
#[derive(Clone, Debug)]
#[must_use]
pub struct Selection {
    zooms: [Zoom; 2],
    shapes: Vec<Shape>,
    cells: Vec<CellId>,
}

impl Selection {
    /// Returns all tiles.
    pub const fn new() -> Self {
        Self { zooms: [Zoom::MIN, Zoom::MAX], shapes: Vec::new(), cells: Vec::new() }
    }

    /// Leaves out the zooms below this one.
    pub fn min_zoom(self, zoom: Zoom) -> Self {
        Self { zooms: [zoom, self.zooms[1]], ..self }
    }

    /// Leaves out the zooms above this one.
    pub fn max_zoom(self, zoom: Zoom) -> Self {
        Self { zooms: [self.zooms[0], zoom], ..self }
    }

    /// Adds a box, which may cross the antimeridian.
    pub fn bounds(self, bounds: LatLngBounds) -> Self {
        self.shape(bounds.into())
    }

    /// Adds any shape. Its edges are straight, unless it says otherwise. Lines, points and circles
    /// take every tile that they touch.
    pub fn shape(mut self, shape: Shape) -> Self {
        self.shapes.push(shape);
        self
    }

    /// Adds an S2 cell.
    pub fn cell(mut self, cell: CellId) -> Self {
        self.cells.push(cell);
        self
    }

    pub(crate) const fn has_region(&self) -> bool {
        self.shapes.len() + self.cells.len() > 0
    }

    pub(crate) fn only_bounds(&self) -> Option<LatLngBounds> {
        let mut parts = self.shapes.iter().flat_map(Shape::parts);
        match (parts.next(), parts.next(), self.cells.len()) {
            (Some(&geocell_shape::Part::Bounds(only)), None, 0) => Some(only),
            _ => None,
        }
    }

    pub(crate) fn filter(&self) -> Filter {
        let world = (!self.has_region()).then(|| LatLngBounds::WORLD.into());
        let shape = Shape::from_iter(self.shapes.iter().cloned().chain(world));
        let drawing = shape.on_the_map(TOLERANCE_M);
        let cells = self.cells.iter().flat_map(|&cell| drawn(cell));
        Filter::new(self.zooms, &drawing, cells, self.cells.iter().copied().collect())
    }
}

impl Default for Selection {
    fn default() -> Self {
        Self::new()
    }
}

/// A cell on the map, to within a millionth of its size.
fn drawn(cell: CellId) -> impl Iterator<Item = Polygon> {
    let tolerance = cell.level().min_width_m() / EARTH_RADIUS_M / 1e6;
    let ring = flat::ring_within(&cell.boundary(), tolerance);
    let polygon =
        |rings: Vec<flat::Ring>| Polygon::new(rings.concat().into_iter().map(flat::place));
    flat::draw_rings([&ring[..]]).into_iter().map(polygon)
}
