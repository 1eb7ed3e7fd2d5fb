use core::{hint::select_unpredictable, num::NonZeroU64};

use h3_lattice::{Cell, Turn};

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
    #[inline]
    pub fn new(bits: u64) -> Result<Self, Error> {
        let fields = Fields::new(bits);
        match fields.cell().and_then(|cell| cell.vertex(fields.mode_dependent())) {
            Some(vertex) if vertex.get() == bits => Ok(vertex),
            _ => fields.error(Some(Mode::Vertex)).map(|()| Self::from_valid(bits)),
        }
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
    #[inline]
    pub fn vertex(self, number: u8) -> Option<VertexIndex> {
        let cell = self.raw();
        let Some(first) = cell.first_inner_edge().filter(|_| number < 6) else {
            return any_vertex(cell, number);
        };
        let across = |edge| cell.step(first + Turn::new(edge)).0;
        Some(inner_vertex(cell, number, [across(number + 5), across(number)]))
    }

    /// Returns the six or five vertices, anticlockwise.
    #[inline]
    pub fn vertices(self) -> impl Iterator<Item = VertexIndex> + Clone {
        let (cell, numbers) = (self.raw(), [0, 1, 2, 3, 4, 5]);
        let vertices = match cell.first_inner_edge() {
            Some(first) => {
                let across = numbers.map(|edge| cell.step(first + Turn::new(edge)).0);
                let around =
                    |number: u8| [(number + 5) % 6, number].map(|edge| across[usize::from(edge)]);
                numbers.map(|number| Some(inner_vertex(cell, number, around(number))))
            }
            None => numbers.map(|number| any_vertex(cell, number)),
        };
        vertices.into_iter().flatten()
    }
}

/// The owner is the least of the three cells at a vertex. Within one face all three number their vertices alike, so
/// vertex `n` of `cell` is `n + 2` of the neighbour before it, and `n + 4` of the one after.
#[inline]
fn inner_vertex(cell: Cell, number: u8, [before, after]: [Cell; 2]) -> VertexIndex {
    let (mut owner, mut turns) = (cell, 0);
    for (neighbor, own) in [(before, 2), (after, 4)] {
        (owner, turns) = select_unpredictable(neighbor < owner, (neighbor, own), (owner, turns));
    }
    owned_by(owner, (number + turns) % 6)
}

/// The slower way, which also works at the sides of a face and at pentagons.
fn any_vertex(cell: Cell, number: u8) -> Option<VertexIndex> {
    let [before, after] = corners(cell).nth(number.into())?;
    // Anticlockwise round the vertex, each of the three has the next one before it.
    let (owner, next) = (cell, before).min((before, after)).min((after, cell));
    let number = corners(owner).position(|[before, _]| before == next)?;
    Some(owned_by(owner, number as u8))
}

#[inline]
const fn owned_by(owner: Cell, number: u8) -> VertexIndex {
    VertexIndex::from_valid(Fields::new(owner.0).with_mode(Mode::Vertex, number))
}

/// For each vertex, the neighbours across the edges that end and start there.
fn corners(cell: Cell) -> impl Iterator<Item = [Cell; 2]> {
    let edges = cell.edges();
    let before = edges.clone().last().into_iter().chain(edges.clone());
    before.zip(edges).map(move |(before, after)| [before, after].map(|way| cell.step(way).0))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Resolution;

    #[test]
    fn the_quick_way_finds_the_same_vertices() {
        for cell in Resolution::all().take(4).flat_map(CellIndex::all) {
            let expected = || (0..7).map_while(|number| any_vertex(cell.raw(), number));
            assert!(cell.vertices().eq(expected()), "{cell}");
            assert!((0..7).map_while(|number| cell.vertex(number)).eq(expected()), "{cell}");
        }
    }
}
