//! The cells along a line.
//!
//! The projection onto a face of the icosahedron makes great circles straight, and a straight line through
//! a lattice of hexagons is easy to follow. The line leaves each cell by one of the three edges ahead.
//! Which one depends on how it passes the two corners between those edges:
//!
//! ```text
//!         ╱ ╲  left
//!        │   ●            The line passes between the two corners,
//!   ─────┼───┼──▶ ahead   so the next cell is the one straight ahead.
//!        │   ●
//!         ╲ ╱  right
//! ```
//!
//! The input's segments are straight on the flat map of latitude and longitude, so they are not quite great
//! circles. A segment's [`sag`] bounds its distance from the great circle between its ends. If that great
//! circle clears every cell corner by more than the sag, both go through the same cells. If not, or if the
//! ends are on different faces, the segment is halved, which quarters the sag. The parts that result are
//! called *pieces*. A segment that stands for a great circle has no sag, and is halved along that circle.
//!
//! Distances on a face are in *shadows*, two to a step between neighbouring centres. A `Spot` is a position
//! on a face, and its *reach* is 0 at the centre of its cell and 1 on the edge. `projection.rs` defines
//! these.

use geocell_shape::flat::{self, Point, ROUNDING, Segment, halfway, sag};
use h3_lattice::{Cell, Turn, Vector};

use crate::{
    CellIndex, Edges, LatLng, Resolution,
    projection::{Projection, Spot, reach},
};

/// Returns every cell of `resolution` that a line goes through, lazily and in order along it. Each
/// cell is a neighbour of the one before, and comes again if the line comes back to it. One vertex
/// alone is a point.
///
/// Edges are straight in latitude and longitude, and go the short way, as in
/// [`Shape::line`](crate::Shape::line). [`cover`](crate::cover) has more choices, and gives each cell once.
///
/// ```
/// # use h3_grid::{Resolution, trace};
/// let street = ["40.7484,-73.9857".parse()?, "40.7536,-73.9707".parse()?];
/// assert_eq!(trace(&street, Resolution::new(9)?).count(), 5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "line_to_cells", alias = "plot")]
pub fn trace(
    vertices: &[LatLng],
    resolution: Resolution,
) -> impl Iterator<Item = CellIndex> + Clone + use<> {
    trace_with(vertices, Edges::Straight, resolution)
}

/// As [`trace`], for a line of a [`Drawing`](flat::Drawing).
pub(crate) fn trace_with(
    vertices: &[LatLng],
    edges: Edges,
    resolution: Resolution,
) -> impl Iterator<Item = CellIndex> + Clone + use<> {
    let mut segments = Vec::with_capacity(vertices.len());
    flat::line_segments(vertices, &mut segments);
    Trace::new(vertices.first().copied(), segments.into_iter(), edges, resolution)
}

/// Whether a segment, or the great circle between its ends, goes through a cell.
pub(crate) fn goes_through(segment: Segment, edges: Edges, cell: CellIndex) -> bool {
    let start = Some(flat::place(segment[0]));
    Trace::new(start, std::iter::once(segment), edges, cell.resolution()).any(|found| found == cell)
}

/// A piece whose ends are more cells apart than this is halved. That bounds the buffer `Trace::found`.
const MAX_STEPS: i64 = 256;

#[derive(Clone)]
struct Trace<S> {
    segments: S,
    edges: Edges,
    /// Where the walker is on the map.
    from: Point,
    /// The ends of the pieces that are left of the current segment, the nearest last.
    pending: Vec<(Point, Spot)>,
    /// `None` if the line has no vertices.
    walker: Option<Walker>,
    /// The cells of the latest piece, and how many of them have been given out.
    found: Vec<CellIndex>,
    taken: usize,
}

impl<S: Iterator<Item = Segment>> Trace<S> {
    fn new(start: Option<LatLng>, segments: S, edges: Edges, resolution: Resolution) -> Self {
        let projection = Projection::new(resolution);
        let walker = start.map(|start| Walker::new(projection, projection.locate(start)));
        let found = Vec::from_iter(walker.map(|walker| CellIndex::from(walker.cell)));
        Self { segments, edges, from: [0.0; 2], pending: Vec::new(), walker, found, taken: 0 }
    }

