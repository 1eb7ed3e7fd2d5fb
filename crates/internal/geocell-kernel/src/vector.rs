//! Algebra on one vector. Each function rounds in the order in which it is written.

use crate::math::{atan2, sqrt};

/// The x, y and z of one point.
pub type Vector = [f64; 3];

/// Returns `a · b`.
#[inline]
pub fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// Returns `a × b`.
#[inline]
pub fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

/// Returns `a − b`.
#[inline]
pub fn minus(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// Returns the same direction with length 1.
#[inline]
pub fn normalized(vector: Vector) -> Vector {
    let scale = 1.0 / sqrt(dot(vector, vector));
    vector.map(|axis| axis * scale)
}

/// Returns the radians between two directions.
#[inline]
pub fn angle(a: Vector, b: Vector) -> f64 {
    // A short side keeps more digits in a cross product than its two ends do.
    let normal = cross(a, minus(b, a));
    atan2(sqrt(dot(normal, normal)), dot(a, b))
}

/// Returns the area between three unit vectors, which is negative if they are clockwise. The formula
/// is Van Oosterom and Strackee's.
#[inline]
pub fn triangle_area(a: Vector, b: Vector, c: Vector) -> f64 {
    let volume = dot(a, cross(minus(b, a), minus(c, a)));
    2.0 * atan2(volume, 1.0 + dot(a, b) + dot(b, c) + dot(c, a))
}
