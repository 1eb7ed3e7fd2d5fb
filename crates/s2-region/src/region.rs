use smallvec::SmallVec;

use crate::{
    CellId, CellUnion, Circle, Error, LatLng, LatLngBounds, Level, Polygon, Shape,
    cap::Cap,
    part::Part,
    patch::{Nearby, Patch, Relation},
    rectangle::Rectangle,
};

/// A part of the globe, with its border: a cap, a rectangle, a line, a polygon, a set of cells, or
/// any of them together. [`From`] makes one of [`LatLngBounds`] or of a [`CellUnion`], and
/// [`collect`](Iterator::collect) unites them.
#[derive(Clone, Debug, Default)]
pub struct Region {
    parts: Vec<Part>,
}

/// A cell that touches a region.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) cell: CellId,
    /// The parts whose borders touch the cell, by index. Empty if the cell is wholly inside some part.
    borders: SmallVec<[(usize, Nearby); 1]>,
}

impl Node {
    pub(crate) fn is_inside(&self) -> bool {
        self.borders.is_empty()
    }
}

impl Region {
    /// Returns all within `radius_m` metres of `center`, on a sphere of [`EARTH_RADIUS_M`](s2_cell::EARTH_RADIUS_M).
    ///
    /// # Errors
    ///
    /// If the radius is negative or NaN.
    ///
    /// ```
    /// # use s2_region::Region;
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// assert!(berlin.contains("52.52,13.419".parse()?) && !berlin.contains("52.52,13.42".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn cap(center: LatLng, radius_m: f64) -> Result<Self, Error> {
        Ok(Self { parts: vec![Part::circle(Circle::new(center, radius_m)?)] })
    }

    /// Returns the great circles from each vertex to the next. One vertex alone is a point.
    ///
    /// # Errors
    ///
    /// If two vertices in a row are opposite each other, other than as the poles on one meridian.
    ///
    /// ```
    /// # use s2_region::{Level, Region};
    /// let street = Region::line(&["40.7484,-73.9857".parse()?, "40.7536,-73.9707".parse()?])?;
    /// assert_eq!(street.cells(Level::new(13)?).count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn line(vertices: &[LatLng]) -> Result<Self, Error> {
        Self::shape(&Shape::line(vertices.iter().copied()))
    }

    /// Returns a polygon whose edges are great circles, unless it [is meant on the flat map](Polygon).
    ///
    /// # Errors
    ///
    /// As [`line`](Self::line).
    ///
    /// ```
    /// # use s2_region::{Polygon, Region};
    /// let corners = ["0,0".parse()?, "0,40".parse()?, "40,40".parse()?, "40,0".parse()?];
    /// // The northern edge bends towards the pole.
    /// assert!(Region::polygon(&Polygon::new(corners))?.contains("41,20".parse()?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn polygon(polygon: &Polygon) -> Result<Self, Error> {
        Ok(Self { parts: vec![Part::polygon(polygon, polygon.edge_rule())?] })
    }

    /// Returns any shape. Unless it [says otherwise](Shape::with_edges), its edges are great circles if it was
    /// built from [`LatLng`]s, and straight if it was read from a geometry.
    ///
    /// # Errors
    ///
    /// As [`line`](Self::line).
    ///
    /// ```
    /// # use s2_region::{Edges, LatLng, Polygon, Region, Shape};
    /// let corners = ["37,-109.05", "37,-102.05", "41,-102.05", "41,-109.05"].map(str::parse::<LatLng>);
    /// let colorado = Shape::from(Polygon::new(corners.into_iter().flatten()));
    /// let near_the_border = "37.02,-105.5".parse()?;
    /// assert!(!Region::shape(&colorado)?.contains(near_the_border));
    /// assert!(Region::shape(&colorado.with_edges(Edges::Straight))?.contains(near_the_border));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn shape(shape: &Shape) -> Result<Self, Error> {
        Ok(Self { parts: shape.parts().iter().map(Part::new).collect::<Result<_, _>>()? })
    }

    /// Returns whether `point` is inside or on the border. The time follows the number of vertices:
    /// for many points, compare their cells with a covering first.
    pub fn contains(&self, point: LatLng) -> bool {
        self.parts.iter().any(|part| part.contains(point))
    }

    /// Returns whether `cell` is wholly inside one part of the region, as those of
    /// [`interior_cells`](Self::interior_cells) are.
    pub fn contains_cell(&self, cell: CellId) -> bool {
        self.descend(&mut Vec::new(), cell) == Relation::Inside
    }

    /// Returns whether `cell` touches the region, as those of [`cells`](Self::cells) do.
    ///
    /// ```
    /// # use s2_region::Region;
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// let on_the_rim = "47a84e1c".parse()?;
    /// assert!(berlin.intersects_cell(on_the_rim) && !berlin.contains_cell(on_the_rim));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[doc(alias = "may_intersect")]
    pub fn intersects_cell(&self, cell: CellId) -> bool {
        self.descend(&mut Vec::new(), cell) != Relation::Outside
    }

    /// Returns each of `cells` with [whether it is wholly inside](Self::contains_cell). Cells that
    /// come in order share the work on their ancestors.
    ///
    /// ```
    /// # use s2_region::{Level, Region};
    /// let (cap, level) = (Region::cap("10,20".parse()?, 50_000.0)?, Level::new(10)?);
    /// let inside = cap.with_interior(cap.cells(level)).filter(|&(_, is_inside)| is_inside);
    /// assert!(inside.map(|(cell, _)| cell).eq(cap.interior_cells(level)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn with_interior(
        &self,
        cells: impl IntoIterator<Item = CellId>,
    ) -> impl Iterator<Item = (CellId, bool)> {
        let mut path = Vec::new();
        cells.into_iter().map(move |cell| (cell, self.descend(&mut path, cell) == Relation::Inside))
    }

    /// Goes down to `cell` from its face. `path` has a node for each level of the last descent.
    fn descend(&self, path: &mut Vec<Node>, cell: CellId) -> Relation {
        path.truncate(path.iter().take_while(|node| node.cell.contains(cell)).count());
        for ancestor in Level::all().skip(path.len()).map_while(|level| cell.ancestor(level)) {
            let node = match path.last() {
                None => self.first_nodes([ancestor].into_iter()).next(),
                Some(parent) if parent.is_inside() => break,
                Some(parent) => self.node(&Patch::new(ancestor), parent),
            };
            let Some(node) = node else { return Relation::Outside };
            path.push(node);
        }
        if path.last().is_some_and(Node::is_inside) { Relation::Inside } else { Relation::Border }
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
    ///
    /// ```
    /// # use s2_region::{Level, Region};
    /// let berlin = Region::cap("52.52,13.405".parse()?, 1000.0)?;
    /// assert_eq!(berlin.interior_cells(Level::new(14)?).count(), 4);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn interior_cells(&self, level: Level) -> impl Iterator<Item = CellId> + Clone {
        self.nodes(level).filter(Node::is_inside).flat_map(move |node| node.cell.descendants(level))
    }

    /// The cells of `level` on the border, and those of that level or above that are inside.
    pub(crate) fn nodes(&self, level: Level) -> impl Iterator<Item = Node> + Clone {
        let faces = CellId::all(Level::MIN).rev();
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

    /// For a region that is one cap or one rectangle: a few cells of one level that together contain it. A
    /// search can start from these *holders* in place of the six faces.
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
        // A node without borders counts as inside, so an empty region would otherwise hold every cell.
        cells
            .filter(|_| !self.parts.is_empty())
            .filter_map(move |cell| self.node(&Patch::new(cell), &globe))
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
        self.parts.iter().any(Part::has_area)
    }

    #[inline(always)]
    fn node(&self, patch: &Patch, parent: &Node) -> Option<Node> {
        let mut node = Node { cell: patch.cell, borders: SmallVec::new() };
        for (index, above) in &parent.borders {
            let (relation, nearby) = self.parts[*index].relation(patch, above);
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

/// Gives just what the cells cover: a neighbour does not touch it.
///
/// ```
/// # use s2_region::{CellId, CellUnion, Coverer, Region};
/// let parent: CellId = "89c25".parse()?;
/// let region = Region::from(CellUnion::from_iter(parent.children().take(3)));
/// assert_eq!(Coverer::new().max_cells(2).covering(&region)?, [parent]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl From<CellUnion> for Region {
    fn from(cells: CellUnion) -> Self {
        Self { parts: vec![Part::Cells(cells)] }
    }
}

/// Gives the union.
impl FromIterator<Self> for Region {
    fn from_iter<I: IntoIterator<Item = Self>>(regions: I) -> Self {
        Self { parts: regions.into_iter().flat_map(|region| region.parts).collect() }
    }
}
