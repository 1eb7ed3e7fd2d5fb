//! A tileset on another server. Every response from there shows whether it was replaced.

use std::{
    mem,
    sync::{Arc, Mutex, PoisonError, RwLock},
    time::{Duration, Instant},
};

use bytes::Bytes;
use s2tiles_store::{Error, Location, OpenOptions, ReadError, TileAddress};

use crate::{blocking::unblock, version::Version};

/// How long cached directories alone may say that a tile is absent.
const TRUST: Duration = Duration::from_secs(2);
/// How often a read starts again because the file was replaced.
const RESTARTS: usize = 3;

pub(crate) struct Remote {
    options: OpenOptions,
    latest: RwLock<Arc<Version>>,
    /// When the server was last asked for its version.
    asked: Mutex<Instant>,
    /// Tasks that find the same version outdated wait for one of them to reopen it.
    reopening: tokio::sync::Mutex<()>,
}

impl Remote {
    pub(crate) async fn open(location: &Location, options: &OpenOptions) -> Result<Self, Error> {
        let latest = open(location, options).await?.into();
        Ok(Self {
            options: options.clone(),
            latest,
            asked: Instant::now().into(),
            reopening: ().into(),
        })
    }

    /// The version that the server had within the last seconds.
    pub(crate) async fn current(&self) -> Result<Arc<Version>, Error> {
        let (version, asked) =
            (self.latest(), || self.asked.lock().unwrap_or_else(PoisonError::into_inner));
        if asked().elapsed() <= TRUST {
            return Ok(version);
        }
        // Noting the time first spares the server the same question from every other task.
        let before = mem::replace(&mut *asked(), Instant::now());
        let current = match version.wait_for(|store| store.read_range(0..1)).await {
            Err(error) if is_replaced(&error) => self.reopen(&version).await,
            other => other.map(|_| version),
        };
        // A failure confirms nothing, so the next task must ask again.
        current.inspect_err(|_| *asked() = before)
    }

    pub(crate) async fn read(
        &self,
        address: TileAddress,
    ) -> Result<(Arc<Version>, Option<Bytes>), Error> {
        let (mut version, mut restarts) = (self.current().await?, 0..RESTARTS);
        loop {
            match version.stored_tile(address).await {
                Err(error) if is_replaced(&error) && restarts.next().is_some() => {
                    version = self.reopen(&version).await?;
                }
                other => return Ok((version, other?)),
            }
        }
    }

    pub(crate) fn latest(&self) -> Arc<Version> {
        self.latest.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    async fn reopen(&self, outdated: &Arc<Version>) -> Result<Arc<Version>, Error> {
        let _turn = self.reopening.lock().await;
        if Arc::ptr_eq(outdated, &self.latest()) {
            let version = open(outdated.store.location(), &self.options).await?;
            *self.latest.write().unwrap_or_else(PoisonError::into_inner) = version;
        }
        Ok(self.latest())
    }
}

async fn open(location: &Location, options: &OpenOptions) -> Result<Arc<Version>, Error> {
    let (location, options) = (location.clone(), options.clone());
    unblock(move || Version::open(&location, &options, 0).map(Arc::new)).await
}

fn is_replaced(error: &Error) -> bool {
    error.as_read_error().is_some_and(ReadError::is_replaced)
}
