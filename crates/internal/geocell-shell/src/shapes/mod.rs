//! Shapes from files: GeoJSON, WKT and WKB.

mod foreign;
mod geojson;
mod source;

use std::path::Path;

use anyhow::{Context, anyhow};
use geocell_latlng::{LatLng, LatLngError};
use geocell_shape::{
    Conventions, Edges, Polygon, Reader, Shape, ShapeError, WideEdges, crs::ForeignSystem,
    well_known,
};
use serde_json::value::RawValue;

use self::source::Syntax;
pub use self::{
    geojson::{Members, check_system},
    source::{Features, Key},
};
use crate::{counted, note};

/// The most bytes of a file that is read as one shape, and of one feature in a stream.
const TEXT_LIMIT: u64 = 500_000_000;

/// The flags that say how a file's coordinates are meant.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
#[group(skip)]
pub struct Reading {
    /// What lies between two vertices [default: straight, unless the file says spherical]
    #[arg(long, value_name = "KIND")]
    edges: Option<EdgeKind>,
    /// Which way an edge goes that is over 180° wide. Without this, one that could go either is an error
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
    empty_features: u64,
    /// Features whose text is not UTF-8. It matters only to those who print it.
    pub legacy_features: u64,
}

impl std::ops::AddAssign for Doubts {
    fn add_assign(&mut self, other: Self) {
        self.empty_features += other.empty_features;
        self.legacy_features += other.legacy_features;
    }
}

impl Doubts {
    /// Prints what concerns the shapes.
    pub fn report(self) {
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
        self.parse(key, bytes, Conventions::default())
    }

    /// Parses the WKB of a table's row. `stated` is what the table says of it, which a flag overrules.
    ///
    /// # Errors
    ///
    /// As [`feature`](Self::feature).
    pub fn row(
        self,
        number: u64,
        wkb: Option<&[u8]>,
        stated: Conventions,
    ) -> anyhow::Result<Feature> {
        let Some(wkb) = wkb else {
            return Ok(Feature {
                doubts: Doubts { empty_features: 1, ..Doubts::default() },
                ..Feature::default()
            });
        };
        self.parse(Key { number, syntax: Syntax::Binary }, wkb, stated)
    }

    fn parse(self, key: Key, bytes: &[u8], stated: Conventions) -> anyhow::Result<Feature> {
        let mut reader = Reader::new(self.conventions().or(stated));
        let bare = |result| match result {
            Ok(()) => Ok(Feature::default()),
            Err(well_known::Error::Shape(error)) => Err(error.into()),
            Err(well_known::Error::System(system)) => Err(other_system(system)),
            Err(error) => Err(error.into()),
        };
        let feature = match key.syntax {
            Syntax::GeoJson => geojson::read(bytes, self, Some(&mut reader)),
            Syntax::Text => bare(well_known::read_text(bytes, self.assume_wgs84, &mut reader)),
            Syntax::Binary => bare(well_known::read_binary(bytes, self.assume_wgs84, &mut reader)),
        };
        let mut feature = feature.map_err(explained).with_context(|| key.to_string())?;
        feature.doubts.empty_features = reader.shape.is_empty().into();
        feature.shape = reader.shape;
        Ok(feature)
    }

    fn conventions(self) -> Conventions {
        let edges = self.edges.map(|kind| match kind {
            EdgeKind::GreatCircle => Edges::GreatCircle,
            EdgeKind::Straight => Edges::Straight,
        });
        let wide_edges = self.wide_edges.map(|way| match way {
            Way::Short => WideEdges::Short,
            Way::Long => WideEdges::Long,
        });
        Conventions { edges, wide_edges, is_oriented: false }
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
}

/// Returns the refusal of a file whose coordinates are in this system.
#[expect(clippy::needless_pass_by_value, reason = "it is made for `map_err`")]
pub fn other_system(system: ForeignSystem) -> anyhow::Error {
    anyhow!(
        "{system}: reproject it with `ogr2ogr -t_srs EPSG:4326`, or pass --assume-wgs84 to take them as they are"
    )
}

/// Shows a bad place as the file has it, and names the flag that settles a wide edge.
fn explained(error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref() {
        Some(&ShapeError::LatLng(LatLngError::Latitude { lat, lng })) => {
            error.context(format!("position [{lng}, {lat}], with the longitude first"))
        }
        Some(ShapeError::WideEdge(..)) => anyhow!(
            "{error}: pass --wide-edges long for the map, or --wide-edges short for the antimeridian"
        ),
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
    /// Reads a file as [`Reading::shape`] does, with wide edges that go the short way.
    ///
    /// # Errors
    ///
    /// As that.
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let reading = Reading { wide_edges: Some(Way::Short), ..Reading::default() };
        let drawing = reading.shape(path)?.on_the_map(f64::INFINITY);
        Ok(Self {
            polygons: drawing.polygons.into_iter().map(|(polygon, _)| polygon).collect(),
            lines: drawing.lines.into_iter().map(|(line, _)| line).collect(),
        })
    }
}
