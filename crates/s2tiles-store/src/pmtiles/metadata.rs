//! The JSON of both formats, to our metadata and back.
//!
//! PMTiles has the keys of MBTiles. S2-PMTiles has ours, but its Rust library knows an early draft of
//! S2-TileJSON, and refuses a whole file if one key has another type than in that draft. Such a value
//! is stored under `tilejson_KEY`. The `bounds` always are.

use std::io;

use s2tiles_io::compress;
use serde_json::{Map, Value, json};

use super::header::{Header, ROOTS_END, S2_FIRST_READ};
use crate::{
    Encoding, Error, Location, Metadata, TileFormat, WriteError, foreign, source::Description,
};

const ASIDE: &str = "tilejson_";

pub(super) fn describe(header: &Header, json: &str) -> Description {
    let mut keys = match Metadata::from_json(json.as_bytes()) {
        Ok(object) => object.as_map().clone(),
        Err(_) => Map::from_iter([("json".into(), json.into())]),
    };
    let mut stated = Vec::new();
    if header.is_s2() {
        keys = restored(keys);
        stated.push(("scheme", "fzxy".into()));
    }
    let key = if header.is_s2() { "extension" } else { "format" };
    stated.extend(header.tile_type().map(|extension| (key, extension.into())));
    stated.retain(|(key, _)| !keys.contains_key(*key));

    let rows = keys.into_iter().chain(stated.into_iter().map(|(key, value)| (key.into(), value)));
    let mut description = foreign::import(rows.collect());
    description.encoding = Encoding::declared(Some(header.compressions()[1]));
    take_places(header, &mut description);
    take_tile_type(header, &mut description);
    description
}

/// The header's bounds and centre go before the JSON's, as they do in every other reader. The JSON's
/// stay if they only have more digits, or if the writer left the header's at zero.
fn take_places(header: &Header, Description { metadata, warnings, .. }: &mut Description) {
    let numbers = |value: &Value| {
        Vec::from_iter(value.as_array().into_iter().flatten().filter_map(Value::as_f64))
    };
    for (key, value) in header.places() {
        let mut alone = Metadata::new();
        alone.insert(key, value.clone());
        if alone.bounds().is_none() && alone.center().is_none() {
            warnings.push(format!("the header's {key} {value} are no place on the globe"));
            continue;
        }
        let (ours, is_blank) = (numbers(&value), numbers(&value).iter().all(|&it| it == 0.0));
        match metadata.get(key) {
            Some(other) if is_blank || Header::agree(&ours, &numbers(other)) => continue,
            Some(other) => {
                warnings
                    .push(format!("the JSON's {key} {other} gives way to the header's {value}"));
            }
            None => {}
        }
        metadata.insert(key, value);
    }
}

fn take_tile_type(header: &Header, Description { metadata, warnings, .. }: &mut Description) {
    let types = header.tile_type().zip(TileFormat::stated(metadata).map(TileFormat::extension));
    if let Some((ours, other)) = types.filter(|(ours, other)| ours != other) {
        warnings.push(format!("the JSON's format {other} gives way to the header's {ours}"));
        metadata.remove("extension");
        metadata.remove("type");
        metadata.insert("format", ours);
    }
}

/// The keys as the file has them.
pub(super) fn export(header: &Header, metadata: &Metadata) -> Map<String, Value> {
    if header.is_s2() { for_the_library(metadata) } else { foreign::export(metadata) }
}

/// The bytes of the metadata section.
pub(super) fn pack(header: &Header, keys: Map<String, Value>) -> Result<Vec<u8>, WriteError> {
    Ok(compress(header.compressions()[0], Value::Object(keys).to_string().as_bytes())?.into())
}

pub(crate) fn check_s2_metadata(location: &Location, metadata: &Metadata) -> Result<(), Error> {
    let len = Value::Object(for_the_library(metadata)).to_string().len();
    check_s2_room(location, len, S2_FIRST_READ - ROOTS_END)
}

pub(super) fn check_s2_room(location: &Location, len: usize, room: u64) -> Result<(), Error> {
    if len as u64 <= room {
        return Ok(());
    }
    let cause = io::Error::other(format!(
        "it takes {len} bytes, and other readers of S2-PMTiles find only {room}"
    ));
    let error = geocell_staging::Error::Io {
        action: "fit the metadata into",
        path: location.to_string().into(),
        cause,
    };
    Err(Error::MetadataTooLarge(Box::new(error.into())))
}

fn for_the_library(metadata: &Metadata) -> Map<String, Value> {
    let store = |(key, value): (&String, &Value)| match (key.as_str(), value) {
        // In the draft, `attribution` maps texts to links. Plain text becomes a text without a link, so
        // that the credit stays where readers look for it.
        ("attribution", Value::String(text)) => (key.clone(), json!({text: ""})),
        _ if suits_the_library(key, value) => (key.clone(), value.clone()),
        _ => (format!("{ASIDE}{key}"), value.clone()),
    };
    metadata.as_map().iter().map(store).collect()
}

fn restored(keys: Map<String, Value>) -> Map<String, Value> {
    let restore = |(key, value): (String, Value)| match (key.strip_prefix(ASIDE), value.as_object())
    {
        (Some(name), _) if !suits_the_library(name, &value) => (name.to_owned(), value),
        (_, Some(links)) if key == "attribution" && links.values().eq([""]) => {
            (key, links.keys().cloned().collect::<String>().into())
        }
        _ => (key, value),
    };
    keys.into_iter().map(restore).collect()
}

/// Whether the crate `s2-pmtiles` 1.0 can parse this value of this key.
fn suits_the_library(key: &str, value: &Value) -> bool {
    let is_among = |names: &[&str]| value.as_str().is_some_and(|it| names.contains(&it));
    let is_byte = |value: &Value| value.as_u64().is_some_and(|it| it < 256);
    let all = |value: &Value, test: &dyn Fn(&Value) -> bool| match value {
        Value::Array(items) => items.iter().all(test),
        Value::Object(fields) => fields.values().all(test),
        _ => false,
    };
    let is_texts = |value: &Value| value.is_object() && all(value, &Value::is_string);
    let is_layer = |layer: &Value| {
        layer["id"].is_string()
            && is_texts(&layer["fields"])
            && (layer["description"].is_null() || layer["description"].is_string())
            && ["minzoom", "maxzoom"]
                .iter()
                .all(|&key| layer[key].is_null() || is_byte(&layer[key]))
    };
    match key {
        "description" | "extension" | "name" | "s2tilejson" | "type" | "version" => {
            value.is_string()
        }
        "scheme" => is_among(&["fzxy", "tfzxy", "xyz", "txyz", "tms"]),
        "encoding" => is_among(&["none", "gzip", "br", "zstd"]),
        "minzoom" | "maxzoom" => is_byte(value),
        "faces" => value.is_array() && all(value, &|face| face.as_u64().is_some_and(|it| it < 6)),
        "center" => {
            let [lng, lat, zoom] = [(0, "lon"), (1, "lat"), (2, "zoom")]
                .map(|(index, name)| value.get(index).unwrap_or(&value[name]));
            lng.is_number() && lat.is_number() && is_byte(zoom) && value.get(3).is_none()
        }
        "attribution" => is_texts(value),
        "tilestats" => value.is_object() && all(value, &Value::is_u64),
        "vector_layers" => value.is_array() && all(value, &is_layer),
        "bounds" | "facesbounds" | "layers" => value.is_object(),
        _ => true,
    }
}
