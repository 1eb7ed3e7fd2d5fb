use std::io::{BufWriter, Seek, SeekFrom, Write};

use geocell_staging::Target;
use s2tiles_io::{Compression, Metadata, SortedTiles, Summary, WriteError, compress};
use serde_json::Value;

use super::{
    directory::{self, Entry},
    header::{self, Header},
    id_of,
};
use crate::{foreign, stores::counted};

/// The header and the root have to lie within this many bytes, and the tiles start here.
const FIRST_READ: u64 = 16_384;
/// A root of so many entries always fits.
const ROOT_ENTRIES: usize = 1500;

/// Writes tiles along the curve, then the metadata and the leaves, and the start of the file last.
pub(in crate::stores) fn write(
    file: impl Write + Seek,
    target: &Target,
    tiles: &SortedTiles,
    metadata: &Metadata,
) -> Result<Summary, WriteError> {
    let mut summary = counted(tiles);
    let mut order: Vec<_> =
        tiles.tiles().iter().map(|&(address, content)| (id_of(address), content)).collect();
    order.sort_unstable();
    let runs = order.chunk_by(|a, b| a.1 == b.1 && a.0 + 1 == b.0);
    let run_count = runs.clone().count();
    let per_leaf = run_count.div_ceil(ROOT_ENTRIES).max(4096);

    let mut file = BufWriter::with_capacity(1 << 20, file);
    file.seek(SeekFrom::Start(FIRST_READ)).map_err(target.error("write"))?;
    let (mut places, mut stored) = (vec![(0, 0_u32); tiles.content_count()], Vec::new());
    let (mut root, mut leaf, mut leaves) = (Vec::new(), Vec::new(), Vec::new());
    summary.distinct_tiles = 0;
    for (index, run) in runs.enumerate() {
        let ((id, content), is_last) = (run[0], index + 1 == run_count);
        if places[content.index()].1 == 0 {
            tiles.read(content, &mut stored)?;
            file.write_all(&stored).map_err(target.error("write the tiles of"))?;
            places[content.index()] = (summary.tile_bytes, stored.len() as u32);
            summary.tile_bytes += stored.len() as u64;
            summary.distinct_tiles += 1;
        }
        let (offset, length) = places[content.index()];
        leaf.push(Entry { id, run: run.len() as u64, length: length.into(), offset });
        if run_count <= ROOT_ENTRIES / 2 {
            root.append(&mut leaf);
        } else if leaf.len() == per_leaf || is_last {
            let bytes = packed(&directory::encode(&leaf))?;
            root.push(Entry {
                id: leaf[0].id,
                run: 0,
                length: bytes.len() as u64,
                offset: leaves.len() as u64,
            });
            leaves.extend(bytes);
            leaf.clear();
        }
    }

    let root = packed(&directory::encode(&root))?;
    let json = packed(Value::Object(foreign::export(metadata)).to_string().as_bytes())?;
    let tiles_end = FIRST_READ + summary.tile_bytes;
    let json_end = tiles_end + json.len() as u64;
    (summary.directory_bytes, summary.file_bytes) =
        (leaves.len() as u64, json_end + leaves.len() as u64);
    let sections = [
        header::LEN as u64..(header::LEN + root.len()) as u64,
        tiles_end..json_end,
        json_end..summary.file_bytes,
        FIRST_READ..tiles_end,
    ];
    let header = Header::new(
        &sections,
        [summary.tiles, run_count as u64, summary.distinct_tiles],
        tiles.compression(),
        metadata,
    );
    let mut finish = || {
        if sections[0].end > FIRST_READ {
            return Err(std::io::Error::other("the root does not fit"));
        }
        file.write_all(&json)?;
        file.write_all(&leaves)?;
        file.rewind()?;
        file.write_all(&[&header.0[..], &root].concat())?;
        file.flush()
    };
    finish().map_err(target.error("write the directories of"))?;
    Ok(summary)
}

fn packed(plain: &[u8]) -> Result<Vec<u8>, WriteError> {
    Ok(compress(Compression::Gzip, plain)?.into_owned())
}
