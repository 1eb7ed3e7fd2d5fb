//! Writing an archive: tiles wait in a scratch file, and are laid out in one order at the end.

mod assemble;
mod content;
mod distinct;
mod edit;
mod header;
mod packer;
mod sorted;
mod spool;

use std::path::Path;

pub use content::ContentId;
pub use edit::edit_metadata;
use geocell_staging::Target;
pub use header::check_metadata;
pub use packer::Packer;
pub use sorted::SortedTiles;
pub use spool::{OnConflict, Spool};

use crate::{Compression, Metadata, Overwrite, Summary, TileAddress, WriteError, compress};

/// Writes an archive from tiles in any order.
///
/// Equal tiles are stored once, and the same tiles give the same bytes whatever their order. They wait
/// in nameless files beside the target, so any number of them fit in [a fixed budget](crate::Scratch) of
/// memory. The target changes only in the last step of [`finish`](Self::finish), so a failure, a
/// kill or a dropped writer leaves it as it was.
///
/// From zoom 10 on, nearly every tile of a sparse tileset has a directory of its own, of up to
/// 13,650 bytes. That is the format's cost, and [`Summary`] shows it.
#[derive(Debug)]
#[must_use = "nothing is written until `finish`"]
pub struct Writer {
    target: Target,
    spool: Spool,
}

impl Writer {
    /// Starts an archive that will replace any file at `path`.
    ///
    /// # Errors
    ///
    /// If no file can be made beside `path`, or the feature for the compression is off.
    pub fn create(path: impl AsRef<Path>, compression: Compression) -> Result<Self, WriteError> {
        Self::create_with(path, compression, Overwrite::Replace)
    }

    /// Starts an archive, and says what to do about a file at `path`, now or when it is finished.
    ///
    /// # Errors
    ///
    /// As [`create`](Self::create), and if that file is not to be replaced.
    pub fn create_with(
        path: impl AsRef<Path>,
        compression: Compression,
        overwrite: Overwrite,
    ) -> Result<Self, WriteError> {
        let target = Target::new(path.as_ref(), overwrite)?;
        Ok(Self { spool: Spool::new(target.folder(), compression)?, target })
    }

    /// Compresses a tile and adds it.
    ///
    /// # Errors
    ///
    /// As [`add_stored`](Self::add_stored).
    pub fn add(&mut self, tile: impl Into<TileAddress>, plain: &[u8]) -> Result<(), WriteError> {
        self.add_stored(tile, &compress(self.spool.compression, plain)?)
    }

    /// Adds a tile that already has the archive's compression, untouched and unchecked.
    ///
    /// # Errors
    ///
    /// If the tile is empty or above 4 GiB, there is no room for more tiles, or the scratch file
    /// cannot be written. After that last failure, every further call fails too.
    pub fn add_stored(
        &mut self,
        tile: impl Into<TileAddress>,
        stored: &[u8],
    ) -> Result<(), WriteError> {
        self.spool.add_stored(tile, stored)
    }

    /// Writes the archive beside its target, syncs it and renames it.
    ///
    /// If all tiles are on S2 faces, the metadata gets the `scheme` `fzxy` unless it has an S2
    /// scheme already: readers would otherwise take face 0 for Web Mercator.
    ///
    /// # Errors
    ///
    /// If an address was given two different tiles, the metadata does not fit, or a write fails.
    pub fn finish(self, metadata: &Metadata) -> Result<Summary, WriteError> {
        self.spool.sort(OnConflict::Refuse)?.write_to(&self.target, metadata)
    }
}
