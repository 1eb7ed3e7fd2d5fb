//! The stores. Each is a source of tiles, and writes sorted ones.

mod archive;
mod folder;
mod mbtiles;
mod output;
mod pmtiles;

use std::{fs::File, io::Read};

pub(crate) use output::Output;
use s2tiles_io::{Location, SortedTiles, Summary, Surface, TileAddress, Zoom};

use crate::{Error, Options, stream::Source};

/// Opens a store of whatever kind its content says.
pub(crate) fn open(location: &Location, options: &Options) -> Result<Box<dyn Source>, Error> {
    let Some(path) = location.as_path() else {
        return Ok(Box::new(archive::Archive::open(location)?));
    };
    let kind = path.metadata().map_err(|error| Error::input(path, error))?;
    if kind.is_dir() {
        return Ok(Box::new(folder::Folder::open(path, options.rows)?));
    } else if !kind.is_file() {
        return Err(Error::input(path, "not a regular file"));
    }
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(16).read_to_end(&mut start))
        .map_err(|error| Error::input(path, error))?;
    match &start[..] {
        b"SQLite format 3\0" => Ok(Box::new(mbtiles::MbTiles::open(path)?)),
        [b'P', b'M', ..] => Ok(Box::new(pmtiles::PmTiles::open(path)?)),
        [b'S', b'2', ..] => Ok(Box::new(archive::Archive::open(location)?)),
        [] => Err(Error::input(path, "the file is empty")),
        [0x1f, 0x8b, ..] | [b'P', b'K', ..] => {
            Err(Error::input(path, "the file is compressed as a whole: unpack it first"))
        }
        _ => Err(Error::input(path, "not S2Tiles, MBTiles or PMTiles")),
    }
}

/// The start of a summary, for a store that keeps every tile by itself.
fn counted(tiles: &SortedTiles) -> Summary {
    let mut summary = Summary::default();
    summary.tiles = tiles.tiles().len() as u64;
    summary.distinct_tiles = summary.tiles;
    summary
}

/// The address of a zoom, a column and a row, or what is wrong with them.
fn checked_address(surface: Surface, [zoom, column, row]: [i64; 3]) -> Result<TileAddress, String> {
    let zoom = u8::try_from(zoom)
        .ok()
        .and_then(|zoom| Zoom::new(zoom).ok())
        .ok_or("is outside zooms 0 to 30")?;
    let [x, y] = [column, row].map(|index| u32::try_from(index).unwrap_or(u32::MAX));
    TileAddress::new(surface, zoom, x, y).map_err(|_| {
        let axis = if x < zoom.width() { "rows" } else { "columns" };
        format!("is outside zoom {zoom}, whose {axis} are 0 to {}", zoom.width() - 1)
    })
}
