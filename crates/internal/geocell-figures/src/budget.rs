//! The memory of one job, which may gather cells of several sizes.
//!
//! While rows come in, the cells and their waiting rows get three eighths of it. The rest is for the rows on
//! their way in, for sorting afterwards, and for what the allocator keeps of lists that have grown.

use std::{
    path::PathBuf,
    sync::{
        Arc,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
};

use geocell_sort::Scratch;

/// Some bytes of memory, and a folder for what does not fit in them. A clone draws on the same bytes.
#[derive(Clone, Debug)]
pub struct Budget(Arc<Account>);

#[derive(Debug)]
struct Account {
    folder: PathBuf,
    memory: usize,
    gatherers: usize,
    /// The bytes of all their cells and waiting rows.
    used: AtomicUsize,
    is_spent: AtomicBool,
}

impl Budget {
    /// The bytes unless others are given: 512 MiB.
    pub const DEFAULT_MEMORY: usize = 512 << 20;

    /// Returns a budget for so many [gatherers](crate::Gatherer).
    pub fn new(folder: impl Into<PathBuf>, memory: Option<usize>, gatherers: usize) -> Self {
        Self(Arc::new(Account {
            folder: folder.into(),
            memory: memory.unwrap_or(Self::DEFAULT_MEMORY),
            gatherers: gatherers.max(1),
            used: AtomicUsize::new(0),
            is_spent: AtomicBool::new(false),
        }))
    }

    pub(crate) fn memory(&self) -> usize {
        self.0.memory
    }

    /// The bytes for cells while they are gathered.
    pub(crate) fn for_cells(&self) -> usize {
        self.0.memory / 8 * 3
    }

    /// Returns the bytes for finished cells and all that is made of them at once, such as their polygons.
    pub fn for_drawing(&self) -> usize {
        self.0.memory / 8 * 5
    }

    /// Returns scratch space in which one list or sorter may take the budget divided by `divisor`.
    pub fn scratch(&self, divisor: usize) -> Scratch {
        Scratch::new(&self.0.folder).with_share(self.0.memory / divisor.max(1))
    }

    pub(crate) fn gatherers(&self) -> usize {
        self.0.gatherers
    }

    /// Notes that a shard has gone from one size to another.
    pub(crate) fn resize(&self, before: usize, after: usize) {
        if before != after {
            let change = after.wrapping_sub(before);
            let used = self.0.used.fetch_add(change, Relaxed).wrapping_add(change);
            if used > self.for_cells() {
                self.0.is_spent.store(true, Relaxed);
            }
        }
    }

    /// Whether the cells are near to filling their part.
    pub(crate) fn is_tight(&self) -> bool {
        self.0.used.load(Relaxed) > self.for_cells() / 4 * 3
    }

    /// Whether the cells have filled their part. It stays so.
    pub(crate) fn is_spent(&self) -> bool {
        self.0.is_spent.load(Relaxed)
    }
}
