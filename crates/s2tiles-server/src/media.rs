//! The ending and the media type of a tileset's tiles.

use s2tiles_store::{Metadata, TileFormat, TileKind};

/// The ending of a tileset's tiles, which is safe to put in a URL.
pub(crate) fn extension(metadata: &Metadata) -> &str {
    let stated = metadata.extension().or_else(|| metadata.get("format")?.as_str());
    let otherwise = if metadata.kind() == Some(TileKind::Vector) { "pbf" } else { "bin" };
    let is_safe = |it: &&str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let known = stated.filter(|it| media_type(it).is_some());
    let known = known.or_else(|| TileFormat::stated(metadata).map(TileFormat::extension));
    known.or(stated.filter(is_safe)).unwrap_or(otherwise)
}

/// None of these is a type that a browser would run.
pub(crate) fn media_type(extension: &str) -> Option<&'static str> {
    Some(match extension {
        "pbf" | "mvt" => "application/vnd.mapbox-vector-tile",
        "mlt" => "application/vnd.maplibre-vector-tile",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "webp" => "image/webp",
        "avif" => "image/avif",
        "json" | "geojson" => "application/json",
        _ => return None,
    })
}
