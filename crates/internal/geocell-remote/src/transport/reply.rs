//! Reading a whole reply, and handing on only what `object_store` needs of it.
//!
//! That crate fails on much that servers really send: a header that is not ASCII, a date in an older
//! format, a body without a `Content-Length`. None of that matters for reading a range.

use std::time::{Duration, SystemTime};

use futures_util::TryStreamExt;
use http::{HeaderMap, HeaderValue, StatusCode, header};
use object_store::client::{HttpRequest, HttpResponse, HttpResponseBody};
use quick_xml::{Reader, events::Event};

use super::retry::Failure;
use crate::{Error, Refusal};

/// Where S3 says that a bucket is.
pub(super) const REGION: &str = "x-amz-bucket-region";
/// The most bytes to read of a body that is no range: an error, or an upload's receipt.
const NOTE_LIMIT: u64 = 1 << 20;

pub(super) async fn read(
    request: &HttpRequest,
    response: HttpResponse,
    is_elsewhere: bool,
) -> Result<HttpResponse, Failure> {
    let (mut head, body) = response.into_parts();
    // Only an empty file has no first byte.
    if head.status == StatusCode::RANGE_NOT_SATISFIABLE
        && text(request.headers(), "range").is_some_and(|it| it.starts_with("bytes=0-"))
        && text(&head.headers, "content-range").is_some_and(|it| !it.ends_with("/0"))
    {
        let reason = "the server refuses a range that reaches past the end of this short file";
        return Err(Failure::lasting(Error::Failed(reason.into())));
    }
    if !head.status.is_success() {
        let body = read_up_to(body, NOTE_LIMIT).await.unwrap_or_default();
        return Err(refusal(head.status, &head.headers, &body, is_elsewhere));
    }
    let Some((first, last)) =
        text(request.headers(), "range").and_then(|it| span(it.strip_prefix("bytes=")?))
    else {
        let note = read_up_to(body, NOTE_LIMIT).await?;
        // S3 answers at once when an upload is completed, and tells of a failure in the body.
        if element(&note, "Error").is_some() {
            return Err(refusal(head.status, &head.headers, &note, is_elsewhere));
        }
        // `object_store` insists on an ETag, which emulators leave out and nothing here reads.
        head.headers.entry(header::ETAG).or_insert(HeaderValue::from_static("\"\""));
        return Ok(HttpResponse::from_parts(head, note.into()));
    };

    let (len, file_len) =
        extent(head.status, &head.headers, (first, last)).map_err(Failure::lasting)?;
    let body = read_up_to(body, len).await?;
    if body.len() as u64 != len {
        if let Some(coding) = text(&head.headers, "content-encoding").filter(|&it| it != "identity")
        {
            let reason =
                format!("the server compresses ranges, with Content-Encoding {coding:.16?}");
            return Err(Failure::lasting(Error::Failed(reason)));
        }
        let reason = format!("the body is not the {len} bytes of its range");
        return Err(Failure::passing(Error::Failed(reason), Duration::ZERO));
    }
    let tidy = [
        (header::CONTENT_RANGE, format!("bytes {first}-{}/{file_len}", first + len - 1)),
        (header::CONTENT_LENGTH, len.to_string()),
        (header::ETAG, version(&head.headers)),
        (header::LAST_MODIFIED, httpdate::fmt_http_date(SystemTime::UNIX_EPOCH)),
    ];
    head.status = StatusCode::PARTIAL_CONTENT;
    head.headers =
        tidy.into_iter().filter_map(|(name, value)| Some((name, value.try_into().ok()?))).collect();
    Ok(HttpResponse::from_parts(head, body.into()))
}

