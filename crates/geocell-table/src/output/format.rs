//! The formats that a table is written in, and its columns.

use std::path::Path;

use anyhow::ensure;
use arrow_schema::Field;
use geocell_shell::Refusal;

pub(crate) const NO_PARQUET: &str = "Parquet needs a build with the feature `parquet`";

/// What the name of an output asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Commas, unless the input is text with another delimiter.
    Csv,
    /// Tabs, with the same exception.
    Tsv,
    /// An array of objects. A table that is extended is GeoJSON, unless it was JSON already.
    Json,
    /// The same, one object a line.
    JsonLines,
    /// A collection of features.
    GeoJson,
    /// One feature a line.
    GeoJsonLines,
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
    /// # anyhow::Ok(())
    /// ```
    pub fn of_path(path: &Path) -> anyhow::Result<Option<Self>> {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let plain = name.strip_suffix(".gz").unwrap_or(&name);
        let usage =
            |cause: &str| Refusal::Usage(format!("cannot write {}: {cause}", path.display()));
        let format = match plain.rsplit_once('.').map_or("", |it| it.1) {
            "csv" => Self::Csv,
            "tsv" | "tab" => Self::Tsv,
            "json" => Self::Json,
            "jsonl" | "ndjson" => Self::JsonLines,
            "geojson" => Self::GeoJson,
            "geojsonl" | "geojsons" | "geojsonseq" | "ndgeojson" => Self::GeoJsonLines,
            "parquet" | "parq" | "pq" => Self::Parquet,
            "geoparquet" | "gpq" => Self::GeoParquet,
            "arrow" | "avro" | "feather" | "fgb" | "gpkg" | "kml" | "orc" | "shp" | "xlsx"
            | "zip" | "zst" => {
                return Err(
                    usage("the formats are .csv, .tsv, .geojson, .geojsonl and .parquet").into()
                );
            }
            _ => return Ok(None),
        };
        ensure!(
            !format.is_parquet() || plain == name,
            usage("Parquet is compressed within, so leave out .gz")
        );
        ensure!(!format.is_parquet() || cfg!(feature = "parquet"), usage(NO_PARQUET));
        Ok(Some(format))
    }

    /// Returns whether it is Parquet or GeoParquet.
    pub const fn is_parquet(self) -> bool {
        matches!(self, Self::Parquet | Self::GeoParquet)
    }

    /// Returns whether it is any kind of JSON.
    pub const fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines | Self::GeoJson | Self::GeoJsonLines)
    }

    /// Returns whether each row must have a geometry.
    pub const fn needs_geometry(self) -> bool {
        matches!(self, Self::GeoJson | Self::GeoJsonLines | Self::GeoParquet)
    }
}

/// The columns of a table.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// Their names and types.
    pub fields: Vec<Field>,
    /// The index of the one with each row's geometry, in WGS 84.
    pub geometry: Option<usize>,
}

impl Columns {
    /// Returns columns without a geometry.
    pub fn new(fields: impl IntoIterator<Item = Field>) -> Self {
        Self { fields: fields.into_iter().collect(), geometry: None }
    }

    /// Returns one column, of geometries.
    pub fn geometry(field: Field) -> Self {
        Self { fields: vec![field], geometry: Some(0) }
    }

    /// Adds more. A geometry among them takes the part of the old one, which stays as a column.
    pub fn append(&mut self, more: &Self) {
        self.geometry = more.geometry.map(|it| it + self.fields.len()).or(self.geometry);
        self.fields.extend_from_slice(&more.fields);
    }

    pub(crate) fn names(&self) -> Vec<String> {
        self.fields.iter().map(|it| it.name().clone()).collect()
    }
}

/// Returns a name that none of `names` has in any case, with `prefix` before it as often as that takes.
pub fn free_name(name: &str, prefix: &str, names: &[String]) -> String {
    let mut name = name.to_owned();
    while names.iter().any(|it| it.eq_ignore_ascii_case(&name)) {
        name.insert_str(0, prefix);
    }
    name
}
