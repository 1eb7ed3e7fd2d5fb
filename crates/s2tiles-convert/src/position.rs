//! Between positions on a surface and directions. A position runs from 0 to 1, to the right and
//! down: on a face, that is `s` and `1 - t`.

use std::f64::consts::TAU;

use s2_cell::{Face, Xyz};
use s2tiles_io::{Surface, TileAddress};

pub(crate) type Position = (Surface, [f64; 2]);

/// A position on a face may lie a little beyond it, and is then on the next one.
pub(crate) fn direction((surface, [x, y]): Position) -> Option<Xyz> {
    let Some(face) = surface.face_number() else {
        let (lng, rise) = ((x - 0.5) * TAU, ((0.5 - y) * TAU).sinh());
        return Xyz::new(lng.cos(), lng.sin(), rise).ok();
    };
    let unwarp = |s: f64| ((4.0 * s.max(1.0 - s).powi(2) - 1.0) / 3.0).copysign(s - 0.5);
    let ([along_u, along_v, normal], u, v) =
        (Face::new(face).ok()?.axes().map(Xyz::to_array), unwarp(x), unwarp(1.0 - y));
    let [x, y, z] = [0, 1, 2].map(|axis| normal[axis] + u * along_u[axis] + v * along_v[axis]);
    Xyz::new(x, y, z).ok()
}

/// Between a tile's row and its row from the top of the picture.
pub(crate) const fn from_top(tile: TileAddress) -> TileAddress {
    if tile.surface().face_number().is_some() { tile.flipped() } else { tile }
}
