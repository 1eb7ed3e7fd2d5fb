//! Turns stored bytes into a response. They stay compressed if the client accepts their compression, and
//! are not sent if the client's `ETag` shows that it has them.

use std::hash::{DefaultHasher, Hash, Hasher};

use axum::{
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::Response,
};
use bytes::Bytes;
use s2tiles_io::decompress;
use s2tiles_store::{CodecError, Compression};

use crate::{
    blocking::unblock,
    conditions::{bare, etag, items, unmet},
    failure::Failure,
};

pub(crate) struct Stored {
    pub(crate) bytes: Bytes,
    /// `None` if clients cannot be trusted to undo it.
    pub(crate) compression: Option<Compression>,
    pub(crate) content_type: &'static str,
    /// A number that changes whenever the bytes do.
    pub(crate) version: u64,
    pub(crate) cache_control: HeaderValue,
}

impl Stored {
    /// `decompress` is called for a client that does not take the compression.
    pub(crate) async fn answer(
        self,
        request: &HeaderMap,
        decompress: impl FnOnce(&[u8]) -> Result<Vec<u8>, CodecError> + Send + 'static,
    ) -> Result<Response, Failure> {
        let Self { mut bytes, compression, content_type, version, cache_control } = self;
        let is_plain = matches!(compression, Some(Compression::None | Compression::Unknown));
        let coding = match compression {
            Some(Compression::Gzip) => Some("gzip"),
            Some(Compression::Brotli) => Some("br"),
            Some(Compression::Zstd) => Some("zstd"),
            _ => None,
        };
        let kept = coding.filter(|coding| accepts(request, coding));
        let tag = etag(version, kept.unwrap_or_default());
        let mut response = match unmet(request, &tag) {
            Some(StatusCode::NOT_MODIFIED) => bare(StatusCode::NOT_MODIFIED),
            Some(failed) => return Ok(bare(failed)),
            None => {
                if !is_plain && kept.is_none() {
                    bytes = Box::pin(unblock(move || decompress(&bytes))).await?.into();
                }
                let mut response = Response::new(bytes.into());
                let headers = response.headers_mut();
                headers.reserve(8);
                headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
                headers.extend(
                    kept.map(|coding| (header::CONTENT_ENCODING, HeaderValue::from_static(coding))),
                );
                response
            }
        };
        let headers = response.headers_mut();
        headers.insert(header::ETAG, tag);
        headers.insert(header::CACHE_CONTROL, cache_control);
        headers.insert(header::VARY, HeaderValue::from_static("accept-encoding"));
        Ok(response)
    }
}

/// Answers with a document, plain or in gzip, which a client must revalidate on each use.
pub(crate) async fn document(
    bytes: Bytes,
    content_type: &'static str,
    request: &HeaderMap,
) -> Result<Response, Failure> {
    let compression =
        if bytes.starts_with(b"\x1f\x8b") { Compression::Gzip } else { Compression::None };
    let cache_control = HeaderValue::from_static("no-cache");
    let version = hash(&bytes);
    Stored { bytes, compression: Some(compression), content_type, version, cache_control }
        .answer(request, move |stored| decompress(compression, stored, usize::MAX).map(Vec::from))
        .await
}

pub(crate) fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Whether `Accept-Encoding` allows `coding`. An item that names it overrides `*`, and `q=0` refuses it.
fn accepts(request: &HeaderMap, coding: &str) -> bool {
    let weigh = |wanted: &str| {
        items(request, header::ACCEPT_ENCODING).find_map(|item| {
            let (name, weight) = item.split_once(';').unwrap_or((item, ""));
            let is_refused =
                weight.split_once('=').is_some_and(|(_, q)| q.trim().parse() == Ok(0.0));
            name.trim().eq_ignore_ascii_case(wanted).then_some(!is_refused)
        })
    };
    weigh(coding).or_else(|| weigh("*")).unwrap_or(false)
}
