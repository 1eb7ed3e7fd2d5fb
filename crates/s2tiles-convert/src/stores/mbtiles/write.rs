use std::{io, path::Path};

use geocell_staging::Target;
use rusqlite::Connection;
use s2tiles_io::{Compression, Metadata, SortedTiles, Summary, WriteError};
use serde_json::{Map, Value};

use crate::{foreign, stores::counted};

/// The file is staged, so it needs no journal.
const SCHEMA: &str = "
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA application_id = 0x4d504258;
    BEGIN;
    CREATE TABLE metadata (name TEXT, value TEXT);
    CREATE UNIQUE INDEX name ON metadata (name);
    CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);
    CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);";

pub(in crate::stores) fn write(
    path: &Path,
    target: &Target,
    name: &str,
    tiles: &SortedTiles,
    metadata: &Metadata,
) -> Result<Summary, WriteError> {
    let mut summary = counted(tiles);
    let failed = |error: rusqlite::Error| {
        target.error("write the tiles of")(io::Error::other(error.to_string()))
    };
    let database = Connection::open(path).map_err(failed)?;
    database.execute_batch(SCHEMA).map_err(failed)?;
    for row in rows(metadata, name, tiles.compression()) {
        database.execute("INSERT INTO metadata VALUES (?, ?)", row).map_err(failed)?;
    }

    let mut insert = database.prepare("INSERT INTO tiles VALUES (?, ?, ?, ?)").map_err(failed)?;
    let (columns, mut stored) =
        (tiles.tiles().chunk_by(|a, b| (a.0.zoom(), a.0.x()) == (b.0.zoom(), b.0.x())), Vec::new());
    // From the south, which is the order of the index.
    for &(address, content) in columns.flat_map(|column| column.iter().rev()) {
        tiles.read(content, &mut stored)?;
        insert
            .execute((address.zoom().get(), address.x(), address.flipped().y(), &stored))
            .map_err(failed)?;
        summary.tile_bytes += stored.len() as u64;
    }
    database.execute_batch("COMMIT").map_err(failed)?;
    summary.file_bytes = path.metadata().map_err(target.error("measure"))?.len();
    Ok(summary)
}

/// Text and the numbers that MBTiles knows have rows of their own. The rest goes into the row `json`.
fn rows(metadata: &Metadata, name: &str, compression: Compression) -> Vec<(String, String)> {
    let mut keys = foreign::export(metadata);
    keys.entry("name").or_insert(name.into());
    if matches!(compression, Compression::Brotli | Compression::Zstd) {
        keys.insert("compression".into(), compression.to_string().into());
    }
    let (mut rows, mut json) = (Vec::new(), Map::new());
    for (key, value) in keys {
        match (key.as_str(), value) {
            ("mbtiles_scheme", Value::String(text)) => rows.push(("scheme".into(), text)),
            ("minzoom" | "maxzoom", Value::Number(zoom)) => rows.push((key, zoom.to_string())),
            ("bounds" | "center", Value::Array(numbers)) => {
                rows.push((
                    key,
                    numbers.iter().map(Value::to_string).collect::<Vec<_>>().join(","),
                ));
            }
            (name, Value::String(text)) if name != "json" => rows.push((key, text)),
            (_, value) => drop(json.insert(key, value)),
        }
    }
    match rows.iter_mut().find(|(key, _)| key == "mbtiles_json") {
        _ if !json.is_empty() => rows.push(("json".into(), Value::Object(json).to_string())),
        Some((key, _)) => *key = "json".into(),
        None => {}
    }
    rows
}
