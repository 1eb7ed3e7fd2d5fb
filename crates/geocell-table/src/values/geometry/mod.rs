//! Columns of geometries. Between formats they travel as WKB, in a field with GeoArrow's mark.

pub(crate) mod write;

use arrow_array::{Array, LargeBinaryArray, cast::AsArray};
use arrow_schema::{
    DataType, Field,
    extension::{EXTENSION_TYPE_METADATA_KEY, EXTENSION_TYPE_NAME_KEY},
};
use geocell_shape::{
    ColumnMetadata, Conventions,
    crs::ForeignSystem,
    geojson::{Wkb, code_of},
};
use serde_json::Value;

use super::{number::widened, widen::item_of};
use crate::{
    error::{Result, error, foreign_system},
    hint::hint,
    log::{Log, Remark},
};

/// What a file says of a column of geometries.
#[derive(Clone, Debug, Default)]
pub(crate) struct Geometry {
    pub(crate) is_primary: bool,
    /// `wkb`, `wkt`, or GeoArrow's name for the one type, such as `point`.
    pub(crate) encoding: String,
    pub(crate) metadata: ColumnMetadata,
}

/// Returns the field of a column of WKB in WGS 84.
pub(crate) fn wkb_field(name: &str) -> Field {
    Geometry::of_geojson().mark(Field::new(name, DataType::LargeBinary, true))
}

pub(crate) fn point_wkb(lng: f64, lat: f64) -> Vec<u8> {
    [&[1, 1, 0, 0, 0][..], &lng.to_le_bytes(), &lat.to_le_bytes()].concat()
}

impl Geometry {
    pub(crate) fn of_geojson() -> Self {
        Self { is_primary: true, encoding: "wkb".into(), ..Self::default() }
    }

    /// Reads GeoArrow's mark.
    pub(crate) fn of_field(field: &Field) -> Option<Self> {
        let name = field.extension_type_name()?;
        let encoding = name.strip_prefix("geoarrow.").or(name.strip_prefix("ogc."))?;
        (encoding != "box").then(|| Self {
            is_primary: false,
            encoding: encoding.into(),
            metadata: ColumnMetadata::from_geoarrow(field.extension_type_metadata()),
        })
    }

    /// Joins all that is said of a field: by GeoParquet's metadata `geo`, by its type in Parquet, and by
    /// GeoArrow's mark.
    pub(crate) fn declared(field: &Field, geo: &Value, by_type: Option<Self>) -> Option<Self> {
        // GDAL names the encoding of interleaved coordinates as GeoArrow does.
        let by_geo = geo["columns"].get(field.name()).map(|column| Self {
            is_primary: geo["primary_column"] == **field.name(),
            encoding: column["encoding"]
                .as_str()
                .unwrap_or("wkb")
                .to_lowercase()
                .replace("geoarrow.", ""),
            metadata: ColumnMetadata::from_json(column),
        });
        let statements = [by_geo, by_type, Self::of_field(field)].into_iter().flatten();
        statements
            .reduce(|first, next| Self { metadata: first.metadata.and(next.metadata), ..first })
    }

    pub(crate) fn mark(&self, mut field: Field) -> Field {
        let marks = [
            (EXTENSION_TYPE_NAME_KEY, format!("geoarrow.{}", self.encoding)),
            (EXTENSION_TYPE_METADATA_KEY, self.metadata.to_json().to_string()),
        ];
        field.metadata_mut().extend(marks);
        field
    }

    pub(crate) fn check_system(&self, log: &Log) -> Result<()> {
        if self.metadata.system == Some(Value::Null) {
            let text = "it does not know its coordinate system, which is taken as WGS 84";
            log.say(
                Remark::warning(text.into()).with(hint!("pass {} if that is right", AssumeWgs84)),
            );
        }
        self.metadata.check_system().map_err(foreign_system)
    }

    /// All that two columns must share to be one.
    pub(crate) fn meaning(&self) -> (Option<ForeignSystem>, Conventions) {
        (self.metadata.check_system().err(), self.metadata.conventions())
    }
}

/// Whether a field has geometries whose coordinates are interleaved, which GeoParquet does not allow.
pub(crate) fn is_interleaved(field: &Field) -> bool {
    let mut levels = std::iter::successors(Some(field), |list| Some(item_of(list.data_type())?));
    Geometry::of_field(field).is_some()
        && levels.any(|level| matches!(level.data_type(), DataType::FixedSizeList(..)))
}

