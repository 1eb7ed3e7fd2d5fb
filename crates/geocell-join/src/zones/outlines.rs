//! The rings of all zones, sorted by their kind of edge.

use std::num::NonZero;

use geocell_shape::{
    Part,
    sphere::{self, Antipodes},
};

use super::{
    borders::Borders,
    curved::{Arcs, Rims},
    node::{Entry, Ring},
    straight::Straight,
    tree::{AnyTree, Tree},
};
use crate::{Edges, Error, MAX_LEN, Polygon, Position, Shape, ZoneError};

#[derive(Default)]
pub(super) struct Outlines {
    straight: Rings<Straight>,
    arcs: Rings<Arcs>,
    rims: Rings<Rims>,
}

/// The rings of one kind, as the entries of a tree's root.
#[derive(Default)]
struct Rings<B> {
    borders: B,
    entries: Vec<Entry>,
}

impl Outlines {
    /// Zones must come in order.
    pub(super) fn add(&mut self, zone: Position, shape: &Shape) -> Result<(), Error> {
        let refuse = |cause| Error::Zone { zone, cause };
        for part in shape.parts() {
            match part {
                Part::Polygon(polygon, rule) if rule.or(Edges::Straight) == Edges::Straight => {
                    self.straight.add(zone, polygon);
                }
                Part::Polygon(polygon, _) => self
                    .arcs
                    .add(zone, polygon)
                    .map_err(|Antipodes(from, to)| refuse(ZoneError::Antipodal(from, to)))?,
                Part::Bounds(bounds) => self.straight.add(zone, &Polygon::from(*bounds)),
                Part::Circle(circle) => {
                    self.rims.entries.push(Entry::new(self.rims.borders.circles.len() as u32));
                    self.rims.borders.circles.push(*circle);
                    self.rims.end_ring(Ring::new(zone, false, false));
                }
                Part::Line(..) => return Err(refuse(ZoneError::NoArea)),
            }
            let edges =
                self.straight.entries.len() + self.arcs.entries.len() + self.rims.entries.len();
            if edges > MAX_LEN {
                return Err(Error::TooLarge);
            }
        }
        Ok(())
    }

    /// A tree for each kind that has any rings, with its bytes.
    pub(super) fn into_trees(
        self,
        threads: NonZero<usize>,
    ) -> impl Iterator<Item = (Box<dyn AnyTree>, usize)> {
        [
            self.straight.into_tree(threads),
            self.arcs.into_tree(threads),
            self.rims.into_tree(threads),
        ]
        .into_iter()
        .flatten()
    }
}

impl<B: Borders + 'static> Rings<B> {
    /// Does nothing for a ring without edges.
    fn end_ring(&mut self, ring: Ring) {
        if let Some(last) = self.entries.last_mut().filter(|last| !last.ends_its_ring()) {
            last.ring = ring;
        }
    }

    fn into_tree(self, threads: NonZero<usize>) -> Option<(Box<dyn AnyTree>, usize)> {
        (!self.entries.is_empty()).then(|| {
            let mut tree = Tree::new(self.borders, self.entries, threads);
            let bytes = tree.shrink();
            (Box::new(tree) as _, bytes)
        })
    }
}

impl Rings<Straight> {
    fn add(&mut self, zone: Position, polygon: &Polygon) {
        for index in (0..=polygon.holes().len()).rev() {
            let start = self.entries.len();
            let holds_north = polygon.uncut_edges(index, |edge @ [from, to]| {
                // A ring that has shrunk to a point keeps one edge.
                if from != to || self.entries.len() == start {
                    self.entries.push(Entry::new(self.borders.push(edge) as u32));
                }
            });
            self.borders.holds_north |= holds_north;
            self.end_ring(Ring::new(zone, index > 0, holds_north));
        }

        // A pole is one place, whatever its longitude. So a zone that reaches it also gets that whole side of the map,
        // as a ring without area.
        for pole in [-90.0, 90.0] {
            if polygon.exterior().iter().any(|vertex| vertex.lat() == pole) {
                let [west, east] = [[-360.0, pole], [360.0, pole]];
                let edges = [[west, east], [east, west]].map(|edge| self.borders.push(edge));
                self.entries.extend(edges.map(|edge| Entry::new(edge as u32)));
                self.end_ring(Ring::new(zone, false, false));
            }
        }
    }
}

impl Rings<Arcs> {
    fn add(&mut self, zone: Position, polygon: &Polygon) -> Result<(), Antipodes> {
        let rings = polygon.rings().enumerate();
        for (index, (places, interior)) in rings.clone().skip(1).chain(rings.take(1)) {
            let ring = sphere::Ring::new(places, interior)?;
            let first = self.borders.vertices.len() as u32;
            self.entries.extend(
                (first..).zip(ring.vertices.iter().skip(1)).map(|(edge, _)| Entry::new(edge)),
            );
            self.borders.vertices.extend(ring.vertices);
            self.end_ring(Ring::new(zone, index > 0, ring.holds_origin));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use geocell_shape::flat::place;

    use super::*;
    use crate::zones::tree::LEAF_EDGES;

    /// Answers stay right if a tree spends its budget on needless copies, and only get slow.
    #[test]
    fn a_town_of_separate_blocks_has_short_leaves() {
        fn longest<B: Borders>(rings: Rings<B>, corners: &[[f64; 2]]) -> Option<usize> {
            let tree = Tree::new(rings.borders, rings.entries, NonZero::<usize>::MIN);
            corners.iter().map(|&corner| tree.entries_of(tree.find(corner)).0.len()).max()
        }

        for [lng, lat] in [[11.25, 45.0], [-100.1, -33.3], [179.9, 80.0]] {
            let steps = (0..50).map(|step| f64::from(step) * 1e-4 - 2e-3);
            let corners = Vec::from_iter(
                steps.clone().flat_map(|x| steps.clone().map(move |y| [lng + x, lat + y])),
            );
            let mut outlines = Outlines::default();
            for (zone, &[x, y]) in corners.iter().enumerate() {
                let block =
                    Shape::from(Polygon::new([[x, y], [x + 5e-5, y], [x, y + 5e-5]].map(place)));
                let both = Shape::from_iter([block.clone(), block.with_edges(Edges::GreatCircle)]);
                outlines.add(Position::new(zone).unwrap(), &both).unwrap();
            }
            assert!(longest(outlines.straight, &corners) <= Some(LEAF_EDGES));
            assert!(longest(outlines.arcs, &corners) <= Some(LEAF_EDGES));
        }
    }
}
