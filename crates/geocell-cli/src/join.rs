//! `geocell join`: the zone or the site of every row of a table.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use clap::ArgGroup;
use geocell_shell::{Refusal, ShapeColumnFlags};
use geocell_table::{Format, Output, Places, Radius, Settings, Shapes, Targets, Weight};

use crate::{
    destination::{Destination, Out},
    flags::{Figures, PlaceFlags, READING, TABLE_HELP},
    messages::Side,
    progress::Progress,
    twins::Twins,
};

const AFTER_HELP: &str = "Each flag for reading the table has a twin for the other file, such as --zones-encoding or --sites-lat.

Examples:
  geocell join trips.parquet --zones districts.geojson --take name -o out.parquet
  geocell join trips.parquet --zones districts.geojson --count --sum fare -o districts.geoparquet
  geocell join trips.parquet --sites airports.csv --take code --within 50000";

const FIGURES: &str = "Figures by zone or site";

/// Add to a table of places the zone that holds each, or the nearest site; or give figures by those
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
#[command(group = ArgGroup::new("targets").required(true).args(["zones", "sites"]))]
pub(crate) struct Join {
    #[arg(value_name = "FILE", required = true, help = TABLE_HELP)]
    inputs: Vec<PathBuf>,
    /// Polygons, in a file or folder of any kind that `h3 fill` reads. A row matches the first that holds it
    #[arg(long, value_name = "FILE")]
    zones: Option<PathBuf>,
    /// Places, in a table of any kind. A row matches the nearest, and gets the `metres` to it
    #[arg(long, value_name = "FILE", conflicts_with_all = ["geometry", "edges", "wide_edges"])]
    sites: Option<PathBuf>,
    /// Add this column of the match; may be repeated [default: its position from 1, as `zone` or `site`]
    #[arg(long, value_name = "COLUMN")]
    take: Vec<String>,
    /// Give a row for each match: each zone that holds the place, or each site --within a distance
    #[arg(long)]
    all: bool,
    /// Match no site that is farther away
    #[arg(long, value_name = "METRES", value_parser = parse_radius, conflicts_with = "zones", allow_hyphen_values = true)]
    within: Option<Radius>,
    #[command(flatten)]
    destination: Destination,
    /// Put this before the names of the columns that come from the match
    #[arg(long, value_name = "TEXT", default_value = "", hide_default_value = true)]
    prefix: String,
    /// Give each zone or site instead, with its number of rows. So does each of the next five
    #[arg(long, help_heading = FIGURES)]
    count: bool,
    #[command(flatten, next_help_heading = FIGURES)]
    figures: Figures,
    #[command(flatten, next_help_heading = READING)]
    places: PlaceFlags,
    #[command(flatten, next_help_heading = "Reading the zones")]
    shape: ShapeColumnFlags,
    #[command(flatten)]
    twins: Twins,
}

fn parse_radius(text: &str) -> Result<Radius, &'static str> {
    let radius = text.trim().parse().ok().and_then(|metres| Radius::from_metres(metres).ok());
    radius.ok_or("a distance is a number of metres from 0 up, such as 50000")
}

impl Join {
    pub(crate) fn run(self, stdout: Out<'_>) -> anyhow::Result<()> {
        let usage = |text: &str| Refusal::Usage(text.into());
        let side = if self.zones.is_some() { Side::Zones } else { Side::Sites };
        let other = Vec::from_iter(self.zones.iter().chain(&self.sites).cloned());
        let has_stdin = |paths: &[PathBuf]| paths.iter().any(|path| path == "-");
        ensure!(
            !(has_stdin(&self.inputs) && has_stdin(&other)),
            usage("only one table can be standard input")
        );
        ensure!(
            !self.all || self.zones.is_some() || self.within.is_some(),
            usage("--all needs --within METRES, or each row would come once for every site")
        );
        let mut settings = self.places.settings(&self.figures);
        settings.temp_dir = settings.temp_dir.or_else(|| self.destination.folder());
        let join = self.join(&settings);
        let has_figures = join.figures.is_some();
        let named = self.destination.format()?;

        let (input, progress) =
            Progress::of(&self.inputs, !has_figures && self.destination.is_terminal())?;
        let remarks =
            self.destination.write(&[&self.inputs[..], &other].concat(), stdout, |out| {
                let table = Places::open(input, &settings)?;
                progress.say(&table.remarks());
                let format = if has_figures {
                    named.unwrap_or(Format::Csv)
                } else {
                    self.destination.format_or(table.format())?
                };
                let mut output = self.destination.table(out, format, None);
                output.prefix.clone_from(&self.prefix);
                let targets = self.read(side, &other, join, &settings, &output)?;
                progress.above(|| targets.remarks.iter().for_each(|remark| side.say(remark)));
                Ok(table.join(&targets, output)?)
            })?;
        progress.say(&remarks);
        Ok(())
    }

    fn join(&self, settings: &Settings) -> geocell_table::Join {
        let figures = Vec::from_iter(self.figures.all());
        let has_figures = self.count || settings.weight != Weight::Usual || !figures.is_empty();
        let mut join = geocell_table::Join::default();
        join.take.clone_from(&self.take);
        join.all = self.all;
        join.within = self.within;
        join.figures = has_figures.then_some(figures);
        join
    }

    /// Reads the zones or the sites. Of the table's own settings, only `assume_wgs84` holds for them too.
    fn read(
        &self,
        side: Side,
        paths: &[PathBuf],
        join: geocell_table::Join,
        of_table: &Settings,
        output: &Output<'_>,
    ) -> anyhow::Result<Targets> {
        let mut settings = self.twins.settings(side)?;
        settings.assume_wgs84 |= of_table.assume_wgs84;
        ShapeColumnFlags {
            geometry: settings.geometry,
            edges: settings.edges,
            wide_edges: settings.wide_edges,
        } = self.shape.clone();
        let input = geocell_table::Input::from_paths(paths);
        let targets = match side {
            Side::Zones => Shapes::open(input, &settings)
                .and_then(|shapes| Targets::zones(shapes, join, output)),
            Side::Sites => Places::open(input, &settings)
                .and_then(|places| Targets::sites(places, join, output)),
        };
        targets.context(side)
    }
}
