//! `geocell tag`: the cells of every row of a table.

use std::path::PathBuf;

use anyhow::ensure;
use clap::ArgGroup;
use geocell_shell::{Refusal, one_of};
use geocell_table::{
    CellId, CellIndex, Detail, Format as TableFormat, Ids, Level, Places, Resolution, Size, Weight,
};

use crate::{
    destination::{Destination, Out},
    flags::{Figures, IDS, IDS_HELP, PlaceFlags, READING, TABLE_HELP, parse_size},
    output::Format,
    progress::Progress,
};

const EXAMPLES: &str = "Examples:
  geocell tag places.csv --s2 30 --h3 9 -o tagged.csv
  geocell tag trips.csv.gz --lat pickup_y --lon pickup_x --h3 7 --count --format geojson
  geocell tag trips.parquet --h3 8 --sum fare --mean fare -o fares.parquet";

/// Add columns of cells to a table of places, or give figures by cell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("grids").required(true).multiple(true).args(["s2", "h3"]))]
#[command(group = ArgGroup::new("figures").multiple(true).args(["count", "sum", "mean", "min", "max", "weight"]))]
pub(crate) struct Tag {
    #[arg(value_name = "FILE", required = true, help = TABLE_HELP)]
    inputs: Vec<PathBuf>,
    /// Add the column `s2_LEVEL`; may be repeated
    #[arg(long, value_name = "LEVEL", value_parser = parse_size::<CellId>)]
    s2: Vec<Level>,
    /// Add the column `h3_RES`; may be repeated
    #[arg(long, value_name = "RES", value_parser = parse_size::<CellIndex>)]
    h3: Vec<Resolution>,
    #[command(flatten)]
    destination: Destination,
    #[arg(long, value_name = "FORM", value_parser = one_of(IDS), help = IDS_HELP)]
    ids: Option<Ids>,
    /// Put this before the names of the columns of cells
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    prefix: String,
    /// Give the number of rows in each cell instead, the fullest first. So does each of the next five
    #[arg(long, help_heading = "Figures by cell")]
    count: bool,
    #[command(flatten, next_help_heading = "Figures by cell")]
    figures: Figures,
    /// Give each cell's ID, size, centre and area too [default: a table of cells and figures]
    #[arg(long, requires = "figures", help_heading = "Figures by cell")]
    format: Option<Format>,
    #[command(flatten, next_help_heading = READING)]
    places: PlaceFlags,
}

impl Tag {
    pub(crate) fn run(self, stdout: Out<'_>) -> anyhow::Result<()> {
        let levels = self.s2.iter().map(|&level| Size::S2(level));
        let sizes =
            Vec::from_iter(levels.chain(self.h3.iter().map(|&resolution| Size::H3(resolution))));
        let figures = Vec::from_iter(self.figures.all());
        let mut settings = self.places.settings(&self.figures);
        settings.temp_dir = settings.temp_dir.or_else(|| self.destination.folder());
        let has_figures = self.count || settings.weight != Weight::Usual || !figures.is_empty();
        let form = has_figures.then(|| self.form_of_figures(&sizes)).transpose()?;
        self.destination.format()?;

        let (input, progress) =
            Progress::of(&self.inputs, !has_figures && self.destination.is_terminal())?;
        let remarks = self.destination.write(&self.inputs, stdout, |out| {
            let table = Places::open(input, &settings)?;
            progress.say(&table.remarks());
            let format = form.map_or_else(
                || self.destination.format_or(table.format()),
                |(format, _)| Ok(format),
            )?;
            let mut output = self.destination.table(out, format, self.ids);
            output.prefix.clone_from(&self.prefix);
            output.has_header = self.format != Some(Format::Text);
            let Some((_, detail)) = form else { return Ok(table.tag(&sizes, output)?) };
            let totals = table.aggregate(sizes[0], &figures)?;
            progress.say(&totals.remarks);
            progress.clear();
            Ok(totals.write(detail, output)?)
        })?;
        progress.say(&remarks);
        Ok(())
    }

    /// A table of cells and figures, or what `--format` gives for any cell, with the figures after it.
    fn form_of_figures(&self, sizes: &[Size]) -> anyhow::Result<(TableFormat, Detail)> {
        let usage = |text: &str| Refusal::Usage(text.into());
        let is_one = sizes.iter().all(|&size| size == sizes[0]);
        ensure!(is_one, usage("--count and the other figures take one level or resolution"));
        let is_usual = self.prefix.is_empty() && self.ids.is_none_or(|ids| ids == Ids::Text);
        let named = self.destination.format()?;
        let Some(format) = self.format else {
            let has_facts =
                is_usual && matches!(named, Some(TableFormat::GeoJson | TableFormat::Json));
            return Ok((
                named.unwrap_or(TableFormat::Csv),
                if has_facts { Detail::Facts } else { Detail::None },
            ));
        };
        ensure!(
            format != Format::Wkt,
            usage("WKT has no place for a count: pass --format geojson")
        );
        ensure!(!named.is_some_and(TableFormat::is_parquet), usage("Parquet has no --format"));
        ensure!(is_usual, usage("--format has its own columns: leave out --ids and --prefix"));
        Ok(format
            .of_table()
            .map_or((TableFormat::Csv, Detail::None), |format| (format, Detail::Facts)))
    }
}
