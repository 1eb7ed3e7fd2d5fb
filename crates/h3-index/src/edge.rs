use core::num::NonZeroU64;

use h3_lattice::Turn;

use crate::{CellIndex, Digit, Error, Fields, Index, Mode};

/// The way from a cell to one of its neighbours.
///
/// ```
/// # use h3_index::DirectedEdgeIndex;
/// let edge: DirectedEdgeIndex = "115283473fffffff".parse()?;
/// assert_eq!(edge.origin().to_text(), "85283473fffffff");
/// assert_eq!(edge.destination().to_text(), "85283477fffffff");
/// assert_eq!(edge.reversed().destination(), edge.origin());
/// # Ok::<(), h3_index::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct DirectedEdgeIndex(pub(crate) NonZeroU64);

impl DirectedEdgeIndex {
    /// Checks an index.
    ///
    /// # Errors
    ///
    /// With the first rule that the bits break.
    #[inline]
    pub fn new(bits: u64) -> Result<Self, Error> {
        let fields = Fields::new(bits);
        let direction = Digit::new(fields.mode_dependent()).ok();
        match fields.cell().zip(direction).and_then(|(cell, direction)| cell.edge(direction)) {
            Some(edge) if edge.get() == bits => Ok(edge),
            _ => fields.error(Some(Mode::DirectedEdge)).map(|()| Self::from_valid(bits)),
        }
    }

    /// Returns the cell that the edge leaves.
    #[inline]
    pub const fn origin(self) -> CellIndex {
        Index(self.0).cell()
    }

    /// Returns the direction in which it leaves, from 1 to 6.
    #[inline]
    pub const fn direction(self) -> Digit {
        Digit(Fields::new(self.get()).mode_dependent())
    }

    /// Returns the cell that the edge enters.
    #[inline]
    pub fn destination(self) -> CellIndex {
        let direction = Turn::of_digit(self.direction().0).unwrap_or(Turn::NONE);
        CellIndex::from_valid(self.origin().raw().step(direction).0.0)
    }

    /// Returns the edge between the same cells that goes the other way.
    #[expect(clippy::missing_panics_doc, reason = "being neighbours is mutual")]
    pub fn reversed(self) -> Self {
        self.destination().edge_to(self.origin()).expect("the two cells are neighbours")
    }
}

impl CellIndex {
    /// Returns the edge in a direction, or `None` for digit 0 and for digit 1 of a pentagon.
    ///
    /// ```
    /// # use h3_index::{CellIndex, Digit};
    /// let pentagon: CellIndex = "8009fffffffffff".parse()?;
    /// assert_eq!(pentagon.edge(Digit::new(1)?), None);
    /// assert_eq!(pentagon.edge(Digit::new(2)?), Some("12009fffffffffff".parse()?));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub const fn edge(self, direction: Digit) -> Option<DirectedEdgeIndex> {
        if direction.0 <= self.is_pentagon() as u8 {
            return None;
        }
        let bits = Fields::new(self.get()).with_mode(Mode::DirectedEdge, direction.0);
        Some(DirectedEdgeIndex::from_valid(bits))
    }

    /// Returns the six or five edges that leave the cell, in the order of their directions.
    #[inline]
    pub fn edges(self) -> impl DoubleEndedIterator<Item = DirectedEdgeIndex> + Clone {
        Digit::all().filter_map(move |direction| self.edge(direction))
    }

    /// Returns the edge to `neighbor`, or `None` if the two share none.
    ///
    /// ```
    /// # use h3_index::CellIndex;
    /// let cell: CellIndex = "85283473fffffff".parse()?;
    /// assert_eq!(cell.edge_to("85283477fffffff".parse()?), Some("115283473fffffff".parse()?));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub fn edge_to(self, neighbor: Self) -> Option<DirectedEdgeIndex> {
        self.edge(Digit(self.raw().direction_to(neighbor.raw())?.digit()))
    }
}
