//! A cell as a rectangle on its face of the cube, for testing edges against it.
//!
//! - A *patch* is the cell's range of the face coordinates `u` and `v`.
//! - A *local* vector is given along the face's u axis, v axis and normal.
//! - Each side of the cell lies in a plane through the centre of the sphere. A point's *depth* for a side
//!   is how far it lies on the cell's side of that plane. The cell is where no depth is negative.
//!
//! Depths are linear in the point, so an arc touches the cell exactly if its chord does, and the chord can
//! be clipped like any straight segment.

use geocell_kernel::vector::{Vec3, dot};
use s2_cell::{Face, FaceSt, FaceUv, Xyz};

use crate::{CellId, LatLng, Level};

/// How near a cell something must come to touch it, on the unit sphere: about 20 nanometres on Earth. This
/// exceeds the rounding error of finding a point's cell, and that of the tests in this crate.
pub(crate) const PADDING: f64 = 3e-15;

/// How a cell lies to a shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Outside,
    Border,
    Inside,
}

/// What was found out about a shape at one cell, and is handed down to the cell's children.
#[derive(Clone, Default)]
pub(crate) struct Nearby {
    /// The indices of the shape's edges that touch the cell.
    pub(crate) edges: Box<[u32]>,
    pub(crate) holds_center: bool,
    /// The same for each hole whose edges touch the cell, by its index.
    pub(crate) holes: Box<[(usize, Self)]>,
}

impl Nearby {
    pub(crate) fn relation(&self) -> Relation {
        match (self.edges.is_empty(), self.holds_center) {
            (true, true) if self.holes.is_empty() => Relation::Inside,
            (true, false) => Relation::Outside,
            _ => Relation::Border,
        }
    }
}

pub(crate) struct Patch {
    pub(crate) cell: CellId,
    /// The directions of the face's u and v, and its normal.
    frame: [Vec3; 3],
    pub(crate) u: [f64; 2],
    pub(crate) v: [f64; 2],
}

impl Patch {
    pub(crate) fn new(cell: CellId) -> Self {
        let (corner, width) = (cell.ij(), width(cell));
        let (face, [i, j]) = (corner.face(), [corner.i(), corner.j()]);
        let [low, high] = [0, width].map(|step| point(face, i + step, j + step));
        let frame = face.axes().map(Xyz::to_array);
        Self { cell, frame, u: [low.u(), high.u()], v: [low.v(), high.v()] }
    }

    /// A patch of no size at a point, so that the tests for cells serve for points too. Its `cell` is the
    /// leaf that holds the point.
    pub(crate) fn at(place: LatLng) -> Self {
        let (cell, point) = (CellId::from_lat_lng(place, Level::MAX), Xyz::from(place).to_array());
        let frame = cell.face().axes().map(Xyz::to_array);
        let [u, v, normal] = frame.map(|axis| dot(axis, point));
        Self { cell, frame, u: [u / normal; 2], v: [v / normal; 2] }
    }

    /// The patches of a cell's children, or `None` for a leaf. The children share their sides, so three
    /// values of `u` and three of `v` serve all four.
    #[inline(always)]
    pub(crate) fn children(parent: CellId) -> Option<[Self; 4]> {
        let mut cells = parent.children();
        let [a, b, c, d] = [cells.next()?, cells.next()?, cells.next()?, cells.next()?];
        let (first, width) = (a.ij(), width(a));
        let (face, [i, j]) = (first.face(), [first.i(), first.j()].map(|it| it & !width));
        let lines = [0, width, 2 * width].map(|step| point(face, i + step, j + step));
        let frame = face.axes().map(Xyz::to_array);
        let patch = |cell, quadrant: [bool; 2]| {
            let [x, y] = quadrant.map(usize::from);
            let (u, v) = ([lines[x].u(), lines[x + 1].u()], [lines[y].v(), lines[y + 1].v()]);
            Self { cell, frame, u, v }
        };
        // The Hilbert curve goes around the parent's centre, so the third child lies diagonally opposite
        // the first, and the fourth opposite the second.
        let [[ax, ay], [bx, by]] = [first, b.ij()].map(|it| [it.i() != i, it.j() != j]);
        Some([patch(a, [ax, ay]), patch(b, [bx, by]), patch(c, [!ax, !ay]), patch(d, [!bx, !by])])
    }

    /// Where a cell's four children meet. It is not of length 1.
    pub(crate) fn center(cell: CellId) -> Vec3 {
        Xyz::from(FaceUv::from(FaceSt::from(cell.center_si_ti()))).to_array()
    }

    /// A vector along the face's u, v and normal.
    #[inline]
    pub(crate) fn local(&self, vector: Vec3) -> Vec3 {
        self.frame.map(|axis| dot(axis, vector))
    }

    /// The depths of a local vector for the sides of low `u`, high `u`, low `v` and high `v`. The planes'
    /// normals are not scaled to length 1, so each depth is 1 to √2 times the distance to its plane.
    #[inline]
    pub(crate) fn depths(&self, [u, v, normal]: Vec3) -> [f64; 4] {
        [
            u - self.u[0] * normal,
            self.u[1] * normal - u,
            v - self.v[0] * normal,
            self.v[1] * normal - v,
        ]
    }

    /// Whether the edge between two unit vectors touches the cell.
    #[inline]
    pub(crate) fn touches(&self, a: Vec3, b: Vec3) -> bool {
        self.touches_with(PADDING, a, b)
    }

    /// As `touches`, with `margin` added to all [depths](Self::depths): a positive margin grows the cell,
    /// and a negative one shrinks it.
    ///
    /// The edge's chord is clipped by one plane after another (the Liang-Barsky method). `enters` and
    /// `leaves` are the ends of what remains, as fractions of the chord.
    #[inline]
    pub(crate) fn touches_with(&self, margin: f64, a: Vec3, b: Vec3) -> bool {
        let [from, to] = [a, b].map(|end| self.depths(self.local(end)).map(|depth| depth + margin));
        if (0..4).fold(false, |is_out, side| is_out | ((from[side] < 0.0) & (to[side] < 0.0))) {
            return false;
        }
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (from, to) in from.into_iter().zip(to) {
            if from < 0.0 {
                enters = enters.max(from / (from - to));
            } else if to < 0.0 {
                leaves = leaves.min(from / (from - to));
            }
        }
        enters <= leaves + 2.0 * f64::EPSILON
    }
}

/// A cell's side, in leaves.
#[inline(always)]
const fn width(cell: CellId) -> u32 {
    1 << (30 - cell.level().get())
}

/// A corner of the leaves.
#[inline(always)]
fn point(face: Face, i: u32, j: u32) -> FaceUv {
    let [s, t] = [i, j].map(|it| f64::from(it) / f64::from(1_u32 << 30));
    FaceSt::new(face, s, t).expect("a cell lies on its face").into()
}
