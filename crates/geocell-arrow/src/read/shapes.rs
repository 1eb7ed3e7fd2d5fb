use arrow_array::{Array, ArrayRef, LargeBinaryArray, cast::AsArray};
use arrow_schema::{DataType, Field};
use geocell_shape::{
    ColumnMetadata, Conventions, Reader, Shape, ShapeError,
    geojson::{Members, Wkb},
    well_known,
};

use super::wrong_type;
use crate::{Column, Edges, Error, Options, WideEdges, block::Block, error::Result, job::Job};

/// A column of WKB, WKT or GeoJSON in degrees, and how it is meant. [`From`] makes one with the defaults, of
/// whatever makes a [`Column`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Shapes {
    pub(crate) column: Column,
    /// What the caller says, which overrules what the field does.
    given: Conventions,
    stated: ColumnMetadata,
    assumes_wgs84: bool,
    pub(crate) marks_interior: bool,
}

impl Shapes {
    /// Heeds what the column's field says as GeoArrow: spherical edges are great circles, and a coordinate
    /// reference system that is not in degrees within 5 m of WGS 84 is an error.
    pub fn field(self, field: &Field) -> Self {
        Self { stated: ColumnMetadata::from_geoarrow(field.extension_type_metadata()), ..self }
    }

    /// Says what lies between two vertices. The default is a straight line on the map.
    pub fn edges(self, edges: Edges) -> Self {
        Self { given: Conventions { edges: Some(edges), ..self.given }, ..self }
    }

    /// Says which way an edge goes that is over 180° wide. Without this, a shape with one is invalid, unless its
    /// edges are great circles, or the long way would make its ring cross itself.
    pub fn wide_edges(self, wide_edges: WideEdges) -> Self {
        Self { given: Conventions { wide_edges: Some(wide_edges), ..self.given }, ..self }
    }

    /// Takes the coordinates as WGS 84, whichever system the field or a geometry names.
    pub fn assume_wgs84(self) -> Self {
        Self { assumes_wgs84: true, ..self }
    }

    /// Gives each cell as a struct of `cell` and `interior`, which says whether it lies wholly inside.
    pub fn with_interior(self) -> Self {
        Self { marks_interior: true, ..self }
    }

    /// Returns a copy of each row's WKB or text, as it is written.
    pub fn to_bytes(&self) -> Result<LargeBinaryArray> {
        let (arrays, _) =
            Job::new(&Options::new(), [&self.column])?.blocks(|block| self.array(block))?;
        let rows = arrays.iter().flat_map(|array| {
            let nulls = array.logical_nulls();
            (0..array.len()).map(move |row| {
                nulls.as_ref().is_none_or(|nulls| nulls.is_valid(row)).then(|| bytes(array, row))
            })
        });
        Ok(rows.collect())
    }

    pub(crate) fn check_system(&self) -> Result<()> {
        if self.assumes_wgs84 {
            return Ok(());
        }
        self.stated.check_system().map_err(|system| Error::System(system.to_string()))
    }

    /// A block's rows.
    pub(crate) fn array(&self, block: &mut Block<'_>) -> Result<ArrayRef> {
        let array = block.array_of_no_numbers(&self.column)?;
        let is_binary = matches!(
            array.data_type(),
            DataType::Binary | DataType::LargeBinary | DataType::BinaryView
        );
        if !is_binary && !array.data_type().is_string() && !array.data_type().is_null() {
            return Err(wrong_type("shapes are WKB, WKT or GeoJSON", &array));
        }
        Ok(array)
    }

    /// Takes a row of such an array that is not null.
    pub(crate) fn read(&self, array: &dyn Array, row: usize) -> std::result::Result<Shape, String> {
        let bytes = bytes(array, row);
        let mut reader = Reader::new(self.given.or(self.stated.conventions()));
        // WKB starts with its byte order, which is 0 or 1, and text never does.
        let read = match (bytes, bytes.trim_ascii_start()) {
            ([] | [0 | 1, ..], _) => {
                well_known::read_binary(bytes, self.assumes_wgs84, &mut reader)
            }
            (_, [b'{', ..]) => {
                let text = String::from_utf8_lossy(bytes);
                let wkb =
                    Members::parse(&text).and_then(|object| Wkb::flat(&object, self.assumes_wgs84));
                well_known::read_binary(&wkb.map_err(|error| error.to_string())?, true, &mut reader)
            }
            _ => well_known::read_text(bytes, self.assumes_wgs84, &mut reader),
        };
        match read {
            Ok(()) => Ok(reader.shape),
            Err(error @ well_known::Error::Shape(ShapeError::WideEdge(..))) => Err(format!(
                "{error}: set wide_edges to 'long' for the map, or to 'short' for the antimeridian"
            )),
            Err(error) => Err(error.to_string()),
        }
    }
}

fn bytes(array: &dyn Array, row: usize) -> &[u8] {
    match array.data_type() {
        DataType::Binary => array.as_binary::<i32>().value(row),
        DataType::LargeBinary => array.as_binary::<i64>().value(row),
        DataType::BinaryView => array.as_binary_view().value(row),
        DataType::Utf8 => array.as_string::<i32>().value(row).as_bytes(),
        DataType::LargeUtf8 => array.as_string::<i64>().value(row).as_bytes(),
        _ => array.as_string_view().value(row).as_bytes(),
    }
}

impl<T: Into<Column>> From<T> for Shapes {
    fn from(column: T) -> Self {
        Self {
            column: column.into(),
            given: Conventions::default(),
            stated: ColumnMetadata::default(),
            assumes_wgs84: false,
            marks_interior: false,
        }
    }
}
