//! Heights that are coded as colours.

use s2tiles_io::{Metadata, TileKind};
use serde_json::Value;

/// Whether the metadata says that the tiles are terrain.
pub(crate) fn is_terrain(metadata: &Metadata) -> bool {
    metadata.kind() == Some(TileKind::RasterDem)
        || matches!(stated(metadata).as_deref(), Some("mapbox" | "terrarium" | "custom"))
}

/// How the heights are coded. Maps take `mapbox` if nothing is said.
pub(crate) fn encoding(metadata: &Metadata) -> String {
    match stated(metadata).as_deref() {
        Some("terrarium") => "terrarium".into(),
        Some("custom") => {
            let factors = ["redFactor", "greenFactor", "blueFactor", "baseShift"]
                .map(|key| metadata.get(key).cloned());
            format!("custom {}", Value::from_iter(factors))
        }
        _ => "mapbox (the default)".into(),
    }
}

fn stated(metadata: &Metadata) -> Option<String> {
    metadata.get("encoding").and_then(Value::as_str).map(str::to_lowercase)
}
