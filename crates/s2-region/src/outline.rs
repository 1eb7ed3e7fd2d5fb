//! From a union of cells to the polygons that they make up.
//!
//! The border is made of *edges*: sides of cells that have no part of the union across them. Where smaller
//! cells lie against a side, it is halved until each piece is shared or free.
//!
//! ```text
//! ┌───────┐
//! │       ├───┐     The large cell's right side is two pieces, and only the upper one is an edge.
//! └───────┴───┘
//! ```
//!
//! Cells that share a piece are in one *group*, and each group's edges are joined into the rings of one polygon.

use std::collections::{BTreeMap, HashMap};

use crate::{CellId, CellUnion, Lat, LatLng, Lng, Polygon};

/// A corner of cells, as whole coordinates on the cube. It is the same from each face that has it.
type Corner = [i32; 3];

/// The side of a cell that starts at its corner of this number, and goes anticlockwise.
#[derive(Clone, Copy)]
struct Side {
    cell: CellId,
    number: usize,
}

impl Side {
    fn corner(self, number: usize) -> Corner {
        const LEAVES: i64 = 1 << 30;
        let first = self.cell.ij();
        let width = LEAVES >> self.cell.level().get();
        let [right, up] = [[0, 0], [1, 0], [1, 1], [0, 1]][number % 4];
        let along = |leaf: u32, steps: i64| 2 * (i64::from(leaf) + steps * width) - LEAVES;
        let lengths = [along(first.i(), right), along(first.j(), up), LEAVES];
        let axes = first.face().axes().map(s2_cell::Xyz::to_array);
        std::array::from_fn(|axis| {
            let parts = axes.iter().zip(lengths).map(|(unit, length)| unit[axis] as i64 * length);
            parts.sum::<i64>() as i32
        })
    }

    fn start(self) -> Corner {
        self.corner(self.number)
    }

    fn end(self) -> Corner {
        self.corner(self.number + 1)
    }

    /// The same side of the two children that lie along it.
    fn halves(self) -> impl Iterator<Item = Self> {
        let halves = self.cell.children().map(move |cell| Self { cell, ..self });
        halves.filter(move |half| half.start() == self.start() || half.end() == self.end())
    }
}

impl CellUnion {
    /// Returns a polygon for each group of cells that are connected by their sides. Each ring has the cells on its
    /// left, and great circles between its vertices. Rings touch where cells meet only at a corner, and are not cut
    /// at the antimeridian. The whole globe gives the box of the whole map.
    ///
    /// ```
    /// # use s2_region::{CellId, CellUnion};
    /// let cell: CellId = "89c25".parse()?;
    /// let [ring] = &CellUnion::from_iter(cell.neighbors()).outline()[..] else { panic!("not one polygon") };
    /// assert_eq!(Vec::from_iter(ring.holes().map(<[_]>::len)), [4]);
    /// # Ok::<(), s2_cell::Error>(())
    /// ```
    #[doc(alias = "dissolve")]
    pub fn outline(&self) -> Vec<Polygon> {
        let cells = self.cells();
        let mut is_seen = vec![false; cells.len()];
        let mut polygons = Vec::new();
        for first in 0..cells.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let sides = |cell| (0..4).map(move |number| Side { cell, number });
            let mut pending = Vec::from_iter(sides(cells[first]));
            let mut edges = BTreeMap::<_, Vec<_>>::new();
            while let Some(side) = pending.pop() {
                let across = side.cell.edge_neighbors()[side.number];
                let index =
                    cells.partition_point(|cell| cell.id_range().end() < across.id_range().start());
                match cells.get(index).filter(|cell| cell.intersects(across)) {
                    None => edges.entry(side.start()).or_default().push(side),
                    Some(cell) if !cell.contains(across) => pending.extend(side.halves()),
                    Some(_) if std::mem::replace(&mut is_seen[index], true) => {}
                    Some(&cell) => pending.extend(sides(cell)),
                }
            }
            polygons.push(Polygon::left_of(rings(edges)));
        }
        polygons
    }
}

/// Joins the edges of one group, which are listed by their starts, into rings that pass no corner twice.
///
/// Two edges start where cells meet only at a corner. As the group is connected, the empty areas on either side
/// of that corner are not, so a walk may take either edge if it cuts off a ring whenever it meets itself.
fn rings(mut edges: BTreeMap<Corner, Vec<Side>>) -> Vec<Vec<LatLng>> {
    let mut rings = Vec::new();
    let mut walk = Vec::<Side>::new();
    let mut steps = HashMap::new();
    while let Some(corner) =
        walk.last().map(|edge| edge.end()).or_else(|| edges.keys().next().copied())
    {
        if let Some(&step) = steps.get(&corner) {
            let vertex = |edge: Side| {
                steps.remove(&edge.start());
                edge.cell.boundary()[edge.number]
            };
            rings.push(as_on_the_map(&Vec::from_iter(walk.drain(step..).map(vertex))));
            continue;
        }
        let mut starting = edges.remove(&corner).unwrap_or_default();
        steps.insert(corner, walk.len());
        walk.push(starting.pop().expect("an edge starts wherever one ends"));
        if !starting.is_empty() {
            edges.insert(corner, starting);
        }
    }
    rings
}

/// Writes a pole twice, with the longitudes of the meridians that lead to it and from it. The ring then means the same
/// to a reader of the flat map.
fn as_on_the_map(ring: &[LatLng]) -> Vec<LatLng> {
    let mut vertices = Vec::with_capacity(ring.len());
    for (index, &vertex) in ring.iter().enumerate() {
        if vertex.lat().abs() == 90.0 {
            let lngs = [ring.len() - 1, 1].map(|step| ring[(index + step) % ring.len()].lng());
            vertices
                .extend(lngs.into_iter().flat_map(|lng| LatLng::new(Lat(vertex.lat()), Lng(lng))));
        } else {
            vertices.push(vertex);
        }
    }
    vertices
}
