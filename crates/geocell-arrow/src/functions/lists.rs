//! A list of cells for each row.

use arrow_array::ArrayRef;

use crate::{
    CellType, Error, MAX_CELLS,
    block::Block,
    error::Result,
    grid::batch::ColumnCell,
    job::Job,
    write::{self, Ragged},
};

/// How many cells of one row are made between two checks whether to stop.
pub(crate) const STRIDE: usize = 1 << 16;

/// Lists whose lengths have a `bound` that is quick to find. A first pass adds up the bounds, so a
/// result that is too large fails before any of it is made.
pub(crate) fn expand<C: ColumnCell, A, I: Iterator<Item = C>>(
    job: Job<'_>,
    cell_type: CellType,
    read: impl Fn(&mut Block<'_>) -> Result<Vec<Option<A>>> + Sync,
    bound: impl Fn(&A) -> u64 + Sync,
    cells: impl Fn(A) -> I + Sync,
) -> Result<ArrayRef> {
    let rooms = |job: &Job<'_>| {
        let sum =
            |rows: Vec<Option<A>>| rows.iter().flatten().map(&bound).fold(0, u64::saturating_add);
        job.blocks(|block| Ok(sum(read(block)?).min(MAX_CELLS + 1) as usize))
            .map(|(rooms, _)| rooms)
    };
    let first = rooms(&job)?;
    let total = first.iter().map(|&it| it as u64).sum();
    if total > MAX_CELLS {
        return Err(Error::TooLarge);
    }
    let job = job.weighing(total);
    let rooms = if job.has_small_blocks() { rooms(&job)? } else { first };
    let ragged = Ragged::fill(&job, &rooms, |block, ids| {
        let (mut ends, mut end) = (Vec::with_capacity(block.len()), 0);
        for row in read(block)? {
            end = row.map_or(Ok(end), |row| append(block, bound(&row), cells(row), ids, end))?;
            ends.push(end);
        }
        Ok(ends)
    })?;
    ragged.lists(|ids| write::cells::<C>((ids, None), cell_type, job.options))
}

/// Writes up to `bound` cells from `start` on, and returns where they end.
#[inline]
fn append<C: ColumnCell>(
    block: &Block<'_>,
    bound: u64,
    mut cells: impl Iterator<Item = C>,
    ids: &mut [u64],
    start: usize,
) -> Result<usize> {
    let mut put = |end: usize, cell: C| {
        ids[end] = cell.into();
        end + 1
    };
    // `fold` is quicker than stepping through the iterator, and a short list needs no check whether to
    // stop.
    if bound <= STRIDE as u64 {
        return Ok(cells.fold(start, put));
    }
    cells.try_fold(start, |end, cell| {
        if end % STRIDE == 0 {
            block.check()?;
        }
        Ok(put(end, cell))
    })
}
