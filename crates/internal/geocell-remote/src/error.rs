use std::{error::Error as StdError, fmt};

use http::StatusCode;

/// How the message starts when a store needs credentials and there are none.
pub const NO_CREDENTIALS: &str = "no credentials were found";

/// Why a file was not read or written. No message holds a secret.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// The URL or the settings make no sense, for this reason.
    #[error("{0}")]
    Settings(String),
    /// The server answers a request for a range with the whole file.
    #[error("the server does not serve ranges")]
    NoRanges,
    /// The server has another version than the one that was opened.
    #[error("the file was replaced")]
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

impl Refusal {
    /// Returns whether the file is not there, as opposed to its bucket.
    pub fn is_absent(&self) -> bool {
        let is_about_the_file =
            matches!(self.code.as_deref(), None | Some("NoSuchKey" | "BlobNotFound"));
        self.status == StatusCode::NOT_FOUND && is_about_the_file
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the server answered {}", self.status)?;
        self.code.iter().try_for_each(|code| write!(f, " ({code})"))?;
        self.remark.iter().try_for_each(|remark| write!(f, "; {remark}"))
    }
}

impl Error {
    pub(crate) fn status(&self) -> Option<StatusCode> {
        match self {
            Self::Refused(refusal) => Some(refusal.status),
            _ => None,
        }
    }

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
