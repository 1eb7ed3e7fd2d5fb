use crate::Size;

/// Why there is no map. Whatever was at the output's place is still there.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A column has the wrong type or length, or an invalid place or cell.
    #[error(transparent)]
    Column(#[from] geocell_arrow::Error),
    /// The table cannot be read, or its figures cannot be kept on disk.
    #[error(transparent)]
    Table(#[from] geocell_table::Error),
    /// The values do not fit the figures, for this reason.
    #[error("{0}")]
    Values(String),
    /// A cell is larger than the map's finest, so its figures have no one place.
    #[error("the cell {cell} is larger than those of {finest}")]
    #[non_exhaustive]
    TooCoarse {
        /// Its string or token.
        cell: String,
        /// The size of the map.
        finest: Size,
    },
    /// No row has a place or a cell.
    #[error("there is nothing to map: no row has a place")]
    Empty,
    /// All the finest cells are nearer to a pole than Web Mercator reaches.
    #[error("there is nothing to map: all places lie beyond Web Mercator's edge, at 85.05°")]
    OffTheMap,
    /// [`Options::on_progress`](crate::Options::on_progress) has asked to stop.
    #[error("the work was stopped")]
    Stopped,
    /// The output cannot hold the map, or cannot be written.
    #[error(transparent)]
    Output(#[from] s2tiles_store::Error),
}

impl Error {
    pub(crate) fn figures(cause: impl Into<geocell_figures::Error>) -> Self {
        match cause.into() {
            geocell_figures::Error::Scratch(cause) => Self::Table(cause.into()),
            cause => Self::Values(cause.to_string()),
        }
    }

    pub(crate) fn output(cause: s2tiles_store::WriteError) -> Self {
        Self::Output(cause.into())
    }
}
