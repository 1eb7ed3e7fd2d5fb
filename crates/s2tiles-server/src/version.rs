//! A tileset as it was at one time.

use std::{
    fs::File,
    hash::RandomState,
    io::{self, Read, Seek, SeekFrom},
    ops::{Range, RangeInclusive},
    sync::{Arc, Mutex, PoisonError},
};

use bytes::Bytes;
use geocell_staging::Stamp;
use quick_cache::{Weighter, sync::Cache};
use s2tiles_store::{
    Error, Format, Location, Metadata, OpenOptions, Store, Surface, TileAddress, Zoom,
};
use tokio::sync::{OnceCell, Semaphore};

use crate::blocking::unblock;

/// The most threads that wait for one tileset, so that a slow one leaves some to the others.
const THREADS_PER_TILESET: usize = 64;

/// The memory for the popular tiles of a local file. Reading a small tile takes up to four calls to the
/// system, which is a large part of serving it.
const POPULAR_BYTES: u64 = 8 << 20;
/// For a larger tile those calls matter little.
const SMALL_TILE: usize = 16 << 10;

#[derive(Clone)]
struct ByMemory;

impl Weighter<TileAddress, Bytes> for ByMemory {
    fn weight(&self, _: &TileAddress, tile: &Bytes) -> u64 {
        // The cache's entry and the allocations take about so much besides.
        tile.len() as u64 + 128
    }
}

pub(crate) struct Version {
    pub(crate) store: Store,
    /// A local archive's file and its stamp, for sending the file itself. A database has none, since closing
    /// it would drop SQLite's locks.
    pub(crate) file: Option<(Mutex<File>, Stamp)>,
    /// These two can take a search to find, so that is done once.
    pub(crate) surfaces: Vec<Surface>,
    pub(crate) zooms: RangeInclusive<Zoom>,
    /// A number that tells this version from the others.
    number: u64,
    /// The metadata with what the tiles add to it, once a map has asked.
    completed: OnceCell<Metadata>,
    popular: Cache<TileAddress, Bytes, ByMemory, RandomState>,
    turns: Semaphore,
}

impl Version {
    /// `stamp` is the number of a local tileset's version. A remote one has its own.
    pub(crate) fn open(
        location: &Location,
        options: &OpenOptions,
        stamp: u64,
    ) -> Result<Self, Error> {
        let store = Store::open_with(location.clone(), options)?;
        store.check_grid()?;
        #[cfg(feature = "remote")]
        let stamp = store.fingerprint().unwrap_or(stamp);
        Ok(Self {
            surfaces: store.surfaces().collect(),
            zooms: store.zooms(),
            number: stamp,
            completed: OnceCell::new(),
            popular: Cache::with(1024, POPULAR_BYTES, ByMemory, RandomState::new(), <_>::default()),
            turns: Semaphore::new(THREADS_PER_TILESET),
            file: None,
            store,
        })
    }

    /// A number that changes whenever a byte of the file does. A database or a folder has none.
    pub(crate) fn fingerprint(&self) -> Option<u64> {
        (!matches!(self.store.format(), Format::MbTiles | Format::Folder)).then_some(self.number)
    }

    /// What to put after the URL of a tile, so that no cache answers with a tile of an earlier version.
    pub(crate) fn query(&self) -> String {
        format!("?v={:x}", self.number)
    }

    pub(crate) async fn metadata(self: &Arc<Self>) -> Result<&Metadata, Error> {
        self.completed.get_or_try_init(|| self.wait_for(Store::completed_metadata)).await
    }

    /// Reads a tile. A local archive is read on the calling thread, as web servers read files. A database,
    /// a folder or a remote file may be slow, and is read on a thread that may block.
    pub(crate) async fn stored_tile(
        self: &Arc<Self>,
        address: TileAddress,
    ) -> Result<Option<Bytes>, Error> {
        let read =
            move |store: &Store| Ok(store.stored_tile(address)?.map(|it| Vec::from(it).into()));
        if self.file.is_none() {
            return Box::pin(self.wait_for(read)).await;
        }
        if let Some(tile) = self.popular.get(&address) {
            return Ok(Some(tile));
        }
        let found: Option<Bytes> = read(&self.store)?;
        if let Some(tile) = found.as_ref().filter(|it| it.len() <= SMALL_TILE) {
            self.popular.insert(address, tile.clone());
        }
        Ok(found)
    }

    /// Fails if the file holds another version by now.
    pub(crate) async fn read_range(self: Arc<Self>, range: Range<u64>) -> io::Result<Vec<u8>> {
        let Some((file, stamp)) = &self.file else {
            return self.wait_for(|store| store.read_range(range)).await.map_err(io::Error::other);
        };
        let mut bytes = vec![0; (range.end - range.start) as usize];
        let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
        file.seek(SeekFrom::Start(range.start))?;
        file.read_exact(&mut bytes)?;
        if !Stamp::of(&file.metadata()?).has_bytes_of(*stamp) {
            return Err(io::Error::other("the file changed while it was being sent"));
        }
        Ok(bytes)
    }

    /// Runs `work` on a thread that may block.
    pub(crate) async fn wait_for<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Store) -> T + Send + 'static,
    ) -> T {
        let (_turn, version) = (self.turns.acquire().await, self.clone());
        unblock(move || work(&version.store)).await
    }
}
