//! The types of an index's fields.

use core::fmt;

use crate::{CellIndex, Error};

/// Defines a checked number from 0 to `$max`.
macro_rules! small_number {
    ($(#[$doc:meta])* $name:ident = 0..=$max:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u8);

        impl $name {
            /// The lowest, 0.
            pub const MIN: Self = Self(0);
            #[doc = concat!("The highest, ", $max, ".")]
            pub const MAX: Self = Self($max);

            /// Checks a number.
            ///
            /// # Errors
            ///
            #[doc = concat!("If it is above ", $max, ".")]
            #[inline]
            pub const fn new(number: u8) -> Result<Self, Error> {
                if number <= $max { Ok(Self(number)) } else { Err(Error::$name(number)) }
            }

            /// Returns all of them, from 0.
            pub fn all() -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..=$max).map(Self)
            }

            /// Returns the number.
            #[inline]
            pub const fn get(self) -> u8 {
                self.0
            }
        }

        impl TryFrom<u8> for $name {
            type Error = Error;

            fn try_from(number: u8) -> Result<Self, Error> {
                Self::new(number)
            }
        }

        impl From<$name> for u8 {
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

small_number! {
    /// How many times a base cell was divided by seven: from 0 to 15, where a cell is about a metre
    /// wide. A greater resolution is finer.
    ///
    /// ```
    /// # use h3_index::Resolution;
    /// assert_eq!(Resolution::new(1)?.cell_count(), 842);
    /// assert!(Resolution::new(16).is_err());
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    Resolution = 0..=15
}

small_number! {
    /// The number of one of the 122 cells of resolution 0, from the north.
    BaseCell = 0..=121
}

small_number! {
    /// Which child of its parent a cell is, or the direction of an edge. 0 is the centre. In the
    /// others, the bits 4, 2 and 1 are steps along the axes i, j and k.
    Digit = 0..=6
}

impl Resolution {
    /// Returns how many cells of this resolution cover the globe. Twelve of them are pentagons.
    pub const fn cell_count(self) -> u64 {
        2 + 120 * 7_u64.pow(self.0 as u32)
    }

    /// Returns whether this is an odd resolution, whose grid is turned by 19.1° against the base cells.
    pub const fn is_class_iii(self) -> bool {
        self.0 % 2 == 1
    }

    /// Where the digit of this resolution is.
    #[inline]
    pub(crate) const fn shift(self) -> u32 {
        3 * (15 - self.0 as u32)
    }
}

impl BaseCell {
    /// Returns whether it is one of the twelve pentagons.
    pub const fn is_pentagon(self) -> bool {
        CellIndex::from_base_cell(self).is_pentagon()
    }
}

/// What an index names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// A hexagon or a pentagon.
    Cell = 1,
    /// The way from a cell to a neighbour.
    DirectedEdge = 2,
    /// A corner that three cells share.
    Vertex = 4,
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Cell => "cell",
            Self::DirectedEdge => "directed edge",
            Self::Vertex => "vertex",
        })
    }
}
