//! What a footer says beside the schema: which columns are geometries, and the copies of the schema that
//! other programs keep there.
//!
//! Spark, Arrow and pandas each trust their own copy over Parquet's. So a new column must go into each, or
//! they would not see it.

use arrow_schema::{DataType, Field, Schema};
use base64::{Engine, prelude::BASE64_STANDARD};
use geocell_shape::ColumnMetadata;
use parquet::{
    arrow::{ARROW_SCHEMA_META_KEY, encode_arrow_schema},
    basic::LogicalType,
    file::metadata::{FileMetaData, KeyValue},
};
use serde_json::{Value, json};

use super::{
    columns::Columns,
    geometry::{Geometry, parse_geo},
};
use crate::error::Result;

const SPARK: &str = "org.apache.spark.sql.parquet.row.metadata";

/// Copies of the schema that cannot be extended. Their readers do without.
const STALE: [&str; 3] = ["parquet.avro.schema", "avro.schema", "iceberg.schema"];

/// The keys and values of a footer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata(pub(crate) Vec<KeyValue>);

impl Metadata {
    pub(crate) fn of(file: &FileMetaData) -> Self {
        Self(file.key_value_metadata().cloned().unwrap_or_default())
    }

    fn get(&self, key: &str) -> Option<&str> {
        self.0.iter().rfind(|entry| entry.key == key)?.value.as_deref()
    }

    fn json(&self, key: &str) -> Option<Value> {
        self.get(key)?.parse().ok().filter(Value::is_object)
    }

    fn set(&mut self, key: &str, value: String) {
        self.0.retain(|entry| entry.key != key);
        self.0.push(KeyValue::new(key.into(), value));
    }

    pub(crate) fn has_arrow_schema(&self) -> bool {
        self.get(ARROW_SCHEMA_META_KEY).is_some()
    }

