use std::path::PathBuf;

use s2tiles_io::{Location, ReadError, TileAddress, WriteError};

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
    /// The input is a damaged S2Tiles archive, or a server does not give it.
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
    /// A folder's metadata leaves it open how its paths are laid out.
    /// [`Options::folder_scheme`](crate::Options::folder_scheme) settles that.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    UnknownScheme {
        /// The folder's `metadata.json`.
        path: PathBuf,
        /// What is wrong with it.
        reason: String,
    },
    /// Two inputs code heights as colours in different ways, and a tileset can name only one. If their
    /// key `encoding` is wrong, [`Options::drop_metadata`](crate::Options::drop_metadata) leaves it out.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    MixedTerrain {
        /// The later input.
        path: PathBuf,
        /// The two encodings.
        reason: String,
    },
    /// A header does not say which of the job's servers it is for.
    #[cfg(feature = "remote")]
    #[error(transparent)]
    AmbiguousHeader(#[from] s2tiles_store::AmbiguousHeader),
    /// A tile does not decompress, or is no image or vector tile where one is needed. [`Options::skip_invalid`](crate::Options::skip_invalid) skips it.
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
    #[error("{}: the name must end in .s2tiles, .pmtiles, .s2pmtiles or .mbtiles, or have no extension for a folder", .0.display())]
    OutputKind(PathBuf),
    /// No tileset can be written under the output's name, such as `-` or the URL of a folder.
    #[error("{}: {reason}", path.display())]
    #[non_exhaustive]
    OutputName {
        /// The output. A URL is without its query.
        path: PathBuf,
        /// Why not.
        reason: String,
    },
    /// Tiles on S2 faces were to go into the format of this name. [`reproject`](crate::reproject) them first.
    #[error("{0} holds only Web Mercator tiles, and these are on S2 faces")]
    NeedsReprojection(&'static str),
    /// Web Mercator tiles were to go into the format of this name. [`reproject`](crate::reproject) them first.
    #[error("{0} holds only tiles on S2 faces, and these are on Web Mercator")]
    NeedsFaces(&'static str),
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
    /// The output was not written.
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Error {
    pub(crate) fn input(input: &Location, reason: impl std::fmt::Display) -> Self {
        Self::Input { path: shown(input), reason: reason.to_string() }
    }
}

/// A location for messages: a path as it is, and a URL without its secrets, also a mistyped one.
pub(crate) fn shown(location: &Location) -> PathBuf {
    let text = location.to_string();
    location
        .as_path()
        .filter(|path| path.to_string_lossy() == text)
        .map_or(text.into(), PathBuf::from)
}

#[doc(hidden)]
impl From<s2tiles_store::Error> for Error {
    fn from(error: s2tiles_store::Error) -> Self {
        use s2tiles_store::{Error as Store, Format};

        match error {
            Store::Read { location, cause, .. } => match *cause {
                ReadError::Io(cause) => Self::input(&location, cause),
                cause => Self::Read { path: shown(&location), cause },
            },
            Store::Invalid { location, reason, .. } => Self::input(&location, reason),
            Store::InvalidAddress { location, reason, .. } => {
                Self::InvalidAddress { path: shown(&location), reason }
            }
            Store::UnknownScheme { location, reason, .. } => {
                Self::UnknownScheme { path: shown(&location), reason }
            }
            Store::InvalidTile { location, address, cause, .. } => {
                Self::InvalidTile { path: shown(&location), address, reason: cause.to_string() }
            }
            Store::UnknownFormat(location) => Self::OutputKind(shown(&location)),
            Store::Unwritable { location, reason, .. } => {
                Self::OutputName { path: shown(&location), reason: reason.into() }
            }
            Store::Projection(format @ Format::S2PmTiles) => Self::NeedsFaces(format.name()),
            Store::Projection(format) => Self::NeedsReprojection(format.name()),
            Store::MetadataTooLarge(cause) => {
                Self::MetadataTooLarge { largest_key: String::new(), cause: *cause }
            }
            Store::Write(cause) => Self::Write(*cause),
            other => Self::Input { path: PathBuf::new(), reason: other.to_string() },
        }
    }
}
