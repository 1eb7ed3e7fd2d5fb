use std::borrow::Cow;

/// As [`String::from_utf8_lossy`], whose check of valid text is several times as slow.
pub(crate) fn lossy(bytes: &[u8]) -> Cow<'_, str> {
    str::from_utf8(bytes).map_or_else(|_| String::from_utf8_lossy(bytes), Cow::from)
}
