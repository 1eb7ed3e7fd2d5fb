//! The memory of one job, which may gather cells of several sizes.
//!
//! The cells and their waiting rows get three quarters of it while rows come in. Finished cells take less, which
//! leaves room for sorting and drawing them.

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

    /// Returns the bytes for cells, in whichever form. The rest is for the rows or tiles on their way in or out.
    pub fn for_cells(&self) -> usize {
        self.0.memory / 4 * 3
    }

    /// Returns scratch space in which one list or sorter takes the budget over `divisor`.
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

    /// Whether the cells have filled their part. It stays so.
    pub(crate) fn is_spent(&self) -> bool {
        self.0.is_spent.load(Relaxed)
    }
}
