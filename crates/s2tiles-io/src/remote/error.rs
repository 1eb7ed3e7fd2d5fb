/// Why a server did not give an archive's bytes. No message holds a URL's query, a password or a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RemoteError {
    /// The URL or the settings make no sense, for this reason.
    #[error("{0}")]
    Settings(String),
    /// There is no such file.
    #[error("the server has no such file")]
    NotFound,
    /// The server answers a request for a range with the whole file.
    #[error("the server does not serve ranges, so a tile cannot be read without the whole file")]
    NoRanges,
    /// The server has another file than the one that was opened, or its replicas give one file
    /// different ETags. For those there is [`RemoteOptions::ignore_etags`](crate::RemoteOptions::ignore_etags).
    #[error(
        "the archive was replaced while it was being read, or the server's replicas give it different ETags"
    )]
    Replaced,
    /// The request failed, after any retries, for this reason. It has the store's own code.
    #[error("the request failed: {0}")]
    Request(String),
}

/// A header may be a secret, and would go to more than one origin.
/// [`RemoteOptions::header_for`](crate::RemoteOptions::header_for) says which it is for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a header may be a secret, and would go to both {} and {}", origins[0], origins[1])]
#[non_exhaustive]
pub struct AmbiguousHeader {
    /// The first two of the origins.
    pub origins: [String; 2],
}

impl RemoteError {
    /// Returns whether a cloud store was to be asked with credentials, and there are none. A public
    /// bucket takes [unsigned](crate::RemoteOptions::unsigned) requests.
    pub fn is_missing_credentials(&self) -> bool {
        matches!(self, Self::Settings(reason) if reason.starts_with(geocell_remote::NO_CREDENTIALS))
    }

    /// For `s2tiles-store`, and not part of the API.
    #[doc(hidden)]
    pub fn new(error: geocell_remote::Error) -> Self {
        use geocell_remote::Error;

        match error {
            Error::Settings(reason) => Self::Settings(reason),
            Error::NoRanges => Self::NoRanges,
            Error::Replaced => Self::Replaced,
            Error::Refused(refusal) if refusal.is_absent() => Self::NotFound,
            other => Self::Request(other.to_string()),
        }
    }
}
