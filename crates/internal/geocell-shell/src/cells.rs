//! Cells as people write them.

use std::sync::Once;

use h3_index::CellIndex;
use s2_cell::CellId;

use crate::note;

/// Returns the bits of a signed or unsigned decimal.
pub fn decimal(text: &str) -> Option<u64> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok()
}

/// A decimal that cannot be taken for hexadecimal text.
fn long_decimal(text: &str) -> Option<u64> {
    decimal(text).filter(|_| text.len() > 16 || text.starts_with('-'))
}

/// The digits after `0x`, and the text itself if it has none.
fn without_prefix(text: &str) -> &str {
    text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text)
}

/// An ID as programs print a number in hexadecimal: without its leading zeros, where a token lacks
/// its trailing ones. Shorter text that does not end in a zero is a token.
pub fn hexadecimal_id(text: &str) -> Option<u64> {
    let digits = without_prefix(text);
    let is_number = digits.len() >= 15 || (digits.len() > 8 && digits.ends_with('0'));
    u64::from_str_radix(digits, 16).ok().filter(|_| digits != text && is_number)
}

/// Reads a token, a decimal or hexadecimal ID, or a face and digits. Most H3 strings are also tokens of some far-off
/// cell, so the first such token gets a warning.
///
/// # Errors
///
/// If the text is none of these.
pub fn parse_s2_cell(text: &str) -> Result<CellId, s2_cell::Error> {
    static WARNING: Once = Once::new();
    let cell = match long_decimal(text).or_else(|| hexadecimal_id(text)) {
        Some(id) => CellId::new(id)?,
        None if text.contains('/') => CellId::from_face_digits(text)?,
        None => without_prefix(text).parse()?,
    };
    if parse_h3_cell(text).is_ok() {
        let form = if text.parse::<CellIndex>().is_ok() { "token" } else { "ID" };
        let message = || format!("{text} is read as an S2 {form}, but is an H3 cell too");
        WARNING.call_once(|| note("warning", message()));
    }
    Ok(cell)
}

/// Reads an H3 string or a decimal index.
///
/// # Errors
///
/// If the text is neither.
pub fn parse_h3_cell(text: &str) -> Result<CellIndex, h3_index::Error> {
    long_decimal(text).map_or_else(|| without_prefix(text).parse(), CellIndex::new)
}
