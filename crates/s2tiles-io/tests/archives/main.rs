//! Whole archives: ours, other writers', and damaged ones.

mod damage;
mod layouts;
mod reading;
mod writing;

use std::collections::BTreeMap;

use s2tiles_io::{Compression, Metadata, Reader, Storage, TileAddress, Writer};

const COMPRESSIONS: [Compression; 5] = [
    Compression::Unknown,
    Compression::None,
    Compression::Gzip,
    Compression::Brotli,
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

/// An uncompressed archive that is put together byte by byte.
struct Handmade(Vec<u8>);

impl Handmade {
    const fn root(index: usize) -> usize {
        131_072 + 13_650 * index
    }

    fn new(max_zoom: u8, metadata: &str, len: usize) -> Self {
        let fields = [b'S', b'2', 1, 0, max_zoom, 1, metadata.len() as u8, 0, 0, 0];
        Self(vec![0; len]).put(0, &fields).put(10, metadata.as_bytes())
    }

    fn put(mut self, offset: usize, bytes: &[u8]) -> Self {
        self.0[offset..][..bytes.len()].copy_from_slice(bytes);
        self
    }

    fn entry(self, directory: usize, slot: usize, offset: usize, length: u32) -> Self {
        let position = directory + 10 * slot;
        self.put(position, &(offset as u64).to_le_bytes()).put(position + 6, &length.to_le_bytes())
    }
}