    /// What is said of each field that holds geometries.
    pub(crate) fn geometries(
        &self,
        file: &FileMetaData,
        fields: &[Field],
    ) -> Result<Vec<Option<Geometry>>> {
        let geo = parse_geo(self.get("geo"))?;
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
                _ if name == "srid:0" => Value::Null,
                Some(key) => self.get(key).unwrap_or(name).into(),
                None => name.into(),
            }
        });
        let metadata = ColumnMetadata { system, is_spherical, is_anticlockwise: false };
        Some(Geometry { is_primary: false, encoding: "wkb".into(), metadata })
    }

    /// Leaves out what is true of only one part of a table.
    pub(crate) fn generalise(&mut self) {
        let Some(mut geo) = self.json("geo") else { return };
        let columns = geo
            .get_mut("columns")
            .and_then(Value::as_object_mut)
            .into_iter()
            .flat_map(|all| all.values_mut());
        for column in columns.filter_map(Value::as_object_mut) {
            column.remove("bbox");
            column.insert("geometry_types".into(), json!([]));
        }
        self.set("geo", geo.to_string());
    }

    /// Says that there are more columns. `has_nulls` tells whether the one with an index has any.
    pub(crate) fn append(&mut self, new: &Columns, has_nulls: impl Fn(usize) -> bool) {
        self.0.retain(|entry| !STALE.contains(&entry.key.as_str()));
        let fields = || new.fields.iter().enumerate();
        self.extend_list(SPARK, "fields", fields().map(|(_, field)| {
            json!({"name": field.name(), "type": names_of(field.data_type()).0, "nullable": true, "metadata": {}})
        }));
        // Without this, pandas makes floats of integers with nulls, and cells lose their last digits.
        let integers =
            fields().filter(|&(at, field)| field.data_type().is_integer() && has_nulls(at));
        self.extend_list("pandas", "columns", integers.map(|(_, field)| {
            let (name, kind) = (field.name(), names_of(field.data_type()).1);
            json!({"name": name, "field_name": name, "pandas_type": kind.to_lowercase(), "numpy_type": kind, "metadata": null})
        }));
        self.declare_geometries(new);

        if let Some(schema) = self.get(ARROW_SCHEMA_META_KEY).and_then(decode_arrow_schema) {
            let mut metadata = schema.metadata().clone();
            metadata.retain(|key, _| !STALE.contains(&key.as_str()));
            metadata.extend(
                ["geo", "pandas", SPARK]
                    .into_iter()
                    .filter_map(|key| Some((key.to_owned(), self.get(key)?.to_owned()))),
            );
            let fields = schema
                .fields()
                .iter()
                .cloned()
                .chain(new.fields.iter().map(|field| stored(field).into()));
            self.set(
                ARROW_SCHEMA_META_KEY,
                encode_arrow_schema(&Schema::new_with_metadata(Vec::from_iter(fields), metadata)),
            );
        } else {
            self.0.retain(|entry| entry.key != ARROW_SCHEMA_META_KEY);
        }
    }

    fn extend_list(&mut self, key: &str, list: &str, items: impl Iterator<Item = Value>) {
        let mut items = items.peekable();
        if let (Some(mut json), Some(_)) = (self.json(key), items.peek()) {
            json[list].as_array_mut().into_iter().for_each(|list| list.extend(&mut items));
            self.set(key, json.to_string());
        }
    }

    /// Writes GeoParquet's metadata, if a column is the table's geometry.
    pub(crate) fn declare_geometries(&mut self, columns: &Columns) {
        let Some(primary) = columns.geometry else { return };
        let old = self.json("geo").filter(|geo| geo["columns"].is_object());
        let mut geo = old.unwrap_or_else(|| json!({"version": "1.1.0", "columns": {}}));
        geo["primary_column"] = columns.fields[primary].name().as_str().into();
        for (field, geometry) in
            columns.fields.iter().filter_map(|field| Some((field, Geometry::of_field(field)?)))
        {
            let encoding = if geometry.encoding == "wkb" { "WKB" } else { &geometry.encoding };
            // GeoParquet wants PROJJSON. Any other form is kept only where WGS 84 would be wrong.
            let mut metadata = geometry.metadata.clone();
            let is_near = metadata.check_system().is_ok();
            metadata.system.take_if(|system| is_near && !system.is_object() && !system.is_null());
            let mut column = metadata.to_json();
            column["encoding"] = encoding.into();
            // An empty list of types says that they are not known.
            column["geometry_types"] = json!([]);
            geo["columns"][field.name()] = column;
        }
        self.set("geo", geo.to_string());
    }

    /// Says how Arrow is to read some fields, and with them all that is said so far.
    pub(crate) fn declare_arrow_schema(&mut self, fields: &[Field]) {
        let metadata =
            self.0.iter().filter_map(|entry| Some((entry.key.clone(), entry.value.clone()?)));
        let schema = Schema::new_with_metadata(
            Vec::from_iter(fields.iter().map(stored)),
            metadata.collect::<std::collections::HashMap<_, _>>(),
        );
        self.set(ARROW_SCHEMA_META_KEY, encode_arrow_schema(&schema));
    }
}

/// A field as it is written. Our own marks would be extension types, which not all readers take.
pub(crate) fn stored(field: &Field) -> Field {
    match field.extension_type_name() {
        Some("geoarrow.wkb") => Field::new(field.name(), DataType::Binary, true),
        Some(name) if name.starts_with("geoarrow.") || name == "arrow.json" => {
            Field::new(field.name(), field.data_type().clone(), true)
        }
        _ => field.clone(),
    }
}

/// What Spark and pandas call the type of a new column.
fn names_of(data_type: &DataType) -> (&'static str, &'static str) {
    match data_type {
        DataType::UInt64 => ("decimal(20,0)", "UInt64"),
        DataType::Int64 => ("long", "Int64"),
        DataType::Utf8 => ("string", "object"),
        _ => ("binary", "object"),
    }
}

/// The schema as it was written. That which the reader gives has been fitted to Parquet's types.
fn decode_arrow_schema(text: &str) -> Option<Schema> {
    arrow_ipc::convert::try_schema_from_ipc_buffer(&BASE64_STANDARD.decode(text).ok()?).ok()
}
