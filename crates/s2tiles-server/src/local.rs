//! A tileset on disk, which others may change at any time.
//!
//! The file is read with ordinary reads, because a memory map can crash the process when the file changes.
//! A *stamp* is the file's length, times and inode. One is taken before the file is opened, and the result
//! of a read is used only if the stamp is still the same afterwards.

use std::{
    fs::File,
    io,
    path::{Path, PathBuf},
    sync::{Arc, PoisonError, RwLock},
    time::Duration,
};

use bytes::Bytes;
use geocell_staging::Stamp;
use s2tiles_store::{Format, OpenOptions, TileAddress};

use crate::{Error, blocking::unblock, body::hash, failure::Failure, version::Version};

/// A file that was written in place has to be still for this long, or it may be half written.
const QUIET: Duration = Duration::from_millis(250);
const ATTEMPTS: usize = 8;

pub(crate) struct Local {
    place: Arc<Place>,
    latest: RwLock<Opened>,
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

#[derive(Clone)]
pub(crate) struct Opened {
    pub(crate) version: Arc<Version>,
    stamp: Stamp,
    /// A second file in which the metadata can change, and its stamp if it was there.
    companion: Option<(Arc<Path>, Option<Stamp>)>,
}

impl Place {
    pub(crate) fn open(&self) -> Result<Opened, Error> {
        let path = &self.path;
        let unreached = |cause| Error::Open(path.into(), cause);
        let real = |path: &Path| path.canonicalize().map_err(unreached);
        let stamp = Stamp::at(path).map_err(unreached)?;
        if let Some(fence) = &self.fence
            && !real(path)?.starts_with(real(fence)?)
        {
            let reason = "it is a link that leads out of the folder: serve it by its own path";
            return Err(unreached(io::Error::other(reason)));
        }
        // The companion's stamp must be taken before opening, when the format is not known yet. So any
        // file is taken for a database, which has a log.
        let companion = if path.is_dir() {
            path.join("metadata.json")
        } else {
            let mut log = real(path)?.into_os_string();
            log.push("-wal");
            log.into()
        };
        let companion_stamp = stamp_of(&companion);
        let number = hash(&(stamp, companion_stamp));
        let mut version = Version::open(&path.into(), &self.options, number)?;
        let is_archive = !matches!(version.store.format(), Format::MbTiles | Format::Folder);
        if is_archive {
            version.file = Some((File::open(path).map_err(unreached)?.into(), stamp));
        }
        let companion = (!is_archive).then(|| (companion.into(), companion_stamp));
        Ok(Opened { version: version.into(), stamp, companion })
    }
}

fn stamp_of(companion: &Path) -> Option<Stamp> {
    Stamp::at(companion).ok().map(Stamp::of_content)
}

impl Local {
    pub(crate) fn new(place: Place, opened: Opened) -> Self {
        Self { place: place.into(), still: opened.stamp.into(), latest: opened.into() }
    }

    /// The tile at `address`, if there is one, from a version that was current all the while.
    pub(crate) async fn read(
        &self,
        address: Option<TileAddress>,
    ) -> Result<(Arc<Version>, Option<Bytes>), Failure> {
        for attempt in 0..ATTEMPTS {
            let opened = self.latest();
            let found = match address {
                Some(address) => opened.version.stored_tile(address).await,
                None => Ok(None),
            };
            // A growing write-ahead log does not invalidate a read from SQLite. So a changed companion
            // causes a reopening only on the first attempt.
            if self.stamp()? == opened.stamp && (attempt > 0 || opened.has_same_companion()) {
                return Ok((opened.version, found?));
            }
            Box::pin(self.reopen()).await?;
        }
        Err(Failure::Unavailable("the file keeps changing".into()))
    }

    fn latest(&self) -> Opened {
        self.latest.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A tileset that has left its folder is not found. One that was named is expected to be there.
    fn stamp(&self) -> Result<Stamp, Failure> {
        Stamp::at(&self.place.path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound if self.place.fence.is_some() => Failure::NotFound,
            _ => Error::Open((&self.place.path).into(), error).into(),
        })
    }

    async fn reopen(&self) -> Result<(), Failure> {
        let mut still = self.still.lock().await;
        let stamp = self.stamp()?;
        let latest = self.latest();
        if stamp.is_rewrite_of(*still) {
            tokio::time::sleep(QUIET).await;
        }
        if (stamp != latest.stamp || !latest.has_same_companion()) && stamp == self.stamp()? {
            *still = stamp;
            let place = self.place.clone();
            let opened = unblock(move || place.open()).await?;
            *self.latest.write().unwrap_or_else(PoisonError::into_inner) = opened;
        }
        Ok(())
    }
}

impl Opened {
    fn has_same_companion(&self) -> bool {
        self.companion.as_ref().is_none_or(|(path, stamp)| stamp_of(path) == *stamp)
    }
}
