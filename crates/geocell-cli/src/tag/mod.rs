//! `geocell tag`: the cells of every row of a table.

mod totals;

use std::path::PathBuf;

use anyhow::ensure;
use clap::ArgGroup;
use geocell_map::Size;
use geocell_shell::Refusal;
use geocell_table::{BadRow, Columns, Flags, Out, PlaceFlags, Places, Table};
use h3_grid::{CellIndex, Resolution};
use s2_cell::{CellId, Level};

use crate::{
    columns::{self, Ids},
    destination::Destination,
    figures::Figures,
    grid::Cell,
    output::Format,
    progress::Progress,
};

const EXAMPLES: &str = "Examples:
  geocell tag places.csv --s2 30 --h3 9 -o tagged.csv
  geocell tag trips.csv.gz --lat pickup_y --lon pickup_x --h3 7 --count --format geojson
  geocell tag trips.parquet --h3 8 --sum fare --mean fare -o fares.parquet";

pub(crate) const TABLE_HELP: &str = "CSV or other delimited text, GeoJSON, Parquet, or a folder of Parquet files; - is standard input";

/// Add columns of cells to a table of places, or give figures by cell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = ArgGroup::new("grids").required(true).multiple(true).args(["s2", "h3"]))]
#[command(group = ArgGroup::new("figures").multiple(true).args(["count", "sum", "mean", "min", "max", "weight"]))]
pub(crate) struct Tag {
    #[arg(value_name = "FILE", help = TABLE_HELP)]
    input: PathBuf,
    /// Add the column `s2_LEVEL`; may be repeated
    #[arg(long, value_name = "LEVEL", value_parser = CellId::parse_size)]
    s2: Vec<Level>,
    /// Add the column `h3_RES`; may be repeated
    #[arg(long, value_name = "RES", value_parser = CellIndex::parse_size)]
    h3: Vec<Resolution>,
    #[command(flatten)]
    destination: Destination,
    #[arg(long, value_name = "FORM", help = Ids::HELP)]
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
    #[command(flatten, next_help_heading = "Reading the table")]
    places: PlaceFlags,
    #[command(flatten)]
    flags: Flags,
}

pub(crate) fn hint(error: &anyhow::Error) -> Option<String> {
    error.is::<BadRow>().then(|| "pass --skip-invalid to take such values as missing".into())
}

impl Tag {
    pub(crate) fn run(mut self, stdout: Out<'_>) -> anyhow::Result<()> {
        let mut sizes = Vec::new();
        for size in
            self.s2.iter().map(|&it| Size::S2(it)).chain(self.h3.iter().map(|&it| Size::H3(it)))
        {
            sizes.extend((!sizes.contains(&size)).then_some(size));
        }
        self.flags.numbers = self.figures.plan().columns().to_vec();
        if self.count || self.figures.weight.is_some() || !self.flags.numbers.is_empty() {
            ensure!(
                sizes.len() == 1,
                Refusal::Usage("--count and the other figures take one level or resolution".into())
            );
            return totals::run(&self, sizes[0], stdout);
        }

        self.destination.format()?;
        let (input, progress) = Progress::of(&self.input, self.destination.is_terminal())?;
        let remarks = self.destination.write(Some(&self.input), stdout, |out| {
            let table = Table::<Places>::open(input, &self.flags, &self.places)?;
            progress.say(&table.remarks());
            let format = self.destination.format_or(table.usual_format())?;
            let ids = Ids::or_usual(self.ids, format);
            let new = Columns::new(
                sizes.iter().map(|&size| ids.field(&columns::name(&self.prefix, size))),
            );
            table.extend(out, format, &new, |points| {
                sizes.iter().map(|&size| columns::cells(points, size, ids)).collect()
            })
        })?;
        progress.say(&remarks);
        Ok(())
    }
}
