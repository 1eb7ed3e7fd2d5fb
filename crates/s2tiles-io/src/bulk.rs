//! Many tiles at once, in few reads.

use std::{collections::HashMap, ops::Range};

use geocell_bytes::{Fetching, read_each};
use s2tiles_format::{FormatError, Layout, ScanStep};

use crate::{Extent, ReadError, Reader, Storage, TileAddress, TileEntry, Zoom};

/// The directories that are fetched at once.
const DIRECTORIES: usize = 1024;

/// What a visit to the whole archive comes across.
pub(crate) enum Part {
    Root,
    Leaf(Extent),
    Tile(TileEntry),
}

/// Why a walk over fetched directories stopped.
pub(crate) enum Stop {
    Needs(Extent),
    Damage(FormatError),
}

impl From<FormatError> for Stop {
    fn from(error: FormatError) -> Self {
        Self::Damage(error)
    }
}

/// Walks as far as the directories that `fetched` has.
pub(crate) fn walk_fetched<'a>(
    layout: &Layout,
    address: TileAddress,
    fetched: impl Fn(Extent) -> Option<&'a [u8]>,
) -> Result<Option<TileEntry>, Stop> {
    let read = |directory: Extent, position: u64| {
        let bytes = fetched(directory).ok_or(Stop::Needs(directory))?;
        let entry = bytes.get((position - directory.offset()) as usize..);
        Ok::<_, Stop>(entry.and_then(<[u8]>::first_chunk).and_then(Extent::from_entry))
    };
    Ok(layout.walk(address, read)?.map(|extent| TileEntry { address, extent }))
}

impl<S: Storage> Reader<S> {
    /// Returns every tile in turn, in the order of the directories. An error is the last item.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../fixtures/archives/mixed.s2tiles");
    /// let reader = s2tiles_io::Reader::open(path)?;
    /// for entry in reader.entries() {
    ///     let entry = entry?;
    ///     assert_eq!(reader.read(entry)?, entry.address.to_string().as_bytes());
    /// }
    /// # Ok::<(), s2tiles_io::ReadError>(())
    /// ```
    pub fn entries(&self) -> impl Iterator<Item = Result<TileEntry, ReadError>> {
        self.parts().filter_map(|part| match part {
            Ok(Part::Root | Part::Leaf(_)) => None,
            Ok(Part::Tile(entry)) => Some(Ok(entry)),
            Err(error) => Some(Err(error)),
        })
    }

    /// Finds those of some tiles that the archive has. From a server, it fetches the directories of
    /// a thousand tiles together.
    ///
    /// # Errors
    ///
    /// If the way to one of the tiles is damaged.
    pub fn entries_of(&self, tiles: &[TileAddress]) -> Result<Vec<TileEntry>, ReadError> {
        if !self.storage.is_remote() {
            return tiles.iter().filter_map(|&address| self.entry(address).transpose()).collect();
        }
        let (mut found, mut directories) = (Vec::new(), HashMap::<Extent, Vec<u8>>::new());
        for mut pending in tiles.chunks(DIRECTORIES).map(Vec::from) {
            if directories.len() > 2 * DIRECTORIES {
                directories.clear();
            }
            while !pending.is_empty() {
                let mut needed = Vec::new();
                for address in std::mem::take(&mut pending) {
                    match walk_fetched(&self.layout, address, |it| {
                        directories.get(&it).map(Vec::as_slice)
                    }) {
                        Ok(entry) => found.extend(entry),
                        Err(Stop::Damage(error)) => return Err(error.into()),
                        Err(Stop::Needs(directory)) => {
                            needed.push(directory);
                            pending.push(address);
                        }
                    }
                }
                self.fetch_directories(needed, &mut directories)?;
            }
        }
        Ok(found)
    }

    fn fetch_directories(
        &self,
        mut needed: Vec<Extent>,
        fetched: &mut HashMap<Extent, Vec<u8>>,
    ) -> Result<(), ReadError> {
        needed.sort_unstable();
        needed.dedup();
        needed.retain(|directory| !fetched.contains_key(directory));
        let fetching = Fetching { keep: true, is_sparing: false };
        read_each(&self.storage, needed, range, fetching, |directory, bytes| {
            fetched.insert(directory, bytes.to_vec());
            Ok(())
        })
    }

    pub(crate) fn parts(&self) -> impl Iterator<Item = Result<Part, ReadError>> {
        let (mut scan, mut fetched) = (Some(self.layout.scan()), HashMap::new());
        std::iter::from_fn(move || {
            let part = self.visit(scan.as_mut()?.advance()?, &mut fetched);
            Some(part.inspect_err(|_| scan = None))
        })
    }

    fn visit(
        &self,
        step: ScanStep<'_, '_>,
        fetched: &mut HashMap<Extent, Vec<u8>>,
    ) -> Result<Part, ReadError> {
        let directory = match step {
            ScanStep::Tile(address, extent) => {
                return Ok(Part::Tile(TileEntry { address, extent }));
            }
            ScanStep::Read(directory) => directory,
        };
        let (extent, is_root) = (directory.extent(), directory.first_tile().zoom() == Zoom::MIN);
        if self.storage.is_remote() && !fetched.contains_key(&extent) {
            self.fetch_directories(
                directory.upcoming().take(DIRECTORIES - 1).chain([extent]).collect(),
                fetched,
            )?;
        }
        match fetched.remove(&extent) {
            Some(bytes) => directory.enter(&bytes),
            None => directory.enter(&self.storage.range(range(extent))?),
        }?;
        Ok(if is_root { Part::Root } else { Part::Leaf(extent) })
    }
}

pub(crate) const fn range(extent: Extent) -> Range<u64> {
    extent.offset()..extent.end()
}
