//! The subcommands that both grids have.

use std::{
    io::{self, BufRead, BufReader, IsTerminal, Read},
    path::PathBuf,
};

use anyhow::{Context, bail, ensure};
use geocell_shell::{Refusal, Shapes, decode, parse_bbox};
use s2_cell::{LatLng, LatLngBounds};

use crate::{
    grid::Cell,
    output::{Printer, Subject},
};

const MAX_LINE_LEN: u64 = 16 << 20;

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
        #[arg(long = C::FLAG, value_name = "N", value_parser = C::parse_size)]
        size: C::Size,
    },
    /// The centre of each cell, as LAT,LON
    Center(Cells),
    /// The corners of each cell, anticlockwise
    Boundary(Cells),
    /// The parent of each cell
    Parent {
        #[command(flatten)]
        cells: Cells,
        /// The ancestor of this size instead
        #[arg(long = C::FLAG, value_name = "N", value_parser = C::parse_size)]
        size: Option<C::Size>,
    },
    /// The children of each cell
    Children {
        #[command(flatten)]
        cells: Cells,
        /// The descendants of this size instead
        #[arg(long = C::FLAG, value_name = "N", value_parser = C::parse_size)]
        size: Option<C::Size>,
    },
    /// The cells that touch each cell, at an edge or a corner
    Neighbors(Cells),
    /// The fewest cells for the same set
    Compact(Cells),
    /// The cells of one size for the same set
    Uncompact {
        #[command(flatten)]
        cells: Cells,
        /// The size of the result
        #[arg(long = C::FLAG, value_name = "N", value_parser = C::parse_size)]
        size: C::Size,
    },
}

impl<C: Cell> Common<C> {
    pub(crate) fn run(self, printer: &mut Printer<'_>) -> anyhow::Result<()> {
        let lacks = |cell: C, what: &str, size: Option<C::Size>| {
            let wanted = size.map(|size| format!(" at {} {size}", C::SIZE)).unwrap_or_default();
            format!("{cell} has {} {}, and so no {what}{wanted}", C::SIZE, cell.size())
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
            Self::Center(cells) => cells.each(|cell: C| printer.cell(cell, Subject::Center)),
            Self::Boundary(cells) => cells.each(|cell: C| printer.cell(cell, Subject::Boundary)),
            Self::Neighbors(cells) => cells.each(|cell: C| printer.cells(cell.neighbors())),
            Self::Compact(cells) => printer.cells(C::compact(cells.all()?)),
            Self::Parent { cells, size } => cells.each(|cell: C| {
                let ancestor = size.or(cell.size_below(-1)).and_then(|size| cell.ancestor(size));
                printer.cells([ancestor.with_context(|| lacks(cell, "parent", size))?])
            }),
            Self::Children { cells, size } => cells.each(|cell: C| {
                let finer = size.or(cell.size_below(1)).filter(|&size| size >= cell.size());
                printer
                    .cells(cell.descendants(finer.with_context(|| lacks(cell, "children", size))?))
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

#[derive(clap::Args)]
pub(crate) struct Cells {
    /// Cells, as text or as decimal IDs [default: one a line on standard input]
    #[arg(value_name = "CELL", allow_negative_numbers = true)]
    cells: Vec<String>,
}

impl Cells {
    pub(crate) fn all<C: Cell>(&self) -> anyhow::Result<Vec<C>> {
        let mut cells = Vec::new();
        self.each(|cell| {
            cells.push(cell);
            Ok(())
        })?;
        Ok(cells)
    }

    fn each<C: Cell>(&self, mut visit: impl FnMut(C) -> anyhow::Result<()>) -> anyhow::Result<()> {
        if !self.cells.is_empty() && self.cells != ["-"] {
            let cells: Result<Vec<_>, _> = self.cells.iter().map(|it| C::argument(it)).collect();
            return cells?.into_iter().try_for_each(visit);
        }
        let usage =
            Refusal::Usage("give cells as arguments, or one a line on standard input".into());
        ensure!(!io::stdin().is_terminal() || !self.cells.is_empty(), usage);
        let (mut input, mut line) =
            (BufReader::new(decode(io::stdin()).context("standard input")?), Vec::new());
        for number in 1_u64.. {
            line.clear();
            let len = input.by_ref().take(MAX_LINE_LEN + 1).read_until(b'\n', &mut line);
            match len.context("standard input")? as u64 {
                0 => break,
                1..=MAX_LINE_LEN => {}
                _ => bail!("line {number} is longer than 16 MiB: give one cell a line"),
            }
            let is_gap = |it: char| it.is_whitespace() || "\u{feff}\"".contains(it);
            for text in String::from_utf8_lossy(&line).split(is_gap).filter(|it| !it.is_empty()) {
                visit(C::parse(text).with_context(|| format!("line {number}"))?)?;
            }
        }
        Ok(())
    }
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(crate) struct Area {
    /// A GeoJSON geometry, feature or collection; - is standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// A box in degrees instead, across the antimeridian if WEST is above EAST; may be repeated
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_bbox, allow_hyphen_values = true)]
    pub(crate) bbox: Vec<LatLngBounds>,
}

impl Area {
    pub(crate) fn shapes(&self) -> anyhow::Result<Shapes> {
        self.file.as_deref().map_or_else(|| Ok(Shapes::default()), Shapes::read)
    }
}
