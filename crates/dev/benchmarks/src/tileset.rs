//! A tileset that needs no tools to make, and our ways to write and read it.

use std::{collections::BTreeSet, path::Path};

use s2tiles_format::{Extent, FormatError, Header, Lat, LatLng, Layout, Lng};
use s2tiles_io::{Compression, Metadata, TileAddress, Writer, Zoom};

use crate::Points;

/// A tile's address and its bytes.
pub type Tile = (TileAddress, Vec<u8>);

/// Returns the tiles of zooms 0 to 9 that hold a uniform point, in random order. Each has about 100
/// bytes, and no two are equal.
pub fn tiles() -> Vec<Tile> {
    let mut addresses = BTreeSet::new();
    for (lat, lng) in Points::uniform().rows {
        let place = LatLng::new(Lat(lat), Lng(lng)).unwrap();
        let zooms = Zoom::all().take(10);
        addresses.extend(zooms.filter_map(|zoom| TileAddress::from_lat_lng(place, zoom)));
    }
    let tile = |address: TileAddress| (address, format!("{address};").repeat(10).into());
    let mut tiles = Vec::from_iter(addresses.into_iter().map(tile));
    fastrand::Rng::with_seed(1).shuffle(&mut tiles);
    tiles
}

/// Writes an archive, without compression.
pub fn write(path: &Path, tiles: &[Tile]) {
    let mut writer = Writer::create(path, Compression::None).unwrap();
    for (address, bytes) in tiles {
        writer.add(*address, bytes).unwrap();
    }
    writer.finish(&Metadata::new()).unwrap();
}

/// Returns a function that finds a tile in such an archive by `s2tiles-format` alone.
pub fn walker<'a>(file: &'a [u8]) -> impl Fn(TileAddress) -> &'a [u8] {
    let metadata = &file[Header::parse(file).unwrap().metadata_range()];
    let metadata = Metadata::from_json(metadata).unwrap();
    let layout = Layout::new(file, file.len() as u64, &metadata).unwrap();
    move |address| {
        let extent = layout.walk(address, |_, position| {
            let entry = file[position as usize..].first_chunk().unwrap();
            Ok::<_, FormatError>(Extent::from_entry(entry))
        });
        let extent = extent.unwrap().unwrap();
        &file[extent.offset() as usize..extent.end() as usize]
    }
}

/// Reads from every cache line of a tile. A slice of a memory map costs nothing until it is read.
#[inline(always)]
pub fn touch(stored: &[u8]) -> u8 {
    stored.iter().step_by(64).chain(stored.last()).fold(0, |sum, &byte| sum ^ byte)
}
