//! PMTiles 3: a header, a root directory, metadata, leaf directories, and tiles along a Hilbert curve.
//!
//! The crate `pmtiles` gives the curve. The container is read and written here, so that reading needs
//! no async runtime and is bounded on a damaged file, and writing reuses the spool's distinct contents.

mod directory;
mod header;
mod read;
mod write;

use pmtiles::{TileCoord, TileId};
pub(super) use read::PmTiles;
use s2tiles_io::{Surface, TileAddress, Zoom};
pub(super) use write::write;

fn id_of(address: TileAddress) -> u64 {
    TileCoord::new(address.zoom().get(), address.x(), address.y())
        .map_or(u64::MAX, |it| TileId::from(it).value())
}

/// `None` beyond zoom 30.
fn address_of(id: u64) -> Option<TileAddress> {
    let tile = TileCoord::from(TileId::new(id).ok()?);
    TileAddress::new(Surface::WebMercator, Zoom::new(tile.z()).ok()?, tile.x(), tile.y()).ok()
}
