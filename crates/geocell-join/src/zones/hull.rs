//! A convex part of the globe around a cell. It holds the cell, and the great circle between any two of its points.
//!
//! ```text
//!     .-'''-.        A great circle bends towards the pole, so the hull rises above the cell on that side.
//!    ╱───────╲
//!   ╱  cell   ╲
//!  ╱___________╲
//! ```

use geocell_kernel::vector::{Vec3, cross, dot, from_place, minus};
use geocell_shape::{flat, sphere::ORIGIN};

use super::grid::{Cell, PADDING};

/// The padding of a cell on the unit sphere.
const MARGIN: f64 = PADDING.to_radians();

/// All that is on the inner side of four planes through the middle of the globe.
#[derive(Clone, Copy)]
pub(super) struct Hull {
    pub(super) center: Vec3,
    /// The straight distance from there to the farthest point of the cell, on the unit sphere.
    pub(super) chord: f64,
    /// The planes' normals, which point inwards, and the corners where they meet. None is longer than 1. For the
    /// whole globe, all are zero.
    normals: [Vec3; 4],
    corners: [Vec3; 4],
}

/// The north or the south side of a hull.
struct Side {
    normal: Vec3,
    corners: [Vec3; 2],
    /// The chord to the cell's own corners on this side.
    chord: f64,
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
        let [south, north] = [-1.0, 1.0].map(|sign: f64| {
            let (sin, cos) = (cell.center[1] + sign * cell.half[1]).to_radians().sin_cos();
            let to_corner = minus(turned([cos * cos_half, cos * sin_half, sin]), center);
            // On a side that faces its pole the plane goes through both corners. On any other it touches the middle.
            let rise = if sign * sin > 0.0 { sin } else { sin * cos_half };
            Side {
                normal: turned([sign * rise, 0.0, -sign * cos * cos_half]),
                corners: [-sin_half, sin_half]
                    .map(|east| turned([cos * cos_half, cos * east, rise])),
                chord: dot(to_corner, to_corner).sqrt(),
            }
        });
        let [west, east] = [1.0, -1.0].map(|sign| turned([sin_half, sign * cos_half, 0.0]));

        // Nothing is convex that reaches a quarter of the way round the globe, where the chord is √2. Then the whole
        // globe is taken.
        let chord = south.chord.max(north.chord) + MARGIN;
        if chord >= 1.4 {
            return Self { center, chord: 3.0, normals: [[0.0; 3]; 4], corners: [[0.0; 3]; 4] };
        }
        let [[a, b], [c, d]] = [south.corners, north.corners];
        Self {
            center,
            chord,
            normals: [south.normal, north.normal, west, east],
            corners: [a, b, c, d],
        }
    }

    /// An edge misses the hull if both its ends are beyond one plane, or all corners are on one side of it.
    pub(super) fn may_touch(&self, a: Vec3, b: Vec3) -> bool {
        if self.normals.iter().any(|&normal| dot(normal, a).max(dot(normal, b)) < -MARGIN) {
            return false;
        }
        let normal = cross(a, minus(b, a));
        let margin = MARGIN * dot(normal, normal).sqrt();
        let heights = self.corners.map(|corner| dot(normal, corner));
        heights.iter().any(|&height| height <= margin)
            && heights.iter().any(|&height| height >= -margin)
    }
}
