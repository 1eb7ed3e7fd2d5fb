use std::io;

#[cfg(feature = "remote")]
use s2tiles_store::RemoteError;
use s2tiles_store::{CodecError, ReadError};

use crate::Error;

/// Why a request gets an error. A cause is for the log.
pub(crate) enum Failure {
    NotFound,
    BadRequest(String),
    Damaged(String),
    /// The system or another server has failed, and asking again may help.
    Unavailable(String),
}

/// Whether an error says nothing about the tileset, as when the process has run out of files.
pub(crate) fn may_pass(error: &Error) -> bool {
    let of_a_read = |cause: &ReadError| match cause {
        ReadError::Io(cause) => is_of_the_system(cause),
        #[cfg(feature = "remote")]
        ReadError::Remote(
            RemoteError::Refused(_) | RemoteError::Failed(_) | RemoteError::NoCredentials(_),
        ) => true,
        _ => cause.is_replaced(),
    };
    match error {
        Error::Open(_, cause) => is_of_the_system(cause),
        Error::Store(cause) => cause.as_read_error().is_some_and(of_a_read),
        _ => false,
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
        Error::Store(error).into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let cause = error.to_string();
        if may_pass(&error) { Self::Unavailable(cause) } else { Self::Damaged(cause) }
    }
}

impl From<CodecError> for Failure {
    fn from(error: CodecError) -> Self {
        Self::Damaged(error.to_string())
    }
}
