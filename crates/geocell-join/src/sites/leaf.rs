//! The leaves of a k-d tree, and the nearest of their points.
//!
//! Distances here are *squared chords*: the square of the straight line through the unit sphere.

use geocell_kernel::vector::Vec3;

/// The points of a leaf.
pub(super) const LEAF_LEN: usize = 32;

/// A coordinate that is far from the globe, for the room that the last leaf has left.
const NOWHERE: f64 = 1e3;

/// The unit vector that is searched from, and a spare number, so that two bits choose an axis without a check.
pub(super) type Target = [f64; 4];

/// The x, y and z of some points, each in a row, so that the compiler uses vector instructions on them.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Leaf([[f64; LEAF_LEN]; 3]);

/// The nearest point so far.
#[derive(Clone, Copy)]
pub(super) struct Nearest {
    /// Its index, or `usize::MAX` if there is none.
    pub(super) point: usize,
    pub(super) distance: f64,
    /// Whether another may be as near.
    pub(super) has_rival: bool,
}

/// Returns a squared chord that is surely longer, in spite of rounding.
///
/// The chord `c` between two estimated vectors is off by under `e = 5e-14`, with room for a tie. `(c + e)²` is at most
/// `c² (1 + 1e-9) + e² (1 + 1e9)`, and as no chord is longer than 2, also `c² + 5e`. This allows four times as much.
#[inline]
pub(super) fn reach(distance: f64) -> f64 {
    lesser(distance * (1.0 + 4e-9) + 1e-17, distance + 1e-12)
}

impl Nearest {
    /// Starts a search for what may be within `limit`.
    #[inline]
    pub(super) fn within(limit: f64) -> Self {
        Self { point: usize::MAX, distance: reach(limit), has_rival: false }
    }

    /// Takes the distances of a leaf whose first point has the index `first`.
    #[inline(always)]
    pub(super) fn add(&mut self, first: usize, mut distances: [f64; LEAF_LEN]) {
        // Each distance carries its point's number in its last bits, so the least says whose it is.
        for (number, distance) in (0..).zip(&mut distances) {
            *distance = f64::from_bits(distance.to_bits() & !(LEAF_LEN as u64 - 1) | number);
        }
        let least = least(distances);
        let as_near: u64 =
            distances.iter().map(|&distance| u64::from(distance <= reach(least))).sum();
        let is_close_call = greater(least, self.distance) <= reach(lesser(least, self.distance));
        let is_nearer = least < self.distance;
        *self = Self {
            point: if is_nearer { first + least.to_bits() as usize % LEAF_LEN } else { self.point },
            distance: lesser(least, self.distance),
            has_rival: is_close_call | (is_nearer & (as_near > 1)) | (!is_nearer & self.has_rival),
        };
    }
}

impl Leaf {
    /// Takes as many points as fit.
    pub(super) fn new(points: &mut impl Iterator<Item = Vec3>) -> Self {
        let mut rows = [[NOWHERE; LEAF_LEN]; 3];
        for (at, point) in points.take(LEAF_LEN).enumerate() {
            (0..3).for_each(|axis| rows[axis][at] = point[axis]);
        }
        Self(rows)
    }

    /// Returns some bits from each of its lines of 64 bytes, to bring those into the processor's cache.
    #[inline(always)]
    pub(super) fn fetch(&self) -> u64 {
        self.0.as_flattened().chunks_exact(8).fold(0, |all, line| all ^ line[0].to_bits())
    }

    #[inline(always)]
    pub(super) fn distances(&self, [x, y, z, _]: &Target) -> [f64; LEAF_LEN] {
        let Self([xs, ys, zs]) = self;
        let mut distances = [0.0; LEAF_LEN];
        for (at, distance) in distances.iter_mut().enumerate() {
            *distance = (xs[at] - x).powi(2) + (ys[at] - y).powi(2) + (zs[at] - z).powi(2);
        }
        distances
    }
}

/// Halves them until one is left, so that few steps wait for each other.
#[inline(always)]
fn least(mut distances: [f64; LEAF_LEN]) -> f64 {
    for half in [16, 8, 4, 2, 1] {
        for at in 0..half {
            distances[at] = lesser(distances[at], distances[at + half]);
        }
    }
    distances[0]
}

/// Unlike `f64::min`, which has a rule for NaN, this is one instruction.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
