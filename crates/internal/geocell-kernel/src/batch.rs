//! The loops that run a grid's kernels over slices.

use fearless_simd::{dispatch, prelude::*};
use geocell_latlng::{BatchError, Lat, LatLng, Lng};

use crate::{
    InstructionSet,
    sphere::{Vectors, estimate_unit_vectors, lat_lngs},
};

/// A grid's way from places to its cells of one size.
pub trait Encoder: Copy {
    /// The grid's cell.
    type Cell;

    /// Returns the cell that holds `point`.
    fn exact(self, point: LatLng) -> Self::Cell;

    /// Writes a cell for each lane of `points`, and returns a bit for each one that is in doubt.
    ///
    /// Two registers of points fill one register of 32-bit integers. A lane may hold anything,
    /// NaN included; its cell must be valid all the same.
    fn estimate<S: Simd>(self, simd: S, points: [Vectors<S>; 2], cells: &mut [Self::Cell]) -> u64;
}

/// A grid's way from its cells back to their centres.
pub trait Decoder: Copy {
    /// The grid's cell.
    type Cell: Copy;

    /// Returns a vector through the centre of each cell. There is one cell for each lane.
    fn centers<S: Simd>(self, simd: S, cells: &[Self::Cell]) -> Vectors<S>;
}

/// The most `f64` lanes that any instruction set has.
const MAX_LANES: usize = 8;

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
    let exact = |index: usize| match LatLng::new(Lat(lats[index]), Lng(lngs[index])) {
        Ok(point) => Ok(encoder.exact(point)),
        Err(cause) => Err(BatchError::Row { index, cause }),
    };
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
    exact: &dyn Fn(usize) -> Result<E::Cell, BatchError>,
) -> Result<(), BatchError> {
    let done = dispatch!(set.0, simd => encode_blocks::<_, _, SKIPS_BAD>(simd, encoder, lats, lngs, cells, exact))?;
    for (index, cell) in cells.iter_mut().enumerate().skip(done) {
        *cell = exact(index)?;
    }
    Ok(())
}

/// Encodes the rows that fill whole blocks, and returns their number.
#[inline(always)]
fn encode_blocks<S: Simd, E: Encoder, const SKIPS_BAD: bool>(
    simd: S,
    encoder: E,
    lats: &[f64],
    lngs: &[f64],
    cells: &mut [E::Cell],
    exact: &dyn Fn(usize) -> Result<E::Cell, BatchError>,
) -> Result<usize, BatchError> {
    // One long chain of operations would stall the processor. It overlaps the turns of two short loops.
    const RUN: usize = 8;
    let (lanes, block) = (S::f64s::LEN, 2 * S::f64s::LEN);
    let mut run = [([[S::f64s::splat(simd, 0.0); 3]; 2], 0, 0); RUN];
    let mut done = 0;
    while cells.len() - done >= block {
        let run = &mut run[..((cells.len() - done) / block).min(RUN)];
        let rows = lats[done..].chunks_exact(block).zip(lngs[done..].chunks_exact(block));
        for (loaded, (lats, lngs)) in run.iter_mut().zip(rows) {
            let (low, bad_low) = load(simd, &lats[..lanes], &lngs[..lanes]);
            let (high, bad_high) = load(simd, &lats[lanes..], &lngs[lanes..]);
            let skipped = if SKIPS_BAD {
                not_places(simd, &lats[..lanes], &lngs[..lanes])
                    | (not_places(simd, &lats[lanes..], &lngs[lanes..]) << lanes)
            } else {
                0
            };
            *loaded = ([low, high], bad_low | (bad_high << lanes), skipped);
        }
        for (&(points, bad, skipped), cells) in
            run.iter().zip(cells[done..].chunks_exact_mut(block))
        {
            let mut in_doubt = (encoder.estimate(simd, points, cells) | bad) & !skipped;
            while in_doubt != 0 {
                let lane = in_doubt.trailing_zeros() as usize;
                cells[lane] = exact(done + lane)?;
                in_doubt &= in_doubt - 1;
            }
            done += block;
        }
    }
    Ok(done)
}

#[inline(always)]
fn load<S: Simd>(simd: S, lats: &[f64], lngs: &[f64]) -> (Vectors<S>, u64) {
    estimate_unit_vectors::<S>(S::f64s::from_slice(simd, lats), S::f64s::from_slice(simd, lngs))
}

/// A bit for each lane that [`LatLng::new`] would refuse.
#[inline(always)]
fn not_places<S: Simd>(simd: S, lats: &[f64], lngs: &[f64]) -> u64 {
    let (lat, lng) = (S::f64s::from_slice(simd, lats), S::f64s::from_slice(simd, lngs));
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
        dispatch!(set.0, simd => decode_blocks(simd, decoder, cells, lats, lngs));
    };
    let (done, left) = (cells.len() / MAX_LANES * MAX_LANES, cells.len() % MAX_LANES);
    run(&cells[..done], &mut lats[..done], &mut lngs[..done]);
    if left > 0 {
        let padded: [_; MAX_LANES] = core::array::from_fn(|lane| cells[done + lane % left]);
        let [mut last_lats, mut last_lngs] = [[0.0; MAX_LANES]; 2];
        run(&padded, &mut last_lats, &mut last_lngs);
        lats[done..].copy_from_slice(&last_lats[..left]);
        lngs[done..].copy_from_slice(&last_lngs[..left]);
    }
    Ok(())
}

#[inline(always)]
fn decode_blocks<S: Simd, D: Decoder>(
    simd: S,
    decoder: D,
    cells: &[D::Cell],
    lats: &mut [f64],
    lngs: &mut [f64],
) {
    let lanes = S::f64s::LEN;
    let rows = lats.chunks_exact_mut(lanes).zip(lngs.chunks_exact_mut(lanes));
    for (cells, (lats, lngs)) in cells.chunks_exact(lanes).zip(rows) {
        let (Lat(lat), Lng(lng)) = lat_lngs::<S>(decoder.centers(simd, cells));
        lat.store_slice(lats);
        lng.store_slice(lngs);
    }
}

pub(crate) fn same_lengths(lats: usize, lngs: usize, cells: usize) -> Result<(), BatchError> {
    if lats == cells && lngs == cells {
        Ok(())
    } else {
        Err(BatchError::Lengths { lats, lngs, cells })
    }
}
