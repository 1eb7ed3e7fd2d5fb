//! Which cells touch a line or a ring whose edges are great circles.
//!
//! The search descends from the faces. Each cell keeps the edges that touch it, so its children test only
//! those. It also keeps whether its centre is inside the ring: that is the answer for its parent's
//! centre, flipped for each edge that crosses the arc between the two centres. The parent's centre is a
//! corner of the cell, so that arc stays in the cell and can cross only the cell's own edges.

use geocell_kernel::vector::Vec3;
use geocell_shape::{
    Crossing,
    sphere::{ORIGIN, Probe, vector},
};

use crate::{
    LatLng, Level,
    patch::{Nearby, Patch, Relation},
};

#[derive(Clone, Debug)]
pub(crate) struct Arcs {
    vertices: Vec<Vec3>,
    /// The vertices that start an edge to the next one.
    starts: Vec<u32>,
    /// Whether the ring holds `ORIGIN`. `None` for a line, which has no inside.
    holds_origin: Option<bool>,
}

impl Arcs {
    pub(crate) fn new(vertices: Vec<Vec3>, holds_origin: Option<bool>) -> Self {
        let starts = (0..vertices.len().saturating_sub(1) as u32).collect();
        Self { vertices, starts, holds_origin }
    }

    pub(crate) const fn has_area(&self) -> bool {
        self.holds_origin.is_some()
    }

    /// The edges that touch a cell and whether its centre is inside, given the same for its parent in
    /// `above`. A face has no parent, so it tests all edges and counts crossings from `ORIGIN`.
    pub(crate) fn nearby(&self, patch: &Patch, above: &Nearby) -> Nearby {
        let is_face = patch.cell.level() == Level::MIN;
        let candidates = if is_face { &self.starts[..] } else { &above.edges };
        let touches = |&start: &u32| {
            let (a, b) = self.ends(start);
            patch.touches(a, b)
        };
        let starts: Box<[_]> = candidates.iter().copied().filter(touches).collect();

        let holds_center = self.holds_origin.is_some_and(|holds_origin| {
            let (before, in_the_way) = if is_face {
                (holds_origin, candidates)
            } else {
                (above.holds_center, &starts[..])
            };
            let probe = Probe::new(
                patch.cell.parent().map_or(ORIGIN, Patch::center),
                Patch::center(patch.cell),
            );
            in_the_way
                .iter()
                .map(|&start| self.ends(start))
                .fold(before, |inside, (a, b)| inside ^ probe.crosses(a, b))
        });
        Nearby { edges: starts, holds_center, ..Nearby::default() }
    }

    pub(crate) fn contains(&self, place: LatLng) -> bool {
        self.relation_at(place) != Relation::Outside
    }

    pub(crate) fn relation_at(&self, place: LatLng) -> Relation {
        let probe = Probe::new(ORIGIN, vector(place));
        let mut all = Crossing::default();
        for &[a, b] in self.vertices.array_windows() {
            all += probe.crossing(a, b);
        }
        if all.is_on_edge {
            Relation::Border
        } else if self.holds_origin.is_some_and(|holds_origin| holds_origin != all.is_crossed) {
            Relation::Inside
        } else {
            Relation::Outside
        }
    }

    #[inline]
    fn ends(&self, start: u32) -> (Vec3, Vec3) {
        (self.vertices[start as usize], self.vertices[start as usize + 1])
    }
}
