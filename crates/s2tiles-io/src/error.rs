use std::{io, path::PathBuf};

use crate::{
    BuildError, Compression, Extent, FormatError, METADATA_LIMIT, TILE_COUNT_LIMIT, TileAddress,
};

/// Why bytes were not compressed or decompressed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CodecError {
    /// The crate was built without the feature for this codec.
    #[error("{0} needs the feature \"{0}\" of s2tiles-io")]
    Disabled(Compression),
    /// The codec refused the bytes, for this reason.
    #[error("broken {0} stream: {1}")]
    Broken(Compression, String),
    /// There are more bytes than this limit.
    #[error("larger than the limit of {0} bytes")]
    TooLarge(usize),
}

/// Why an archive or a tile was not read. An absent tile is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The system could not open or read the file.
    #[error(transparent)]
    Io(io::Error),
    /// A server did not give the bytes.
    #[cfg(feature = "remote")]
    #[error(transparent)]
    Remote(#[from] crate::RemoteError),
    /// The header or a directory is damaged, or the file is not an archive.
    #[error(transparent)]
    Format(#[from] FormatError),
    /// The metadata does not decompress.
    #[error("the metadata at byte 10: {0}")]
    Metadata(CodecError),
    /// A tile does not decompress, or is too large.
    #[error("tile {address} at {extent}: {cause}")]
    #[non_exhaustive]
    Tile {
        /// The tile.
        address: TileAddress,
        /// Where it is stored.
        extent: Extent,
        /// What is wrong with it.
        cause: CodecError,
    },
    /// A tile's bytes are those of a directory. Only [`Reader::verify`](crate::Reader::verify) finds this.
    #[error("tile {address} at {extent} overlaps the directory at {directory}")]
    #[non_exhaustive]
    TileInDirectory {
        /// The tile.
        address: TileAddress,
        /// Where it is stored.
        extent: Extent,
        /// Where the directory is.
        directory: Extent,
    },
    /// Two entries lead to this directory. Only [`Reader::verify`](crate::Reader::verify) finds this.
    #[error("the directory at {0} is reached in two ways: directories point at each other")]
    SharedDirectory(Extent),
    /// The [scratch space](crate::Scratch) for checking a large archive failed.
    #[error(transparent)]
    Scratch(Box<WriteError>),
}

impl ReadError {
    /// Returns whether a remote archive was replaced while it was read, so that starting again may succeed.
    pub const fn is_replaced(&self) -> bool {
        #[cfg(feature = "remote")]
        return matches!(self, Self::Remote(crate::RemoteError::Replaced));
        #[cfg(not(feature = "remote"))]
        false
    }
}

impl From<io::Error> for ReadError {
    #[cold]
    fn from(error: io::Error) -> Self {
        #[cfg(feature = "remote")]
        return error.downcast().map_or_else(Self::Io, Self::Remote);
        #[cfg(not(feature = "remote"))]
        Self::Io(error)
    }
}

/// Why an archive was not written. The file that it would have replaced is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The system refused an operation, as it does on a full disk.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The operation, in words.
        action: &'static str,
        /// The file that it was for.
        path: PathBuf,
        /// The system's error.
        cause: io::Error,
    },
    /// This file exists, and was not to be replaced.
    #[error("{} already exists", .0.display())]
    Exists(PathBuf),
    /// Another program changed this file while its metadata was being edited. That change stays.
    #[error("{} was changed by another program during the edit", .0.display())]
    Changed(PathBuf),
    /// Two different tiles were given for this address.
    #[error("there are two different tiles at {0}")]
    Conflict(TileAddress),
    /// This tile has no stored bytes, which the format cannot tell from an absent tile.
    #[error("tile {0} is empty, and would read as absent")]
    EmptyTile(TileAddress),
    /// The metadata has this many bytes before compression, which readers would refuse.
    #[error("the metadata has {0} bytes, and the limit is {METADATA_LIMIT}")]
    MetadataTooLarge(usize),
    /// Readers would refuse the metadata, for this reason.
    #[error("{0}")]
    UnreadableMetadata(FormatError),
    /// The archive whose metadata was to be replaced cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// In a six-root archive, the `scheme` says which surface root 0 is, and would now say another.
    #[error("that \"scheme\" would move the archive's tiles between Web Mercator and face 0")]
    SchemeChanged,
    /// There are more tiles than [`TILE_COUNT_LIMIT`].
    #[error("there are more than {TILE_COUNT_LIMIT} tiles")]
    TooManyTiles,
    /// After this many tiles, the system had less memory than the [budget](crate::Scratch::with_memory).
    #[error("out of memory after {0} tiles, before the budget for sorting them was used up")]
    OutOfMemory(u64),
    /// The format cannot hold the metadata or a tile.
    #[error(transparent)]
    Format(#[from] BuildError),
    /// A tile or the metadata was not compressed.
    #[error(transparent)]
    Codec(#[from] CodecError),
}

impl From<geocell_staging::Error> for WriteError {
    fn from(error: geocell_staging::Error) -> Self {
        match error {
            geocell_staging::Error::Exists(path) => Self::Exists(path),
            geocell_staging::Error::Changed(path) => Self::Changed(path),
            geocell_staging::Error::Io { action, path, cause } => Self::Io { action, path, cause },
        }
    }
}

impl From<geocell_sort::Error> for WriteError {
    #[cold]
    fn from(error: geocell_sort::Error) -> Self {
        match error {
            geocell_sort::Error::Io { action, folder: path, cause } => {
                Self::Io { action, path, cause }
            }
            geocell_sort::Error::OutOfMemory(count) => Self::OutOfMemory(count),
        }
    }
}
