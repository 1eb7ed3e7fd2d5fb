use std::io;

use s2tiles_store::{Location, ReadError};

/// Why a server was not set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tileset or a folder cannot be read.
    #[error("{0}: {1}")]
    Open(Location, Box<ReadError>),
    /// Two tilesets have this name, and neither has the better claim to it.
    #[error("two archives are named {0:?}")]
    SameName(String),
    /// This is not an origin or a public URL.
    #[error("{0:?} is not a URL such as https://example.org")]
    Url(String),
    /// A header does not say which of the tilesets' servers it is for.
    #[cfg(feature = "remote")]
    #[error(transparent)]
    AmbiguousHeader(#[from] s2tiles_store::AmbiguousHeader),
}

/// Why a tileset did not open, without its location.
pub(crate) fn cause_of(error: s2tiles_store::Error) -> ReadError {
    let reason = match error {
        s2tiles_store::Error::Read { cause, .. } => return *cause,
        s2tiles_store::Error::Invalid { reason, .. }
        | s2tiles_store::Error::UnknownScheme { reason, .. } => reason,
        other => other.to_string(),
    };
    io::Error::new(io::ErrorKind::InvalidData, reason).into()
}
