//! A served archive, in a file or on another server, as a series of versions.

use std::{
    ops::Range,
    sync::{Arc, Mutex, PoisonError},
    time::{Duration, Instant},
};

use s2tiles_io::{
    Header, Metadata, ReadError, RemoteOptions, RemoteReader, RemoteVersion, Surface, TileAddress,
};

use crate::{
    Location,
    local::{LocalArchive, LocalVersion},
};

/// How long cached directories alone may say that a remote tile is absent.
const TRUST: Duration = Duration::from_secs(2);

pub(crate) enum Archive {
    Local(LocalArchive),
    /// With the time when it was last asked for its version.
    Remote(RemoteReader, Mutex<Instant>),
}

#[derive(Clone)]
pub(crate) enum Version {
    Local(Arc<LocalVersion>),
    Remote(Arc<RemoteVersion>),
}

impl Archive {
    pub(crate) async fn open(location: &Location) -> Result<Self, ReadError> {
        if let Some(path) = location.as_path() {
            return Ok(Self::Local(LocalArchive::open(path)?));
        }
        let reader =
            RemoteReader::open(location.as_url().unwrap_or_default(), &RemoteOptions::new())
                .await?;
        Ok(Self::Remote(reader, Instant::now().into()))
    }

    pub(crate) async fn version(&self) -> Result<Version, ReadError> {
        match self {
            Self::Local(archive) => Ok(Version::Local(archive.read(|_| Ok(())).await?.0)),
            Self::Remote(reader, asked) => {
                let asked = || asked.lock().unwrap_or_else(PoisonError::into_inner);
                if asked().elapsed() > TRUST {
                    *asked() = Instant::now();
                    reader.refresh().await?;
                }
                Ok(Version::Remote(reader.version()))
            }
        }
    }

    /// A tile's stored bytes, and the version that they are from.
    pub(crate) async fn tile(
        &self,
        address: TileAddress,
    ) -> Result<(Version, Option<Vec<u8>>), ReadError> {
        match self {
            Self::Local(archive) => {
                let (version, tile) =
                    archive.read(|reader| Ok(reader.stored_tile(address)?.map(Vec::from))).await?;
                Ok((Version::Local(version), tile))
            }
            // Boxed, so that its large state is no burden on every local request.
            Self::Remote(reader, _) => {
                Box::pin(async {
                    let latest = self.version().await?;
                    let tile = reader.stored_tile(address).await?;
                    Ok(tile.map_or((latest, None), |tile| {
                        (Version::Remote(tile.version), Some(tile.stored))
                    }))
                })
                .await
            }
        }
    }
}

macro_rules! either {
    ($self:ident.$($call:tt)+) => {
        match $self {
            Self::Local(local) => local.reader.$($call)+,
            Self::Remote(remote) => remote.$($call)+,
        }
    };
}

impl Version {
    pub(crate) fn header(&self) -> Header {
        either!(self.header())
    }

    pub(crate) fn metadata(&self) -> &Metadata {
        either!(self.metadata())
    }

    pub(crate) fn file_len(&self) -> u64 {
        either!(self.file_len())
    }

    pub(crate) fn surfaces(&self) -> Vec<Surface> {
        either!(self.surfaces().collect())
    }

    pub(crate) fn fingerprint(&self) -> u64 {
        match self {
            Self::Local(local) => local.fingerprint,
            Self::Remote(remote) => remote.fingerprint(),
        }
    }

    /// Fails if the file holds another version by now.
    pub(crate) async fn read_range(&self, range: Range<u64>) -> Result<Vec<u8>, ReadError> {
        match self {
            Self::Local(local) => Ok(local.read_range(range)?),
            Self::Remote(remote) => remote.read_range(range).await,
        }
    }
}
