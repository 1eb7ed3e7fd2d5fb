//! Laying out everything after the header: tiles by address, then leaves, then the roots before them.
//!
//! Tiles that are close on the map are close in the file. The file's last byte belongs to something
//! that a root points to, so opening it finds any cut.

use std::io::{BufWriter, Seek, SeekFrom, Write};

use geocell_sort::{Sorted, Sorter};
use geocell_staging::Target;
use s2tiles_format::DirectoryBuilder;

use crate::{
    Extent, Header, Packer, SortedTiles, Summary, Surface, WriteError, Zoom,
    records::{PackedExtent, PackedPath},
};

const DATA_START: u64 = DirectoryBuilder::DATA_START;
const BUFFER_LEN: usize = 1 << 20;

pub(super) fn write_body(
    file: impl Write + Seek,
    target: &Target,
    tiles: SortedTiles,
) -> Result<Summary, WriteError> {
    let mut body = Body { file: BufWriter::with_capacity(BUFFER_LEN, file), target, position: 0 };
    body.seek(DATA_START)?;
    let max_zoom = *tiles.zooms().end();
    let (entries, distinct_tiles) = body.write_tiles(&tiles)?;
    // That frees the scratch space of the tiles' bytes for the directories.
    drop(tiles);
    body.file.flush().map_err(target.error("write the tiles of"))?;
    let tiles_end = body.position;

    let (mut builder, mut leaves) = (DirectoryBuilder::new(max_zoom, tiles_end)?, Vec::new());
    for entry in entries.iter() {
        let (PackedPath(path), PackedExtent(extent)) = entry?;
        builder.push(path, extent, &mut leaves)?;
        body.write(&leaves, "write the directories of")?;
        leaves.clear();
    }
    let roots = builder.finish(&mut leaves)?;
    body.write(&leaves, "write the directories of")?;
    body.file.flush().map_err(target.error("write the directories of"))?;
    let file_bytes = body.position;

    body.seek(Header::LEN as u64)?;
    body.write(&roots, "write the roots of")?;
    body.file.flush().map_err(target.error("write the roots of"))?;
    Ok(Summary {
        tiles: entries.len(),
        distinct_tiles,
        tile_bytes: tiles_end - DATA_START,
        directory_bytes: file_bytes - tiles_end,
        file_bytes,
    })
}

/// Whether the two roots would be equal, which readers take to mean that face 0 has no tiles.
fn face_0_mirrors_web_mercator(tiles: &SortedTiles) -> Result<bool, WriteError> {
    let (face, map) = (Surface::Face0, Surface::WebMercator);
    if !tiles.surfaces().any(|surface| surface == face)
        || Zoom::all().any(|zoom| tiles.len_at(face, zoom) != tiles.len_at(map, zoom))
    {
        return Ok(false);
    }
    for (a, b) in
        Zoom::all().flat_map(|zoom| tiles.iter_at(face, zoom).zip(tiles.iter_at(map, zoom)))
    {
        let [a, b] = [a?, b?].map(|(address, content)| (address.x(), address.y(), content));
        if a != b {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Body<'a, W: Write> {
    file: BufWriter<W>,
    target: &'a Target,
    position: u64,
}

impl<W: Write + Seek> Body<'_, W> {
    /// Writes each content where it is first used. Returns the directories' entries, and the number of
    /// contents.
    fn write_tiles(
        &mut self,
        tiles: &SortedTiles,
    ) -> Result<(Sorted<(PackedPath, PackedExtent)>, u64), WriteError> {
        let mut entries = Sorter::new(tiles.scratch());
        let mut packer = Packer::new(tiles);
        // A copy of its own for the first tile makes the roots differ.
        let mut needs_a_copy = face_0_mirrors_web_mercator(tiles)?;
        for tile in tiles.iter() {
            let (address, content) = tile?;
            let content =
                if std::mem::take(&mut needs_a_copy) { content.single() } else { content };
            let place = packer.place(content, |stored| self.write(stored, "write the tiles of"))?;
            let extent = Extent::new(DATA_START + place.start, place.end - place.start)?;
            entries.push((PackedPath(address.into()), PackedExtent(extent)))?;
        }
        Ok((entries.finish()?, packer.count()))
    }

    fn write(&mut self, bytes: &[u8], action: &'static str) -> Result<(), WriteError> {
        self.position += bytes.len() as u64;
        Ok(self.file.write_all(bytes).map_err(self.target.error(action))?)
    }

    fn seek(&mut self, position: u64) -> Result<(), WriteError> {
        self.file.seek(SeekFrom::Start(position)).map_err(self.target.error("write"))?;
        self.position = position;
        Ok(())
    }
}
