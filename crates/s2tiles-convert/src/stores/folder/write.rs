use std::{fs, io, path::Path};

use geocell_staging::Target;
use s2tiles_io::{Compression, Metadata, SortedTiles, Summary, WriteError};

use super::METADATA;
use crate::{Overwrite, stores::counted};

/// Only a folder of tiles is ever replaced, so that a slip of the hand cannot remove other work.
pub(in crate::stores) fn target(
    path: &Path,
    overwrite: Overwrite,
) -> Result<Target, geocell_staging::Error> {
    let target = Target::new_folder(path, overwrite)?;
    let is_ours = |name: &str| {
        name.parse::<u8>().is_ok() || [METADATA, ".DS_Store", "Thumbs.db"].contains(&name)
    };
    let mut names = fs::read_dir(path)
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name().display().to_string());
    match names.find(|name| !is_ours(name)) {
        Some(name) => Err(target.error("replace")(io::Error::other(format!(
            "it holds {name:?}, which is no part of a tileset"
        )))),
        None => Ok(target),
    }
}

/// Without a target, it only counts.
pub(in crate::stores) fn write(
    target: Option<&Target>,
    tiles: &SortedTiles,
    metadata: &Metadata,
) -> Result<Summary, WriteError> {
    let mut summary = counted(tiles);
    let staged = target.map(Target::stage_folder).transpose()?;
    let save = |name: String, bytes: &[u8]| {
        let Some((staged, target)) = staged.as_ref().zip(target) else { return Ok(()) };
        let path = staged.path().join(&name);
        fs::write(&path, bytes).or_else(|_| {
            // One folder at a time, so that a staged folder that was removed does not come back.
            for folder in
                Vec::from_iter(Path::new(&name).ancestors().skip(1)).into_iter().rev().skip(1)
            {
                let _ = fs::create_dir(staged.path().join(folder));
            }
            fs::write(&path, bytes).map_err(target.error("write the tiles of"))
        })
    };

    // The ending comes from the input, and must not lead out of the folder.
    let extension = metadata.extension().filter(|it| {
        (1..=16).contains(&it.len()) && it.bytes().all(|byte| byte.is_ascii_alphanumeric())
    });
    let mut stored = Vec::new();
    for &(address, content) in tiles.tiles() {
        tiles.read(content, &mut stored)?;
        save(format!("{address}.{}", extension.unwrap_or("bin")), &stored)?;
        summary.tile_bytes += stored.len() as u64;
    }
    let mut metadata = metadata.clone();
    if tiles.compression() != Compression::None {
        metadata.insert("compression", tiles.compression().to_string());
    }
    let json = format!("{metadata:#}\n");
    save(METADATA.into(), json.as_bytes())?;
    summary.file_bytes = summary.tile_bytes + json.len() as u64;
    staged.map_or(Ok(()), geocell_staging::Staged::<()>::commit)?;
    Ok(summary)
}
