//! Straight lines over the icosahedron.
//!
//! A shortest path through the grid, pulled taut, is a straight line across a strip of faces laid
//! flat: it cannot bend at a pentagon, which has less than a full turn around it. So the distance
//! between two cells is the least number of steps among the few straight lines between them.

use geocell_kernel::vector::dot;
use h3_lattice::{Face, Point, Turn, Vector};

use crate::tables::FRAMES;

/// How many more sides a shortest line crosses than the fewest that part its two faces. It takes
/// one more for each corner that it passes on the side with three faces, not two: one near each of
/// its ends, and one between.
const DETOUR: usize = 3;
const MAX_CROSSINGS: usize = 5 + DETOUR;

/// The fewest sides between two faces, from the angle between their centres.
fn crossings(a: Face, b: Face) -> usize {
    let cosine = dot(FRAMES[usize::from(a.0)][0], FRAMES[usize::from(b.0)][0]);
    [0.9, 0.5, 0.0, -0.5, -0.9].into_iter().filter(|&limit| cosine < limit).count()
}

/// A face, laid flat in the plane of the face where a line starts.
#[derive(Clone, Copy)]
struct Chart {
    /// The centre of that first face, as seen from this one.
    origin: Point,
    /// From the plane to this face's frame.
    turn: Turn,
}

impl Chart {
    const fn new(face: Face) -> Self {
        Self { origin: Point { face, at: Vector::ZERO }, turn: Turn::NONE }
    }

    fn across(self, side: usize) -> Self {
        let (origin, turn) = self.origin.across(side);
        Self { origin, turn: self.turn + turn }
    }

    fn to_face(self, position: Vector) -> Point {
        Point { at: self.origin.at + position * self.turn, ..self.origin }
    }

    fn to_plane(self, position: Vector) -> Vector {
        (position - self.origin.at) * -self.turn
    }

    /// The ends of a side: on the right and on the left, for one who leaves by it.
    fn ends(self, side: usize) -> [Vector; 2] {
        [1, 2].map(|corner| self.to_plane(Face::corner(side + corner)))
    }
}

/// The start of a line, moved a hair into its face and off the lattice, so that no line from it
/// runs along a side or through a corner.
#[derive(Clone, Copy)]
struct Eye([f64; 2]);

impl Eye {
    fn new(Vector { i, j }: Vector) -> Self {
        Self([i as f64 * (1.0 - 1e-9) + 1e-3, j as f64 * (1.0 - 1e-9) + 3.718e-4])
    }

    /// Twice the area from the eye to `right` to `left`, in rhombi. It is negative if they are swapped.
    fn span(self, right: Vector, left: Vector) -> f64 {
        let [[a, b], [c, d]] =
            [right, left].map(|it| [it.i as f64 - self.0[0], it.j as f64 - self.0[1]]);
        a * d - b * c
    }

    fn sees(self, position: Vector, [right, left]: [Vector; 2]) -> bool {
        self.span(right, position) >= 0.0 && self.span(position, left) >= 0.0
    }
}

/// The point at the end of a straight line, on its own face.
pub(crate) fn travel(start: Point, line: Vector) -> Point {
    let (eye, end, mut chart) = (Eye::new(start.at), start.at + line, Chart::new(start.face));
    loop {
        let point = chart.to_face(end);
        let is_exit =
            |&side: &usize| Face::depths(point.at)[side] < 0 && eye.sees(end, chart.ends(side));
        match (0..3).find(is_exit) {
            Some(side) => chart = chart.across(side),
            None => return point,
        }
    }
}

/// A straight line, and the faces that it crosses.
#[derive(Clone, Copy)]
pub(crate) struct Geodesic {
    /// From the start to the end in steps of the resolution, in the frame of the start's face.
    pub(crate) steps: Vector,
    strip: Strip,
}

#[derive(Clone, Copy)]
struct Strip {
    /// The side by which each face is left.
    exits: [u8; MAX_CROSSINGS],
    len: usize,
}

impl Geodesic {
    /// The line with the fewest steps of `unit`, and of those the shortest.
    pub(crate) fn between(start: Point, end: Point, unit: Vector) -> Self {
        let strip = Strip { exits: [0; _], len: 0 };
        if start.face == end.face {
            return Self { steps: (end.at - start.at).over(unit), strip };
        }
        let (eye, max_len) = (Eye::new(start.at), crossings(start.face, end.face) + DETOUR);
        let mut search = Search { eye, start: start.at, end, unit, max_len, best: None };
        search.explore(Chart::new(start.face), None, strip);
        search.best.expect("some straight line joins any two points")
    }

    /// The point of the icosahedron at a `position` on or beside the line, which starts on `face`.
    pub(crate) fn point(&self, face: Face, position: Vector) -> Point {
        let depth = |point: Point| Face::depths(point.at).iter().map(|&it| it.min(0)).sum::<i64>();
        let (mut chart, mut best) = (Chart::new(face), Point { face, at: position });
        for &side in &self.strip.exits[..self.strip.len] {
            chart = chart.across(side.into());
            best = std::cmp::max_by_key(best, chart.to_face(position), |&point| depth(point));
        }
        best.folded().0
    }
}

struct Search {
    eye: Eye,
    start: Vector,
    end: Point,
    unit: Vector,
    max_len: usize,
    best: Option<Geodesic>,
}

impl Search {
    /// Looks at the last face of a strip, through the `window` that its earlier sides leave open.
    fn explore(&mut self, chart: Chart, window: Option<[Vector; 2]>, strip: Strip) {
        if chart.origin.face == self.end.face {
            let end = chart.to_plane(self.end.at);

            let line = Geodesic { steps: (end - self.start).over(self.unit), strip };
            let rank = |line: Geodesic| (line.steps.steps(), line.steps.norm());
            if window.is_none_or(|it| self.eye.sees(end, it))
                && self.best.is_none_or(|best| rank(line) < rank(best))
            {
                self.best = Some(line);
            }
            return;
        }
        for side in 0..3 {
            let next = chart.across(side);
            if strip.len + 1 + crossings(next.origin.face, self.end.face) > self.max_len {
                continue;
            }
            let ends @ [right, left] = chart.ends(side);
            let narrowed = window.map_or(ends, |[old_right, old_left]| {
                let right = if self.eye.span(old_right, right) > 0.0 { right } else { old_right };
                [right, if self.eye.span(left, old_left) > 0.0 { left } else { old_left }]
            });
            if self.eye.span(right, left) > 0.0 && self.eye.span(narrowed[0], narrowed[1]) > 0.0 {
                let mut strip = strip;
                (strip.exits[strip.len], strip.len) = (side as u8, strip.len + 1);
                self.explore(next, Some(narrowed), strip);
            }
        }
    }
}
