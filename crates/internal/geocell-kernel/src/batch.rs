//! The loops that take slices through a grid's kernels.
//!
//! From a place to its cell is a chain of about a hundred operations, each of which needs the result of
//! the one before. A processor does not look far enough ahead to start the next point while it waits. So
//! a kernel is cut into short loops over a *run* of registers. Their iterations are independent, and the
//! processor overlaps them.
//!
//! ```text
//! for each run of rows:
//!     for each register: check and wrap the degrees
//!     for each register: estimate the directions
//!     the grid's own loops: estimate the cells, and set a bit for each row in doubt
//!     for each such bit: redo that row by the exact path
//! ```
//!
//! The last rows are padded to a whole run, so there is no second copy of a kernel for them.

use fearless_simd::{dispatch, prelude::*};
use geocell_latlng::{BatchError, Lat, LatLng, Lng};

use crate::{
    InstructionSet,
    sphere::{Vectors, estimate_directions, in_range, lat_lngs},
};

/// The registers in a run.
pub const RUN: usize = 8;

/// The rows in a run of the widest registers, which have eight lanes. A `u64` has a bit for each row.
pub const MAX_ROWS: usize = 8 * RUN;

/// Something for each register of a run.
pub type Run<T> = [T; RUN];

/// A grid's way from places to its cells of one size.
pub trait Encoder: Copy {
    /// The grid's cell.
    type Cell: Copy;

    /// Returns the cell that holds `point`.
    fn exact(self, point: LatLng) -> Self::Cell;

    /// Writes a cell for each lane of a run of directions, and returns a bit for each one that is
    /// in doubt.
    fn estimate<S: Simd>(self, simd: S, points: &Run<Vectors<S>>, cells: &mut [Self::Cell]) -> u64;
}

/// A grid's way from its cells back to their centres.
pub trait Decoder: Copy {
    /// The grid's cell.
    type Cell: Copy;

    /// Returns the centre of one cell.
    fn center(self, cell: Self::Cell) -> LatLng;

    /// Writes a vector through the centre of each cell. There is one cell for each lane of the run.
    fn centers<S: Simd>(self, simd: S, cells: &[Self::Cell], vectors: &mut Run<Vectors<S>>);
}

/// Writes the cell of each row.
///
/// # Errors
///
/// If the slices differ in length, or at the first row that is not a place.
pub fn encode<E: Encoder>(
    set: InstructionSet,
    encoder: E,
    Lat(lats): Lat<&[f64]>,
    Lng(lngs): Lng<&[f64]>,
    cells: &mut [E::Cell],
) -> Result<(), BatchError> {
    same_lengths(lats.len(), lngs.len(), cells.len())?;
    let exact = |index| place_in_row(lats, lngs, index).map(|point| encoder.exact(point));
    encode_rows::<_, false>(set, encoder, lats, lngs, cells, &exact)
}

/// Writes an estimate for each row, or else what `exact` gives. With `SKIPS_BAD`, a row that is not a
/// place may keep any cell.
pub(crate) fn encode_rows<E: Encoder, const SKIPS_BAD: bool>(
    set: InstructionSet,
    encoder: E,
    lats: &[f64],
    lngs: &[f64],
    cells: &mut [E::Cell],
    exact: Exact<'_, E>,
) -> Result<(), BatchError> {
    let run = |lats: &[f64], lngs: &[f64], cells: &mut [E::Cell], exact: Exact<'_, E>| {
        let places = [lats, lngs];
        dispatch!(set.0, simd => encode_runs::<_, _, SKIPS_BAD>(simd, encoder, places, cells, exact))
    };
    let done = run(lats, lngs, cells, exact)?;
    let (lats, lngs, cells) = (&lats[done..], &lngs[done..], &mut cells[done..]);
    if cells.len() < FEW_ROWS {
        return (done..).zip(cells).try_for_each(|(row, cell)| exact(row).map(|it| *cell = it));
    }
    let mut last_cells = padded(cells);
    let exact = |row: usize| exact(done + row.min(cells.len() - 1));
    let result = run(&padded(lats), &padded(lngs), &mut last_cells, &exact);
    cells.copy_from_slice(&last_cells[..cells.len()]);
    result.map(drop)
}

/// The cell of a row, by its number.
type Exact<'a, E> = &'a dyn Fn(usize) -> Result<<E as Encoder>::Cell, BatchError>;

/// Fewer rows than this are done sooner one by one than in a padded run.
const FEW_ROWS: usize = 8;

/// The last rows of a batch, with the very last one repeated to fill a run.
fn padded<T: Copy>(rows: &[T]) -> [T; MAX_ROWS] {
    core::array::from_fn(|row| rows[row.min(rows.len() - 1)])
}

