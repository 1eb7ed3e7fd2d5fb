//! Ranges of one remote file, and which version they are from.

use std::{fmt, ops::Range, time::Duration};

use bytes::Bytes;
use object_store::{
    GetOptions, ObjectMeta, ObjectStore, ObjectStoreScheme, RetryConfig, aws::AmazonS3Builder,
    azure::MicrosoftAzureBuilder, gcp::GoogleCloudStorageBuilder, http::HttpBuilder, path::Path,
};
use s2tiles_format::Layout;

use super::{RemoteError, RemoteOptions, error::innermost};
use crate::{FormatError, Location, ReadError};

/// What tells one version of a file from another. Every response has to bear the same.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stamp {
    pub(super) len: u64,
    /// The ETag, or else the time of the last change.
    tag: String,
}

impl Stamp {
    fn new(meta: &ObjectMeta) -> Self {
        Self {
            len: meta.size,
            tag: meta.e_tag.clone().unwrap_or_else(|| meta.last_modified.to_string()),
        }
    }
}

pub(super) struct Object {
    location: Location,
    store: Box<dyn ObjectStore>,
    path: Path,
    pub(super) retries: u8,
}

impl Object {
    pub(super) fn new(url: &str, options: &RemoteOptions) -> Result<Self, RemoteError> {
        let invalid =
            |error: &(dyn std::error::Error + 'static)| RemoteError::Settings(innermost(error));
        let parsed = url::Url::parse(url).map_err(|error| invalid(&error))?;
        let retry = RetryConfig { max_retries: options.retries.into(), ..RetryConfig::default() };
        let silence = format!("{}ms", options.timeout.as_millis());
        // A large range may take long, as long as its bytes keep coming.
        let ours = [
            ("allow_http", "true"),
            ("connect_timeout", &silence),
            ("read_timeout", &silence),
            ("timeout", "10m"),
        ];
        macro_rules! store {
            ($builder:expr) => {{
                let mut builder = $builder.with_url(url).with_retry(retry);
                for (key, value) in ours
                    .into_iter()
                    .chain(options.settings.iter().map(|(key, value)| (&**key, &**value)))
                {
                    builder = builder.with_config(
                        key.parse().map_err(|error: object_store::Error| invalid(&error))?,
                        value,
                    );
                }
                Box::new(builder.build().map_err(|error| invalid(&error))?)
            }};
        }
        let key = || {
            ObjectStoreScheme::parse(&parsed).map(|(_, path)| path).map_err(|error| invalid(&error))
        };
        let (store, path): (Box<dyn ObjectStore>, _) = match parsed.scheme() {
            // The whole URL is the store, so that its path and query go out as they are.
            "http" | "https" => (store!(HttpBuilder::new()), Path::default()),
            "s3" => (store!(AmazonS3Builder::from_env()), key()?),
            "gs" => (store!(GoogleCloudStorageBuilder::from_env()), key()?),
            "az" => (store!(MicrosoftAzureBuilder::from_env()), key()?),
            other => {
                return Err(RemoteError::Settings(format!(
                    "{other}:// is not http, https, s3, gs or az"
                )));
            }
        };
        Ok(Self { location: url.into(), store, path, retries: options.retries })
    }

    /// The header and the roots, in one request.
    pub(super) async fn prefix(&self) -> Result<(Bytes, Stamp), ReadError> {
        for _ in 0..self.retries {
            match self.fetch(0..Layout::PREFIX_LEN as u64).await {
                Err(RemoteError::Replaced) => {}
                other => return Ok(other?),
            }
        }
        // Only an empty file has no first range.
        self.fetch(0..Layout::PREFIX_LEN as u64).await.map_err(|error| match error {
            RemoteError::Replaced => FormatError::NotAnArchive.into(),
            other => other.into(),
        })
    }

    /// A range of the version that has `stamp`.
    pub(super) async fn range(
        &self,
        range: Range<u64>,
        stamp: &Stamp,
    ) -> Result<Bytes, RemoteError> {
        let len = range.end - range.start;
        let (bytes, found) = self.fetch(range).await?;
        if found == *stamp && bytes.len() as u64 == len {
            Ok(bytes)
        } else {
            Err(RemoteError::Replaced)
        }
    }

    /// The store repeats a request that gets no good response. This repeats one whose body breaks off.
    async fn fetch(&self, range: Range<u64>) -> Result<(Bytes, Stamp), RemoteError> {
        let mut attempt = 0;
        loop {
            let options = GetOptions { range: Some(range.clone().into()), ..GetOptions::default() };
            let response = self
                .store
                .get_opts(&self.path, options)
                .await
                .map_err(|error| RemoteError::new(&error))?;
            let (stamp, len) =
                (Stamp::new(&response.meta), response.range.end - response.range.start);
            let error = match read_body(response, len).await {
                Ok(bytes) => return Ok((bytes, stamp)),
                Err(error) => error,
            };
            if attempt == self.retries || !matches!(error, RemoteError::Request(_)) {
                return Err(error);
            }
            tokio::time::sleep(Duration::from_millis(100 << attempt.min(6))).await;
            attempt += 1;
        }
    }
}

/// Stops as soon as a body is longer than its range.
async fn read_body(response: object_store::GetResult, len: u64) -> Result<Bytes, RemoteError> {
    use futures_util::TryStreamExt;

    let (mut stream, mut body) = (response.into_stream(), Vec::with_capacity(len as usize));
    while body.len() as u64 <= len
        && let Some(chunk) = stream.try_next().await.map_err(|error| RemoteError::new(&error))?
    {
        body.extend_from_slice(&chunk);
    }
    let mismatch = || RemoteError::Request(format!("the body is not the {len} bytes of its range"));
    if body.len() as u64 == len { Ok(body.into()) } else { Err(mismatch()) }
}

impl fmt::Debug for Object {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.location.fmt(f)
    }
}
