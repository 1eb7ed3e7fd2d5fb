//! `geocell map`: from a table to a tileset of cells.

use std::{ops::ControlFlow, path::PathBuf};

use anyhow::ensure;
use geocell_map::{Error, Options, Output, OutputOptions, Overwrite, Remark, Size, write_table};
use geocell_shell::{Refusal, counted, note, one_of};
use geocell_table::{CellForm, CellId, CellIndex, Grid, Level, Resolution};
use indicatif::DecimalBytes;

use crate::{
    destination::{Out, check_apart},
    flags::{
        CELL_FORM_HELP, CELL_FORMS, Figures, GRIDS, PlaceFlags, READING, TABLE_HELP, parse_size,
    },
    messages::say,
    progress::Progress,
};

const EXAMPLES: &str = "Examples:
  geocell map trips.parquet fares.pmtiles --h3 8 --sum fare --mean fare
  geocell map places.csv faces.s2tiles --s2 10 --projection s2
  geocell map cells.csv riders.mbtiles --cell h3_8 --sum riders";

/// Make a map of the cells of a table, as vector tiles with exact figures at every zoom
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = "geocell map [OPTIONS] <TABLE>... <OUT>")]
#[command(group = clap::ArgGroup::new("cells").required(true).multiple(true).args(["h3", "s2", "cell"]))]
pub(crate) struct Map {
    #[arg(value_name = "TABLE... OUT", required = true, help = format!(
        "{TABLE_HELP}. Last comes the map: a file that ends in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, or a folder"
    ))]
    inputs: Vec<PathBuf>,
    /// Hexagons, of this resolution at the highest zoom
    #[arg(long, value_name = "RES", value_parser = parse_size::<CellIndex>, conflicts_with = "s2")]
    h3: Option<Resolution>,
    /// S2 cells, of this level at the highest zoom
    #[arg(long, value_name = "LEVEL", value_parser = parse_size::<CellId>)]
    s2: Option<Level>,
    /// Take the cells in this column in place of points. Each goes to the cell that holds its centre [default
    /// size: that of the largest among the first rows]
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["lat", "lon", "point", "point_order", "hemisphere"])]
    cell: Option<String>,
    /// Whose cells those are [default: as the column's name or its first cells say]
    #[arg(long, value_parser = one_of(GRIDS), requires = "cell", conflicts_with_all = ["h3", "s2"])]
    grid: Option<Grid>,
    #[arg(long, value_name = "FORM", value_parser = one_of(CELL_FORMS), help = CELL_FORM_HELP, requires = "cell")]
    cell_form: Option<CellForm>,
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
    #[command(flatten, next_help_heading = READING)]
    places: PlaceFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Projection {
    /// Web Mercator, which ends at 85.05° north and south
    #[value(alias = "web-mercator")]
    Mercator,
    /// The six faces of S2's cube, with the poles
    S2,
}

impl Map {
    pub(crate) fn run(mut self, out: Out<'_>) -> anyhow::Result<()> {
        let path = self.inputs.pop().unwrap_or_default();
        ensure!(
            !self.inputs.is_empty(),
            Refusal::Usage("give a table, and then the map to write".into())
        );
        ensure!(
            !path.to_string_lossy().contains("://"),
            Refusal::Usage(
                "a map is written to disk: upload it then with `s2tiles convert`".into()
            )
        );
        self.inputs.iter().try_for_each(|input| check_apart(input, &path))?;
        let overwrite = if self.force { Overwrite::Replace } else { Overwrite::Refuse };
        let mut settings = self.places.settings(&self.figures);
        let options = settings.temp_dir.iter().fold(OutputOptions::new(), OutputOptions::temp_dir);
        let output = Output::new(&path, &options.overwrite(overwrite)).map_err(Error::from)?;
        (settings.cell, settings.grid, settings.cell_form) = (self.cell, self.grid, self.cell_form);

        let (input, progress) = Progress::of(&self.inputs, false)?;
        let show = progress.for_the_rest()?;
        let size = self.h3.map(Size::H3).or(self.s2.map(Size::S2));
        let options = self
            .figures
            .all()
            .fold(size.map_or_else(Options::for_cells, Options::new), Options::figure);
        let options = options
            .projection(match self.projection {
                Projection::Mercator => geocell_map::Projection::WebMercator,
                Projection::S2 => geocell_map::Projection::S2,
            })
            .on_progress(move |done, total| {
                show(done, total);
                ControlFlow::Continue(())
            });
        let report = write_table(input, &settings, output, options, |remark| {
            progress.above(|| match &remark {
                Remark::Table(remark) => say(remark),
                Remark::OffTheMap(..) => {
                    note("warning", format!("{remark}: pass --projection s2 to have the poles"));
                }
                _ => note("note", remark.to_string()),
            });
        })?;
        drop(progress);
        Ok(writeln!(
            out,
            "{}: {} in {}, zoom 0 to {}, {} in {}",
            path.display(),
            counted(report.rows, "row"),
            counted(report.cells, "cell"),
            report.max_zoom,
            DecimalBytes(report.summary.file_bytes),
            counted(report.summary.tiles, "tile"),
        )?)
    }
}
