//! A copy of the file with other metadata. Entries count from the start of their section, so the
//! sections move and their bytes stay as they are.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom, Write},
    ops::Range,
    path::Path,
};

use geocell_bytes::{FileOrUrl, OpenFile};
use geocell_staging::Target;

use super::{
    container::Container,
    header::{Header, S2_FIRST_READ, Section},
    metadata, roots,
};
use crate::{Error, Format, Metadata, TileFormat, foreign};

pub(crate) fn edit(
    path: &Path,
    target: &Target,
    format: Format,
    old: &Metadata,
    new: &Metadata,
) -> Result<(), Error> {
    let unread = |cause| Error::read(path, cause);
    let source = File::open(path).map_err(unread)?;
    let file = FileOrUrl::File(OpenFile::open(path).map_err(unread)?);
    let container = Container::open(&path.into(), file, format)?;
    let mut header = container.header.clone();

    let (before, after) = (metadata::export(&header, old), metadata::export(&header, new));
    // If the file's JSON is not UTF-8, `before` has it decoded, and if it does not parse, as text under a key.
    let mut keys = Metadata::from_json(&container.metadata()?)
        .map_or_else(|_| before.clone(), |it| it.as_map().clone());
    for (key, value) in foreign::changes(&before, &after) {
        keys.remove(foreign::stored_name(&key, |name| keys.contains_key(name)));
        keys.extend(value.map(|value| (key, value)));
    }
    let json = metadata::pack(&header, keys)?;

    new.bounds().filter(|&it| Some(it) != old.bounds()).inspect(|&it| header.set_bounds(it));
    new.center().filter(|&it| Some(it) != old.center()).inspect(|&it| header.set_center(it));
    let content = |metadata| {
        TileFormat::declared(metadata).and_then(TileFormat::named).map(TileFormat::extension)
    };
    if content(new) != content(old) {
        header.set_tile_type(content(new));
    }
    let stored = header.surfaces().map(|it| Ok((it, container.stored_root(it)?)));
    let roots = roots::arrange(&mut header, stored.collect::<Result<_, Error>>()?);
    let front = [roots.as_slice(), &json].concat();
    let pieces = rearrange(&mut header, roots.len() as u64, json.len() as u64);
    if header.is_s2() {
        let room = S2_FIRST_READ.saturating_sub(header.section(Section::Metadata).start);
        metadata::check_s2_room(&path.into(), json.len(), room)?;
    }

    let staged = target.stage_file()?;
    copy(&source, staged.file(), &header, &front, &pieces)
        .map_err(target.error("write the tiles of"))?;
    // Some of Windows' file systems refuse to replace a file that is open.
    drop((source, container));
    Ok(staged.commit()?)
}

/// Puts the metadata after the roots, and then the leaves and the tiles. Returns where those two come
/// from in the old file.
fn rearrange(header: &mut Header, roots_len: u64, json_len: u64) -> Vec<Range<u64>> {
    let json_start = header.bytes.len() as u64 + roots_len;
    let (mut pieces, mut starts, mut end) = (Vec::new(), Vec::new(), json_start + json_len);
    header.set_section(Section::Metadata, &(json_start..end));
    for section in header.surfaces().map(Section::Leaves).chain([Section::Tiles]) {
        let piece = header.section(section);
        let len = piece.end - piece.start;
        // Faces may share one section of leaves.
        let index = pieces.iter().position(|known| *known == piece).unwrap_or_else(|| {
            pieces.push(piece);
            starts.push(end);
            end += len;
            pieces.len() - 1
        });
        header.set_section(section, &(starts[index]..starts[index] + len));
    }
    pieces
}

/// Writes the roots and the metadata in `front`, and then the `pieces` of the old file. The header goes
/// in last: until then the copy is no tileset.
fn copy(
    mut from: &File,
    mut to: &File,
    header: &Header,
    front: &[u8],
    pieces: &[Range<u64>],
) -> io::Result<()> {
    to.seek(SeekFrom::Start(header.bytes.len() as u64))?;
    to.write_all(front)?;
    for &Range { start, end } in pieces.iter().filter(|piece| !piece.is_empty()) {
        from.seek(SeekFrom::Start(start))?;
        if io::copy(&mut from.take(end - start), &mut to)? < end - start {
            return Err(io::Error::other("the file was cut short meanwhile"));
        }
    }
    to.rewind().and_then(|()| to.write_all(&header.bytes))
}
