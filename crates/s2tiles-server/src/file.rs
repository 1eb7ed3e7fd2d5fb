//! The archive itself, for readers that ask for ranges.

use std::ops::Range;

use axum::{
    body::Body,
    http::{HeaderMap, Method, StatusCode, header, request::Parts},
    response::{IntoResponse, Response},
};
use futures_util::{StreamExt, stream};
use headers::{AcceptRanges, ContentLength, ContentRange, ContentType, HeaderMapExt};

use crate::{
    archive::Archive,
    body::{etag, is_known},
    routes::Failure,
};

const CHUNK: u64 = 1 << 18;

pub(crate) async fn answer(archive: &Archive, request: &Parts) -> Result<Response, Failure> {
    let version = archive.version().await?;
    let (len, tag, mut headers) =
        (version.file_len(), etag(version.fingerprint(), ""), HeaderMap::new());
    headers.insert(header::ETAG, tag.clone());
    headers.typed_insert(AcceptRanges::bytes());
    headers.typed_insert(headers::CacheControl::new().with_no_cache());

    let differs = |name| request.headers.get(name).is_some_and(|it| it != "*" && it != tag);
    let asked = requested(&request.headers, len).filter(|_| !differs(header::IF_RANGE));
    let (status, range) = match asked {
        _ if differs(header::IF_MATCH) => {
            return Ok((StatusCode::PRECONDITION_FAILED, headers).into_response());
        }
        _ if is_known(&request.headers, &tag) => {
            return Ok((StatusCode::NOT_MODIFIED, headers).into_response());
        }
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
    let chunks = stream::iter((range.start..end).step_by(CHUNK as usize)).then(move |start| {
        let version = version.clone();
        async move { version.read_range(start..end.min(start + CHUNK)).await }
    });
    Ok((status, headers, Body::from_stream(chunks)).into_response())
}

/// The one range that was asked for, cut to the file. Any other request gets the whole file.
fn requested(request: &HeaderMap, len: u64) -> Option<Range<u64>> {
    let number = |text: &str| text.trim().parse::<u64>().ok();
    match request.get(header::RANGE)?.to_str().ok()?.strip_prefix("bytes=")?.split_once('-')? {
        ("", last) => Some(len.saturating_sub(number(last)?)..len),
        (first, "") => Some(number(first)?..len),
        (first, last) => Some(number(first)?..number(last)?.saturating_add(1).min(len)),
    }
}
