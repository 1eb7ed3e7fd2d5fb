use core::fmt;

use crate::Error;

/// How many times a face was quartered to make a cell: from 0, a whole face, to 30, a leaf about
/// a centimetre wide. A greater level is finer.
///
/// ```
/// # use s2_cell::Level;
/// assert_eq!(Level::new(2)?.cell_count(), 96);
/// assert!(Level::new(31).is_err());
/// # Ok::<(), s2_cell::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Level(pub(crate) u8);

impl Level {
    /// Level 0, whose cells are the six faces.
    pub const MIN: Self = Self(0);
    /// Level 30, whose cells are the leaves.
    pub const MAX: Self = Self(30);

    /// Checks a level.
    ///
    /// # Errors
    ///
    /// If it is above 30.
    #[inline]
    pub const fn new(level: u8) -> Result<Self, Error> {
        if level <= Self::MAX.0 { Ok(Self(level)) } else { Err(Error::Level(level)) }
    }

    /// Returns all levels, from the coarsest.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (Self::MIN.0..=Self::MAX.0).map(Self)
    }

    /// Returns the level as a number.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }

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

impl TryFrom<u8> for Level {
    type Error = Error;

    fn try_from(level: u8) -> Result<Self, Error> {
        Self::new(level)
    }
}

impl From<Level> for u8 {
    fn from(level: Level) -> Self {
        level.0
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
