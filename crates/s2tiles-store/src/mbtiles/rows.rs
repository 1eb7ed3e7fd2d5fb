//! The rows of the table `metadata`, to our metadata and back.

use std::path::Path;

use serde_json::{Map, Value};

use super::database::Database;
use crate::{Error, Location, Metadata, TextEncoding, decode_text, foreign, source::Description};

/// The most rows and bytes of metadata. That is more than an archive holds, as keys can be dropped.
const MAX_ROWS: usize = 1024;
const MAX_BYTES: usize = 32 << 20;

pub(super) fn describe(
    database: &Database,
    encoding: Option<TextEncoding>,
) -> Result<Description, Error> {
    let mut rows = Vec::new();
    let mut len = 0;
    if database.kind_of("metadata")?.is_some() {
        let query = "SELECT CAST(name AS TEXT), CAST(value AS TEXT) FROM metadata WHERE name NOTNULL AND value NOTNULL";
        database.for_each_row(query, [], |row| {
            let [name, value] = [0, 1].map(|index| {
                row.get_ref(index).ok().and_then(|it| it.as_bytes().ok()).unwrap_or_default()
            });
            len += name.len() + value.len();
            if rows.len() == MAX_ROWS || len > MAX_BYTES {
                return Err(database.invalid(format!(
                    "its metadata is above the limit of {MAX_ROWS} rows and {MAX_BYTES} bytes"
                )));
            }
            let decode = |bytes, part: &str| {
                decode_text(bytes, encoding)
                    .map_err(|cause| Error::text(&database.path, part, cause))
            };
            let name = decode(name, "a name in the metadata")?;
            let value = decode(value, &format!("the metadata's {name:?}"))?;
            rows.push((name.into(), value.into()));
            Ok(())
        })?;
    }
    Ok(foreign::import(rows))
}

/// The keys of a database at `location`, with the two that MBTiles requires.
pub(super) fn export(metadata: &Metadata, location: &Location) -> Map<String, Value> {
    let (mut keys, name) = (foreign::export(metadata), location.to_string());
    keys.entry("name")
        .or_insert(Path::new(&name).file_stem().unwrap_or_default().to_string_lossy().into());
    keys.entry("format").or_insert(foreign::UNKNOWN_FORMAT.into());
    keys
}

/// Text, and the numbers that MBTiles knows, have rows of their own. The rest is returned as the
/// object for the row `json`.
pub(super) fn split(
    keys: impl IntoIterator<Item = (String, Value)>,
) -> (Vec<(String, String)>, Map<String, Value>) {
    let (mut rows, mut json) = (Vec::new(), Map::new());
    for (key, value) in keys {
        match (key.as_str(), value) {
            ("mbtiles_scheme", Value::String(text)) => rows.push(("scheme".into(), text)),
            ("minzoom" | "maxzoom", Value::Number(zoom)) => rows.push((key, zoom.to_string())),
            ("bounds" | "center", Value::Array(numbers)) => {
                rows.push((key, Vec::from_iter(numbers.iter().map(Value::to_string)).join(",")));
            }
            (name, Value::String(text)) if name != "json" => rows.push((key, text)),
            (_, value) => drop(json.insert(key, value)),
        }
    }
    (rows, json)
}
