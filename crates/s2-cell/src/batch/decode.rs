//! From cells to their centres on the cube, with the same roundings as the scalar code.

use fearless_simd::prelude::*;
use geocell_kernel::{Decoder, Vectors};

use super::scan;
use crate::{CellId, cell::FACE_SHIFT};

#[derive(Clone, Copy)]
pub(super) struct ToCenter;

impl Decoder for ToCenter {
    type Cell = CellId;

    #[inline(always)]
    fn centers<S: Simd>(self, simd: S, cells: &[CellId]) -> Vectors<S> {
        let ids = S::u64s::from_fn(simd, |lane| cells[lane].get());
        let (face, position) = (ids >> FACE_SHIFT, ids << 3);

        // The centre has a 1 in both coordinates where the ID has its trailing bit, then zeros.
        let below = position ^ (position - 1);
        let trailing_bit = position & below;
        let center =
            (scan::interleaved_ij::<S>(position) & !below) | trailing_bit | (trailing_bit >> 1);
        let center = scan::deinterleave::<S>(center);
        let (u, v) = (unwarp::<S>(center >> 32), unwarp::<S>(center & 0xffff_ffff));

        // The table of `Face`, with u and v exchanged on odd faces: opposite faces then mirror.
        let one = S::f64s::splat(simd, 1.0);
        let is_back = face.cast_signed().simd_gt(2);
        let axis = is_back.select(face - 3, face);
        let (on_y, on_z, sign) = (axis.simd_eq(1), axis.simd_eq(2), is_back.select(-one, one));
        [
            sign * on_z.select(-u, on_y.select(-v, one)),
            sign * on_z.select(-v, on_y.select(one, u)),
            sign * on_z.select(one, on_y.select(u, v)),
        ]
    }
}

/// `u`, from `s` as a 32-bit fraction.
#[inline(always)]
fn unwarp<S: Simd>(s: S::u64s) -> S::f64s {
    let from_middle = S::f64s::from_bits((s << 20) | 1_f64.to_bits()) - 1.5;
    let outer = from_middle.abs() + 0.5;
    ((outer * 4.0 * outer - 1.0) * (1.0 / 3.0)).copysign(from_middle)
}
