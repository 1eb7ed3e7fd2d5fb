use std::{
    ops::Range,
    sync::{Arc, PoisonError, RwLock},
};

use bytes::Bytes;
use geocell_remote::Version;
use s2tiles_format::Layout;

use super::{RemoteError, RemoteOptions};
use crate::{
    DEFAULT_TILE_LIMIT, Extent, Header, Metadata, ReadError, Surface, TileAddress, TileEntry,
    bulk::{Stop, walk_fetched},
    check_range, decompress,
    location::RESTARTS,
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
    restarts: u8,
    version: RwLock<Arc<RemoteVersion>>,
    /// Tasks that find the same version outdated wait for one of them to reopen it.
    reopening: tokio::sync::Mutex<()>,
}

/// A remote archive as it was when it was opened.
#[derive(Debug)]
pub struct RemoteVersion {
    file: Version,
    layout: Layout,
    metadata: Metadata,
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
        let options = options.as_inner();
        let file = Version::open(url, options, Layout::PREFIX_LEN as u64).await;
        let version = Arc::new(RemoteVersion::new(file.map_err(RemoteError::new)?)?).into();
        Ok(Self { restarts: options.retries.min(RESTARTS), version, reopening: ().into() })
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
        match version.read_range(0..1).await {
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
        let (address, mut restarts) = (tile.into(), 0..self.restarts);
        loop {
            let version = self.version();
            match version.clone().stored_tile(address).await {
                Err(error) if error.is_replaced() && restarts.next().is_some() => {
                    self.reopen(&version).await?;
                }
                other => return other,
            }
        }
    }

    async fn reopen(&self, outdated: &Arc<RemoteVersion>) -> Result<(), ReadError> {
        let _turn = self.reopening.lock().await;
        if Arc::ptr_eq(outdated, &self.version()) {
            let version =
                RemoteVersion::new(outdated.file.reopen().await.map_err(RemoteError::new)?)?;
            *self.version.write().unwrap_or_else(PoisonError::into_inner) = version.into();
        }
        Ok(())
    }
}

impl RemoteVersion {
    fn new(file: Version) -> Result<Self, ReadError> {
        if file.file_len() == 0 {
            return Err(crate::FormatError::NotAnArchive.into());
        }
        let metadata = read_metadata(file.start())?;
        let layout = Layout::new(file.start(), file.file_len(), &metadata)?;
        Ok(Self { file, layout, metadata })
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
        self.file.file_len()
    }

    /// Returns the surfaces that have tiles.
    pub fn surfaces(&self) -> impl Iterator<Item = Surface> + Clone + use<> {
        self.layout.surfaces()
    }

    /// Returns a number that differs between versions.
    pub fn fingerprint(&self) -> u64 {
        self.file.fingerprint()
    }

    /// Returns any bytes of this version of the file.
    ///
    /// # Errors
    ///
    /// If the range is reversed or reaches past the end, the request fails, or the archive was replaced.
    pub async fn read_range(&self, range: Range<u64>) -> Result<Vec<u8>, ReadError> {
        check_range(&range, self.file_len())?;
        Ok(self.file.fetch(range).await.map_err(RemoteError::new)?.into())
    }

    async fn stored_tile(
        self: Arc<Self>,
        address: TileAddress,
    ) -> Result<Option<RemoteTile>, ReadError> {
        let mut leaves = Vec::<(Extent, Bytes)>::new();
        let entry = loop {
            let fetched = |directory: Extent| {
                let in_prefix =
                    self.file.start().get(directory.offset() as usize..directory.end() as usize);
                in_prefix.or_else(|| {
                    leaves.iter().find(|leaf| leaf.0 == directory).map(|leaf| &leaf.1[..])
                })
            };
            match walk_fetched(&self.layout, address, fetched) {
                Ok(Some(entry)) => break entry,
                Ok(None) => return Ok(None),
                Err(Stop::Damage(error)) => return Err(error.into()),
                Err(Stop::Needs(leaf)) => {
                    let bytes = self.file.cached(leaf.offset()..leaf.end()).await;
                    leaves.push((leaf, bytes.map_err(RemoteError::new)?));
                }
            }
        };
        entry.check_limit(DEFAULT_TILE_LIMIT)?;
        let stored = self.read_range(entry.extent.offset()..entry.extent.end()).await?;
        Ok(Some(RemoteTile { entry, stored, version: self }))
    }
}
