//! Which cells touch a line or polygon whose edges are straight on the map of longitude and latitude.
//!
//! On the globe such an edge is a curve. Its [`sag`] bounds its distance from the great circle between its
//! ends, so the great circle is tested in its place. If that misses a cell, or goes through it, by more
//! than the sag, the curve does the same. If not, the edge is halved, which quarters the sag, and the
//! halves are tested. So the answer is as exact at level 30 as at level 0, and only the edges in doubt are
//! ever divided.

use std::f64::consts::SQRT_2;

use geocell_kernel::vector::{Vec3, from_place};
use geocell_shape::flat::{self, Area, Point, Segment, place, sag};

use crate::{
    LatLng, Level, Polygon,
    patch::{Nearby, PADDING, Patch},
};

/// The most degrees of longitude or latitude that a piece spans before any cell is tested. Cells are tested
/// against a piece's chord, and this keeps the chord near its arc.
const MAX_SPAN: f64 = 4.0;

#[derive(Clone, Debug)]
pub(crate) struct Straight {
    pieces: Vec<Piece>,
    /// A line has none.
    area: Option<Box<Area>>,
}

/// A segment, with the unit vectors of its ends.
#[derive(Clone, Copy, Debug)]
struct Piece {
    segment: Segment,
    ends: [Vec3; 2],
}

impl Straight {
    pub(crate) fn polygon(polygon: &Polygon) -> Self {
        let area = Area::new([polygon]);
        Self { pieces: pieces(area.border()), area: Some(Box::new(area)) }
    }

    pub(crate) fn line(vertices: &[LatLng]) -> Self {
        let mut segments = Vec::new();
        flat::line_segments(vertices, &mut segments);
        Self { pieces: pieces(segments), area: None }
    }

    pub(crate) const fn has_area(&self) -> bool {
        self.area.is_some()
    }

    /// The pieces that touch a cell, out of those that touch its parent (`above`), or out of all for a
    /// face. The cell's centre is tested only if no piece touches the cell.
    pub(crate) fn nearby(&self, patch: &Patch, above: &Nearby) -> Nearby {
        let touches = |&index: &u32| self.pieces[index as usize].touches(patch);
        let edges: Box<[_]> = if patch.cell.level() == Level::MIN {
            (0..self.pieces.len() as u32).filter(touches).collect()
        } else {
            above.edges.iter().copied().filter(touches).collect()
        };
        let holds_center = edges.is_empty() && self.holds(patch.cell.center());
        Nearby { edges, holds_center, ..Nearby::default() }
    }

    pub(crate) fn contains(&self, place: LatLng) -> bool {
        let patch = Patch::at(place);
        self.holds(place) || self.pieces.iter().any(|piece| piece.touches(&patch))
    }

    fn holds(&self, place: LatLng) -> bool {
        self.area.as_ref().is_some_and(|area| area.holds(flat::point(place)))
    }
}

fn pieces(segments: Vec<Segment>) -> Vec<Piece> {
    let piece = |segment: Segment| Piece { segment, ends: segment.map(vector) };
    let (mut pending, mut pieces) = (Vec::from_iter(segments.into_iter().map(piece)), Vec::new());
    while let Some(piece @ Piece { segment: [a, b], .. }) = pending.pop() {
        if (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) > MAX_SPAN {
            pending.extend(piece.halves());
        } else {
            pieces.push(piece);
        }
    }
    pieces
}

fn vector(point: Point) -> Vec3 {
    from_place(place(point))
}

impl Piece {
    fn touches(self, patch: &Patch) -> bool {
        // The piece misses the cell if its great circle misses the cell grown by the sag, and touches it if
        // the great circle touches the cell shrunk by the sag. Otherwise the halves decide, until the sag
        // is small beside the padding. Margins are in the units of `Patch::depths`, which are up to √2
        // times a distance.
        let (doubt, [a, b]) = (SQRT_2 * sag(self.segment), self.ends);
        patch.touches_with(PADDING + doubt, a, b)
            && (doubt < PADDING / 4.0
                || patch.touches_with(PADDING - doubt, a, b)
                || self.halves().into_iter().any(|half| half.touches(patch)))
    }

    fn halves(self) -> [Self; 2] {
        let ([from, to], [a, b]) = (self.segment, self.ends);
        let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
        let between = vector(middle);
        [
            Self { segment: [from, middle], ends: [a, between] },
            Self { segment: [middle, to], ends: [between, b] },
        ]
    }
}