/// Returns the length of the body and of the file, if the body is the range that was asked for.
fn extent(
    status: StatusCode,
    headers: &HeaderMap,
    (first, last): (u64, u64),
) -> Result<(u64, u64), Error> {
    if status != StatusCode::PARTIAL_CONTENT {
        // A server may send all of a file that fits in the range.
        return match text(headers, "content-length").and_then(|it| it.parse().ok()) {
            Some(0) if first == 0 => Err(Error::Replaced),
            Some(len) if first == 0 && len <= last + 1 => Ok((len, len)),
            _ => Err(Error::NoRanges),
        };
    }
    let stated = text(headers, "content-range").unwrap_or_default();
    let parse = || {
        let (sent, file_len) =
            stated.strip_prefix("bytes")?.trim_start_matches([' ', '=']).split_once('/')?;
        Some((span(sent)?, file_len.parse::<u64>().ok()?))
    };
    match parse() {
        Some((sent, file_len)) if first < file_len && sent == (first, last.min(file_len - 1)) => {
            Ok((sent.1 + 1 - first, file_len))
        }
        _ => Err(Error::Failed(format!(
            "the server answers a request for bytes {first}-{last} with the Content-Range {stated:.64?}"
        ))),
    }
}

/// What tells versions of a file apart: its ETag, weak or not, or else the time of its last change.
/// Either is only ever compared, so its form does not matter.
fn version(headers: &HeaderMap) -> String {
    let bytes = headers.get(header::ETAG).or(headers.get(header::LAST_MODIFIED));
    let bytes = bytes.map(HeaderValue::as_bytes).unwrap_or_default();
    bytes.strip_prefix(b"W/").unwrap_or(bytes).escape_ascii().to_string()
}

fn refusal(status: StatusCode, headers: &HeaderMap, body: &[u8], is_elsewhere: bool) -> Failure {
    // The rest of the body is left out, since S3 repeats tokens and signatures there.
    let is_word = |text: &&str| {
        (1..=64).contains(&text.len())
            && text.bytes().all(|it| it.is_ascii_alphanumeric() || b"-._".contains(&it))
    };
    let code = text(headers, "x-ms-error-code").or_else(|| element(body, "Code")).filter(is_word);
    let region = text(headers, REGION).or_else(|| element(body, "Region")).filter(is_word);
    let is_denied = matches!(status, StatusCode::UNAUTHORIZED | StatusCode::FORBIDDEN);
    let remark = (is_elsewhere && is_denied)
        .then(|| "a redirect led to another server, which gets no passwords or headers".into());

    let may_pass = matches!(status.as_u16(), 408 | 429 | 500 | 502..=504 | 506..)
        || matches!(code, Some("InternalError" | "RequestTimeout" | "SlowDown"));
    let (code, region) = (code.map(String::from), region.map(String::from));
    let error = Error::Refused(Refusal { status, code, region, remark });
    if may_pass { Failure::passing(error, retry_after(headers)) } else { Failure::lasting(error) }
}

/// The text of the first element with this name. It is empty if the document breaks off within it.
fn element<'a>(xml: &'a [u8], name: &str) -> Option<&'a str> {
    let mut reader = Reader::from_reader(xml);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) if tag.local_name().as_ref() == name.as_bytes() => {
                let span = reader.read_to_end(tag.name()).unwrap_or_default();
                return str::from_utf8(xml.get(span.start as usize..span.end as usize)?).ok();
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// `Retry-After` is a number of seconds, or a date on the server's clock.
fn retry_after(headers: &HeaderMap) -> Duration {
    let date = |name| httpdate::parse_http_date(text(headers, name)?).ok();
    let seconds = text(headers, "retry-after")
        .and_then(|it| Duration::try_from_secs_f64(it.parse().ok()?).ok());
    let until_date =
        || date("retry-after")?.duration_since(date("date").unwrap_or_else(SystemTime::now)).ok();
    seconds.or_else(until_date).unwrap_or_default()
}

/// Stops as soon as there are more than `limit` bytes.
async fn read_up_to(body: HttpResponseBody, limit: u64) -> Result<Vec<u8>, Failure> {
    let (mut chunks, mut bytes) = (body.bytes_stream(), Vec::new());
    while bytes.len() as u64 <= limit
        && let Some(chunk) = chunks.try_next().await?
    {
        bytes.extend_from_slice(&chunk);
    }
    Ok(bytes)
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    Some(headers.get(name)?.to_str().ok()?.trim())
}

/// Reads `FIRST-LAST`.
fn span(text: &str) -> Option<(u64, u64)> {
    let (first, last) = text.split_once('-')?;
    Some((first.parse().ok()?, last.parse().ok()?))
}
