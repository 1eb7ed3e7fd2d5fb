//! Which tiles to extract.

mod filter;

use s2_cell::Xyz;
use s2tiles_io::{Lat, Lng};

pub(crate) use self::filter::Filter;
use crate::{CellId, LatLng, LatLngBounds, Polygon, Zoom};

/// The tiles that overlap any of some regions, within a range of zooms. A tile that only touches a
/// region's border is not among them. Without a region, it is all tiles of those zooms.
#[derive(Clone, Debug)]
#[must_use]
pub struct Selection {
    zooms: [Zoom; 2],
    bounds: Vec<LatLngBounds>,
    polygons: Vec<Polygon>,
    cells: Vec<CellId>,
}

impl Selection {
    /// Returns all tiles.
    pub const fn new() -> Self {
        Self {
            zooms: [Zoom::MIN, Zoom::MAX],
            bounds: Vec::new(),
            polygons: Vec::new(),
            cells: Vec::new(),
        }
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
    pub fn bounds(mut self, bounds: LatLngBounds) -> Self {
        self.bounds.push(bounds);
        self
    }

    /// Adds a polygon whose edges are straight in latitude and longitude, as in GeoJSON.
    pub fn polygon(mut self, polygon: Polygon) -> Self {
        self.polygons.push(polygon);
        self
    }

    /// Adds an S2 cell.
    pub fn cell(mut self, cell: CellId) -> Self {
        self.cells.push(cell);
        self
    }

    pub(crate) const fn has_region(&self) -> bool {
        self.bounds.len() + self.polygons.len() + self.cells.len() > 0
    }

    pub(crate) fn only_bounds(&self) -> Option<LatLngBounds> {
        match (&self.bounds[..], self.polygons.len() + self.cells.len()) {
            (&[only], 0) => Some(only),
            _ => None,
        }
    }

    pub(crate) fn filter(&self) -> Filter {
        let boxes =
            self.bounds.iter().copied().chain((!self.has_region()).then_some(LatLngBounds::WORLD));
        let drawn: Vec<_> = boxes.map(Polygon::from).chain(self.polygons.iter().cloned()).collect();
        let with_cells: Vec<_> =
            drawn.iter().cloned().chain(self.cells.iter().copied().map(on_the_map)).collect();
        Filter::new(self.zooms, &with_cells, &drawn, self.cells.iter().copied().collect())
    }
}

impl Default for Selection {
    fn default() -> Self {
        Self::new()
    }
}

/// A cell with enough vertices for straight lines to follow its great circles.
fn on_the_map(cell: CellId) -> Polygon {
    let (corners, steps) =
        (cell.boundary_xyz().map(Xyz::to_array), (1024_u32 >> cell.level().get().min(8)).max(4));
    let point = |n: u32| {
        let (side, share) = ((n / steps) as usize, f64::from(n % steps) / f64::from(steps));
        let [x, y, z] = [0, 1, 2].map(|axis| {
            corners[side % 4][axis] * (1.0 - share) + corners[(side + 1) % 4][axis] * share
        });
        Xyz::new(x, y, z).map_or(cell.center(), LatLng::from)
    };
    // A corner at a pole is a line on the map, from the meridian that leads to it to the next.
    let vertices = (1..=4 * steps).flat_map(|n| match point(n) {
        pole if pole.lat().abs() == 90.0 => {
            [n - 1, n + 1].map(|it| LatLng::new(Lat(pole.lat()), Lng(point(it).lng())).ok())
        }
        other => [Some(other), None],
    });
    Polygon::new(vertices.flatten())
}
