//! From the bytes of metadata to text.

use std::{borrow::Cow, fmt, str::FromStr};

use encoding_rs::UTF_8;

/// A text encoding. It is parsed from a [label](https://encoding.spec.whatwg.org/#names-and-labels), and
/// displays as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextEncoding(&'static encoding_rs::Encoding);

impl FromStr for TextEncoding {
    type Err = TextError;

    fn from_str(label: &str) -> Result<Self, TextError> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Self).ok_or(TextError::UnknownEncoding)
    }
}

impl fmt::Display for TextEncoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}

/// Why bytes did not become text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// No encoding has that name.
    #[error("an encoding has a name such as windows-1252, shift_jis or utf-16le")]
    UnknownEncoding,
    /// The bytes are not UTF-8, and no other encoding was named.
    #[error("not UTF-8 text")]
    NotUtf8,
    /// The bytes are not in the encoding that was named either.
    #[error("neither UTF-8 nor {0} text")]
    Malformed(TextEncoding),
}

/// Decodes metadata as a store does: as UTF-8, as its byte-order mark says, or else in the `other` encoding.
///
/// Every format prescribes UTF-8, and one database can have old rows beside new ones. So `other` applies only
/// to what is not UTF-8.
///
/// # Errors
///
/// If the bytes are none of these.
///
/// ```
/// # use s2tiles_store::{TextError, decode_text};
/// let moscow = b"\xcc\xee\xf1\xea\xe2\xe0";
/// assert_eq!(decode_text(moscow, Some("windows-1251".parse()?))?, "Москва");
/// assert_eq!(decode_text(moscow, None), Err(TextError::NotUtf8));
/// # Ok::<(), TextError>(())
/// ```
pub fn decode_text(bytes: &[u8], other: Option<TextEncoding>) -> Result<Cow<'_, str>, TextError> {
    let decode = |TextEncoding(encoding)| {
        let (text, _, is_malformed) = encoding.decode(bytes);
        (!is_malformed).then_some(text)
    };
    // Zeros between letters are valid UTF-8, but no text: such is UTF-16 without a mark.
    let is_text = |text: &Cow<'_, str>| !text.trim_end_matches('\0').contains('\0');
    if let Some(text) = decode(TextEncoding(UTF_8)).filter(is_text) {
        return Ok(text);
    }
    let other = other.ok_or(TextError::NotUtf8)?;
    decode(other).ok_or(TextError::Malformed(other))
}

/// Text in which only ASCII words are looked for, so that its other letters do not matter.
pub(crate) fn searchable(bytes: &[u8]) -> Cow<'_, str> {
    UTF_8.decode(bytes).0
}
