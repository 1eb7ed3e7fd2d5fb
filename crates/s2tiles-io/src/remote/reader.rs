use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Range,
    sync::{Arc, PoisonError, RwLock},
};

use bytes::Bytes;
use moka::{future::Cache, policy::EvictionPolicy};
use s2tiles_format::Layout;

use super::{
    RemoteOptions,
    object::{Object, Stamp},
};
use crate::{
    DEFAULT_TILE_LIMIT, Extent, Header, Metadata, ReadError, Surface, TileAddress, TileEntry,
    bulk::{Stop, walk_fetched},
    decompress,
    reader::read_metadata,
};

/// An archive on a web server or in cloud storage, for async code on Tokio.
///
/// Opening takes one request. A tile takes one for each leaf on its way that is not cached, and one
/// for itself. Tasks that miss the same leaf share a request.
///
/// If the archive is replaced, the next response shows it: the cache is dropped and the read starts
/// again, so bytes of two versions are never mixed. Versions are told apart by their length and
/// ETag, or without one by `Last-Modified`. A change that keeps those goes unnoticed.
///
/// ```no_run
/// # use s2tiles_io::{RemoteOptions, RemoteReader, TileAddress};
/// # async fn example() -> Result<(), Box<dyn std::error::Error>> {
/// let reader = RemoteReader::open("s3://maps/world.s2tiles", &RemoteOptions::new()).await?;
/// assert!(reader.tile("0/0/0".parse::<TileAddress>()?).await?.is_some());
/// # Ok(()) }
/// ```
#[derive(Debug)]
pub struct RemoteReader {
    object: Arc<Object>,
    cache_bytes: u64,
    version: RwLock<Arc<RemoteVersion>>,
    /// Tasks that find the same version outdated wait for one of them to reopen it.
    reopening: tokio::sync::Mutex<()>,
}

/// A remote archive as it was when it was opened.
#[derive(Debug)]
pub struct RemoteVersion {
    object: Arc<Object>,
    stamp: Stamp,
    prefix: Bytes,
    layout: Layout,
    metadata: Metadata,
    leaves: Cache<Extent, Bytes>,
}

/// A tile's stored bytes, and the version of the archive that says what they are.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RemoteTile {
    /// Where it is.
    pub entry: TileEntry,
    /// Its bytes as they are stored.
    pub stored: Vec<u8>,
    /// The version that it is from.
    pub version: Arc<RemoteVersion>,
}

impl RemoteReader {
    /// Opens an `http(s)://`, `s3://`, `gs://` or `az://` URL.
    ///
    /// # Errors
    ///
    /// If the server does not give a range of the file, or that is not the start of a sound archive.
    pub async fn open(url: &str, options: &RemoteOptions) -> Result<Self, ReadError> {
        let (object, cache_bytes) = (Arc::new(Object::new(url, options)?), options.cache_bytes);
        let version = RemoteVersion::open(object.clone(), cache_bytes).await?;
        Ok(Self { object, cache_bytes, version: Arc::new(version).into(), reopening: ().into() })
    }

