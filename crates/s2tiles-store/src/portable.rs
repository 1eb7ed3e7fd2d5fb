//! Metadata as web maps and GDAL need it. For Geocell's own crates, and not part of the API.

use s2tiles_io::LatLngBounds;
use serde_json::Value;

use crate::{Metadata, foreign};

/// Bounds are widened by this many degrees on each side if they have no width or no height. PMTiles
/// keeps seven decimals.
const HAIR: f64 = 1e-6;

/// Rewrites the keys that only S2Tiles can have as they are: bounds across the antimeridian, credits
/// as an object, and the name of a compression as the `encoding`, which maps take for that of terrain.
pub fn portable(metadata: &Metadata) -> Metadata {
    let mut result = metadata.clone();
    match metadata.bounds() {
        // Some writers leave four zeros, and a map would ask for no tile.
        Some(bounds) if sides(bounds) == [0.0; 4] => drop(result.remove("bounds")),
        Some(bounds) if sides(bounds) != flat_bounds(bounds) => {
            result.insert("bounds", flat_bounds(bounds));
        }
        _ => {}
    }
    if let Some(credit) = metadata.attribution_html()
        && let Some(links @ Value::Object(_)) = result.insert("attribution", credit)
        && metadata.get("attributions").is_none()
    {
        result.insert("attributions", links);
    }
    if metadata.get("encoding").is_some_and(|it| foreign::codec("encoding", it).is_some()) {
        result.remove("encoding");
    }
    result
}

fn sides(bounds: LatLngBounds) -> [f64; 4] {
    [bounds.west(), bounds.south(), bounds.east(), bounds.north()]
}

/// West, south, east and north, with west below east and south below north.
pub(crate) fn flat_bounds(bounds: LatLngBounds) -> [f64; 4] {
    let (west, east) = match (bounds.west(), bounds.east()) {
        sides if !bounds.crosses_antimeridian() => sides,
        (180.0, east) => (-180.0, east),
        (west, -180.0) => (west, 180.0),
        _ => (-180.0, 180.0),
    };
    let apart = |low: f64, high: f64, limit: f64| {
        let room = if high - low < HAIR { HAIR } else { 0.0 };
        [(low - room).max(-limit), (high + room).min(limit)]
    };
    let ([west, east], [south, north]) =
        (apart(west, east, 180.0), apart(bounds.south(), bounds.north(), 90.0));
    [west, south, east, north]
}
