//! Cells as lines of text or WKT, or as a table, written as they come.

use geocell_shape::{
    flat::{draw_cell, to_geo},
    well_known::write_text,
};
use geocell_table::{Cell, Detail, Output};

use crate::destination::Out;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Csv,
    Json,
    Geojson,
    Wkt,
}

impl Format {
    pub(crate) const HELP: &str = "Text is one result a line, and WKT one shape. The others add each cell's ID, size and place";

    pub(crate) const fn of_table(self) -> Option<geocell_table::Format> {
        match self {
            Self::Text | Self::Wkt => None,
            Self::Csv => Some(geocell_table::Format::Csv),
            Self::Json => Some(geocell_table::Format::Json),
            Self::Geojson => Some(geocell_table::Format::GeoJson),
        }
    }
}

/// Standard output, and the format that was asked for.
pub(crate) struct Printer<'a> {
    pub(crate) out: Out<'a>,
    pub(crate) format: Format,
}

impl Printer<'_> {
    pub(crate) fn cells<C: Cell>(self, cells: impl IntoIterator<Item = C>) -> anyhow::Result<()> {
        self.results(Detail::Facts, cells.into_iter().map(Ok))
    }

    /// Prints the cells that `step` makes of each cell.
    pub(crate) fn each<C: Cell, I: IntoIterator<Item = C>>(
        self,
        cells: impl Iterator<Item = anyhow::Result<C>>,
        step: impl Fn(C) -> anyhow::Result<I>,
    ) -> anyhow::Result<()> {
        let results = cells.flat_map(|cell| {
            let (made, error) = cell
                .and_then(&step)
                .map_or_else(|error| (None, Some(error)), |made| (Some(made), None));
            made.into_iter().flatten().map(Ok).chain(error.map(Err))
        });
        self.results(Detail::Facts, results)
    }

    /// A failure leaves a document that does not parse.
    pub(crate) fn results<C: Cell>(
        self,
        detail: Detail,
        mut cells: impl Iterator<Item = anyhow::Result<C>>,
    ) -> anyhow::Result<()> {
        let Self { out, format } = self;
        if let Some(format) = format.of_table() {
            return Output::new(out, format).write_cells(detail, cells);
        }
        cells.try_for_each(|cell| {
            let cell = cell?;
            Ok(match (format, detail) {
                (Format::Wkt, Detail::Center) => {
                    writeln!(out, "POINT({} {})", cell.center().lng(), cell.center().lat())
                }
                (Format::Wkt, _) => {
                    writeln!(out, "{}", write_text(&to_geo(draw_cell(cell.corners().as_ref()))))
                }
                (_, Detail::Center) => writeln!(out, "{}", cell.center()),
                (_, Detail::Boundary) => {
                    writeln!(
                        out,
                        "{}",
                        Vec::from_iter(cell.corners().as_ref().iter().map(ToString::to_string))
                            .join(" ")
                    )
                }
                _ => writeln!(out, "{cell}"),
            }?)
        })
    }
}
