//! Parents, children, and sets in their fewest or their finest cells.

use arrow_array::{ArrayRef, cast::AsArray};

use super::lists::expand;
use crate::{
    Column, Error, Options, Size,
    block::{Block, Rows, which},
    error::Result,
    grid::batch::ColumnCell,
    job::Job,
    read::{cell_type, is_list},
    write::{self, Part, Ragged},
};

pub(crate) fn parent<C: ColumnCell>(
    cells: &Column,
    size: &Size,
    options: &Options,
) -> Result<ArrayRef> {
    let job = Job::new(options, [cells].into_iter().chain(size.column()))?;
    let ([parents], nulls) = job.values(|block, [parents]| {
        let (ids, mut marked) = (block.ids::<C>(cells)?, 0);
        let Size::Given(sizes) = size else {
            let step = |row: usize| {
                let size = next(ids.cell(row)?, -1, "parent")?;
                Ok(C::ancestors(&ids.bits[row..=row], size, &mut parents[row..=row]))
            };
            return block.each(step).map(drop);
        };
        let sizes = block.sizes::<C>(sizes)?;
        for (rows, size) in sizes.0.iter().cloned() {
            marked += C::ancestors(&ids.bits[rows.clone()], size, &mut parents[rows]);
        }
        if marked > 0 {
            let cause = |row| {
                ids.cell(row).map_or_else(|it| it, |it| lacks(it, "parent", Some(sizes.at(row))))
            };
            block.require(which(parents, |&id| id != 0), cause)?;
        }
        Ok(())
    })?;
    write::cells::<C>((parents, nulls), cell_type(cells, options), options)
}

pub(crate) fn children<C: ColumnCell>(
    cells: &Column,
    size: &Size,
    options: &Options,
) -> Result<ArrayRef> {
    expand(
        Job::new(options, [cells].into_iter().chain(size.column()))?,
        cell_type(cells, options),
        |block| with_finer_sizes::<C>(block, cells, size),
        |&(cell, size)| cell.descendant_count(size),
        |(cell, size)| cell.descendants(size),
    )
}

/// Each cell, with the size of the descendants that are wanted of it.
pub(crate) fn with_finer_sizes<C: ColumnCell>(
    block: &mut Block<'_>,
    cells: &Column,
    size: &Size,
) -> Result<Rows<(C, C::Size)>> {
    let (ids, sizes) =
        (block.ids::<C>(cells)?, size.column().map(|it| block.sizes::<C>(it)).transpose()?);
    block.each(|row| {
        let cell = ids.cell(row)?;
        let size = sizes.as_ref().map_or_else(|| next(cell, 1, "children"), |it| Ok(it.at(row)))?;
        no_coarser(cell, size).map(|()| (cell, size))
    })
}

pub(crate) fn compact<C: ColumnCell>(cells: &Column, options: &Options) -> Result<ArrayRef> {
    let (job, cell_type) = (Job::new(options, [cells])?, cell_type(cells, options));
    if !is_list(cells) {
        let (blocks, _) = job.blocks(|block| block.cells::<C>(cells))?;
        let fewest = C::compact(blocks.into_iter().flatten().flatten().collect());
        return write::cells::<C>(
            (fewest.into_iter().map(Into::into).collect(), None),
            cell_type,
            options,
        );
    }
    let job = job.weighing(LIST_WORK * cells.len().unwrap_or(1) as u64);
    let parts = job.blocks(|block| {
        Part::of(block.cell_lists::<C>(cells)?, 0, |cells, ids| {
            ids.extend(C::compact(cells).into_iter().map(Into::into));
            Ok(())
        })
    })?;
    Ragged::join(&job, parts)?.lists(|ids| write::cells::<C>((ids, None), cell_type, options))
}

/// A guess at the number of cells in one row's list, from which `Job::weighing` sizes the blocks.
const LIST_WORK: u64 = 4096;

pub(crate) fn uncompact<C: ColumnCell>(
    cells: &Column,
    sizes: &Column,
    options: &Options,
) -> Result<ArrayRef> {
    if !is_list(cells) {
        return uncompact_all::<C>(cells, sizes, options);
    }
    let read = |block: &mut Block<'_>| {
        let (mut lists, sizes) = (block.cell_lists::<C>(cells)?, block.sizes::<C>(sizes)?);
        block.each(|row| {
            let (cells, size) = (lists[row].take().unwrap_or_default(), sizes.at(row));
            cells.iter().try_for_each(|&cell| no_coarser(cell, size))?;
            Ok((C::compact(cells), size))
        })
    };
    expand(
        Job::new(options, [cells, sizes])?,
        cell_type(cells, options),
        read,
        |(cells, size)| cells.iter().map(|cell| cell.descendant_count(*size)).sum(),
        |(cells, size)| cells.into_iter().flat_map(move |cell| cell.descendants(size)),
    )
}

/// Takes a whole column as one set.
fn uncompact_all<C: ColumnCell>(
    cells: &Column,
    size: &Column,
    options: &Options,
) -> Result<ArrayRef> {
    if size.len().is_some() {
        return Err(Error::Argument(format!(
            "one set of cells takes one {}, not a column",
            C::GRID.size_name()
        )));
    }
    let (job, size) = (Job::new(options, [cells])?, Size::Given(size.clone()));
    let (blocks, _) = job.blocks(|block| with_finer_sizes::<C>(block, cells, &size))?;
    let fewest = C::compact(blocks.into_iter().flatten().flatten().map(|(cell, _)| cell).collect());
    let fewest = write::cells::<C>(
        (fewest.into_iter().map(Into::into).collect(), None),
        crate::CellType::UInt64,
        options,
    )?;
    let options = options.clone().cell_type(cell_type(cells, options));
    Ok(children::<C>(&Column::from(&fewest), &size, &options)?.as_list::<i64>().values().clone())
}

/// The size that is one step finer or coarser than a cell's.
fn next<C: ColumnCell>(cell: C, step: i8, kin: &str) -> std::result::Result<C::Size, String> {
    cell.size_below(step).ok_or_else(|| lacks(cell, kin, None))
}

fn no_coarser<C: ColumnCell>(cell: C, size: C::Size) -> std::result::Result<(), String> {
    if size >= cell.size() { Ok(()) } else { Err(lacks(cell, "children", Some(size))) }
}

fn lacks<C: ColumnCell>(cell: C, kin: &str, size: Option<C::Size>) -> String {
    let wanted = size.map(|size| format!(" at {} {size}", C::GRID.size_name())).unwrap_or_default();
    format!("{cell} has {} {}, and so no {kin}{wanted}", C::GRID.size_name(), cell.size())
}
