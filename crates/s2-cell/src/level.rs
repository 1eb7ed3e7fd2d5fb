use crate::Error;

geocell_id::small_number! {
    /// How many times a face was quartered to make a cell: from 0, a whole face, to 30, a leaf about
    /// a centimetre wide. A greater level is finer.
    ///
    /// ```
    /// # use s2_cell::Level;
    /// assert_eq!(Level::new(2)?.cell_count(), 96);
    /// assert!(Level::new(31).is_err());
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    Level = 0..=30, else Error
}

impl Level {
    /// Returns how many cells of this level cover the globe.
    pub const fn cell_count(self) -> u64 {
        6 << (2 * self.0)
    }

    /// The number of levels between this one and the leaves.
    #[inline]
    pub(crate) const fn height(self) -> u32 {
        (Self::MAX.0 - self.0) as u32
    }

    /// The width of a cell, in leaves.
    #[inline]
    pub(crate) const fn width(self) -> u32 {
        1 << self.height()
    }

    /// The lowest set bit of every ID of this level.
    #[inline]
    pub(crate) const fn trailing_bit(self) -> u64 {
        1 << (2 * self.height())
    }
}
