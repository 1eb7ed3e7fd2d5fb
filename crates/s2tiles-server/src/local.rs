//! A file that others may change at any time.
//!
//! It is read with plain reads, which cannot crash as a memory map can. A read counts only if the
//! file still has the stamp that it had before it was opened. Reads block, as a web server's do.

use std::{
    fs::{self, File},
    hash::{DefaultHasher, Hash, Hasher},
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, RwLock},
    time::{Duration, SystemTime},
};

use s2tiles_io::{ReadError, Reader};

/// A file that was written in place has to be still for this long, or it may be half written.
const QUIET: Duration = Duration::from_millis(250);
const ATTEMPTS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Stamp {
    len: u64,
    modified: Option<SystemTime>,
    /// Where the system has them: the inode, and the time of the last change, which nobody can set.
    inode: u64,
    changed: [i64; 2],
}

impl Stamp {
    fn of(file: &fs::Metadata) -> Self {
        #[cfg(unix)]
        let (inode, changed) = {
            use std::os::unix::fs::MetadataExt;
            (file.ino(), [file.ctime(), file.ctime_nsec()])
        };
        #[cfg(not(unix))]
        let (inode, changed) = (0, [0; 2]);
        Self { len: file.len(), modified: file.modified().ok(), inode, changed }
    }
}

pub(crate) struct LocalArchive {
    path: PathBuf,
    version: RwLock<Arc<LocalVersion>>,
    /// The stamp that the file was last seen to keep. Whoever reopens it holds the lock.
    still: tokio::sync::Mutex<Stamp>,
}

pub(crate) struct LocalVersion {
    pub(crate) reader: Reader,
    pub(crate) fingerprint: u64,
    stamp: Stamp,
    file: Mutex<File>,
}

impl LocalArchive {
    pub(crate) fn open(path: &Path) -> Result<Self, ReadError> {
        let stamp = Stamp::of(&path.metadata()?);
        Ok(Self {
            path: path.to_owned(),
            version: Arc::new(LocalVersion::open(path, stamp)?).into(),
            still: stamp.into(),
        })
    }

    /// What `read` finds in a version that was current all the while.
    pub(crate) async fn read<T>(
        &self,
        read: impl Fn(&Reader) -> Result<T, ReadError>,
    ) -> Result<(Arc<LocalVersion>, T), ReadError> {
        for _ in 0..ATTEMPTS {
            let version = self.latest();
            let found = read(&version.reader);
            if self.stamp()? == version.stamp {
                return Ok((version, found?));
            }
            Box::pin(self.reopen()).await?;
        }
        Err(io::Error::other("the file keeps changing").into())
    }

    fn latest(&self) -> Arc<LocalVersion> {
        self.version.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn stamp(&self) -> io::Result<Stamp> {
        self.path.metadata().map(|file| Stamp::of(&file))
    }

    async fn reopen(&self) -> Result<(), ReadError> {
        let (mut still, stamp) = (self.still.lock().await, self.stamp()?);
        if stamp != *still && stamp.inode == still.inode {
            tokio::time::sleep(QUIET).await;
        }
        if stamp != self.latest().stamp && stamp == self.stamp()? {
            *still = stamp;
            let version = LocalVersion::open(&self.path, stamp)?;
            *self.version.write().unwrap_or_else(PoisonError::into_inner) = version.into();
        }
        Ok(())
    }
}

impl LocalVersion {
    fn open(path: &Path, stamp: Stamp) -> Result<Self, ReadError> {
        let mut hasher = DefaultHasher::new();
        stamp.hash(&mut hasher);
        Ok(Self {
            reader: Reader::open(path)?,
            fingerprint: hasher.finish(),
            stamp,
            file: File::open(path)?.into(),
        })
    }

    /// A file that another was renamed over still has its bytes, though not its time of change.
    pub(crate) fn read_range(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let (mut file, mut bytes) = (
            self.file.lock().unwrap_or_else(PoisonError::into_inner),
            vec![0; (range.end - range.start) as usize],
        );
        file.seek(SeekFrom::Start(range.start))?;
        file.read_exact(&mut bytes)?;
        let is_same =
            Stamp { changed: self.stamp.changed, ..Stamp::of(&file.metadata()?) } == self.stamp;
        if is_same {
            Ok(bytes)
        } else {
            Err(io::Error::other("the file changed while it was being sent"))
        }
    }
}
