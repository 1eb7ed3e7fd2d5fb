//! The one test of whether a ring with straight edges holds a point: an odd number of them lie due north of it.

use robust::{Coord, orient2d};

use super::{Point, Segment};
use crate::Crossing;

/// The most that rounding adds to the determinant in [`crossing`], for each unit of its two products. Shewchuk's
/// bound is just over 1.5 times the machine epsilon.
const ERROR: f64 = 2.0 * f64::EPSILON;

/// Returns exactly whether a segment lies due north of a point, and whether the point is on it. The ray meets the
/// segment's west end and not its east end, so a vertex that two segments share is not counted twice.
#[inline]
pub fn crossing(segment @ [a, b]: Segment, point @ [lng, lat]: Point) -> Crossing {
    let [first, second] = [(a[0] - lng) * (b[1] - lat), (a[1] - lat) * (b[0] - lng)];
    // Positive if the point is on the left, which is north if the segment runs east.
    let side = first - second;
    if side.abs() <= ERROR * (first.abs() + second.abs()) + f64::MIN_POSITIVE {
        return close_call(segment, point);
    }
    Crossing { is_crossed: is_north(segment, lng, side), is_on_edge: false }
}

#[cold]
fn close_call(segment @ [a, b]: Segment, point: Point) -> Crossing {
    // A power of two changes no sign, and keeps the products of the smallest floats from rounding to zero.
    let scale = 2_f64.powi(480);
    let coord = |[x, y]: Point| Coord { x: x * scale, y: y * scale };
    let side = orient2d(coord(a), coord(b), coord(point));
    let is_between =
        |axis: usize| (a[axis].min(b[axis])..=a[axis].max(b[axis])).contains(&point[axis]);
    Crossing {
        is_crossed: side != 0.0 && is_north(segment, point[0], side),
        is_on_edge: side == 0.0 && is_between(0) && is_between(1),
    }
}

#[inline]
fn is_north([a, b]: Segment, lng: f64, side: f64) -> bool {
    let starts_west = a[0] <= lng;
    (starts_west != (b[0] <= lng)) & (starts_west == (side < 0.0))
}
