use geo_types::MultiPolygon;
use geocell_shape::flat::{draw_cell, to_geo};

use crate::{CellIndex, prelude::*};

/// Returns a cell as it is drawn on the flat map: cut in two at the antimeridian, closed over a pole,
/// and with more vertices where a long edge curves.
///
/// ```
/// # use h3_grid::{CellIndex, cell_polygon};
/// let [plain, on_the_antimeridian]: [CellIndex; 2] = ["8928308280fffff".parse()?, "807ffffffffffff".parse()?];
/// assert_eq!(cell_polygon(plain).0[0].exterior().0.len(), 7);
/// assert_eq!(cell_polygon(on_the_antimeridian).0.len(), 2);
/// # Ok::<(), h3_grid::Error>(())
/// ```
pub fn cell_polygon(cell: CellIndex) -> MultiPolygon {
    to_geo(draw_cell(&cell.boundary()))
}
