//! Conditional requests, by sections 8.8.3 and 13 of RFC 9110.

use axum::{
    body::Body,
    http::{HeaderMap, HeaderName, HeaderValue, StatusCode, header},
    response::Response,
};

pub(crate) fn etag(version: u64, coding: &str) -> HeaderValue {
    format!("\"{version:x}{coding}\"").try_into().expect("hexadecimal digits and letters")
}

/// The status that answers a request for what bears `tag`, if one of its conditions fails.
///
/// `If-Match` takes only a strong tag, and `If-None-Match` a weak one too.
pub(crate) fn unmet(request: &HeaderMap, tag: &HeaderValue) -> Option<StatusCode> {
    if request.contains_key(header::IF_MATCH)
        && !items(request, header::IF_MATCH).any(|it| it == "*" || it == tag)
    {
        return Some(StatusCode::PRECONDITION_FAILED);
    }
    let is_known = items(request, header::IF_NONE_MATCH)
        .any(|it| it == "*" || it.trim_start_matches("W/") == tag);
    is_known.then_some(StatusCode::NOT_MODIFIED)
}

/// A response without content.
pub(crate) fn bare(status: StatusCode) -> Response {
    // For an empty body, axum adds `Content-Length: 0`. A 204 must not have one, and a 304 only that of
    // the whole answer. It adds none for a stream.
    let has_no_length = matches!(status, StatusCode::NO_CONTENT | StatusCode::NOT_MODIFIED);
    let nothing = futures_util::stream::empty::<std::io::Result<Vec<u8>>>();
    let mut response =
        Response::new(if has_no_length { Body::from_stream(nothing) } else { Body::empty() });
    *response.status_mut() = status;
    response
}

/// The items of a header that is a list, from all of its lines.
pub(crate) fn items(request: &HeaderMap, name: HeaderName) -> impl Iterator<Item = &str> {
    let lines = request.get_all(name).into_iter();
    lines.flat_map(|value| value.to_str().unwrap_or_default().split(',')).map(str::trim)
}
