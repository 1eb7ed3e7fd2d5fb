//! Writing either format: the tiles along the curve, then the leaves, and the start of the file last.
//!
//! ```text
//! PMTiles      header │ root │ zeros to 16,384 │ tiles │ metadata │ leaves
//! S2-PMTiles   header │ six roots │ zeros to 16,384 │ metadata │ tiles │ leaves
//! ```
//!
//! All faces share one section of leaves. The S2-PMTiles library counts every leaf from face 0's
//! offset, and other readers from each face's own, so both find them.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use s2tiles_io::{Center, ContentId, LatLngBounds, compress};

use super::{
    curve::id_of,
    directory::{self, Entry},
    header::{Header, ROOTS_END, Section},
    metadata, roots,
};
use crate::{
    Compression, Error, Format, Location, Metadata, SortedTiles, Summary, Surface, WriteError,
    Zoom, source::summary_of, stated_extension,
};

/// The fewest entries of a leaf.
const LEAF_ENTRIES: usize = 4096;

pub(crate) fn write(
    file: impl Write + Seek,
    location: &Location,
    format: Format,
    tiles: &SortedTiles,
    metadata: &Metadata,
) -> Result<Summary, Error> {
    let failed = |action| move |cause| Error::cannot(action, location, cause);
    let mut header = described(format, tiles, metadata);
    let json = metadata::pack(&header, metadata::export(&header, metadata))?;
    let (json_before, json_after): (&[u8], &[u8]) =
        if header.is_s2() { (&json, &[]) } else { (&[], &json) };

    let mut order = Vec::from_iter(
        tiles
            .tiles()
            .iter()
            .map(|&(address, content)| (id_of(address), content, address.surface())),
    );
    order.sort_unstable_by_key(|&(id, _, surface)| (surface, id));
    let runs = order.chunk_by(|a, b| (a.0 + 1, a.1, a.2) == *b);
    let mut directories = Directories::new(&header, runs.clone().count());

    let mut file = BufWriter::with_capacity(1 << 20, file);
    file.seek(SeekFrom::Start(ROOTS_END))
        .and_then(|_| file.write_all(json_before))
        .map_err(failed("write"))?;
    let mut contents = Contents::new(tiles);
    for run in runs {
        let (id, content, surface) = run[0];
        let (offset, length) = contents
            .place(content, |bytes| file.write_all(bytes).map_err(failed("write the tiles of")))?;
        directories
            .push(surface, Entry { id, run: run.len() as u64, length: length.into(), offset })?;
    }
    directories.end_leaf()?;

    let mut end = ROOTS_END;
    let mut next = |len: u64| {
        end += len;
        end - len..end
    };
    let [before, tile_section, after, leaves] = [
        json_before.len() as u64,
        contents.bytes,
        json_after.len() as u64,
        directories.leaves.len() as u64,
    ]
    .map(&mut next);
    header.set_section(Section::Metadata, if header.is_s2() { &before } else { &after });
    header.set_section(Section::Tiles, &tile_section);
    header.surfaces().for_each(|surface| header.set_section(Section::Leaves(surface), &leaves));
    header.set_counts([order.len() as u64, directories.run_count as u64, contents.count]);
    let start = directories.start_of_file(header)?;

    let mut finish = || {
        if start.len() as u64 > ROOTS_END {
            return Err(io::Error::other("the root does not fit"));
        }
        file.write_all(json_after)?;
        file.write_all(&directories.leaves)?;
        file.rewind()?;
        file.write_all(&start)?;
        file.flush()
    };
    finish().map_err(failed("write the directories of"))?;

    let mut summary = summary_of(order.len());
    (summary.distinct_tiles, summary.tile_bytes) = (contents.count, contents.bytes);
    (summary.directory_bytes, summary.file_bytes) = (directories.leaves.len() as u64, end);
    Ok(summary)
}

