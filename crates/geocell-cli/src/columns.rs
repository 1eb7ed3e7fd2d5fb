//! Columns of cells, in either grid.

use std::sync::Arc;

use geocell_arrow::{
    CellType, Options,
    arrow_array::{ArrayRef, UInt64Array},
    arrow_schema::{DataType, Field},
    h3, s2,
};
use geocell_map::Size;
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

pub(crate) const fn grid(size: Size) -> Grid {
    match size {
        Size::S2(_) => Grid::S2,
        Size::H3(_) => Grid::H3,
    }
}

/// The name of a column of cells, such as `h3_9`.
pub(crate) fn name(prefix: &str, size: Size) -> String {
    match size {
        Size::S2(level) => format!("{prefix}s2_{level}"),
        Size::H3(resolution) => format!("{prefix}h3_{resolution}"),
    }
}

pub(crate) fn cells(
    Points { lats, lngs }: &Points,
    size: Size,
    ids: Ids,
) -> anyhow::Result<ArrayRef> {
    Ok(match size {
        Size::S2(level) => s2::latlng_to_cell(lats, lngs, level, &ids.options()),
        Size::H3(resolution) => h3::latlng_to_cell(lats, lngs, resolution, &ids.options()),
    }?)
}
