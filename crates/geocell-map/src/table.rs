//! From a table in a file or in memory to its map.

use std::fmt;

use geocell_figures::Plan;
use geocell_table::{Cells, Input, Places, Settings, Weight};
use s2tiles_store::{Format, Output};

use crate::{
    error::Error,
    options::{Options, Projection},
    writer::{MapWriter, Report},
};

/// Something about a map that its user should know. It is displayed as one sentence, without its full stop.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remark {
    /// Something was guessed or left out in reading the table.
    Table(geocell_table::Remark),
    /// So many of all rows lie beyond Web Mercator's edge. [`Projection::S2`] has the poles.
    OffTheMap(u64, u64),
    /// So many rows had smaller cells than the map's finest.
    FinerCells(u64),
    /// Directories take this percentage of an S2Tiles file, and this format would be more compact.
    Sparse(u64, Format),
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Table(ref remark) => remark.fmt(f),
            Self::OffTheMap(off, rows) => write!(
                f,
                "{off} of {rows} rows lie beyond Web Mercator's edge at 85.05°, and show only in a cell that reaches \
                 onto the map"
            ),
            Self::FinerCells(rows) => {
                let noun = if rows == 1 { "row" } else { "rows" };
                write!(
                    f,
                    "added {rows} {noun} with smaller cells to the cells that hold their centres"
                )
            }
            Self::Sparse(percent, compact) => write!(
                f,
                "directories take {percent}% of this file, as S2Tiles needs one for nearly each sparse tile: .{} is \
                 the compact format",
                if compact == Format::S2PmTiles { "s2pmtiles" } else { "pmtiles" }
            ),
        }
    }
}

/// Writes the map of a table's places, on all cores. It takes the table's cells instead if the settings name their
/// column, or the options are [for cells](Options::for_cells). `tell` gets each remark as it comes up.
///
/// # Errors
///
/// If the table cannot be read, has nothing to draw, or the output cannot be written.
pub fn write_table(
    input: impl Into<Input>,
    settings: &Settings,
    output: Output,
    mut options: Options,
    mut tell: impl FnMut(Remark),
) -> Result<Report, Error> {
    let mut settings = settings.clone();
    settings.weight = options.weight.take().map_or(settings.weight, Weight::Column);
    options.memory = options.memory.or(settings.memory);
    settings.grid = options.finest.map(geocell_table::Size::grid).or(settings.grid);
    let columns = Plan::new(options.figures.clone()).columns().to_vec();
    let compact =
        if options.projection == Projection::S2 { Format::S2PmTiles } else { Format::PmTiles };
    let is_s2tiles = output.format() == Format::S2Tiles;

    let mut pass_on = |remarks: Vec<_>| remarks.into_iter().map(Remark::Table).for_each(&mut tell);
    let map;
    if settings.cell.is_some() || options.finest.is_none() {
        let table = Cells::open(input, &settings)?;
        pass_on(table.remarks());
        options.finest.get_or_insert(table.size());
        map = MapWriter::new(output, table.weight().into_iter().fold(options, Options::weight))?;
        pass_on(table.scan(&columns, |cells, values| map.add_cells(&cells, &values))?);
    } else {
        let table = Places::open(input, &settings)?;
        pass_on(table.remarks());
        map = MapWriter::new(output, table.weight().into_iter().fold(options, Options::weight))?;
        pass_on(table.scan(&columns, |points, values| {
            map.add_points(&points.lats, &points.lngs, &values)
        })?);
    }

    let report @ Report { rows, rows_off_the_map, finer_rows, summary, .. } = map.finish()?;
    let percent = 100 * summary.directory_bytes / summary.file_bytes.max(1);
    let remarks = [
        (rows_off_the_map > 0).then_some(Remark::OffTheMap(rows_off_the_map, rows)),
        (finer_rows > 0).then_some(Remark::FinerCells(finer_rows)),
        (is_s2tiles && percent >= 50).then_some(Remark::Sparse(percent, compact)),
    ];
    remarks.into_iter().flatten().for_each(tell);
    Ok(report)
}
