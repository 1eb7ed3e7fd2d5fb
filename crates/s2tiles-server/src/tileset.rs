//! A served tileset, on disk or on another server, as a series of versions.

use std::sync::Arc;

use bytes::Bytes;
use s2tiles_store::TileAddress;

use crate::{failure::Failure, local::Local, remote::Remote, version::Version};

pub(crate) enum Tileset {
    Local(Local),
    Remote(Remote),
}

impl Tileset {
    pub(crate) async fn current(&self) -> Result<Arc<Version>, Failure> {
        match self {
            Self::Local(local) => Ok(local.read(None).await?.0),
            Self::Remote(remote) => Ok(remote.current().await?),
        }
    }

    /// A tile's stored bytes, and the version that they are from.
    pub(crate) async fn tile(
        &self,
        address: TileAddress,
    ) -> Result<(Arc<Version>, Option<Bytes>), Failure> {
        match self {
            Self::Local(local) => local.read(Some(address)).await,
            // Boxed, so that its large state is no burden on every local request.
            Self::Remote(remote) => Ok(Box::pin(remote.read(address)).await?),
        }
    }
}
