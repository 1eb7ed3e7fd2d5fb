use std::path::PathBuf;

use s2tiles_io::{ReadError, TileAddress, WriteError};

/// Why a tileset was not converted. The output is as it was before.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input cannot be read, or is not a tileset.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    Input {
        /// The input.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// The input is an archive that cannot be read.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Read {
        /// The input. A URL is without its query.
        path: PathBuf,
        /// What is wrong with it.
        cause: ReadError,
    },
    /// A tile has no possible address. [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    InvalidAddress {
        /// The input.
        path: PathBuf,
        /// The tile as the input names it, and what is wrong with that.
        reason: String,
    },
    /// A tile does not decompress, or is no image where one is needed. [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
    #[error("{}: tile {address}: {reason}", path.display())]
    #[non_exhaustive]
    InvalidTile {
        /// The input.
        path: PathBuf,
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
    #[error("{} is both an input and the output, or one holds the other", .0.display())]
    SameFile(PathBuf),
    /// The output's name ends in no known format.
    #[error("{}: the name must end in .s2tiles, .mbtiles or .pmtiles, or have no extension for a folder", .0.display())]
    OutputKind(PathBuf),
    /// Tiles on S2 faces were to go into the format of this name. [`reproject`](crate::reproject) them first.
    #[error("{0} holds only Web Mercator tiles, and these are on S2 faces")]
    NeedsReprojection(&'static str),
    /// No tile is in the selection.
    #[error("no tile is in that region and range of zooms")]
    NothingSelected,
    /// The output was not written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Error {
    pub(crate) fn input(path: &std::path::Path, reason: impl std::fmt::Display) -> Self {
        Self::Input { path: path.to_owned(), reason: reason.to_string() }
    }

    pub(crate) fn written(error: geocell_staging::Error) -> Self {
        Self::Write(error.into())
    }
}
