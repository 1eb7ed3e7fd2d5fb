//! Rings that touch at vertices, joined anew so that they make valid polygons.
//!
//! On the globe, a hole may touch its exterior or another hole. Cutting at the antimeridian opens some of those
//! rings, and what is left may touch itself, or have its inside in two pieces.
//!
//! ```text
//! ┌───┐
//! │ a │          One ring round both passes the middle vertex twice.
//! └───┼───┐      Turning left there gives a ring for each.
//!     │ b │
//!     └───┘
//! ```

use std::collections::HashMap;

use super::{Point, Ring, Segment};

/// Returns rings with the same edges. None passes a vertex twice, and each borders one connected area on its left.
pub(super) fn untangle(rings: Vec<Ring>) -> Vec<Ring> {
    let edges = Vec::from_iter(rings.iter().flat_map(|ring| ring.array_windows().copied()));
    let mut starting = HashMap::<_, Vec<_>>::new();
    for (index, &[start, _]) in edges.iter().enumerate() {
        starting.entry(key(start)).or_default().push(index);
    }
    if starting.len() == edges.len() {
        return rings;
    }
    let leftmost = |edge: Segment| {
        let onward = starting[&key(edge[1])].iter().copied();
        onward.max_by(|&a, &b| turn(edge, edges[a]).total_cmp(&turn(edge, edges[b])))
    };

    let mut is_walked = vec![false; edges.len()];
    let mut untangled = Vec::new();
    for first in 0..edges.len() {
        let walk = std::iter::successors(Some(first), |&index| leftmost(edges[index]))
            .take_while(|&index| !std::mem::replace(&mut is_walked[index], true));
        cut_off_loops(edges[first][0], walk.map(|index| edges[index][1]), &mut untangled);
    }
    untangled
}

/// Adds a ring whenever a walk from `start` comes to a vertex again.
fn cut_off_loops(start: Point, walk: impl Iterator<Item = Point>, rings: &mut Vec<Ring>) {
    let mut path = Vec::new();
    let mut steps = HashMap::new();
    for vertex in std::iter::once(start).chain(walk) {
        if let Some(&step) = steps.get(&key(vertex)) {
            let ring = path.drain(step..).inspect(|&passed| _ = steps.remove(&key(passed)));
            rings.push(ring.chain([vertex]).collect());
        }
        steps.insert(key(vertex), path.len());
        path.push(vertex);
    }
}

/// The angle to the left from one edge to the next.
fn turn(before: Segment, after: Segment) -> f64 {
    let [[x, y], [east, north]] =
        [before, after].map(|[from, to]| [to[0] - from[0], to[1] - from[1]]);
    (x * north - y * east).atan2(x * east + y * north)
}

/// Adding 0 takes the sign off a zero.
fn key(point: Point) -> [u64; 2] {
    point.map(|degrees| (degrees + 0.0).to_bits())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ring(points: &[[i8; 2]]) -> Ring {
        points.iter().chain(&points[..1]).map(|point| point.map(f64::from)).collect()
    }

    #[test]
    fn a_hole_that_touches_twice_cuts_its_polygon_in_two() {
        let exterior = ring(&[[0, 0], [4, 0], [4, 2], [4, 4], [0, 4], [0, 2]]);
        let hole = ring(&[[0, 2], [2, 3], [4, 2], [2, 1]]);
        let below = ring(&[[0, 0], [4, 0], [4, 2], [2, 1], [0, 2]]);
        let above = ring(&[[4, 2], [4, 4], [0, 4], [0, 2], [2, 3]]);
        assert_eq!(untangle(vec![exterior, hole]), [below, above]);
    }

    #[test]
    fn a_ring_that_touches_itself_from_within_has_a_hole() {
        let touching = ring(&[[0, 0], [2, 0], [1, 1], [3, 1], [2, 0], [4, 0], [2, 4]]);
        let hole = ring(&[[2, 0], [1, 1], [3, 1]]);
        assert_eq!(untangle(vec![touching]), [hole, ring(&[[0, 0], [2, 0], [4, 0], [2, 4]])]);
    }
}
