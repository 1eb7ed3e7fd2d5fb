//! Laying out everything after the header: tiles by address, then leaves, then the roots before them.
//!
//! Tiles that are close on the map are close in the file. The file's last byte belongs to something
//! that a root points to, so opening it finds any cut.

use std::io::{BufWriter, Seek, SeekFrom, Write};

use geocell_staging::Target;
use s2tiles_format::{DirectoryBuilder, TilePath};

use super::contents::{ContentId, Contents, scratch_error};
use crate::{Extent, Header, Summary, Surface, TileAddress, WriteError, Zoom};

const DATA_START: u64 = DirectoryBuilder::DATA_START;
const BUFFER_LEN: usize = 1 << 20;

/// `tiles` are sorted, with each address once.
pub(super) fn write_body(
    file: impl Write + Seek,
    target: &Target,
    max_zoom: Zoom,
    mut contents: Contents,
    mut tiles: Vec<(TileAddress, ContentId)>,
) -> Result<Summary, WriteError> {
    if face_0_mirrors_web_mercator(&tiles) {
        tiles[0].1 = contents
            .duplicate(tiles[0].1)
            .map_err(scratch_error("write the scratch file in", target.folder()))?
            .ok_or(WriteError::TooManyTiles)?;
    }

    let mut body = Body { file: BufWriter::with_capacity(BUFFER_LEN, file), target, position: 0 };
    body.seek(DATA_START)?;
    let offsets = body.write_tiles(&tiles, &mut contents)?;
    body.file.flush().map_err(target.error("write the tiles of"))?;
    let tiles_end = body.position;

    let mut paths: Vec<_> =
        tiles.into_iter().map(|(address, id)| (TilePath::from(address), id)).collect();
    paths.sort_unstable_by_key(|&(path, _)| path);
    let (mut builder, mut leaves) = (DirectoryBuilder::new(max_zoom, tiles_end)?, Vec::new());
    for &(path, id) in &paths {
        builder.push(path, Extent::new(offsets[id.index()], contents.len(id))?, &mut leaves)?;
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
        tiles: paths.len() as u64,
        distinct_tiles: offsets.iter().filter(|&&offset| offset != 0).count() as u64,
        tile_bytes: tiles_end - DATA_START,
        directory_bytes: file_bytes - tiles_end,
        file_bytes,
    })
}

/// Whether the two roots would be equal, which readers take to mean that face 0 has no tiles.
fn face_0_mirrors_web_mercator(tiles: &[(TileAddress, ContentId)]) -> bool {
    let on = |surface| {
        let tiles = tiles.iter().filter(move |(address, _)| address.surface() == surface);
        tiles.map(|&(address, id)| (address.zoom(), address.x(), address.y(), id))
    };
    on(Surface::Face0).next().is_some() && on(Surface::Face0).eq(on(Surface::WebMercator))
}

struct Body<'a, W: Write> {
    file: BufWriter<W>,
    target: &'a Target,
    position: u64,
}

impl<W: Write + Seek> Body<'_, W> {
    /// Writes each content where it is first used, and returns their offsets.
    fn write_tiles(
        &mut self,
        tiles: &[(TileAddress, ContentId)],
        contents: &mut Contents,
    ) -> Result<Vec<u64>, WriteError> {
        let mut offsets = vec![0; contents.count()];
        for &(_, id) in tiles {
            if offsets[id.index()] == 0 {
                offsets[id.index()] = self.position;
                let content =
                    contents.read(id).map_err(self.target.error("read the scratch file for"))?;
                self.write(content, "write the tiles of")?;
            }
        }
        Ok(offsets)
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
