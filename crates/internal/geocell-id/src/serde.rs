//! An ID is text in the formats that people read, and a number in the others.
//!
//! A number is refused where text is due. Most readers of JSON round it to 53 bits, and a rounded
//! ID is often another valid cell.

use core::{fmt, marker::PhantomData, str::FromStr};

use serde::{Deserializer, de};

/// Implements `Serialize` and `Deserialize` by `Display` and `FromStr`, and by `get` and `new`.
/// `$text` describes the text in errors.
#[macro_export]
macro_rules! serde_as_text_or_u64 {
    ($name:ident, $text:literal) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                if serializer.is_human_readable() {
                    serializer.collect_str(self)
                } else {
                    serializer.serialize_u64(self.get())
                }
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                if deserializer.is_human_readable() {
                    $crate::serde::parse(deserializer, $text)
                } else {
                    Self::new(u64::deserialize(deserializer)?).map_err(serde::de::Error::custom)
                }
            }
        }
    };
}

/// Reads a string, and parses it. `expecting` describes the text in errors.
///
/// # Errors
///
/// If the value is not a string, or does not parse.
pub fn parse<'de, T: FromStr<Err: fmt::Display>, D: Deserializer<'de>>(
    deserializer: D,
    expecting: &'static str,
) -> Result<T, D::Error> {
    deserializer.deserialize_str(Parser(expecting, PhantomData))
}

struct Parser<T>(&'static str, PhantomData<T>);

impl<T: FromStr<Err: fmt::Display>> de::Visitor<'_> for Parser<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }
}
