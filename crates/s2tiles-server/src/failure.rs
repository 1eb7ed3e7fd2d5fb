use std::io;

#[cfg(feature = "remote")]
use s2tiles_store::RemoteError;
use s2tiles_store::{CodecError, ReadError};

/// Why a request gets an error. A cause is for the log.
pub(crate) enum Failure {
    NotFound,
    BadRequest(String),
    Damaged(String),
    /// The system or another server has failed, and asking again may help.
    Unavailable(String),
}

impl Failure {
    fn new(may_pass: bool, cause: String) -> Self {
        if may_pass { Self::Unavailable(cause) } else { Self::Damaged(cause) }
    }
}

/// Whether an error says nothing about the tileset, as when the process has run out of files.
pub(crate) fn may_pass(error: &ReadError) -> bool {
    match error {
        ReadError::Io(cause) => is_of_the_system(cause),
        #[cfg(feature = "remote")]
        ReadError::Remote(
            RemoteError::Refused(_) | RemoteError::Failed(_) | RemoteError::NoCredentials(_),
        ) => true,
        _ => error.is_replaced(),
    }
}

pub(crate) fn is_of_the_system(error: &io::Error) -> bool {
    match error.kind() {
        io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => false,
        io::ErrorKind::ResourceBusy | io::ErrorKind::OutOfMemory => true,
        _ => error.raw_os_error().is_some(),
    }
}

impl From<s2tiles_store::Error> for Failure {
    fn from(error: s2tiles_store::Error) -> Self {
        Self::new(error.as_read_error().is_some_and(may_pass), error.to_string())
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::new(may_pass(&error), error.to_string())
    }
}

impl From<CodecError> for Failure {
    fn from(error: CodecError) -> Self {
        Self::Damaged(error.to_string())
    }
}
