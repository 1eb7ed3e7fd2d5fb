use crate::{LatLng, LatLngError, Level, MAX_CELLS, ShapeError};

/// Why a region or a covering was not made.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A radius is negative or NaN.
    #[error("a radius is 0 metres or more, not {0}")]
    Radius(f64),
    /// The ends of an edge are opposite each other on the globe.
    #[error(
        "the edge from {0} to {1} could run any way round the globe: add a vertex between them"
    )]
    Antipodal(LatLng, LatLng),
    /// A coordinate is not a place.
    #[error(transparent)]
    LatLng(#[from] LatLngError),
    /// The minimum level is above the maximum.
    #[error("the minimum level, {0}, is above the maximum, {1}")]
    Levels(Level, Level),
    /// The level step is not 1, 2 or 3.
    #[error("the level step is {0}, outside 1 to 3")]
    LevelStep(u8),
    /// The budget, or the cells of the minimum level, are more than [`MAX_CELLS`].
    #[error(
        "the covering could take more than {MAX_CELLS} cells: lower the minimum level or the budget, or stream the cells of one level"
    )]
    TooManyCells,
    /// Expanding a union by cells of this level would add more than [`MAX_CELLS`].
    #[error("a rim of level {0} would have more than {MAX_CELLS} cells: take a lower level")]
    Rim(Level),
    /// Numbers are not a shape, in a way that has no variant above.
    #[error(transparent)]
    Shape(ShapeError),
}

impl From<ShapeError> for Error {
    fn from(error: ShapeError) -> Self {
        match error {
            ShapeError::LatLng(error) => Self::LatLng(error),
            ShapeError::Radius(metres) => Self::Radius(metres),
            error => Self::Shape(error),
        }
    }
}
