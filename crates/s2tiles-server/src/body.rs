//! Stored bytes as an answer: as they are if the client takes them so, and not at all if it has them.

use axum::{
    body::Body,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::Response,
};
use bytes::Bytes;
use s2tiles_io::{Compression, DEFAULT_TILE_LIMIT, decompress};

use crate::routes::Failure;

pub(crate) struct Stored {
    pub(crate) bytes: Bytes,
    pub(crate) compression: Compression,
    pub(crate) content_type: &'static str,
    /// A number that changes whenever the bytes do.
    pub(crate) version: u64,
    pub(crate) cache_control: HeaderValue,
}

impl Stored {
    pub(crate) async fn answer(self, request: &HeaderMap) -> Result<Response, Failure> {
        let Self { mut bytes, compression, content_type, version, cache_control } = self;
        let coding = match compression {
            Compression::Gzip => Some("gzip"),
            Compression::Brotli => Some("br"),
            Compression::Zstd => Some("zstd"),
            _ => None,
        };
        let kept = coding.filter(|coding| accepts(request, coding));
        let tag = etag(version, kept.unwrap_or_default());
        let is_known = is_known(request, &tag);
        if coding != kept && !is_known {
            let inflate =
                move || decompress(compression, &bytes, DEFAULT_TILE_LIMIT).map(Vec::from);
            let plain = tokio::task::spawn_blocking(inflate)
                .await
                .map_err(|error| Failure::Damaged(error.to_string()))?;
            bytes = plain.map_err(|error| Failure::Damaged(error.to_string()))?.into();
        }

        let mut response = Response::new(if is_known { Body::empty() } else { bytes.into() });
        *response.status_mut() = if is_known { StatusCode::NOT_MODIFIED } else { StatusCode::OK };
        let headers = response.headers_mut();
        headers.insert(header::ETAG, tag);
        headers.insert(header::CACHE_CONTROL, cache_control);
        headers.insert(header::VARY, HeaderValue::from_static("accept-encoding"));
        if !is_known {
            headers.insert(header::CONTENT_TYPE, HeaderValue::from_static(content_type));
            headers.extend(
                kept.map(|coding| (header::CONTENT_ENCODING, HeaderValue::from_static(coding))),
            );
        }
        Ok(response)
    }
}

pub(crate) fn etag(version: u64, coding: &str) -> HeaderValue {
    format!("\"{version:x}{coding}\"").try_into().expect("hexadecimal digits and letters")
}

/// Whether the client says that it has what bears this tag.
pub(crate) fn is_known(request: &HeaderMap, tag: &HeaderValue) -> bool {
    items(request, header::IF_NONE_MATCH)
        .any(|item| item == "*" || item.trim_start_matches("W/") == tag)
}

/// A coding that is named goes before `*`, and a weight of zero refuses.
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

fn items(request: &HeaderMap, name: header::HeaderName) -> impl Iterator<Item = &str> {
    request
        .get_all(name)
        .into_iter()
        .flat_map(|value| value.to_str().unwrap_or_default().split(','))
        .map(str::trim)
}
