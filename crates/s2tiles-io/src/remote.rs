//! Archives on web servers and in cloud storage.

use std::sync::{Arc, PoisonError, RwLock};

use bytes::Bytes;
use geocell_remote::Version;
use s2tiles_format::Layout;

use crate::{
    Compression, DEFAULT_TILE_LIMIT, Extent, FormatError, Header, Location, Metadata, ReadError,
    RemoteError, RemoteOptions, TileAddress, TileEntry,
    bulk::{Stop, range, walk_fetched},
    decompress,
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
    url: Location,
    options: RemoteOptions,
    latest: RwLock<Arc<Archive>>,
    /// Tasks that find the same version outdated wait for one of them to reopen it.
    reopening: tokio::sync::Mutex<()>,
}

/// One version of the archive.
#[derive(Debug)]
struct Archive {
    file: Version,
    layout: Layout,
    metadata: Metadata,
}

impl RemoteReader {
    /// Opens an `http(s)://`, `s3://`, `gs://` or `az://` URL.
    ///
    /// # Errors
    ///
    /// If the server does not give a range of the file, or that is not the start of a sound archive.
    pub async fn open(url: &str, options: &RemoteOptions) -> Result<Self, ReadError> {
        let latest = Archive::open(url, options).await?.into();
        Ok(Self { url: url.into(), options: options.clone(), latest, reopening: ().into() })
    }

    /// Returns the header of the latest version that was seen.
    pub fn header(&self) -> Header {
        self.latest().layout.header()
    }

    /// Returns the metadata of the latest version that was seen.
    pub fn metadata(&self) -> Metadata {
        self.latest().metadata.clone()
    }

    /// Asks whether the archive was replaced, which cached directories alone would never show.
    ///
    /// # Errors
    ///
    /// As [`open`](Self::open).
    pub async fn refresh(&self) -> Result<(), ReadError> {
        let archive = self.latest();
        match archive.file.fetch(0..1).await {
            Err(RemoteError::Replaced) => self.reopen(&archive).await,
            other => Ok(other.map(drop)?),
        }
    }

    /// Returns a tile, decompressed.
    ///
    /// # Errors
    ///
    /// If a request fails, the way to the tile or the tile itself is damaged, or the archive keeps being
    /// replaced. A failure never passes for an absent tile.
    pub async fn tile(&self, tile: impl Into<TileAddress>) -> Result<Option<Vec<u8>>, ReadError> {
        let Some((entry, compression, stored)) = self.find(tile.into()).await? else {
            return Ok(None);
        };
        let plain = decompress(compression, &stored, DEFAULT_TILE_LIMIT);
        Ok(Some(plain.map_err(|cause| entry.error(cause))?.into_owned()))
    }

    /// Returns a tile's bytes as they are stored, with the compression of the version that they are from.
    ///
    /// # Errors
    ///
    /// As [`tile`](Self::tile), but that the bytes are not checked.
    pub async fn stored_tile(
        &self,
        tile: impl Into<TileAddress>,
    ) -> Result<Option<(Compression, Vec<u8>)>, ReadError> {
        let found = self.find(tile.into()).await?;
        Ok(found.map(|(_, compression, stored)| (compression, stored.into())))
    }

    async fn find(&self, address: TileAddress) -> Result<Option<Found>, ReadError> {
        let mut restarts = 0..RESTARTS;
        loop {
            let archive = self.latest();
            match archive.find(address).await {
                Err(error) if error.is_replaced() && restarts.next().is_some() => {
                    self.reopen(&archive).await?;
                }
                other => return other,
            }
        }
    }

    fn latest(&self) -> Arc<Archive> {
        self.latest.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    async fn reopen(&self, outdated: &Arc<Archive>) -> Result<(), ReadError> {
        let _turn = self.reopening.lock().await;
        if Arc::ptr_eq(outdated, &self.latest()) {
            let archive =
                Archive::open(self.url.as_url().unwrap_or_default(), &self.options).await?;
            *self.latest.write().unwrap_or_else(PoisonError::into_inner) = archive;
        }
        Ok(())
    }
}

type Found = (TileEntry, Compression, Bytes);

impl Archive {
    async fn open(url: &str, options: &RemoteOptions) -> Result<Arc<Self>, ReadError> {
        let file = Version::open(url, options, Layout::PREFIX_LEN as u64).await?;
        if file.file_len() == 0 {
            return Err(FormatError::NotAnArchive.into());
        }
        let metadata = read_metadata(file.start())?;
        let layout = Layout::new(file.start(), file.file_len(), &metadata)?;
        Ok(Self { file, layout, metadata }.into())
    }

    async fn find(&self, address: TileAddress) -> Result<Option<Found>, ReadError> {
        let mut directories = Vec::<(Extent, Bytes)>::new();
        let entry = loop {
            let fetched = |wanted| {
                let found = directories.iter().find(|&&(directory, _)| directory == wanted);
                found.map(|(_, bytes)| &bytes[..])
            };
            match walk_fetched(&self.layout, address, fetched) {
                Ok(Some(entry)) => break entry,
                Ok(None) => return Ok(None),
                Err(Stop::Damage(error)) => return Err(error.into()),
                Err(Stop::Needs(next)) => {
                    directories.push((next, self.file.cached(range(next)).await?));
                }
            }
        };
        entry.check_limit(DEFAULT_TILE_LIMIT)?;
        let stored = self.file.fetch(range(entry.extent)).await?;
        Ok(Some((entry, self.layout.header().compression(), stored)))
    }
}
