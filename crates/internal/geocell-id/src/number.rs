/// Defines a checked number from 0 to `$max`. A greater one gives `$error::$name`.
///
/// With the calling crate's feature `serde`, it is a number in every format.
///
/// ```
/// # #![allow(unexpected_cfgs)]
/// #[derive(Debug, PartialEq)]
/// pub enum Error { Side(u8) }
/// # impl std::fmt::Display for Error {
/// #     fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { write!(f, "{self:?}") }
/// # }
///
/// geocell_id::small_number!(Side = 0..=3, else Error);
///
/// assert!(Side::all().map(Side::get).eq(0..4));
/// assert_eq!(Side::new(4), Err(Error::Side(4)));
/// ```
#[macro_export]
macro_rules! small_number {
    ($(#[$doc:meta])* $name:ident = 0..=$max:literal, else $error:ident) => {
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
            pub const fn new(number: u8) -> Result<Self, $error> {
                if number <= $max { Ok(Self(number)) } else { Err($error::$name(number)) }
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
            type Error = $error;

            fn try_from(number: u8) -> Result<Self, $error> {
                Self::new(number)
            }
        }

        impl From<$name> for u8 {
            fn from(value: $name) -> Self {
                value.0
            }
        }

        impl core::fmt::Display for $name {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(&self.0, f)
            }
        }

        #[cfg(feature = "serde")]
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.serialize_u8(self.0)
            }
        }

        #[cfg(feature = "serde")]
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::new(u8::deserialize(deserializer)?).map_err(serde::de::Error::custom)
            }
        }
    };
}
