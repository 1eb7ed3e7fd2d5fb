//! What a field's metadata says of its values, beside their type.

use arrow_schema::{
    DataType, Field,
    extension::{EXTENSION_TYPE_METADATA_KEY, EXTENSION_TYPE_NAME_KEY},
};

/// Two of Arrow's extension types, which are logical types in Parquet.
pub(crate) const UUID: &str = "arrow.uuid";
pub(crate) const STORED_JSON: &str = "arrow.json";

/// The extension type of text that is JSON, but plain text in Parquet.
pub(crate) const JSON: &str = "geocell.json";
/// That of text that is members of JSON, each after a comma. They are written in its place.
pub(crate) const MEMBERS: &str = "geocell.members";

/// The key of a time of day in UTC, as the `parquet` crate names it.
pub(crate) const IN_UTC: &str = "adjusted_to_utc";

/// The key of cells that the user wants as numbers, however large those are.
pub(crate) const IDS: &str = "geocell.ids";

/// The key of text that is all numbers with decimal points, and that is to get the mark of its output.
pub(crate) const NUMBERS: &str = "geocell.numbers";

/// Returns a field with an extension type that has no parameters.
pub(crate) fn with_extension(mut field: Field, name: &str) -> Field {
    field
        .metadata_mut()
        .extend([(EXTENSION_TYPE_NAME_KEY, name), (EXTENSION_TYPE_METADATA_KEY, "")]);
    field
}

pub(crate) fn json_field(name: &str) -> Field {
    with_extension(Field::new(name, DataType::Utf8, true), JSON)
}

pub(crate) fn members_field() -> Field {
    with_extension(Field::new("", DataType::Utf8, true), MEMBERS)
}

pub(crate) fn is_json(field: &Field) -> bool {
    matches!(field.extension_type_name(), Some(JSON | STORED_JSON))
}

/// Returns a field's extension type if we do not know what that makes of its values. pandas, for one, stores the
/// month 2026-01 as 672.
pub(crate) fn foreign_extension(field: &Field) -> Option<&str> {
    let is_known = |name: &&str| {
        [UUID, STORED_JSON].contains(name)
            || ["geocell.", "geoarrow.", "ogc."].iter().any(|family| name.starts_with(family))
    };
    field.extension_type_name().filter(|name| !is_known(name))
}

/// Whether two fields of one type mean the same by their values.
pub(crate) fn agree(a: &Field, b: &Field) -> bool {
    let parameters = |field| foreign_extension(field).and(Field::extension_type_metadata(field));
    a.extension_type_name() == b.extension_type_name()
        && parameters(a) == parameters(b)
        && a.metadata().contains_key(IN_UTC) == b.metadata().contains_key(IN_UTC)
}
