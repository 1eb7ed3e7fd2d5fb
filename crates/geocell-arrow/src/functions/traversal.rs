//! Steps between H3's cells.

use h3_grid::{LocalIj, Traversal};

use crate::{
    CellIndex,
    invalid::Checked,
    read::{Coordinate, Steps},
    rows::{Ij, List, Reached},
};

#[inline]
pub(crate) fn disk(cell: CellIndex, Steps(k): Steps) -> List<impl Iterator<Item = CellIndex>> {
    List { bound: disk_bound(cell, k), items: cell.disk(k) }
}

#[inline]
pub(crate) fn disk_distances(
    cell: CellIndex,
    Steps(k): Steps,
) -> List<impl Iterator<Item = Reached>> {
    let items = cell.disk_distances(k).map(|(cell, distance)| Reached { cell, distance });
    List { bound: disk_bound(cell, k), items }
}

#[inline]
pub(crate) fn ring(cell: CellIndex, Steps(k): Steps) -> List<impl Iterator<Item = CellIndex>> {
    List { bound: (6 * u64::from(k)).clamp(1, cell.resolution().cell_count()), items: cell.ring(k) }
}

#[inline]
fn disk_bound(cell: CellIndex, k: u32) -> u64 {
    let k = u64::from(k);
    (3 * k).saturating_mul(k + 1).saturating_add(1).min(cell.resolution().cell_count())
}

#[inline]
pub(crate) fn distance(start: CellIndex, end: CellIndex) -> Checked<u32> {
    Ok(start.distance(end)?)
}

pub(crate) fn path(
    start: CellIndex,
    end: CellIndex,
) -> Checked<List<impl Iterator<Item = CellIndex>>> {
    let items = start.path(end)?;
    Ok(List { bound: items.len() as u64, items })
}

#[inline]
pub(crate) fn local_ij(origin: CellIndex, cell: CellIndex) -> Checked<Ij> {
    let LocalIj { i, j } = origin.local_ij(cell)?;
    Ok(Ij { i: Coordinate(i), j: Coordinate(j) })
}

#[inline]
pub(crate) fn at_local_ij(
    origin: CellIndex,
    Coordinate(i): Coordinate,
    Coordinate(j): Coordinate,
) -> Checked<CellIndex> {
    Ok(origin.cell_at(LocalIj { i, j })?)
}
