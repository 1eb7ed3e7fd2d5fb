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

/// Reads a token, a decimal ID, or a face and digits. Most H3 strings are also tokens of some far-off
/// cell, so the first such token gets a warning.
///
/// # Errors
///
/// If the text is none of these.
pub fn parse_s2_cell(text: &str) -> Result<CellId, s2_cell::Error> {
    static WARNING: Once = Once::new();
    if let Some(id) = long_decimal(text) {
        return CellId::new(id);
    } else if text.contains('/') {
        return CellId::from_face_digits(text);
    }
    let cell = text.parse()?;
    if text.parse::<CellIndex>().is_ok() {
        let message = || format!("{text} is read as an S2 token, but is an H3 cell too");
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
    long_decimal(text).map_or_else(|| text.parse(), CellIndex::new)
}
