//! Great circles beside straight lines on the map.
//!
//! ```text
//!        .-'''-.        the great circle, which bends towards the pole
//!      ●─────────●      the straight line
//! ```

use std::f64::consts::FRAC_PI_2;

use geocell_kernel::vector::{from_place, to_place};
use geocell_latlng::LatLng;

use super::{Point, Segment, place, point, ring::eastwards};
use crate::Edges;

/// Lengths below this many radians are lost in the rounding of a point's coordinates.
pub const ROUNDING: f64 = 2e-15;

/// Returns a bound, in radians, on how far a segment is from the great circle between its ends. The bound
/// falls to a quarter when the segment is halved, and is 0 along a meridian and the equator. Any other
/// segment has an infinite bound if its spans of longitude and latitude add up to more than a radian.
///
/// Take a point that goes `Δλ` east and `Δφ` north in a unit of time, at a steady pace on the map. It
/// leaves the great circle with an acceleration of `Δλ² sin φ cos φ` northwards and `2 Δλ Δφ sin φ`
/// eastwards. An acceleration of `a` takes it at most `a / 8` from a straight path with the same ends. The
/// sphere's curvature adds under 15% to that on a path of up to one radian, so `a / 6` is safe.
#[inline]
pub fn sag([from, to]: Segment) -> f64 {
    let [east, north] = [0, 1].map(|axis| (to[axis] - from[axis]).abs().to_radians());
    let highest = from[1].abs().max(to[1].abs()).to_radians();
    // A sine is at most its angle, and a cosine at most the angle to the pole.
    let (sine, cosine) = (highest.min(1.0), (FRAC_PI_2 - highest + north).min(1.0));
    let acceleration = east * sine * (east * cosine + 2.0 * north);
    if east + north <= 1.0 || acceleration == 0.0 { acceleration / 6.0 } else { f64::INFINITY }
}

/// Returns the point halfway along a segment, or along the great circle between its ends.
#[inline]
pub fn halfway(segment @ [from, to]: Segment, edges: Edges) -> Point {
    let is_curved = edges == Edges::GreatCircle && sag(segment) > ROUNDING;
    match is_curved.then(|| middle(place(from), place(to))).flatten() {
        Some(middle) => [middle.lng(), middle.lat()],
        None => [0, 1].map(|axis| from[axis].midpoint(to[axis])),
    }
}

/// The edge between two points, the short way round. Its second longitude may lie beyond ±180.
fn segment(from: LatLng, to: LatLng) -> Segment {
    [[from.lng(), from.lat()], [from.lng() + eastwards(from, to, false), to.lat()]]
}

/// As [`ring_within`], for a line.
pub(crate) fn line_within(line: &[LatLng], tolerance: f64) -> Vec<LatLng> {
    let edges = line.array_windows().copied();
    let mut divided = divide(edges, 40, |from, to| is_within(tolerance, segment(from, to)));
    divided.extend(line.last());
    divided
}

/// Returns a ring with so many more vertices that straight edges are within `tolerance` radians of
/// its great circles.
pub fn ring_within(ring: &[LatLng], tolerance: f64) -> Vec<LatLng> {
    // An edge from −180 to 180 has no length here. Once the others are divided, it could be taken for a long one.
    let edges = ring_edges(ring).filter(|&[from, to]| point(from) != point(to));
    let divided = divide(edges, 40, |from, to| is_within(tolerance, segment(from, to)));
    if divided.is_empty() { ring.to_vec() } else { divided }
}

/// An edge across a multiple of 90° will be cut there, and that new vertex must lie on the great circle too.
fn is_within(tolerance: f64, edge @ [from, to]: Segment) -> bool {
    let is_cut = (from[0].min(to[0]) / 90.0).floor() + 1.0 < from[0].max(to[0]) / 90.0;
    sag(edge) <= if is_cut { tolerance.min(ROUNDING) } else { tolerance }
}

pub(crate) fn ring_edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
}

/// Halves great circles, up to `depth` times, until each piece `is_straight`. Returns the start of
/// every piece.
pub(super) fn divide(
    edges: impl Iterator<Item = [LatLng; 2]>,
    depth: u8,
    is_straight: impl Fn(LatLng, LatLng) -> bool,
) -> Vec<LatLng> {
    let (mut starts, mut pending) = (Vec::new(), Vec::new());
    for edge in edges {
        pending.push((edge, depth));
        while let Some(([from, to], depth)) = pending.pop() {
            match (depth > 0 && !is_straight(from, to)).then(|| middle(from, to)).flatten() {
                Some(middle) => {
                    pending.extend([([middle, to], depth - 1), ([from, middle], depth - 1)]);
                }
                None => starts.push(from),
            }
        }
    }
    starts
}

/// Antipodes have no one great circle, so the edge between them stays straight.
fn middle(from: LatLng, to: LatLng) -> Option<LatLng> {
    let [a, b] = [from, to].map(from_place);
    let sum = [0, 1, 2].map(|axis| a[axis] + b[axis]);
    sum.iter().any(|axis| axis.abs() > 1e-9).then(|| to_place(sum))
}

#[cfg(test)]
mod tests {
    use geocell_kernel::vector::distance_to_arc;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(20_000))]

        #[test]
        fn a_segment_is_within_its_sag(
            lat in prop_oneof![-90.0..=90.0, 89.9..=90.0], steps in (-1.0..1.0, -1.0..1.0),
            scales in (-3.0..1.8, -3.0..1.8), share in 0.0..1.0,
        ) {
            let east: f64 = steps.0 * 10_f64.powf(scales.0);
            let end: f64 = lat + steps.1 * 10_f64.powf(scales.1);
            let (from, to) = ([0.0, lat], [east, end.clamp(-90.0, 90.0)]);
            let [a, b, point] = [from, to, [share * east, lat + share * (to[1] - lat)]]
                .map(|it| from_place(place(it)));
            prop_assert!(distance_to_arc(point, a, b) <= sag([from, to]) + 1e-15);
        }
    }
}
