//! Whole archives: ours, other writers', and damaged ones.

mod corpus;
mod damage;
mod reading;
mod releases;
mod writing;

use std::collections::BTreeMap;

use s2tiles_io::{Compression, Metadata, Reader, Storage, TileAddress, Writer};

/// Those that this build has.
const COMPRESSIONS: &[Compression] = &[
    Compression::Unknown,
    Compression::None,
    #[cfg(feature = "gzip")]
    Compression::Gzip,
    #[cfg(feature = "brotli")]
    Compression::Brotli,
    #[cfg(feature = "zstd")]
    Compression::Zstd,
];

type Tiles = BTreeMap<TileAddress, Vec<u8>>;

fn at(address: &str) -> TileAddress {
    address.parse().unwrap()
}

/// Tiles that hold their own addresses.
fn named(addresses: &[&str]) -> Tiles {
    addresses.iter().map(|address| (at(address), address.as_bytes().to_vec())).collect()
}

fn write<'a>(
    compression: Compression,
    tiles: impl IntoIterator<Item = (&'a TileAddress, &'a Vec<u8>)>,
) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.s2tiles");
    let mut writer = Writer::create(&path, compression).unwrap();
    for (&address, tile) in tiles {
        writer.add(address, tile).unwrap();
    }
    writer.finish(&Metadata::new()).unwrap();
    std::fs::read(path).unwrap()
}

fn read_all(reader: &Reader<impl Storage>) -> Tiles {
    let entries = reader.entries().map(Result::unwrap);
    entries.map(|entry| (entry.address, reader.read(entry).unwrap().into_owned())).collect()
}
