//! `geocell map`: from a table to a tileset of cells.

use std::{ops::ControlFlow, path::PathBuf};

use anyhow::ensure;
use geocell_map::{
    Error, Format, MapWriter, Options, Output, OutputOptions, Overwrite, Report, Size,
};
use geocell_shell::{Refusal, counted};
use geocell_table::{
    CellColumn, CellFlags, Flags, Grid, Out, PlaceFlags, Places, Remark, Subject, Table,
};
use h3_grid::{CellIndex, Resolution};
use indicatif::DecimalBytes;
use s2_cell::{CellId, Level};

use crate::{
    columns, destination::check_apart, figures::Figures, grid::Cell, progress::Progress,
    tag::TABLE_HELP,
};

const EXAMPLES: &str = "Examples:
  geocell map trips.parquet fares.pmtiles --h3 8 --sum fare --mean fare
  geocell map places.csv faces.s2tiles --s2 10 --projection s2
  geocell map cells.csv riders.mbtiles --cell h3_8 --sum riders";

/// Make a map of the cells of a table, as vector tiles with exact figures at every zoom
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("cells").required(true).multiple(true).args(["h3", "s2", "cell"]))]
pub(crate) struct Map {
    #[arg(value_name = "TABLE", help = TABLE_HELP)]
    input: PathBuf,
    /// A file that ends in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, or a folder
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Hexagons, of this resolution at the highest zoom
    #[arg(long, value_name = "RES", value_parser = CellIndex::parse_size, conflicts_with = "s2")]
    h3: Option<Resolution>,
    /// S2 cells, of this level at the highest zoom
    #[arg(long, value_name = "LEVEL", value_parser = CellId::parse_size)]
    s2: Option<Level>,
    /// Take the cells in this column in place of points. Each goes to the cell that holds its centre [default
    /// size: that of the largest among the first rows]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon", "point", "point_order", "hemisphere"])]
    cell: Option<String>,
    /// Whose cells those are [default: as the column's name or its first cells say]
    #[arg(long, requires = "cell", conflicts_with_all = ["h3", "s2"])]
    grid: Option<Grid>,
    #[arg(long, default_value = "mercator", help = "What the cells are drawn on")]
    projection: Projection,
    /// Replace the output if it exists
    #[arg(short, long)]
    force: bool,
    /// A map always has the number of points in each cell
    #[arg(long, hide = true)]
    count: bool,
    #[command(flatten, next_help_heading = "Figures by cell, beside the count")]
    figures: Figures,
    #[command(flatten, next_help_heading = "Reading the table")]
    places: PlaceFlags,
    #[command(flatten)]
    flags: Flags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Projection {
    /// Web Mercator, which ends at 85.05° north and south
    #[value(alias = "web-mercator")]
    Mercator,
    /// The six faces of S2's cube, with the poles
    S2,
}

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    use s2tiles_store::{Error as Store, WriteError};
    let hint = match error.downcast_ref()? {
        Error::Output(Store::Write(cause)) if matches!(**cause, WriteError::Exists(_)) => {
            "pass --force to replace it"
        }
        Error::Output(Store::Projection(Format::S2PmTiles)) => {
            "pass --projection s2, or write .pmtiles"
        }
        Error::Output(Store::Projection(_)) => "tiles on S2's faces go into .s2tiles or .s2pmtiles",
        Error::OffTheMap => "pass --projection s2, which has the poles",
        Error::TooCoarse { .. } => "give the size of the largest cells with --h3 or --s2",
        _ => return None,
    };
    Some(hint.into())
}

