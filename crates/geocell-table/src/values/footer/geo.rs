//! GeoParquet's metadata, and Parquet's own types of geometries.

use arrow_schema::Field;
use geocell_shape::ColumnMetadata;
use parquet::{basic::LogicalType, file::metadata::FileMetaData};
use serde_json::{Value, json};

use super::Metadata;
use crate::{
    error::Result,
    values::{
        columns::Columns,
        geometry::{Geometry, parse_geo},
    },
};

const KEY: &str = "geo";

impl Metadata {
    /// What is said of each field that holds geometries.
    pub(crate) fn geometries(
        &self,
        file: &FileMetaData,
        fields: &[Field],
    ) -> Result<Vec<Option<Geometry>>> {
        let geo = parse_geo(self.get(KEY))?;
        let of = |(index, field): (usize, &Field)| {
            let stored = file.schema().get_fields().get(index);
            let logical = stored.and_then(|stored| stored.get_basic_info().logical_type_ref());
            Geometry::declared(field, &geo, logical.and_then(|logical| self.of_type(logical)))
        };
        Ok(fields.iter().enumerate().map(of).collect())
    }

    fn of_type(&self, logical: &LogicalType) -> Option<Geometry> {
        let (system, is_spherical) = match logical {
            LogicalType::Geometry(flat) => (flat.crs.as_deref(), false),
            LogicalType::Geography(round) => (round.crs.as_deref(), true),
            _ => return None,
        };
        let system = system.filter(|name| !name.is_empty()).map(|name| {
            match name.strip_prefix("projjson:") {
                _ if name.eq_ignore_ascii_case("srid:0") => Value::Null,
                Some(key) => self.get(key).unwrap_or(name).into(),
                None => name.into(),
            }
        });
        let metadata = ColumnMetadata { system, is_spherical, is_anticlockwise: false };
        Some(Geometry { is_primary: false, encoding: "wkb".into(), metadata })
    }

    /// Leaves out what is true of only one part of a table.
    pub(crate) fn generalise(&mut self) {
        let Some(mut geo) = self.json(KEY) else { return };
        let columns = geo
            .get_mut("columns")
            .and_then(Value::as_object_mut)
            .into_iter()
            .flat_map(|all| all.values_mut());
        for column in columns.filter_map(Value::as_object_mut) {
            column.remove("bbox");
            column.insert("geometry_types".into(), json!([]));
        }
        self.set(KEY, geo.to_string());
    }

    /// Lists each column of geometries that is not listed yet, and names the primary one.
    pub(crate) fn declare_geometries(&mut self, columns: &Columns) {
        let geometries = columns.fields.iter().filter_map(|field| {
            Some((field.name(), Geometry::of_field(field).filter(|own| own.encoding != "wkt")?))
        });
        let primary = columns.geometry.map(|at| columns.fields[at].name());
        let Some(primary) = primary.or_else(|| Some(geometries.clone().next()?.0)) else { return };
        let old = self.json(KEY).filter(|geo| geo["columns"].is_object());
        let mut geo = old.unwrap_or_else(|| json!({"columns": {}}));
        geo["primary_column"] = primary.as_str().into();
        for (name, geometry) in geometries {
            if geo["columns"].get(name).is_none() {
                geo["columns"][name] = entry(geometry);
                // From version 2 on, each column must have one of Parquet's own types, which not all readers know.
                if geo["version"].as_str().is_none_or(|version| !version.starts_with("1.")) {
                    geo["version"] = "1.1.0".into();
                }
            }
        }
        self.set(KEY, geo.to_string());
    }
}

fn entry(Geometry { encoding, mut metadata, .. }: Geometry) -> Value {
    // GeoParquet wants PROJJSON. Any other form is kept only where WGS 84 would be wrong.
    if let Some(Value::String(text)) = &metadata.system
        && let Ok(projjson @ Value::Object(_)) = text.parse()
    {
        metadata.system = Some(projjson);
    }
    let is_near = metadata.check_system().is_ok();
    metadata.system.take_if(|system| is_near && !system.is_object() && !system.is_null());
    let mut entry = metadata.to_json();
    entry["encoding"] = if encoding == "wkb" { "WKB".into() } else { encoding.into() };
    // An empty list of types says that they are not known.
    entry["geometry_types"] = json!([]);
    entry
}
