//! Tiles on their way to being written.

use std::{io, path::Path};

use super::{SortedTiles, distinct::Distinct};
use crate::{Compression, Extent, Scratch, TILE_COUNT_LIMIT, TileAddress, WriteError, compress};

/// What to do about different tiles at one address. Tiles that decompress alike are no conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum OnConflict {
    /// Fail with [`WriteError::Conflict`].
    Refuse,
    /// Keep the one that came first.
    KeepFirst,
    /// Keep the one that came last.
    KeepLast,
}

/// Tiles in any order, which wait in [`Scratch`] space.
///
/// A [`Writer`](crate::Writer) is a spool with a target. Use one directly to settle conflicts, to
/// choose the scratch space, to learn an archive's size, or to write another format.
///
/// ```
/// use s2tiles_io::{Compression, OnConflict, Scratch, Spool, TileAddress};
///
/// let scratch = Scratch::new(std::env::temp_dir()).with_memory(16 << 20);
/// let mut spool = Spool::with_scratch(scratch, Compression::None)?;
/// spool.add_stored("3/4/2".parse::<TileAddress>()?, b"Paris")?;
/// assert_eq!(spool.sort(OnConflict::Refuse)?.len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Spool {
    pub(super) compression: Compression,
    scratch: Scratch,
    tiles: Distinct,
    /// Whether the scratch space has failed, which may have lost earlier tiles.
    is_broken: bool,
}

impl Spool {
    /// Starts a spool in `folder`, for tiles that have `compression`.
    ///
    /// # Errors
    ///
    /// If no file can be made there, or the feature for the compression is off.
    pub fn new(folder: impl AsRef<Path>, compression: Compression) -> Result<Self, WriteError> {
        Self::with_scratch(Scratch::new(folder.as_ref()), compression)
    }

    /// The same, with a budget of memory that need not be the default.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn with_scratch(scratch: Scratch, compression: Compression) -> Result<Self, WriteError> {
        compress(compression, &[])?;
        Ok(Self { compression, tiles: Distinct::new(&scratch)?, scratch, is_broken: false })
    }

    /// Adds a tile, untouched and unchecked.
    ///
    /// # Errors
    ///
    /// As [`Writer::add_stored`](crate::Writer::add_stored).
    pub fn add_stored(
        &mut self,
        tile: impl Into<TileAddress>,
        stored: &[u8],
    ) -> Result<(), WriteError> {
        let address = tile.into();
        if stored.is_empty() {
            return Err(WriteError::EmptyTile(address));
        }
        Extent::new(1, stored.len() as u64)?;
        if self.tiles.count() == TILE_COUNT_LIMIT {
            return Err(WriteError::TooManyTiles);
        }
        self.check()?;
        let added = self.tiles.add(address.into(), stored).map_err(WriteError::from);
        added.inspect_err(|error| self.is_broken = matches!(error, WriteError::Io { .. }))
    }

    /// Puts the tiles in the order of their addresses, with one for each.
    ///
    /// # Errors
    ///
    /// At a conflict that is to be refused, or if the scratch file fails.
    pub fn sort(self, on_conflict: OnConflict) -> Result<SortedTiles, WriteError> {
        self.check()?;
        SortedTiles::new(self.tiles.finish()?, (self.scratch, self.compression), on_conflict)
    }

    fn check(&self) -> Result<(), WriteError> {
        if self.is_broken {
            let cause = io::Error::other("an earlier write failed");
            let path = self.scratch.folder().into();
            return Err(WriteError::Io { action: "write the scratch file in", path, cause });
        }
        Ok(())
    }
}
