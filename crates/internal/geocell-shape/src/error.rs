use geocell_latlng::LatLngError;

/// Why numbers are not a shape.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// A position is not a place.
    #[error(transparent)]
    LatLng(#[from] LatLngError),
    /// A circle's radius is negative or NaN.
    #[error("a radius is 0 metres or more, not {0}")]
    Radius(f64),
    /// An edge that is to go the long way is this many degrees wide.
    #[error("an edge is {0}° wide, which is more than twice round the globe")]
    Width(f64),
    /// An edge could go either way round the globe, and no [`WideEdges`](crate::WideEdges) says which.
    /// Its ends are given as they were written, with the longitude first.
    #[error(
        "the edge from {0:?} to {1:?} is over 180° wide, and could go across the map or across the antimeridian"
    )]
    WideEdge([f64; 2], [f64; 2]),
}
