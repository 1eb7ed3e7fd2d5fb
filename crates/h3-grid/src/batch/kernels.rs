//! The steps of `projection`, on a register of points.

use fearless_simd::prelude::*;
use geocell_kernel::{Decoder, Encoder, Vectors};
use h3_lattice::{Blocks, Cell, Face, Vector};

use crate::{
    CellIndex, LatLng,
    projection::{Grid, OPPOSITES, to_xyz},
    raw,
    tables::FRAMES,
};

impl Encoder for &Grid {
    type Cell = CellIndex;

    fn exact(self, point: LatLng) -> CellIndex {
        self.encode_exactly(point)
    }

    #[inline(always)]
    fn estimate<S: Simd>(self, _: S, [low, high]: [Vectors<S>; 2], cells: &mut [CellIndex]) -> u64 {
        let halves = [Rounded::<S>::new(self, low), Rounded::<S>::new(self, high)];
        for (half, cells) in halves.iter().zip(cells.chunks_exact_mut(S::f64s::LEN)) {
            for (lane, cell) in cells.iter_mut().enumerate() {
                let [i, j] =
                    [half.above[0][lane], half.above[1][lane]].map(|it| i64::from(it as i32));
                let position = Blocks { above: Vector::new(i, j), places: half.places[lane] };
                *cell = CellIndex::from(
                    Cell::from_blocks(Face(half.face[lane] as u8), position, self.resolution).0,
                );
            }
        }
        halves[0].in_doubt | (halves[1].in_doubt << S::f64s::LEN)
    }
}

/// The nearest points of the lattice.
struct Rounded<S: Simd> {
    face: S::u64s,
    /// The fields of [`Blocks`], in the low bits.
    above: [S::u64s; 2],
    places: S::u64s,
    in_doubt: u64,
}

impl<S: Simd> Rounded<S> {
    #[inline(always)]
    fn new(grid: &Grid, vector: Vectors<S>) -> Self {
        let simd = vector[0].token();
        let (face, height) = nearest_face::<S>(vector);
        let (along_i, along_j) = (along::<S>(face, 1, vector), along::<S>(face, 2, vector));
        let ([[a, b], [c, d]], scale) = (grid.matrix, height.recip());
        let (p, q) =
            (along_i.mul_add(a, along_j * b) * scale, along_i.mul_add(c, along_j * d) * scale);

        // What was not a place has no cell, and is sent to the centre of its face.
        let (is_sound, zero) =
            (height.simd_gt(0.79) & height.simd_lt(1.01), S::f64s::splat(simd, 0.0));
        let (p, q) = (is_sound.select(p, zero), is_sound.select(q, zero));
        let between = (p + q).floor() + 2.5;
        let i = ((p.floor() + between) * (1.0 / 3.0)).floor();
        let j = ((q.floor() + between) * (1.0 / 3.0)).floor();
        let (p, q) = (p - (i + i - j), q - (j + j - i));
        let reach = p.abs().max(q.abs()).max((p + q).abs());

        // These products and quotients are whole numbers that a float holds exactly.
        let unit = Vector::unit(grid.resolution);
        let (unit_i, unit_j) = ((unit.i / 3) as f64, (unit.j / 3) as f64);
        let mut rest = [i * unit_i - j * unit_j, i * unit_j + j * (unit_i - unit_j)];
        let mut places = zero;
        for place in 0..4 {
            let above = [floor_over_49::<S>(rest[0]), floor_over_49::<S>(rest[1])];
            let (i, j) = (above[0].mul_add(-49.0, rest[0]), above[1].mul_add(-49.0, rest[1]));
            (places, rest) =
                (i.mul_add(50.0, j).mul_add((1_u64 << (12 * place)) as f64, places), above);
        }
        let in_doubt = reach.simd_ge(grid.safe_reach).to_bitmask();
        Self {
            face,
            above: [low_bits::<S>(rest[0]), low_bits::<S>(rest[1])],
            places: low_bits::<S>(places),
            in_doubt,
        }
    }
}

#[inline(always)]
fn floor_over_49<S: Simd>(whole: S::f64s) -> S::f64s {
    whole.mul_add(1.0 / 49.0, 0.5 / 49.0).floor()
}

/// Adding 1.5 × 2⁵² leaves a whole number in the low bits of the sum.
#[inline(always)]
fn low_bits<S: Simd>(whole: S::f64s) -> S::u64s {
    (whole + (3_u64 << 51) as f64).to_bits()
}

/// The face, and the dot product with its centre, whose last five bits carry the face's number.
#[inline(always)]
fn nearest_face<S: Simd>([x, y, z]: Vectors<S>) -> (S::u64s, S::f64s) {
    let simd = x.token();
    let mut best = S::f64s::splat(simd, 0.0);
    for (face, opposite) in (0..).zip(OPPOSITES) {
        let [a, b, c] = FRAMES[face as usize][0];
        let height = x.mul_add(a, y.mul_add(b, z * c));
        let (front, back) = (S::u64s::splat(simd, face), S::u64s::splat(simd, opposite.into()));
        let tagged = (height.abs().to_bits() & !31) | height.simd_lt(0.0).select(back, front);
        best = best.max(S::f64s::from_bits(tagged));
    }
    ((best.to_bits() & 31).min(19), best)
}

/// The dot product with one axis of each lane's face.
#[inline(always)]
fn along<S: Simd>(face: S::u64s, axis: usize, vector: Vectors<S>) -> S::f64s {
    let mut sum = S::f64s::splat(face.token(), 0.0);
    for (k, component) in vector.into_iter().enumerate() {
        let factor = S::f64s::from_fn(face.token(), |lane| FRAMES[face[lane] as usize][axis][k]);
        sum = component.mul_add(factor, sum);
    }
    sum
}

#[derive(Clone, Copy)]
pub(super) struct ToCenter;

impl Decoder for ToCenter {
    type Cell = CellIndex;

    #[inline(always)]
    fn centers<S: Simd>(self, simd: S, cells: &[CellIndex]) -> Vectors<S> {
        let mut vectors = [S::f64s::splat(simd, 0.0); 3];
        for (lane, &cell) in cells.iter().enumerate() {
            [vectors[0][lane], vectors[1][lane], vectors[2][lane]] =
                to_xyz(raw(cell).pose().center);
        }
        vectors
    }
}
