use crate::{CellIndex, LocalIj};

/// Why there is no answer about two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// The two cells are not of one size.
    #[error("cell {0} has resolution {a}, and cell {1} has {b}", a = .0.resolution(), b = .1.resolution())]
    Resolutions(CellIndex, CellIndex),
    /// The second cell is outside the local coordinates of the first.
    #[error(
        "cell {1} is too far from {0} for local coordinates: their base cells are not neighbours"
    )]
    TooFar(CellIndex, CellIndex),
    /// These local coordinates of this origin name no cell.
    #[error("no cell has i = {i}, j = {j} from {0}: that is too far, or in the gap of a pentagon", i = .1.i, j = .1.j)]
    NoCell(CellIndex, LocalIj),
}

pub(crate) fn same_resolution(a: CellIndex, b: CellIndex) -> Result<(), GridError> {
    if a.resolution() == b.resolution() { Ok(()) } else { Err(GridError::Resolutions(a, b)) }
}
