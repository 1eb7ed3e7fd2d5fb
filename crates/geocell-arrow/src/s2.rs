//! S2's most used functions, under the names that [`h3`](crate::h3) has for the same things. The
//! [table](crate::table) has all.

use arrow_array::ArrayRef;

use crate::{
    AreaUnit, CellId, Column, Coverer, Error, Options, Shapes, Size,
    functions::{
        boundaries, covers, hierarchy, measures, parts, points, sets, shapes::Areas, text,
    },
    rows::{self, Few},
    table::arguments,
};

type Result<T = ArrayRef> = std::result::Result<T, Error>;

/// Returns the cell that holds each place. Longitudes wrap round.
pub fn latlng_to_cell(
    lats: impl Into<Column>,
    lngs: impl Into<Column>,
    level: impl Into<Column>,
    options: &Options,
) -> Result {
    points::cells::<CellId>(&arguments![lats, lngs, level], options)
}

/// Returns the centre of each cell.
pub fn cell_to_latlng(cells: impl Into<Column>, options: &Options) -> Result {
    points::centers::<CellId>(&arguments![cells], options)
}

/// Returns the token of each cell: `LargeUtf8`, unless the options name another string type.
pub fn cell_to_token(cells: impl Into<Column>, options: &Options) -> Result {
    text::texts::<CellId>(&arguments![cells], options)
}

/// Returns the ID of each cell: `UInt64`, unless the options name `Int64`.
pub fn token_to_cell(cells: impl Into<Column>, options: &Options) -> Result {
    text::integers::<CellId>(&arguments![cells], options)
}

/// Returns whether each value is a cell.
pub fn is_valid_cell(cells: impl Into<Column>, options: &Options) -> Result {
    text::are_valid::<CellId>(&arguments![cells], options)
}

/// Returns the level of each cell, as `Int32`.
pub fn get_level(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(parts::size::<CellId>, &arguments![cells], options)
}

/// Returns the area of each cell.
pub fn cell_area(cells: impl Into<Column>, unit: AreaUnit, options: &Options) -> Result {
    rows::run(move |cell: CellId| measures::area(cell, unit), &arguments![cells], options)
}

/// Returns the first and the last leaf of each cell, as a struct of `min` and `max`. All its descendants,
/// and no other cells, sort between them, in every type that holds cells.
///
/// ```
/// # use geocell_arrow::{Options, s2, arrow_array::{StringArray, cast::AsArray}};
/// let ranges = s2::cell_to_range(&StringArray::from(vec!["2ef"]), &Options::new())?;
/// assert_eq!(ranges.as_struct()["max"].as_string::<i32>().value(0), "2effffffffffffff");
/// # Ok::<(), geocell_arrow::Error>(())
/// ```
pub fn cell_to_range(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(hierarchy::range, &arguments![cells], options)
}

/// Returns the ancestor of each cell. A cell that is coarser than `level` is invalid.
pub fn cell_to_parent(
    cells: impl Into<Column>,
    level: impl Into<Size>,
    options: &Options,
) -> Result {
    hierarchy::parents::<CellId>(&arguments![cells, level], options)
}

/// Returns a list of each cell's descendants, in order. A cell that is finer than `level` is invalid.
pub fn cell_to_children(
    cells: impl Into<Column>,
    level: impl Into<Size>,
    options: &Options,
) -> Result {
    rows::run(hierarchy::children::<CellId>, &arguments![cells, level], options)
}

/// Returns the fewest cells for a set, which may have repeats and mixed levels. A column of lists has a
/// set in each row. Any other column is one set, without its nulls.
pub fn compact_cells(cells: impl Into<Column>, options: &Options) -> Result {
    sets::run(sets::compact::<CellId>, &arguments![cells], options)
}

/// Returns the cells of one level for a set, each once. Sets are as in [`compact_cells`].
pub fn uncompact_cells(
    cells: impl Into<Column>,
    level: impl Into<Column>,
    options: &Options,
) -> Result {
    sets::uncompacted::<CellId>(&arguments![cells, level], options)
}

/// Returns a list of the cells of the same level that share an edge or a corner with each cell.
pub fn cell_to_neighbors(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(|cell: CellId| Few(cell.neighbors()), &arguments![cells], options)
}

/// Returns a list of each cell's four corners, anticlockwise.
pub fn cell_to_boundary(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(|cell: CellId| Few(cell.boundary()), &arguments![cells], options)
}

/// Returns each cell as WKB on the flat map: a polygon, or two if the antimeridian cuts it.
pub fn cell_to_wkb(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(boundaries::cell_wkb::<CellId>, &arguments![cells], options)
}

/// Returns the same as WKT.
pub fn cell_to_wkt(cells: impl Into<Column>, options: &Options) -> Result {
    rows::run(boundaries::cell_wkt::<CellId>, &arguments![cells], options)
}

/// Which cells stand for a shape.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Cover {
    /// All of this level that touch it.
    Level(Column),
    /// All of this level that are wholly inside.
    InteriorLevel(Column),
    /// A few of mixed levels that hold all of it.
    Covering(Coverer),
    /// A few of mixed levels that are wholly inside.
    InteriorCovering(Coverer),
}

/// Returns a list of cells for each shape, in order.
///
/// ```
/// # use geocell_arrow::{Coverer, Options, s2::{self, Cover}, arrow_array::{StringArray, cast::AsArray}};
/// let parks = StringArray::from(vec!["POLYGON ((13.33 52.51, 13.37 52.51, 13.37 52.52, 13.33 52.51))"]);
/// let cells = s2::geometry_to_cells(&parks, &Cover::Covering(Coverer::new().max_cells(6)), &Options::new())?;
/// assert!((2..=6).contains(&cells.as_list::<i64>().value_length(0)));
/// # Ok::<(), geocell_arrow::Error>(())
/// ```
pub fn geometry_to_cells(shapes: impl Into<Shapes>, cover: &Cover, options: &Options) -> Result {
    covers::s2(&Areas::Shapes(shapes.into()), cover, options)
}
