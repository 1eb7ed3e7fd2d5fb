//! The search for the cells in polygons and circles.
//!
//! The search is depth-first from the base cells. An H3 cell's descendants stick out of it, so each cell is
//! tested by its *reach*: a box on the map around the cell and all its descendants. If no border (a
//! polygon's edge or a circle's rim) touches the reach, the descendants are all inside or all outside.
//! Otherwise the cell is *opened*: its children are searched, against only the borders that touched its
//! reach. Cells of the target resolution are tested one by one.

use std::borrow::Borrow;

use geocell_shape::flat::{self, Area, Reach};

use crate::{
    CellIndex, Cells, Circle, Containment, Edges, Polygon, Resolution, border::Border, disc::Disc,
    prelude::*, tables::UNIT,
};

/// Yields cells of the resolution, and larger ones that belong as a whole, in order. Each comes with
/// whether it is known to lie wholly inside.
#[derive(Clone)]
pub(crate) struct Search {
    shape: Area,
    resolution: Resolution,
    containment: Containment,
    /// Whether to find out about the inside even where the containment does not need it.
    marks_interior: bool,
    base_cells: std::vec::IntoIter<CellIndex>,
    /// The edges and the circles near each open cell, one list after another.
    edges: Vec<Border>,
    discs: Vec<Disc>,
    /// For each open cell: its children that are left, and where its lists start.
    open: Vec<(Cells, Starts)>,
}

#[derive(Clone, Copy, Default)]
struct Starts {
    edges: usize,
    discs: usize,
}

impl Search {
    /// Takes the polygons of a [`Drawing`](flat::Drawing).
    pub(crate) fn new(
        polygons: &[(impl Borrow<Polygon>, Edges)],
        circles: &[Circle],
        resolution: Resolution,
        containment: Containment,
    ) -> Self {
        let shape = Area::new(polygons.iter().map(|(polygon, _)| polygon.borrow()));
        let mut edges = Vec::new();
        shape.for_each_border(|segment, polygon| {
            edges.push(Border {
                segment,
                edges: polygon.map_or(Edges::Straight, |at| polygons[at].1),
            });
        });
        let discs = Vec::from_iter(circles.iter().map(|&it| Disc::new(it, resolution)));
        let may_touch = |&cell: &CellIndex| !discs.is_empty() || shape.may_touch(reach_of(cell));
        let has_area = !polygons.is_empty() || !discs.is_empty();
        let base_cells = CellIndex::all(Resolution::MIN).take_while(|_| has_area).filter(may_touch);
        Self {
            base_cells: Vec::from_iter(base_cells).into_iter(),
            edges,
            discs,
            shape,
            resolution,
            containment,
            marks_interior: false,
            open: Vec::new(),
        }
    }

    pub(crate) fn marking_interior(self) -> Self {
        Self { marks_interior: true, ..self }
    }

    /// Tests a cell of the target resolution. Returns `None` if it does not belong to the result, and
    /// otherwise whether it is known to lie wholly inside.
    fn judge(&self, cell: CellIndex, starts: Starts) -> Option<bool> {
        let discs = || self.discs[starts.discs..].iter();
        let center = flat::point(cell.center());
        let is_in_polygon = self.shape.holds(center);
        let is_crossed = || {
            let reach = reach_around(center, self.resolution);
            self.edges[starts.edges..].iter().any(|edge| edge.enters(cell, reach))
        };
        let is_inside = || (is_in_polygon && !is_crossed()) || discs().any(|it| it.holds(cell));
        let holds_center = is_in_polygon || discs().any(|it| it.depth(cell) >= 0.0);
        match (self.containment, holds_center) {
            (Containment::Inside, true) => is_inside().then_some(true),
            (_, true) => Some(self.marks_interior && is_inside()),
            (Containment::Overlap, false) => {
                (is_crossed() || discs().any(|it| it.touches(cell))).then_some(false)
            }
            (_, false) => None,
        }
    }

