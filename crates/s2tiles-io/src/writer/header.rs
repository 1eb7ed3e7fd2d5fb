//! The header of an archive, which is written last.

use std::{
    fs::File,
    io::{Seek, Write},
};

use geocell_staging::{Staged, Target};

use crate::{Compression, Header, METADATA_LIMIT, Metadata, WriteError, Zoom, compress};

/// Checks that `metadata` fits in an archive, for callers who would rather know before the tiles.
///
/// # Errors
///
/// If it is too large, stored or plain.
pub fn check_metadata(metadata: &Metadata, compression: Compression) -> Result<(), WriteError> {
    encode(Zoom::MIN, compression, metadata).map(drop)
}

/// The header's fields, and the stored metadata after them.
pub(super) fn encode(
    max_zoom: Zoom,
    compression: Compression,
    metadata: &Metadata,
) -> Result<Vec<u8>, WriteError> {
    let json = metadata.to_string();
    if json.len() > METADATA_LIMIT {
        return Err(WriteError::MetadataTooLarge(json.len()));
    }
    // JSON can be built nested more deeply than it can be read.
    Metadata::from_json(json.as_bytes()).map_err(WriteError::UnreadableMetadata)?;
    let stored = compress(compression, json.as_bytes())?;
    Ok([&Header::new(max_zoom, compression, &stored)?.to_bytes()[..], &stored].concat())
}

/// The header goes in once the rest is on the disk: until then the file is no archive.
pub(super) fn commit(staged: Staged, target: &Target, header: &[u8]) -> Result<(), WriteError> {
    let mut file: &File = staged.file();
    file.sync_data().map_err(target.error("sync"))?;
    file.rewind()
        .and_then(|()| file.write_all(header))
        .map_err(target.error("write the header of"))?;
    Ok(staged.commit()?)
}
