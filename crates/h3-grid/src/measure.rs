//! Areas and lengths on the unit sphere.

use crate::projection::{Xyz, dot};

/// The area within a convex or nearly convex ring: a fan of Van Oosterom and Strackee's triangles.
pub(crate) fn area(ring: &[Xyz]) -> f64 {
    let triangle = |&[b, c]: &[Xyz; 2]| {
        let [a, b, c] = [ring[0], b, c].map(normalized);
        // The sides of a small triangle keep more digits in a cross product than its corners do.
        let volume = dot(a, cross(minus(b, a), minus(c, a)));
        2.0 * volume.atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
    };
    ring[1..].array_windows().map(triangle).sum()
}

pub(crate) fn length(line: &[Xyz]) -> f64 {
    let arc = |&[a, b]: &[Xyz; 2]| {
        let normal = cross(a, minus(b, a));
        dot(normal, normal).sqrt().atan2(dot(a, b))
    };
    line.array_windows().map(arc).sum()
}

pub(crate) fn normalized(vector: Xyz) -> Xyz {
    let scale = dot(vector, vector).sqrt().recip();
    vector.map(|axis| axis * scale)
}

fn minus(a: Xyz, b: Xyz) -> Xyz {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

fn cross(a: Xyz, b: Xyz) -> Xyz {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
