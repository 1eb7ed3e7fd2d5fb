//! Exact tests of which side of a great circle a point is on, and of whether two arcs cross.
//!
//! There are two kinds of point: the *vertices* of a shape, and the *query points* that are tested against
//! it, such as the centres of cells. Counting crossings goes wrong if a query point lies exactly on an
//! edge, or a vertex exactly on the arc between two query points. Such ties are broken by symbolic
//! perturbation: every query point is treated as if moved by `(ε, ε², ε³)`, for an infinitely small ε. It
//! is then never on an edge, and all answers are consistent with each other.

use geocell_kernel::vector::{Vec3, cross, dot, minus};
use robust::{Coord3D, orient3d};

use crate::{Crossing, flat::ROUNDING};

/// Whether `(a - origin) × (b - origin) · (c - origin)` is positive, or `None` if it is zero.
fn sign([a, b, c, origin]: [Vec3; 4]) -> Option<bool> {
    let point = |[x, y, z]: Vec3| Coord3D { x, y, z };
    let determinant = orient3d(point(a), point(b), point(c), point(origin));
    (determinant != 0.0).then_some(determinant > 0.0)
}

const ZERO: Vec3 = [0.0; 3];
const AXES: [Vec3; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Whether a query point is on the left of the edge between two vertices. The determinant is linear in the
/// point, so a tie is decided by the terms in ε, ε² and ε³: the same test on each axis in turn.
fn is_left_of_edge(a: Vec3, b: Vec3, point: Vec3) -> bool {
    [point].into_iter().chain(AXES).find_map(|it| sign([a, b, it, ZERO])).unwrap_or(true)
}

/// The arc between two query points, which must not be antipodal.
#[derive(Clone, Copy, Debug)]
pub struct Probe {
    from: Vec3,
    to: Vec3,
    normal: Vec3,
    /// The most that rounding adds to a unit vector's dot product with the normal.
    error: f64,
}

impl Probe {
    /// Takes directions of any length.
    #[inline]
    pub fn new(from: Vec3, to: Vec3) -> Self {
        let (step, size) = (minus(to, from), |it: Vec3| it[0].abs() + it[1].abs() + it[2].abs());
        Self {
            from,
            to,
            normal: cross(from, step),
            error: 8.0 * f64::EPSILON * size(from) * size(step),
        }
    }

    /// Returns whether the arc crosses an edge, and whether it ends on the edge, as far as rounding lets one
    /// tell. That end must be a unit vector.
    #[inline]
    pub fn crossing(&self, a: Vec3, b: Vec3) -> Crossing {
        Crossing { is_crossed: self.crosses(a, b), is_on_edge: is_on_edge(a, b, self.to) }
    }

    /// Whether the arc crosses the edge between two vertices of length 1. The ends of each must lie on
    /// opposite sides of the other's great circle, and the sides must match: otherwise the two meet the
    /// other's great circle at antipodal points.
    #[inline]
    pub fn crosses(&self, a: Vec3, b: Vec3) -> bool {
        let side = self.has_on_left(a);
        side != self.has_on_left(b)
            && is_left_of_edge(a, b, self.to) == side
            && is_left_of_edge(a, b, self.from) != side
    }

    #[inline]
    fn has_on_left(&self, vertex: Vec3) -> bool {
        let height = dot(self.normal, vertex);
        if height.abs() > self.error { height > 0.0 } else { self.has_exactly_on_left(vertex) }
    }

    #[cold]
    fn has_exactly_on_left(&self, vertex: Vec3) -> bool {
        // In a tie the perturbation decides. Moving both ends along an axis changes the determinant by that
        // axis's component of `(to - from) × vertex`. To get its sign without a rounded subtraction, it is
        // written as a 3 × 3 determinant of the other two coordinates and a homogeneous one: 1 for the two
        // ends, and 0 for the vertex.
        let shifted = |axis: usize| {
            let flat = |it: Vec3, last| [it[(axis + 1) % 3], it[(axis + 2) % 3], last];
            sign([flat(self.from, 1.0), flat(self.to, 1.0), flat(vertex, 0.0), ZERO])
        };
        sign([self.from, self.to, vertex, ZERO])
            .or_else(|| (0..3).find_map(shifted))
            .unwrap_or(true)
    }
}

/// Whether the edge between two unit vectors comes within [`ROUNDING`] of a third.
#[inline]
fn is_on_edge(a: Vec3, b: Vec3, point: Vec3) -> bool {
    let normal = cross(a, minus(b, a));
    let is_at = |end| dot(minus(point, end), minus(point, end)) <= ROUNDING * ROUNDING;
    let is_abreast = || dot(cross(normal, a), point) > 0.0 && dot(cross(b, normal), point) > 0.0;
    dot(normal, point).powi(2) <= ROUNDING * ROUNDING * dot(normal, normal)
        && (is_at(a) || is_at(b) || is_abreast())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Points of a small grid are full of ties: on vertices, on edges and in line with both.
    #[test]
    fn a_closed_way_crosses_a_ring_an_even_number_of_times() {
        let grid: Vec<Vec3> =
            (0..9).map(|n| [0.5, f64::from(n / 3 - 1) / 2.0, f64::from(n % 3 - 1) / 2.0]).collect();
        let triangles = || (0..729).map(|n| [grid[n / 81], grid[n / 9 % 9], grid[n % 9]]);
        let sides = |[a, b, c]: [Vec3; 3]| [(a, b), (b, c), (c, a)];
        let mut total = 0;
        for (ring, way) in
            triangles().step_by(7).flat_map(|ring| triangles().map(move |way| (ring, way)))
        {
            let probes = sides(way).map(|(from, to)| Probe::new(from, to));
            let count: usize = probes
                .iter()
                .map(|it| sides(ring).iter().filter(|(a, b)| it.crosses(*a, *b)).count())
                .sum();
            assert_eq!(count % 2, 0, "{ring:?} and {way:?}");
            total += count;
        }
        assert!(total > 10_000);
    }
}
