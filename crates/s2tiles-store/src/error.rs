use std::{fmt::Display, io};

use crate::{CodecError, Format, Location, ReadError, TextError, TileAddress, WriteError};

/// Why a tileset was not read or written. An absent tile is not an error.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system or a server did not give the bytes, or an S2Tiles archive is damaged.
    #[error("{location}: {cause}")]
    #[non_exhaustive]
    Read {
        /// The tileset, or a file in it.
        location: Location,
        /// What went wrong.
        cause: Box<ReadError>,
    },
    /// It is no tileset, is damaged, or breaks the rules of its format.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    Invalid {
        /// The tileset, or a file in it.
        location: Location,
        /// What is wrong with it.
        reason: String,
    },
    /// A row, a file or an entry should be a tile, and has no possible address.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    InvalidAddress {
        /// The tileset, or a file in it.
        location: Location,
        /// The tile as the tileset names it, and what is wrong with that.
        reason: String,
    },
    /// A folder's metadata leaves it open how its paths are laid out.
    /// [`OpenOptions::folder_scheme`](crate::OpenOptions::folder_scheme) settles that.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    UnknownScheme {
        /// The folder's `metadata.json`.
        location: Location,
        /// What is wrong with it.
        reason: String,
    },
    /// Metadata is not UTF-8. [`OpenOptions::text_encoding`](crate::OpenOptions::text_encoding) says what
    /// else it is.
    #[error("{location}: {part} is {cause}")]
    #[non_exhaustive]
    Text {
        /// The tileset, or a file in it.
        location: Location,
        /// The part of the metadata, in words.
        part: String,
        /// What is wrong with it.
        cause: TextError,
    },
    /// A tile does not decompress.
    #[error("{location}: tile {address}: {cause}")]
    #[non_exhaustive]
    InvalidTile {
        /// The tileset.
        location: Location,
        /// The tile.
        address: TileAddress,
        /// What is wrong with it.
        cause: CodecError,
    },
    /// An output's name ends in no known format.
    #[error(
        "{0}: the name must end in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, or have no extension for a folder"
    )]
    UnknownFormat(Location),
    /// No tileset can be written or edited at this location.
    #[error("{location}: {reason}")]
    #[non_exhaustive]
    Unwritable {
        /// The location.
        location: Location,
        /// Why not.
        reason: &'static str,
    },
    /// This format cannot hold the tiles: they are on S2 faces and it is for Web Mercator, or the
    /// other way round.
    #[error("{0} holds only {tiles}", tiles = match .0 {
        Format::S2PmTiles => "tiles on S2 faces, and these are on Web Mercator",
        _ => "Web Mercator tiles, and these are on S2 faces",
    })]
    Projection(Format),
    /// The output's format has no room for the metadata.
    #[error(transparent)]
    MetadataTooLarge(Box<WriteError>),
    /// The output or a scratch file was not written. What an output would have replaced is as it was.
    #[error(transparent)]
    Write(Box<WriteError>),
}

impl Error {
    /// Returns the reader's error, if that is the cause. It tells whether a remote file
    /// [was replaced](ReadError::is_replaced), so that opening it again may succeed.
    pub fn as_read_error(&self) -> Option<&ReadError> {
        if let Self::Read { cause, .. } = self { Some(cause) } else { None }
    }

    #[cold]
    pub(crate) fn read(location: impl Into<Location>, cause: impl Into<ReadError>) -> Self {
        match cause.into() {
            ReadError::Scratch(cause) => Self::Write(cause),
            cause => Self::Read { location: location.into(), cause: cause.into() },
        }
    }

    #[cold]
    pub(crate) fn invalid(location: impl Into<Location>, reason: impl Display) -> Self {
        Self::Invalid { location: location.into(), reason: reason.to_string() }
    }

    pub(crate) fn text(location: impl Into<Location>, part: &str, cause: TextError) -> Self {
        Self::Text { location: location.into(), part: part.into(), cause }
    }

    /// The failure of an `action` such as "replace" on an output.
    pub(crate) fn cannot(action: &'static str, location: &Location, cause: io::Error) -> Self {
        geocell_staging::Error::Io { action, path: location.to_string().into(), cause }.into()
    }

    #[cfg(not(feature = "sqlite"))]
    pub(crate) fn needs_sqlite(location: &Location) -> Self {
        Self::invalid(location.clone(), "MBTiles needs the feature \"sqlite\"")
    }

    #[cfg(not(feature = "remote"))]
    pub(crate) fn needs_remote(location: &Location) -> Self {
        Self::invalid(location.clone(), "a URL needs the feature \"remote\"")
    }
}

impl From<WriteError> for Error {
    fn from(error: WriteError) -> Self {
        use s2tiles_io::BuildError::MetadataLength;

        match error {
            WriteError::MetadataTooLarge(_) | WriteError::Format(MetadataLength(_)) => {
                Self::MetadataTooLarge(error.into())
            }
            other => Self::Write(other.into()),
        }
    }
}

#[doc(hidden)]
impl From<geocell_staging::Error> for Error {
    fn from(error: geocell_staging::Error) -> Self {
        WriteError::from(error).into()
    }
}

#[doc(hidden)]
impl From<geocell_sort::Error> for Error {
    fn from(error: geocell_sort::Error) -> Self {
        WriteError::from(error).into()
    }
}
