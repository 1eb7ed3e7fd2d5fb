//! Between directions and the lattice, by the gnomonic projection onto each face.
//!
//! A place's position on a face is three dot products and a division. It is measured by its
//! *shadows*: twice its projections onto the axes i and j, in cells. Their sum is the shadow on the
//! axis between them, and every edge of a cell lies where one of the three is a whole number.

use std::sync::LazyLock;

use geocell_kernel::{VECTOR_ERROR, estimate_unit_vector, vector::dot};
use h3_lattice::{Cell, Face, Point, Vector};

use crate::{
    CellIndex, LatLng, Resolution,
    tables::{FRAMES, UNIT},
};

pub(crate) type Xyz = [f64; 3];

/// Faces 0 to 9 each have one of these opposite them.
pub(crate) const OPPOSITES: [u8; 10] = [17, 18, 19, 15, 16, 12, 13, 14, 10, 11];

/// The vector to a point of the lattice. It is not of length 1.
#[inline]
pub(crate) fn to_xyz(Point { face, at }: Point) -> Xyz {
    on_face(face, [at.i as f64, at.j as f64])
}

#[inline]
pub(crate) fn on_face(face: Face, at: [f64; 2]) -> Xyz {
    let ([center, i_axis, j_axis], [i, j]) = (FRAMES[usize::from(face.0)], at);
    [0, 1, 2].map(|k| center[k] * Vector::BASE as f64 + i * i_axis[k] + j * j_axis[k])
}

/// The lattice of one resolution.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) resolution: u8,
    /// From the dot products with a face's axes to the shadows.
    pub(crate) matrix: [[f64; 2]; 2],
    /// How far from the centre of a cell, in shadows, an estimate is sure to be inside it.
    pub(crate) safe_reach: f64,
}

impl Grid {
    #[inline]
    pub(crate) fn new(resolution: Resolution) -> &'static Self {
        static GRIDS: LazyLock<[Grid; 16]> = LazyLock::new(|| std::array::from_fn(Grid::derive));
        &GRIDS[usize::from(resolution.get())]
    }

    fn derive(resolution: usize) -> Self {
        // A shadow on an axis of this resolution is a mix of those on the base cells' axes.
        let unit = Vector::unit(resolution as u8);
        let scale = 2.0 * Vector::BASE as f64 / (unit.norm() as f64 * UNIT * UNIT);
        let axes = [unit, unit * Vector::new(0, 1)];
        let matrix = axes.map(|axis| [axis.i as f64 * scale, axis.j as f64 * scale]);
        // Each dot product is off by at most √3 times the vector's error, and the divisor is at
        // least 0.79. A face that is picked wrongly at its very edge costs about as much again.
        let shadows_per_radian = scale * UNIT * (unit.norm() as f64).sqrt();
        let safe_reach = 1.0 - 16.0 * VECTOR_ERROR * shadows_per_radian;
        Self { resolution: resolution as u8, matrix, safe_reach }
    }

    /// The cell of a place: by a quick estimate of its vector, unless that is in doubt.
    #[inline]
    pub(crate) fn encode(&self, point: LatLng) -> CellIndex {
        let (cell, reach) = self.nearest(estimate_unit_vector(point));
        if reach < self.safe_reach { cell } else { self.encode_exactly(point) }
    }

    #[cold]
    pub(crate) fn encode_exactly(&self, point: LatLng) -> CellIndex {
        let (lat, lng) = (point.lat().to_radians(), point.lng().to_radians());
        self.nearest([lat.cos() * lng.cos(), lat.cos() * lng.sin(), lat.sin()]).0
    }

    /// The cell in a direction, and the longest shadow from its centre, which is 1 on its edge.
    #[inline]
    fn nearest(&self, vector: Xyz) -> (CellIndex, f64) {
        let face = nearest_face(vector);
        let [height, along_i, along_j] = FRAMES[usize::from(face.0)].map(|axis| dot(axis, vector));
        let [p, q] = self.matrix.map(|[a, b]| (a * along_i + b * along_j) / height);

        // The cast to an integer rounds towards zero, and needs no instruction that a target may lack.
        let floor = |shadow: f64| (shadow as i64) - i64::from(shadow < (shadow as i64) as f64);
        let [i, j] = [p, q].map(|shadow| (floor(shadow) + floor(p + q) + 2).div_euclid(3));
        let (p, q) = (p - (2 * i - j) as f64, q - (2 * j - i) as f64);
        let center = Point { face, at: Vector::new(i, j) * Vector::unit(self.resolution) };
        (
            CellIndex::from(Cell::at(center, self.resolution).0),
            p.abs().max(q.abs()).max((p + q).abs()),
        )
    }
}

/// Each face's number rides in the last bits of its dot product, so a maximum finds both.
#[inline]
fn nearest_face(vector: Xyz) -> Face {
    let tagged = (0..10).map(|face| {
        let height = dot(FRAMES[face][0], vector).to_bits();
        ((height << 1) & !31) | (height >> 63) | (2 * face as u64)
    });
    let tag = tagged.max().unwrap_or(0) % 32;
    Face([tag as u8 / 2, OPPOSITES[tag as usize / 2]][tag as usize % 2])
}
