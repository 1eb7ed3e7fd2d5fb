//! Shapes from files: GeoJSON, WKT and WKB.

mod foreign;
mod geojson;
mod source;

use std::path::Path;

use anyhow::{Context, anyhow};
use geocell_latlng::{LatLng, LatLngError};
use geocell_shape::{Edges, Polygon, Reader, Shape, ShapeError, WideEdges, well_known};
use serde_json::value::RawValue;

use self::source::Syntax;
pub use self::{
    geojson::{Members, system_name},
    source::{Features, Key},
};
use crate::{counted, excerpt, note};

/// The most bytes of a file that is read as one shape, and of one feature in a stream.
const TEXT_LIMIT: u64 = 500_000_000;

/// The flags that say how a file's coordinates are meant.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[group(skip)]
pub struct Reading {
    /// What lies between two vertices [default: great-circle for S2 cells, and else straight]
    #[arg(long, value_name = "KIND")]
    edges: Option<EdgeKind>,
    /// Which way an edge goes that is over 180° wide [default: short, with a warning]
    #[arg(long, value_name = "WAY")]
    wide_edges: Option<Way>,
    /// Take the coordinates as WGS 84 degrees, whichever system the file names
    #[arg(long)]
    assume_wgs84: bool,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum EdgeKind {
    /// The shortest way on the globe
    GreatCircle,
    /// A straight line on the flat map, as GeoJSON means it
    Straight,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Way {
    /// Across the antimeridian
    Short,
    /// Across the map, as it is drawn
    Long,
}

/// One feature of a file, or one geometry that stands alone.
#[derive(Debug, Default)]
pub struct Feature {
    /// What it draws.
    pub shape: Shape,
    /// Its `id`, unless that is missing or null.
    pub id: Option<Box<RawValue>>,
    /// Its `properties`, unless they are missing or null.
    pub properties: Option<Box<RawValue>>,
    /// What had to be guessed or left out.
    pub doubts: Doubts,
}

/// Counts of what the user should hear of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Doubts {
    wide_edges: u64,
    polar_rings: u64,
    empty_features: u64,
    /// Features whose text is not UTF-8. It matters only to those who print it.
    pub legacy_features: u64,
}

impl std::ops::AddAssign for Doubts {
    fn add_assign(&mut self, other: Self) {
        self.wide_edges += other.wide_edges;
        self.polar_rings += other.polar_rings;
        self.empty_features += other.empty_features;
        self.legacy_features += other.legacy_features;
    }
}

impl Doubts {
    /// Prints what concerns the shapes.
    pub fn report(self) {
        if self.wide_edges > 0 {
            let edges = counted(self.wide_edges, "edge");
            let message = format!(
                "{edges} over 180° wide went the short way, across the antimeridian: \
                 say which way is meant with --wide-edges short|long"
            );
            note("warning", message);
        }
        if self.polar_rings > 0 {
            let rings = counted(self.polar_rings, "ring");
            let message = format!(
                "closed {rings} straight across the map: pass --wide-edges short to go round the \
                 pole instead, or --wide-edges long if that is meant"
            );
            note("warning", message);
        }
        if self.empty_features > 0 {
            note(
                "note",
                format!("left out {} without a shape", counted(self.empty_features, "feature")),
            );
        }
    }
}

impl Reading {
    /// Returns all that a file draws, and prints any doubts about it. `-` is standard input.
    ///
    /// # Errors
    ///
    /// If the file is not GeoJSON, WKT or WKB in degrees, or has no features.
    pub fn shape(self, path: &Path) -> anyhow::Result<Shape> {
        let read = || {
            let (mut features, mut shape) =
                (Features::open(path, self, TEXT_LIMIT)?, Shape::default());
            let mut doubts = Doubts::default();
            while let Some((key, bytes)) = features.next_feature()? {
                let feature = self.feature(key, bytes)?;
                shape.extend([feature.shape]);
                doubts += feature.doubts;
            }
            doubts.report();
            anyhow::Ok(shape)
        };
        read().with_context(|| Features::name(path))
    }

    /// Opens a file of any length, to take its features one by one.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is another kind of file.
    pub fn features(self, path: &Path) -> anyhow::Result<Features> {
        Features::open(path, self, u64::MAX)
    }

