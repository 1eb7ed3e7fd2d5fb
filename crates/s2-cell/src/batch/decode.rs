//! From cells to their centres on the cube, for a run of cells at a time.
//!
//! ```text
//! s, t    = the centre's coordinates on its face, from the ID        scan::interleaved_center, deinterleave
//! u, v    = s and t with the warp undone                             unwarp
//! x, y, z = u, v and 1, in the order and with the signs of the face  on_cube
//! ```
//!
//! The roundings are those of [`CellId::center`]. The kernel then turns the vectors into degrees.

use fearless_simd::prelude::*;
use geocell_kernel::{Decoder, RUN, Run, Vectors};

use super::scan;
use crate::{CellId, LatLng, cell::FACE_SHIFT, estimate::F64_MANTISSA};

#[derive(Clone, Copy)]
pub(super) struct ToCenter;

impl Decoder for ToCenter {
    type Cell = CellId;

    fn center(self, cell: CellId) -> LatLng {
        cell.center()
    }

    #[inline(always)]
    fn centers<S: Simd>(self, simd: S, cells: &[CellId], vectors: &mut Run<Vectors<S>>) {
        let mut ids = [S::u64s::splat(simd, 0); RUN];
        let mut centers = ids;
        for (register, cells) in cells.chunks_exact(S::u64s::LEN).enumerate() {
            ids[register] = S::u64s::from_fn(simd, |lane| cells[lane].get());
            centers[register] = scan::interleaved_center(ids[register]);
        }
        for center in &mut centers {
            *center = scan::deinterleave(*center);
        }
        for ((vector, &id), &center) in vectors.iter_mut().zip(&ids).zip(&centers) {
            let (u, v) = (unwarp::<S>(center >> 32), unwarp::<S>(center & 0xffff_ffff));
            *vector = on_cube::<S>(id >> FACE_SHIFT, u, v);
        }
    }
}

/// The table of `Face`, with `u` and `v` exchanged on odd faces: opposite faces then mirror.
#[inline(always)]
fn on_cube<S: Simd>(face: S::u64s, u: S::f64s, v: S::f64s) -> Vectors<S> {
    let one = S::f64s::splat(face.token(), 1.0);
    let is_back = face.cast_signed().simd_gt(2);
    let axis = is_back.select(face - 3, face);
    let (on_y, on_z, sign) = (axis.simd_eq(1), axis.simd_eq(2), is_back.select(-one, one));
    [
        sign * on_z.select(-u, on_y.select(-v, one)),
        sign * on_z.select(-v, on_y.select(one, u)),
        sign * on_z.select(one, on_y.select(u, v)),
    ]
}

/// `u = ±(4 max(s, 1 − s)² − 1) / 3`, from `s` as a 32-bit fraction.
#[inline(always)]
fn unwarp<S: Simd>(s: S::u64s) -> S::f64s {
    // With `s` for its mantissa, a float of 1 becomes `1 + s`.
    let from_middle = S::f64s::from_bits((s << (F64_MANTISSA - u32::BITS)) | 1_f64.to_bits()) - 1.5;
    let outer = from_middle.abs() + 0.5;
    ((outer * 4.0 * outer - 1.0) * (1.0 / 3.0)).copysign(from_middle)
}
