//! The cells in polygons.
//!
//! The search goes down from the base cells, each with the edges that come near any of its
//! descendants. A cell without such edges is in or out as a whole.

use geocell_shape::flat::{self, Reach, Segment, Shape, segments};

use crate::{CellIndex, Cells, Interior, Polygon, Resolution, compact, prelude::*, tables::UNIT};

/// Which cells belong to a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Containment {
    /// Those whose centre is in it. Shapes that share a border share no cells.
    #[default]
    Center,
    /// Those that are in it and that none of its edges enters.
    Inside,
    /// Those that have any part in it.
    Overlap,
}

/// Returns the cells of `resolution` in any of `polygons`, lazily and in order. Its memory follows
/// the number of vertices, not of cells.
///
/// As in the official library, edges are straight in latitude and longitude. One that spans more
/// than 180° goes the short way, unless it runs from −180 to 180 or back; [`Polygon::from`] a
/// [`LatLngBounds`](crate::LatLngBounds) makes a box of any width. A ring may go round a pole.
///
/// Data that was drawn on a sphere also has steps from −180 to 180 that only spell one place twice.
/// They are told apart by the rest of the ring: it stays on one side of the globe, or the long
/// edge would cut through it.
///
/// ```
/// # use h3_grid::{Containment, LatLngBounds, Resolution, fill};
/// let area = [LatLngBounds::new("3,156".parse()?, "6,159".parse()?)?.into()];
/// assert_eq!(fill(&area, Resolution::MIN, Containment::Center).count(), 0);
/// assert!(fill(&area, Resolution::MIN, Containment::Overlap).eq(["8077fffffffffff".parse()?]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[doc(alias = "polyfill", alias = "polygon_to_cells")]
pub fn fill(
    polygons: &[Polygon],
    resolution: Resolution,
    containment: Containment,
) -> impl Iterator<Item = CellIndex> + Clone + use<> {
    Search::new(polygons, resolution, containment)
        .flat_map(move |cell| cell.descendants(resolution))
}

/// Returns the cells of [`fill`], [compacted](compact), without making each one first.
pub fn fill_compact(
    polygons: &[Polygon],
    resolution: Resolution,
    containment: Containment,
) -> Vec<CellIndex> {
    compact(Search::new(polygons, resolution, containment))
}

/// Yields cells of the resolution, and larger ones that belong as a whole.
#[derive(Clone)]
struct Search {
    shape: Shape,
    resolution: Resolution,
    containment: Containment,
    base_cells: std::vec::IntoIter<CellIndex>,
    /// The edges near each open cell, one list after another.
    near: Vec<Segment>,
    /// For each open cell: its children that are left, and where its list starts.
    open: Vec<(Cells, usize)>,
}

impl Search {
    fn new(polygons: &[Polygon], resolution: Resolution, containment: Containment) -> Self {
        let shape = Shape::new(polygons);
        let base_cells =
            CellIndex::all(Resolution::MIN).filter(|&cell| shape.may_touch(reach_of(cell)));
        let base_cells = base_cells.collect::<Vec<_>>().into_iter();
        Self { near: shape.border(), shape, resolution, containment, base_cells, open: Vec::new() }
    }

    /// Whether a cell of the resolution belongs, given the edges that may enter it.
    fn takes(&self, cell: CellIndex, candidates: &[Segment]) -> bool {
        let holds_center = self.shape.holds(flat::point(cell.center()));
        let is_crossed = || {
            let reach = reach_of(cell);
            let mut near = candidates.iter().filter(|&&edge| reach.touches(edge)).peekable();
            near.peek().is_some() && {
                let mut outline = Vec::new();
                segments(&cell.boundary(), Interior::Smaller, &mut outline);
                near.any(|edge| flat::enters(*edge, &outline))
            }
        };
        match self.containment {
            Containment::Center => holds_center,
            Containment::Inside => holds_center && !is_crossed(),
            Containment::Overlap => holds_center || is_crossed(),
        }
    }
}

impl Iterator for Search {
    type Item = CellIndex;

    fn next(&mut self) -> Option<CellIndex> {
        loop {
            let (cell, start) = match self.open.last_mut() {
                None => (self.base_cells.next()?, 0),
                Some((children, start)) => {
                    let Some(child) = children.next() else {
                        self.near.truncate(*start);
                        self.open.pop();
                        continue;
                    };
                    (child, *start)
                }
            };
            if cell.resolution() == self.resolution {
                if self.takes(cell, &self.near[start..]) {
                    return Some(cell);
                }
                continue;
            }
            let (reach, end) = (reach_of(cell), self.near.len());
            for index in start..end {
                if reach.touches(self.near[index]) {
                    self.near.push(self.near[index]);
                }
            }
            if self.near.len() > end {
                self.open.push((cell.children(), end));
            } else if self.shape.holds(reach.center) {
                return Some(cell);
            }
        }
    }
}

/// A box around a cell and all its descendants.
#[inline]
fn reach_of(cell: CellIndex) -> Reach {
    // Each generation adds its own spacing, which sums to 0.608 of the cell's. The projection
    // only ever shrinks a length on its way to the sphere.
    let radius = (0.61 * UNIT * 0.377_964_5_f64.powi(cell.resolution().get().into())).to_degrees();
    let center = flat::point(cell.center());
    // A cosine is above its first two terms, and above the straight line to a right angle.
    let furthest = (center[1].abs() + radius).min(90.0);
    let cosine = (1.0 - furthest.to_radians().powi(2) / 2.0).max(1.0 - furthest / 90.0);
    Reach { center, half: [(radius / cosine).min(180.0), radius] }
}
