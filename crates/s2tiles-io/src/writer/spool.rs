//! Tiles on their way to being written.

use std::{
    io,
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

use geocell_staging::Target;

use super::{
    assemble::write_body,
    contents::{ContentId, Contents, Distinct, scratch_error},
    header,
};
use crate::{
    Compression, DEFAULT_TILE_LIMIT, Extent, Metadata, Overwrite, Scheme, Summary, Surface,
    TILE_COUNT_LIMIT, TileAddress, WriteError, Zoom, compress, decompress,
};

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

/// Tiles in any order, with each distinct content once in a nameless scratch file.
///
/// A [`Writer`](crate::Writer) is a spool with a target. Use one directly to settle conflicts, to
/// choose the scratch folder, to learn an archive's size, or to write another format.
#[derive(Debug)]
pub struct Spool {
    pub(super) compression: Compression,
    folder: PathBuf,
    contents: Distinct,
    tiles: Vec<(TileAddress, ContentId)>,
}

impl Spool {
    /// Starts a spool in `folder`, for tiles that have `compression`.
    ///
    /// # Errors
    ///
    /// If no file can be made there, or the feature for the compression is off.
    pub fn new(folder: impl AsRef<Path>, compression: Compression) -> Result<Self, WriteError> {
        compress(compression, &[])?;
        let folder = folder.as_ref().to_owned();
        let contents =
            Distinct::new(&folder).map_err(scratch_error("create a scratch file in", &folder))?;
        Ok(Self { compression, folder, contents, tiles: Vec::new() })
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
        if self.tiles.len() as u64 == TILE_COUNT_LIMIT {
            return Err(WriteError::TooManyTiles);
        }
        if self.tiles.try_reserve(1).is_err() || !self.contents.try_reserve() {
            return Err(WriteError::OutOfMemory(self.tiles.len() as u64));
        }
        let content = self
            .contents
            .add(stored)
            .map_err(scratch_error("write the scratch file in", &self.folder))?;
        self.tiles.push((address, content.ok_or(WriteError::TooManyTiles)?));
        Ok(())
    }

    /// Puts the tiles in the order of their addresses, with one for each.
    ///
    /// # Errors
    ///
    /// At a conflict that is to be refused, or if the scratch file fails.
    pub fn sort(self, on_conflict: OnConflict) -> Result<SortedTiles, WriteError> {
        let Self { compression, folder, contents, mut tiles } = self;
        let contents = contents
            .into_contents()
            .map_err(scratch_error("write the scratch file in", &folder))?;
        let sorted = SortedTiles {
            compression,
            folder,
            contents: contents.into(),
            tiles: Vec::new(),
            rivals: Vec::new(),
        };
        tiles.sort_by_key(|&(address, _)| address);
        if on_conflict == OnConflict::Refuse {
            for &[(address, a), (next, b)] in tiles.array_windows() {
                if address == next && a != b && !sorted.are_alike(a, b)? {
                    return Err(WriteError::Conflict(address));
                }
            }
        }
        let mut rivals = Vec::new();
        tiles.dedup_by(|later, kept| {
            if later.0 == kept.0 && later.1 != kept.1 && on_conflict != OnConflict::Refuse {
                if on_conflict == OnConflict::KeepLast {
                    std::mem::swap(kept, later);
                }
                rivals.push(*later);
            }
            later.0 == kept.0
        });
        Ok(SortedTiles { tiles, rivals, ..sorted })
    }
}

/// The tiles of a [`Spool`], in order.
#[derive(Debug)]
pub struct SortedTiles {
    compression: Compression,
    folder: PathBuf,
    contents: Mutex<Contents>,
    tiles: Vec<(TileAddress, ContentId)>,
    rivals: Vec<(TileAddress, ContentId)>,
}

impl SortedTiles {
    /// Returns each tile with its content.
    pub fn tiles(&self) -> &[(TileAddress, ContentId)] {
        &self.tiles
    }

    /// Returns the tiles that gave way to other bytes at their address, in order. For
    /// `s2tiles-convert`, and not part of the API.
    #[doc(hidden)]
    pub fn rivals(&self) -> &[(TileAddress, ContentId)] {
        &self.rivals
    }

    /// Returns how the contents are compressed.
    pub const fn compression(&self) -> Compression {
        self.compression
    }

    /// Returns a number above that of every content.
    pub fn content_count(&self) -> usize {
        self.contents().count()
    }

    /// Replaces what `stored` holds with a content.
    ///
    /// # Errors
    ///
    /// If the scratch file cannot be read, or the content is another spool's.
    pub fn read(&self, content: ContentId, stored: &mut Vec<u8>) -> Result<(), WriteError> {
        let mut contents = self.contents();
        let found = if content.index() < contents.count() {
            contents.read(content)
        } else {
            Err(io::ErrorKind::NotFound.into())
        };
        found
            .map(|bytes| bytes.clone_into(stored))
            .map_err(scratch_error("read the scratch file in", &self.folder))
    }

    /// Writes the tiles as an archive, as [`Writer::finish`](crate::Writer::finish) does.
    ///
    /// # Errors
    ///
    /// If the metadata does not fit, a file is in the way, or a write fails.
    pub fn write_archive(
        self,
        path: impl AsRef<Path>,
        overwrite: Overwrite,
        metadata: &Metadata,
    ) -> Result<Summary, WriteError> {
        self.write_to(&Target::new(path.as_ref(), overwrite)?, metadata)
    }

    /// Returns what [`write_archive`](Self::write_archive) would, and writes nothing.
    ///
    /// # Errors
    ///
    /// If the metadata does not fit, or the scratch file fails.
    pub fn measure_archive(self, metadata: &Metadata) -> Result<Summary, WriteError> {
        let (max_zoom, _) = self.header(metadata)?;
        let nowhere = Target::new_folder(&self.folder, Overwrite::Replace)?;
        let contents = self.contents.into_inner().unwrap_or_else(PoisonError::into_inner);
        write_body(io::empty(), &nowhere, max_zoom, contents, self.tiles)
    }

    pub(super) fn write_to(
        self,
        target: &Target,
        metadata: &Metadata,
    ) -> Result<Summary, WriteError> {
        let ((max_zoom, header), staged) = (self.header(metadata)?, target.stage_file()?);
        let contents = self.contents.into_inner().unwrap_or_else(PoisonError::into_inner);
        let summary = write_body(staged.file(), target, max_zoom, contents, self.tiles)?;
        header::commit(staged, target, &header).map(|()| summary)
    }

    fn header(&self, metadata: &Metadata) -> Result<(Zoom, Vec<u8>), WriteError> {
        let mut metadata = metadata.clone();
        let is_s2 =
            self.tiles.last().is_some_and(|(last, _)| last.surface() != Surface::WebMercator);
        if is_s2 && !metadata.scheme().is_some_and(Scheme::is_s2) {
            metadata.set_scheme(Scheme::Fzxy);
        }
        let max_zoom =
            self.tiles.iter().map(|(address, _)| address.zoom()).max().unwrap_or(Zoom::MIN);
        Ok((max_zoom, header::encode(max_zoom, self.compression, &metadata)?))
    }

    fn are_alike(&self, a: ContentId, b: ContentId) -> Result<bool, WriteError> {
        let plain = |content| {
            let mut stored = Vec::new();
            self.read(content, &mut stored).map(|()| {
                decompress(self.compression, &stored, DEFAULT_TILE_LIMIT).ok().map(Vec::from)
            })
        };
        Ok(plain(a)?.zip(plain(b)?).is_some_and(|(a, b)| a == b))
    }

    fn contents(&self) -> MutexGuard<'_, Contents> {
        self.contents.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
