use h3_lattice::Vector;

use crate::{
    CellIndex, DirectedEdgeIndex, GridError, LocalIj, error::same_resolution, geodesic::Geodesic,
    local_ij, path::path, raw, rings::Rings, sealed::Sealed,
};

/// Moving from a [`CellIndex`] through the cells of its resolution. A step goes across one edge.
///
/// Every answer is exact at any distance, and every iterator is lazy and needs constant memory.
pub trait Traversal: Sealed {
    /// Returns the six or five cells that share an edge with this one.
    fn neighbors(self) -> impl Iterator<Item = CellIndex> + Clone;

    /// Returns whether `other` shares an edge with this cell.
    fn is_neighbor(self, other: Self) -> bool;

    /// Returns the cells within `k` steps, the nearest first.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// assert_eq!(CellIndex::MIN.disk(4_000_000_000).count(), 122);
    /// ```
    fn disk(self, k: u32) -> impl Iterator<Item = CellIndex> + Clone {
        self.disk_distances(k).map(|(cell, _)| cell)
    }

    /// Returns the cells of [`disk`](Self::disk), each with its distance.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// let cell: CellIndex = "85283473fffffff".parse()?;
    /// assert!(cell.disk_distances(1).map(|(_, steps)| steps).eq([0, 1, 1, 1, 1, 1, 1]));
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn disk_distances(self, k: u32) -> impl Iterator<Item = (CellIndex, u32)> + Clone;

    /// Returns the cells that are exactly `k` steps away. The time follows `k`, not its square.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// assert_eq!("81757ffffffffff".parse::<CellIndex>()?.ring(12).count(), 50);
    /// # Ok::<(), h3_grid::Error>(())
    /// ```
    fn ring(self, k: u32) -> impl Iterator<Item = CellIndex> + Clone;

    /// Returns the fewest steps to `other`.
    ///
    /// # Errors
    ///
    /// If the resolutions differ.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// let cell: CellIndex = "89080000013ffff".parse()?;
    /// assert_eq!(cell.distance("8908000000fffff".parse()?)?, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn distance(self, other: Self) -> Result<u32, GridError>;

    /// Returns a shortest path to `other`, with both ends. It keeps to a straight line on the faces
    /// of the icosahedron, which is near a great circle but is not one.
    ///
    /// # Errors
    ///
    /// If the resolutions differ.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, prelude::*};
    /// let cell: CellIndex = "85283473fffffff".parse()?;
    /// let path = cell.path("8528341bfffffff".parse()?)?.map(CellIndex::to_text);
    /// assert!(path.eq(["85283473fffffff", "8528340bfffffff", "8528341bfffffff"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn path(
        self,
        other: Self,
    ) -> Result<impl DoubleEndedIterator<Item = CellIndex> + ExactSizeIterator + Clone, GridError>;

    /// Returns the coordinates of `cell`, with this cell as the origin.
    ///
    /// # Errors
    ///
    /// If the resolutions differ, or the base cells are neither the same nor neighbours.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, LocalIj, prelude::*};
    /// let origin: CellIndex = "85283473fffffff".parse()?;
    /// let LocalIj { i, j } = origin.local_ij(origin)?;
    /// assert!(origin.is_neighbor(origin.cell_at(LocalIj { i: i + 1, j: j + 1 })?));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn local_ij(self, cell: Self) -> Result<LocalIj, GridError>;

    /// Returns the cell that [`local_ij`](Self::local_ij) gives these coordinates.
    ///
    /// # Errors
    ///
    /// If it gives them to none.
    ///
    /// ```
    /// # use h3_grid::{CellIndex, LocalIj, prelude::*};
    /// let cell: CellIndex = "85283473fffffff".parse()?;
    /// assert_eq!(cell.cell_at(LocalIj { i: 26, j: 14 })?.to_text(), "85283477fffffff");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    fn cell_at(self, coordinates: LocalIj) -> Result<CellIndex, GridError>;
}

impl Traversal for CellIndex {
    #[inline]
    fn neighbors(self) -> impl Iterator<Item = Self> + Clone {
        self.edges().map(DirectedEdgeIndex::destination)
    }

    #[inline]
    fn is_neighbor(self, other: Self) -> bool {
        self.edge_to(other).is_some()
    }

    #[inline]
    fn disk_distances(self, k: u32) -> impl Iterator<Item = (Self, u32)> + Clone {
        std::iter::once((self, 0)).chain(Rings::new(raw(self), 1, k))
    }

    fn ring(self, k: u32) -> impl Iterator<Item = Self> + Clone {
        let around = Rings::new(raw(self), k.max(1), k).map(|(cell, _)| cell);
        (k == 0).then_some(self).into_iter().chain(around)
    }

    fn distance(self, other: Self) -> Result<u32, GridError> {
        same_resolution(self, other)?;
        let [start, end] = [self, other].map(|cell| raw(cell).pose().center);
        Ok(Geodesic::between(start, end, Vector::unit(self.resolution().get())).steps.steps()
            as u32)
    }

    fn path(
        self,
        other: Self,
    ) -> Result<impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone, GridError> {
        same_resolution(self, other).map(|()| path(raw(self), raw(other)))
    }

    #[inline]
    fn local_ij(self, cell: Self) -> Result<LocalIj, GridError> {
        same_resolution(self, cell)?;
        local_ij::to_local(raw(self), raw(cell)).ok_or(GridError::TooFar(self, cell))
    }

    #[inline]
    fn cell_at(self, coordinates: LocalIj) -> Result<Self, GridError> {
        let cell = local_ij::from_local(raw(self), coordinates);
        cell.map(Self::from).ok_or(GridError::NoCell(self, coordinates))
    }
}
