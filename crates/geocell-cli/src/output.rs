//! Cells as lines, CSV, JSON, GeoJSON or WKT, written as they come.

use std::io::{self, Write};

use crate::{drawing::Drawing, grid::Cell};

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

    /// What comes before the items of a document in JSON.
    pub(crate) const fn opening(self) -> &'static [u8] {
        match self {
            Self::Text | Self::Csv | Self::Wkt => b"",
            Self::Json => b"[",
            Self::Geojson => br#"{"type":"FeatureCollection","features":["#,
        }
    }

    /// What comes after them.
    pub(crate) const fn ending(self) -> &'static [u8] {
        match self {
            Self::Text | Self::Csv | Self::Wkt => b"",
            Self::Json => b"\n]\n",
            Self::Geojson => b"\n]}\n",
        }
    }
}

/// What about a cell was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Subject<'a> {
    Cell,
    Center,
    Boundary,
    /// Fields of CSV or members of JSON, each after a comma.
    Figures(&'a str),
}

pub(crate) struct Printer<'a> {
    out: &'a mut dyn Write,
    format: Format,
    size_name: &'static str,
    /// The names of the figures, each after a comma.
    more_columns: String,
    is_first: bool,
}

impl<'a> Printer<'a> {
    /// Runs `job`, and closes the document if it succeeds. A failure leaves one that does not parse.
    pub(crate) fn with<C: Cell>(
        out: &'a mut dyn Write,
        format: Format,
        job: impl FnOnce(&mut Self) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut printer =
            Self { out, format, size_name: C::SIZE, more_columns: String::new(), is_first: true };
        job(&mut printer)?;
        if printer.is_first {
            printer.start(Subject::Cell)?;
        }
        Ok(printer.out.write_all(format.ending())?)
    }

    pub(crate) fn add_columns(&mut self, names: String) {
        self.more_columns = names;
    }

    pub(crate) fn cells<C: Cell>(
        &mut self,
        cells: impl IntoIterator<Item = C>,
    ) -> anyhow::Result<()> {
        cells.into_iter().try_for_each(|cell| self.cell(cell, Subject::Cell))
    }

    pub(crate) fn cell<C: Cell>(&mut self, cell: C, subject: Subject<'_>) -> anyhow::Result<()> {
        if std::mem::take(&mut self.is_first) {
            self.start(subject)?;
        } else if matches!(self.format, Format::Json | Format::Geojson) {
            self.out.write_all(b",")?;
        }
        Ok(match self.format {
            Format::Text => self.line(cell, subject),
            Format::Csv => self.row(cell, subject),
            Format::Json => write!(self.out, "\n{}", object(cell, subject)),
            Format::Geojson => self.feature(cell, subject),
            Format::Wkt if subject == Subject::Center => {
                writeln!(self.out, "POINT({} {})", cell.center().lng(), cell.center().lat())
            }
            Format::Wkt => writeln!(self.out, "{}", Drawing::of(cell).wkt()),
        }?)
    }

    fn start(&mut self, subject: Subject<'_>) -> io::Result<()> {
        let more = if subject == Subject::Boundary { ",boundary" } else { &self.more_columns };
        match self.format {
            Format::Csv => writeln!(self.out, "cell,id,{},lat,lon,area_m2{more}", self.size_name),
            format => self.out.write_all(format.opening()),
        }
    }

    fn line<C: Cell>(&mut self, cell: C, subject: Subject<'_>) -> io::Result<()> {
        match subject {
            Subject::Cell => writeln!(self.out, "{cell}"),
            Subject::Center => writeln!(self.out, "{}", cell.center()),
            Subject::Boundary => writeln!(self.out, "{}", corners(cell)),
            Subject::Figures(figures) => writeln!(self.out, "{cell}{figures}"),
        }
    }

    fn row<C: Cell>(&mut self, cell: C, subject: Subject<'_>) -> io::Result<()> {
        write!(
            self.out,
            "{cell},{},{},{},{}",
            cell.into(),
            cell.size(),
            cell.center(),
            cell.area_m2()
        )?;
        match subject {
            Subject::Cell | Subject::Center => writeln!(self.out),
            Subject::Boundary => writeln!(self.out, ",\"{}\"", corners(cell)),
            Subject::Figures(figures) => writeln!(self.out, "{figures}"),
        }
    }

    fn feature<C: Cell>(&mut self, cell: C, subject: Subject<'_>) -> io::Result<()> {
        let geometry = if subject == Subject::Center {
            format!(
                r#"{{"type":"Point","coordinates":[{},{}]}}"#,
                cell.center().lng(),
                cell.center().lat()
            )
        } else {
            Drawing::of(cell).geojson()
        };
        let properties =
            object(cell, if subject == Subject::Boundary { Subject::Cell } else { subject });
        write!(
            self.out,
            "\n{{\"type\":\"Feature\",\"properties\":{properties},\"geometry\":{geometry}}}"
        )
    }
}

pub(crate) fn corners(cell: impl Cell) -> String {
    cell.boundary().iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// The ID is a string, because most readers of JSON would round a number.
fn object<C: Cell>(cell: C, subject: Subject<'_>) -> String {
    let place = |it: s2_cell::LatLng| format!(r#""lat":{},"lon":{}"#, it.lat(), it.lng());
    let more = match subject {
        Subject::Cell | Subject::Center => String::new(),
        Subject::Figures(figures) => figures.into(),
        Subject::Boundary => {
            format!(
                r#","boundary":[{{{}}}]"#,
                cell.boundary().into_iter().map(place).collect::<Vec<_>>().join("},{")
            )
        }
    };
    let (id, name, size, center, area) =
        (cell.into(), C::SIZE, cell.size(), place(cell.center()), cell.area_m2());
    format!(r#"{{"cell":"{cell}","id":"{id}","{name}":{size},{center},"area_m2":{area}{more}}}"#)
}
