//! Spark's copy of the schema, and its marks of the calendar.

use arrow_schema::{DataType, Field};
use serde_json::{Value, json};

use super::Metadata;

const KEY: &str = "org.apache.spark.sql.parquet.row.metadata";

/// Which of a file's values are in Spark's old calendar, which is the Julian one before October 1582.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OldCalendar {
    pub(crate) has_int96: bool,
    /// Dates, and times of 64 bits.
    pub(crate) has_others: bool,
}

impl Metadata {
    pub(crate) fn is_by_spark(&self) -> bool {
        self.has(KEY)
    }

    pub(crate) fn old_calendar(&self) -> OldCalendar {
        // Spark compares its versions as text too. It has named its own since 2.4.1.
        let version = self.get("org.apache.spark.version").unwrap_or_default();
        let is_old = |since: &str, mark| self.is_by_spark() && (version < since || self.has(mark));
        OldCalendar {
            has_int96: is_old("3.1.0", "org.apache.spark.legacyINT96"),
            has_others: is_old("3.0.0", "org.apache.spark.legacyDateTime"),
        }
    }

    /// Returns each column with a type that Parquet's schema does not tell from plain numbers, and that type.
    pub(crate) fn types_of_spark_alone(&self) -> Vec<(String, String)> {
        let schema = self.json(KEY).unwrap_or_default();
        let fields = schema["fields"].as_array().into_iter().flatten();
        let of = |field: &Value| Some((field["name"].as_str()?.into(), own_type(field)?.into()));
        fields.filter_map(of).collect()
    }

    pub(super) fn extend_for_spark(&mut self, new: &[Field]) {
        let Some(mut schema) = self.json(KEY) else { return };
        let Some(fields) = schema["fields"].as_array_mut() else { return };
        fields.extend(new.iter().map(|field| {
            let name = match field.data_type() {
                DataType::UInt64 => "decimal(20,0)",
                DataType::Int64 => "long",
                DataType::Utf8 => "string",
                _ => "binary",
            };
            json!({"name": field.name(), "type": name, "nullable": true, "metadata": {}})
        }));
        self.set(KEY, schema.to_string());
    }
}

/// An interval or a user's own type, at any depth of a field or a type.
fn own_type(json: &Value) -> Option<&str> {
    match json {
        Value::String(name) => (name.starts_with("interval") || name == "udt").then_some(name),
        Value::Array(fields) => fields.iter().find_map(own_type),
        _ => ["type", "fields", "elementType", "keyType", "valueType"]
            .into_iter()
            .find_map(|key| own_type(json.get(key)?)),
    }
}
