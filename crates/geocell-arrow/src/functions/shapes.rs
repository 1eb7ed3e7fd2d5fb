//! The cells of each row's shape.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use arrow_array::{Array, ArrayRef, BooleanArray, cast::AsArray};
use arrow_schema::{DataType, Field};
use geocell_shape::{ColumnMetadata, Conventions, Reader, Shape, ShapeError, well_known};

use super::lists::STRIDE;
use crate::{
    CellType, Column, Edges, Error, MAX_CELLS, Options, WideEdges,
    block::{Block, which},
    error::Result,
    grid::ColumnCell,
    job::Job,
    read::wrong_type,
    write::{self, Part, Ragged},
};

/// A column of WKB or WKT in degrees, and how it is meant. [`From`] makes one with the defaults, of
/// whatever makes a [`Column`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Shapes {
    column: Column,
    /// What the caller says, which overrules what the field does.
    given: Conventions,
    stated: ColumnMetadata,
    assumes_wgs84: bool,
    marks_interior: bool,
}

/// The cells of some shapes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Covered {
    /// A list of cells for each row.
    pub cells: ArrayRef,
}

impl Shapes {
    /// Heeds what the column's field says as GeoArrow: spherical edges are great circles, and a coordinate
    /// reference system that is not in degrees within 5 m of WGS 84 is an error.
    pub fn field(self, field: &Field) -> Self {
        Self { stated: ColumnMetadata::from_geoarrow(field.extension_type_metadata()), ..self }
    }

    /// Says what lies between two vertices. The default is a straight line on the map.
    pub fn edges(self, edges: Edges) -> Self {
        Self { given: Conventions { edges: Some(edges), ..self.given }, ..self }
    }

    /// Says which way an edge goes that is over 180° wide. Without this, a shape with one is invalid, unless its
    /// edges are great circles, or the long way would make its ring cross itself.
    pub fn wide_edges(self, wide_edges: WideEdges) -> Self {
        Self { given: Conventions { wide_edges: Some(wide_edges), ..self.given }, ..self }
    }

    /// Takes the coordinates as WGS 84, whichever system the field or a geometry names.
    pub fn assume_wgs84(self) -> Self {
        Self { assumes_wgs84: true, ..self }
    }

    /// Gives each cell as a struct of `cell` and `interior`, which says whether it lies wholly inside.
    pub fn with_interior(self) -> Self {
        Self { marks_interior: true, ..self }
    }

    fn read(&self, array: &dyn Array, row: usize) -> std::result::Result<Shape, String> {
        let bytes = match array.data_type() {
            DataType::Binary => array.as_binary::<i32>().value(row),
            DataType::LargeBinary => array.as_binary::<i64>().value(row),
            DataType::BinaryView => array.as_binary_view().value(row),
            DataType::Utf8 => array.as_string::<i32>().value(row).as_bytes(),
            DataType::LargeUtf8 => array.as_string::<i64>().value(row).as_bytes(),
            _ => array.as_string_view().value(row).as_bytes(),
        };
        // WKB starts with its byte order, which is 0 or 1, and text never does.
        let is_binary = bytes.first().is_none_or(|&it| it <= 1);
        let read = if is_binary { well_known::read_binary } else { well_known::read_text };
        let mut reader = Reader::new(self.given.or(self.stated.conventions()));
        match read(bytes, self.assumes_wgs84, &mut reader) {
            Ok(()) => Ok(reader.shape),
            Err(error @ well_known::Error::Shape(ShapeError::WideEdge(..))) => Err(format!(
                "{error}: set wide_edges to 'long' for the map, or to 'short' for the antimeridian"
            )),
            Err(error) => Err(error.to_string()),
        }
    }
}

impl<T: Into<Column>> From<T> for Shapes {
    fn from(column: T) -> Self {
        Self {
            column: column.into(),
            given: Conventions::default(),
            stated: ColumnMetadata::default(),
            assumes_wgs84: false,
            marks_interior: false,
        }
    }
}

/// A grid's way from a shape to its cells.
pub(crate) trait Rule: Sync {
    type Cell: ColumnCell;
    /// A shape, made ready.
    type Region;

    fn region(&self, shape: Shape) -> std::result::Result<Self::Region, String>;

