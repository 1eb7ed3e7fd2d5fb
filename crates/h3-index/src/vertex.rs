use core::num::NonZeroU64;

use h3_lattice::Cell;

use crate::{CellIndex, Error, Fields, Index, Mode};

/// A corner that three cells share. It is written by its owner, the one with the lowest index, so
/// each corner has one index.
///
/// ```
/// # use h3_index::{CellIndex, VertexIndex};
/// let cell: CellIndex = "823d6ffffffffff".parse()?;
/// assert_eq!(cell.vertex(0), Some("2222597fffffffff".parse()?));
/// assert!("2023d6ffffffffff".parse::<VertexIndex>().is_err());
/// # Ok::<(), h3_index::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct VertexIndex(pub(crate) NonZeroU64);

impl VertexIndex {
    /// Checks an index.
    ///
    /// # Errors
    ///
    /// With the first rule that the bits break.
    pub fn new(bits: u64) -> Result<Self, Error> {
        Fields::new(bits).error(Some(Mode::Vertex)).map(|()| Self::from_valid(bits))
    }

    /// Returns the cell that the vertex is written by.
    ///
    /// ```
    /// # use h3_index::CellIndex;
    /// // Three cells meet at a vertex, so its owner can be a neighbour.
    /// let vertex = "823d6ffffffffff".parse::<CellIndex>()?.vertex(0).unwrap();
    /// assert_eq!((vertex.owner(), vertex.number()), ("822597fffffffff".parse()?, 2));
    /// # Ok::<(), h3_index::Error>(())
    /// ```
    #[inline]
    pub const fn owner(self) -> CellIndex {
        Index(self.0).cell()
    }

    /// Returns its number among the owner's vertices, from 0 to 5.
    #[inline]
    pub const fn number(self) -> u8 {
        Fields::new(self.get()).mode_dependent()
    }
}

impl CellIndex {
    /// Returns the vertex with this number, or `None` if the cell has not so many.
    pub fn vertex(self, number: u8) -> Option<VertexIndex> {
        let cell = self.raw();
        let [before, after] = corners(cell).nth(number.into())?;
        // Anticlockwise round the vertex, each of the three has the next one before it.
        let (owner, next) = (cell, before).min((before, after)).min((after, cell));
        let number = corners(owner).position(|[before, _]| before == next)?;
        Some(VertexIndex::from_valid(Fields::new(owner.0).with_mode(Mode::Vertex, number as u8)))
    }

    /// Returns the six or five vertices, anticlockwise.
    pub fn vertices(self) -> impl Iterator<Item = VertexIndex> + Clone {
        (0..6).map_while(move |number| self.vertex(number))
    }
}

/// For each vertex, the neighbours across the edges that end and start there.
fn corners(cell: Cell) -> impl Iterator<Item = [Cell; 2]> {
    let edges = cell.edges();
    let before = edges.clone().last().into_iter().chain(edges.clone());
    before.zip(edges).map(move |(before, after)| [before, after].map(|way| cell.step(way).0))
}
