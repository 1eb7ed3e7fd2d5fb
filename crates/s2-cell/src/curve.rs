//! Along the Hilbert curve, which joins the cells of a level on all six faces into one loop.

use core::{iter::FusedIterator, ops::Range};

use crate::{CellId, Level};

impl CellId {
    /// Returns all cells of `level`, in the order of the curve.
    pub const fn all(level: Level) -> Cells {
        Cells { level, indices: 0..level.cell_count() }
    }

    /// Returns the cell of the same level that is `steps` further along the curve, or `None` if
    /// that is before the first cell of face 0 or after the last of face 5.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// let cell: CellId = "1c".parse()?;
    /// assert_eq!(cell.checked_step(1), Some("24".parse()?));
    /// assert_eq!(cell.checked_step(-4), None);
    /// assert_eq!(cell.wrapping_step(-4), "bc".parse()?);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "advance", alias = "next", alias = "prev")]
    #[inline]
    pub const fn checked_step(self, steps: i64) -> Option<Self> {
        match self.index().checked_add_signed(steps) {
            Some(index) if index < self.level().cell_count() => {
                Some(Self::nth(self.level(), index))
            }
            _ => None,
        }
    }

    /// Returns the cell of the same level that is `steps` further round the loop.
    #[inline]
    pub const fn wrapping_step(self, steps: i64) -> Self {
        let count = self.level().cell_count();
        Self::nth(self.level(), (self.index() + steps.rem_euclid(count as i64) as u64) % count)
    }

    /// Returns the steps along the curve from this cell to `other`, or `None` if their levels differ.
    ///
    /// ```
    /// # use s2_cell::CellId;
    /// assert_eq!("44".parse::<CellId>()?.steps_to("1c".parse()?), Some(-5));
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[inline]
    pub const fn steps_to(self, other: Self) -> Option<i64> {
        if self.level().0 == other.level().0 {
            Some(other.index() as i64 - self.index() as i64)
        } else {
            None
        }
    }

    /// The number of cells of this level that come before this one.
    #[inline]
    const fn index(self) -> u64 {
        self.get() >> (self.get().trailing_zeros() + 1)
    }

    /// The inverse of `index`. An ID is the index, then a 1, then zeros.
    #[inline]
    const fn nth(level: Level, index: u64) -> Self {
        Self::from_valid((2 * index + 1) * level.trailing_bit())
    }
}

/// Consecutive cells of one level. Skipping and counting them takes constant time.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Cells {
    level: Level,
    indices: Range<u64>,
}

impl Cells {
    #[inline]
    pub(crate) const fn new(first: CellId, count: u64) -> Self {
        Self { level: first.level(), indices: first.index()..first.index() + count }
    }

    /// Returns how many cells are left, which can be more than a 32-bit `usize` holds.
    pub const fn remaining(&self) -> u64 {
        self.indices.end - self.indices.start
    }
}

impl Iterator for Cells {
    type Item = CellId;

    #[inline]
    fn next(&mut self) -> Option<CellId> {
        self.indices.next().map(|index| CellId::nth(self.level, index))
    }

    fn nth(&mut self, n: usize) -> Option<CellId> {
        self.indices.nth(n).map(|index| CellId::nth(self.level, index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }

    fn count(self) -> usize {
        self.indices.count()
    }

    fn last(mut self) -> Option<CellId> {
        self.next_back()
    }
}

impl DoubleEndedIterator for Cells {
    #[inline]
    fn next_back(&mut self) -> Option<CellId> {
        self.indices.next_back().map(|index| CellId::nth(self.level, index))
    }

    fn nth_back(&mut self, n: usize) -> Option<CellId> {
        self.indices.nth_back(n).map(|index| CellId::nth(self.level, index))
    }
}

impl FusedIterator for Cells {}
