//! A convex part of the globe around a cell. It holds the cell, and the great circle between any two of its points.
//!
//! ```text
//!     .-'''-.        A great circle bends towards the pole, so the hull rises above the cell on that side.
//!    ╱───────╲
//!   ╱  cell   ╲
//!  ╱___________╲
//! ```

use geocell_kernel::vector::{Vec3, dot, from_place, minus};
use geocell_shape::{
    flat,
    sphere::{ORIGIN, is_near},
};

use super::grid::{Cell, PADDING};

/// The padding of a cell on the unit sphere.
const MARGIN: f64 = PADDING.to_radians();

/// All that is within some distance of the centre, and on the inner side of four planes through the globe's middle.
#[derive(Clone, Copy)]
pub(super) struct Hull {
    pub(super) center: Vec3,
    /// That distance, in a straight line on the unit sphere.
    pub(super) chord: f64,
    /// The planes' normals, which point inwards.
    normals: [Vec3; 4],
}

/// Where the paths of a cell start.
pub(super) fn center(cell: Cell) -> Vec3 {
    if cell.level == 0 { ORIGIN } else { from_place(flat::place(cell.center)) }
}

impl Hull {
    pub(super) fn around(cell: Cell) -> Self {
        let center = center(cell);
        // The work is done as if the cell's centre were on the prime meridian, and then turned into place.
        let (sin_lng, cos_lng) = cell.center[0].to_radians().sin_cos();
        let turned = |[x, y, z]: Vec3| [x * cos_lng - y * sin_lng, x * sin_lng + y * cos_lng, z];
        let (sin_half, cos_half) = cell.half[0].to_radians().sin_cos();

        // `sign` is 1 for the north side, and −1 for the south.
        let [(south, south_chord), (north, north_chord)] = [-1.0, 1.0].map(|sign: f64| {
            let (sin, cos) = (cell.center[1] + sign * cell.half[1]).to_radians().sin_cos();
            let to_corner = minus(turned([cos * cos_half, cos * sin_half, sin]), center);
            // On a side that faces its pole the plane goes through both corners. On any other it touches the middle.
            let run = if sign * sin > 0.0 { cos * cos_half } else { cos };
            (turned([sign * sin, 0.0, -sign * run]), dot(to_corner, to_corner).sqrt())
        });
        let [west, east] = [1.0, -1.0].map(|sign| turned([sin_half, sign * cos_half, 0.0]));

        // The farthest point is a corner. Nothing is convex that reaches a quarter of the way round the globe, where
        // the chord is √2, so then the whole globe is taken.
        match south_chord.max(north_chord) + MARGIN {
            chord @ ..1.4 => Self { center, chord, normals: [south, north, west, east] },
            _ => Self { center, chord: 3.0, normals: [[0.0; 3]; 4] },
        }
    }

    /// It may be true of an edge that passes close to a corner.
    pub(super) fn may_touch(&self, a: Vec3, b: Vec3) -> bool {
        let is_beyond = |normal: &Vec3| dot(*normal, a).max(dot(*normal, b)) < -MARGIN;
        !self.normals.iter().any(is_beyond) && is_near(a, b, self.center, self.chord)
    }
}
