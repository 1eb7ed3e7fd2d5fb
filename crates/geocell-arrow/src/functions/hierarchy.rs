//! Parents and children.

use arrow_array::ArrayRef;

use crate::{
    CellId, CellIndex, Invalid, Options, Reason, Resolution,
    block::which,
    error::Result,
    grid::{Cell, batch::ColumnCell},
    invalid::Checked,
    job::Job,
    read::{ChildPosition, cell_type},
    rows::{self, List, Range},
    table::Argument,
    write,
};

#[inline]
pub(crate) fn parent<C: Cell>(cell: C, size: Option<C::Size>) -> Checked<C> {
    let parent = size.or_else(|| cell.size_below(-1)).and_then(|size| cell.ancestor(size));
    parent.ok_or_else(|| lacks(cell, "parent", size))
}

pub(crate) fn parents<C: ColumnCell>(
    arguments: &[Argument; 2],
    options: &Options,
) -> Result<ArrayRef> {
    let [Argument::Column(cells), Argument::Column(sizes)] = arguments else {
        return rows::run(parent::<C>, arguments, options);
    };
    let ([parents], nulls) = Job::new(options, [cells, sizes])?.values(|block, [parents]| {
        let (ids, sizes, mut marked) = (block.ids::<C>(cells)?, block.sizes::<C>(sizes)?, 0);
        for (rows, size) in sizes.0.iter().cloned() {
            marked += C::ancestors(&ids.bits[rows.clone()], size, &mut parents[rows]);
        }
        if marked > 0 {
            let fault = |row| ids.at(row).and_then(|cell| parent(cell, Some(sizes.at(row)))).err();
            let cause = |row| fault(row).map(|fault| fault.to_string()).unwrap_or_default();
            block.require(which(parents, |&id| id != 0), cause)?;
        }
        Ok(())
    })?;
    write::cells::<C>((parents, nulls), cell_type(cells, options), options)
}

#[inline]
pub(crate) fn children<C: ColumnCell>(
    cell: C,
    size: Option<C::Size>,
) -> Checked<List<impl Iterator<Item = C>>> {
    let size = finer(cell, size)?;
    Ok(List { bound: cell.descendant_count(size), items: cell.descendants(size) })
}

pub(crate) fn child_count(cell: CellIndex, resolution: Option<Resolution>) -> Checked<u64> {
    Ok(cell.descendant_count(finer(cell, resolution)?))
}

pub(crate) fn center_child(cell: CellIndex, resolution: Option<Resolution>) -> Checked<CellIndex> {
    let child =
        resolution.or_else(|| cell.size_below(1)).and_then(|finer| cell.center_child(finer));
    child.ok_or_else(|| lacks(cell, "children", resolution))
}

pub(crate) fn child_position(cell: CellIndex, resolution: Resolution) -> Checked<u64> {
    cell.child_position(resolution).ok_or_else(|| lacks(cell, "parent", Some(resolution)))
}

pub(crate) fn child_at(
    cell: CellIndex,
    resolution: Resolution,
    ChildPosition(position): ChildPosition,
) -> Checked<CellIndex> {
    let count = child_count(cell, Some(resolution))?;
    cell.child_at(position, resolution).ok_or_else(|| {
        let cause = format_args!(
            "{cell} has {count} children at resolution {resolution}, and so none at position {position}"
        );
        Invalid::new(Reason::Range, cause)
    })
}

pub(crate) fn range(cell: CellId) -> Range {
    cell.id_range().into()
}

/// The size that is wanted of a cell's descendants, which by default is the next.
#[inline]
pub(super) fn finer<C: Cell>(cell: C, size: Option<C::Size>) -> Checked<C::Size> {
    let finer = size.or_else(|| cell.size_below(1)).filter(|&size| size >= cell.size());
    finer.ok_or_else(|| lacks(cell, "children", size))
}

#[cold]
fn lacks<C: Cell>(cell: C, kin: &str, size: Option<C::Size>) -> Invalid {
    let size_name = C::GRID.size_name();
    let wanted = size.map(|size| format!(" at {size_name} {size}")).unwrap_or_default();
    Invalid::new(
        if size.is_some() { Reason::Mismatch } else { Reason::Size },
        format_args!("{cell} has {size_name} {}, and so no {kin}{wanted}", cell.size()),
    )
}
