//! H3, under the names of the official library.

use arrow_array::{ArrayRef, types::Int32Type};
use h3_grid::Traversal;

use crate::{
    AreaUnit, CellIndex, Column, Containment, Error, Options, Shapes, Size,
    block::Block,
    functions::{boundaries, facts, hierarchy, lists::expand, points, shapes},
    grid::Covering,
    job::Job,
    read::cell_type,
    write,
};

type Result<T = ArrayRef> = std::result::Result<T, Error>;

/// Returns the cell that holds each place. Longitudes wrap round.
pub fn latlng_to_cell(
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    resolution: impl Into<Column>,
    options: &Options,
) -> Result {
    points::to_cell::<CellIndex>(&lats.into(), &lngs.into(), &resolution.into(), options)
}

/// Returns the centre of each cell.
pub fn cell_to_latlng(cells: impl Into<Column>, options: &Options) -> Result {
    points::to_place::<CellIndex>(&cells.into(), options)
}

/// Returns each cell as text: `LargeUtf8`, unless the options name another string type.
pub fn int_to_str(cells: impl Into<Column>, options: &Options) -> Result {
    points::to_text::<CellIndex>(&cells.into(), options)
}

/// Returns each cell as an integer: `UInt64`, unless the options name `Int64`.
pub fn str_to_int(cells: impl Into<Column>, options: &Options) -> Result {
    points::to_id::<CellIndex>(&cells.into(), options)
}

/// Returns whether each value is a cell.
pub fn is_valid_cell(cells: impl Into<Column>, options: &Options) -> Result {
    facts::is_valid::<CellIndex>(&cells.into(), options)
}

/// Returns the resolution of each cell, as `Int32`.
pub fn get_resolution(cells: impl Into<Column>, options: &Options) -> Result {
    facts::size::<CellIndex>(&cells.into(), options)
}

/// Returns whether each cell has five sides.
pub fn is_pentagon(cells: impl Into<Column>, options: &Options) -> Result {
    facts::of_each(&cells.into(), options, |cell: CellIndex| [cell.is_pentagon()])
        .map(facts::truths)
}

/// Returns the area of each cell.
pub fn cell_area(cells: impl Into<Column>, unit: AreaUnit, options: &Options) -> Result {
    facts::area::<CellIndex>(&cells.into(), unit, options)
}

/// Returns the ancestor of each cell. A cell that is coarser than `resolution` is invalid.
///
/// ```
/// # use geocell_arrow::{Options, Size, h3, arrow_array::{StringArray, cast::AsArray}};
/// let parents = h3::cell_to_parent(&StringArray::from(vec!["8928308280fffff"]), Size::Next, &Options::new())?;
/// assert_eq!(parents.as_string::<i32>().value(0), "8828308281fffff");
/// # Ok::<(), geocell_arrow::Error>(())
/// ```
pub fn cell_to_parent(
    cells: impl Into<Column>,
    resolution: impl Into<Size>,
    options: &Options,
) -> Result {
    hierarchy::parent::<CellIndex>(&cells.into(), &resolution.into(), options)
}

/// Returns a list of each cell's descendants, in order. A cell that is finer than `resolution` is invalid.
pub fn cell_to_children(
    cells: impl Into<Column>,
    resolution: impl Into<Size>,
    options: &Options,
) -> Result {
    hierarchy::children::<CellIndex>(&cells.into(), &resolution.into(), options)
}

/// Returns the descendant of each cell that has the same centre.
pub fn cell_to_center_child(
    cells: impl Into<Column>,
    resolution: impl Into<Size>,
    options: &Options,
) -> Result {
    let (cells, size) = (&cells.into(), &resolution.into());
    let job = Job::new(options, [cells].into_iter().chain(size.column()))?;
    let ([ids], nulls) = job.values(|block, [ids]| {
        for (id, row) in
            ids.iter_mut().zip(hierarchy::with_finer_sizes::<CellIndex>(block, cells, size)?)
        {
            *id = row.and_then(|(cell, size)| cell.center_child(size)).map_or(0, u64::from);
        }
        Ok(())
    })?;
    write::cells::<CellIndex>((ids, nulls), cell_type(cells, options), options)
}

/// Returns the fewest cells for a set, which may have repeats and mixed resolutions. A column of lists
/// has a set in each row. Any other column is one set, without its nulls.
pub fn compact_cells(cells: impl Into<Column>, options: &Options) -> Result {
    hierarchy::compact::<CellIndex>(&cells.into(), options)
}

/// Returns the cells of one resolution for a set, each once. Sets are as in [`compact_cells`].
pub fn uncompact_cells(
    cells: impl Into<Column>,
    resolution: impl Into<Column>,
    options: &Options,
) -> Result {
    hierarchy::uncompact::<CellIndex>(&cells.into(), &resolution.into(), options)
}

