//! The sizes of cells, and which zoom has which.

use std::f64::consts::{PI, TAU};

use geocell_arrow::{
    CellId, CellIndex, Column, Options,
    arrow_array::{ArrayRef, Float64Array, UInt64Array, cast::AsArray},
    h3, s2,
};
use h3_grid::{CellGeometry, LatLng};

use crate::{Level, Projection, Resolution, Zoom};

/// A zoom has the finest cells of which its largest tile holds at most so many, if they are of average
/// area. They are then 4 to 11 pixels wide in a tile of 256.
const CELLS_IN_A_TILE: f64 = 3500.0;

const VALID: &str = "only valid cells are gathered";

/// A grid, and a size of its cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Size {
    /// Hexagons.
    H3(Resolution),
    /// Squares.
    S2(Level),
}

impl Size {
    pub(crate) const fn number(self) -> u8 {
        match self {
            Self::H3(resolution) => resolution.get(),
            Self::S2(level) => level.get(),
        }
    }

    /// The names of the grid and of its sizes.
    pub(crate) const fn names(self) -> [&'static str; 2] {
        match self {
            Self::H3(_) => ["h3", "resolution"],
            Self::S2(_) => ["s2", "level"],
        }
    }

    pub(crate) fn describe(self) -> String {
        format!("{} {} {}", self.names()[0].to_uppercase(), self.names()[1], self.number())
    }

    fn parent(self) -> Option<Self> {
        let number = self.number().checked_sub(1)?;
        match self {
            Self::H3(_) => Resolution::new(number).ok().map(Self::H3),
            Self::S2(_) => Level::new(number).ok().map(Self::S2),
        }
    }

    /// The share of the globe that one cell has, on average.
    pub(crate) fn share(self) -> f64 {
        1.0 / match self {
            Self::H3(resolution) => resolution.cell_count(),
            Self::S2(level) => level.cell_count(),
        } as f64
    }

    /// The size of each zoom from 0 to the first that has this one.
    pub(crate) fn by_zoom(self, projection: Projection) -> Vec<(Zoom, Self)> {
        let mut sizes = Vec::new();
        for zoom in Zoom::all() {
            let fits =
                |size: &Self| largest_tile(zoom, projection) <= CELLS_IN_A_TILE * size.share();
            let size =
                std::iter::successors(Some(self), |it| it.parent()).find(fits).unwrap_or(self);
            sizes.push((zoom, size));
            if size == self {
                break;
            }
        }
        sizes
    }

    pub(crate) fn of_points(
        self,
        lats: &Column,
        lngs: &Column,
    ) -> Result<ArrayRef, geocell_arrow::Error> {
        let (lats, lngs, options) = (lats.clone(), lngs.clone(), &Options::new());
        match self {
            Self::H3(resolution) => h3::latlng_to_cell(lats, lngs, resolution, options),
            Self::S2(level) => s2::latlng_to_cell(lats, lngs, level, options),
        }
    }

    /// The latitudes and the longitudes of the centres of cells of its grid.
    pub(crate) fn centres(
        self,
        cells: &UInt64Array,
    ) -> Result<[Float64Array; 2], geocell_arrow::Error> {
        let centres = match self {
            Self::H3(_) => h3::cell_to_latlng(cells, &Options::new()),
            Self::S2(_) => s2::cell_to_latlng(cells, &Options::new()),
        }?;
        Ok([0, 1].map(|axis| centres.as_struct().column(axis).as_primitive().clone()))
    }

    /// The corners of a cell of its grid, anticlockwise.
    pub(crate) fn corners(self, id: u64, corners: &mut Vec<LatLng>) {
        corners.clear();
        match self {
            Self::H3(_) => corners.extend_from_slice(&CellIndex::new(id).expect(VALID).boundary()),
            Self::S2(_) => corners.extend(CellId::new(id).expect(VALID).boundary()),
        }
    }

    /// Shows `visit` the string or the token of a cell of its grid.
    pub(crate) fn spell(self, id: u64, visit: impl FnOnce(&str)) {
        match self {
            Self::H3(_) => visit(&CellIndex::new(id).expect(VALID).to_text()),
            Self::S2(_) => visit(&CellId::new(id).expect(VALID).to_token()),
        }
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
