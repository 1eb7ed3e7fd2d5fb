use crate::MAX_CELLS;

/// Why a function gave no column.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A column has a type that its argument does not take.
    #[error("{expected}, not {found}")]
    #[non_exhaustive]
    Type {
        /// What the argument takes, in words.
        expected: &'static str,
        /// The column's type.
        found: String,
    },
    /// Two columns have these different lengths.
    #[error("the columns differ in length: {0} and {1} rows")]
    Lengths(usize, usize),
    /// A setting, or a size that holds for all rows, is invalid.
    #[error("{0}")]
    Argument(String),
    /// The field of some shapes states a coordinate reference system that cannot be read as WGS 84.
    #[error("{0}")]
    System(String),
    /// A shape has no cells in this grid, for this reason.
    #[error("{0}")]
    Shape(String),
    /// A value is invalid.
    #[error("row {row}: {cause}")]
    #[non_exhaustive]
    Row {
        /// The position of its row, from 0.
        row: usize,
        /// The value, and what is wrong with it.
        cause: String,
    },
    /// The result would hold more than [`MAX_CELLS`].
    #[error(
        "the result would have more than {MAX_CELLS} cells: ask for larger cells, or for fewer rows at a time"
    )]
    TooLarge,
    /// An index or a join would be beyond its limit.
    #[error("{0}")]
    Limit(String),
    /// Text or bytes are beyond the 2 GiB that a type with 32-bit offsets holds.
    #[error("over 2 GiB of text or bytes do not fit the column's type: use its large form")]
    TooMuchText,
    /// [`Options::should_stop`](crate::Options::should_stop) said so.
    #[error("the work was stopped")]
    Stopped,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
