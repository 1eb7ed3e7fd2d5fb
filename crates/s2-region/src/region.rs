use s2_cell::EARTH_RADIUS_M;
use smallvec::SmallVec;

use crate::{
    CellId, Error, LatLng, LatLngBounds, Level, Polygon,
    cap::Cap,
    edges::{Edges, Nearby},
    patch::{Patch, Relation},
    rectangle::Rectangle,
    ring,
};

/// A part of the globe, with its border: a cap, a rectangle, a line, a polygon, or any of them
/// together. [`From`] makes one of [`LatLngBounds`], and [`collect`](Iterator::collect) unites them.
#[derive(Clone, Debug, Default)]
pub struct Region {
    parts: Vec<Part>,
}

#[derive(Clone, Debug)]
enum Part {
    Cap(Cap),
    Rectangle(Rectangle),
    Edges(Edges),
}

/// A cell that touches a region.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) cell: CellId,

    /// The parts whose borders it touches. There are none if it is inside one.
    borders: SmallVec<[(usize, Nearby); 1]>,
}

impl Node {
    pub(crate) fn is_inside(&self) -> bool {
        self.borders.is_empty()
    }
}

impl Region {
    /// Returns all within `radius_m` metres of `center`, on a sphere of [`EARTH_RADIUS_M`].
    ///
    /// # Errors
    ///
    /// If the radius is negative or NaN.
    pub fn cap(center: LatLng, radius_m: f64) -> Result<Self, Error> {
        let cap = || Part::Cap(Cap::new(center, radius_m / EARTH_RADIUS_M));
        if radius_m >= 0.0 { Ok(Self { parts: vec![cap()] }) } else { Err(Error::Radius(radius_m)) }
    }

    /// Returns the great circles from each vertex to the next. One vertex alone is a point.
    ///
    /// # Errors
    ///
    /// If two vertices in a row are opposite each other, other than as the poles on one meridian.
    pub fn line(vertices: &[LatLng]) -> Result<Self, Error> {
        let line = ring::vertices(vertices.iter().chain(vertices.last()).copied())?;
        Ok(Self { parts: vec![Part::Edges(Edges::new(vec![line], None))] })
    }

    /// Returns a polygon whose edges are great circles.
    ///
    /// # Errors
    ///
    /// As [`line`](Self::line).
    pub fn polygon(polygon: &Polygon) -> Result<Self, Error> {
        let (mut rings, mut holds_origin) = (Vec::new(), false);
        for (places, interior) in polygon.rings() {
            let ring = ring::vertices(places.iter().chain(places.first()).copied())?;
            holds_origin ^= ring::holds_origin(&ring, places, interior);
            rings.push(ring);
        }
        Ok(Self { parts: vec![Part::Edges(Edges::new(rings, Some(holds_origin)))] })
    }

    /// Returns the cells of `level` that touch the region, lazily and in order.
    ///
    /// As in the official library, a cell touches a rectangle if its [bounds](CellId::bounds) do.
    ///
    /// ```
    /// # use s2_region::{LatLngBounds, Level, Region};
    /// let square = LatLngBounds::new("36.9999,126.9999".parse()?, "37.0001,127.0001".parse()?)?;
    /// assert_eq!(Region::from(square).cells(Level::new(20)?).count(), 13);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cells(&self, level: Level) -> impl Iterator<Item = CellId> + Clone {
        self.nodes(level).flat_map(move |node| node.cell.descendants(level))
    }

    /// Returns the cells of `level` that are wholly inside one part of the region, lazily and in order.
    pub fn interior_cells(&self, level: Level) -> impl Iterator<Item = CellId> + Clone {
        self.nodes(level).filter(Node::is_inside).flat_map(move |node| node.cell.descendants(level))
    }

    /// The cells of `level` on the border, and those of that level or above that are inside.
    pub(crate) fn nodes(&self, level: Level) -> impl Iterator<Item = Node> + Clone {
        let faces = CellId::all(Level::MIN).rev().filter(|_| !self.parts.is_empty());
        let mut stack: Vec<_> = self.first_nodes(faces).collect();
        std::iter::from_fn(move || {
            loop {
                let node = stack.pop()?;
                if node.is_inside() || node.cell.level() == level {
                    return Some(node);
                }
                self.children(&node, &mut stack);
            }
        })
    }

    /// A few cells of one level that hold a region without edges, to start from in place of faces.
    pub(crate) fn holders(&self) -> Option<&[CellId]> {
        match &self.parts[..] {
            [Part::Cap(Cap { holders, .. }) | Part::Rectangle(Rectangle { holders, .. })] => {
                Some(holders)
            }
            _ => None,
        }
    }

    /// The nodes of faces or holders.
    pub(crate) fn first_nodes(
        &self,
        cells: impl Iterator<Item = CellId>,
    ) -> impl Iterator<Item = Node> {
        let all = (0..self.parts.len()).map(|part| (part, Nearby::default())).collect();
        let globe = Node { cell: CellId::MIN, borders: all };
        cells.filter_map(move |cell| self.node(&Patch::new(cell), &globe))
    }

    /// Appends the children that touch the region, the last first.
    pub(crate) fn children(&self, parent: &Node, out: &mut Vec<Node>) {
        let Some(patches) = Patch::children(parent.cell) else { return };
        for patch in patches.iter().rev() {
            if let Some(node) = self.node(patch, parent) {
                out.push(node);
            }
        }
    }

    pub(crate) fn has_area(&self) -> bool {
        self.parts.iter().any(|part| !matches!(part, Part::Edges(edges) if !edges.has_area()))
    }

    #[inline(always)]
    fn node(&self, patch: &Patch, parent: &Node) -> Option<Node> {
        let cell = patch.cell;
        let mut node = Node { cell, borders: SmallVec::new() };
        for (index, above) in &parent.borders {
            let (relation, nearby) = match &self.parts[*index] {
                Part::Cap(cap) => (cap.relation(patch), Nearby::default()),
                Part::Rectangle(rectangle) => (rectangle.relation(cell), Nearby::default()),
                Part::Edges(edges) => edges.relation(patch, above),
            };
            match relation {
                Relation::Outside => {}
                Relation::Border => node.borders.push((*index, nearby)),
                Relation::Inside => return Some(Node { borders: SmallVec::new(), ..node }),
            }
        }
        (parent.is_inside() || !node.borders.is_empty()).then_some(node)
    }
}

/// Gives the area between two parallels and two meridians.
impl From<LatLngBounds> for Region {
    fn from(bounds: LatLngBounds) -> Self {
        Self { parts: vec![Part::Rectangle(Rectangle::new(bounds))] }
    }
}

/// Gives the union.
impl FromIterator<Self> for Region {
    fn from_iter<I: IntoIterator<Item = Self>>(regions: I) -> Self {
        Self { parts: regions.into_iter().flat_map(|region| region.parts).collect() }
    }
}
