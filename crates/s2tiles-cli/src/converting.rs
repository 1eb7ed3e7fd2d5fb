//! The subcommands that take tiles from one store to another.

use std::{io::Write, path::PathBuf};

use anyhow::ensure;
use clap::ArgGroup;
use geocell_shell::{Refusal, ShapeFlags, one_of, parse_bbox, parse_circle};
use s2tiles_convert::{
    CellId, Circle, LatLngBounds, Options, Sampling, Selection, Shape, Zoom, convert, extract,
    merge, reproject,
};

use crate::{arguments::zoom, region, writing::Writing};

#[derive(clap::Args)]
struct Input {
    /// An S2Tiles, PMTiles, S2-PMTiles or MBTiles file, a folder of tiles, or an http(s), s3, gs or az URL
    #[arg(value_name = "IN")]
    path: PathBuf,
}

#[derive(clap::Args)]
struct Layers {
    /// Keep only this layer of vector tiles; may be repeated
    #[arg(long, value_name = "NAME")]
    layer: Vec<String>,
    /// Leave out this layer of vector tiles; may be repeated
    #[arg(long, value_name = "NAME")]
    drop_layer: Vec<String>,
}

impl Layers {
    fn added_to(self, options: &Options) -> Options {
        let options = self.layer.into_iter().fold(options.clone(), Options::keep_layer);
        self.drop_layer.into_iter().fold(options, Options::drop_layer)
    }
}

/// Convert between S2Tiles, PMTiles, S2-PMTiles, MBTiles and folders
#[derive(clap::Args)]
#[command(after_help = "Examples:
  s2tiles convert world.mbtiles world.s2tiles
  s2tiles convert cities.pmtiles cities.s2tiles --dry-run
  s2tiles convert world.s2tiles tiles --compression none")]
pub(crate) struct Convert {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    layers: Layers,
    #[command(flatten)]
    writing: Writing,
}

impl Convert {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        self.writing.run(out, |output, options| {
            convert(self.input.path, output, &self.layers.added_to(options))
        })
    }
}

/// Copy the tiles of a region, of some zooms or with some layers
#[derive(clap::Args)]
#[command(
    after_help = "Examples:
  s2tiles extract world.s2tiles fiji.s2tiles --bbox 176,-19,-178,-16
  s2tiles extract world.s2tiles park.mbtiles --region park.geojson --max-zoom 12
  s2tiles extract world.s2tiles arctic.pmtiles --circle 90,0,2600000",
    group = ArgGroup::new("which").required(true).multiple(true).args(["bbox", "circle", "region", "cells", "min_zoom", "max_zoom", "layer", "drop_layer"]),
)]
pub(crate) struct Extract {
    #[command(flatten)]
    input: Input,
    /// The tiles that overlap a box; it crosses the antimeridian if WEST is above EAST
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", value_parser = parse_bbox, allow_hyphen_values = true)]
    bbox: Vec<LatLngBounds>,
    /// The tiles that overlap a circle
    #[arg(long, value_name = "LAT,LON,METRES", value_parser = parse_circle, allow_hyphen_values = true)]
    circle: Vec<Circle>,
    /// The tiles that overlap the shapes in a file of GeoJSON, WKT, WKB, Parquet or CSV; - is standard input
    #[arg(long, value_name = "FILE")]
    region: Option<PathBuf>,
    #[command(flatten)]
    reading: ShapeFlags,
    /// The tiles that overlap these S2 cells, as tokens or as decimal IDs
    #[arg(long, value_name = "CELL,…", value_parser = region::cell, value_delimiter = ',', allow_hyphen_values = true)]
    cells: Vec<CellId>,
    /// Leave out the zooms below this
    #[arg(long, value_name = "Z", value_parser = zoom, default_value = "0")]
    min_zoom: Zoom,
    /// Leave out the zooms above this
    #[arg(long, value_name = "Z", value_parser = zoom, default_value = "30")]
    max_zoom: Zoom,
    #[command(flatten)]
    layers: Layers,
    #[command(flatten)]
    writing: Writing,
}

impl Extract {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        ensure!(
            self.min_zoom <= self.max_zoom,
            Refusal::Usage("--min-zoom is above --max-zoom".into())
        );
        let encoding = self.writing.access.encoding;
        let region = self
            .region
            .as_deref()
            .map(|path| region::shape(path, self.reading, encoding))
            .transpose()?;
        let shapes = region.into_iter().chain(self.circle.into_iter().map(Shape::from));
        let mut selection = Selection::new().min_zoom(self.min_zoom).max_zoom(self.max_zoom);
        selection = shapes.fold(selection, Selection::shape);
        selection = self.bbox.into_iter().fold(selection, Selection::bounds);
        selection = self.cells.into_iter().fold(selection, Selection::cell);
        self.writing.run(out, |output, options| {
            extract(self.input.path, output, &selection, &self.layers.added_to(options))
        })
    }
}

/// Put the tiles of several tilesets into one
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  s2tiles merge north.s2tiles south.pmtiles all.s2tiles --on-conflict join"
)]
pub(crate) struct Merge {
    /// Two or more tilesets, of any kind that `convert` takes
    #[arg(value_name = "IN", required = true, num_args = 2..)]
    inputs: Vec<PathBuf>,
    #[command(flatten)]
    writing: Writing,
}

impl Merge {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        self.writing.run(out, |output, options| merge(&self.inputs, output, options))
    }
}

/// Redraw images from Web Mercator on the six S2 faces, or back
#[derive(clap::Args)]
#[command(after_help = "Example:\n  s2tiles reproject toner.pmtiles faces.s2tiles")]
pub(crate) struct Reproject {
    #[command(flatten)]
    input: Input,
    /// How a pixel gets its colour [default: nearest if the metadata says terrain, or else bilinear]
    #[arg(long, value_parser = one_of(&[
        ("nearest", Sampling::Nearest, "From one pixel, for categories and coded elevations"),
        ("bilinear", Sampling::Bilinear, "From the four around it"),
    ]))]
    sampling: Option<Sampling>,
    #[command(flatten)]
    writing: Writing,
}

impl Reproject {
    pub(crate) fn run(self, out: &mut impl Write) -> anyhow::Result<()> {
        let sampling = self.sampling.unwrap_or_default();
        self.writing
            .run(out, |output, options| reproject(self.input.path, output, sampling, options))
    }
}