/// Encodes the rows that fill whole runs, and returns their number.
#[inline(always)]
fn encode_runs<S: Simd, E: Encoder, const SKIPS_BAD: bool>(
    simd: S,
    encoder: E,
    [lats, lngs]: [&[f64]; 2],
    cells: &mut [E::Cell],
    exact: Exact<'_, E>,
) -> Result<usize, BatchError> {
    let (lanes, rows) = (S::f64s::LEN, RUN * S::f64s::LEN);
    let zero = S::f64s::splat(simd, 0.0);
    let (mut angles, mut points, mut done) = ([[zero; 2]; RUN], [[zero; 3]; RUN], 0);
    let places = lats.chunks_exact(rows).zip(lngs.chunks_exact(rows));
    for ((lats, lngs), cells) in places.zip(cells.chunks_exact_mut(rows)) {
        let (mut out_of_range, mut skipped) = (0, 0);
        for (register, angles) in angles.iter_mut().enumerate() {
            let first = register * lanes;
            let lat = S::f64s::from_slice(simd, &lats[first..][..lanes]);
            let lng = S::f64s::from_slice(simd, &lngs[first..][..lanes]);
            let (wrapped, bits) = in_range::<S>(lat, lng);
            (*angles, out_of_range) = (wrapped, out_of_range | (bits << first));
            if SKIPS_BAD {
                skipped |= not_places::<S>(lat, lng) << first;
            }
        }
        for (point, &angles) in points.iter_mut().zip(&angles) {
            *point = estimate_directions::<S>(angles);
        }
        let mut in_doubt = (encoder.estimate(simd, &points, cells) | out_of_range) & !skipped;
        while in_doubt != 0 {
            let row = in_doubt.trailing_zeros() as usize;
            cells[row] = exact(done + row)?;
            in_doubt &= in_doubt - 1;
        }
        done += rows;
    }
    Ok(done)
}

/// A bit for each lane that [`LatLng::new`] would refuse.
#[inline(always)]
fn not_places<S: Simd>(lat: S::f64s, lng: S::f64s) -> u64 {
    (!(lat.abs().simd_le(90.0) & lng.abs().simd_lt(f64::INFINITY))).to_bitmask()
}

/// Writes the centre of each cell.
///
/// # Errors
///
/// If the slices differ in length.
pub fn decode<D: Decoder>(
    set: InstructionSet,
    decoder: D,
    cells: &[D::Cell],
    Lat(lats): Lat<&mut [f64]>,
    Lng(lngs): Lng<&mut [f64]>,
) -> Result<(), BatchError> {
    same_lengths(lats.len(), lngs.len(), cells.len())?;
    let run = |cells: &[D::Cell], lats: &mut [f64], lngs: &mut [f64]| {
        let places = [lats, lngs];
        dispatch!(set.0, simd => decode_runs(simd, decoder, cells, places))
    };
    let done = run(cells, lats, lngs);
    let (cells, lats, lngs) = (&cells[done..], &mut lats[done..], &mut lngs[done..]);
    if cells.len() < FEW_ROWS {
        for ((&cell, lat), lng) in cells.iter().zip(lats).zip(lngs) {
            let center = decoder.center(cell);
            (*lat, *lng) = (center.lat(), center.lng());
        }
    } else {
        let [mut last_lats, mut last_lngs] = [[0.0; MAX_ROWS]; 2];
        run(&padded(cells), &mut last_lats, &mut last_lngs);
        lats.copy_from_slice(&last_lats[..cells.len()]);
        lngs.copy_from_slice(&last_lngs[..cells.len()]);
    }
    Ok(())
}

/// Decodes the rows that fill whole runs, and returns their number.
#[inline(always)]
fn decode_runs<S: Simd, D: Decoder>(
    simd: S,
    decoder: D,
    cells: &[D::Cell],
    [lats, lngs]: [&mut [f64]; 2],
) -> usize {
    let (rows, mut vectors) = (RUN * S::f64s::LEN, [[S::f64s::splat(simd, 0.0); 3]; RUN]);
    let places = lats.chunks_exact_mut(rows).zip(lngs.chunks_exact_mut(rows));
    for (cells, (lats, lngs)) in cells.chunks_exact(rows).zip(places) {
        decoder.centers(simd, cells, &mut vectors);
        lat_lngs::<S>(&vectors, Lat(lats), Lng(lngs));
    }
    cells.len() / rows * rows
}

fn place_in_row(lats: &[f64], lngs: &[f64], index: usize) -> Result<LatLng, BatchError> {
    LatLng::new(Lat(lats[index]), Lng(lngs[index]))
        .map_err(|cause| BatchError::Row { index, cause })
}

pub(crate) fn same_lengths(lats: usize, lngs: usize, cells: usize) -> Result<(), BatchError> {
    if lats == cells && lngs == cells {
        Ok(())
    } else {
        Err(BatchError::Lengths { lats, lngs, cells })
    }
}
