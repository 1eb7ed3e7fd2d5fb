/// Why a request gets an error.
pub(crate) enum Failure {
    NotFound,
    BadRequest(String),
    /// The cause is for the log.
    Damaged(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Damaged(error.to_string())
    }
}
