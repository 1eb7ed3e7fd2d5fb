//! Columns of geometries. Between formats they travel as WKB, in a field with GeoArrow's mark.

mod convert;

use std::collections::HashMap;

use anyhow::Context;
use arrow_array::{Array, ArrayRef, LargeBinaryArray, cast::AsArray};
use arrow_schema::{
    DataType, Field, extension::EXTENSION_TYPE_METADATA_KEY, extension::EXTENSION_TYPE_NAME_KEY,
};
use geocell_shape::crs::is_near_wgs84;
use geocell_shell::other_system;
use serde_json::{Value, json};

pub(crate) use self::convert::{code_of, from_geojson, point_wkb, write_geojson, write_wkt};
use crate::Remark;

/// What a file says of a column of geometries.
#[derive(Clone, Debug, Default)]
pub struct Geometry {
    pub(crate) is_primary: bool,
    /// `wkb`, `wkt`, or GeoArrow's name for the one type, such as `point`.
    pub(crate) encoding: String,
    /// A name or PROJJSON, or null if the file says that it does not know. Without it, they are WGS 84.
    pub(crate) system: Option<Value>,
    pub(crate) is_spherical: bool,
}

/// Returns the field of a column of WKB in WGS 84.
pub fn wkb_field(name: &str) -> Field {
    Geometry::of_geojson().mark(Field::new(name, DataType::LargeBinary, true))
}

impl Geometry {
    pub(crate) fn of_geojson() -> Self {
        Self { is_primary: true, encoding: "wkb".into(), ..Self::default() }
    }

    /// Reads GeoArrow's mark.
    pub(crate) fn of_field(field: &Field) -> Option<Self> {
        let name = field.extension_type_name()?;
        let encoding = name.strip_prefix("geoarrow.").or(name.strip_prefix("ogc."))?;
        let more: Value =
            field.extension_type_metadata().and_then(|it| it.parse().ok()).unwrap_or_default();
        let is_spherical = more["edges"].as_str().is_some_and(|it| it != "planar");
        (encoding != "box").then(|| Self {
            is_primary: false,
            encoding: encoding.into(),
            system: more.get("crs").cloned(),
            is_spherical,
        })
    }

    pub(crate) fn mark(&self, field: Field) -> Field {
        let mut more = json!({});
        if let Some(system) = &self.system {
            more["crs"] = system.clone();
        }
        if self.is_spherical {
            more["edges"] = "spherical".into();
        }
        let marks = [
            (EXTENSION_TYPE_NAME_KEY, format!("geoarrow.{}", self.encoding)),
            (EXTENSION_TYPE_METADATA_KEY, more.to_string()),
        ];
        field.with_metadata(HashMap::from(marks.map(|(key, value)| (key.to_owned(), value))))
    }

    /// The name of its system, unless that is degrees within metres of WGS 84.
    pub(crate) fn foreign_system(&self) -> Option<String> {
        let system = self.system.as_ref().filter(|it| !it.is_null())?;
        let parsed =
            system.as_str().and_then(|it| it.parse::<Value>().ok()).filter(Value::is_object);
        foreign_system(parsed.as_ref().unwrap_or(system))
    }

    pub(crate) fn check_system(&self, remarks: &mut Vec<Remark>) -> anyhow::Result<()> {
        if self.system == Some(Value::Null) {
            let text = "it does not know its coordinate system, which is taken as WGS 84: pass --assume-wgs84 if that is right";
            remarks.push(Remark::warning(text.into()));
        }
        self.foreign_system().map_or(Ok(()), |name| Err(other_system(&name)))
    }
}

fn foreign_system(system: &Value) -> Option<String> {
    if let Some(name) = system.as_str() {
        let name =
            name.strip_prefix("srid:").map_or_else(|| name.into(), |code| format!("EPSG:{code}"));
        return Some(name).filter(|it| !is_near_wgs84(it));
    }
    // PROJJSON may wrap the horizontal system in one with heights, or with a transformation.
    if let Some(inner) = system.pointer("/components/0").or(system.get("source_crs")) {
        return foreign_system(inner);
    }
    let name = system["name"].as_str().unwrap_or("a system without a name");
    let Some(id) = system.get("id").or(system.pointer("/ids/0")) else {
        let datum = system.get("datum").unwrap_or(&system["datum_ensemble"])["name"]
            .as_str()
            .unwrap_or_default();
        let is_wgs84 = system["type"] == "GeographicCRS"
            && ["World Geodetic System 1984", "WGS"]
                .iter()
                .any(|it| datum.starts_with(it) && datum.contains("84"));
        return (!is_wgs84).then(|| name.into());
    };
    let [authority, code] = ["authority", "code"].map(|it| id[it].to_string().replace('"', ""));
    let code = format!("{authority}:{code}");
    (!is_near_wgs84(&code)).then(|| format!("{code} ({name})"))
}

/// Takes what a table declares of each field, and marks the fields with it. If no geometry is the primary one,
/// the first is, or else a binary column with the usual name.
pub(crate) fn settle(
    mut all: Vec<Option<Geometry>>,
    fields: &mut [Field],
    assumes_wgs84: bool,
) -> Vec<Option<Geometry>> {
    let is_bare = |it: &Field| {
        ["geometry", "geom"].contains(&it.name().as_str()) && it.data_type().is_binary()
    };
    let has_primary = all.iter().flatten().any(|it| it.is_primary);
    match all.iter_mut().flatten().next() {
        Some(first) => first.is_primary |= !has_primary,
        None => fields
            .iter()
            .position(is_bare)
            .into_iter()
            .for_each(|at| all[at] = Some(Geometry::of_geojson())),
    }
    for (field, geometry) in fields.iter_mut().zip(&mut all) {
        if let Some(geometry) = geometry {
            geometry.system.take_if(|_| assumes_wgs84);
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
pub(crate) fn to_wkb(field: &Field, array: &ArrayRef) -> anyhow::Result<LargeBinaryArray> {
    if let Some(wkb) = array.as_binary_opt() {
        return Ok(wkb.clone());
    } else if let Some(values) = binaries(array) {
        return Ok(values.collect());
    }
    let encoding = Geometry::of_field(field).unwrap_or_default().encoding;
    let code = code_of(&encoding)
        .with_context(|| format!("geometries as {} cannot be read", array.data_type()))?;
    (0..array.len())
        .map(|row| array.is_valid(row).then(|| convert::from_native(code, array, row)).transpose())
        .collect()
}