    /// Tests a cell that is coarser than the target. Returns `true` if all its descendants are inside.
    /// Otherwise the cell is opened if a border comes near it, and dropped if none does.
    fn open(&mut self, cell: CellIndex, starts: Starts) -> bool {
        let (reach, ends) =
            (reach_of(cell), Starts { edges: self.edges.len(), discs: self.discs.len() });
        for index in starts.discs..ends.discs {
            let (depth, radius) = (self.discs[index].depth(cell), reach.half[1].to_radians());
            if depth > radius {
                self.discs.truncate(ends.discs);
                return true;
            } else if depth >= -radius {
                self.discs.push(self.discs[index]);
            }
        }
        for index in starts.edges..ends.edges {
            if reach.touches(self.edges[index].segment) {
                self.edges.push(self.edges[index]);
            }
        }
        if self.edges.len() == ends.edges && self.shape.holds(reach.center) {
            self.discs.truncate(ends.discs);
            return true;
        } else if self.edges.len() > ends.edges || self.discs.len() > ends.discs {
            self.open.push((cell.children(), ends));
        }
        false
    }
}

impl Iterator for Search {
    type Item = (CellIndex, bool);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (cell, starts) = match self.open.last_mut() {
                None => (self.base_cells.next()?, Starts::default()),
                Some((children, starts)) => {
                    let Some(child) = children.next() else {
                        self.edges.truncate(starts.edges);
                        self.discs.truncate(starts.discs);
                        self.open.pop();
                        continue;
                    };
                    (child, *starts)
                }
            };
            let verdict = if cell.resolution() == self.resolution {
                self.judge(cell, starts)
            } else {
                self.open(cell, starts).then_some(true)
            };
            if let Some(is_inside) = verdict {
                return Some((cell, is_inside));
            }
        }
    }
}

/// A box around a cell and all its descendants.
#[inline]
fn reach_of(cell: CellIndex) -> Reach {
    reach_around(flat::point(cell.center()), cell.resolution())
}

/// The reach of the cell that has this centre.
#[inline]
fn reach_around(center: flat::Point, resolution: Resolution) -> Reach {
    // `UNIT` is the spacing of cell centres at resolution 0, and each resolution multiplies it by 1/√7 =
    // 0.3779645. A child's centre is at most one of its own spacings from its parent's, so all generations
    // add up to 1/√7 + 1/7 + … = 0.608 of the cell's spacing. These are lengths on a face of the
    // icosahedron, and projecting them onto the sphere only shrinks them.
    let radius = (0.61 * UNIT * 0.377_964_5_f64.powi(resolution.get().into())).to_degrees();
    // The box widens by 1 / cos(latitude), so a lower bound on the cosine is safe. Two cheap ones are
    // 1 − x²/2 and the straight line from 1 at the equator to 0 at the pole.
    let furthest = (center[1].abs() + radius).min(90.0);
    let cosine = (1.0 - furthest.to_radians().powi(2) / 2.0).max(1.0 - furthest / 90.0);
    Reach { center, half: [(radius / cosine).min(180.0), radius] }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::{Lat, LatLng, Lng};

    proptest! {
        #[test]
        fn a_reach_holds_the_descendants(
            lat in prop_oneof![-90.0..90.0, Just(0.0), Just(89.999)], lng in -180.0..180.0, coarse in 0..=12_u8,
        ) {
            let cell = CellIndex::from_lat_lng(LatLng::new(Lat(lat), Lng(lng))?, Resolution::new(coarse)?);
            let Reach { center, half } = reach_of(cell);
            for descendant in cell.descendants(Resolution::new(coarse + 3)?) {
                for vertex in &descendant.boundary() {
                    let east = (vertex.lng() - center[0]).abs();
                    prop_assert!(east.min(360.0 - east) <= half[0], "{descendant} of {cell}");
                    prop_assert!((vertex.lat() - center[1]).abs() <= half[1], "{descendant} of {cell}");
                }
            }
        }
    }
}
