//! Cells, edges and vertexes as people write them.

use std::str::FromStr;

use super::id::Id;
use crate::{CellId, Invalid, invalid::Checked};

/// Returns the bits of a signed or unsigned decimal.
#[doc(hidden)]
pub fn decimal(text: &str) -> Option<u64> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok()
}

/// Returns those of a decimal that cannot be taken for hexadecimal text.
#[doc(hidden)]
pub fn long_decimal(text: &str) -> Option<u64> {
    (text.len() > 16 || text.starts_with('-')).then(|| decimal(text)).flatten()
}

/// The digits after `0x`, and the text itself if it has none.
fn without_prefix(text: &str) -> &str {
    text.strip_prefix("0x").or(text.strip_prefix("0X")).unwrap_or(text)
}

/// An ID as programs print a number in hexadecimal: without its leading zeros, where a token lacks
/// its trailing ones. Shorter text that does not end in a zero is a token.
fn hexadecimal_id(text: &str) -> Option<u64> {
    let digits = without_prefix(text);
    let is_number = digits.len() >= 15 || (digits.len() > 8 && digits.ends_with('0'));
    (digits != text && is_number).then(|| u64::from_str_radix(digits, 16).ok()).flatten()
}

pub(super) fn read_h3<I>(text: &str) -> Checked<I>
where
    I: Id + TryFrom<u64, Error = h3_grid::Error> + FromStr<Err = h3_grid::Error>,
{
    let text = text.trim();
    let index = long_decimal(text).map_or_else(|| without_prefix(text).parse(), I::try_from);
    index.map_err(|cause| Invalid::new(I::REASON, cause))
}

pub(super) fn read_s2(text: &str) -> Checked<CellId> {
    let text = text.trim();
    let cell = match long_decimal(text).or_else(|| hexadecimal_id(text)) {
        Some(id) => CellId::new(id),
        None if text.contains('/') => CellId::from_face_digits(text),
        None => without_prefix(text).parse(),
    };
    cell.map_err(|cause| Invalid::new(CellId::REASON, cause))
}
