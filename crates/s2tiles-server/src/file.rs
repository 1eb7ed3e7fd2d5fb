//! The tileset's file itself, for readers that ask for ranges.

use std::ops::Range;

use axum::{
    body::Body,
    http::{HeaderMap, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use headers::{AcceptRanges, ContentLength, ContentRange, ContentType, HeaderMapExt};
use s2tiles_store::Format;

use crate::{
    conditions::{bare, etag, unmet},
    failure::Failure,
    tileset::Tileset,
};

const CHUNK: u64 = 1 << 18;

/// `format` is the one that the request's path ends in. A database is never sent: it may hold more
/// than tiles, and is of no use by ranges.
pub(crate) async fn answer(
    tileset: &Tileset,
    format: Format,
    request: &Parts,
) -> Result<Response, Failure> {
    let version = tileset.current().await?;
    let len = version.store.file_len().filter(|_| version.store.format() == format);
    let (len, fingerprint) = len.zip(version.fingerprint()).ok_or(Failure::NotFound)?;
    let (tag, mut headers) = (etag(fingerprint, ""), HeaderMap::new());
    headers.insert(header::ETAG, tag.clone());
    headers.typed_insert(AcceptRanges::bytes());
    headers.typed_insert(headers::CacheControl::new().with_no_cache());

    if let Some(status) = unmet(&request.headers, &tag) {
        return Ok((headers, bare(status)).into_response());
    }

    // Only GET has ranges.
    let is_ranged = request.method == Method::GET
        && request.headers.get(header::IF_RANGE).is_none_or(|it| it == tag);
    let (status, range) = match requested(&request.headers, len).filter(|_| is_ranged) {
        None => (StatusCode::OK, 0..len),
        Some(range) if range.is_empty() => {
            headers.typed_insert(ContentRange::unsatisfied_bytes(len));
            return Ok((StatusCode::RANGE_NOT_SATISFIABLE, headers).into_response());
        }
        Some(range) => {
            if let Ok(sent) = ContentRange::bytes(range.clone(), len) {
                headers.typed_insert(sent);
            }
            (StatusCode::PARTIAL_CONTENT, range)
        }
    };
    headers.typed_insert(ContentType::octet_stream());
    headers.typed_insert(ContentLength(range.end - range.start));

    // An error breaks the answer off, which is all that can be done once it has begun.
    let end = if request.method == Method::HEAD { range.start } else { range.end };
    let read = move |start| version.clone().read_range(start..end.min(start + CHUNK));
    let chunks = stream::iter((range.start..end).step_by(CHUNK as usize)).then(read);
    Ok((status, headers, Body::from_stream(chunks)).into_response())
}

/// The one range that was asked for, cut to the file. Any other request gets the whole file.
fn requested(request: &HeaderMap, len: u64) -> Option<Range<u64>> {
    // A number too large to parse is past the end of any file.
    let number = |text: &str| {
        (!text.is_empty() && text.bytes().all(|it| it.is_ascii_digit()))
            .then(|| text.parse().unwrap_or(u64::MAX))
    };
    let (unit, range) = request.get(header::RANGE)?.to_str().ok()?.split_once('=')?;
    match range.trim().split_once('-').filter(|_| unit.eq_ignore_ascii_case("bytes"))? {
        ("", last) => Some(len.saturating_sub(number(last)?)..len),
        (first, "") => Some(number(first)?..len),
        (first, last) => Some(number(first)?..number(last)?.saturating_add(1).min(len)),
    }
}
