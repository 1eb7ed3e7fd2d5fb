//! From shapes to cells, in either grid: all together, or feature by feature.

mod columns;
mod each;
mod rows;
mod table;
mod tasks;

use std::path::PathBuf;

use anyhow::ensure;
use geocell_shell::{Doubts, Reading, Refusal, counted, note, parse_bbox, parse_circle};
use geocell_table::{Input, Out, formula_remark};
use s2_region::{Circle, LatLngBounds, Shape};

use crate::{
    columns::Ids,
    destination::Destination,
    grid::Cell,
    output::{Format, Printer, Subject},
};

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("shapes").required(true).multiple(true).args(["file", "bbox", "circle"]))]
pub(crate) struct Area {
    /// GeoJSON, WKT, WKB or GeoParquet; - is standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// A box in degrees, across the antimeridian if WEST is above EAST; may be repeated
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_bbox, allow_hyphen_values = true)]
    bbox: Vec<LatLngBounds>,
    /// All within a distance of a place; may be repeated
    #[arg(long, value_name = "LAT,LON,METRES", value_parser = parse_circle, allow_hyphen_values = true)]
    circle: Vec<Circle>,
    /// Give a row for each feature and cell, with the feature's ID and properties, and whether the
    /// cell is wholly inside. The header of CSV waits for the first 64 MiB of a pipe
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    destination: Destination,
    #[arg(long, value_name = "FORM", requires = "each", help = Ids::HELP)]
    ids: Option<Ids>,
    #[command(flatten)]
    reading: Reading,
}

/// Text that is printed as it comes, or a table whose columns have types.
#[derive(Clone, Copy)]
enum Form {
    Text(Format),
    Table(geocell_table::Format),
}

/// A way to find the cells of a shape.
pub(crate) trait Rule: Sync {
    type Cell: Cell;

    /// Gives each cell to `visit`, and if `marks_interior`, whether it is wholly inside.
    fn cells(
        &self,
        shape: &Shape,
        marks_interior: bool,
        visit: impl FnMut(Self::Cell, bool) -> anyhow::Result<()>,
    ) -> anyhow::Result<()>;

    /// The way to get cells for a shape that has none by this rule.
    fn way_out(&self) -> &'static str;
}

/// What the user should hear of once the cells are printed.
#[derive(Clone, Copy, Default)]
struct Tally {
    doubts: Doubts,
    /// The shapes that got no cell.
    barren: u64,
    /// The texts that a spreadsheet would have run.
    formulas: u64,
}

impl Tally {
    /// Runs a rule on one shape.
    fn cells<R: Rule>(
        &mut self,
        rule: &R,
        shape: &Shape,
        marks_interior: bool,
        mut visit: impl FnMut(R::Cell, bool) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let mut is_barren = !shape.is_empty();
        rule.cells(shape, marks_interior, |cell, is_interior| {
            is_barren = false;
            visit(cell, is_interior)
        })?;
        self.barren += u64::from(is_barren);
        Ok(())
    }

    fn add(&mut self, other: Self) {
        self.doubts += other.doubts;
        self.barren += other.barren;
        self.formulas += other.formulas;
    }

    fn report(self, rule: &impl Rule, is_for_each: bool) {
        self.doubts.report();
        if self.doubts.legacy_features > 0 {
            let features = counted(self.doubts.legacy_features, "feature");
            note(
                "warning",
                format!("the text of {features} is not UTF-8, and is read as Windows-1252"),
            );
        }
        if self.formulas > 0 {
            formula_remark(self.formulas).print();
        }
        if self.barren > 0 {
            let what =
                if is_for_each { counted(self.barren, "feature") } else { "the shape".into() };
            note("note", format!("{what} got no cell: {}", rule.way_out()));
        }
    }
}

impl Area {
    pub(crate) fn run<R: Rule>(
        &self,
        rule: &R,
        stdout: Out<'_>,
        format: Format,
    ) -> anyhow::Result<()> {
        let form = self.form(format)?;
        let tally = self.destination.write(self.file.as_deref(), stdout, |out| {
            let mut tally = Tally::default();
            let whole = (!self.each).then(|| self.shape(&mut tally)).transpose()?;
            match (form, whole) {
                (Form::Table(format), whole) => {
                    tally.add(table::run(self, rule, whole, format, out)?);
                }
                (Form::Text(format), None) => tally = each::run(self, rule, format, out)?,
                (Form::Text(format), Some(shape)) => {
                    Printer::with::<R::Cell>(out, format, |printer| {
                        tally
                            .cells(rule, &shape, false, |cell, _| printer.cell(cell, Subject::Cell))
                    })?;
                }
            }
            Ok(tally)
        })?;
        tally.report(rule, self.each);
        Ok(())
    }

    /// `--format` counts for more than the output's name, unless it is left at text.
    fn form(&self, format: Format) -> anyhow::Result<Form> {
        use geocell_table::Format as Named;
        let usage = |text: &str| Refusal::Usage(text.into());
        let named = self.destination.format()?;
        ensure!(
            format == Format::Text || !named.is_some_and(Named::is_parquet),
            usage("Parquet has no --format")
        );
        let (text, table) = match (format, named) {
            (Format::Csv, _) | (Format::Text, Some(Named::Csv)) => (Format::Csv, Named::Csv),
            (Format::Json, _) | (Format::Text, Some(Named::Json)) => (Format::Json, Named::Json),
            (Format::Geojson, _) | (Format::Text, Some(Named::GeoJson)) => {
                (Format::Geojson, Named::GeoJson)
            }
            (Format::Text, Some(other)) => return Ok(Form::Table(other)),
            (Format::Text | Format::Wkt, _) => (format, Named::Csv),
        };
        ensure!(!self.each || format != Format::Wkt, usage("--each gives csv, json or geojson"));
        let is_typed = self.each
            && (self.ids.is_some() || self.file.as_deref().is_some_and(Input::is_parquet));
        Ok(if is_typed { Form::Table(table) } else { Form::Text(text) })
    }

    /// All that the file and the arguments draw.
    fn shape(&self, tally: &mut Tally) -> anyhow::Result<Shape> {
        let of_file = |path| match tasks::Rows::open(self, path)? {
            Some(rows) => rows.shape(self, path, tally),
            None => self.reading.shape(path),
        };
        Ok(self
            .file
            .as_deref()
            .map(of_file)
            .transpose()?
            .into_iter()
            .chain(self.arguments())
            .collect())
    }

    /// The shapes that are not from a file.
    fn arguments(&self) -> impl Iterator<Item = Shape> {
        let boxes = self.bbox.iter().map(|&it| it.into());
        boxes.chain(self.circle.iter().map(|&it| it.into()))
    }
}
