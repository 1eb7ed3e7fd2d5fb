//! What a quadtree needs to know of one kind of edge.
//!
//! Crossings are counted along a *path* to the point, which each kind of edge chooses for a cell. An edge that does
//! not touch the cell crosses the paths to all of its points, or to none. So a cell keeps the edges that touch it,
//! and for each ring its *parity*: whether the other edges make an odd count.

use geocell_shape::{Crossing, flat::Point};

use super::{grid::Cell, node::Entry};

/// The edges of one kind, by number.
pub(super) trait Borders: Send + Sync {
    /// What is worked out once for all edges of a cell that is split.
    type Split;
    /// The path to one point.
    type Path;

    /// The corners of a box around all that may be inside.
    fn extent(&self) -> [Point; 2];

    fn split(cell: Cell) -> Self::Split;

    /// Takes an edge that the cell has.
    fn share(&self, edge: u32, split: &Self::Split) -> Share;

    /// A shortcut past `share`, for a run of edges that touch one child only and toggle no parity. Returns the length
    /// of such a run at the start of `entries`, which stops at the end of its ring, and the number of that child.
    #[inline]
    fn quiet_run(&self, _entries: &[Entry], _split: &Self::Split) -> (usize, usize) {
        (0, 0)
    }

    fn path(cell: Cell, point: Point) -> Self::Path;

    fn crossing(&self, edge: u32, path: &Self::Path) -> Crossing;

    /// Returns some bits of an edge, if there is such an edge, to bring it into the processor's cache.
    #[inline]
    fn fetch(&self, _edge: u32) -> u64 {
        0
    }

    /// Gives back spare room, and returns the bytes that are left.
    fn shrink(&mut self) -> usize;
}

/// What an edge means for the four children of a cell, with one bit for each.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    /// The children that it may touch.
    pub(super) touches: u8,
    /// The children for which it toggles the parity of its ring: those whose own count of crossings, with or without
    /// this edge, is off by one from their parent's.
    pub(super) flips: u8,
}

/// One bit for each child that passes a test.
#[inline]
pub(super) fn bits<T>(children: &[T; 4], test: impl Fn(&T) -> bool) -> u8 {
    (0..4).map(|child| u8::from(test(&children[child])) << child).sum()
}
