use crate::{CellIndex, Mode, Resolution};

/// Why a value is not an index or a part of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The resolution is above 15.
    #[error("resolution {0} is outside 0 to 15")]
    Resolution(u8),
    /// The base cell is above 121.
    #[error("base cell {0} is outside 0 to 121")]
    BaseCell(u8),
    /// The digit is above 6.
    #[error("digit {0} is outside 0 to 6")]
    Digit(u8),
    /// The bits break a rule.
    #[error("index {bits:x} is not valid: {fault}")]
    #[non_exhaustive]
    Index {
        /// The bits as given.
        bits: u64,
        /// The first rule that they break.
        fault: Fault,
    },
    /// The text has this many digits: none, or more than 16.
    #[error("the text has {0} digits, and an index has 15 or 16")]
    TextLength(usize),
    /// The text holds this character, which is not a hexadecimal digit.
    #[error("the text holds {0:?}, which is not a hexadecimal digit")]
    TextCharacter(char),
    /// A cell cannot be written in cells that are larger than it.
    #[error("cell {cell} has resolution {}, which is finer than {resolution}", cell.resolution())]
    #[non_exhaustive]
    TooFine {
        /// The cell.
        cell: CellIndex,
        /// The resolution that was asked for.
        resolution: Resolution,
    },
}

/// A rule that 64 bits break. They are checked from the top bit down, and in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// All bits are zero.
    #[error("it is the null index")]
    Null,
    /// The top bit is set.
    #[error("its top bit is reserved, and must be 0")]
    TopBit,
    /// The mode is not 1, 2 or 4.
    #[error("its mode is {0}, and the modes are 1 (cell), 2 (directed edge) and 4 (vertex)")]
    Mode(u8),
    /// The index is of another kind than the one that was asked for.
    #[error("its mode makes it a {found}, not a {expected}")]
    OtherMode {
        /// The mode that it has.
        found: Mode,
        /// The mode that was asked for.
        expected: Mode,
    },
    /// A cell's three mode-dependent bits have this value.
    #[error("its reserved bits are {0}, and must be 0 in a cell")]
    ReservedBits(u8),
    /// The edge's number is 0 or 7.
    #[error("its edge is {0}, outside 1 to 6")]
    Edge(u8),
    /// The vertex's number is 6 or 7.
    #[error("its vertex is {0}, outside 0 to 5")]
    Vertex(u8),
    /// The base cell is above 121.
    #[error("its base cell is {0}, outside 0 to 121")]
    BaseCell(u8),
    /// The digit of this resolution is used, and is 7.
    #[error("its digit {0} is 7, which marks a digit as unused")]
    UsedDigit(Resolution),
    /// The digit of this resolution is unused, and is not 7.
    #[error("its digit {0} is beyond its resolution, and must be 7")]
    UnusedDigit(Resolution),
    /// The digit of this resolution is 1, and the first that is not 0 under a pentagon.
    #[error("its digit {0} is 1, and a pentagon has no child 1")]
    PentagonDigit(Resolution),
    /// The edge is number 1 of a pentagon.
    #[error("its edge is 1, which a pentagon lacks")]
    PentagonEdge,
    /// The vertex is number 5 of a pentagon.
    #[error("its vertex is 5, which a pentagon lacks")]
    PentagonVertex,
    /// The vertex is written by another cell than this one, its owner.
    #[error("its cell is not the vertex's owner, which is {0}")]
    Owner(CellIndex),
}
