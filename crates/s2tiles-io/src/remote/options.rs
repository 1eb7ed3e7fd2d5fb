use std::{fmt, time::Duration};

use geocell_remote::Options;

/// How to reach a remote file. Cloud stores also take what their own tools read, such as
/// `AWS_PROFILE` and `AZURE_STORAGE_CONNECTION_STRING`.
#[derive(Clone)]
#[must_use]
pub struct RemoteOptions {
    inner: Options,
}

impl RemoteOptions {
    /// Returns the defaults: 15 seconds, 8 retries and 64 MiB.
    pub const fn new() -> Self {
        Self { inner: Options::DEFAULT }
    }

    /// Sets how long a server may be silent.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { inner: Options { timeout, ..self.inner } }
    }

    /// Sets how often a request is repeated. The pauses double from 0.1 seconds, or are as long as
    /// `Retry-After` says, and no attempt starts later than 45 seconds after the first failure.
    ///
    /// A read starts again as often if the archive is replaced, up to three times.
    pub fn retries(self, retries: u8) -> Self {
        Self { inner: Options { retries, ..self.inner } }
    }

    /// Sets the most bytes of leaf directories to keep.
    pub fn cache_bytes(self, cache_bytes: u64) -> Self {
        Self { inner: Options { cache_bytes, ..self.inner } }
    }

    /// Adds a setting by its name in the crate `object_store`, such as `aws_endpoint`.
    pub fn setting(mut self, key: impl Into<String>, value: impl Into<String>) -> Self {
        self.inner.settings.push((key.into(), value.into()));
        self
    }

    /// Adds a header to each request. It is treated as a secret: it is never displayed, and does not
    /// follow a redirect to another host.
    pub fn header(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.inner.headers.push((name.into(), value.into()));
        self
    }

    /// Sets whether to ask cloud stores without credentials, as public buckets allow.
    pub fn unsigned(self, is_unsigned: bool) -> Self {
        Self { inner: Options { is_unsigned, ..self.inner } }
    }

    /// Sets whether to tell versions of a file apart by their length alone, for replicas that give
    /// one file different ETags. A replacement of the same length then goes unnoticed.
    pub fn ignore_etags(self, ignores_etags: bool) -> Self {
        Self { inner: Options { ignores_etags, ..self.inner } }
    }

    /// For `s2tiles-store`, and not part of the API.
    #[doc(hidden)]
    pub const fn as_inner(&self) -> &Options {
        &self.inner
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
        let Options { timeout, retries, cache_bytes, .. } = self.inner;
        write!(f, "RemoteOptions({timeout:?}, {retries} retries, {cache_bytes} bytes, ..)")
    }
}