/// Whether a field has bounding boxes. GDAL takes one named `bbox` for those of the column `geometry`, even if the
/// metadata does not say so.
pub(crate) fn is_box(field: &Field) -> bool {
    matches!(field.data_type(), DataType::Struct(sides) if sides.find("xmin").or(sides.find("minx")).is_some())
}

/// Parses the value of the key `geo` in a table's metadata. Without one, it is null.
pub(crate) fn parse_geo(text: Option<&str>) -> Result<Value> {
    let parse = |text: &str| text.parse().ok().filter(Value::is_object);
    text.map_or(Some(Value::Null), parse)
        .ok_or_else(|| error!(Format, "its GeoParquet metadata is not JSON"))
}

/// Takes what a table declares of each field, and marks the fields with it. If it declares nothing, binary
/// columns with the usual names are its geometries. If none is the primary one, the first is.
pub(crate) fn settle(
    mut all: Vec<Option<Geometry>>,
    fields: &mut [Field],
    assumes_wgs84: bool,
) -> Vec<Option<Geometry>> {
    let is_bare = |field: &Field| {
        ["geometry", "geom"].contains(&field.name().as_str()) && field.data_type().is_binary()
    };
    if all.iter().all(Option::is_none) {
        let bare = Geometry { is_primary: false, ..Geometry::of_geojson() };
        all = fields.iter().map(|field| is_bare(field).then(|| bare.clone())).collect();
    }
    let has_primary = all.iter().flatten().any(|geometry| geometry.is_primary);
    if let Some(first) = all.iter_mut().flatten().next() {
        first.is_primary |= !has_primary;
    }
    for (field, geometry) in fields.iter_mut().zip(&mut all) {
        if let Some(geometry) = geometry {
            geometry.metadata.system.take_if(|_| assumes_wgs84);
            *field = geometry.mark(field.clone());
        }
    }
    all
}

/// The values of an array of any binary type with varying lengths.
pub(crate) fn binaries(array: &dyn Array) -> Option<Box<dyn Iterator<Item = Option<&[u8]>> + '_>> {
    Some(match array.data_type() {
        DataType::Binary => Box::new(array.as_binary::<i32>().iter()),
        DataType::LargeBinary => Box::new(array.as_binary::<i64>().iter()),
        DataType::BinaryView => Box::new(array.as_binary_view().iter()),
        _ => return None,
    })
}

/// A column of geometries in any encoding but text, as WKB.
pub(crate) fn to_wkb(field: &Field, array: &dyn Array) -> Result<LargeBinaryArray> {
    if let Some(wkb) = array.as_binary_opt() {
        return Ok(wkb.clone());
    } else if let Some(values) = binaries(array) {
        return Ok(values.collect());
    }
    let encoding = Geometry::of_field(field).unwrap_or_default().encoding;
    let unreadable = || error!(Format, "geometries as {} cannot be read", array.data_type());
    let code = code_of(&encoding).filter(|&code| code < 7).ok_or_else(unreadable)?;
    let wkb = |row| Ok(Wkb::of_lists(code, &coordinates(array, row).ok_or_else(unreadable)?)?);
    (0..array.len()).map(|row| array.is_valid(row).then(|| wkb(row)).transpose()).collect()
}

/// GeoArrow nests its lists as GeoJSON does.
fn coordinates(array: &dyn Array, row: usize) -> Option<Value> {
    let items = match array.data_type() {
        DataType::List(_) => array.as_list::<i32>().value(row),
        DataType::LargeList(_) => array.as_list::<i64>().value(row),
        DataType::FixedSizeList(axes, _) => {
            let numbers = array.as_fixed_size_list().value(row);
            let mut position: Vec<_> = (0..numbers.len())
                .map(|axis| coordinates(&numbers, axis))
                .collect::<Option<_>>()?;
            if axes.name() == "xym" && position.len() == 3 {
                position.insert(2, Value::Null);
            }
            return Some(position.into());
        }
        DataType::Struct(_) => {
            let axis = |name| {
                array.as_struct().column_by_name(name).and_then(|axis| coordinates(axis, row))
            };
            return Some(Value::from_iter([
                Some(axis("x")?),
                Some(axis("y")?),
                axis("z"),
                axis("m"),
            ]));
        }
        _ => return Some(widened(&array.slice(row, 1))?.value(0).into()),
    };
    (0..items.len()).map(|item| coordinates(&items, item)).collect()
}
