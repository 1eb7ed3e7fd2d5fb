//! H3's most used functions, under the names of the official library. The [table](crate::table) has all.

use arrow_array::ArrayRef;
use h3_grid::{CellGeometry, Index};

use crate::{
    AreaUnit, CellIndex, Column, Containment, Error, Options, Shapes, Size,
    functions::{
        boundaries, covers, hierarchy, measures, parts, points, sets, shapes::Areas, text,
        traversal,
    },
    rows::{self, Few},
    table::arguments,
};

type Result<T = ArrayRef> = std::result::Result<T, Error>;

/// Returns the cell that holds each place. Longitudes wrap round.
pub fn latlng_to_cell(
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    resolution: impl Into<Column>,
    options: &Options,
) -> Result {
    points::cells::<CellIndex>(&arguments![lats, lngs, resolution], options)
}

/// Returns the centre of each cell.
pub fn cell_to_latlng(cells: impl Into<Column>, options: &Options) -> Result {
    points::centers::<CellIndex>(&arguments![cells], options)
}

/// Returns each cell, edge or vertex as text: `LargeUtf8`, unless the options name another string type.
pub fn int_to_str(cells: impl Into<Column>, options: &Options) -> Result {
    text::texts::<Index>(&arguments![cells], options)
}

/// Returns each of those as an integer: `UInt64`, unless the options name `Int64`.
pub fn str_to_int(cells: impl Into<Column>, options: &Options) -> Result {
    text::integers::<Index>(&arguments![cells], options)
}

/// Returns whether each value is a cell.
pub fn is_valid_cell(cells: impl Into<Column>, options: &Options) -> Result {
    text::are_valid::<CellIndex>(&arguments![cells], options)
}

/// Returns the resolution of each cell, as `Int32`.
pub fn get_resolution(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(parts::size::<CellIndex>, &arguments![cells], options)
}

/// Returns whether each cell has five sides.
pub fn is_pentagon(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(CellIndex::is_pentagon, &arguments![cells], options)
}

/// Returns the area of each cell.
pub fn cell_area(cells: impl Into<Column>, unit: AreaUnit, options: &Options) -> Result {
    rows::run(move |cell: CellIndex| measures::area(cell, unit), &arguments![cells], options)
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
    hierarchy::parents::<CellIndex>(&arguments![cells, resolution], options)
}

/// Returns a list of each cell's descendants, in order. A cell that is finer than `resolution` is invalid.
pub fn cell_to_children(
    cells: impl Into<Column>,
    resolution: impl Into<Size>,
    options: &Options,
) -> Result {
    rows::run(hierarchy::children::<CellIndex>, &arguments![cells, resolution], options)
}

/// Returns the descendant of each cell that has the same centre.
pub fn cell_to_center_child(
    cells: impl Into<Column>,
    resolution: impl Into<Size>,
    options: &Options,
) -> Result {
    rows::run(hierarchy::center_child, &arguments![cells, resolution], options)
}

/// Returns the fewest cells for a set, which may have repeats and mixed resolutions. A column of lists
/// has a set in each row. Any other column is one set, without its nulls.
pub fn compact_cells(cells: impl Into<Column>, options: &Options) -> Result {
    sets::run(sets::compact::<CellIndex>, &arguments![cells], options)
}

/// Returns the cells of one resolution for a set, each once. Sets are as in [`compact_cells`].
pub fn uncompact_cells(
    cells: impl Into<Column>,
    resolution: impl Into<Column>,
    options: &Options,
) -> Result {
    sets::uncompacted::<CellIndex>(&arguments![cells, resolution], options)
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
    rows::run(traversal::disk, &arguments![cells, k], options)
}

/// Returns a list of the cells that are exactly `k` steps from each cell.
pub fn grid_ring(cells: impl Into<Column>, k: impl Into<Column>, options: &Options) -> Result {
    rows::run(traversal::ring, &arguments![cells, k], options)
}

/// Returns the fewest steps between two cells of one resolution, as `Int32`, at any range.
pub fn grid_distance(
    starts: impl Into<Column>,
    ends: impl Into<Column>,
    options: &Options,
) -> Result {
    rows::run(traversal::distance, &arguments![starts, ends], options)
}

/// Returns a list of the cells of a shortest path between two cells of one resolution, with both ends.
pub fn grid_path_cells(
    starts: impl Into<Column>,
    ends: impl Into<Column>,
    options: &Options,
) -> Result {
    rows::run(traversal::path, &arguments![starts, ends], options)
}

/// Returns a list of the places around each cell, anticlockwise and not closed.
pub fn cell_to_boundary(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(|cell: CellIndex| Few(cell.boundary()), &arguments![cells], options)
}

/// Returns each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.
pub fn cell_to_wkb(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(boundaries::cell_wkb::<CellIndex>, &arguments![cells], options)
}

/// Returns the same as WKT.
pub fn cell_to_wkt(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(boundaries::cell_wkt::<CellIndex>, &arguments![cells], options)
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
    covers::h3(&Areas::Shapes(shapes.into()), &resolution.into().into(), containment, options)
}
