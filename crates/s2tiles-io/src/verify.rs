//! Checking a whole archive.

use geocell_bytes::{Fetching, read_each};
use geocell_sort::{Sorted, Sorter};
use geocell_stream::Emit;

use crate::{
    Extent, ReadError, Reader, Scratch, Storage, TileAddress, TileEntry,
    bulk::{Part, range},
    decompress,
    records::{PackedAddress, PackedExtent},
};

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
    /// The entries of a large archive are sorted in the default [`Scratch`] space, at 20 bytes each. If
    /// that fails, as where no file can be written, they are sorted in memory.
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
        let verify = |scratch| self.verify_and_inspect(&scratch, &|_, _| {});
        match verify(Scratch::default()) {
            Err(ReadError::Scratch(_)) => verify(Scratch::default().with_memory(usize::MAX)),
            result => result,
        }
    }

    /// The same, and shows each distinct tile to `inspect`. For `s2tiles-store`, and not part of the API.
    #[doc(hidden)]
    pub fn verify_and_inspect(
        &self,
        scratch: &Scratch,
        inspect: &(dyn Fn(TileAddress, &[u8]) + Sync),
    ) -> Result<Summary, ReadError> {
        let (mut tiles, mut leaves) = (Sorter::new(scratch), Sorter::new(scratch));
        for part in self.parts() {
            match part? {
                Part::Tile(entry) => tiles.push((PackedExtent(entry.extent), entry.address.into())),
                Part::Leaf(leaf) => leaves.push(PackedExtent(leaf)),
                Part::Root => Ok(()),
            }
            .map_err(scratch_error)?;
        }
        let (tiles, leaves) =
            (tiles.finish().map_err(scratch_error)?, leaves.finish().map_err(scratch_error)?);
        let directory_bytes = check_leaves(&leaves)?;
        let (distinct_tiles, tile_bytes) = check_apart(distinct(&tiles), &leaves)?;
        self.read_all(distinct(&tiles), inspect)?;
        Ok(Summary {
            tiles: tiles.len(),
            distinct_tiles,
            tile_bytes,
            directory_bytes,
            file_bytes: self.file_len(),
        })
    }

    fn read_all(
        &self,
        mut tiles: impl Iterator<Item = Result<TileEntry, ReadError>>,
        inspect: &(dyn Fn(TileAddress, &[u8]) + Sync),
    ) -> Result<(), ReadError> {
        const RUN: usize = 1024;
        let compression = self.header().compression();
        let check = |entry: TileEntry, stored: &[u8]| {
            decompress(compression, stored, self.tile_limit)
                .map(|plain| inspect(entry.address, &plain))
                .map_err(|cause| entry.error(cause))
        };
        let read = |emit: Emit<'_, _>| loop {
            let run = tiles.by_ref().take(RUN).collect::<Result<Vec<_>, _>>()?;
            if run.is_empty() || emit(run).is_break() {
                return Ok(());
            }
        };
        let step = |run: Vec<TileEntry>, _: Emit<'_, ()>| {
            run.iter().try_for_each(|entry| entry.check_limit(self.tile_limit))?;
            let fetching = Fetching { keep: false, is_sparing: false };
            read_each(&self.storage, run, |entry| range(entry.extent), fetching, check)
        };
        geocell_stream::map(1, read, || step, Ok)
    }
}

fn scratch_error(error: geocell_sort::Error) -> ReadError {
    ReadError::Scratch(Box::new(error.into()))
}

/// The first tile at each extent.
fn distinct(
    tiles: &Sorted<(PackedExtent, PackedAddress)>,
) -> impl Iterator<Item = Result<TileEntry, ReadError>> {
    let entry = |(PackedExtent(extent), address): (_, PackedAddress)| TileEntry {
        address: address.into(),
        extent,
    };
    tiles
        .first_of_each(|&(extent, _)| extent)
        .map(move |tile| tile.map(entry).map_err(scratch_error))
}

/// Checks that no leaf is reached twice, and returns the bytes that they take.
fn check_leaves(leaves: &Sorted<PackedExtent>) -> Result<u64, ReadError> {
    let (mut covered, mut last) = (Covered::default(), None::<Extent>);
    for leaf in leaves.iter() {
        let PackedExtent(leaf) = leaf.map_err(scratch_error)?;
        if let Some(twin) = last.replace(leaf).filter(|it| it.offset() == leaf.offset()) {
            return Err(ReadError::SharedDirectory(twin));
        }
        covered.add(leaf);
    }
    Ok(covered.bytes)
}

/// Checks that no leaf is read as a tile. Returns the number of the sorted `tiles`, and their bytes.
fn check_apart(
    tiles: impl Iterator<Item = Result<TileEntry, ReadError>>,
    leaves: &Sorted<PackedExtent>,
) -> Result<(u64, u64), ReadError> {
    let mut leaves = leaves.iter().map(|leaf| leaf.map(|PackedExtent(leaf)| leaf));
    let mut next_leaf = || leaves.next().transpose().map_err(scratch_error);
    let (mut leaf, mut count, mut covered) = (next_leaf()?, 0, Covered::default());
    for tile in tiles {
        let TileEntry { address, extent } = tile?;
        while leaf.is_some_and(|it| it.end() <= extent.offset()) {
            leaf = next_leaf()?;
        }
        if let Some(directory) = leaf.filter(|it| it.offset() < extent.end()) {
            return Err(ReadError::TileInDirectory { address, extent, directory });
        }
        covered.add(extent);
        count += 1;
    }
    Ok((count, covered.bytes))
}

/// The bytes in any of some sorted extents.
#[derive(Default)]
struct Covered {
    bytes: u64,
    reach: u64,
}

impl Covered {
    fn add(&mut self, extent: Extent) {
        self.bytes += extent.end().saturating_sub(extent.offset().max(self.reach));
        self.reach = self.reach.max(extent.end());
    }
}