    /// Returns the latest version that was seen.
    pub fn version(&self) -> Arc<RemoteVersion> {
        self.version.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Asks whether the archive was replaced, which cached directories alone would never show.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub async fn refresh(&self) -> Result<(), ReadError> {
        let version = self.version();
        match self.object.range(0..1, &version.stamp).await.map_err(ReadError::from) {
            Err(error) if error.is_replaced() => self.reopen(&version).await,
            other => other.map(drop),
        }
    }

    /// Returns a tile, decompressed.
    ///
    /// # Errors
    ///
    /// As [`stored_tile`](Self::stored_tile), and if it does not decompress.
    pub async fn tile(&self, tile: impl Into<TileAddress>) -> Result<Option<Vec<u8>>, ReadError> {
        let Some(RemoteTile { entry, stored, version }) = self.stored_tile(tile).await? else {
            return Ok(None);
        };
        let plain = decompress(version.header().compression(), &stored, DEFAULT_TILE_LIMIT);
        Ok(Some(plain.map_err(|cause| entry.error(cause))?.into_owned()))
    }

    /// Returns a tile as it is stored.
    ///
    /// # Errors
    ///
    /// If a request fails, the way to the tile is damaged, or the archive keeps being replaced. A
    /// failure never passes for an absent tile.
    pub async fn stored_tile(
        &self,
        tile: impl Into<TileAddress>,
    ) -> Result<Option<RemoteTile>, ReadError> {
        let (address, mut retries) = (tile.into(), 0..self.object.retries);
        loop {
            let version = self.version();
            match version.clone().stored_tile(address).await {
                Err(error) if error.is_replaced() && retries.next().is_some() => {
                    self.reopen(&version).await?;
                }
                other => return other,
            }
        }
    }

    async fn reopen(&self, outdated: &Arc<RemoteVersion>) -> Result<(), ReadError> {
        let _turn = self.reopening.lock().await;
        if Arc::ptr_eq(outdated, &self.version()) {
            let version = RemoteVersion::open(self.object.clone(), self.cache_bytes).await?;
            *self.version.write().unwrap_or_else(PoisonError::into_inner) = version.into();
        }
        Ok(())
    }
}

impl RemoteVersion {
    async fn open(object: Arc<Object>, cache_bytes: u64) -> Result<Self, ReadError> {
        let (prefix, stamp) = object.prefix().await?;
        let metadata = read_metadata(&prefix)?;
        let layout = Layout::new(&prefix, stamp.len, &metadata)?;
        let leaves =
            Cache::builder().max_capacity(cache_bytes).eviction_policy(EvictionPolicy::lru());
        let leaves = leaves.weigher(|leaf: &Extent, _| leaf.length() + 200).build();
        Ok(Self { object, stamp, prefix, layout, metadata, leaves })
    }

    /// Returns the header.
    pub const fn header(&self) -> Header {
        self.layout.header()
    }

    /// Returns the metadata.
    pub const fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Returns the length of the archive.
    pub const fn file_len(&self) -> u64 {
        self.stamp.len
    }

    /// Returns the surfaces that have tiles.
    pub fn surfaces(&self) -> impl Iterator<Item = Surface> + Clone + use<> {
        self.layout.surfaces()
    }

    /// Returns a number that differs between versions.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.stamp.hash(&mut hasher);
        hasher.finish()
    }

    /// Returns any bytes of this version of the file.
    ///
    /// # Errors
    ///
    /// If the request fails, or the archive was replaced.
    pub async fn read_range(&self, range: Range<u64>) -> Result<Vec<u8>, ReadError> {
        Ok(self.object.range(range, &self.stamp).await?.into())
    }

    async fn stored_tile(
        self: Arc<Self>,
        address: TileAddress,
    ) -> Result<Option<RemoteTile>, ReadError> {
        let mut leaves = Vec::<(Extent, Bytes)>::new();
        let entry = loop {
            let fetched = |directory: Extent| {
                let in_prefix =
                    self.prefix.get(directory.offset() as usize..directory.end() as usize);
                in_prefix.or_else(|| {
                    leaves.iter().find(|leaf| leaf.0 == directory).map(|leaf| &leaf.1[..])
                })
            };
            match walk_fetched(&self.layout, address, fetched) {
                Ok(Some(entry)) => break entry,
                Ok(None) => return Ok(None),
                Err(Stop::Damage(error)) => return Err(error.into()),
                Err(Stop::Needs(leaf)) => {
                    let request = self.object.range(leaf.offset()..leaf.end(), &self.stamp);
                    leaves.push((
                        leaf,
                        self.leaves
                            .try_get_with(leaf, request)
                            .await
                            .map_err(Arc::unwrap_or_clone)?,
                    ));
                }
            }
        };
        entry.check_limit(DEFAULT_TILE_LIMIT)?;
        let stored = self.read_range(entry.extent.offset()..entry.extent.end()).await?;
        Ok(Some(RemoteTile { entry, stored, version: self }))
    }
}
