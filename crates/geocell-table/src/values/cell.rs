//! Cells as people write them.

use std::sync::Arc;

use arrow_array::{ArrayRef, StringArray, cast::AsArray};
use geocell_arrow::{
    CellId, CellIndex,
    grid::{Cell, Grid, Size, decimal, long_decimal},
};

use crate::{
    error::{Error, Result, error, excerpt},
    log::Remark,
};

/// Reads a cell [as people write one](Cell::from_text). Most H3 strings are also tokens of some far-off S2 cell,
/// and those get a warning.
///
/// ```
/// # use geocell_table::{CellId, parse_cell};
/// assert_eq!(parse_cell::<CellId>("-8520146389961801728")?.0, "89c25c".parse::<CellId>()?);
/// assert!(parse_cell::<CellId>("8928308280fffff")?.1.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn parse_cell<C: Cell>(text: &str) -> Result<(C, Option<Remark>), Error> {
    let cell = C::from_text(text).map_err(not_of(C::GRID));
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
    let id = match grid {
        Grid::H3 => CellIndex::from_text(text).map(CellIndex::get),
        Grid::S2 => CellId::from_text(text).map(CellId::get),
    };
    id.map_err(not_of(grid))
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
