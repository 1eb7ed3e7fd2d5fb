//! From directions to cells, for a run of points at a time, without a branch or a table.
//!
//! Each line is a short loop over the run, with a point in each lane of a register:
//!
//! ```text
//! face, u, v = the largest of x, y and z, and the other two divided by it      on_face
//! s, t       = u and v, warped to run from 0 to 1 and to even out areas        warp
//! i, j       = the first bits of s and t
//! in doubt   = whether the next bits are nearly all zeros or all ones          EdgeGuard
//! position   = the place of i and j along the Hilbert curve                    scan::positions
//! ```
//!
//! No float is converted to an integer. `1 + s` is between 1 and 2, so its exponent is fixed and its
//! mantissa is `s` in binary: the cell's column, and then the point's place within the cell.

use fearless_simd::prelude::*;
use geocell_kernel::{Encoder, MAX_ROWS, RUN, Run, Vectors};

use super::scan;
use crate::{
    CellId, LatLng, Level,
    cell::{FACE_BITS, FACE_SHIFT},
    estimate::{EdgeGuard, F64_MANTISSA},
};

/// The bits that an `f32` stores of its fraction.
const F32_MANTISSA: u32 = f32::MANTISSA_DIGITS - 1;

#[derive(Clone, Copy)]
pub(super) struct ToLevel(pub(super) Level);

impl Encoder for ToLevel {
    type Cell = CellId;

    fn exact(self, point: LatLng) -> CellId {
        CellId::from_lat_lng(point, self.0)
    }

    #[inline(always)]
    fn estimate<S: Simd>(self, simd: S, points: &Run<Vectors<S>>, cells: &mut [CellId]) -> u64 {
        let zero = S::f64s::splat(simd, 0.0);
        let (mut faces, mut uv) = ([zero.to_bits(); RUN], [[zero; 2]; RUN]);
        for (register, &point) in points.iter().enumerate() {
            (faces[register], uv[register]) = on_face::<S>(point);
        }
        let mut positions = [zero.to_bits(); RUN];
        let in_doubt = if self.0 <= COARSE {
            coarse_positions::<S>(&uv, self.0, &mut positions)
        } else {
            fine_positions::<S>(&uv, self.0, &mut positions)
        };

        let mut bits = [0; MAX_ROWS];
        for (register, bits) in bits.chunks_exact_mut(S::u64s::LEN).take(RUN).enumerate() {
            (faces[register] | (positions[register] >> FACE_BITS)).store_slice(bits);
        }
        for (cell, &bits) in cells.iter_mut().zip(&bits) {
            *cell = CellId::at_level(bits, self.0);
        }
        in_doubt
    }
}

/// Writes each point's position on the curve, and returns a bit for each one that is near an edge.
#[inline(always)]
fn fine_positions<S: Simd>(
    uv: &Run<[S::f64s; 2]>,
    level: Level,
    positions: &mut Run<S::u64s>,
) -> u64 {
    let (guard, mut st, mut in_doubt) = (EdgeGuard::new(level), [[positions[0]; 2]; RUN], 0);
    for (register, &[u, v]) in uv.iter().enumerate() {
        let (s, t) = (warp(u).to_bits(), warp(v).to_bits());
        let near_edge = ((s + EdgeGuard::MARGIN) & guard.mask).simd_eq(0)
            | ((t + EdgeGuard::MARGIN) & guard.mask).simd_eq(0);
        in_doubt |= near_edge.to_bitmask() << (register * S::u64s::LEN);
        st[register] = [s >> (F64_MANTISSA - u32::BITS), t >> (F64_MANTISSA - u32::BITS)];
    }
    // Two registers of points fill one of 32-bit coordinates.
    for (&[low, high], positions) in st.as_chunks().0.iter().zip(positions.as_chunks_mut().0) {
        let (front, back) =
            scan::positions::<S, S::u32s>(low[0].narrow(high[0]), low[1].narrow(high[1]));
        *positions = [front.bitcast(), back.bitcast()];
    }
    in_doubt
}

