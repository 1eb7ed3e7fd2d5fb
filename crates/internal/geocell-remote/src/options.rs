use std::{fmt, path::Path, time::Duration};

use crate::{AmbiguousHeader, address::origin, settings::Settings};

/// How to reach a remote file. Cloud stores also take what their own tools read, such as
/// `AWS_PROFILE` and `AZURE_STORAGE_CONNECTION_STRING`.
#[derive(Clone)]
#[must_use]
pub struct RemoteOptions {
    pub(crate) timeout: Duration,
    pub(crate) retries: u8,
    pub(crate) cache_bytes: u64,
    /// They go before the environment's.
    pub(crate) settings: Settings,
    pub(crate) headers: Vec<Header>,
    pub(crate) is_unsigned: bool,
    pub(crate) ignores_etags: bool,
}

/// A header of the user's. Any part of it may be a secret.
#[derive(Clone)]
pub(crate) struct Header {
    /// If this is set, only requests to this URL's origin get the header.
    pub(crate) only_for: Option<String>,
    pub(crate) name: String,
    pub(crate) value: String,
}

impl RemoteOptions {
    /// Returns the defaults: 15 seconds, 8 retries and 64 MiB.
    pub const fn new() -> Self {
        Self {
            timeout: Duration::from_secs(15),
            retries: 8,
            cache_bytes: 64 << 20,
            settings: Vec::new(),
            headers: Vec::new(),
            is_unsigned: false,
            ignores_etags: false,
        }
    }

    /// Sets how long a server may be silent.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets how often a request is repeated. The pauses double from 0.1 seconds, or are as long as
    /// `Retry-After` says, and no attempt starts later than 45 seconds after the first failure.
    pub fn retries(self, retries: u8) -> Self {
        Self { retries, ..self }
    }

    /// Sets the most bytes of leaf directories to keep.
    pub fn cache_bytes(self, cache_bytes: u64) -> Self {
        Self { cache_bytes, ..self }
    }

    /// Adds a setting by its name in the crate `object_store`, such as `aws_endpoint`.
    pub fn setting(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.settings.push((key.into(), value.into()));
        self
    }

    /// Adds a header to each request. It is treated as a secret: it is never displayed, and does not
    /// follow a redirect to another host. A job on URLs of several origins
    /// [refuses it](Self::check_headers), and takes [`header_for`](Self::header_for).
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.headers.push(Header { only_for: None, name: name.into(), value: value.into() });
        self
    }

    /// Adds a header to the requests for one origin: the scheme, host and port of a web URL, as in
    /// `https://example.org`, or a bucket, as in `s3://maps`. Any path is ignored.
    pub fn header_for(
        mut self,
        origin: impl Into<String>,
        name: impl Into<String>,
        value: impl Into<String>,
    ) -> Self {
        let only_for = Some(origin.into());
        self.headers.push(Header { only_for, name: name.into(), value: value.into() });
        self
    }

    /// Checks that no header would go to two origins, before these options are used for several URLs.
    ///
    /// # Errors
    ///
    /// If the URLs have several origins, and a [`header`](Self::header) names none.
    ///
    /// ```
    /// # use geocell_remote::RemoteOptions;
    /// let options = RemoteOptions::new().header("Authorization", "Bearer x");
    /// assert!(options.check_headers(["https://a.example/1", "https://A.example:443/2"]).is_ok());
    /// assert!(options.check_headers(["https://a.example/1", "https://b.example/2"]).is_err());
    /// ```
    pub fn check_headers(
        &self,
        locations: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), AmbiguousHeader> {
        let mut origins =
            locations.into_iter().filter_map(|location| origin(location.as_ref().to_str()?));
        if self.headers.iter().any(|header| header.only_for.is_none())
            && let Some(first) = origins.next()
            && let Some(second) = origins.find(|origin| *origin != first)
        {
            return Err(AmbiguousHeader { origins: [first, second] });
        }
        Ok(())
    }

    /// Sets whether to ask cloud stores without credentials, as public buckets allow.
    pub fn unsigned(self, is_unsigned: bool) -> Self {
        Self { is_unsigned, ..self }
    }

    /// Sets whether to tell versions of a file apart by their length alone, for replicas that give
    /// one file different ETags. A replacement of the same length then goes unnoticed.
    pub fn ignore_etags(self, ignores_etags: bool) -> Self {
        Self { ignores_etags, ..self }
    }
}

impl Default for RemoteOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Leaves out the settings and the headers, which may be secrets.
impl fmt::Debug for RemoteOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { timeout, retries, cache_bytes, .. } = self;
        write!(f, "RemoteOptions({timeout:?}, {retries} retries, {cache_bytes} bytes, ..)")
    }
}
