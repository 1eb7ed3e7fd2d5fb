//! Which files to watch for a change to a tileset.

use std::path::{Path, PathBuf};

pub(crate) use geocell_staging::Stamp;
use s2tiles_store::Format;

/// The second file in which a tileset's metadata can change: a database's log, or a folder's JSON.
pub(crate) fn companion(path: &Path, format: Format) -> Option<PathBuf> {
    match format {
        Format::Folder => Some(path.join("metadata.json")),
        Format::MbTiles => {
            let mut name = path.canonicalize().ok()?.into_os_string();
            name.push("-wal");
            Some(name.into())
        }
        _ => None,
    }
}
