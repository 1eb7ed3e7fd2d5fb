//! The corners of cells, and the bends in their edges.
//!
//! An edge is straight on each face of the icosahedron, so it bends where it crosses from one face to the
//! next, and the outline has an extra point there. The longest outline has 10 points: the five corners of a
//! pentagon, and a bend in each of its edges.

use std::{fmt, ops::Deref};

use geocell_kernel::{lat_lng, vector::Vec3};
use h3_lattice::{Cell, LatticeFace, Point, Pose, Turn, Vector};

use crate::{
    LatLng,
    projection::{on_face, to_xyz},
};

/// The points of a cell's outline or of one edge, held without allocating. It is a slice of
/// [`LatLng`], with great circles between them.
#[derive(Clone, Copy)]
pub struct Boundary {
    points: [LatLng; 10],
    len: usize,
}

impl Boundary {
    #[inline]
    pub(crate) fn new(outline: &Outline) -> Self {
        let mut points = [lat_lng(outline[0]); 10];
        for (point, &vector) in points.iter_mut().zip(outline.iter()).skip(1) {
            *point = lat_lng(vector);
        }
        Self { points, len: outline.len }
    }
}

impl Deref for Boundary {
    type Target = [LatLng];

    fn deref(&self) -> &[LatLng] {
        &self.points[..self.len]
    }
}

impl AsRef<[LatLng]> for Boundary {
    fn as_ref(&self) -> &[LatLng] {
        self
    }
}

impl IntoIterator for Boundary {
    type Item = LatLng;
    type IntoIter = std::iter::Take<std::array::IntoIter<LatLng, 10>>;

    fn into_iter(self) -> Self::IntoIter {
        self.points.into_iter().take(self.len)
    }
}

impl<'a> IntoIterator for &'a Boundary {
    type Item = &'a LatLng;
    type IntoIter = std::slice::Iter<'a, LatLng>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl PartialEq for Boundary {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl fmt::Debug for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
    }
}

/// A boundary as vectors, which are not of length 1.
#[derive(Default)]
pub(crate) struct Outline {
    vectors: [Vec3; 10],
    len: usize,
}

impl Outline {
    #[inline]
    pub(crate) fn of_cell(cell: Cell) -> Self {
        let mut outline = Self::default();
        Edge::all(cell).for_each(|edge| outline.follow(edge));
        outline
    }

    pub(crate) fn of_edge(edge: Edge) -> Self {
        let mut outline = Self::default();
        outline.follow(edge);
        outline.push(to_xyz(edge.end.folded().0));
        outline
    }

    /// Adds all of an edge but its end.
    #[inline]
    fn follow(&mut self, Edge { start, end }: Edge) {
        self.push(to_xyz(start.folded().0));
        // A depth is how far a point lies within one side of the face, and is negative beyond that side. If
        // the ends' depths differ in sign, the edge crosses the side, and bends where the depth is zero.
        let mut depths = LatticeFace::depths(start.at).into_iter().zip(LatticeFace::depths(end.at));
        if let Some((from, to)) = depths.find(|(from, to)| from * to < 0) {
            let (share, step) = (from as f64 / (from - to) as f64, end.at - start.at);
            let along = |start: i64, step: i64| start as f64 + share * step as f64;
            self.push(on_face(start.face, [along(start.at.i, step.i), along(start.at.j, step.j)]));
        }
    }

    #[inline]
    fn push(&mut self, vector: Vec3) {
        self.vectors[self.len] = vector;
        self.len += 1;
    }
}

impl Deref for Outline {
    type Target = [Vec3];

    #[inline]
    fn deref(&self) -> &[Vec3] {
        &self.vectors[..self.len]
    }
}

/// An edge of a cell, anticlockwise, in the plane of the cell's face.
#[derive(Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) start: Point,
    end: Point,
}

impl Edge {
    pub(crate) fn new(cell: Cell, direction: Turn) -> Self {
        Self::from_pose(cell.pose_towards(direction), cell.resolution(), direction)
    }

    /// The edges of a cell, in the order of the vertices that they start at.
    #[inline]
    pub(crate) fn all(cell: Cell) -> impl Iterator<Item = Self> {
        let shared = (!cell.is_pentagon()).then(|| cell.pose());
        cell.edges().map(move |direction| {
            let pose = shared.unwrap_or_else(|| cell.pose_towards(direction));
            Self::from_pose(pose, cell.resolution(), direction)
        })
    }

    /// The one of those that starts at a vertex which the cell has.
    #[inline]
    pub(crate) fn from_vertex(cell: Cell, number: u8) -> Self {
        if cell.is_pentagon() {
            return Self::all(cell).nth(number.into()).expect("an edge starts at each vertex");
        }
        let pose = cell.pose();
        Self::from_pose(pose, cell.resolution(), pose.first_edge() + Turn::new(number))
    }

    /// The edge towards the neighbour in `direction`. A corner is the mean of the three centres around it.
    /// With the cell at (0, 0) and that neighbour at (1, 0), the third centre is (0, −1) for the start and
    /// (1, 1) for the end. So the corners are a third of (1, −1) and of (2, 1).
    #[inline]
    fn from_pose(Pose { center, turn }: Pose, resolution: u8, direction: Turn) -> Self {
        let unit = Vector::unit(resolution);
        let third = Vector::new(unit.i / 3, unit.j / 3) * (direction + turn);
        let corner = |sum| Point { at: center.at + third * sum, ..center };
        Self { start: corner(Vector::new(1, -1)), end: corner(Vector::new(2, 1)) }
    }
}
