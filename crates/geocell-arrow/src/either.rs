//! The column functions that a [`Grid`] or a [`Size`] chooses at run time.

use arrow_array::ArrayRef;

use crate::{
    CellId, CellIndex, CellType, Column, Options,
    error::Result,
    functions::text,
    grid::{Grid, Size},
    h3, s2,
    table::arguments,
};

/// Defines methods that call a function of [`h3`] or of [`s2`].
macro_rules! methods {
    ($($(#[$doc:meta])* $name:ident: $h3:ident, $s2:ident;)+) => {$(
        $(#[$doc])*
        pub fn $name(self, cells: impl Into<Column>) -> Result<ArrayRef> {
            match self {
                Self::H3 => h3::$h3(cells, &Options::new()),
                Self::S2 => s2::$s2(cells, &Options::new()),
            }
        }
    )+};
}

impl Grid {
    methods! {
        /// Returns the centre of each cell, as [`h3::cell_to_latlng`] does.
        centers: cell_to_latlng, cell_to_latlng;
        /// Returns the polygon of each cell, as [`h3::cell_to_wkb`] does.
        polygons: cell_to_wkb, cell_to_wkb;
        /// Returns the resolution or the level of each cell, as `Int32`.
        size_numbers: get_resolution, get_level;
    }

    /// Returns the same cells in another type. An edge or a vertex of H3 is an error.
    pub fn spell(self, cells: impl Into<Column>, cell_type: CellType) -> Result<ArrayRef> {
        let convert = match (self, matches!(cell_type, CellType::UInt64 | CellType::Int64)) {
            (Self::H3, true) => text::integers::<CellIndex>,
            (Self::S2, true) => text::integers::<CellId>,
            (Self::H3, false) => text::texts::<CellIndex>,
            (Self::S2, false) => text::texts::<CellId>,
        };
        convert(&arguments![cells], &Options::new().cell_type(cell_type))
    }
}

impl Size {
    /// Returns the cell that holds each place, as [`h3::latlng_to_cell`] does.
    pub fn cells_at(
        self,
        lats: impl Into<Column>,
        lngs: impl Into<Column>,
        cell_type: CellType,
    ) -> Result<ArrayRef> {
        let options = &Options::new().cell_type(cell_type);
        match self {
            Self::H3(resolution) => h3::latlng_to_cell(lats, lngs, resolution, options),
            Self::S2(level) => s2::latlng_to_cell(lats, lngs, level, options),
        }
    }
}