/// A header with all but the sections and the counts.
fn described(format: Format, tiles: &SortedTiles, metadata: &Metadata) -> Header {
    let mut header = Header::new(format);
    // S2-PMTiles forbids compressed directories.
    let internal = if header.is_s2() { Compression::None } else { Compression::Gzip };
    let zooms = || tiles.tiles().iter().map(|(address, _)| address.zoom());
    let [first, last] = [zooms().min(), zooms().max()].map(|zoom| zoom.unwrap_or(Zoom::MIN));
    let bounds = metadata.bounds().unwrap_or(LatLngBounds::WORLD);
    header.set_clustered();
    header.set_compressions([internal, tiles.compression()]);
    header.set_tile_type(stated_extension(metadata));
    header.set_zooms([first.get(), last.get()]);
    header.set_bounds(bounds);
    header.set_center(metadata.center().unwrap_or(Center { point: bounds.center(), zoom: first }));
    header
}

/// The section of tiles, where each content lies at its first use.
struct Contents<'a> {
    tiles: &'a SortedTiles,
    /// The offset and length of each content. The length is zero until it is written.
    places: Vec<(u64, u32)>,
    buffer: Vec<u8>,
    count: u64,
    bytes: u64,
}

impl<'a> Contents<'a> {
    fn new(tiles: &'a SortedTiles) -> Self {
        Self {
            tiles,
            places: vec![(0, 0); tiles.content_count()],
            buffer: Vec::new(),
            count: 0,
            bytes: 0,
        }
    }

    fn place(
        &mut self,
        content: ContentId,
        append: impl FnOnce(&[u8]) -> Result<(), Error>,
    ) -> Result<(u64, u32), Error> {
        let place = &mut self.places[content.index()];
        if place.1 == 0 {
            self.tiles.read(content, &mut self.buffer)?;
            append(&self.buffer)?;
            *place = (self.bytes, self.buffer.len() as u32);
            (self.count, self.bytes) = (self.count + 1, self.bytes + self.buffer.len() as u64);
        }
        Ok(*place)
    }
}

/// The roots, and one level of leaves unless there are so few runs that the roots hold them all.
struct Directories {
    compression: Compression,
    run_count: usize,
    /// The entries of a full leaf, if there are leaves.
    leaf_len: Option<usize>,
    roots: [Vec<Entry>; 7],
    /// The leaf that is being filled, and its surface.
    open: (Surface, Vec<Entry>),
    leaves: Vec<u8>,
}

impl Directories {
    fn new(header: &Header, run_count: usize) -> Self {
        // The roots have room for so many leaves, or half as many runs. Uncompressed, the entry of a
        // leaf takes up to 15 bytes and that of a run up to 30, and on face 2 twice that.
        let room = if header.is_s2() { 500 } else { 1500 };
        Self {
            compression: header.compressions()[0],
            run_count,
            leaf_len: (run_count > room / 2).then(|| run_count.div_ceil(room).max(LEAF_ENTRIES)),
            roots: <_>::default(),
            open: (Surface::Face0, Vec::new()),
            leaves: Vec::new(),
        }
    }

    fn push(&mut self, surface: Surface, run: Entry) -> Result<(), WriteError> {
        let Some(leaf_len) = self.leaf_len else {
            self.roots[surface as usize].push(run);
            return Ok(());
        };
        if self.open.0 != surface || self.open.1.len() == leaf_len {
            self.end_leaf()?;
        }
        self.open.0 = surface;
        self.open.1.push(run);
        Ok(())
    }

    fn end_leaf(&mut self) -> Result<(), WriteError> {
        let Some(&Entry { id, .. }) = self.open.1.first() else { return Ok(()) };
        let bytes = self.packed(&self.open.1)?;
        let (length, offset) = (bytes.len() as u64, self.leaves.len() as u64);
        self.roots[self.open.0 as usize].push(Entry { id, run: 0, length, offset });
        self.leaves.extend(bytes);
        self.open.1.clear();
        Ok(())
    }

    /// The header, with the roots after it.
    fn start_of_file(&self, mut header: Header) -> Result<Vec<u8>, WriteError> {
        let pack = |surface| Ok((surface, self.packed(&self.roots[surface as usize])?));
        let stored = header.surfaces().map(pack).collect::<Result<_, WriteError>>()?;
        let roots = roots::arrange(&mut header, stored);
        Ok([header.bytes, roots].concat())
    }

    fn packed(&self, entries: &[Entry]) -> Result<Vec<u8>, WriteError> {
        Ok(compress(self.compression, &directory::encode(entries))?.into())
    }
}
