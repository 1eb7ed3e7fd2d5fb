//! From directions to cells, for a run of points at a time.
//!
//! The steps and their terms (height, shadow, reach) are those of [`crate::projection`]. Each line here is
//! a short loop over the run, with a point in each lane of a register:
//!
//! ```text
//! height, face  = the largest dot product with a face's centre                  greatest_height
//! p, q          = the shadows on that face                                      project
//! centre, reach = the nearest lattice point, and how near an edge the point is  nearest
//! for each resolution, from the cell's own up to 1:                             climb
//!     parent = round(centre / radix)
//!     digit  = that of the step (centre − parent × radix)
//!     centre = parent
//! index         = the last centre's base cell, and the digits in its frame      BaseView
//! ```
//!
//! One point alone gets four digits at a time from a table in base 49. A register cannot read a table
//! quickly, but it can multiply and round, so a batch climbs one resolution at a time in floating point.

use std::ops::RangeInclusive;

use fearless_simd::{SimdFloatElement, prelude::*};
use geocell_kernel::{Encoder, MAX_ROWS, RUN, Run, Vectors};
use h3_lattice::{BaseView, Digits, LatticeFace, Vector};

use super::frame_axis;
use crate::{
    CellIndex, LatLng,
    projection::{FACE_TAG, OPPOSITES, Projection},
    tables::FRAMES,
};

/// The `i` and `j` of a point of the lattice in each lane. Floats hold such whole numbers exactly.
type Centers<S> = [<S as Simd>::f64s; 2];

impl Encoder for &Projection {
    type Cell = CellIndex;

    fn exact(self, point: LatLng) -> CellIndex {
        self.encode_exactly(point)
    }

    #[inline(always)]
    fn estimate<S: Simd>(self, simd: S, points: &Run<Vectors<S>>, cells: &mut [CellIndex]) -> u64 {
        let (lanes, zero) = (S::f64s::LEN, S::f64s::splat(simd, 0.0));
        let mut heights = [zero; RUN];
        for (height, &point) in heights.iter_mut().zip(points) {
            *height = greatest_height::<S>(point);
        }
        let (mut faces, mut shadows) = ([LatticeFace(0); MAX_ROWS], [[zero; 2]; RUN]);
        for (register, faces) in faces.chunks_exact_mut(lanes).take(RUN).enumerate() {
            for (face, &height) in faces.iter_mut().zip(heights[register].as_slice()) {
                *face = tagged_face(height);
            }
            shadows[register] =
                project::<S>(self, faces, heights[register].abs(), points[register]);
        }
        let (mut centers, mut in_doubt) = ([[zero; 2]; RUN], 0);
        for (register, &shadows) in shadows.iter().enumerate() {
            let (center, reach) = nearest::<S>(shadows);
            centers[register] = center;
            in_doubt |= reach.simd_ge(self.safe_reach).to_bitmask() << (register * lanes);
        }

        index::<S>(&faces, centers, self.resolution, cells);
        in_doubt
    }
}

/// Writes the index of each cell, given its face and its centre there.
#[inline(always)]
fn index<S: Simd>(
    faces: &[LatticeFace; MAX_ROWS],
    mut centers: Run<Centers<S>>,
    resolution: u8,
    cells: &mut [CellIndex],
) {
    let low = climb::<S, S::f64s, RUN>(&mut centers, COARSE + 1..=resolution, 15);
    // From here on the numbers are small enough for `f32`, of which a register holds twice as many.
    let mut coarse = [[low[0].narrow(low[0]); 2]; RUN / 2];
    for (coarse, &[a, b]) in coarse.iter_mut().zip(centers.as_chunks().0) {
        *coarse = [a[0].narrow(b[0]), a[1].narrow(b[1])];
    }
    let high = climb::<S, S::f32s, _>(&mut coarse, 1..=resolution.min(COARSE), COARSE);

    let mut columns = [[0; MAX_ROWS]; 4];
    for (pair, &[i, j]) in coarse.iter().enumerate() {
        let wholes = [i, j, high[pair], low[2 * pair].narrow(low[2 * pair + 1])];
        for (whole, column) in wholes.into_iter().zip(&mut columns) {
            whole
                .to_int::<S::i32s>()
                .store_slice(&mut column[pair * S::i32s::LEN..][..S::i32s::LEN]);
        }
    }

    // The look-ups have a loop of their own, so that the last one compiles to vector code.
    let ([base_i, base_j, high, low], rows) = (&columns, RUN * S::f64s::LEN);
    let mut views = [BaseView::default(); MAX_ROWS];
    for row in 0..rows {
        views[row] = BaseView::new(faces[row], Vector::new(base_i[row].into(), base_j[row].into()));
    }
    for (row, cell) in cells.iter_mut().enumerate().take(rows) {
        let number = (i64::from(high[row]) << (3 * (15 - COARSE))) + i64::from(low[row]);
        *cell = views[row].cell(Digits::from_balanced(number), resolution).0.into();
    }
}

/// Of the dot products with the centres of faces 0 to 9, the one furthest from zero. If it is negative,
/// the point is over the opposite face.
///
/// The face's number takes the place of its last four bits, so one comparison finds both. That moves a
/// height by under 4e-15 of itself, which is less than `VECTOR_ERROR` has to spare.
#[inline(always)]
fn greatest_height<S: Simd>([x, y, z]: Vectors<S>) -> S::f64s {
    let [mut highest, mut lowest] = [S::f64s::splat(x.token(), 0.0); 2];
    for (face, &[[a, b, c], ..]) in FRAMES[..10].iter().enumerate() {
        let height = x.mul_add(a, y.mul_add(b, z * c));
        let tagged = S::f64s::from_bits((height.to_bits() & !FACE_TAG) | face as u64);
        (highest, lowest) = (highest.max(tagged), lowest.min(tagged));
    }
    highest.simd_gt(-lowest).select(highest, lowest)
}

