//! Finding points in a quadtree.
//!
//! ```text
//! point ─ table ─┬─ no zone, or one
//!                ├─ branch ─ branch ─ …
//!                └─ leaf ─ a few edges
//! ```
//!
//! The upper levels are one table, with about as many cells as there are edges. Most points end there.

use std::{hint::black_box, mem::take};

use geocell_shape::{Crossing, flat::Point};

use super::{
    borders::Borders,
    grid::{Address, FINEST, Grid, child},
    node::{Entry, Node},
};
use crate::{Position, batch::BLOCK_LEN};

/// A cell with no more edges than this is not split.
pub(super) const LEAF_EDGES: usize = 6;

/// The zones' parts that have one kind of edge.
pub(super) struct Tree<B> {
    pub(super) borders: B,
    pub(super) grid: Grid,
    /// The cells of `table_level`, row by row, and then an empty one for all that the grid does not cover.
    pub(super) table: Vec<Node>,
    pub(super) table_level: u32,
    pub(super) children: Vec<Node>,
    pub(super) entries: Vec<Entry>,
}

/// A [`Tree`] of any kind.
pub(super) trait AnyTree: Send + Sync {
    /// The node of the smallest cell that holds a point. It is no branch.
    fn find(&self, point: Point) -> Node;

    /// The same for each point of a block.
    fn find_all(&self, points: &[Point], nodes: &mut [Node; BLOCK_LEN]);

    /// The first zone that holds a point, given its node.
    fn first(&self, node: Node, point: Point) -> Option<Position>;

    /// Writes the first zone that holds each point of a block.
    fn locate_all(&self, points: &[Point], zones: &mut [Option<Position>]);

    /// Appends the zones that hold a point, in order, given its node. A zone comes once for each such polygon.
    fn append(&self, node: Node, point: Point, zones: &mut Vec<Position>);
}

/// Some points of a block, by number.
struct Chosen {
    points: [u8; BLOCK_LEN],
    len: usize,
}

impl Chosen {
    /// Takes those that pass a test, without a branch.
    #[inline]
    fn new(points: impl Iterator<Item = usize>, mut test: impl FnMut(usize) -> bool) -> Self {
        let mut chosen = Self { points: [0; BLOCK_LEN], len: 0 };
        for point in points {
            chosen.points[chosen.len % BLOCK_LEN] = point as u8;
            chosen.len += usize::from(test(point));
        }
        chosen
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        self.points[..self.len].iter().map(|&point| point.into())
    }
}

impl<B: Borders> Tree<B> {
    /// The index in the table of a point's cell.
    #[inline]
    fn in_table(&self, point: Point, [column, row]: Address) -> u32 {
        let shift = FINEST - self.table_level;
        let index = (row >> shift) << self.table_level | column >> shift;
        if self.grid.covers(point) { index } else { 1 << (2 * self.table_level) }
    }

    /// Returns the points that have reached a leaf, whose edges are then in the processor's cache.
    ///
    /// Each loop that waits for memory does as little else as it can, so that many of its reads are under way at once.
    #[inline]
    fn descend(&self, points: &[Point], nodes: &mut [Node; BLOCK_LEN]) -> Chosen {
        let mut addresses = [[0; 2]; BLOCK_LEN];
        let mut indices = [0; BLOCK_LEN];
        for ((&point, address), index) in points.iter().zip(&mut addresses).zip(&mut indices) {
            *address = self.grid.address(point);
            *index = self.in_table(point, *address);
        }
        for (node, &index) in nodes.iter_mut().zip(&indices[..points.len()]) {
            *node = self.table[index as usize];
        }
        let mut branches = Chosen::new(0..points.len(), |point| nodes[point].is_branch());
        let mut level = self.table_level;
        while branches.len > 0 {
            for (point, index) in branches.iter().zip(&mut indices) {
                *index = (nodes[point].index() + child(addresses[point], level)) as u32;
            }
            for (point, &index) in branches.iter().zip(&indices) {
                nodes[point] = self.children[index as usize];
            }
            branches = Chosen::new(branches.iter(), |point| nodes[point].is_branch());
            level += 1;
        }

        let leaves = Chosen::new(0..points.len(), |point| nodes[point].is_leaf());
        self.fetch(leaves.iter().map(|point| nodes[point]));
        leaves
    }

