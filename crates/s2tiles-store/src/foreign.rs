//! The metadata of MBTiles, which PMTiles and folders have taken over, to ours and back.

use s2tiles_io::{Compression, Metadata};
use serde_json::{Map, Value};

use crate::{Encoding, TileFormat, portable, source::Description};

/// The `format` of MBTiles, which must have one, for tiles of no known kind.
pub(crate) const UNKNOWN_FORMAT: &str = "application/octet-stream";

/// Takes names with their values, of which a later one gives way to an earlier one.
pub(crate) fn import(mut rows: Vec<(String, Value)>) -> Description {
    // The object in the row `json` holds further keys.
    for (_, json) in rows.extract_if(.., |(name, _)| name == "json").collect::<Vec<_>>() {
        match json.as_str().map(|text| Metadata::from_json(text.as_bytes())) {
            Some(Ok(object)) => rows.extend(object.as_map().clone()),
            _ => rows.push(("json".into(), json)),
        }
    }
    // How the tiles were stored says nothing about them once they are stored in another way.
    let declared = rows.iter().find_map(|(name, value)| codec(name, value));
    let mut metadata = Metadata::new();
    let mut warnings = Vec::new();
    rows.retain(|(name, value)| name != "format" || value != UNKNOWN_FORMAT);
    for (name, value) in rows.into_iter().filter(|(name, value)| codec(name, value).is_none()) {
        add(&mut metadata, &name, value, &mut warnings);
    }
    Description { metadata, encoding: Encoding::declared(declared), warnings }
}

/// The keys as MBTiles and PMTiles have them, without those that [`import`] and the tiles give back.
pub(crate) fn export(metadata: &Metadata) -> Map<String, Value> {
    let mut keys = portable(metadata).as_map().clone();
    keys.remove("scheme");
    keys.remove("centerpoint");
    keys.retain(|name, value| codec(name, value).is_none());
    if let Some(format) = TileFormat::stated(metadata) {
        keys.remove("extension");
        // GDAL knows a format by its usual extension only.
        keys.insert("format".into(), format.extension().into());
        if metadata.kind() == Some(format.kind()) {
            keys.remove("type");
        }
    }
    for name in ["type", "tilestats"] {
        if !keys.contains_key(name)
            && let Some(value) = keys.remove(&format!("mbtiles_{name}"))
        {
            keys.insert(name.into(), value);
        }
    }
    keys
}

pub(crate) fn codec(name: &str, value: &Value) -> Option<Compression> {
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
        "scheme" => value == "xyz" || value == "fzxy",
        "tilestats" => value.get("total").is_some(),
        _ => true,
    };

    let (mut key, value) = match alone.remove(name) {
        Some(typed) if is_understood && means_the_same => (name.to_owned(), typed),
        _ => (format!("mbtiles_{name}"), value),
    };
    let mut is_repeated = false;
    for number in 2.. {
        if metadata.get(&key).is_none_or(|known| *known == value) {
            break;
        }
        (key, is_repeated) = (format!("mbtiles_{name}_{number}"), true);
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

/// The keys that differ between `old` and `new`: each with its new value, or `None` if it is gone.
pub(crate) fn changes(
    old: &Map<String, Value>,
    new: &Map<String, Value>,
) -> Vec<(String, Option<Value>)> {
    let gone = old.keys().filter(|&key| !new.contains_key(key)).map(|key| (key.clone(), None));
    let set = new.iter().filter(|&(key, value)| old.get(key) != Some(value));
    gone.chain(set.map(|(key, value)| (key.clone(), Some(value.clone())))).collect()
}

/// The name under which a file has a key, given which names it `has`. [`import`] may have renamed it.
pub(crate) fn stored_name(key: &str, has: impl Fn(&str) -> bool) -> &str {
    key.strip_prefix("mbtiles_").filter(|&name| !has(key) && has(name)).unwrap_or(key)
}
