//! Reading the tiles of a file in its order, whatever order its directories have them in.

use std::ops::Range;

use geocell_bytes::{Fetch, Fetching, FileOrUrl, read_each};
use geocell_sort::{Record, Sorter};

use crate::{Scratch, source::Stop};

/// A sample looks at no more tiles than this, so the first batch is all that it fetches.
pub(crate) const FIRST_BATCH: usize = 32;
/// The most items that are handed to a reader at once.
pub(crate) const CHUNK: usize = 1 << 18;

/// Tiles that were found and not yet read.
///
/// The first tiles are read early, for a visitor that stops after a few. The rest are read once all have
/// been found, sorted by offset. Only then can one pass over the file read them: equal tiles share bytes
/// that may lie anywhere in it, and the directories of S2Tiles scatter neighbouring tiles.
pub(crate) struct Batch<'a, T, R, V> {
    file: &'a FileOrUrl,
    fetching: Fetching,
    range: R,
    visit: V,
    early: Vec<T>,
    /// The length at which `early` is read, or 0 once all further items go to `rest`.
    early_len: usize,
    rest: Sorter<T>,
}

impl<'a, T, R, V> Batch<'a, T, R, V>
where
    T: Record + Ord,
    R: Fn(T) -> Range<u64>,
    V: FnMut(T, &[u8]) -> Result<(), Stop>,
{
    /// `range` says where an item's bytes lie, and `visit` gets them. Items must sort by that range.
    pub(crate) fn new(
        file: &'a FileOrUrl,
        scratch: &Scratch,
        is_sparing: bool,
        range: R,
        visit: V,
    ) -> Self {
        let (fetching, rest) = (Fetching { keep: true, is_sparing }, Sorter::new(scratch));
        Self { file, fetching, range, visit, early: Vec::new(), early_len: FIRST_BATCH, rest }
    }

    pub(crate) fn push(&mut self, item: T) -> Result<(), Stop> {
        if self.early_len == 0 {
            return Ok(self.rest.push(item)?);
        }
        self.early.push(item);
        if self.early.len() == self.early_len { self.read_early() } else { Ok(()) }
    }

    pub(crate) fn finish(mut self) -> Result<(), Stop> {
        self.read_early()?;
        read_in_order(self.file, self.rest.finish()?.iter(), self.range, self.fetching, self.visit)
    }

    fn read_early(&mut self) -> Result<(), Stop> {
        let (items, fetching) = (std::mem::take(&mut self.early), self.fetching);
        // From a server, a second early batch would fetch some bytes twice.
        self.early_len = if fetching.keep && !self.file.is_remote() { CHUNK } else { 0 };
        self.fetching.keep = false;
        read_each(self.file, items, &self.range, fetching, &mut self.visit)
    }
}

/// Shows `visit` the bytes of any number of items that are in the order of the file.
pub(crate) fn read_in_order<T: Copy>(
    file: &FileOrUrl,
    mut items: impl Iterator<Item = Result<T, geocell_sort::Error>>,
    range: impl Fn(T) -> Range<u64>,
    fetching: Fetching,
    mut visit: impl FnMut(T, &[u8]) -> Result<(), Stop>,
) -> Result<(), Stop> {
    loop {
        let chunk = items.by_ref().take(CHUNK).collect::<Result<Vec<_>, _>>()?;
        if chunk.is_empty() {
            return Ok(());
        }
        read_each(file, chunk, &range, fetching, &mut visit)?;
    }
}
