//! A tileset on disk, which others may change at any time.
//!
//! The file is read with ordinary reads, because a memory map can crash the process when the file changes.
//! A *stamp* is the file's length, times and inode. One is taken before the file is opened, and the result
//! of a read is used only if the stamp is still the same afterwards.

use std::{
    fs::File,
    io::{self, Read, Seek, SeekFrom},
    ops::Range,
    path::{Path, PathBuf},
    sync::{Arc, Mutex, PoisonError, RwLock},
    time::Duration,
};

use bytes::Bytes;
use s2tiles_store::{Format, OpenOptions, TileAddress};

use crate::{
    blocking::unblock,
    body::hash,
    error::Unopened,
    failure::Failure,
    stamp::{Stamp, companion},
    version::Version,
};

/// A file that was written in place has to be still for this long, or it may be half written.
const QUIET: Duration = Duration::from_millis(250);
const ATTEMPTS: usize = 8;

pub(crate) struct Local {
    place: Arc<Place>,
    latest: RwLock<Arc<Opened>>,
    /// The stamp that the file was last seen to keep. Whoever reopens it holds the lock.
    still: tokio::sync::Mutex<Stamp>,
}

/// Where a tileset is, and how to open it.
pub(crate) struct Place {
    pub(crate) path: PathBuf,
    pub(crate) options: OpenOptions,
    /// The served folder that it was found in. No link may lead out of that.
    pub(crate) fence: Option<PathBuf>,
}

pub(crate) struct Opened {
    pub(crate) version: Arc<Version>,
    stamp: Stamp,
    /// A second file that may change, and its stamp if it was there.
    companion: Option<(PathBuf, Option<Stamp>)>,
    /// For sending the file itself. A database has none, since closing it would drop SQLite's locks.
    file: Option<Mutex<File>>,
}

impl Place {
    pub(crate) fn open(&self) -> Result<Opened, Unopened> {
        let (path, stamp) = (&self.path, Stamp::at(&self.path)?);
        if let Some(fence) = &self.fence
            && !path.canonicalize()?.starts_with(fence.canonicalize()?)
        {
            return Err(io::Error::other(
                "it is a link that leads out of the folder: serve it by its own path",
            )
            .into());
        }
        // Which companion file matters depends on the format, which is known only after opening. But its
        // stamp must be taken before opening, so both candidates are stamped.
        let [log, json] = [Format::MbTiles, Format::Folder]
            .map(|format| companion(path, format).map(|it| (it.clone(), stamp_of(&it))));
        let stamps = (stamp, [&log, &json].map(|found| found.as_ref().map(|(_, stamp)| *stamp)));
        let version = Version::open(&path.into(), &self.options, hash(&stamps))?;
        let (companion, file) = match version.store.format() {
            Format::MbTiles => (log, None),
            Format::Folder => (json, None),
            _ => (None, Some(File::open(path)?.into())),
        };
        Ok(Opened { version: version.into(), stamp, companion, file })
    }
}

fn stamp_of(companion: &Path) -> Option<Stamp> {
    Stamp::at(companion).ok().map(Stamp::of_content)
}

impl Local {
    pub(crate) fn new(place: Arc<Place>, opened: Opened) -> Self {
        Self { place, still: opened.stamp.into(), latest: Arc::new(opened).into() }
    }

    /// The version that is on disk now.
    pub(crate) async fn current(&self) -> Result<Arc<Opened>, Failure> {
        Ok(self.read(None).await?.0)
    }

    /// The tile at `address`, if there is one, from a version that was current all the while.
    pub(crate) async fn read(
        &self,
        address: Option<TileAddress>,
    ) -> Result<(Arc<Opened>, Option<Bytes>), Failure> {
        for attempt in 0..ATTEMPTS {
            let opened = self.latest();
            let found = match address {
                Some(address) => opened.version.stored_tile(address, true).await,
                None => Ok(None),
            };
            // A growing write-ahead log does not invalidate a read from SQLite. So a changed companion
            // causes a reopening only on the first attempt.
            if self.stamp()? == opened.stamp && (attempt > 0 || opened.has_same_companion()) {
                return Ok((opened, found?));
            }
            Box::pin(self.reopen()).await?;
        }
        Err(Failure::Unavailable("the file keeps changing".into()))
    }

    fn latest(&self) -> Arc<Opened> {
        self.latest.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A tileset that has left its folder is not found. One that was named is expected to be there.
    fn stamp(&self) -> Result<Stamp, Failure> {
        Stamp::at(&self.place.path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound if self.place.fence.is_some() => Failure::NotFound,
            _ => error.into(),
        })
    }

    async fn reopen(&self) -> Result<(), Failure> {
        let (mut still, stamp, latest) = (self.still.lock().await, self.stamp()?, self.latest());
        if stamp.is_rewrite_of(*still) {
            tokio::time::sleep(QUIET).await;
        }
        if (stamp != latest.stamp || !latest.has_same_companion()) && stamp == self.stamp()? {
            *still = stamp;
            let place = self.place.clone();
            let opened = unblock(move || place.open()).await?;
            *self.latest.write().unwrap_or_else(PoisonError::into_inner) = opened.into();
        }
        Ok(())
    }
}

impl Opened {
    fn has_same_companion(&self) -> bool {
        self.companion.as_ref().is_none_or(|(path, stamp)| stamp_of(path) == *stamp)
    }

    /// Fails if the file holds another version by now.
    pub(crate) fn read_range(&self, range: Range<u64>) -> io::Result<Vec<u8>> {
        let file = self.file.as_ref().ok_or(io::ErrorKind::Unsupported)?;
        let (mut file, mut bytes) = (
            file.lock().unwrap_or_else(PoisonError::into_inner),
            vec![0; (range.end - range.start) as usize],
        );
        file.seek(SeekFrom::Start(range.start))?;
        file.read_exact(&mut bytes)?;
        if Stamp::of(&file.metadata()?).has_bytes_of(self.stamp) {
            Ok(bytes)
        } else {
            Err(io::Error::other("the file changed while it was being sent"))
        }
    }
}
