//! Reading the tiles of a file in its order, whatever order its directories have them in.

use std::ops::Range;

use s2tiles_io::{Fetching, FileOrUrl};

use crate::source::Stop;

/// A sample looks at no more tiles than this, so the first batch is all that it fetches.
pub(crate) const FIRST_BATCH: usize = 32;
const LOCAL_BATCH: usize = 1 << 18;

/// Tiles that were found and not yet read.
///
/// From a server, all but the first few wait for the end. Equal tiles share their bytes from
/// anywhere in the file, so only one pass over it is sure to fetch nothing twice.
pub(crate) struct Batch<'a, T, V> {
    file: &'a FileOrUrl,
    range: fn(T) -> Range<u64>,
    visit: V,
    pending: Vec<T>,
    fetching: Fetching,
}

impl<'a, T: Copy, V: FnMut(T, &[u8]) -> Result<(), Stop>> Batch<'a, T, V> {
    /// `range` says where an item's bytes lie, and `visit` gets them.
    pub(crate) const fn new(
        file: &'a FileOrUrl,
        is_sparing: bool,
        range: fn(T) -> Range<u64>,
        visit: V,
    ) -> Self {
        Self {
            file,
            range,
            visit,
            pending: Vec::new(),
            fetching: Fetching { keep: true, is_sparing },
        }
    }

    pub(crate) fn push(&mut self, item: T) -> Result<(), Stop> {
        self.pending.push(item);
        let is_first = self.fetching.keep;
        let is_full = if is_first {
            self.pending.len() == FIRST_BATCH
        } else {
            self.pending.len() == LOCAL_BATCH && !self.file.is_remote()
        };
        if is_full { self.flush() } else { Ok(()) }
    }

    pub(crate) fn flush(&mut self) -> Result<(), Stop> {
        let (items, fetching) = (std::mem::take(&mut self.pending), self.fetching);
        self.fetching.keep = false;
        self.file.read_each(items, self.range, fetching, &mut self.visit)
    }
}