/// The last level for [`coarse_positions`]. One point in 64 is in doubt there, and beyond it redoing
/// those would cost more than is saved.
const COARSE: Level = Level(14);

/// [`fine_positions`] with `f32` square roots and 16-bit coordinates, which fit twice as many in a register.
///
/// The margin is wider, to cover these errors in `1 + s`, in units of 2⁻²⁵:
///
/// | Cause | Error |
/// |---|--:|
/// | Narrowing `u` to `f32`, times ¾ | ¾ |
/// | Rounding the sum under the root, whose slope is at most 1 | 2 |
/// | Rounding the root | 1 |
/// | Rounding the last sum, which is above 1 | 2 |
///
/// That makes 5¾, or under 1½ of the result's last bit, which is worth 2⁻²³. The error of `u` itself is too
/// small to show. So a point that is 2 such bits from every edge is safe.
#[inline(always)]
fn coarse_positions<S: Simd>(
    uv: &Run<[S::f64s; 2]>,
    level: Level,
    positions: &mut Run<S::u64s>,
) -> u64 {
    const MARGIN: u32 = 2;
    let mask = (1 << (F32_MANTISSA - u32::from(level.0))) - 2 * MARGIN;
    let (mut st, mut in_doubt) = ([[positions[0].bitcast::<S::u32s>(); 2]; RUN / 2], 0);
    for (pair, &[low, high]) in uv.as_chunks().0.iter().enumerate() {
        let (s, t) =
            (warp(low[0].narrow(high[0])).to_bits(), warp(low[1].narrow(high[1])).to_bits());
        let near_edge = ((s + MARGIN) & mask).simd_eq(0) | ((t + MARGIN) & mask).simd_eq(0);
        in_doubt |= near_edge.to_bitmask() << (pair * S::u32s::LEN);
        st[pair] = [s >> (F32_MANTISSA - u16::BITS), t >> (F32_MANTISSA - u16::BITS)];
    }
    for (&[low, high], positions) in st.as_chunks().0.iter().zip(positions.as_chunks_mut().0) {
        let (front, back) =
            scan::positions::<S, S::u16s>(low[0].narrow(high[0]), low[1].narrow(high[1]));
        let ((a, b), (c, d)) =
            (front.bitcast::<S::u32s>().widen(), back.bitcast::<S::u32s>().widen());
        *positions = [a << 32, b << 32, c << 32, d << 32];
    }
    in_doubt
}

/// The face, shifted to its place in an ID, and `u` and `v` on it.
///
/// This is the table of [`Face`](crate::Face), but with `u` and `v` exchanged on odd faces, where the curve
/// starts swapped. Then all faces have the curve of face 0, and opposite faces share one formula.
#[inline(always)]
fn on_face<S: Simd>([x, y, z]: Vectors<S>) -> (S::u64s, [S::f64s; 2]) {
    let simd = x.token();
    let on_y = y.abs().simd_ge(x.abs());
    let on_z = z.abs().simd_ge(x.abs().max(y.abs()));
    let normal = on_z.select(z, on_y.select(y, x));
    let scale = normal.recip();
    let u = on_z.select(-x, on_y.select(z, y)) * scale;
    let v = on_z.select(-y, on_y.select(-x, z)) * scale;
    let axis = on_z.select(face(simd, 2), on_y.select(face(simd, 1), face(simd, 0)));
    (axis + normal.simd_lt(0.0).select(face(simd, 3), face(simd, 0)), [u, v])
}

#[inline(always)]
fn face<S: Simd>(simd: S, face: u64) -> S::u64s {
    S::u64s::splat(simd, face << FACE_SHIFT)
}

/// `1 + s`, where `s = ½ ± (√(¼ + ¾|u|) − ½)` and ± is the sign of `u`.
#[inline(always)]
fn warp<S: Simd, V: SimdFloat<S, Element: From<f32>>>(u: V) -> V {
    let [quarter, half, three_quarters, one_and_a_half] =
        [0.25, 0.5, 0.75, 1.5].map(V::Element::from);
    (u.abs().mul_add(three_quarters, quarter).sqrt() - half).copysign(u) + one_and_a_half
}
