use std::{
    io::{self, Seek, SeekFrom},
    path::Path,
};

use geocell_bytes::Fetch;
use geocell_staging::Target;
use s2tiles_format::Layout;

use super::header;
use crate::{Header, Metadata, OpenFile, ReadError, Reader, WriteError};

/// Gives an archive the metadata that `edit` makes of its own. It is copied beside itself and renamed, so
/// an interruption leaves the old archive or the new one.
///
/// # Errors
///
/// If the archive cannot be read or is read-only, the metadata does not fit or would change what the
/// addresses mean, `edit` or a write fails, or another program [changes the file](WriteError::Changed) meanwhile.
pub fn edit_metadata<E: From<WriteError>>(
    path: impl AsRef<Path>,
    edit: impl FnOnce(&Metadata) -> Result<Metadata, E>,
) -> Result<(), E> {
    let target = Target::for_edit(path.as_ref()).map_err(WriteError::from)?;
    let old = Reader::open(&path).map_err(WriteError::from)?;
    let metadata = edit(old.metadata())?;
    Ok(copy_with(&metadata, old, &target)?)
}

fn copy_with(
    metadata: &Metadata,
    old: Reader<OpenFile>,
    target: &Target,
) -> Result<(), WriteError> {
    let header = header::encode(old.header().max_zoom(), old.header().compression(), metadata)?;
    let prefix = old.storage.range(0..old.file_len().min(Layout::PREFIX_LEN as u64));
    let prefix = prefix.map_err(ReadError::from)?;
    if !Layout::new(&prefix, old.file_len(), metadata)
        .map_err(ReadError::from)?
        .surfaces()
        .eq(old.surfaces())
    {
        return Err(WriteError::SchemeChanged);
    }

    let staged = target.stage_file()?;
    let (mut from, mut to, roots) =
        (old.storage.as_file(), staged.file(), SeekFrom::Start(Header::LEN as u64));
    from.seek(roots)
        .and(to.seek(roots))
        .and_then(|_| io::copy(&mut from, &mut to))
        .map_err(target.error("write the tiles of"))?;
    // Some of Windows' file systems refuse to replace a file that is open.
    drop(old);
    header::commit(staged, target, &header)
}
