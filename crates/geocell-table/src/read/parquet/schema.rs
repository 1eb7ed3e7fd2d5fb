//! A file's columns as their writer means them.
//!
//! Parquet's types, Arrow's copy of the schema and Spark's each say a part of that. All of it goes into the fields,
//! at every depth. A column whose meaning cannot be put there is *opaque*: it can be copied, but is never decoded.

use arrow_schema::{DataType, Field, Schema, TimeUnit};
use parquet::{
    arrow::{ARROW_SCHEMA_META_KEY, encode_arrow_schema, parquet_to_arrow_schema},
    basic::{ConvertedType, LogicalType, Type as Physical},
    errors::Result,
    file::metadata::{FileMetaData, KeyValue},
    schema::types::{SchemaDescriptor, Type},
};

use crate::values::{
    footer::{
        Metadata,
        arrow::{leaf_types, map_leaves, mark_as_category},
    },
    marks::{self, with_extension},
};

pub(super) struct Meaning {
    /// What to decode the columns as, unless Parquet's types say it all.
    pub(super) schema: Option<Schema>,
    /// For each column that is opaque, what it has.
    pub(super) opaque: Vec<Option<String>>,
}

impl Meaning {
    pub(super) fn of(file: &FileMetaData, metadata: &Metadata) -> Result<Self> {
        let stored = file.schema_descr();
        let plain = parquet_to_arrow_schema(stored, None)?;
        let mut opaque = Vec::from_iter(
            stored.root_schema().get_fields().iter().map(|own| opaque_type(own, true)),
        );
        for (name, own) in metadata.types_of_spark_alone() {
            if let Ok(column) = plain.index_of(&name) {
                opaque[column] = Some(format!("Spark's type {own}"));
            }
        }

        // Arrow's copy may be stale, as some tools rewrite a file's columns and keep its metadata.
        let copy = metadata.arrow_fields().filter(|copy| copy.len() == opaque.len());
        let has_copy = copy.is_some();
        let mut written = Vec::from_iter(plain.fields().iter().map(|field| Field::clone(field)));
        for (column, field) in copy.into_iter().flatten().enumerate() {
            match field {
                Some(field) if field.name() == written[column].name() => written[column] = field,
                Some(_) => {}
                None => opaque[column] = Some("a type that only its writer knows".into()),
            }
        }
        let written_types = Vec::from_iter(written.iter().flat_map(leaf_types));

        let writer = Writer { has_copy, is_spark: metadata.is_by_spark() };
        let mut leaves = stored.columns().iter().zip(written_types);
        let mut restate = |leaf: Field| match (leaves.next(), leaf.data_type().clone()) {
            // Parquet has no seconds, and the `parquet` crate drops a zone along with a unit that does not fit.
            (
                Some((_, DataType::Timestamp(_, zone @ Some(_)))),
                DataType::Timestamp(unit, Some(_)),
            ) => leaf.with_data_type(DataType::Timestamp(unit.max(TimeUnit::Millisecond), zone)),
            (Some((column, _)), _) => writer.restate(leaf, column.self_type()),
            (None, _) => leaf,
        };
        let fitted = has_copy.then(|| fitted_to(stored, written).ok()).flatten();
        let fields = fitted.as_ref().unwrap_or(&plain).fields().iter();
        let fields = Vec::from_iter(fields.map(|field| map_leaves(field, &mut restate)));
        let is_plain = fields.iter().eq(plain.fields().iter().map(AsRef::as_ref));
        Ok(Self { schema: (!is_plain).then(|| fitted_to(stored, fields)).transpose()?, opaque })
    }
}

/// The nearest that the `parquet` crate can decode a file's columns to some fields.
fn fitted_to(stored: &SchemaDescriptor, fields: Vec<Field>) -> Result<Schema> {
    let copy =
        KeyValue::new(ARROW_SCHEMA_META_KEY.into(), encode_arrow_schema(&Schema::new(fields)));
    parquet_to_arrow_schema(stored, Some(&vec![copy]))
}

/// What a column has that Arrow's types do not hold.
fn opaque_type(stored: &Type, is_column: bool) -> Option<String> {
    let info = stored.get_basic_info();
    let own = match (info.logical_type_ref(), info.converted_type()) {
        (_, ConvertedType::INTERVAL) => "intervals",
        (_, ConvertedType::BSON) => "BSON",
        (Some(LogicalType::Variant(_)), _) => "variants",
        (Some(LogicalType::Geometry(_) | LogicalType::Geography(_)), _) if !is_column => {
            "nested geometries"
        }
        (Some(LogicalType::File | LogicalType::_Unknown { .. }), _) => {
            "a logical type that is not known"
        }
        _ if stored.is_group() => {
            return stored.get_fields().iter().find_map(|own| opaque_type(own, false));
        }
        _ => return None,
    };
    Some(own.into())
}

#[derive(Clone, Copy)]
struct Writer {
    /// Whether it has left Arrow's copy of the schema, which then counts for more than Parquet's types.
    has_copy: bool,
    is_spark: bool,
}

impl Writer {
    fn restate(self, mut leaf: Field, stored: &Type) -> Field {
        let info = stored.get_basic_info();
        let is_int96 = stored.get_physical_type() == Physical::INT96;
        let data_type = match leaf.data_type().clone() {
            // As plain values, a batch is as large as it looks, and fits beside that of any other file.
            DataType::Dictionary(keys, values) => {
                if values.is_string() {
                    mark_as_category(&mut leaf, &keys);
                }
                return self.restate(leaf.with_data_type(*values), stored);
            }
            DataType::Utf8View => DataType::Utf8,
            DataType::BinaryView => DataType::Binary,
            DataType::Binary if info.converted_type() == ConvertedType::ENUM => DataType::Utf8,
            // Nanoseconds end in the year 2262. Spark's times are instants, and those of Hive and Impala are not.
            DataType::Timestamp(..) if is_int96 && !self.has_copy => {
                DataType::Timestamp(TimeUnit::Microsecond, self.is_spark.then(|| "UTC".into()))
            }
            DataType::Timestamp(TimeUnit::Second, zone) if is_int96 => {
                DataType::Timestamp(TimeUnit::Millisecond, zone)
            }
            DataType::Date64 if info.converted_type() == ConvertedType::DATE => DataType::Date32,
            other => other,
        };
        leaf.set_data_type(data_type);
        match (info.logical_type_ref(), info.converted_type()) {
            (Some(LogicalType::Uuid), _) => with_extension(leaf, marks::UUID),
            (_, ConvertedType::JSON) => with_extension(leaf, marks::STORED_JSON),
            (Some(LogicalType::Time(time)), _) if time.is_adjusted_to_u_t_c && !self.has_copy => {
                leaf.metadata_mut().insert(marks::IN_UTC, "");
                leaf
            }
            _ => leaf,
        }
    }
}