    /// Finds the cells of the next piece, if there is one.
    fn follow_piece(&mut self) -> Option<()> {
        let walker = self.walker.as_mut()?;
        let locate = |point| (point, walker.projection.locate(flat::place(point)));
        let (mut to, mut end) = if let Some(end) = self.pending.pop() {
            end
        } else {
            let [from, to] = self.segments.next()?;
            self.from = from;
            locate(to)
        };
        *walker = loop {
            if let Some(moved) = walker.follow([self.from, to], self.edges, end, &mut self.found) {
                break moved;
            }
            self.found.clear();
            self.pending.push((to, end));
            (to, end) = locate(halfway([self.from, to], self.edges));
        };
        self.from = to;
        Some(())
    }
}

impl<S: Iterator<Item = Segment>> Iterator for Trace<S> {
    type Item = CellIndex;

    #[inline]
    fn next(&mut self) -> Option<CellIndex> {
        while self.taken == self.found.len() {
            self.found.clear();
            self.taken = 0;
            self.follow_piece()?;
        }
        self.taken += 1;
        Some(self.found[self.taken - 1])
    }
}

/// The position that has been reached on the line, and its cell.
#[derive(Clone, Copy)]
struct Walker {
    projection: &'static Projection,
    spot: Spot,
    cell: Cell,
    /// The rotation from the face's axes to those of the cell's digits.
    turn: Turn,
}

impl Walker {
    fn new(projection: &'static Projection, spot: Spot) -> Self {
        let (cell, turn) = projection.cell(spot);
        Self { projection, spot, cell, turn }
    }

    /// Goes along a piece to its `end`, and appends the cells that it enters. Returns `None` if the
    /// piece must be halved.
    #[inline]
    fn follow(
        self,
        piece: Segment,
        edges: Edges,
        end: Spot,
        found: &mut Vec<CellIndex>,
    ) -> Option<Self> {
        let span = (piece[1][0] - piece[0][0]).abs() + (piece[1][1] - piece[0][1]).abs();
        if span.to_radians() < ROUNDING {
            return Some(self.jump(end, found));
        }
        let sag = if edges == Edges::Straight { sag(piece) } else { 0.0 };
        let steps = (end.center - self.spot.center).steps();
        // The sag, converted to shadows. The projection stretches lengths by up to 1.58 at the corners of a
        // face, which 1.6 allows for.
        let margin =
            if sag < ROUNDING { 0.0 } else { 1.6 * sag * self.projection.shadows_per_radian };
        let is_clear = |spot: Spot| margin == 0.0 || reach(spot.shadows) < 1.0 - margin;
        // A long walk with a wide margin is likely to pass too near some corner and be thrown away, so such
        // a piece is halved without trying.
        let is_short = steps <= MAX_STEPS && margin * (steps + 1) as f64 <= 0.2;
        (end.face == self.spot.face && is_short && is_clear(self.spot) && is_clear(end))
            .then(|| self.walk(end, margin, found))?
    }

    /// Follows the straight line on the face to `end`. Returns `None` if it comes within `margin`
    /// shadows of a corner.
    #[inline]
    fn walk(mut self, end: Spot, margin: f64, found: &mut Vec<CellIndex>) -> Option<Self> {
        let line = Line::new(self.spot, end);
        let (clearance, mut offset) = (margin * line.width, line.first_offset);
        for _ in 0..=2 * MAX_STEPS {
            if line.corners.iter().any(|corner| (offset.abs() - corner.abs()).abs() < clearance) {
                return None;
            } else if self.spot.center == end.center {
                return Some(Self { spot: end, ..self });
            } else if margin == 0.0
                && reach(between(self.spot.center, end)) < 2.0 - self.projection.safe_reach
            {
                // The end is on this cell's edge, and rounding gave it to the neighbour.
                return Some(self.jump(end, found));
            }
            let [left, right, _] = line.corners.map(|corner| offset + corner);
            let (direction, change) =
                line.ways[usize::from(left >= 0.0) + usize::from(right > 0.0)];
            self.step(direction);
            offset += change;
            found.push(self.cell.into());
        }
        None
    }

