//! Which zones hold a point. There is one quadtree for each kind of edge that they have.

mod borders;
mod build;
mod curved;
mod deal;
mod grid;
mod hull;
mod node;
mod outlines;
mod straight;
mod tree;

use std::{borrow::Borrow, fmt, num::NonZero, ops::ControlFlow};

use geocell_shape::flat::Point;

use self::{node::Node, outlines::Outlines, tree::AnyTree};
use crate::{
    Error, Lat, LatLng, Lng, Position, Shape,
    batch::{BLOCK_LEN, check_lengths, for_each_block},
    pairs::{PairCount, gather},
};

/// An index of areas, which says which of them hold a point.
///
/// A zone holds its border, and that of its holes. Zones may overlap, be empty, or cross themselves as
/// [polygons](crate::Polygon) may. Longitudes −180 and 180 are one meridian, and a pole is one place.
///
/// | Edges | Answers |
/// |---|---|
/// | Straight on the map, unless a [`Shape`] says otherwise | Exact for the numbers as they are, as in GEOS |
/// | Great circles | Exact, and a point within 13 nanometres of the border is on it |
///
/// # Cost
///
/// It is a quadtree whose leaves have up to six edges. The memory is linear in the edges, whatever they draw. Where
/// thousands of them meet, lie on each other, or run a long way side by side, the leaves grow instead, and a point
/// there takes some nanoseconds for each edge of its leaf.
///
/// | For each edge | Countries, straight | Countries, great circles | Any zones |
/// |---|---|---|---|
/// | To build, on one thread | 0.1 µs | 1.5 µs | |
/// | To hold | 43 bytes | 51 bytes | Up to 130 bytes, and 9 MB in all besides |
///
/// A straight edge across the antimeridian counts twice. Building takes up to three times that memory for a moment.
pub struct Zones {
    trees: Vec<Box<dyn AnyTree>>,
    len: usize,
    bytes: usize,
}

impl Zones {
    /// Builds the index. Each shape is one zone, of any polygons, boxes and circles. The shapes are not kept.
    ///
    /// # Errors
    ///
    /// If a shape has a line or a point, if a great circle joins two antipodes, or if there are more than
    /// [`MAX_LEN`](crate::MAX_LEN) zones or vertices.
    pub fn new(shapes: impl IntoIterator<Item = impl Borrow<Shape>>) -> Result<Self, Error> {
        Self::with_threads(shapes, NonZero::<usize>::MIN)
    }

    /// Builds the same index on so many threads, which live for this one call.
    ///
    /// # Errors
    ///
    /// As [`new`](Self::new).
    pub fn with_threads(
        shapes: impl IntoIterator<Item = impl Borrow<Shape>>,
        threads: NonZero<usize>,
    ) -> Result<Self, Error> {
        let mut outlines = Outlines::default();
        let mut len = 0;
        for shape in shapes {
            outlines.add(Position::new(len)?, shape.borrow())?;
            len += 1;
        }
        let (trees, bytes): (_, Vec<_>) = outlines.into_trees(threads).unzip();
        Ok(Self { trees, len, bytes: bytes.iter().sum() })
    }

    /// Returns the number of zones, with the empty ones.
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Returns whether there are no zones.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Returns the memory that it holds.
    pub const fn bytes(&self) -> usize {
        self.bytes
    }

    /// Returns the first zone that holds a point. So a point on a shared border counts once.
    pub fn locate(&self, point: LatLng) -> Option<Position> {
        let point = [point.lng(), point.lat()];
        self.trees.iter().filter_map(|tree| tree.first(tree.find(point), point)).min()
    }

