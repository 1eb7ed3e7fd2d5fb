//! Lines and polygons, on the way down the cells.
//!
//! Each cell keeps the edges that touch it, and whether its centre is inside. The way from its
//! parent's centre, which is one of its corners, to its own can cross no other edges.

use geocell_kernel::vector::Vector;

use crate::{
    Level,
    patch::{Patch, Relation},
    predicates::Probe,
    ring::ORIGIN,
};

#[derive(Clone, Debug)]
pub(crate) struct Edges {
    vertices: Vec<Vector>,
    /// The vertices that start an edge to the next one.
    starts: Vec<u32>,
    /// For a polygon: whether it holds the origin.
    holds_origin: Option<bool>,
}

/// What a cell knows of some [`Edges`].
#[derive(Clone, Default)]
pub(crate) struct Nearby {
    starts: Box<[u32]>,
    holds_center: bool,
}

impl Edges {
    pub(crate) fn new(lines: Vec<Vec<Vector>>, holds_origin: Option<bool>) -> Self {
        let mut edges = Self { vertices: Vec::new(), starts: Vec::new(), holds_origin };
        for line in lines {
            edges.starts.extend((edges.vertices.len() as u32..).take(line.len().saturating_sub(1)));
            edges.vertices.extend(line);
        }
        edges
    }

    pub(crate) const fn has_area(&self) -> bool {
        self.holds_origin.is_some()
    }

    /// `above` is what the parent knows. A face starts from the origin.
    pub(crate) fn relation(&self, patch: &Patch, above: &Nearby) -> (Relation, Nearby) {
        let ends = |start: u32| (self.vertices[start as usize], self.vertices[start as usize + 1]);
        let is_face = patch.cell.level() == Level::MIN;
        let candidates = if is_face { &self.starts[..] } else { &above.starts };
        let touches = |&start: &u32| {
            let (a, b) = ends(start);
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
                .map(|&start| ends(start))
                .fold(before, |inside, (a, b)| inside ^ probe.crosses(a, b))
        });
        let relation = match (starts.is_empty(), holds_center) {
            (false, _) => Relation::Border,
            (true, true) => Relation::Inside,
            (true, false) => Relation::Outside,
        };
        (relation, Nearby { starts, holds_center })
    }
}
