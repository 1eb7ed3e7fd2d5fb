use std::io;

use s2tiles_store::Location;

/// Why a server was not set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a folder cannot be reached.
    #[error("{0}: {1}")]
    Open(Location, io::Error),
    /// A tileset did not open.
    #[error(transparent)]
    Store(#[from] s2tiles_store::Error),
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
