use std::path::PathBuf;

use s2tiles_io::{CodecError, TileAddress, WriteError};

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
    /// A tile has no possible address. [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    InvalidAddress {
        /// The input.
        path: PathBuf,
        /// The tile as the input names it, and what is wrong with that.
        reason: String,
    },
    /// A tile does not decompress. [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
    #[error("{}: tile {address}: {cause}", path.display())]
    #[non_exhaustive]
    InvalidTile {
        /// The input.
        path: PathBuf,
        /// The tile, with its row counted from the north.
        address: TileAddress,
        /// What is wrong with it.
        cause: CodecError,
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
    /// The output is the input.
    #[error("{} is both the input and the output", .0.display())]
    SameFile(PathBuf),
    /// The output was not written.
    #[error(transparent)]
    Write(#[from] WriteError),
}