    /// Returns all zones that hold a point, in order.
    ///
    /// ```
    /// # use geocell_join::{LatLngBounds, Position, Shape, Zones};
    /// let west = LatLngBounds::new("0,0".parse()?, "10,10".parse()?)?;
    /// let east = LatLngBounds::new("0,10".parse()?, "10,20".parse()?)?;
    /// let zones = Zones::new([west, east].map(Shape::from))?;
    /// assert!(zones.containing("5,10".parse()?).into_iter().map(Position::index).eq([0, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn containing(&self, point: LatLng) -> Vec<Position> {
        let point = [point.lng(), point.lat()];
        let mut zones = Vec::new();
        self.all(self.trees.iter().map(|tree| tree.find(point)), point, &mut zones);
        zones
    }

    /// Writes what [`locate`](Self::locate) returns for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or a row is invalid.
    ///
    /// ```
    /// # use geocell_join::{Circle, Lat, Lng, Shape, Zones};
    /// let zones = Zones::new([Shape::from(Circle::new("52.52,13.405".parse()?, 20_000.0)?)])?;
    /// let mut found = [None; 3];
    /// zones.locate_batch(Lat(&[52.5, 48.9, f64::NAN]), Lng(&[13.4, 2.4, 13.4]), &mut found)?;
    /// assert_eq!(found.map(|zone| zone.is_some()), [true, false, false]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn locate_batch(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        zones: &mut [Option<Position>],
    ) -> Result<(), Error> {
        check_lengths(lats.0.len(), zones.len())?;
        for_each_block(lats, lngs, |start, points| {
            let zones = &mut zones[start..][..points.len()];
            match self.trees.first() {
                Some(tree) => tree.locate_all(points, zones),
                None => zones.fill(None),
            }
            for tree in self.trees.iter().skip(1) {
                let mut others = [None; BLOCK_LEN];
                tree.locate_all(points, &mut others);
                for (zone, other) in zones.iter_mut().zip(others) {
                    *zone = zone.iter().copied().chain(other).min();
                }
            }
            ControlFlow::Continue(())
        })
    }

    /// Returns each row with each zone that holds it, in the order of the rows and then of the zones.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, a row is invalid, or there are more than [`MAX_PAIRS`](crate::MAX_PAIRS).
    /// That is found out before they take the memory.
    pub fn pairs(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
    ) -> Result<Vec<(usize, Position)>, Error> {
        gather(
            lats.0.len(),
            |visit| self.for_each_row(lats, lngs, visit),
            || self.count_pairs(lats, lngs),
        )
    }

    /// Returns the length of [`pairs`](Self::pairs), without keeping any.
    ///
    /// # Errors
    ///
    /// As that does.
    pub fn count_pairs(&self, lats: Lat<&[f64]>, lngs: Lng<&[f64]>) -> Result<usize, Error> {
        let mut count = PairCount::default();
        self.for_each_row(lats, lngs, |_, zones| count.add(zones.len()))?;
        count.total()
    }

    /// Shows `visit` each row in turn, with the zones that are [`containing`](Self::containing) it, until that breaks.
    ///
    /// # Errors
    ///
    /// If the slices differ in length, or a row is invalid.
    pub fn for_each_row(
        &self,
        lats: Lat<&[f64]>,
        lngs: Lng<&[f64]>,
        mut visit: impl FnMut(usize, &[Position]) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut nodes = vec![[Node::default(); BLOCK_LEN]; self.trees.len()];
        let mut zones = Vec::new();
        for_each_block(lats, lngs, |start, points| {
            for (tree, nodes) in self.trees.iter().zip(&mut nodes) {
                tree.find_all(points, nodes);
            }
            points.iter().enumerate().try_for_each(|(row, &point)| match &nodes[..] {
                [only] if !only[row].is_leaf() => visit(start + row, only[row].zone().as_slice()),
                _ => {
                    self.all(nodes.iter().map(|nodes| nodes[row]), point, &mut zones);
                    visit(start + row, &zones)
                }
            })
        })
    }

    /// Writes the zones that hold a point, given its node in each tree.
    #[inline]
    fn all(&self, nodes: impl Iterator<Item = Node>, point: Point, zones: &mut Vec<Position>) {
        zones.clear();
        self.trees.iter().zip(nodes).for_each(|(tree, node)| tree.append(node, point, zones));
        if self.trees.len() > 1 {
            zones.sort_unstable();
        }
        zones.dedup();
    }
}

impl fmt::Debug for Zones {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Zones")
            .field("len", &self.len)
            .field("bytes", &self.bytes)
            .finish_non_exhaustive()
    }
}