    /// Parses what [`Features`] has found.
    ///
    /// # Errors
    ///
    /// If it is not a shape in degrees.
    pub fn feature(self, key: Key, bytes: &[u8]) -> anyhow::Result<Feature> {
        let mut reader = Reader::new(self.wide_edges.map(|way| match way {
            Way::Short => WideEdges::Short,
            Way::Long => WideEdges::Long,
        }));
        let bare = |result| match result {
            Ok(()) => Ok(Feature::default()),
            Err(well_known::Error::Shape(error)) => Err(error.into()),
            Err(well_known::Error::System(srid)) => Err(other_system(&format!("EPSG:{srid}"))),
            Err(error) => Err(error.into()),
        };
        let feature = match key.syntax {
            Syntax::GeoJson => geojson::read(bytes, self, Some(&mut reader)),
            Syntax::Text => bare(well_known::read_text(bytes, self.assume_wgs84, &mut reader)),
            Syntax::Binary => bare(well_known::read_binary(bytes, self.assume_wgs84, &mut reader)),
        };
        let mut feature = feature.map_err(with_position).with_context(|| key.to_string())?;
        feature.doubts.wide_edges = if self.wide_edges.is_none() { reader.wide_edges } else { 0 };
        feature.doubts.polar_rings = reader.polar_rings;
        feature.doubts.empty_features = reader.shape.is_empty().into();
        feature.shape = match self.edges {
            None => reader.shape,
            Some(EdgeKind::GreatCircle) => reader.shape.with_edges(Edges::GreatCircle),
            Some(EdgeKind::Straight) => reader.shape.with_edges(Edges::Straight),
        };
        Ok(feature)
    }

    /// Parses the WKB of a table's row. `edges` is what the table says of them, which a flag overrules.
    ///
    /// # Errors
    ///
    /// As [`feature`](Self::feature).
    pub fn row(
        self,
        number: u64,
        wkb: Option<&[u8]>,
        edges: Option<Edges>,
    ) -> anyhow::Result<Feature> {
        let Some(wkb) = wkb else {
            return Ok(Feature {
                doubts: Doubts { empty_features: 1, ..Doubts::default() },
                ..Feature::default()
            });
        };
        let mut feature = self.feature(Key { number, syntax: Syntax::Binary }, wkb)?;
        if let (None, Some(edges)) = (self.edges, edges) {
            feature.shape = feature.shape.with_edges(edges);
        }
        Ok(feature)
    }

    /// Returns whether coordinates are to be taken as degrees, whichever system their file names.
    pub const fn assumes_wgs84(self) -> bool {
        self.assume_wgs84
    }

    /// Parses all of a feature but its shape.
    ///
    /// # Errors
    ///
    /// If it is not JSON.
    pub fn attributes(self, key: Key, bytes: &[u8]) -> anyhow::Result<Feature> {
        match key.syntax {
            Syntax::GeoJson => geojson::read(bytes, self, None).with_context(|| key.to_string()),
            Syntax::Text | Syntax::Binary => Ok(Feature::default()),
        }
    }

    fn check_system(self, name: &str) -> anyhow::Result<()> {
        let is_taken = self.assume_wgs84 || geocell_shape::crs::is_near_wgs84(name);
        if is_taken { Ok(()) } else { Err(other_system(name)) }
    }
}

/// Returns the refusal of a file whose coordinates are in this system.
pub fn other_system(name: &str) -> anyhow::Error {
    anyhow!(
        "its coordinates are in {}, which is not degrees within metres of WGS 84: reproject it \
         with `ogr2ogr -t_srs EPSG:4326`, or pass --assume-wgs84 to take them as they are",
        excerpt(name)
    )
}

/// Shows a bad place as the file has it.
fn with_position(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(&ShapeError::LatLng(LatLngError::Latitude { lat, lng })) => {
            error.context(format!("position [{lng}, {lat}], with the longitude first"))
        }
        _ => error,
    }
}

/// All that a file draws, by kind.
#[derive(Debug, Default)]
pub struct Shapes {
    /// Its polygons.
    pub polygons: Vec<Polygon>,
    /// Its lines, and its points as lines of one vertex.
    pub lines: Vec<Vec<LatLng>>,
}

impl Shapes {
    /// Reads a file as [`Reading::shape`] does without flags.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let drawing = Reading::default().shape(path)?.on_the_map(f64::INFINITY);
        let boxes = drawing.boxes.into_iter().map(Polygon::from);
        Ok(Self {
            polygons: drawing.polygons.into_iter().chain(boxes).collect(),
            lines: drawing.lines,
        })
    }
}
