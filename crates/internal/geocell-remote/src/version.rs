//! One version of a remote file.

use std::{
    fmt,
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    sync::Arc,
};

use bytes::Bytes;
use moka::{future::Cache, policy::EvictionPolicy};

use crate::{
    Error, RemoteOptions,
    address::Address,
    connect::Purpose,
    object::{Object, Stamp},
};

/// About what the cache needs for an entry beside its bytes.
const ENTRY_BYTES: u32 = 200;

/// A remote file as it was when it was opened. Bytes of another version are an error.
pub struct Version {
    object: Object,
    stamp: Stamp,
    start: Bytes,
    cache: Cache<Range<u64>, Bytes>,
}

impl Version {
    /// Opens a URL with one request, for its first `first_read` bytes.
    ///
    /// # Errors
    ///
    /// If the URL or the settings make no sense, or the server does not give the range.
    pub async fn open(url: &str, options: &RemoteOptions, first_read: u64) -> Result<Self, Error> {
        let address = Address::parse(url)?;
        let (object, start) =
            Object::open(&address, options, Purpose::ReadOrReplace, first_read).await?;
        let (start, stamp) = start?;
        let cache = Cache::builder()
            .max_capacity(options.cache_bytes)
            .eviction_policy(EvictionPolicy::lru())
            .weigher(|_, bytes: &Bytes| (bytes.len() as u32).saturating_add(ENTRY_BYTES));
        Ok(Self { object, stamp, start, cache: cache.build() })
    }

    /// Returns the bytes that opening has read.
    pub fn start(&self) -> &[u8] {
        &self.start
    }

    /// Returns the length of the file.
    pub const fn file_len(&self) -> u64 {
        self.stamp.len
    }

    /// Returns a number that differs between versions.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.stamp.hash(&mut hasher);
        hasher.finish()
    }

    /// Asks the server for a range, which must lie within the file.
    ///
    /// # Errors
    ///
    /// If the request fails, or the file was replaced.
    pub async fn fetch(&self, range: Range<u64>) -> Result<Bytes, Error> {
        if range.is_empty() {
            return Ok(Bytes::new());
        }
        let (bytes, stamp) = self.object.fetch(range).await?;
        if stamp == self.stamp { Ok(bytes) } else { Err(Error::Replaced) }
    }

    /// The same, for a range that is likely to be wanted again. Tasks that miss the same range share
    /// one request.
    ///
    /// # Errors
    ///
    /// As [`fetch`](Self::fetch).
    pub async fn cached(&self, range: Range<u64>) -> Result<Bytes, Error> {
        if range.end <= self.start.len() as u64 {
            return Ok(self.start.slice(range.start as usize..range.end as usize));
        }
        self.cache
            .try_get_with(range.clone(), self.fetch(range))
            .await
            .map_err(Arc::unwrap_or_clone)
    }
}

impl fmt::Debug for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stamp.fmt(f)
    }
}
