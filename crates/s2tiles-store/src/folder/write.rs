use std::{fs, io, path::Path};

use s2tiles_io::{DEFAULT_TILE_LIMIT, decompress};

use super::METADATA;
use crate::{
    Compression, Error, Metadata, SortedTiles, Summary, TileFormat, portable, source::summary_of,
};

/// Gives `save` the path within the folder and the bytes of each file.
pub(crate) fn write(
    tiles: &SortedTiles,
    metadata: &Metadata,
    save: impl Fn(&str, &[u8]) -> Result<(), Error>,
) -> Result<Summary, Error> {
    let mut summary = summary_of(tiles.len());
    // The ending comes from the input, and must not lead out of the folder.
    let extension = metadata.extension().filter(|it| {
        (1..=16).contains(&it.len()) && it.bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    let (stated, mut stored) = (TileFormat::stated(metadata), Vec::new());
    let has_images = stated.is_some_and(TileFormat::is_image);
    for tile in tiles.iter() {
        let (address, content) = tile?;
        tiles.read(content, &mut stored)?;
        // Tilesets mix JPEG with PNG, which is transparent at their edges.
        let plain =
            has_images.then(|| decompress(tiles.compression(), &stored, DEFAULT_TILE_LIMIT).ok());
        let own = plain
            .flatten()
            .and_then(|plain| TileFormat::of_image(&plain))
            .filter(|&it| Some(it) != stated);
        let extension = own.map(TileFormat::extension).or(extension).unwrap_or("bin");
        save(&format!("{address}.{extension}"), &stored)?;
        summary.tile_bytes += stored.len() as u64;
    }
    let mut metadata = portable(metadata);
    if tiles.compression() != Compression::None {
        metadata.insert("compression", tiles.compression().to_string());
    }
    let json = format!("{metadata:#}\n");
    save(METADATA, json.as_bytes())?;
    summary.file_bytes = summary.tile_bytes + json.len() as u64;
    Ok(summary)
}

/// Writes a file under `root`, and any folders between the two.
pub(crate) fn save(root: &Path, name: &str, bytes: &[u8]) -> io::Result<()> {
    let path = root.join(name);
    fs::write(&path, bytes).or_else(|_| {
        // One folder at a time, so that a `root` that was removed does not come back.
        for folder in Vec::from_iter(Path::new(name).ancestors().skip(1)).into_iter().rev().skip(1)
        {
            let _ = fs::create_dir(root.join(folder));
        }
        fs::write(&path, bytes)
    })
}
