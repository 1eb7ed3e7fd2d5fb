use std::fmt::Display;

use s2tiles_io::{Location, TileAddress, WriteError};

/// Why a tileset was not converted. The output is as it was before.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input was not read, or the output was not written.
    #[error(transparent)]
    Store(#[from] s2tiles_store::Error),
    /// An input is a sound tileset, and does not suit the job.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    Input {
        /// The input.
        location: Location,
        /// Why not.
        reason: String,
    },
    /// Two inputs code heights as colours in different ways, and a tileset can name only one. If their
    /// key `encoding` is wrong, [`Options::drop_metadata`](crate::Options::drop_metadata) leaves it out.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    MixedTerrain {
        /// The later input.
        location: Location,
        /// The two encodings.
        reason: String,
    },
    /// A header does not say which of the job's servers it is for.
    #[cfg(feature = "remote")]
    #[error(transparent)]
    AmbiguousHeader(#[from] s2tiles_store::AmbiguousHeader),
    /// A tile does not decompress, or is no vector tile where one is needed.
    /// [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
    #[error("{location}: tile {address}: {reason}")]
    #[non_exhaustive]
    InvalidTile {
        /// The input.
        location: Location,
        /// The tile, with its row counted from the north.
        address: TileAddress,
        /// What is wrong with it.
        reason: String,
    },
    /// The metadata does not fit. [`Options::drop_metadata`](crate::Options::drop_metadata) makes room.
    #[error("{cause}")]
    #[non_exhaustive]
    MetadataTooLarge {
        /// The key with the largest value.
        largest_key: String,
        /// The sizes.
        cause: WriteError,
    },
    /// The output is an input, or holds one, or is within one.
    #[error("{0} is both an input and the output, or one holds the other")]
    SameFile(Location),
    /// A layer was to be kept or dropped, and the input has none of that name.
    #[error("there is no layer {name:?}; the layers are {layers:?}")]
    #[non_exhaustive]
    UnknownLayer {
        /// The name.
        name: String,
        /// The layers that there are.
        layers: Vec<String>,
    },
    /// No tile is in the selection.
    #[error("no tile is in that region and range of zooms")]
    NothingSelected,
}

impl Error {
    pub(crate) fn input(input: &Location, reason: impl Display) -> Self {
        Self::Input { location: input.clone(), reason: reason.to_string() }
    }

    #[cold]
    pub(crate) fn tile(input: &Location, address: TileAddress, reason: impl Display) -> Self {
        Self::InvalidTile { location: input.clone(), address, reason: reason.to_string() }
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        Self::Store(error.into())
    }
}
