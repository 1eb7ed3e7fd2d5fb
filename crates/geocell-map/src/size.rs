//! The sizes of cells, and which zoom has which.

use std::f64::consts::{PI, TAU};

use geocell_arrow::{
    CellId, CellIndex,
    arrow_array::{Float64Array, UInt64Array, cast::AsArray},
    grid::{Grid, Size},
};
use h3_grid::{CellGeometry, LatLng};
use s2tiles_store::Zoom;

use crate::options::Projection;

/// A zoom has the finest cells of which its largest tile holds at most so many, if they are of average
/// area. They are then 4 to 11 pixels wide in a tile of 256.
const CELLS_IN_A_TILE: f64 = 3500.0;

const VALID: &str = "only valid cells are gathered";

/// The share of the globe that one cell has, on average.
pub(crate) fn share(size: Size) -> f64 {
    1.0 / size.cell_count() as f64
}

/// The size of each zoom from 0 to the first that has the finest.
pub(crate) fn by_zoom(finest: Size, projection: Projection) -> Vec<(Zoom, Size)> {
    let mut sizes = Vec::new();
    for zoom in Zoom::all() {
        let fits = |&size: &Size| largest_tile(zoom, projection) <= CELLS_IN_A_TILE * share(size);
        let mut coarser =
            (0..=finest.number()).rev().filter_map(|number| finest.grid().size(number));
        let size = coarser.find(fits).unwrap_or(finest);
        sizes.push((zoom, size));
        if size == finest {
            break;
        }
    }
    sizes
}

/// The latitudes and the longitudes of the centres of cells.
pub(crate) fn centres(
    grid: Grid,
    cells: &UInt64Array,
) -> Result<[Float64Array; 2], geocell_arrow::Error> {
    let centres = grid.centers(cells)?;
    Ok([0, 1].map(|axis| centres.as_struct().column(axis).as_primitive().clone()))
}

/// The corners of a cell, anticlockwise.
pub(crate) fn corners(grid: Grid, id: u64, corners: &mut Vec<LatLng>) {
    corners.clear();
    match grid {
        Grid::H3 => corners.extend_from_slice(&CellIndex::new(id).expect(VALID).boundary()),
        Grid::S2 => corners.extend(CellId::new(id).expect(VALID).boundary()),
    }
}

/// Shows `visit` the string or the token of a cell.
pub(crate) fn spell(grid: Grid, id: u64, visit: impl FnOnce(&str)) {
    match grid {
        Grid::H3 => visit(&CellIndex::new(id).expect(VALID).to_text()),
        Grid::S2 => visit(&CellId::new(id).expect(VALID).to_token()),
    }
}

/// The share of the globe in a tile: on Web Mercator in one at the equator, and on a face in an average one.
fn largest_tile(zoom: Zoom, projection: Projection) -> f64 {
    let width = f64::from(zoom.width());
    match projection {
        // The sine of the latitude is the hyperbolic tangent of the height on the map.
        Projection::WebMercator if width == 1.0 => PI.tanh(),
        Projection::WebMercator => (TAU / width).tanh() / 2.0 / width,
        Projection::S2 => 1.0 / (6.0 * width * width),
    }
}
