//! How a quadtree is stored.

use crate::Position;

/// What there is in a cell. The top two bits say which of three things the rest is:
///
/// - *Plain*: no border touches the cell, and it is in this zone alone, or in none.
/// - A *branch*: the index of the first of its four children.
/// - A *leaf*: the index of its [head](Entry::head) among the entries.
///
/// It is no enum, as the loops over a block could not predict which way a `match` goes.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node(u32);

const BRANCH: u32 = 1 << 30;
const LEAF: u32 = 1 << 31;

impl Node {
    pub(super) fn plain(zone: Option<Position>) -> Self {
        Self(zone.map_or(0, Position::bits))
    }

    pub(super) const fn branch(first_child: usize) -> Self {
        Self(BRANCH | first_child as u32)
    }

    pub(super) const fn leaf(head: usize) -> Self {
        Self(LEAF | head as u32)
    }

    /// Shifts its index, for a subtree that is appended after so many children and entries.
    #[inline]
    pub(super) fn moved(self, children: usize, entries: usize) -> Self {
        Self(
            self.0
                + u32::from(self.is_branch()) * children as u32
                + u32::from(self.is_leaf()) * entries as u32,
        )
    }

    #[inline]
    pub(super) const fn is_branch(self) -> bool {
        self.0 & BRANCH != 0
    }

    #[inline]
    pub(super) const fn is_leaf(self) -> bool {
        self.0 & LEAF != 0
    }

    /// The index that a branch or a leaf holds.
    #[inline]
    pub(super) const fn index(self) -> usize {
        (self.0 & !(BRANCH | LEAF)) as usize
    }

    /// The zone of a plain cell.
    #[inline]
    pub(super) fn zone(self) -> Option<Position> {
        Position::from_bits(self.0 * u32::from(self.0 < BRANCH))
    }
}

/// An edge in a cell. A cell's entries are in the order of the zones, ring by ring, and a polygon's holes come before
/// its exterior. A ring that holds the whole cell has one entry, without an edge.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) edge: u32,
    /// 0, unless it is the last of its ring.
    pub(super) ring: Ring,
}

impl Entry {
    pub(super) const NO_EDGE: u32 = u32::MAX;

    #[inline]
    pub(super) const fn new(edge: u32) -> Self {
        Self { edge, ring: Ring(0) }
    }

    /// What is stored before a leaf's entries: their number, and the level of its cell.
    pub(super) const fn head(len: usize, level: u32) -> Self {
        Self { edge: len as u32, ring: Ring(level) }
    }

    #[inline]
    pub(super) const fn len_and_level(self) -> (usize, u32) {
        (self.edge as usize, self.ring.0)
    }

    #[inline]
    pub(super) const fn has_edge(self) -> bool {
        self.edge != Self::NO_EDGE
    }

    #[inline]
    pub(super) const fn ends_its_ring(self) -> bool {
        self.ring.0 != 0
    }
}

/// A ring in a cell: its zone, whether it is a hole, and its *parity*: whether the edges that are left out make an odd
/// count of crossings.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ring(u32);

impl Ring {
    pub(super) fn new(zone: Position, is_hole: bool, is_odd: bool) -> Self {
        Self(zone.bits() << 2 | u32::from(is_hole) << 1 | u32::from(is_odd))
    }

    #[inline]
    pub(super) fn zone(self) -> Option<Position> {
        Position::from_bits(self.0 >> 2)
    }

    #[inline]
    pub(super) const fn is_hole(self) -> bool {
        self.0 & 2 != 0
    }

    #[inline]
    pub(super) const fn is_odd(self) -> bool {
        self.0 & 1 != 0
    }

    #[inline]
    pub(super) fn with_odd(self, is_odd: bool) -> Self {
        Self(self.0 & !1 | u32::from(is_odd))
    }
}
