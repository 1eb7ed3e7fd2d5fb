//! One version of a remote file, for callers that are not async.
//!
//! A job reads the directories, level by level, and then all tiles in the order of the file. The
//! reads of different levels overlap, and so do the gaps that are read to save requests. So what
//! is fetched before the tiles is kept, and no byte is fetched twice.

use std::{
    ops::Range,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use bytes::Bytes;
use futures_util::{StreamExt, TryStreamExt, stream};

use crate::{
    Error, RemoteOptions, Version,
    kept::{Kept, relative},
    runtime::wait,
};

const REQUESTS_AT_ONCE: usize = 8;

/// A remote file as it was when it was opened. Every call blocks, and ranges must lie in the file.
#[derive(Debug)]
pub struct RemoteFile {
    version: Arc<Version>,
    kept: Mutex<Kept>,
}

#[expect(clippy::missing_errors_doc, reason = "each fails as its like in `Version` does")]
impl RemoteFile {
    /// As [`Version::open`].
    pub fn open(url: &str, options: &RemoteOptions, first_read: u64) -> Result<Self, Error> {
        let (url, options) = (url.to_owned(), options.clone());
        let version = wait(async move { Version::open(&url, &options, first_read).await })?;
        let mut kept = Kept::new();
        kept.insert(0, version.start()).map_err(|error| scratch_error(&error))?;
        Ok(Self { version: version.into(), kept: kept.into() })
    }

    /// Returns the version.
    pub fn version(&self) -> &Version {
        &self.version
    }

    /// As [`Version::fetch`].
    pub fn fetch(&self, range: Range<u64>) -> Result<Bytes, Error> {
        let version = self.version.clone();
        wait(async move { version.fetch(range).await })
    }

    /// As [`Version::cached`].
    pub fn cached(&self, range: Range<u64>) -> Result<Bytes, Error> {
        let version = self.version.clone();
        wait(async move { version.cached(range).await })
    }

    /// Reads ranges side by side, and fetches only what is not kept. If `keep`, it keeps that too.
    pub fn read(&self, ranges: &[Range<u64>], keep: bool) -> Result<Vec<Vec<u8>>, Error> {
        let mut buffers =
            Vec::from_iter(ranges.iter().map(|it| vec![0; (it.end - it.start) as usize]));
        let (mut holes, mut kept) = (Vec::new(), self.kept());
        for (index, range) in ranges.iter().enumerate() {
            kept.fill(range, &mut buffers[index]).map_err(|error| scratch_error(&error))?;
            holes.extend(kept.holes(range).into_iter().map(|hole| (index, hole)));
        }
        drop(kept);

        let version = self.version.clone();
        let requests = stream::iter(holes).map(move |(index, hole)| {
            let version = version.clone();
            async move { Ok((index, hole.clone(), version.fetch(hole).await?)) }
        });
        let fetched: Vec<_> = wait(requests.buffer_unordered(REQUESTS_AT_ONCE).try_collect())?;
        for (index, hole, bytes) in fetched {
            buffers[index][relative(&hole, ranges[index].start)].copy_from_slice(&bytes);
            if keep {
                self.kept().insert(hole.start, &bytes).map_err(|error| scratch_error(&error))?;
            }
        }
        Ok(buffers)
    }

    fn kept(&self) -> MutexGuard<'_, Kept> {
        self.kept.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn scratch_error(error: &std::io::Error) -> Error {
    let folder = std::env::temp_dir();
    Error::Failed(format!("cannot keep fetched directories in {}: {error}", folder.display()))
}
