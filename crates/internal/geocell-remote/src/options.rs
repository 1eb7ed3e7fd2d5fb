use std::time::Duration;

/// How to reach a file. `RemoteOptions` in `s2tiles-io` is the public face of this.
#[derive(Clone)]
#[expect(missing_debug_implementations, reason = "settings and headers may be secrets")]
pub struct Options {
    /// How long a server may be silent.
    pub timeout: Duration,
    /// How often a request is repeated.
    pub retries: u8,
    /// The most bytes that [`Version::cached`](crate::Version::cached) keeps.
    pub cache_bytes: u64,
    /// Settings by their names in `object_store`. They go before the environment's.
    pub settings: Vec<(String, String)>,
    /// Headers for the server that the URL names, and no other.
    pub headers: Vec<Header>,
    /// Whether to ask a cloud store without credentials.
    pub is_unsigned: bool,
    /// Whether only its length tells one version of a file from another.
    pub ignores_etags: bool,
}

/// A header of the user's.
#[derive(Clone)]
#[expect(missing_debug_implementations, reason = "any part of it may be a secret")]
pub struct Header {
    /// If this is set, only requests to this URL's [`origin`](crate::origin) get the header.
    pub only_for: Option<String>,
    /// Its name.
    pub name: String,
    /// Its value.
    pub value: String,
}

impl Options {
    /// Eight retries make pauses of 25 seconds in all.
    pub const DEFAULT: Self = Self {
        timeout: Duration::from_secs(15),
        retries: 8,
        cache_bytes: 64 << 20,
        settings: Vec::new(),
        headers: Vec::new(),
        is_unsigned: false,
        ignores_etags: false,
    };
}

/// Reads a switch in a setting, as `object_store` does.
pub(crate) fn is_true(value: &str) -> bool {
    ["1", "true", "on", "yes", "y"].iter().any(|word| word.eq_ignore_ascii_case(value))
}
