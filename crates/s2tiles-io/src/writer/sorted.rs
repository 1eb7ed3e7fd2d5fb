//! Tiles in the order of their addresses, from which every format is written.

use std::{
    ops::{Range, RangeInclusive},
    path::Path,
    sync::{Mutex, PoisonError},
};

use geocell_sort::{List, Sorted};
use geocell_staging::Target;

use super::{
    assemble::write_body,
    content::{ContentId, Contents},
    distinct::Arrival,
    header,
};
use crate::{
    Compression, DEFAULT_TILE_LIMIT, Metadata, OnConflict, Overwrite, Scheme, Scratch, Summary,
    Surface, TileAddress, WriteError, Zoom, decompress, records::PackedAddress,
};

type Tile = (TileAddress, ContentId);

/// The tiles of a [`Spool`](crate::Spool), in order. Those beyond its budget of memory are on disk.
#[derive(Debug)]
pub struct SortedTiles {
    compression: Compression,
    scratch: Scratch,
    contents: Mutex<Contents>,
    tiles: List<(PackedAddress, ContentId)>,
    rivals: List<(PackedAddress, ContentId)>,
    levels: Vec<Level>,
}

/// The tiles of one zoom of one surface.
#[derive(Debug)]
struct Level {
    surface: Surface,
    zoom: Zoom,
    /// Where they are among all tiles.
    numbers: Range<u64>,
}

impl SortedTiles {
    /// Keeps one tile for each address.
    pub(super) fn new(
        (arrivals, contents): (Sorted<Arrival>, Contents),
        (scratch, compression): (Scratch, Compression),
        on_conflict: OnConflict,
    ) -> Result<Self, WriteError> {
        let mut sorted = Self {
            compression,
            contents: contents.into(),
            tiles: List::new(&scratch),
            rivals: List::new(&scratch),
            levels: Vec::new(),
            scratch,
        };
        let mut arrivals = arrivals.iter().peekable();
        while let Some((address, _, mut kept)) = arrivals.next().transpose()? {
            let is_here = |next: &Result<Arrival, _>| matches!(next, Ok(next) if next.0 == address);
            while let Some((_, _, other)) = arrivals.next_if(is_here).transpose()? {
                match on_conflict {
                    _ if other == kept => {}
                    OnConflict::Refuse if sorted.are_alike(kept, other)? => {}
                    OnConflict::Refuse => return Err(WriteError::Conflict(address.into())),
                    OnConflict::KeepFirst => sorted.rivals.push((address, other))?,
                    OnConflict::KeepLast => {
                        sorted.rivals.push((address, std::mem::replace(&mut kept, other)))?;
                    }
                }
            }
            sorted.push(address, kept)?;
        }
        Ok(Self { tiles: sorted.tiles.finish()?, rivals: sorted.rivals.finish()?, ..sorted })
    }

    fn push(&mut self, packed: PackedAddress, content: ContentId) -> Result<(), WriteError> {
        let (address, number) = (TileAddress::from(packed), self.tiles.len());
        let (surface, zoom) = (address.surface(), address.zoom());
        match self.levels.last_mut() {
            Some(last) if (last.surface, last.zoom) == (surface, zoom) => last.numbers.end += 1,
            _ => self.levels.push(Level { surface, zoom, numbers: number..number + 1 }),
        }
        Ok(self.tiles.push((packed, content))?)
    }

    /// Returns the number of tiles.
    pub const fn len(&self) -> u64 {
        self.tiles.len()
    }

    /// Returns whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.tiles.is_empty()
    }

    /// Returns each tile with its content, without holding them all in memory. If the scratch file
    /// cannot be read, that error is the last item.
    pub fn iter(&self) -> impl Iterator<Item = Result<(TileAddress, ContentId), WriteError>> {
        self.tiles.iter().map(unpack)
    }

    /// Returns the number of tiles at one zoom of one surface.
    pub fn len_at(&self, surface: Surface, zoom: Zoom) -> u64 {
        let Range { start, end } = self.numbers(surface, zoom);
        end - start
    }

    /// Returns those tiles, as [`iter`](Self::iter) does.
    pub fn iter_at(
        &self,
        surface: Surface,
        zoom: Zoom,
    ) -> impl Iterator<Item = Result<Tile, WriteError>> {
        self.tiles.range(self.numbers(surface, zoom)).map(unpack)
    }

    fn numbers(&self, surface: Surface, zoom: Zoom) -> Range<u64> {
        let level = self.levels.iter().find(|level| (level.surface, level.zoom) == (surface, zoom));
        level.map_or(0..0, |level| level.numbers.clone())
    }

    /// Returns the tiles that [gave way](OnConflict) to other bytes at their address, in order.
    pub fn rivals(&self) -> impl Iterator<Item = Result<Tile, WriteError>> {
        self.rivals.iter().map(unpack)
    }

    /// Returns the surfaces that have tiles, in order.
    pub fn surfaces(&self) -> impl Iterator<Item = Surface> {
        self.levels.chunk_by(|a, b| a.surface == b.surface).map(|levels| levels[0].surface)
    }

    /// Returns the first and the last zoom that have tiles, or else zoom 0.
    pub fn zooms(&self) -> RangeInclusive<Zoom> {
        let zooms = || self.levels.iter().map(|level| level.zoom);
        zooms().min().unwrap_or(Zoom::MIN)..=zooms().max().unwrap_or(Zoom::MIN)
    }

    /// Returns the scratch space of the spool.
    pub const fn scratch(&self) -> &Scratch {
        &self.scratch
    }

    /// Returns how the contents are compressed.
    pub const fn compression(&self) -> Compression {
        self.compression
    }

    /// Replaces what `stored` holds with a content.
    ///
    /// # Errors
    ///
    /// If the scratch file cannot be read, or the content is another spool's and lies beyond this one's.
    pub fn read(&self, content: ContentId, stored: &mut Vec<u8>) -> Result<(), WriteError> {
        Ok(self.contents.lock().unwrap_or_else(PoisonError::into_inner).read(content, stored)?)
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
        self.header(metadata)?;
        let nowhere = Target::new(&self.scratch.folder().join(".draft"), Overwrite::Replace)?;
        write_body(std::io::empty(), &nowhere, self)
    }

    pub(super) fn write_to(
        self,
        target: &Target,
        metadata: &Metadata,
    ) -> Result<Summary, WriteError> {
        let (header, staged) = (self.header(metadata)?, target.stage_file()?);
        let summary = write_body(staged.file(), target, self)?;
        header::commit(staged, target, &header).map(|()| summary)
    }

    fn header(&self, metadata: &Metadata) -> Result<Vec<u8>, WriteError> {
        let mut metadata = metadata.clone();
        let is_s2 = self.surfaces().last().is_some_and(|last| last != Surface::WebMercator);
        if is_s2 && !metadata.scheme().is_some_and(Scheme::is_s2) {
            metadata.set_scheme(Scheme::Fzxy);
        }
        header::encode(*self.zooms().end(), self.compression, &metadata)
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
}

#[inline]
fn unpack(
    tile: Result<(PackedAddress, ContentId), geocell_sort::Error>,
) -> Result<Tile, WriteError> {
    Ok(tile.map(|(address, content)| (address.into(), content))?)
}
