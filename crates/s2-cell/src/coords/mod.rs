//! The coordinate spaces between a place and a cell. The crate's overview lists them.
//!
//! Each formula rounds in the same order as the official library's, which decides the cell of a
//! place on an edge.

mod grid;
mod plane;
mod xyz;

pub(crate) use grid::LEAVES;
pub use grid::{FaceIj, FaceSiTi, HilbertPosition};
pub use plane::{FaceSt, FaceUv};
pub use xyz::Xyz;

/// Defines a face with two checked coordinates.
macro_rules! face_coordinates {
    ($(#[$doc:meta])* $name:ident($a:ident, $b:ident): $type:ty = $range:expr, $words:literal) => {
        $(#[$doc])*
        pub struct $name {
            pub(crate) face: $crate::Face,
            pub(crate) $a: $type,
            pub(crate) $b: $type,
        }

        impl $name {
            /// Checks a pair of coordinates.
            ///
            /// # Errors
            ///
            #[doc = concat!("If either is outside ", $words, ".")]
            #[inline]
            pub fn new(face: $crate::Face, $a: $type, $b: $type) -> Result<Self, $crate::Error> {
                for (name, value) in [(stringify!($a), $a), (stringify!($b), $b)] {
                    if !$range.contains(&value) {
                        return Err($crate::Error::Coordinate { name, value: value.into(), range: $words });
                    }
                }
                Ok(Self { face, $a, $b })
            }

            /// Returns the face.
            #[inline]
            pub const fn face(self) -> $crate::Face {
                self.face
            }

            /// Returns the first coordinate.
            #[inline]
            pub const fn $a(self) -> $type {
                self.$a
            }

            /// Returns the second coordinate.
            #[inline]
            pub const fn $b(self) -> $type {
                self.$b
            }
        }
    };
}
use face_coordinates;
