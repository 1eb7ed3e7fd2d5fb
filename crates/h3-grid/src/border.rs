//! Testing cells against the edges of polygons.
//!
//! A cell's own edges are great circles, which at resolution 1 lie kilometres from straight lines on the map.
//! So no outline is drawn: the polygon's edge is [traced](crate::trace) through the grid, which gives just the
//! cells that its points have.

use geocell_kernel::vector::{cross, dot, from_place, minus, normalized, to_place};
use geocell_shape::flat::{self, Point, ROUNDING, Reach, Segment, sag};

use crate::{CellIndex, Edges, trace::goes_through};

/// A stretch of a polygon's border.
#[derive(Clone, Copy)]
pub(crate) struct Border {
    pub(crate) segment: Segment,
    /// With great circles, the true border is the one between the segment's ends, and very near the segment.
    pub(crate) edges: Edges,
}

impl Border {
    /// Whether it goes through a cell. Only the part within `reach`, a box around the cell, is traced.
    pub(crate) fn enters(self, cell: CellIndex, reach: Reach) -> bool {
        let near = reach.touches(self.segment).then(|| reach.clip(self.segment)).flatten();
        near.is_some_and(|ends| goes_through(ends.map(|end| self.nearest(end)), self.edges, cell))
    }

    /// The point of the true border that is nearest to a point of the segment.
    fn nearest(self, point: Point) -> Point {
        if self.edges == Edges::Straight
            || self.segment.contains(&point)
            || sag(self.segment) < ROUNDING
        {
            return point;
        }
        let [a, b, point] =
            [self.segment[0], self.segment[1], point].map(|end| from_place(flat::place(end)));
        let normal = normalized(cross(a, minus(b, a)));
        let place = to_place(minus(point, normal.map(|axis| axis * dot(normal, point))));
        [place.lng(), place.lat()]
    }
}
