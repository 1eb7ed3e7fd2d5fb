//! Writing an archive: tiles wait in a scratch file, and are laid out in one order at the end.

mod assemble;
mod spool;

use std::{
    io::{Seek, Write},
    path::Path,
};

use geocell_staging::Target;

use self::spool::{ContentId, Spool};
use crate::{
    Compression, Extent, Header, METADATA_LIMIT, Metadata, Overwrite, Scheme, Summary, Surface,
    TileAddress, WriteError, Zoom, compress,
};

/// Writes an archive from tiles in any order.
///
/// Equal tiles are stored once, and the same tiles give the same bytes whatever their order. Memory
/// follows the number of tiles, not their size: their bytes wait in a nameless file beside the
/// target. The target changes only in the last step of [`finish`](Self::finish), so a failure, a
/// kill or a dropped writer leaves it as it was.
///
/// From zoom 10 on, nearly every tile of a sparse tileset has a directory of its own, of up to
/// 13,650 bytes. That is the format's cost, and [`Summary`] shows it.
#[derive(Debug)]
#[must_use = "nothing is written until `finish`"]
pub struct Writer {
    target: Target,
    compression: Compression,
    spool: Spool,
    tiles: Vec<(TileAddress, ContentId)>,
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
        compress(compression, &[])?;
        let target = Target::new(path.as_ref(), overwrite)?;
        let spool = Spool::new(target.folder()).map_err(target.error("create a file beside"))?;
        Ok(Self { target, compression, spool, tiles: Vec::new() })
    }

    /// Compresses a tile and adds it.
    ///
    /// # Errors
    ///
    /// As [`add_stored`](Self::add_stored).
    pub fn add(&mut self, tile: impl Into<TileAddress>, plain: &[u8]) -> Result<(), WriteError> {
        self.add_stored(tile, &compress(self.compression, plain)?)
    }

    /// Adds a tile that already has the archive's compression, untouched and unchecked.
    ///
    /// # Errors
    ///
    /// If the tile is empty or above 4 GiB, or the scratch file cannot be written. After that last
    /// failure, every further call fails too.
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
        let content =
            self.spool.add(stored).map_err(self.target.error("write the scratch file for"))?;
        self.tiles.push((address, content.ok_or(WriteError::TooManyTiles)?));
        Ok(())
    }

    /// Checks that `metadata` fits in this archive, for callers who would rather know before the tiles.
    ///
    /// # Errors
    ///
    /// If it is too large, stored or plain.
    pub fn check_metadata(&self, metadata: &Metadata) -> Result<(), WriteError> {
        self.header(Zoom::MIN, metadata).map(drop)
    }

    /// Writes the archive beside its target, syncs it and renames it.
    ///
    /// If all tiles are on S2 faces, the metadata gets the `scheme` `fzxy` unless it has an S2
    /// scheme already: readers would otherwise take face 0 for Web Mercator.
    ///
    /// # Errors
    ///
    /// If an address was given two different tiles, the metadata does not fit, or a write fails.
    pub fn finish(mut self, metadata: &Metadata) -> Result<Summary, WriteError> {
        self.tiles.sort_unstable();
        self.tiles.dedup();
        if let Some([(address, _), _]) = self.tiles.array_windows().find(|[a, b]| a.0 == b.0) {
            return Err(WriteError::Conflict(*address));
        }

        let mut metadata = metadata.clone();
        let is_s2 =
            self.tiles.last().is_some_and(|(last, _)| last.surface() != Surface::WebMercator);
        if is_s2 && !metadata.scheme().is_some_and(Scheme::is_s2) {
            metadata.set_scheme(Scheme::Fzxy);
        }
        let max_zoom =
            self.tiles.iter().map(|(address, _)| address.zoom()).max().unwrap_or(Zoom::MIN);
        let header = self.header(max_zoom, &metadata)?;

        let staged = self.target.stage_file()?;
        let mut file = staged.file();
        let summary = assemble::write_body(file, &self.target, max_zoom, self.spool, self.tiles)?;
        // The header goes last, once the rest is on the disk: until then the file is no archive.
        file.sync_data().map_err(self.target.error("sync"))?;
        file.rewind()
            .and_then(|()| file.write_all(&header))
            .map_err(self.target.error("write the header of"))?;
        staged.commit()?;
        Ok(summary)
    }

    /// The header's fields, and the stored metadata after them.
    fn header(&self, max_zoom: Zoom, metadata: &Metadata) -> Result<Vec<u8>, WriteError> {
        let json = metadata.to_string();
        if json.len() > METADATA_LIMIT {
            return Err(WriteError::MetadataTooLarge(json.len()));
        }
        // JSON can be built nested more deeply than it can be read.
        Metadata::from_json(json.as_bytes()).map_err(WriteError::UnreadableMetadata)?;
        let stored = compress(self.compression, json.as_bytes())?;
        Ok([&Header::new(max_zoom, self.compression, &stored)?.to_bytes()[..], &stored].concat())
    }
}
