//! From shapes to cells, in either grid: all together, or feature by feature.

use std::path::PathBuf;

use anyhow::ensure;
use geocell_shape::Circle;
use geocell_shell::{
    Refusal, ShapeColumnFlags, ShapeFlags, note, one_of, parse_bbox, parse_circle,
};
use geocell_table::{
    Cell, Covering, Detail, Format as TableFormat, Ids, Output, Shape, Shapes, Topic,
};
use h3_grid::LatLngBounds;

use crate::{
    destination::{Destination, Out},
    flags::{FileFlags, IDS, IDS_HELP},
    messages::say,
    output::{Format, Printer},
    progress::Progress,
    ranges,
};

#[derive(clap::Args)]
#[group(skip)]
#[command(group = clap::ArgGroup::new("shapes").required(true).multiple(true).args(["files", "bbox", "circle"]))]
pub(crate) struct Area {
    /// GeoJSON, WKT, WKB, Parquet or CSV with a column of shapes, or folders of them; - is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A box in degrees, across the antimeridian if WEST is above EAST; may be repeated
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_bbox, allow_hyphen_values = true)]
    bbox: Vec<LatLngBounds>,
    /// All within a distance of a place; may be repeated
    #[arg(long, value_name = "LAT,LON,METRES", value_parser = parse_circle, allow_hyphen_values = true)]
    circle: Vec<Circle>,
    /// Give a row for each feature and cell, with the feature's ID and properties, and whether the
    /// cell is wholly inside
    #[arg(long)]
    each: bool,
    #[command(flatten)]
    destination: Destination,
    #[arg(long, value_name = "FORM", value_parser = one_of(IDS), help = IDS_HELP)]
    ids: Option<Ids>,
    #[command(flatten, next_help_heading = "Reading the shapes")]
    shape: ShapeFlags,
    #[command(flatten)]
    file: FileFlags,
}

impl Area {
    /// `way_out` says how to get cells for a shape that has none by this covering.
    pub(crate) fn run<C: Cell>(
        self,
        covering: Covering,
        way_out: &str,
        printer: Printer<'_>,
    ) -> anyhow::Result<()> {
        let usage = |text: &str| Refusal::Usage(text.into());
        let Printer { out: stdout, format } = printer;
        let named = self.destination.format()?;
        ensure!(
            format == Format::Text || !named.is_some_and(TableFormat::is_parquet),
            usage("Parquet has no --format")
        );
        ensure!(!self.each || format != Format::Wkt, usage("--each gives csv, json or geojson"));
        ensure!(
            self.each || self.ids.is_none(),
            usage("--ids needs --each, or in S2 --format ranges")
        );
        // `--format` counts for more than the output's name, unless it is left at text.
        let table_format = format.of_table().or(named.filter(|_| format == Format::Text));

        self.destination.write(&self.files, stdout, |out| {
            if self.each {
                let (shapes, progress) = self.open()?;
                let output =
                    self.destination.table(out, table_format.unwrap_or(TableFormat::Csv), self.ids);
                let remarks = shapes.cover_each(covering, output)?;
                drop(progress);
                for remark in remarks {
                    match remark.topic {
                        Topic::NoCells => note("note", format!("{remark}: {way_out}")),
                        _ => say(&remark),
                    }
                }
                return Ok(());
            }

            self.with_cells::<C>(covering, way_out, |cells| {
                let cells = cells.map(Ok);
                match table_format {
                    None => Printer { out, format }.results(Detail::Facts, cells),
                    Some(usual @ (TableFormat::Csv | TableFormat::Json | TableFormat::GeoJson)) => {
                        Output::new(out, usual).write_cells(Detail::Facts, cells)
                    }
                    Some(other) => Output::new(out, other).write_cells(Detail::None, cells),
                }
            })
        })
    }

    /// Prints the cells of all shapes as the fewest ranges of leaves.
    pub(crate) fn print_ranges(
        self,
        covering: Covering,
        way_out: &str,
        stdout: Out<'_>,
    ) -> anyhow::Result<()> {
        let usage = |text: &str| Refusal::Usage(text.into());
        ensure!(!self.each, usage("--each gives csv, json or geojson"));
        ensure!(
            matches!(self.destination.format()?, None | Some(TableFormat::Csv)),
            usage("ranges are lines of MIN,MAX, so the output's name may only end in .csv")
        );
        self.destination.write(&self.files, stdout, |out| {
            self.with_cells(covering, way_out, |cells| {
                ranges::print(out, cells, self.ids.unwrap_or(Ids::Unsigned))
            })
        })
    }

    /// Hands `print` the cells of all shapes together.
    fn with_cells<C: Cell>(
        &self,
        covering: Covering,
        way_out: &str,
        print: impl FnOnce(&mut dyn Iterator<Item = C>) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let (shapes, progress) = self.open()?;
        let (shape, remarks) = shapes.union()?;
        drop(progress);
        remarks.iter().for_each(say);
        let is_empty = shape.is_empty();
        let prepared = covering.of(shape).map_err(geocell_table::Error::from)?;
        let ids = prepared.cells(false).map_err(geocell_table::Error::from)?;
        let mut cells = ids.filter_map(|(id, _)| C::try_from(id).ok()).peekable();
        if cells.peek().is_none() && !is_empty {
            note("note", format!("the shape got no cell: {way_out}"));
        }
        print(&mut cells)
    }

    /// The shapes of the files, and then those of the arguments.
    fn open(&self) -> anyhow::Result<(Shapes, Progress)> {
        let mut settings = self.file.settings();
        ShapeColumnFlags {
            geometry: settings.geometry,
            edges: settings.edges,
            wide_edges: settings.wide_edges,
        } = self.shape.column.clone();
        settings.assume_wgs84 = self.shape.assume_wgs84;
        let (input, progress) = Progress::of(&self.files, self.destination.is_terminal())?;
        let shapes =
            if self.files.is_empty() { Shapes::default() } else { Shapes::open(input, &settings)? };
        let boxes = self.bbox.iter().map(|&bounds| Shape::from(bounds));
        Ok((shapes.and(boxes).and(self.circle.iter().map(|&circle| circle.into())), progress))
    }
}
