//! Up and down the resolutions.

use h3_lattice::Cell;

use crate::{CellIndex, Cells, Resolution};

impl CellIndex {
    /// Returns the cell one resolution up, or `None` for a base cell.
    #[inline]
    pub const fn parent(self) -> Option<Self> {
        match self.resolution().0 {
            0 => None,
            resolution => self.ancestor(Resolution(resolution - 1)),
        }
    }

    /// Returns the ancestor at `resolution`, or `None` if that is finer than this cell.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Resolution};
    /// let cell: CellIndex = "8928308280fffff".parse()?;
    /// assert_eq!(cell.ancestor(Resolution::new(5)?), Some("85283083fffffff".parse()?));
    /// assert_eq!(cell.ancestor(Resolution::MAX), None);
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub const fn ancestor(self, resolution: Resolution) -> Option<Self> {
        if resolution.0 > self.resolution().0 {
            return None;
        }
        Some(Self::from_valid(self.centered(resolution)))
    }

    /// Returns the descendant at `resolution` that has the same centre, or `None` if that is
    /// coarser than this cell.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Resolution};
    /// let cell: CellIndex = "8928308280fffff".parse()?;
    /// assert_eq!(cell.center_child(Resolution::new(10)?), Some("8a28308280c7fff".parse()?));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub const fn center_child(self, resolution: Resolution) -> Option<Self> {
        if resolution.0 < self.resolution().0 {
            return None;
        }
        Some(Self::from_valid(self.centered(resolution)))
    }

    /// Returns the seven or six cells one resolution down. There are none at resolution 15.
    #[inline]
    pub fn children(self) -> Cells {
        Resolution::new(self.resolution().0 + 1).map_or(Cells::NONE, |it| self.descendants(it))
    }

    /// Returns the cells of `resolution` under this one, in order. There are none if `resolution`
    /// is coarser than this cell.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Resolution};
    /// let mut cells = CellIndex::MIN.descendants(Resolution::MAX);
    /// assert_eq!(cells.remaining(), 7_u64.pow(15));
    /// assert_eq!(cells.nth(8).unwrap().to_text(), "8f0000000000009");
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub fn descendants(self, resolution: Resolution) -> Cells {
        self.center_child(resolution).map_or(Cells::NONE, |first| {
            Cells::new(first, count(resolution.0 - self.resolution().0, self.is_pentagon()))
        })
    }

    /// Returns how many descendants of its ancestor at `resolution` come before this cell, or
    /// `None` if `resolution` is finer than it.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Resolution};
    /// let cell: CellIndex = "8928308280fffff".parse()?;
    /// let (ancestor, nine) = (cell.ancestor(Resolution::new(5)?).unwrap(), cell.resolution());
    /// assert_eq!(cell.child_position(ancestor.resolution()), Some(1718));
    /// assert_eq!(ancestor.child_at(1718, nine), Some(cell));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    pub fn child_position(self, resolution: Resolution) -> Option<u64> {
        let digits = self.digits().skip(resolution.0.into());
        let number = digits.fold(0, |number, digit| 7 * number + u64::from(digit.0));
        // Under a pentagon, the numbers that start with a 1 are missing.
        let missing = match number.checked_ilog(7) {
            Some(depth) if self.ancestor(resolution)?.is_pentagon() => {
                (7_u64.pow(depth + 1) - 1) / 6
            }
            _ => 0,
        };
        (resolution <= self.resolution()).then_some(number - missing)
    }

    /// Returns the descendant at `resolution` that has `position` others before it, or `None` if
    /// there are not so many.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Resolution};
    /// let cell: CellIndex = "85283083fffffff".parse()?;
    /// assert_eq!(cell.child_at(1718, Resolution::new(9)?), Some("8928308280fffff".parse()?));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    pub fn child_at(self, position: u64, resolution: Resolution) -> Option<Self> {
        let depth = resolution.0.checked_sub(self.resolution().0)?;
        let digit_count = (0..=depth).find(|&depth| position < count(depth, self.is_pentagon()))?;
        let missing = count(digit_count, false) - count(digit_count, self.is_pentagon());
        let (mut number, mut path) = (position + missing, 0);
        for place in 0..digit_count {
            (number, path) = (number / 7, path | ((number % 7) << (3 * place)));
        }
        Some(Self::from_valid(self.centered(resolution) | (path << resolution.shift())))
    }

    /// Returns whether `other` is this cell or one of its descendants. On the globe, descendants
    /// reach a little beyond their ancestor.
    #[inline]
    pub const fn contains(self, other: Self) -> bool {
        let unused = Cell::unused_digits(self.resolution().0);
        (self.get() ^ (other.get() | unused)) << 12 == 0
    }

    /// The bits of the ancestor or the centre child at `resolution`.
    #[inline]
    pub(crate) const fn centered(self, resolution: Resolution) -> u64 {
        Cell::new(resolution.0, self.base_cell().0, self.raw().digits()).0
    }
}

/// The number of descendants so many resolutions down.
#[inline]
fn count(depth: u8, is_pentagon: bool) -> u64 {
    let all = 7_u64.pow(depth.into());
    if is_pentagon { all - (all - 1) / 6 } else { all }
}
