//! The keys that a map needs, and that only the tiles can tell.

use geocell_bytes::Fetch;
use geocell_mvt::{Inventory, Tile};

use crate::{
    Metadata, TileFormat,
    batch::FIRST_BATCH,
    filter::Wanted,
    sample::first_tiles,
    source::{Description, Source, Stop},
};

/// The most tiles, and bytes of them, that are read from a disk for their layers.
const MAX_TILES: usize = 200_000;
const MAX_BYTES: usize = 256 << 20;

/// Returns the metadata with a `tileSize` for images, or `vector_layers` for vector tiles.
pub(crate) fn survey(source: &dyn Source, description: &Description) -> Result<Metadata, Stop> {
    let Description { metadata, encoding, .. } = description;
    let format = TileFormat::stated(metadata);
    let mut metadata = metadata.clone();
    let wants_layers = format == Some(TileFormat::Mvt) && metadata.vector_layers().next().is_none();
    let wants_size = format.is_none_or(TileFormat::is_image)
        && !metadata.get("tileSize").is_some_and(serde_json::Value::is_u64);
    if !wants_layers && !wants_size {
        return Ok(metadata);
    }

    // A remote file is surveyed by its first batch alone, since reading on would fetch every directory.
    let is_remote = source.file().is_some_and(Fetch::is_remote);
    let mut tiles_left = if wants_layers && !is_remote { MAX_TILES } else { FIRST_BATCH };
    let (mut inventory, mut bytes) = (Inventory::default(), 0);
    first_tiles(source, Wanted(None), |address, stored| {
        let plain = encoding.decompress(stored).unwrap_or_default();
        if wants_layers {
            // A damaged tile is an error when it is asked for. It need not hide the others.
            let _ = Tile::parse(&plain).and_then(|tile| inventory.add(address.zoom().get(), &tile));
        } else if let Ok(size) = imagesize::blob_size(&plain) {
            metadata.insert("tileSize", without_border(size.width));
            return Err(Stop::Visitor);
        }
        (tiles_left, bytes) = (tiles_left - 1, bytes + plain.len());
        if tiles_left == 0 || bytes > MAX_BYTES { Err(Stop::Visitor) } else { Ok(()) }
    })?;
    if wants_layers {
        metadata.insert("vector_layers", Vec::from_iter(inventory.vector_layers()));
    }
    Ok(metadata)
}

/// Terrain often has a pixel of its neighbours on each side.
const fn without_border(width: usize) -> usize {
    if width > 128 && (width - 2).is_power_of_two() { width - 2 } else { width }
}
