//! Every format through the one interface.

mod damage;
mod editing;
mod reading;
mod s2_pmtiles;

use std::{collections::BTreeMap, path::Path};

use s2tiles_store::{
    Compression, Error, Item, Metadata, OnConflict, Output, OutputOptions, Overwrite, Spool, Store,
    TileAddress,
};

type Tiles = BTreeMap<TileAddress, Vec<u8>>;

fn at(address: &str) -> TileAddress {
    address.parse().unwrap()
}

/// Tiles whose bytes are their own addresses.
fn labelled(addresses: impl IntoIterator<Item = String>) -> Tiles {
    addresses.into_iter().map(|address| (at(&address), address.into())).collect()
}

/// The addresses of a whole zoom, after a `prefix` such as `4/` for a face.
fn whole_zoom(prefix: &str, zoom: u8) -> impl Iterator<Item = String> {
    let width = 1_u32 << zoom;
    (0..width * width).map(move |n| format!("{prefix}{zoom}/{}/{}", n / width, n % width))
}

fn write(path: &Path, tiles: &Tiles, metadata: &Metadata) {
    let output = Output::new(path, &OutputOptions::new().overwrite(Overwrite::Replace)).unwrap();
    let mut spool = Spool::new(output.scratch_folder(), Compression::None).unwrap();
    for (&address, bytes) in tiles {
        spool.add_stored(address, bytes).unwrap();
    }
    output.write(spool.sort(OnConflict::Refuse).unwrap(), metadata, |_, _| {}).unwrap();
}

/// A visitor that puts each tile into `tiles`, and takes nothing else and none twice.
fn into(tiles: &mut Tiles) -> impl FnMut(Item<&[u8]>) -> Result<(), Error> {
    |item| {
        let Item::Tile(address, stored) = item else { panic!("{item:?}") };
        assert_eq!(tiles.insert(address, stored.into()), None, "{address}");
        Ok(())
    }
}

fn all_tiles(store: &Store) -> Tiles {
    let mut tiles = Tiles::new();
    store.for_each_tile(into(&mut tiles)).unwrap();
    tiles
}
