/// Why numbers or text are not a place on the globe.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LatLngError {
    /// A coordinate is NaN or infinite.
    #[error("latitude {lat} and longitude {lng} are not both finite numbers")]
    NotFinite {
        /// The latitude as given.
        lat: f64,
        /// The longitude as given.
        lng: f64,
    },
    /// The latitude is beyond ±90.
    #[error("latitude {lat:?} is beyond ±90{}", swap_hint(*lat, *lng))]
    Latitude {
        /// The latitude as given.
        lat: f64,
        /// The longitude as given.
        lng: f64,
    },
    /// The south side of some bounds lies north of their north side.
    #[error("the south side, at latitude {south}, lies north of the north side, at {north}")]
    UpsideDown {
        /// The latitude given as south.
        south: f64,
        /// The latitude given as north.
        north: f64,
    },
    /// The text is not two numbers with a comma between them.
    #[error("expected a latitude and a longitude in decimal degrees, such as -34.6,-58.4")]
    Syntax,
}

fn swap_hint(lat: f64, lng: f64) -> &'static str {
    let fits_swapped = lat.abs() <= 360.0 && lng.abs() <= 90.0;
    if fits_swapped { "; latitude and longitude may be swapped" } else { "" }
}

/// Why a batch of coordinates or cells was not converted.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BatchError {
    /// The three slices differ in length. Nothing was written.
    #[error("the slices differ in length: {lats} latitudes, {lngs} longitudes and {cells} cells")]
    Lengths {
        /// The number of latitudes.
        lats: usize,
        /// The number of longitudes.
        lngs: usize,
        /// The number of cells.
        cells: usize,
    },
    /// The output does not have room for just the rows of the input. Nothing was written.
    #[error("the input has {inputs} rows, and the output has room for {outputs}")]
    Room {
        /// The number of rows that were given.
        inputs: usize,
        /// The number that the output has room for.
        outputs: usize,
    },
    /// A row is not a place. Every row before it was written.
    #[error("row {index}: {cause}")]
    Row {
        /// The position of the first bad row, from 0.
        index: usize,
        /// What is wrong with it.
        cause: LatLngError,
    },
}