    /// Reads the entries of some leaves, and then their edges. No loop depends on the length of a leaf.
    #[inline]
    fn fetch(&self, leaves: impl Iterator<Item = Node> + Clone) {
        let window = |leaf: Node| {
            self.entries[leaf.index()..]
                .first_chunk::<{ 1 + LEAF_EDGES }>()
                .expect("the entries are padded")
        };
        black_box(
            leaves
                .clone()
                .map(window)
                .fold(0, |all, [first, .., last]| all ^ first.edge ^ last.edge),
        );

        let mut edges = [0; BLOCK_LEN * LEAF_EDGES];
        let mut len = 0;
        for [head, entries @ ..] in leaves.map(window) {
            edges[len..][..LEAF_EDGES].copy_from_slice(&entries.map(|entry| entry.edge));
            len += head.len_and_level().0.min(LEAF_EDGES);
        }
        black_box(edges[..len].iter().fold(0, |all, &edge| all ^ self.borders.fetch(edge)));
    }

    /// A leaf's entries, and its level.
    #[inline]
    pub(super) fn entries_of(&self, leaf: Node) -> (&[Entry], u32) {
        let (len, level) = self.entries[leaf.index()].len_and_level();
        (&self.entries[leaf.index() + 1..][..len], level)
    }

    /// The zone of each polygon in a leaf that holds a point. A polygon holds its exterior ring, and all within that
    /// ring that is not within a hole.
    #[inline]
    fn search(&self, leaf: Node, point: Point) -> impl Iterator<Item = Position> {
        let (entries, level) = self.entries_of(leaf);
        let path = B::path(self.grid.cell(self.grid.address(point), level), point);
        let mut ring = Crossing::default();
        let mut is_in_a_hole = false;
        entries.iter().filter_map(move |entry| {
            if entry.has_edge() {
                ring += self.borders.crossing(entry.edge, &path);
            }
            ring.is_crossed ^= entry.ring.is_odd();
            if !(entry.ends_its_ring() & (ring.is_crossed | ring.is_on_edge | is_in_a_hole)) {
                return None;
            }
            let Crossing { is_crossed, is_on_edge } = take(&mut ring);
            if entry.ring.is_hole() {
                is_in_a_hole |= is_crossed && !is_on_edge;
                return None;
            }
            entry.ring.zone().filter(|_| !take(&mut is_in_a_hole) || is_on_edge)
        })
    }
}

impl<B: Borders> AnyTree for Tree<B> {
    fn find(&self, point: Point) -> Node {
        let address = self.grid.address(point);
        let mut node = self.table[self.in_table(point, address) as usize];
        let mut level = self.table_level;
        while node.is_branch() {
            node = self.children[node.index() + child(address, level)];
            level += 1;
        }
        node
    }

    fn find_all(&self, points: &[Point], nodes: &mut [Node; BLOCK_LEN]) {
        self.descend(points, nodes);
    }

    #[inline]
    fn first(&self, node: Node, point: Point) -> Option<Position> {
        if node.is_leaf() { self.search(node, point).next() } else { node.zone() }
    }

    fn locate_all(&self, points: &[Point], zones: &mut [Option<Position>]) {
        let mut nodes = [Node::default(); BLOCK_LEN];
        let leaves = self.descend(points, &mut nodes);
        for (zone, node) in zones.iter_mut().zip(nodes) {
            *zone = node.zone();
        }
        for point in leaves.iter() {
            zones[point] = self.first(nodes[point], points[point]);
        }
    }

    fn append(&self, node: Node, point: Point, zones: &mut Vec<Position>) {
        if node.is_leaf() {
            zones.extend(self.search(node, point));
        } else {
            zones.extend(node.zone());
        }
    }
}
