use core::fmt;

use crate::AddressError;

/// The square that a quadtree of tiles covers: a face of the S2 cube, or the Web Mercator map.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Surface {
    /// The face centred on 0°.
    Face0,
    /// The face centred on 90° east.
    Face1,
    /// The face centred on the north pole.
    Face2,
    /// The face centred on 180°.
    Face3,
    /// The face centred on 90° west.
    Face4,
    /// The face centred on the south pole.
    Face5,
    /// The map of web tiles, which ends at 85.05° north and south.
    WebMercator,
}

impl Surface {
    pub(crate) const ALL: [Self; 7] = [
        Self::Face0,
        Self::Face1,
        Self::Face2,
        Self::Face3,
        Self::Face4,
        Self::Face5,
        Self::WebMercator,
    ];

    /// Returns all surfaces, in the order of their roots.
    pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Self::ALL.into_iter()
    }

    /// Returns the S2 face with this number.
    ///
    /// # Errors
    ///
    /// If it is above 5.
    pub const fn from_face_number(face: u8) -> Result<Self, AddressError> {
        if face < 6 { Ok(Self::ALL[face as usize]) } else { Err(AddressError::Face(face)) }
    }

    /// Returns the number of the S2 face, or `None` for Web Mercator.
    pub const fn face_number(self) -> Option<u8> {
        match self {
            Self::WebMercator => None,
            face => Some(face as u8),
        }
    }
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.face_number() {
            Some(face) => write!(f, "face {face}"),
            None => f.write_str("Web Mercator"),
        }
    }
}
