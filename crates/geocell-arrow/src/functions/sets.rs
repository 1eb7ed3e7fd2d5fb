//! Sets of cells: in their fewest or their finest cells, as ranges, and as outlines.

use std::{cmp::Reverse, sync::Arc};

use arrow_array::{ArrayRef, LargeListArray, UInt64Array, cast::AsArray};
use arrow_buffer::OffsetBuffer;
use arrow_schema::{DataType, Field};
use geocell_shape::{
    flat::{RingMeasure, draw_outline},
    well_known,
};
use h3_grid::Polygon;
use s2_region::CellUnion;

use super::{
    boundaries::wkt,
    hierarchy::{children, finer},
};
use crate::{
    CellId, CellType, Column, Error, OnInvalid, Options,
    error::Result,
    grid::{Cell, batch::ColumnCell},
    invalid::Checked,
    job::Job,
    read::cell_type,
    rows::{self, Few, List, Output, Range, Set, Wkb},
    table::Argument,
};

/// Runs a function of one set. A column of lists has a set in each row. Any other column is one set, and if its
/// result is a list, the items of that are the rows of the array.
pub(crate) fn run<C: ColumnCell, O: Output + 'static>(
    function: fn(Set<C>) -> O,
    arguments @ [cells]: &[Argument; 1],
    options: &Options,
) -> Result<ArrayRef> {
    let cells = cells.column()?;
    if cells.is_list() {
        return rows::run(function, arguments, options);
    }
    let (blocks, _) = Job::new(options, [cells])?.blocks(|block| block.cells::<C>(cells))?;
    let ids = Arc::new(ids(blocks.into_iter().flatten().flatten()));
    let field = Field::new_list_field(DataType::UInt64, true).into();
    let set = LargeListArray::new(field, OffsetBuffer::from_lengths([ids.len()]), ids, None);
    rows::run(function, &[(&set).into()], &of_whole_column(cells, options)).map(items)
}

pub(crate) fn compact<C: Cell>(Set(cells): Set<C>) -> Few<Vec<C>> {
    Few(C::compact(cells))
}

pub(crate) fn uncompact<C: ColumnCell>(
    Set(cells): Set<C>,
    size: C::Size,
) -> Checked<List<impl Iterator<Item = C>>> {
    cells.iter().try_for_each(|&cell| finer(cell, Some(size)).map(drop))?;
    let cells = C::compact(cells);
    let bound = cells.iter().map(|cell| cell.descendant_count(size)).sum();
    Ok(List { bound, items: cells.into_iter().flat_map(move |cell| cell.descendants(size)) })
}

/// The children of a column that is one set are made on all threads.
pub(crate) fn uncompacted<C: ColumnCell>(
    arguments: &[Argument; 2],
    options: &Options,
) -> Result<ArrayRef> {
    let [cells, size] = [arguments[0].column()?, arguments[1].column()?];
    if cells.is_list() {
        return rows::run(uncompact::<C>, arguments, options);
    } else if size.len().is_some() {
        let size_name = C::GRID.size_name();
        return Err(Error::Argument(format!(
            "one set of cells takes one {size_name}, not a column"
        )));
    }
    let (blocks, _) = Job::new(options, [cells])?.blocks(|block| {
        let (ids, sizes) = (block.ids::<C>(cells)?, block.wholes(size)?);
        block.each(|row| {
            let cell = ids.at(row)?;
            finer(cell, Some(sizes.at(row)?)).map(|_| cell)
        })
    })?;
    let fewest = ids(C::compact(blocks.into_iter().flatten().flatten().collect()));
    let arguments = [(&fewest).into(), size.clone().into()];
    rows::run(children::<C>, &arguments, &of_whole_column(cells, options)).map(items)
}

pub(crate) fn ranges([cells, signed]: &[Argument; 2], options: &Options) -> Result<ArrayRef> {
    let of_set = |Set(cells): Set<CellId>| {
        Few(Vec::from_iter(CellUnion::from_iter(cells).id_ranges().map(Range::from)))
    };
    let cell_type = if signed.is_set() { Some(CellType::Int64) } else { options.cell_type };
    run(of_set, std::array::from_ref(cells), &Options { cell_type, ..options.clone() })
}

/// The largest exterior comes first, as in the official H3.
pub(crate) fn outline<C: Cell>(Set(cells): Set<C>) -> Checked<Vec<Polygon>> {
    let mut polygons = C::outline(cells)?;
    // Floats that are not negative sort as their bits do.
    let area = |polygon: &Polygon| RingMeasure::new(polygon.exterior()).area_on_the_left();
    polygons.sort_by_cached_key(|polygon| Reverse(area(polygon).to_bits()));
    Ok(polygons)
}

pub(crate) fn outline_wkb<C: Cell>(Set(cells): Set<C>) -> Checked<Wkb<impl FnOnce(&mut Vec<u8>)>> {
    let polygons = draw_outline(&C::outline(cells)?);
    Ok(Wkb(move |bytes: &mut Vec<u8>| well_known::append_polygons(&polygons, bytes)))
}

pub(crate) fn outline_wkt<C: Cell>(Set(cells): Set<C>) -> Checked<String> {
    Ok(wkt(draw_outline(&C::outline(cells)?)))
}

fn ids<C: Cell>(cells: impl IntoIterator<Item = C>) -> UInt64Array {
    UInt64Array::from_iter_values(cells.into_iter().map(C::into))
}

/// The options for a column that is one set, once its invalid cells are dropped. Any further fault is an error, as
/// there is no row to make null.
fn of_whole_column(cells: &Column, options: &Options) -> Options {
    options.clone().cell_type(cell_type(cells, options)).on_invalid(OnInvalid::Fail)
}

fn items(result: ArrayRef) -> ArrayRef {
    result.as_list_opt::<i64>().map(|lists| lists.values().clone()).unwrap_or(result)
}
