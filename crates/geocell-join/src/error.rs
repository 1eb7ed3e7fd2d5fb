use crate::{LatLng, LatLngError, MAX_LEN, MAX_PAIRS, Position};

/// Why an index was not built, or a batch was not answered.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A shape cannot be a zone.
    #[error("zone {zone}: {cause}")]
    Zone {
        /// The position of the first such shape.
        zone: Position,
        /// What is wrong with it.
        cause: ZoneError,
    },
    /// There are more than [`MAX_LEN`] zones, vertices or sites.
    #[error("an index holds at most {MAX_LEN} zones, vertices or sites")]
    TooLarge,
    /// A radius is negative or NaN.
    #[error("a distance is 0 metres or more, not {0}")]
    Radius(f64),
    /// The slices of a batch have these different lengths.
    #[error("the slices differ in length: {0} and {1} rows")]
    Lengths(usize, usize),
    /// A row of a batch is not a place.
    #[error("row {index}: {cause}")]
    Row {
        /// The position of the first bad row, from 0.
        index: usize,
        /// What is wrong with it.
        cause: LatLngError,
    },
    /// The result would have more than [`MAX_PAIRS`].
    #[error("the result would have more than {MAX_PAIRS} pairs: ask for fewer rows at a time")]
    TooManyPairs,
}

/// Why a shape cannot be a zone.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ZoneError {
    /// It is a line or a point, or has one among its parts.
    #[error("a line or a point is no zone, as it has no inside")]
    NoArea,
    /// It has a great circle between two vertices that are opposite each other on the globe.
    #[error(
        "the edge from {0} to {1} could run any way round the globe: add a vertex between them"
    )]
    Antipodal(LatLng, LatLng),
}
