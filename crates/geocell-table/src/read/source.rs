//! What a format provides.

use arrow_array::ArrayRef;

use super::{
    head::Head,
    request::{Key, Request, WholeColumn},
    rows::Rows,
};
use crate::{error::Result, values::geometry::Geometry};

/// All that decides whether a file's bytes can be copied into an output, also beside another file's.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    Csv {
        delimiter: u8,
        has_decimal_commas: bool,
    },
    Json {
        has_features: bool,
    },
    #[cfg_attr(not(feature = "parquet"), expect(dead_code, reason = "it is only refused"))]
    Parquet(ParquetOutline),
    List,
    Arrays,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ParquetOutline {
    /// How they are stored and what they mean, spelled out.
    pub(crate) columns: String,
    /// Whether pandas keeps a column in the footer alone, where it has room for only one file's.
    pub(crate) has_range_index: bool,
    /// Whether it has geometries that GeoParquet does not allow.
    pub(crate) is_interleaved: bool,
}

/// What all columns are read for.
#[derive(Clone, Copy)]
pub(crate) struct Purpose {
    /// Whether the output is delimited text, or JSON from JSON. Either keeps values as they are written.
    pub(crate) stays_text: bool,
    pub(crate) stays_json: bool,
    /// Whether each row is to be repeated for each of its cells.
    pub(crate) is_for_features: bool,
}

/// An open file.
pub(crate) trait Source {
    fn head(&self) -> &Head;

    fn outline(&self) -> Outline;

    /// Returns all columns. Text is read once through for their types. `subject` has those of the table's subject.
    fn survey(&mut self, purpose: Purpose, subject: &[Key]) -> Result<Vec<WholeColumn>>;

    /// `is_whole` says that all columns will be read.
    fn next_block(&mut self, is_whole: bool) -> Result<Option<Box<dyn Block>>>;
}

/// Takes some rows, and the arrays of [`Request::whole`].
pub(crate) type Visit<'v> = &'v mut dyn FnMut(&Rows<'_>, Vec<ArrayRef>) -> Result<()>;

/// Rows that one thread reads.
pub(crate) trait Block: Send {
    /// About the bytes of its values.
    fn size(&self) -> usize;

    fn read(&self, request: &Request, visit: Visit<'_>) -> Result<()>;
}

/// The columns of a format that has Arrow's types. The primary geometry can be an output's, if it is in WGS 84.
pub(crate) fn typed_columns(head: &Head, fields: &[arrow_schema::Field]) -> Vec<WholeColumn> {
    let is_fit = |geometry: &Geometry| {
        geometry.is_primary
            && geometry.metadata.check_system().is_ok()
            && geometry.encoding != "wkt"
    };
    let column = |index| {
        let is_geometry = head.geometry(index).is_some_and(is_fit);
        WholeColumn::of_arrow(Key::Index(index), fields[index].clone(), is_geometry)
    };
    head.columns().map(column).collect()
}