impl Map {
    pub(crate) fn run(mut self, out: Out<'_>) -> anyhow::Result<()> {
        ensure!(
            !self.output.to_string_lossy().contains("://"),
            Refusal::Usage(
                "a map is written to disk: upload it then with `s2tiles convert`".into()
            )
        );
        check_apart(&self.input, &self.output)?;
        let overwrite = if self.force { Overwrite::Replace } else { Overwrite::Refuse };
        let output = Output::new(&self.output, &OutputOptions::new().overwrite(overwrite))
            .map_err(Error::from)?;
        let format = output.format();
        self.flags.numbers = self.figures.plan().columns().to_vec();

        let (input, progress) = Progress::of(&self.input, false)?;
        let size = self.h3.map(Size::H3).or(self.s2.map(Size::S2));
        let (map, remarks) = if let (None, Some(size)) = (&self.cell, size) {
            let mut table = Table::<Places>::open(input, &self.flags, &self.places)?;
            let map = self.start(output, size, &mut table, &progress)?;
            let remarks = table.scan(|points, values| {
                Ok(map.add_points(&points.lats, &points.lngs, &values)?)
            })?;
            (map, remarks)
        } else {
            let flags =
                CellFlags { cell: self.cell.clone(), grid: size.map(columns::grid).or(self.grid) };
            let mut table = Table::<CellColumn>::open(input, &self.flags, &flags)?;
            let size = size.map_or_else(|| first_size(table.subject()), Ok)?;
            let map = self.start(output, size, &mut table, &progress)?;
            let remarks = table.scan(|cells, values| Ok(map.add_cells(&cells, &values)?))?;
            (map, remarks)
        };
        progress.say(&remarks);
        let report = map.finish()?;
        drop(progress);
        self.remarks(&report, format).iter().for_each(Remark::print);
        Ok(writeln!(
            out,
            "{}: {} in {}, zoom 0 to {}, {} in {}",
            self.output.display(),
            counted(report.rows, "row"),
            counted(report.cells, "cell"),
            report.max_zoom,
            DecimalBytes(report.summary.file_bytes),
            counted(report.summary.tiles, "tile"),
        )?)
    }

    fn start(
        &self,
        output: Output,
        size: Size,
        table: &mut Table<impl Subject>,
        progress: &Progress,
    ) -> anyhow::Result<MapWriter> {
        let weight = table.weigh(self.figures.weight.as_deref(), &self.flags)?;
        progress.say(&table.remarks());
        let show = progress.for_the_rest()?;
        let projection = match self.projection {
            Projection::Mercator => geocell_map::Projection::WebMercator,
            Projection::S2 => geocell_map::Projection::S2,
        };
        let options = Options::new(size).projection(projection).on_progress(move |done, total| {
            show(done, total);
            ControlFlow::Continue(())
        });
        let options = weight.into_iter().fold(options, Options::weight);
        Ok(MapWriter::new(output, self.figures.all().fold(options, Options::figure))?)
    }

    fn remarks(&self, report: &Report, format: Format) -> Vec<Remark> {
        let Report { rows, rows_off_the_map, finer_rows, summary, .. } = *report;
        let off_the_map = format!(
            "{rows_off_the_map} of {rows} rows lie beyond Web Mercator's edge at 85.05°, and show only in a cell \
             that reaches onto the map: pass --projection s2 to have the poles"
        );
        let finer = format!(
            "added {} with smaller cells to the cells that hold their centres",
            counted(finer_rows, "row")
        );
        let sparse = format!(
            "directories take {}% of this file, as S2Tiles needs one for nearly each sparse tile: .{} is the compact format",
            100 * summary.directory_bytes / summary.file_bytes.max(1),
            if self.projection == Projection::S2 { "s2pmtiles" } else { "pmtiles" }
        );
        let is_sparse =
            format == Format::S2Tiles && summary.directory_bytes > summary.file_bytes / 2;
        let all = [
            (rows_off_the_map > 0, true, off_the_map),
            (finer_rows > 0, false, finer),
            (is_sparse, false, sparse),
        ];
        all.into_iter()
            .filter(|it| it.0)
            .map(|(_, is_warning, text)| Remark { is_warning, text })
            .collect()
    }
}

/// That of the largest cells in the first rows.
fn first_size(cells: &CellColumn) -> anyhow::Result<Size> {
    let size = cells.first_size();
    Ok(match cells.grid() {
        Grid::H3 => Size::H3(Resolution::new(size)?),
        Grid::S2 => Size::S2(Level::new(size)?),
    })
}