/// Returns a list of the cells within `k` steps of each cell, the nearest first.
///
/// ```
/// # use geocell_arrow::{CellIndex, Options, h3, arrow_array::cast::AsArray};
/// let disks = h3::grid_disk(CellIndex::MIN, 1, &Options::new())?;
/// assert_eq!(disks.as_list::<i64>().value_length(0), 7);
/// # Ok::<(), geocell_arrow::Error>(())
/// ```
pub fn grid_disk(cells: impl Into<Column>, k: impl Into<Column>, options: &Options) -> Result {
    let bound = |k: u64| (3 * k).saturating_mul(k + 1).saturating_add(1);
    around(&cells.into(), &k.into(), options, bound, Traversal::disk)
}

/// Returns a list of the cells that are exactly `k` steps from each cell.
pub fn grid_ring(cells: impl Into<Column>, k: impl Into<Column>, options: &Options) -> Result {
    around(&cells.into(), &k.into(), options, |k| (6 * k).max(1), Traversal::ring)
}

fn around<I: Iterator<Item = CellIndex>>(
    cells: &Column,
    k: &Column,
    options: &Options,
    bound: impl Fn(u64) -> u64 + Sync,
    within: impl Fn(CellIndex, u32) -> I + Sync,
) -> Result {
    let read = |block: &mut Block<'_>| {
        let (ids, steps) = (block.ids::<CellIndex>(cells)?, block.steps(k)?);
        block.each(|row| Ok((ids.cell(row)?, steps.at(row))))
    };
    expand(
        Job::new(options, [cells, k])?,
        cell_type(cells, options),
        read,
        |&(cell, k)| bound(k.into()).min(cell.resolution().cell_count()),
        |(cell, k)| within(cell, k),
    )
}

/// Returns the fewest steps between two cells of one resolution, as `Int32`, at any range.
pub fn grid_distance(
    starts: impl Into<Column>,
    ends: impl Into<Column>,
    options: &Options,
) -> Result {
    let (starts, ends) = (&starts.into(), &ends.into());
    let distances = Job::new(options, [starts, ends])?.values(|block, [out]| {
        let distances = between(block, starts, ends, Traversal::distance)?;
        for (out, steps) in out.iter_mut().zip(distances) {
            // No two cells are 2²⁵ steps apart.
            *out = steps.unwrap_or(0).cast_signed();
        }
        Ok(())
    });
    distances.map(write::numbers::<Int32Type>)
}

/// Returns a list of the cells of a shortest path between two cells of one resolution, with both ends.
pub fn grid_path_cells(
    starts: impl Into<Column>,
    ends: impl Into<Column>,
    options: &Options,
) -> Result {
    let (starts, ends) = (&starts.into(), &ends.into());
    expand(
        Job::new(options, [starts, ends])?,
        cell_type(starts, options),
        |block| between(block, starts, ends, Traversal::path),
        |path| path.len() as u64,
        |path| path,
    )
}

fn between<T>(
    block: &mut Block<'_>,
    starts: &Column,
    ends: &Column,
    step: impl Fn(CellIndex, CellIndex) -> std::result::Result<T, h3_grid::GridError>,
) -> Result<Vec<Option<T>>> {
    let (starts, ends) = (block.ids::<CellIndex>(starts)?, block.ids::<CellIndex>(ends)?);
    block.each(|row| step(starts.cell(row)?, ends.cell(row)?).map_err(|it| it.to_string()))
}

/// Returns a list of the places around each cell, anticlockwise and not closed.
pub fn cell_to_boundary(cells: impl Into<Column>, options: &Options) -> Result {
    boundaries::corners::<CellIndex>(&cells.into(), options)
}

/// Returns each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.
pub fn cell_to_wkb(cells: impl Into<Column>, options: &Options) -> Result {
    boundaries::wkb::<CellIndex>(&cells.into(), options)
}

/// Returns the same as WKT.
pub fn cell_to_wkt(cells: impl Into<Column>, options: &Options) -> Result {
    boundaries::wkt::<CellIndex>(&cells.into(), options)
}

/// Returns a list of cells for each shape: those of its polygons by `containment`, and then those that
/// its lines and points touch.
///
/// ```
/// # use geocell_arrow::{Containment, Options, Resolution, h3, arrow_array::{StringArray, cast::AsArray}};
/// let streets = StringArray::from(vec!["LINESTRING (-73.9857 40.7484, -73.9707 40.7536)"]);
/// let cells = h3::geometry_to_cells(&streets, Resolution::new(9)?, Containment::Center, &Options::new())?;
/// assert_eq!(cells.as_list::<i64>().value_length(0), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn geometry_to_cells(
    shapes: impl Into<Shapes>,
    resolution: impl Into<Column>,
    containment: Containment,
    options: &Options,
) -> Result {
    let covering = |resolution| Covering::H3(resolution, containment);
    shapes::cover::<CellIndex>(&shapes.into(), &resolution.into(), covering, options)
}
