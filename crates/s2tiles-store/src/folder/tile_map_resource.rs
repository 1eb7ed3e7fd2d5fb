//! The `tilemapresource.xml` of the Tile Map Service specification, which `gdal2tiles` writes.

use std::{fs::File, io::Read, path::Path};

use crate::{Error, foreign, grid};

/// Returns whether the folder has one, or an error if that puts the tiles on another grid.
pub(super) fn check(folder: &Path) -> Result<bool, Error> {
    let (path, mut bytes) = (folder.join("tilemapresource.xml"), Vec::new());
    if !path.is_file() {
        return Ok(false);
    }
    let read = File::open(&path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
    read.map_err(|cause| Error::read(&path, cause))?;
    let xml = foreign::text(&bytes, "", &mut Vec::new());
    let lower = xml.to_ascii_lowercase();
    let after = |start: &str, ends: &[char]| {
        xml[lower.find(start)? + start.len()..].trim_start_matches(['"', '\'']).split(ends).next()
    };
    grid::other(after("<srs>", &['<']), after("profile=", &['"', '\''])).map_or(
        Ok(true),
        |reason| {
            Err(Error::invalid(
                path,
                format!("{reason}: tile the source again with `gdal2tiles --profile mercator`"),
            ))
        },
    )
}
