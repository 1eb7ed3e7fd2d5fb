use std::{error::Error as StdError, fmt};

use http::StatusCode;

/// Why a remote file was not read or written. No message holds a URL's query, a password or a key.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The URL or the settings make no sense, for this reason.
    #[error("{0}")]
    Settings(String),
    /// A cloud store was to be asked with credentials, and for this reason there are none. A public
    /// bucket takes [unsigned](crate::RemoteOptions::unsigned) requests.
    #[error("no credentials were found: {0}")]
    NoCredentials(String),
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
    /// An upload would replace a file, and was not to.
    #[error("the file already exists")]
    Exists,
    /// The server answered with an error, also after any retries.
    #[error("{0}")]
    Refused(Refusal),
    /// There was no usable answer, for this reason, also after any retries.
    #[error("{0}")]
    Failed(String),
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

/// What a server said in place of doing as it was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub(crate) status: StatusCode,
    /// The store's own name for the error, such as `ExpiredToken`.
    pub(crate) code: Option<String>,
    /// Where S3 says that the bucket is.
    pub(crate) region: Option<String>,
    /// What else the user should know.
    pub(crate) remark: Option<String>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the server answered {}", self.status)?;
        self.code.iter().try_for_each(|code| write!(f, " ({code})"))?;
        self.remark.iter().try_for_each(|remark| write!(f, "; {remark}"))
    }
}

impl Error {
    /// Whether a store says that it lacks a feature. Some that speak S3's protocol take no conditions.
    pub(crate) fn is_not_implemented(&self) -> bool {
        matches!(self, Self::Refused(Refusal { status, code, .. })
            if *status == StatusCode::NOT_IMPLEMENTED || code.as_deref() == Some("NotImplemented"))
    }

    /// Finds the transport's error inside that of `object_store`, which wraps it many times.
    pub(crate) fn unwrapped(error: &object_store::Error) -> Self {
        let ours = causes(error).find_map(|cause| cause.downcast_ref::<Self>());
        ours.cloned().unwrap_or_else(|| Self::Failed(innermost(error)))
    }
}

pub(crate) fn causes<'a>(
    error: &'a (dyn StdError + 'static),
) -> impl Iterator<Item = &'a (dyn StdError + 'static)> {
    std::iter::successors(Some(error), |&cause| cause.source())
}

/// The last cause of a dependency's error, without the body of a reply or any URL, which may hold
/// secrets.
pub(crate) fn innermost(error: &(dyn StdError + 'static)) -> String {
    let text = causes(error).last().unwrap_or(error).to_string();
    if let Some((_, reply)) = text.split_once("status code: ") {
        return format!("the server answered {}", reply.split(':').next().unwrap_or(reply));
    }
    let words = text.split(' ').map(|word| if word.contains("://") { "URL" } else { word });
    Vec::from_iter(words).join(" ")
}
