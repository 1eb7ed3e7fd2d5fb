use core::fmt;

use crate::AddressError;

/// A zoom level, from 0 to 30. Zoom `z` divides a surface into `2ᶻ × 2ᶻ` tiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Zoom(pub(crate) u8);

impl Zoom {
    /// Zoom 0, with one tile.
    pub const MIN: Self = Self(0);
    /// Zoom 30.
    pub const MAX: Self = Self(30);

    /// Checks a zoom.
    ///
    /// # Errors
    ///
    /// If it is above 30.
    #[inline]
    pub const fn new(zoom: u8) -> Result<Self, AddressError> {
        if zoom <= Self::MAX.0 { Ok(Self(zoom)) } else { Err(AddressError::Zoom(zoom)) }
    }

    /// Returns all zooms, from 0.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (Self::MIN.0..=Self::MAX.0).map(Self)
    }

    /// Returns the zoom as a number.
    #[inline]
    pub const fn get(self) -> u8 {
        self.0
    }

    /// Returns the number of columns, which is also the number of rows.
    #[inline]
    pub const fn width(self) -> u32 {
        1 << self.0
    }
}

impl TryFrom<u8> for Zoom {
    type Error = AddressError;

    fn try_from(zoom: u8) -> Result<Self, AddressError> {
        Self::new(zoom)
    }
}

impl From<Zoom> for u8 {
    fn from(zoom: Zoom) -> Self {
        zoom.0
    }
}

impl fmt::Display for Zoom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
