//! Keys that describe the input's tiles, and would be false of the output's.

use s2tiles_io::{Compression, Metadata, SortedTiles, Surface, Zoom};
use s2tiles_store::CELL_MAP_VERSION;
use serde_json::{Map, Value};

/// How the output's tiles differ from the input's. Each kind includes the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Change {
    Nothing,
    Bytes,
    Addresses,
}

/// The hashes of the `mbtiles` tool, and TileMill's size of the file.
const OF_BYTES: [&str; 4] =
    ["agg_tiles_hash", "agg_tiles_hash_after_apply", "agg_tiles_hash_before_apply", "filesize"];
/// Tippecanoe's second bounds, and S2-TileJSON's ranges of tiles.
const OF_ADDRESSES: [&str; 4] =
    ["antimeridian_adjusted_bounds", "facesbounds", "s2bounds", "wmbounds"];

/// Recomputes each such key, or drops it.
pub(crate) fn renew(metadata: &mut Metadata, tiles: &SortedTiles, change: Change) {
    for (keys, cause) in [(OF_BYTES, Change::Bytes), (OF_ADDRESSES, Change::Addresses)] {
        for key in keys.into_iter().filter(|_| change >= cause) {
            metadata.remove(key);
        }
    }
    // `encoding` may also name a kind of terrain or of vector tile.
    for (key, brotli) in [("encoding", "br"), ("compression", "brotli")] {
        let stated = metadata.get(key).and_then(Value::as_str).map(str::to_lowercase);
        if let Some("none" | "gzip" | "gz" | "deflate" | "zlib" | "br" | "brotli" | "zstd") =
            stated.as_deref()
        {
            let is_brotli = tiles.compression() == Compression::Brotli;
            metadata.insert(
                key,
                if is_brotli { brotli.into() } else { tiles.compression().to_string() },
            );
        }
    }
    // No layer of an output is upside down, whichever input this key has come from.
    if tiles.surfaces().any(|surface| surface != Surface::WebMercator)
        && let Some(Value::Object(mut map)) = metadata.get("geocell").cloned()
    {
        map.entry("version").or_insert(CELL_MAP_VERSION.into());
        metadata.insert("geocell", map);
    }
    if change == Change::Addresses
        && metadata.get("tilestats").is_some_and(|it| it.get("total").is_some())
    {
        metadata.insert("tilestats", counts(tiles));
    }
}

/// The `tilestats` of S2-TileJSON: the number of tiles on each face, and in all.
fn counts(tiles: &SortedTiles) -> Map<String, Value> {
    let faces = Surface::all().filter_map(|surface| {
        let count: u64 = Zoom::all().map(|zoom| tiles.len_at(surface, zoom)).sum();
        Some((surface.face_number()?.to_string(), count.into()))
    });
    faces.chain([("total".into(), tiles.len().into())]).collect()
}
