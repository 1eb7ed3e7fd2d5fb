//! The subcommands that both grids have.

use anyhow::{Context, bail};
use geocell_shell::Refusal;
use geocell_table::{Cell, Detail};
use s2_cell::LatLng;

use crate::{
    flags::{parse_size, size_flag},
    list::CellList,
    output::Printer,
};

#[derive(clap::Subcommand)]
pub(crate) enum Common<C: Cell> {
    /// The cell that holds a place
    Cell {
        /// Degrees north, or LAT,LON
        #[arg(allow_hyphen_values = true)]
        lat: String,
        /// Degrees east
        #[arg(allow_negative_numbers = true)]
        lon: Option<String>,
        /// The size of the cell
        #[arg(long = size_flag(C::GRID), value_name = "N", value_parser = parse_size::<C>)]
        size: C::Size,
    },
    /// The centre of each cell, as LAT,LON
    Center(CellList),
    /// The corners of each cell, anticlockwise
    Boundary(CellList),
    /// The parent of each cell
    Parent {
        /// The ancestor of this size instead
        #[arg(long = size_flag(C::GRID), value_name = "N", value_parser = parse_size::<C>)]
        size: Option<C::Size>,
        #[command(flatten)]
        cells: CellList,
    },
    /// The children of each cell
    Children {
        /// The descendants of this size instead
        #[arg(long = size_flag(C::GRID), value_name = "N", value_parser = parse_size::<C>)]
        size: Option<C::Size>,
        #[command(flatten)]
        cells: CellList,
    },
    /// The cells that touch each cell, at an edge or a corner
    Neighbors(CellList),
    /// The fewest cells for the same set
    Compact(CellList),
    /// The cells of one size for the same set
    Uncompact {
        /// The size of the result
        #[arg(long = size_flag(C::GRID), value_name = "N", value_parser = parse_size::<C>)]
        size: C::Size,
        #[command(flatten)]
        cells: CellList,
    },
}

impl<C: Cell> Common<C> {
    pub(crate) fn run(self, printer: Printer<'_>) -> anyhow::Result<()> {
        let lacks = |cell: C, what: &str, size: Option<C::Size>| {
            let wanted =
                size.map(|size| format!(" at {} {size}", C::GRID.size_name())).unwrap_or_default();
            format!("{cell} has {} {}, and so no {what}{wanted}", C::GRID.size_name(), cell.size())
        };
        match self {
            Self::Cell { lat, lon, size } => {
                let text = match lon {
                    Some(lon) => format!("{},{lon}", lat.trim_end_matches(',')),
                    None => lat,
                };
                let place = text.parse::<LatLng>().map_err(|it| Refusal::Usage(it.to_string()))?;
                printer.cells([C::at(place, size)])
            }
            Self::Center(cells) => printer.results(Detail::Center, cells.read::<C>()?),
            Self::Boundary(cells) => printer.results(Detail::Boundary, cells.read::<C>()?),
            Self::Neighbors(cells) => printer.each(cells.read()?, |cell: C| Ok(cell.neighbors())),
            Self::Compact(cells) => printer.cells(C::compact(cells.all()?)),
            Self::Parent { cells, size } => printer.each(cells.read()?, |cell: C| {
                let ancestor = size.or(cell.size_below(-1)).and_then(|size| cell.ancestor(size));
                Ok([ancestor.with_context(|| lacks(cell, "parent", size))?])
            }),
            Self::Children { cells, size } => printer.each(cells.read()?, |cell: C| {
                let finer = size.or(cell.size_below(1)).filter(|&size| size >= cell.size());
                Ok(cell.descendants(finer.with_context(|| lacks(cell, "children", size))?))
            }),
            Self::Uncompact { cells, size } => {
                let cells = cells.all::<C>()?;
                if let Some(&cell) = cells.iter().find(|cell| cell.size() > size) {
                    bail!(lacks(cell, "children", Some(size)));
                }
                printer.cells(C::compact(cells).into_iter().flat_map(|cell| cell.descendants(size)))
            }
        }
    }
}
