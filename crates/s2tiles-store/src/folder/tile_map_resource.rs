//! The `tilemapresource.xml` of the Tile Map Service specification, which `gdal2tiles` writes.

use std::{fs::File, io::Read, path::Path};

use quick_xml::{Reader, events::Event};

use crate::{Error, grid, text::searchable};

/// Returns whether the folder has one, or an error if that puts the tiles on another grid.
pub(super) fn check(folder: &Path) -> Result<bool, Error> {
    let (path, mut bytes) = (folder.join("tilemapresource.xml"), Vec::new());
    if !path.is_file() {
        return Ok(false);
    }
    let read = File::open(&path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
    read.map_err(|cause| Error::read(&path, cause))?;
    let Some(reason) = other_grid(&searchable(&bytes)) else { return Ok(true) };
    let remedy = "tile the source again with `gdal2tiles --profile mercator`";
    Err(Error::invalid(path, format!("{reason}: {remedy}")))
}

/// A title may have a bare `&`, and what stands before any worse damage still counts.
fn other_grid(xml: &str) -> Option<String> {
    let mut reader = Reader::from_str(xml);
    reader.config_mut().allow_dangling_amp = true;
    reader.config_mut().check_end_names = false;
    let mut system = None;
    let mut profile = None;
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) if tag.name().as_ref().eq_ignore_ascii_case(b"SRS") => {
                system = reader.read_text(tag.name()).ok().and_then(|text| text.decode().ok());
            }
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                if let Ok(Some(attribute)) = tag.try_get_attribute("profile") {
                    profile = Some(String::from_utf8_lossy(&attribute.value).into_owned());
                }
            }
            Ok(Event::Eof) | Err(_) => return grid::other(system.as_deref(), profile.as_deref()),
            Ok(_) => {}
        }
    }
}
