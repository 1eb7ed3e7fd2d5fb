//! A cell on the faces of S2's cube.
//!
//! Seen from the globe's centre, a great circle is a straight line on a face's plane, whose coordinates are
//! `u` and `v`. Tiles have `s` and `t` instead, which stretch the middle of the face, and that bends the line.

use geocell_mvt::Point;
use h3_grid::LatLng;
use s2_cell::{Face, Xyz};
use s2tiles_store::Surface;

use super::rounded;

/// The cosine of the angle from a face's centre up to which corners are drawn on its plane. The face reaches
/// to 55°, and a cell that touches it to 80°. Only S2's largest go further, and they lie on one face.
const MIN_DEPTH: f64 = 0.1;

/// The `u` of the end of the buffer at zoom 0, rounded up.
const REACH: f64 = 1.05;

/// Calls `visit` with the cell's ring on each face that the cell lies on or near. A face is `width` units
/// wide.
pub(super) fn rings(corners: &[LatLng], width: f64, mut visit: impl FnMut(Surface, Vec<Point>)) {
    let directions = Vec::from_iter(corners.iter().map(|&corner| Xyz::from(corner).to_array()));
    for (face, surface) in Face::all().zip(Surface::all().filter(|it| it.face_number().is_some())) {
        let axes = face.axes().map(Xyz::to_array);
        let on_plane = |direction: &[f64; 3]| {
            let [u, v, depth] =
                axes.map(|axis| (0..3).map(|it| axis[it] * direction[it]).sum::<f64>());
            (depth > MIN_DEPTH).then(|| [u / depth, v / depth])
        };
        let Some(plane) = directions.iter().map(on_plane).collect::<Option<Vec<_>>>() else {
            continue;
        };
        let is_beside = |axis: usize| {
            [1.0, -1.0].iter().any(|sign| plane.iter().all(|it| sign * it[axis] > REACH))
        };
        if !is_beside(0) && !is_beside(1) {
            let mut ring = Vec::new();
            for (&from, &to) in plane.iter().zip(plane.iter().cycle().skip(1)) {
                edge(from, to, width, &mut ring);
            }
            visit(surface, ring);
        }
    }
}

/// In a tile, `x` grows with `s` and `y` with `t`.
fn project([u, v]: [f64; 2], width: f64) -> [f64; 2] {
    let stretched = |u: f64| 0.5 + (0.5 * (1.0 + 3.0 * u.abs()).sqrt() - 0.5).copysign(u);
    [stretched(u) * width, stretched(v) * width]
}

/// Appends an edge's points but the last, and halves it until it is within a unit of the true curve.
fn edge(from: [f64; 2], to: [f64; 2], width: f64, ring: &mut Vec<Point>) {
    let [start, end] = [from, to].map(|it| project(it, width));
    let [across, down] = [0, 1].map(|axis| (end[axis] - start[axis]).abs());
    // The slope of s changes by at most 1.5 times itself for each unit of u, and an arc strays from its chord by
    // an eighth of its length times its turn. An edge along an axis stays straight.
    let bend = 1.5 / 8.0 * across.min(down) * ((to[0] - from[0]).abs() + (to[1] - from[1]).abs());
    if bend <= 1.0 {
        ring.push(rounded(start));
    } else {
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        edge(from, middle, width, ring);
        edge(middle, to, width, ring);
    }
}
