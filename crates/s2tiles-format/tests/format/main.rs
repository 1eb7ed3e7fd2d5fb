//! The public API, against a second reader and against archives that are made by hand.

mod addresses;
mod building;
mod damage;
mod header;
mod layouts;
mod metadata;
#[cfg(feature = "serde")]
mod serde;

use s2tiles_format::{Extent, FormatError, Header, Layout, Metadata, ScanStep, TileAddress};
use test_support::Handmade;

const ROOT: usize = Handmade::root(0);
const AFTER_SIX: usize = Handmade::root(6);
const AFTER_SEVEN: usize = Handmade::root(7);

fn at(address: &str) -> TileAddress {
    address.parse().unwrap()
}

fn bytes(file: &[u8], extent: Extent) -> &[u8] {
    &file[extent.offset() as usize..extent.end() as usize]
}

fn open(file: &[u8]) -> Result<Layout, FormatError> {
    let metadata = Metadata::from_json(&file[Header::parse(file)?.metadata_range()])?;
    Layout::new(file, file.len() as u64, &metadata)
}

fn walk(file: &[u8], layout: &Layout, address: TileAddress) -> Result<Option<Extent>, FormatError> {
    layout.walk(address, |directory, position| {
        assert!(directory.length() <= 13_650);
        let entry = &bytes(file, directory)[(position - directory.offset()) as usize..];
        Ok(Extent::from_entry(entry.first_chunk().unwrap()))
    })
}

fn scan(file: &[u8]) -> Result<Vec<(TileAddress, Extent)>, FormatError> {
    let layout = open(file)?;
    let (mut scan, mut tiles) = (layout.scan(), Vec::new());
    while let Some(step) = scan.advance() {
        match step {
            ScanStep::Tile(address, extent) => tiles.push((address, extent)),
            ScanStep::Read(directory) => {
                let extent = directory.extent();
                directory.enter(bytes(file, extent))?;
            }
        }
    }
    Ok(tiles)
}
