//! The cells of each row's shape.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use arrow_array::{Array, ArrayRef, BooleanArray, cast::AsArray};
use arrow_schema::{DataType, Field};
use geocell_shape::{
    ColumnMetadata, Conventions, Reader, Shape, ShapeError,
    geojson::{Members, Wkb},
    well_known,
};

use super::lists::STRIDE;
use crate::{
    CellType, Column, Edges, Error, MAX_CELLS, Options, WideEdges,
    block::{Block, which},
    error::Result,
    grid::{Covering, ShapeCells, batch::ColumnCell},
    job::Job,
    read::wrong_type,
    write::{self, Part, Ragged},
};

/// A column of WKB, WKT or GeoJSON in degrees, and how it is meant. [`From`] makes one with the defaults, of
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
        let mut reader = Reader::new(self.given.or(self.stated.conventions()));
        // WKB starts with its byte order, which is 0 or 1, and text never does.
        let read = match (bytes, bytes.trim_ascii_start()) {
            ([] | [0 | 1, ..], _) => {
                well_known::read_binary(bytes, self.assumes_wgs84, &mut reader)
            }
            (_, [b'{', ..]) => {
                let text = String::from_utf8_lossy(bytes);
                let wkb =
                    Members::parse(&text).and_then(|object| Wkb::flat(&object, self.assumes_wgs84));
                well_known::read_binary(&wkb.map_err(|error| error.to_string())?, true, &mut reader)
            }
            _ => well_known::read_text(bytes, self.assumes_wgs84, &mut reader),
        };
        match read {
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

/// Guesses for `Job::weighing`: the number of cells in one shape, and the least in a whole call. They give
/// blocks of up to 16 rows, and at least 256 blocks if there are that many rows. Shapes differ widely in
/// cost, so small blocks share the work more evenly among threads.
const SHAPE_WORK: u64 = 1 << 15;
const MIN_WORK: u64 = 1 << 27;

pub(crate) fn cover<C: ColumnCell>(
    shapes: &Shapes,
    sizes: &Column,
    covering: impl Fn(C::Size) -> Covering + Sync,
    options: &Options,
) -> Result<ArrayRef> {
    if !shapes.assumes_wgs84 {
        shapes.stated.check_system().map_err(|system| Error::System(system.to_string()))?;
    }
    let job = Job::new(options, [&shapes.column, sizes])?;
    let work = (SHAPE_WORK * job.len as u64).max(MIN_WORK);
    let job = job.weighing(work);
    let total = AtomicU64::new(0);
    let (blocks, nulls) = job.blocks(|block| {
        let (array, sizes) = (block.array_of_no_numbers(&shapes.column)?, block.sizes::<C>(sizes)?);
        let is_binary = matches!(
            array.data_type(),
            DataType::Binary | DataType::LargeBinary | DataType::BinaryView
        );
        if !is_binary && !array.data_type().is_string() && !array.data_type().is_null() {
            return Err(wrong_type("shapes are WKB, WKT or GeoJSON", &array));
        }
        let prepared = block.each(|row| {
            covering(sizes.at(row)).of(shapes.read(&array, row)?).map_err(|error| error.to_string())
        })?;
        let mut marks = shapes.marks_interior.then(Vec::new);
        let part =
            Part::of(prepared, 0, |shape, ids| append(block, &shape, &total, ids, &mut marks))?;
        Ok((part, marks))
    })?;

    let (parts, marks): (Vec<_>, Vec<_>) = blocks.into_iter().unzip();
    Ragged::join(&job, (parts, nulls))?.lists(|ids| {
        let cells =
            write::cells::<C>((ids, None), options.cell_type.unwrap_or(CellType::UInt64), options)?;
        if !shapes.marks_interior {
            return Ok(cells);
        }
        let marks = Vec::from_iter(marks.into_iter().flatten().flatten());
        let marks = Arc::new(BooleanArray::new(which(&marks, |&it| it), None));
        Ok(write::pairs([("cell", cells), ("interior", marks)], None))
    })
}

/// Appends the cells of a shape. `total` counts those that all threads have made, or are sure to make. After
/// 16 strides, which is about a million cells, a lower bound for the shape is counted, so that one that is far
/// too large fails early.
fn append(
    block: &Block<'_>,
    shape: &ShapeCells,
    total: &AtomicU64,
    ids: &mut Vec<u64>,
    marks: &mut Option<Vec<bool>>,
) -> Result<()> {
    let mut cells = shape.cells(marks.is_some())?;
    let first = ids.len();
    let mut counted = 0;
    for stride in 1.. {
        for (cell, is_interior) in cells.by_ref().take(STRIDE) {
            ids.push(cell);
            if let Some(marks) = marks {
                marks.push(is_interior);
            }
        }
        let made = ids.len() - first;
        let at_least = if stride == 16 { shape.at_least().min(MAX_CELLS + 1) } else { 0 };
        let more = at_least.max(made as u64).saturating_sub(counted);
        counted += more;
        if total.fetch_add(more, Relaxed) + more > MAX_CELLS {
            return Err(Error::TooLarge);
        } else if made < stride * STRIDE {
            break;
        }
        block.check()?;
    }
    Ok(())
}
