//! The cells of each row's shape or circle.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use arrow_array::{ArrayRef, BooleanArray};
use h3_grid::{Circle, Lat, LatLng, Lng, Shape};

use crate::{
    CellType, Column, Error, MAX_CELLS, Options, Shapes,
    block::{Block, Rows, which},
    error::Result,
    grid::{Covering, ShapeCells, batch::ColumnCell},
    job::Job,
    write::{self, Part, Ragged, STRIDE},
};

/// What is covered.
pub(crate) enum Areas {
    Shapes(Shapes),
    /// Latitudes, longitudes and metres.
    Circles {
        columns: [Column; 3],
        marks_interior: bool,
    },
}

impl Areas {
    fn columns(&self) -> &[Column] {
        match self {
            Self::Shapes(shapes) => std::slice::from_ref(&shapes.column),
            Self::Circles { columns, .. } => columns,
        }
    }

    const fn marks_interior(&self) -> bool {
        match self {
            Self::Shapes(Shapes { marks_interior, .. }) | Self::Circles { marks_interior, .. } => {
                *marks_interior
            }
        }
    }

    /// Reads a block, and has `prepare` take each row and its shape.
    fn read(
        &self,
        block: &mut Block<'_>,
        prepare: impl Fn(usize, Shape) -> Result<ShapeCells>,
    ) -> Result<Rows<ShapeCells>> {
        type Cause = Box<dyn std::error::Error>;
        match self {
            Self::Shapes(shapes) => {
                let array = shapes.array(block)?;
                block.each(|row| Ok::<_, Cause>(prepare(row, shapes.read(&array, row)?)?))
            }
            Self::Circles { columns: [lats, lngs, metres], .. } => {
                let metres = block.numbers(metres, "metres are numbers")?;
                let [lats, lngs] = block.places(lats, lngs)?;
                block.each(|row| {
                    let circle =
                        Circle::new(LatLng::new(Lat(lats[row]), Lng(lngs[row]))?, metres[row])?;
                    Ok::<_, Cause>(prepare(row, circle.into())?)
                })
            }
        }
    }
}

/// Guesses for `Job::weighing`: the number of cells in one shape, and the least in a whole call. They give
/// blocks of up to 16 rows, and at least 256 blocks if there are that many rows. Shapes differ widely in
/// cost, so small blocks share the work more evenly among threads.
const SHAPE_WORK: u64 = 1 << 15;
const MIN_WORK: u64 = 1 << 27;

pub(crate) fn cover<C: ColumnCell>(
    areas: &Areas,
    sizes: &Column,
    covering: impl Fn(C::Size) -> Covering + Sync,
    options: &Options,
) -> Result<ArrayRef> {
    if let Areas::Shapes(shapes) = areas {
        shapes.check_system()?;
    }
    let job = Job::new(options, areas.columns().iter().chain([sizes]))?;
    let work = (SHAPE_WORK * job.len as u64).max(MIN_WORK);
    let job = job.weighing(work);
    let total = AtomicU64::new(0);
    let (blocks, nulls) = job.blocks(|block| {
        let sizes = block.sizes::<C>(sizes)?;
        let prepared = areas.read(block, |row, shape| covering(sizes.at(row)).of(shape))?;
        let mut marks = areas.marks_interior().then(Vec::new);
        let part =
            Part::of(prepared, 0, |shape, ids| append(block, &shape, &total, ids, &mut marks))?;
        Ok((part, marks))
    })?;

    let (parts, marks): (Vec<_>, Vec<_>) = blocks.into_iter().unzip();
    Ragged::join(&job, (parts, nulls))?.lists(|ids| {
        let cells =
            write::cells::<C>((ids, None), options.cell_type.unwrap_or(CellType::UInt64), options)?;
        if !areas.marks_interior() {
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
