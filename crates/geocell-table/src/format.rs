//! The formats that a table is written in.

use std::path::Path;

use crate::error::{Error, ensure, error};

pub(crate) const NO_PARQUET: &str = "Parquet needs a build with the feature `parquet`";

/// The extensions of formats that are not written.
const FOREIGN: [&str; 11] =
    ["arrow", "avro", "feather", "fgb", "gpkg", "kml", "orc", "shp", "xlsx", "zip", "zst"];

/// What the name of an output asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Commas, unless the input is text with another delimiter.
    Csv,
    /// Tabs, whichever delimiter the input has.
    Tsv,
    /// An array of objects. A table that is extended is GeoJSON, unless it was JSON already.
    Json,
    /// The same, one object a line.
    JsonLines,
    /// A collection of features.
    GeoJson,
    /// One feature a line.
    GeoJsonLines,
    /// The same with a record separator before each, as in RFC 8142.
    GeoJsonSequence,
    /// Parquet, which is GeoParquet if the table has a geometry.
    Parquet,
    /// The same, and a table without a geometry gets its places as one.
    GeoParquet,
}

impl Format {
    /// Returns the format that a name ends in, before any `.gz`. One that cannot be written is an error.
    ///
    /// ```
    /// # use geocell_table::Format;
    /// assert_eq!(Format::of_path("a.b.GeoJSON.gz".as_ref())?, Some(Format::GeoJson));
    /// assert_eq!(Format::of_path("tagged.out".as_ref())?, None);
    /// assert!(Format::of_path("tagged.shp".as_ref()).is_err());
    /// # Ok::<(), geocell_table::Error>(())
    /// ```
    pub fn of_path(path: &Path) -> Result<Option<Self>, Error> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let plain = name.strip_suffix(".gz").unwrap_or(&name);
        let usage = |cause: &str| error!(Settings, "cannot write {}: {cause}", path.display());
        let extension = plain.rsplit_once('.').map_or("", |(_, extension)| extension);
        ensure!(
            !FOREIGN.contains(&extension),
            usage("the formats are .csv, .tsv, .geojson, .geojsonl and .parquet")
        );
        let Some(format) = Self::of_extension(extension) else { return Ok(None) };
        ensure!(
            !format.is_parquet() || plain == name,
            usage("Parquet is compressed within, so leave out .gz")
        );
        ensure!(!format.is_parquet() || cfg!(feature = "parquet"), usage(NO_PARQUET));
        Ok(Some(format))
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::JsonLines,
            "geojson" => Self::GeoJson,
            "geojsonl" | "ndgeojson" => Self::GeoJsonLines,
            "geojsons" | "geojsonseq" => Self::GeoJsonSequence,
            "parquet" | "parq" | "pq" => Self::Parquet,
            "geoparquet" | "gpq" => Self::GeoParquet,
            _ => return None,
        })
    }

    /// Returns whether it is Parquet or GeoParquet.
    pub const fn is_parquet(self) -> bool {
        matches!(self, Self::Parquet | Self::GeoParquet)
    }

    pub(crate) const fn is_delimited(self) -> bool {
        matches!(self, Self::Csv | Self::Tsv)
    }

    pub(crate) const fn is_json(self) -> bool {
        !self.is_delimited() && !self.is_parquet()
    }

    /// Whether each row must have a geometry.
    pub(crate) const fn needs_geometry(self) -> bool {
        matches!(
            self,
            Self::GeoJson | Self::GeoJsonLines | Self::GeoJsonSequence | Self::GeoParquet
        )
    }
}
