//! The keys that [S2-TileJSON 1.0](https://github.com/Open-S2/s2-tilejson) requires. A reader must
//! refuse a document without one of them.

use s2tiles_io::VectorLayer;
use s2tiles_store::{Metadata, TileFormat, Zoom};
use serde_json::{Map, Value, json};

use crate::media::extension;

/// Points, lines and polygons: what a layer of a vector tile may hold.
const DRAW_TYPES: [u8; 3] = [1, 2, 3];

/// Adds all but the faces and the zooms, which it expects to be there.
pub(crate) fn complete(json: &mut Metadata) {
    json.insert("s2tilejson", "1.0.0");
    json.insert("extension", extension(json).to_owned());
    if json.kind().is_none() {
        let kind = TileFormat::stated(json).map(|format| format.kind().to_string());
        json.insert("type", kind.unwrap_or("unknown".into()));
    }
    if !json.get("vector_layers").is_some_and(Value::is_array) {
        json.insert("vector_layers", json!([]));
    }
    let mut layers = json.get("layers").and_then(Value::as_object).cloned().unwrap_or_default();
    for layer in json.vector_layers() {
        layers.entry(layer.id()).or_insert(described(layer, json));
    }
    json.insert("layers", layers);
}

fn described(layer: VectorLayer<'_>, tileset: &Metadata) -> Value {
    let shape = layer.fields().map(|(name, description)| {
        let kind = match description {
            "Number" => "f64",
            "Boolean" => "bool",
            _ => "string",
        };
        (name.into(), kind.into())
    });
    json!({
        "minzoom": layer.min_zoom().or(tileset.min_zoom()).unwrap_or(Zoom::MIN).get(),
        "maxzoom": layer.max_zoom().or(tileset.max_zoom()).unwrap_or(Zoom::MAX).get(),
        "drawTypes": DRAW_TYPES,
        "shape": Map::from_iter(shape),
    })
}
