//! Checking a whole archive.

use geocell_stream::Emit;

use crate::{Extent, ReadError, Reader, Storage, TileEntry, bulk::Part, decompress};

/// What a tileset holds. The bytes that these leave out are its header, metadata and roots.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of addresses that have a tile.
    pub tiles: u64,
    /// The number of tiles that are stored. Equal tiles count once if they share their bytes.
    pub distinct_tiles: u64,
    /// The bytes that those take.
    pub tile_bytes: u64,
    /// The bytes that the leaf directories take.
    pub directory_bytes: u64,
    /// The length of the file, or of all files in a folder.
    pub file_bytes: u64,
}

impl<S: Storage> Reader<S> {
    /// Checks every directory, and decompresses every tile on all cores.
    ///
    /// It needs 32 bytes for each tile and 16 for each leaf.
    ///
    /// # Errors
    ///
    /// At the first damage to a directory, or else with the first bad tile in the file.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles");
    /// let reader = s2tiles_io::Reader::open(path)?;
    /// assert_eq!(reader.verify()?.tiles, reader.entries().count() as u64);
    /// # Ok::<(), s2tiles_io::ReadError>(())
    /// ```
    pub fn verify(&self) -> Result<Summary, ReadError> {
        self.verify_and_inspect(&|_| {})
    }

    /// The same, and shows each distinct tile to `inspect`. For `s2tiles-store`, and not part of the API.
    #[doc(hidden)]
    pub fn verify_and_inspect(
        &self,
        inspect: &(dyn Fn(&[u8]) + Sync),
    ) -> Result<Summary, ReadError> {
        let (mut tiles, mut leaves) = (Vec::new(), Vec::new());
        for part in self.parts() {
            match part? {
                Part::Tile(entry) => tiles.push(entry),
                Part::Leaf(leaf) => leaves.push(leaf),
                Part::Root => {}
            }
        }
        let count = tiles.len() as u64;
        tiles.sort_unstable_by_key(|entry| (entry.extent, entry.address));
        tiles.dedup_by_key(|entry| entry.extent);
        leaves.sort_unstable();
        check_apart(&tiles, &leaves)?;
        self.read_all(&tiles, inspect)?;

        Ok(Summary {
            tiles: count,
            distinct_tiles: tiles.len() as u64,
            tile_bytes: covered(tiles.iter().map(|entry| entry.extent)),
            directory_bytes: covered(leaves.into_iter()),
            file_bytes: self.file_len(),
        })
    }

    fn read_all(
        &self,
        tiles: &[TileEntry],
        inspect: &(dyn Fn(&[u8]) + Sync),
    ) -> Result<(), ReadError> {
        const RUN: usize = 1024;
        let compression = self.header().compression();
        let check = |entry: TileEntry, stored: &[u8]| {
            decompress(compression, stored, self.tile_limit)
                .map(|plain| inspect(&plain))
                .map_err(|cause| entry.error(cause))
        };
        let read = |emit: Emit<'_, _>| {
            let _ = tiles.chunks(RUN).try_for_each(emit);
            Ok(())
        };
        let step = |run, _: Emit<'_, ()>| self.read_stored_each(run, check);
        geocell_stream::map(1, read, || step, Ok)
    }
}

/// Checks that no leaf is reached twice or read as a tile. Both lists are sorted.
fn check_apart(tiles: &[TileEntry], leaves: &[Extent]) -> Result<(), ReadError> {
    if let Some([leaf, _]) = leaves.array_windows().find(|[a, b]| a.offset() == b.offset()) {
        return Err(ReadError::SharedDirectory(*leaf));
    }
    let mut leaves = leaves.iter().peekable();
    for &TileEntry { address, extent } in tiles {
        while leaves.next_if(|leaf| leaf.end() <= extent.offset()).is_some() {}
        if let Some(&directory) = leaves.next_if(|leaf| leaf.offset() < extent.end()) {
            return Err(ReadError::TileInDirectory { address, extent, directory });
        }
    }
    Ok(())
}

/// The number of bytes in any of some sorted extents.
fn covered(extents: impl Iterator<Item = Extent>) -> u64 {
    let (mut bytes, mut reach) = (0, 0);
    for extent in extents {
        bytes += extent.end().saturating_sub(extent.offset().max(reach));
        reach = reach.max(extent.end());
    }
    bytes
}
