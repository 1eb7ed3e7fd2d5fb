//! Columns of cells, in either grid.

use std::{fmt, sync::Arc};

use geocell_arrow::{
    CellType, Level, Options, Resolution,
    arrow_array::{ArrayRef, UInt64Array},
    arrow_schema::{DataType, Field},
    h3, s2,
};
use geocell_table::{Format, Grid, Points};

/// How a column holds its cells.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Ids {
    /// H3 strings and S2 tokens
    Text,
    /// Unsigned 64-bit integers
    Unsigned,
    /// The same bits as signed integers, for Spark and SQL
    Signed,
}

impl Ids {
    pub(crate) const HELP: &str =
        "How cells are written [default: unsigned in Parquet, and else text]";

    pub(crate) fn or_usual(given: Option<Self>, format: Format) -> Self {
        given.unwrap_or(if format.is_parquet() { Self::Unsigned } else { Self::Text })
    }

    pub(crate) fn field(self, name: &str) -> Field {
        let data_type = match self {
            Self::Text => DataType::Utf8,
            Self::Unsigned => DataType::UInt64,
            Self::Signed => DataType::Int64,
        };
        Field::new(name, data_type, true)
    }

    fn options(self) -> Options {
        Options::new().cell_type(match self {
            Self::Text => CellType::Utf8,
            Self::Unsigned => CellType::UInt64,
            Self::Signed => CellType::Int64,
        })
    }

    pub(crate) fn spell(self, grid: Grid, cells: &UInt64Array) -> anyhow::Result<ArrayRef> {
        Ok(match (self, grid) {
            (Self::Unsigned, _) => Arc::new(cells.clone()),
            (Self::Signed, Grid::H3) => h3::str_to_int(cells, &self.options())?,
            (Self::Signed, Grid::S2) => s2::token_to_cell(cells, &self.options())?,
            (Self::Text, Grid::H3) => h3::int_to_str(cells, &self.options())?,
            (Self::Text, Grid::S2) => s2::cell_to_token(cells, &self.options())?,
        })
    }
}

/// The polygon of each cell, as WKB.
pub(crate) fn polygons(grid: Grid, cells: &UInt64Array) -> anyhow::Result<ArrayRef> {
    Ok(match grid {
        Grid::H3 => h3::cell_to_wkb(cells, &Options::new()),
        Grid::S2 => s2::cell_to_wkb(cells, &Options::new()),
    }?)
}

/// A level or a resolution. It is displayed as the name of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Size {
    S2(Level),
    H3(Resolution),
}

impl Size {
    pub(crate) const fn grid(self) -> Grid {
        match self {
            Self::S2(_) => Grid::S2,
            Self::H3(_) => Grid::H3,
        }
    }

    pub(crate) fn cells(
        self,
        Points { lats, lngs }: &Points,
        ids: Ids,
    ) -> anyhow::Result<ArrayRef> {
        Ok(match self {
            Self::S2(level) => s2::latlng_to_cell(lats, lngs, level, &ids.options()),
            Self::H3(resolution) => h3::latlng_to_cell(lats, lngs, resolution, &ids.options()),
        }?)
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::S2(level) => write!(f, "s2_{level}"),
            Self::H3(resolution) => write!(f, "h3_{resolution}"),
        }
    }
}
