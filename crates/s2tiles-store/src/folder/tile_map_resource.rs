//! The `tilemapresource.xml` of the Tile Map Service specification, which `gdal2tiles` writes.

use std::{fs::File, io::Read, path::Path};

use crate::{Error, foreign};

/// What the names of Web Mercator have in them.
const WEB_MERCATOR: [&str; 8] =
    ["3857", "900913", "3785", "102100", "102113", "41001", "pseudo-mercator", "web_mercator"];

/// Returns whether the folder has one, or an error if that puts the tiles on another grid.
pub(super) fn check(folder: &Path) -> Result<bool, Error> {
    let (path, mut bytes) = (folder.join("tilemapresource.xml"), Vec::new());
    if !path.is_file() {
        return Ok(false);
    }
    let read = File::open(&path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
    read.map_err(|cause| Error::read(&path, cause))?;
    other_grid(&foreign::text(&bytes, "", &mut Vec::new())).map_or(Ok(true), |grid| {
        let reason = format!("the tiles are in {grid:.60}, and only Web Mercator is read: tile the source again with `gdal2tiles --profile mercator`");
        Err(Error::invalid(path, reason))
    })
}

/// A `raster` or `local` profile has a grid of its own, whatever its coordinates are.
fn other_grid(xml: &str) -> Option<String> {
    let lower = xml.to_ascii_lowercase();
    let after = |start: &str, ends: &[char]| {
        let rest = xml[lower.find(start)? + start.len()..].trim_start_matches(['"', '\'']);
        Some(rest.split(ends).next()?.trim()).filter(|it| !it.is_empty())
    };
    let is_among =
        |names: &[&str], text: &str| names.iter().any(|it| text.to_lowercase().contains(it));
    let system = after("<srs>", &['<']).filter(|it| !is_among(&WEB_MERCATOR, it));
    let profile =
        after("profile=", &['"', '\'']).filter(|it| is_among(&["geodetic", "raster", "local"], it));
    system.map(String::from).or(profile.map(|it| format!("the profile {it:?}")))
}
