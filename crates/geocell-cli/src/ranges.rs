//! S2 cells as ranges of leaves, for a database's `BETWEEN`.

use geocell_table::{CellId, Ids};
use s2_region::CellUnion;

use crate::destination::Out;

/// So many cells are merged at a time. Those of one level may be far more than fit in memory, and their union is
/// small.
const BATCH_LEN: usize = 1 << 20;

/// Prints a line of `MIN,MAX` for each of the fewest ranges.
pub(crate) fn print(
    out: Out<'_>,
    cells: impl Iterator<Item = CellId>,
    ids: Ids,
) -> anyhow::Result<()> {
    let mut cells = cells.peekable();
    let mut union = CellUnion::new();
    while cells.peek().is_some() {
        union = union.union(&cells.by_ref().take(BATCH_LEN).collect());
    }
    for range in union.id_ranges() {
        let (min, max) = range.into_inner();
        match ids {
            Ids::Text => writeln!(out, "{min},{max}"),
            Ids::Signed => writeln!(out, "{},{}", i64::from(min), i64::from(max)),
            _ => writeln!(out, "{},{}", min.get(), max.get()),
        }?;
    }
    Ok(())
}
