//! What a footer says beside the schema: which columns are geometries, and the copies of the schema that
//! other programs keep there.
//!
//! Spark, Arrow and pandas each trust their own copy over Parquet's. So a new column must go into each, or
//! they would not see it, and a column is read as its writer's copy has it.

pub(crate) mod arrow;
mod geo;
pub(crate) mod pandas;
pub(crate) mod spark;

use std::collections::HashSet;

use arrow_schema::Field;
use parquet::{
    arrow::ARROW_SCHEMA_META_KEY,
    file::{
        metadata::{FileMetaData, KeyValue, RowGroupMetaData},
        statistics::Statistics,
    },
};
use serde_json::Value;

use super::columns::Columns;

/// Copies of the schema that cannot be extended. Their readers do without.
const STALE: [&str; 3] = ["parquet.avro.schema", "avro.schema", "iceberg.schema"];

/// The keys and values of a footer.
#[derive(Clone, Debug, Default)]
pub(crate) struct Metadata(pub(crate) Vec<KeyValue>);

impl Metadata {
    pub(crate) fn of(file: &FileMetaData) -> Self {
        Self(file.key_value_metadata().cloned().unwrap_or_default())
    }

    /// Describes a new file, whose row groups have been written.
    pub(crate) fn of_columns(columns: &Columns, groups: &[RowGroupMetaData]) -> Self {
        let mut metadata = Self::default();
        metadata.declare_geometries(columns);
        metadata.carry_over_for_pandas(&columns.fields);
        metadata.extend_for_pandas(&columns.fields, &with_nulls(groups));
        metadata.declare_for_arrow(&columns.fields);
        metadata
    }

    /// Says that there are more columns, whose row groups have been written.
    pub(crate) fn append(&mut self, new: &[Field], groups: &[RowGroupMetaData]) {
        self.0.retain(|entry| !STALE.contains(&entry.key.as_str()));
        self.extend_for_spark(new);
        self.forget_for_pandas(new);
        self.extend_for_pandas(new, &with_nulls(groups));
        self.extend_for_arrow(new);
    }

    fn has(&self, key: &str) -> bool {
        self.0.iter().any(|entry| entry.key == key)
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

    /// All entries but Arrow's copy of the schema, which has them once more.
    fn for_arrow(&self) -> impl Iterator<Item = (String, String)> {
        let others = self.0.iter().filter(|entry| entry.key != ARROW_SCHEMA_META_KEY);
        others.filter_map(|entry| Some((entry.key.clone(), entry.value.clone()?)))
    }
}

/// The paths of the columns that may have nulls.
fn with_nulls(groups: &[RowGroupMetaData]) -> HashSet<String> {
    let chunks = groups.iter().flat_map(RowGroupMetaData::columns);
    let with_nulls =
        chunks.filter(|chunk| chunk.statistics().and_then(Statistics::null_count_opt) != Some(0));
    with_nulls.map(|chunk| chunk.column_path().string()).collect()
}
