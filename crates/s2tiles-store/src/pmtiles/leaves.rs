//! The parsed leaves of a file that is open for look-ups.
//!
//! Each directory has a *slot* for the parsed leaf of each entry. Leaves are put in their slots as they are
//! first needed, until `BYTES` of memory are used. They stay there, and reading a slot takes no lock. For
//! most files that covers all leaves. Any further leaves go into a cache, which may evict them.

use std::{
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

use geocell_bytes::Fetch;
use quick_cache::{OptionsBuilder, Weighter, sync::Cache};

use super::{
    container::{Container, MAX_DEPTH},
    directory::{Directory, Entry},
};
use crate::{Error, Surface};

/// The memory for the slots, and again for the cache. Each is enough for about 700,000 entries.
const BYTES: u64 = 32 << 20;
/// A leaf has to fit in one shard of the cache, and those of a planet take megabytes.
const CACHE_SHARDS: usize = 2;
const USUAL_LEAF_BYTES: u64 = 64 << 10;

pub(super) struct Leaves {
    /// The memory that is left for the slots.
    room: AtomicU64,
    /// The leaves for which the slots had no room, by their range in the file.
    cache: Cache<Range<u64>, Arc<Directory>, ByMemory>,
}

#[derive(Clone)]
struct ByMemory;

impl Weighter<Range<u64>, Arc<Directory>> for ByMemory {
    fn weight(&self, _: &Range<u64>, leaf: &Arc<Directory>) -> u64 {
        leaf.weight()
    }
}

impl Leaves {
    pub(super) fn new() -> Self {
        let options = OptionsBuilder::new()
            .shards(CACHE_SHARDS)
            .weight_capacity(BYTES)
            .estimated_items_capacity((BYTES / USUAL_LEAF_BYTES) as usize)
            .build()
            .expect("both capacities are given");
        let cache = Cache::with_options(options, ByMemory, <_>::default(), <_>::default());
        Self { room: BYTES.into(), cache }
    }

    /// Returns the run that has the tile `id` of a surface.
    #[inline]
    pub(super) fn find(
        &self,
        container: &Container,
        surface: Surface,
        id: u64,
    ) -> Result<Option<Entry>, Error> {
        let mut directory = container.root(surface);
        for depth in 0..=MAX_DEPTH {
            match directory.find(id) {
                Some((leaf, index)) if leaf.is_leaf() => match directory.slot(index).get() {
                    Some(kept) => directory = kept,
                    None => {
                        return self.find_beyond(
                            container,
                            (surface, id),
                            (directory, index),
                            depth,
                        );
                    }
                },
                found => return Ok(found.map(|(run, _)| run)),
            }
        }
        Err(container.tangled())
    }

    /// Goes on from the leaf of entry `index` in `parent`, which is not in its slot.
    #[cold]
    fn find_beyond(
        &self,
        container: &Container,
        (surface, id): (Surface, u64),
        (parent, index): (&Directory, usize),
        depth: u8,
    ) -> Result<Option<Entry>, Error> {
        if depth == MAX_DEPTH {
            return Err(container.tangled());
        }
        let range = container.locate_leaf(surface, parent.entries()[index])?;
        let leaf = if let Some(cached) = self.cache.get(&range) {
            cached
        } else {
            let stored =
                container.file.cached(range.clone()).map_err(|cause| container.unread(cause))?;
            let leaf = Arc::new(Directory::new(container.parse(&stored)?));
            let take = |room: u64| room.checked_sub(leaf.weight());
            if self.room.fetch_update(Ordering::Relaxed, Ordering::Relaxed, take).is_err() {
                self.cache.insert(range, leaf.clone());
            } else if parent.slot(index).set(leaf.clone()).is_err() {
                // Another thread read the same leaf first, and has taken room for it.
                self.room.fetch_add(leaf.weight(), Ordering::Relaxed);
            }
            leaf
        };
        match leaf.find(id) {
            Some((deeper, index)) if deeper.is_leaf() => {
                self.find_beyond(container, (surface, id), (&leaf, index), depth + 1)
            }
            found => Ok(found.map(|(run, _)| run)),
        }
    }
}
