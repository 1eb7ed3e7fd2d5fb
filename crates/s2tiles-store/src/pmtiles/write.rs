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

use geocell_sort::{List, Sorter};
use s2tiles_io::{Center, LatLngBounds, Packer, compress};

use super::{
    curve::id_of,
    directory::{self, Entry},
    header::{Header, ROOTS_END, Section},
    metadata, roots,
    walk::Run,
};
use crate::{
    Compression, Error, Format, Location, Metadata, SortedTiles, Summary, Surface, TileFormat,
    WriteError,
};

/// The fewest entries of a leaf.
const LEAF_ENTRIES: usize = 4096;

type Append<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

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

    let mut file = BufWriter::with_capacity(1 << 20, file);
    file.seek(SeekFrom::Start(ROOTS_END))
        .and_then(|_| file.write_all(json_before))
        .map_err(failed("write"))?;
    let (runs, mut summary) = write_tiles(tiles, &mut |bytes| {
        file.write_all(bytes).map_err(failed("write the tiles of"))
    })?;

    let mut append =
        |bytes: &[u8]| file.write_all(bytes).map_err(failed("write the directories of"));
    append(json_after)?;
    let mut directories = Directories::new(&header, runs.len());
    for run in runs.iter() {
        directories.push(run?, &mut append)?;
    }
    directories.end_leaf(&mut append)?;

    let mut end = ROOTS_END;
    let mut next = |len: u64| {
        end += len;
        end - len..end
    };
    let [before, tile_section, after, leaves] = [
        json_before.len() as u64,
        summary.tile_bytes,
        json_after.len() as u64,
        directories.leaf_bytes,
    ]
    .map(&mut next);
    header.set_section(Section::Metadata, if header.is_s2() { &before } else { &after });
    header.set_section(Section::Tiles, &tile_section);
    header.surfaces().for_each(|surface| header.set_section(Section::Leaves(surface), &leaves));
    header.set_counts([summary.tiles, runs.len(), summary.distinct_tiles]);
    let start = directories.start_of_file(header)?;

    let mut finish = || {
        if start.len() as u64 > ROOTS_END {
            return Err(io::Error::other("the root does not fit"));
        }
        file.rewind()?;
        file.write_all(&start)?;
        file.flush()
    };
    finish().map_err(failed("write the directories of"))?;

    (summary.directory_bytes, summary.file_bytes) = (directories.leaf_bytes, end);
    Ok(summary)
}

/// A header with all but the sections and the counts.
fn described(format: Format, tiles: &SortedTiles, metadata: &Metadata) -> Header {
    let mut header = Header::new(format);
    // S2-PMTiles forbids compressed directories.
    let internal = if header.is_s2() { Compression::None } else { Compression::Gzip };
    let (first, last) = tiles.zooms().into_inner();
    let bounds = metadata.bounds().unwrap_or(LatLngBounds::WORLD);
    header.set_clustered();
    header.set_compressions([internal, tiles.compression()]);
    header.set_tile_type(TileFormat::stated(metadata).map(TileFormat::extension));
    header.set_zooms([first.get(), last.get()]);
    header.set_bounds(bounds);
    header.set_center(metadata.center().unwrap_or(Center { point: bounds.center(), zoom: first }));
    header
}

/// Appends each content at its first use along the curve. Returns the runs of equal tiles, with their
/// offsets in that section.
fn write_tiles(tiles: &SortedTiles, append: Append<'_>) -> Result<(List<Run>, Summary), Error> {
    /// A tile sorts by one word: its surface, and below that its ID.
    const ID_BITS: u32 = 61;
    let mut order = Sorter::new(tiles.scratch());
    for tile in tiles.iter() {
        let (address, content) = tile?;
        order.push((((address.surface() as u64) << ID_BITS) | id_of(address), content))?;
    }
    let order = order.finish()?;

    let mut runs = List::new(tiles.scratch());
    let mut packer = Packer::new(tiles);
    let mut rest = order.iter().peekable();
    while let Some((key, content)) = rest.next().transpose()? {
        let mut count = 1;
        while rest
            .next_if(|next| matches!(next, &Ok(next) if next == (key + count, content)))
            .is_some()
        {
            count += 1;
        }
        let surface =
            Surface::all().nth((key >> ID_BITS) as usize).expect("a key starts with a surface");
        let first_id = key % (1 << ID_BITS);
        let place = packer.place(content, &mut *append)?;
        let length = (place.end - place.start) as u32;
        runs.push(Run { offset: place.start, length, surface, first_id, count })?;
    }
    let mut summary = Summary::default();
    summary.tiles = tiles.len();
    summary.distinct_tiles = packer.count();
    summary.tile_bytes = packer.byte_len();
    Ok((runs.finish()?, summary))
}

/// The roots, and one level of leaves unless there are so few runs that the roots hold them all.
struct Directories {
    compression: Compression,
    /// The entries of a full leaf, if there are leaves.
    leaf_len: Option<usize>,
    roots: [Vec<Entry>; 7],
    /// The leaf that is being filled, and its surface.
    open: (Surface, Vec<Entry>),
    leaf_bytes: u64,
}

impl Directories {
    fn new(header: &Header, run_count: u64) -> Self {
        // `room` is how many leaf entries fit in the roots; half as many runs fit. Uncompressed, the
        // entry of a leaf takes up to 15 bytes and that of a run up to 30, and on face 2 twice that.
        let room = if header.is_s2() { 500 } else { 1500 };
        Self {
            compression: header.compressions()[0],
            leaf_len: (run_count > room / 2)
                .then(|| (run_count.div_ceil(room) as usize).max(LEAF_ENTRIES)),
            roots: <_>::default(),
            open: (Surface::Face0, Vec::new()),
            leaf_bytes: 0,
        }
    }

    /// `append` gets each leaf when it is full.
    fn push(&mut self, run: Run, append: Append<'_>) -> Result<(), Error> {
        let Run { offset, length, surface, first_id, count } = run;
        let run = Entry { id: first_id, run: count, length: length.into(), offset };
        let Some(leaf_len) = self.leaf_len else {
            self.roots[surface as usize].push(run);
            return Ok(());
        };
        if self.open.0 != surface || self.open.1.len() == leaf_len {
            self.end_leaf(append)?;
        }
        self.open.0 = surface;
        self.open.1.push(run);
        Ok(())
    }

    fn end_leaf(&mut self, append: Append<'_>) -> Result<(), Error> {
        let Some(&Entry { id, .. }) = self.open.1.first() else { return Ok(()) };
        let bytes = self.packed(&self.open.1)?;
        let (length, offset) = (bytes.len() as u64, self.leaf_bytes);
        self.roots[self.open.0 as usize].push(Entry { id, run: 0, length, offset });
        self.leaf_bytes += length;
        self.open.1.clear();
        append(&bytes)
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
