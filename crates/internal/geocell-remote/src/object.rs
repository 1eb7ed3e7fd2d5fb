//! One file on a server, whatever its version.

use std::ops::Range;

use bytes::Bytes;
use http::StatusCode;
use object_store::{GetOptions, ObjectStore, path::Path};

use crate::{
    Error, Refusal, RemoteOptions,
    address::{Address, Provider},
    connect::{Purpose, connect},
};

/// What tells one version of a file from another.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    pub(crate) len: u64,
    /// The ETag, or else the time of the last change.
    tag: Option<String>,
}

/// Some bytes, and the version that they are from.
pub(crate) type Fetched = Result<(Bytes, Stamp), Error>;

pub(crate) struct Object {
    pub(crate) store: Box<dyn ObjectStore>,
    pub(crate) path: Path,
    ignores_etags: bool,
}

impl Object {
    /// Connects, and asks for the file's first `len` bytes. If S3 replies that the bucket is in
    /// another region, it connects again to that one.
    pub(crate) async fn open(
        address: &Address,
        options: &RemoteOptions,
        purpose: Purpose,
        len: u64,
    ) -> Result<(Self, Fetched), Error> {
        let mut object = Self {
            store: connect(address, options, purpose).await?,
            path: match address {
                Address::Web { .. } => Path::default(),
                Address::Cloud { key, .. } => key.clone(),
            },
            ignores_etags: options.ignores_etags,
        };
        let mut start = object.start(len).await;
        if let Address::Cloud { provider: Provider::Amazon, .. } = address
            && let Err(Error::Refused(Refusal { status, region: Some(region), .. })) = &start
            && (status.is_redirection() || *status == StatusCode::BAD_REQUEST)
        {
            let mut options = options.clone();
            options.settings.push(("aws_region".into(), region.clone()));
            object.store = connect(address, &options, purpose).await?;
            start = object.start(len).await;
        }
        Ok((object, start))
    }

    /// The first `len` bytes, or all of a shorter file.
    pub(crate) async fn start(&self, len: u64) -> Fetched {
        match self.fetch(0..len).await {
            // Only an empty file has no first range.
            Err(Error::Replaced) => Ok(Default::default()),
            other => other,
        }
    }

    /// If the server lacks the range, it has another version.
    pub(crate) async fn fetch(&self, range: Range<u64>) -> Fetched {
        let options = GetOptions { range: Some(range.into()), ..GetOptions::default() };
        let fetch = async {
            let response = self.store.get_opts(&self.path, options).await?;
            let tag = response.meta.e_tag.clone().filter(|_| !self.ignores_etags);
            let stamp = Stamp { len: response.meta.size, tag };
            Ok((response.bytes().await?, stamp))
        };
        fetch.await.map_err(|error| match Error::unwrapped(&error) {
            Error::Refused(refusal) => match (refusal.status.as_u16(), refusal.code.as_deref()) {
                (412 | 416, _) => Error::Replaced,
                // Another code says that the bucket is missing.
                (404, None | Some("NoSuchKey" | "BlobNotFound")) => Error::NotFound,
                _ => Error::Refused(refusal),
            },
            other => other,
        })
    }
}