    #[inline(always)]
    fn step(&mut self, direction: Turn) {
        self.spot.center = self.spot.center + direction.vector();
        // Around a pentagon a direction may be missing, but a position on the face always has a cell.
        if self.cell.is_in_pentagon() {
            (self.cell, self.turn) = self.projection.cell(self.spot);
        } else {
            let (cell, turn) = self.cell.step_at(self.projection.resolution, direction + self.turn);
            self.cell = cell;
            if turn != Turn::NONE {
                self.turn = self.turn + turn;
            }
        }
    }

    /// Moves straight to `end`, which is within rounding error of the current cell. Appends the cell of
    /// `end` if that is another one.
    #[cold]
    fn jump(self, end: Spot, found: &mut Vec<CellIndex>) -> Self {
        let moved = Self::new(self.projection, end);
        found.extend((moved.cell != self.cell).then(|| CellIndex::from(moved.cell)));
        moved
    }
}

/// The shadows of `spot`, measured from `center`, which may be the centre of any cell on the same face.
#[inline]
fn between(center: Vector, spot: Spot) -> [f64; 2] {
    let Vector { i, j } = spot.center - center;
    [spot.shadows[0] + (2 * i - j) as f64, spot.shadows[1] + (2 * j - i) as f64]
}

/// A straight line on a face. The *offset* of a point is its cross product with the line's direction:
/// proportional to its distance from the line, and positive on the left. Offsets are linear, so a walk
/// updates that of the current centre with one addition for each step.
struct Line {
    /// The offset of the first cell's centre.
    first_offset: f64,
    /// The offsets of three corners, relative to their cell's centre: ahead on the left, ahead on the
    /// right, and furthest to the left. The other three corners lie opposite these.
    corners: [f64; 3],
    /// The steps ahead to the left, straight ahead and ahead to the right: the direction of each, and what
    /// it adds to the offset.
    ways: [(Turn, f64); 3],
    /// An upper bound on the offset of a point one shadow from the line. It converts a margin to an offset.
    width: f64,
}

impl Line {
    #[inline]
    fn new(start: Spot, end: Spot) -> Self {
        let [p, q] = between(start.center, end);
        let [p, q] = [p - start.shadows[0], q - start.shadows[1]];
        // For the directions at 0°, 60° and 120° from the i axis: the line's shadow on each, and the offset
        // of one step that way. The other three directions have the opposite signs. Straight ahead is the
        // direction with the longest shadow.
        let (along, across) = ([p, p + q, q], [-p - 2.0 * q, p - q, 2.0 * p + q]);
        let longest = usize::from(along[1].abs() > along[0].abs());
        let longest = if along[2].abs() > along[longest].abs() { 2 } else { longest };
        let ahead = longest + 3 * usize::from(along[longest] < 0.0);
        let way = |sixths: usize| {
            let sign = if sixths % 6 < 3 { 1.0 } else { -1.0 };
            (Turn::new(sixths as u8), sign * across[sixths % 3])
        };
        let ways @ [(_, left), (_, middle), (_, right)] =
            [way(ahead + 1), way(ahead), way(ahead + 5)];
        Self {
            first_offset: q * start.shadows[0] - p * start.shadows[1],
            // A corner is the mean of the three centres around it.
            corners: [middle + left, middle + right, left - right].map(|it| it / 3.0),
            ways,
            // The neighbours ahead to the left and to the right are √3 steps, or 2√3 shadows, apart. The
            // way between them is within 30° of square to the line, so their offsets differ by that of at
            // least 2√3 × cos 30° = 3 shadows.
            width: (left - right) / 3.0,
        }
    }
}
