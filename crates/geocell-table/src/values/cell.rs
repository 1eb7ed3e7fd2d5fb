//! Cells as people write them.

use std::sync::Arc;

use arrow_array::{ArrayRef, StringArray, cast::AsArray};
use geocell_arrow::{
    CellId, CellIndex,
    grid::{Grid, Size},
};

use crate::{
    error::{Error, Result, error, excerpt},
    log::Remark,
};

/// The bits of a signed or unsigned decimal.
pub(crate) fn decimal(text: &str) -> Option<u64> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned)).ok()
}

/// A decimal that cannot be taken for hexadecimal text.
pub(crate) fn long_decimal(text: &str) -> Option<u64> {
    decimal(text).filter(|_| text.len() > 16 || text.starts_with('-'))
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
    u64::from_str_radix(digits, 16).ok().filter(|_| digits != text && is_number)
}

/// Reads a cell as people write one: as text, as a long or negative decimal, as `0x` and its digits, or in S2
/// as a face and digits. Most H3 strings are also tokens of some far-off S2 cell, and those get a warning.
///
/// ```
/// # use geocell_table::{CellId, parse_cell};
/// assert_eq!(parse_cell::<CellId>("-8520146389961801728")?.0, "89c25c".parse::<CellId>()?);
/// assert!(parse_cell::<CellId>("8928308280fffff")?.1.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_cell<C: geocell_arrow::grid::Cell>(text: &str) -> Result<(C, Option<Remark>), Error> {
    let cell =
        parse(C::GRID, text).and_then(|id| C::try_from(id).map_err(|cause| cause.to_string()));
    let cell = cell.map_err(|cause| error!(Value, "{:?} {cause}", excerpt(text)))?;
    Ok((cell, doubt(C::GRID, text)))
}

pub(crate) fn doubt(grid: Grid, text: &str) -> Option<Remark> {
    let is_both = grid == Grid::S2 && parse(Grid::H3, text).is_ok() && parse(grid, text).is_ok();
    let form = if long_decimal(text).is_some() { "ID" } else { "token" };
    is_both
        .then(|| Remark::warning(format!("{text} is read as an S2 {form}, but is an H3 cell too")))
}

/// The ID of a valid cell. An error goes on a sentence that starts with the text.
pub(crate) fn parse(grid: Grid, text: &str) -> Result<u64, String> {
    let id = long_decimal(text).or_else(|| hexadecimal_id(text).filter(|_| grid == Grid::S2));
    match (id, grid) {
        (Some(id), _) => size_of(grid, id).map(|_| id),
        (None, Grid::H3) => without_prefix(text).parse().map(CellIndex::get).map_err(not_of(grid)),
        (None, Grid::S2) if text.contains('/') => {
            CellId::from_face_digits(text).map(CellId::get).map_err(not_of(grid))
        }
        (None, Grid::S2) => without_prefix(text).parse().map(CellId::get).map_err(not_of(grid)),
    }
}

/// Takes a column of text, and gives each ID in it its string or its token. Any other value stays as it is.
#[expect(clippy::needless_pass_by_value, reason = "it is made for `fold`")]
pub(crate) fn ids_as_cells(texts: ArrayRef, grid: Grid) -> ArrayRef {
    let cell = |text: &str| match grid {
        Grid::H3 => Some(CellIndex::new(decimal(text)?).ok()?.to_string()),
        Grid::S2 => Some(CellId::new(decimal(text)?).ok()?.to_token().to_string()),
    };
    let spelled = |text: &str| cell(text).unwrap_or_else(|| text.into());
    Arc::new(StringArray::from_iter(texts.as_string::<i32>().iter().map(|text| text.map(spelled))))
}

/// The size of an ID, if it is a cell.
#[inline]
pub(crate) fn size_of(grid: Grid, id: u64) -> Result<Size, String> {
    match grid {
        Grid::H3 => {
            CellIndex::new(id).map(|cell| Size::H3(cell.resolution())).map_err(not_of(grid))
        }
        Grid::S2 => CellId::new(id).map(|cell| Size::S2(cell.level())).map_err(not_of(grid)),
    }
}

fn not_of<E: std::fmt::Display>(grid: Grid) -> impl FnOnce(E) -> String {
    move |cause| format!("is not an {grid} cell: {cause}")
}