/// The face that [`greatest_height`] wrote into a height.
#[inline(always)]
fn tagged_face(height: f64) -> LatticeFace {
    /// Indexed by the four bits of the tag, and then the sign.
    const FACES: [u8; 32] = {
        let (mut faces, mut face) = ([0; 32], 0);
        while face < 10 {
            (faces[2 * face], faces[2 * face + 1]) = (face as u8, OPPOSITES[face]);
            face += 1;
        }
        faces
    };
    LatticeFace(FACES[height.to_bits().rotate_left(1) as usize % FACES.len()])
}

/// The shadows of each lane on its face.
#[inline(always)]
fn project<S: Simd>(
    projection: &Projection,
    faces: &[LatticeFace],
    height: S::f64s,
    point: Vectors<S>,
) -> [S::f64s; 2] {
    let simd = height.token();
    let along_i = dot::<S>(frame_axis(simd, faces, 1), point);
    let along_j = dot::<S>(frame_axis(simd, faces, 2), point);
    let ([[a, b], [c, d]], scale) = (projection.matrix, height.recip());
    [along_i.mul_add(a, along_j * b) * scale, along_i.mul_add(c, along_j * d) * scale]
}

#[inline(always)]
fn dot<S: Simd>(a: Vectors<S>, b: Vectors<S>) -> S::f64s {
    a[0].mul_add(b[0], a[1].mul_add(b[1], a[2] * b[2]))
}

/// The nearest centre of a cell, and the reach from there.
#[inline(always)]
fn nearest<S: Simd>([p, q]: [S::f64s; 2]) -> (Centers<S>, S::f64s) {
    // The 2 is that of the formula for `i`. A third is not exact in binary, and the extra half keeps a
    // multiple of 3 from coming out just below its quotient.
    const OFFSET: f64 = 2.0 + 0.5;
    let between = (p + q).floor() + OFFSET;
    let i = ((p.floor() + between) * (1.0 / 3.0)).floor();
    let j = ((q.floor() + between) * (1.0 / 3.0)).floor();
    let (p, q) = (p - (i + i - j), q - (j + j - i));
    ([i, j], p.abs().max(q.abs()).max((p + q).abs()))
}

/// The finest resolution that is climbed in `f32`, whose 24 bits hold eight digits exactly.
const COARSE: u8 = 8;

/// Moves each centre up through some resolutions, from child to parent. Returns the balanced digits as
/// a number in base 8, whose last place is that of the resolution `last`.
///
/// A child is its parent times the radix, plus a step. Divided by the radix, a step has coordinates of
/// at most 3/7, so rounding the quotient gives the parent unless its own error reaches 1/14. That error
/// is below 1e-8 in `f64`, where coordinates are below 2²³, and below 2e-3 in `f32`, where they are below
/// 2¹³. The rest is arithmetic on whole numbers below 2²³, which is exact.
#[inline(always)]
fn climb<S: Simd, V: SimdFloat<S>, const N: usize>(
    centers: &mut [[V; 2]; N],
    resolutions: RangeInclusive<u8>,
    last: u8,
) -> [V; N] {
    let mut steps = [V::splat(centers[0][0].token(), 0_i8.into()); N];
    let mut place = V::Element::from(1_i8);
    for resolution in (*resolutions.start()..=last).rev() {
        if resolution <= *resolutions.end() {
            let Radix { inverse: [[a, b], [c, d]], gains } = Radix::<V::Element>::of(resolution);
            for (center, steps) in centers.iter_mut().zip(&mut steps) {
                let [i, j] = *center;
                let parent_i = i.mul_add(a, j * b).round_ties_even();
                let parent_j = i.mul_add(c, j * d).round_ties_even();
                let step = parent_j.mul_add(
                    gains[3],
                    parent_i.mul_add(gains[2], i.mul_add(gains[0], j * gains[1])),
                );
                (*center, *steps) = ([parent_i, parent_j], step.mul_add(place, *steps));
            }
        }
        place *= V::Element::from(8_i8);
    }
    steps
}

/// The step from one resolution to the one above, as factors.
#[derive(Clone, Copy)]
struct Radix<F> {
    /// The matrix that divides by the radix: it multiplies by the conjugate, and divides by 7.
    inverse: [[F; 2]; 2],
    /// The balanced digit is linear in `child − parent × radix`. These are its coefficients for the child's
    /// `i` and `j`, and for the parent's.
    gains: [F; 4],
}

impl<F: SimdFloatElement> Radix<F> {
    #[inline(always)]
    fn of(resolution: u8) -> Self {
        let (one, omega) = (Vector::new(1, 0), Vector::new(0, 1));
        let new = |radix: Vector| {
            let (of_i, of_j) = (radix.conjugate(), radix.conjugate() * omega);
            let seventh = |whole: i64| F::from(whole as i8) / F::from(7_i8);
            Self {
                inverse: [[seventh(of_i.i), seventh(of_j.i)], [seventh(of_i.j), seventh(of_j.j)]],
                gains: [one, omega, radix * -1, omega * radix * -1]
                    .map(|it| F::from(Digits::balanced(it) as i8)),
            }
        };
        [new(Vector::radix(0)), new(Vector::radix(1))][usize::from(resolution % 2)]
    }
}
