use std::{fmt, num::NonZero};

use crate::Error;

/// The most zones, vertices or sites of one index.
pub const MAX_LEN: usize = 100_000_000;

/// Where a zone or a site was among those that its index was built from. It is displayed as its
/// [index](Self::index), and takes four bytes, also in an `Option`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position(NonZero<u32>);

impl Position {
    pub(crate) fn new(index: usize) -> Result<Self, Error> {
        (index < MAX_LEN)
            .then(|| Self::from_bits(index as u32 + 1))
            .flatten()
            .ok_or(Error::TooLarge)
    }

    /// Returns it as an index, from 0.
    #[inline]
    pub const fn index(self) -> usize {
        self.0.get() as usize - 1
    }

    /// Takes 0 for none.
    #[inline]
    pub(crate) fn from_bits(bits: u32) -> Option<Self> {
        NonZero::new(bits).map(Self)
    }

    /// They are not 0, and the top five are clear.
    #[inline]
    pub(crate) const fn bits(self) -> u32 {
        self.0.get()
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index().fmt(f)
    }
}

impl fmt::Debug for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Position").field(&self.index()).finish()
    }
}
