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
}
