//! From unit vectors to cells, without a branch or a table.

use fearless_simd::prelude::*;
use geocell_kernel::{Encoder, Vectors};

use super::scan;
use crate::{CellId, LatLng, Level, cell::FACE_SHIFT, estimate::EdgeGuard};

#[derive(Clone, Copy)]
pub(super) struct ToLevel(pub(super) Level);

impl Encoder for ToLevel {
    type Cell = CellId;

    fn exact(self, point: LatLng) -> CellId {
        CellId::from_lat_lng(point, self.0)
    }

    #[inline(always)]
    fn estimate<S: Simd>(self, _: S, [low, high]: [Vectors<S>; 2], cells: &mut [CellId]) -> u64 {
        let guard = EdgeGuard::new(self.0);
        let (low, high) = (OnFace::<S>::new(low, guard), OnFace::<S>::new(high, guard));
        let positions = scan::positions::<S>(low.i.narrow(high.i), low.j.narrow(high.j));

        let (low_cells, high_cells) = cells.split_at_mut(S::u64s::LEN);
        self.store::<S>(low.face | (positions.0 >> 3), low_cells);
        self.store::<S>(high.face | (positions.1 >> 3), high_cells);
        low.in_doubt | (high.in_doubt << S::u64s::LEN)
    }
}

impl ToLevel {
    #[inline(always)]
    fn store<S: Simd>(self, bits: S::u64s, cells: &mut [CellId]) {
        for (cell, &bits) in cells.iter_mut().zip(bits.as_slice()) {
            *cell = CellId::at_level(bits, self.0);
        }
    }
}

/// Points on their faces.
struct OnFace<S: Simd> {
    /// The face, where an ID has it.
    face: S::u64s,
    /// `s` and `t` as 32-bit fractions. They are exchanged on odd faces, whose curve is swapped.
    i: S::u64s,
    j: S::u64s,
    in_doubt: u64,
}

impl<S: Simd> OnFace<S> {
    #[inline(always)]
    fn new([x, y, z]: Vectors<S>, guard: EdgeGuard) -> Self {
        let simd = x.token();
        let on_y = y.abs().simd_ge(x.abs());
        let on_z = z.abs().simd_ge(x.abs().max(y.abs()));
        let normal = on_z.select(z, on_y.select(y, x));

        // The table of `Face`, with u and v exchanged on odd faces: opposite faces then agree.
        let scale = normal.recip();
        let u = on_z.select(-x, on_y.select(z, y)) * scale;
        let v = on_z.select(-y, on_y.select(-x, z)) * scale;
        let (s, t) = (warp::<S>(u), warp::<S>(v));

        let axis = on_z.select(face(simd, 2), on_y.select(face(simd, 1), face(simd, 0)));
        let near_edge = ((s + EdgeGuard::MARGIN) & guard.mask).simd_eq(0)
            | ((t + EdgeGuard::MARGIN) & guard.mask).simd_eq(0);
        Self {
            face: normal.simd_lt(0.0).select(axis + face(simd, 3), axis),
            i: s >> 20,
            j: t >> 20,
            in_doubt: near_edge.to_bitmask(),
        }
    }
}

#[inline(always)]
fn face<S: Simd>(simd: S, face: u64) -> S::u64s {
    S::u64s::splat(simd, face << FACE_SHIFT)
}

/// The bits of `1 + s`.
#[inline(always)]
fn warp<S: Simd>(u: S::f64s) -> S::u64s {
    ((u.abs().mul_add(0.75, 0.25).sqrt() - 0.5).copysign(u) + 1.5).to_bits()
}
