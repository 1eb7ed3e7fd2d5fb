//! `geocell polygons`: a table of cells, with the shape of each.

use std::path::PathBuf;

use geocell_shell::one_of;
use geocell_table::{CellForm, Cells, Format, Grid, Ids, Weight};

use crate::{
    destination::{Destination, Out},
    flags::{CELL_FORM_HELP, CELL_FORMS, GRIDS, IDS, READING, TABLE_HELP, TableFlags},
    progress::Progress,
};

const EXAMPLES: &str = "Examples:
  geocell tag places.csv --h3 7 --count | geocell polygons -
  geocell polygons cells.csv --cell h3_8 -o cells.parquet";

/// Give each row of a table the polygon of its cell: as GeoJSON, GeoParquet, or CSV with WKT
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Polygons {
    #[arg(value_name = "TABLE", required = true, help = TABLE_HELP)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    destination: Destination,
    /// How the cells are written [default: as they are, but as text if they are converted to CSV or JSON]
    #[arg(long, value_name = "FORM", value_parser = one_of(IDS))]
    ids: Option<Ids>,
    /// The name of the column of cells, as text or as IDs
    #[arg(long, value_name = "COLUMN", help_heading = READING)]
    cell: Option<String>,
    /// Whose cells they are [default: as the column's name or its first cells say]
    #[arg(long, value_parser = one_of(GRIDS), help_heading = READING)]
    grid: Option<Grid>,
    #[arg(long, value_name = "FORM", value_parser = one_of(CELL_FORMS), help = CELL_FORM_HELP, help_heading = READING)]
    cell_form: Option<CellForm>,
    #[command(flatten, next_help_heading = READING)]
    table: TableFlags,
}

impl Polygons {
    pub(crate) fn run(self, stdout: Out<'_>) -> anyhow::Result<()> {
        let format = self.destination.format_or(Format::GeoJson)?;
        let mut settings = self.table.settings();
        (settings.cell, settings.grid, settings.weight) = (self.cell, self.grid, Weight::Rows);
        settings.cell_form = self.cell_form;
        let (input, progress) = Progress::of(&self.inputs, self.destination.is_terminal())?;
        let remarks = self.destination.write(&self.inputs, stdout, |out| {
            let table = Cells::open(input, &settings)?;
            progress.say(&table.remarks());
            Ok(table.polygons(self.destination.table(out, format, self.ids))?)
        })?;
        progress.say(&remarks);
        Ok(())
    }
}
