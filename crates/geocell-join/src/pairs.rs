//! All matches of a batch in one vector, within a limit.

use std::ops::ControlFlow;

use crate::Error;

/// The most pairs of one result. Visiting them has no limit.
pub const MAX_PAIRS: usize = 1 << 28;

/// A result may grow to so many pairs for each row before all are counted.
const UNCOUNTED: usize = 8;

/// Takes a row and its matches.
type Visit<'a, T> = &'a mut dyn FnMut(usize, &[T]) -> ControlFlow<()>;

/// Collects the matches of a batch of `rows` rows. If they turn out to be many, `count` first checks the total
/// against the limit. Most joins have about one match a row, and never call it.
pub(crate) fn gather<T: Copy>(
    rows: usize,
    for_each: impl FnOnce(Visit<'_, T>) -> Result<(), Error>,
    count: impl FnOnce() -> Result<usize, Error>,
) -> Result<Vec<(usize, T)>, Error> {
    let mut pairs = Vec::new();
    let mut count = Some(count);
    let mut total = Ok(0);
    for_each(&mut |row, matches| {
        let is_long = pairs.len() + matches.len() > MAX_PAIRS.min(UNCOUNTED.saturating_mul(rows));
        if let Some(count) = count.take_if(|_| is_long) {
            total = count();
            let Ok(total) = total else { return ControlFlow::Break(()) };
            pairs.reserve_exact(total - pairs.len());
        }
        pairs.extend(matches.iter().map(|&found| (row, found)));
        ControlFlow::Continue(())
    })?;
    total.map(|_| pairs)
}

/// A count of pairs that stops at the limit.
#[derive(Default)]
pub(crate) struct PairCount(usize);

impl PairCount {
    pub(crate) const fn add(&mut self, pairs: usize) -> ControlFlow<()> {
        self.0 += pairs;
        if self.0 > MAX_PAIRS { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    pub(crate) const fn total(self) -> Result<usize, Error> {
        if self.0 > MAX_PAIRS { Err(Error::TooManyPairs) } else { Ok(self.0) }
    }
}
