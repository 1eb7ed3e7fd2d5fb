//! Telling that something on disk has changed, without reading it.

use std::{fs, io, path::Path, time::SystemTime};

/// What the system says of a file or a folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    /// Where the system has them: the inode, and the time of the last change, which nobody can set.
    inode: u64,
    changed: [i64; 2],
    is_file: bool,
}

impl Stamp {
    /// Takes the metadata of an open file.
    pub fn of(file: &fs::Metadata) -> Self {
        #[cfg(unix)]
        let (inode, changed) = {
            use std::os::unix::fs::MetadataExt;
            (file.ino(), [file.ctime(), file.ctime_nsec()])
        };
        #[cfg(not(unix))]
        let (inode, changed) = (0, [0; 2]);
        Self {
            len: file.len(),
            modified: file.modified().ok(),
            inode,
            changed,
            is_file: file.is_file(),
        }
    }

    /// Looks at a path, through any link.
    ///
    /// # Errors
    ///
    /// If nothing is there, or the system refuses.
    pub fn at(path: &Path) -> io::Result<Self> {
        path.metadata().map(|file| Self::of(&file))
    }

    /// Whether this is the same file as `earlier`, after a write in place.
    pub fn is_rewrite_of(self, earlier: Self) -> bool {
        self.is_file && self != earlier && self.inode == earlier.inode
    }

    /// Whether an open file still has the bytes that it had at `earlier`. The time of change is ignored:
    /// renaming another file over this one alters that time, and not the bytes.
    pub fn has_bytes_of(self, earlier: Self) -> bool {
        Self { changed: earlier.changed, ..self } == earlier
    }

    /// The same without the time of change, which SQLite's readers set on a log.
    pub const fn of_content(self) -> Self {
        Self { changed: [0; 2], ..self }
    }
}
