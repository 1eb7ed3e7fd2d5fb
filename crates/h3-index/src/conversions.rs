//! What all four kinds of index do alike: numbers and text.

use core::{fmt, num::NonZeroU64, str::FromStr};

use crate::{CellIndex, DirectedEdgeIndex, Error, Index, Text, VertexIndex, text};

macro_rules! conversions {
    ($($name:ident),+) => {$(
        impl $name {
            /// Returns the index as a number.
            #[inline]
            pub const fn get(self) -> u64 {
                self.0.get()
            }

            /// Returns the index in lower-case hexadecimal, without allocating.
            #[inline]
            pub const fn to_text(self) -> Text {
                Text::new(self.get())
            }

            /// A choice in place of a panic keeps the callers free of branches.
            #[inline]
            pub(crate) const fn from_valid(bits: u64) -> Self {
                Self(match NonZeroU64::new(bits) {
                    Some(bits) => bits,
                    None => NonZeroU64::MIN,
                })
            }
        }

        impl TryFrom<u64> for $name {
            type Error = Error;

            #[inline]
            fn try_from(bits: u64) -> Result<Self, Error> {
                Self::new(bits)
            }
        }

        impl TryFrom<i64> for $name {
            type Error = Error;

            #[inline]
            fn try_from(bits: i64) -> Result<Self, Error> {
                Self::new(bits.cast_unsigned())
            }
        }

        impl From<$name> for u64 {
            #[inline]
            fn from(index: $name) -> Self {
                index.get()
            }
        }

        /// An index is never negative.
        impl From<$name> for i64 {
            #[inline]
            fn from(index: $name) -> Self {
                index.get().cast_signed()
            }
        }

        /// Reads hexadecimal in either case, with or without spaces around it.
        impl FromStr for $name {
            type Err = Error;

            #[inline]
            fn from_str(text: &str) -> Result<Self, Error> {
                Self::new(text::read(text)?)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.to_text())
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({})", stringify!($name), self.to_text())
            }
        }

        #[cfg(feature = "serde")]
        geocell_id::serde_as_text_or_u64!($name, "an H3 index as a hexadecimal string");
    )+};
}

conversions!(CellIndex, DirectedEdgeIndex, VertexIndex, Index);
