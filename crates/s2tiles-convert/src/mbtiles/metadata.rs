//! From the rows of `metadata` to a JSON object.

use std::ops::ControlFlow;

use s2tiles_io::{Compression, Metadata};
use serde_json::Value;

use super::MbTiles;
use crate::Error;

impl MbTiles {
    /// The metadata, and the compression that it declares.
    pub(crate) fn metadata(
        &self,
        warnings: &mut Vec<String>,
    ) -> Result<(Metadata, Option<Compression>), Error> {
        let mut rows = Vec::new();
        if self.has("metadata", &["table", "view"])? {
            let query = "SELECT CAST(name AS TEXT), CAST(value AS TEXT) FROM metadata WHERE name NOTNULL AND value NOTNULL";
            self.for_each_row(query, [], |row| {
                let name = text(row.get_ref(0)?.as_bytes()?, "name of a row", warnings);
                let value = text(row.get_ref(1)?.as_bytes()?, &name, warnings);
                rows.push((name, Value::from(value)));
                Ok(ControlFlow::Continue(()))
            })?;
        }
        // The object in the row `json` holds further keys, which give way to rows of the same name.
        for (_, json) in rows.extract_if(.., |(name, _)| name == "json").collect::<Vec<_>>() {
            match Metadata::from_json(json.as_str().unwrap_or_default().as_bytes()) {
                Ok(object) => rows.extend(object.as_map().clone()),
                Err(_) => rows.push(("json".into(), json)),
            }
        }

        let mut metadata = Metadata::new();
        let declared = rows.iter().find_map(|(name, value)| codec(name, value));
        for (name, value) in rows {
            add(&mut metadata, &name, value, warnings);
        }
        Ok((metadata, declared))
    }
}

/// MBTiles requires UTF-8. Latin-1 is the reading of anything else that loses no byte.
fn text(bytes: &[u8], name: &str, warnings: &mut Vec<String>) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.trim_start_matches('\u{feff}').to_owned();
    }
    warnings.push(format!("the metadata's {name:?} is not UTF-8, and was read as Latin-1"));
    bytes.iter().copied().map(char::from).collect()
}

fn codec(name: &str, value: &Value) -> Option<Compression> {
    match (name, value.as_str()?.trim().to_ascii_lowercase().as_str()) {
        ("compression" | "encoding", "none") => Some(Compression::None),
        ("compression" | "encoding", "gzip" | "gz" | "zlib" | "deflate") => Some(Compression::Gzip),
        ("compression" | "encoding", "brotli" | "br") => Some(Compression::Brotli),
        ("compression" | "encoding", "zstd") => Some(Compression::Zstd),
        _ => None,
    }
}

/// Adds a value under its own name if it is true there, and otherwise under `mbtiles_NAME`.
fn add(metadata: &mut Metadata, name: &str, value: Value, warnings: &mut Vec<String>) {
    let mut alone = Metadata::new();
    alone.insert(name, numbers(name, &value).unwrap_or_else(|| value.clone()));
    let is_understood = match name {
        "minzoom" => alone.min_zoom().is_some(),
        "maxzoom" => alone.max_zoom().is_some(),
        "bounds" => alone.bounds().is_some(),
        "center" => alone.center().is_some(),
        "json" => false,
        _ => true,
    };
    let means_the_same = match name {
        "type" => alone.kind().is_some(),
        "scheme" | "tilestats" => false,
        _ => codec(name, &value).is_none(),
    };

    let (mut key, value) = match alone.remove(name) {
        Some(typed) if is_understood && means_the_same => (name.to_owned(), typed),
        _ => (format!("mbtiles_{name}"), value),
    };
    let mut is_repeated = false;
    while metadata.get(&key).is_some_and(|known| *known != value) {
        (key, is_repeated) = (format!("mbtiles_{key}"), true);
    }
    if is_repeated {
        warnings
            .push(format!("the metadata has more than one {name:?}; another is kept as {key:?}"));
    } else if !is_understood {
        warnings.push(format!("the metadata's {name:?} is not understood, and is kept as {key:?}"));
    }
    metadata.insert(key, value);
}

/// MBTiles writes numbers as text, and several of them with commas between.
fn numbers(name: &str, value: &Value) -> Option<Value> {
    let number = |text: &str| text.trim().parse::<f64>().ok();
    let text = value.as_str()?.trim();
    match name {
        "minzoom" | "maxzoom" => number(text).map(Value::from),
        "bounds" | "center" => text
            .trim_matches(['[', ']'])
            .split(',')
            .map(number)
            .collect::<Option<Vec<_>>>()
            .map(Value::from),
        _ => None,
    }
}