    /// The cells, and if `marks_interior`, whether each is wholly inside.
    fn cells<'r>(
        &self,
        region: &'r Self::Region,
        size: <Self::Cell as ColumnCell>::Size,
        marks_interior: bool,
    ) -> Result<Box<dyn Iterator<Item = (Self::Cell, bool)> + 'r>>;

    /// A number of cells that there are at least.
    fn at_least(&self, region: &Self::Region, size: <Self::Cell as ColumnCell>::Size) -> u64;
}

/// Guesses for `Job::weighing`: the number of cells in one shape, and the least in a whole call. They give
/// blocks of up to 16 rows, and at least 256 blocks if there are that many rows. Shapes differ widely in
/// cost, so small blocks share the work more evenly among threads.
const SHAPE_WORK: u64 = 1 << 15;
const MIN_WORK: u64 = 1 << 27;

pub(crate) fn cover<R: Rule>(
    shapes: &Shapes,
    sizes: &Column,
    rule: &R,
    options: &Options,
) -> Result<Covered> {
    if !shapes.assumes_wgs84 {
        shapes.stated.check_system().map_err(|system| Error::System(system.to_string()))?;
    }
    let job = Job::new(options, [&shapes.column, sizes])?;
    let work = (SHAPE_WORK * job.len as u64).max(MIN_WORK);
    let (job, tally) = (job.weighing(work), Tally::default());
    let (blocks, nulls) = job.blocks(|block| {
        let (array, sizes) = (block.array(&shapes.column)?, block.sizes::<R::Cell>(sizes)?);
        let is_binary = matches!(
            array.data_type(),
            DataType::Binary | DataType::LargeBinary | DataType::BinaryView
        );
        if !is_binary && !array.data_type().is_string() && !array.data_type().is_null() {
            return Err(wrong_type("shapes are WKB or WKT", &array));
        }
        let regions =
            block.each(|row| Ok((rule.region(shapes.read(&array, row)?)?, sizes.at(row))))?;
        let mut marks = shapes.marks_interior.then(Vec::new);
        let part = Part::of(regions, 0, |(region, size), ids| {
            tally.append(block, rule, &region, size, ids, &mut marks)
        })?;
        Ok((part, marks))
    })?;

    let (parts, marks): (Vec<_>, Vec<_>) = blocks.into_iter().unzip();
    let cells = Ragged::join(&job, (parts, nulls))?.lists(|ids| {
        let cells = write::cells::<R::Cell>(
            (ids, None),
            options.cell_type.unwrap_or(CellType::UInt64),
            options,
        )?;
        if !shapes.marks_interior {
            return Ok(cells);
        }
        let marks = Vec::from_iter(marks.into_iter().flatten().flatten());
        let marks = Arc::new(BooleanArray::new(which(&marks, |&it| it), None));
        Ok(write::pairs([("cell", cells), ("interior", marks)], None))
    })?;
    Ok(Covered { cells })
}

/// What all threads add to.
#[derive(Default)]
struct Tally {
    /// The cells that have been made, or are sure to be.
    cells: AtomicU64,
}

impl Tally {
    /// Appends the cells of a shape. After 16 strides, which is about a million cells, a lower bound on the
    /// shape's total is counted against `MAX_CELLS`, so that a shape that is far too large fails early.
    fn append<R: Rule>(
        &self,
        block: &Block<'_>,
        rule: &R,
        region: &R::Region,
        size: <R::Cell as ColumnCell>::Size,
        ids: &mut Vec<u64>,
        marks: &mut Option<Vec<bool>>,
    ) -> Result<()> {
        let mut cells = rule.cells(region, size, marks.is_some())?;
        let first = ids.len();
        let mut counted = 0;
        for stride in 1.. {
            for (cell, is_interior) in cells.by_ref().take(STRIDE) {
                ids.push(cell.into());
                if let Some(marks) = marks {
                    marks.push(is_interior);
                }
            }
            let made = ids.len() - first;
            let at_least =
                if stride == 16 { rule.at_least(region, size).min(MAX_CELLS + 1) } else { 0 };
            let more = at_least.max(made as u64).saturating_sub(counted);
            counted += more;
            if self.cells.fetch_add(more, Relaxed) + more > MAX_CELLS {
                return Err(Error::TooLarge);
            } else if made < stride * STRIDE {
                break;
            }
            block.check()?;
        }
        Ok(())
    }
}
