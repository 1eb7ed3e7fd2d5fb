use std::error::Error;

/// Why a server did not give an archive's bytes. No message holds a URL's query.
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
    /// The server has another file than the one that was opened.
    #[error("the archive was replaced while it was being read")]
    Replaced,
    /// The request failed, after any retries, for this reason.
    #[error("the request failed: {0}")]
    Request(String),
}

impl RemoteError {
    pub(super) fn new(error: &object_store::Error) -> Self {
        use object_store::Error::{NotFound, NotSupported, Precondition};

        let cause = innermost(error);
        match error {
            NotFound { .. } => Self::NotFound,
            NotSupported { .. } => Self::NoRanges,
            Precondition { .. } => Self::Replaced,
            // The status of a response is not public, other than in these words.
            _ if ["412 Precondition Failed", "416 Range Not Satisfiable"]
                .iter()
                .any(|it| cause.contains(it)) =>
            {
                Self::Replaced
            }
            _ if cause.contains("non-partial response") => Self::NoRanges,
            _ => Self::Request(cause),
        }
    }
}

/// The last cause, without the body of a response or the query of a URL, which may hold secrets.
pub(super) fn innermost(error: &(dyn Error + 'static)) -> String {
    let text =
        std::iter::successors(Some(error), |&it| it.source()).last().unwrap_or(error).to_string();
    if let Some((_, response)) = text.split_once("status code: ") {
        return format!("the server answered {}", response.split(':').next().unwrap_or(response));
    }
    let words = text
        .split(' ')
        .map(|word| crate::Location::from(word.trim_matches(['(', '"', '`'])).to_string());
    words
        .zip(text.split(' '))
        .map(|(safe, word)| if word.contains("://") { safe } else { word.into() })
        .collect::<Vec<_>>()
        .join(" ")
}
