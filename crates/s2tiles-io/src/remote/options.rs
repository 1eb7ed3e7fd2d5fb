use std::{fmt, time::Duration};

/// How to reach a remote archive. Cloud stores also take their usual settings from the environment,
/// such as `AWS_REGION` and `AWS_ENDPOINT`.
#[derive(Clone)]
#[must_use]
pub struct RemoteOptions {
    pub(super) timeout: Duration,
    pub(super) retries: u8,
    pub(super) cache_bytes: u64,
    pub(super) settings: Vec<(String, String)>,
}

impl RemoteOptions {
    /// Returns the defaults: 15 seconds, 3 retries and 64 MiB.
    pub const fn new() -> Self {
        Self {
            timeout: Duration::from_secs(15),
            retries: 3,
            cache_bytes: 64 << 20,
            settings: Vec::new(),
        }
    }

    /// Sets how long a server may be silent.
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout, ..self }
    }

    /// Sets how often a request is repeated, after pauses that grow from 0.1 seconds, and how often
    /// a read starts again because the archive was replaced.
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
}

impl Default for RemoteOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Leaves out the settings, which may be secrets.
impl fmt::Debug for RemoteOptions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { timeout, retries, cache_bytes, .. } = self;
        write!(f, "RemoteOptions({timeout:?}, {retries} retries, {cache_bytes} bytes, ..)")
    }
}
