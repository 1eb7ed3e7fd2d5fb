//! JSON of any size, one item at a time.
//!
//! A parser of whole documents would hold a collection of gigabytes in memory. This only finds where
//! each item starts and ends, and leaves the parsing of it to `serde_json`, on any thread.

use std::{borrow::Cow, io::BufRead};

use super::scanner::Scanner;
use crate::error::{Error, Result, ensure, error};

/// The items of a JSON text: the elements of an array, those of an object's member `features`, or
/// else the object itself. Several texts may follow each other, as in JSON Lines and RFC 8142.
#[derive(Debug, Default)]
pub(crate) struct JsonItems {
    within: Within,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Within {
    #[default]
    Nothing,
    Array,
    Features,
}

/// What [`JsonItems`] has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum JsonItem {
    /// An item.
    Value,
    /// The members of a collection that come before or after its features, as an object.
    Members,
}

impl JsonItems {
    /// Puts the text of the next item into the scanner.
    pub(crate) fn next(&mut self, input: &mut Scanner<impl BufRead>) -> Result<Option<JsonItem>> {
        input.text.clear();
        loop {
            match (self.within, input.skip(is_gap)?) {
                (Within::Nothing, None) => return Ok(None),
                (Within::Nothing, Some(b'[')) => self.within = Within::Array,
                (Within::Nothing, Some(b'{')) => {
                    input.drop_byte();
                    return self.members(input, JsonItem::Value).map(Some);
                }
                (Within::Array, Some(b']')) => self.within = Within::Nothing,
                (Within::Features, Some(b']')) => {
                    self.within = Within::Nothing;
                    input.drop_byte();
                    return self.members(input, JsonItem::Members).map(Some);
                }
                (Within::Nothing, next) => return Err(unexpected(next)),
                _ => return value(input).map(|()| Some(JsonItem::Value)),
            }
            input.drop_byte();
        }
    }

    /// Copies an object's members, up to its end or its features.
    fn members(&mut self, input: &mut Scanner<impl BufRead>, kind: JsonItem) -> Result<JsonItem> {
        let mut may_be_collection = true;
        input.text.push(b'{');
        while input.skip(is_gap)? != Some(b'}') {
            let start = input.text.len();
            input.text.extend((start > 1).then_some(b','));
            value(input)?;
            let next = input.skip(is_gap)?;
            ensure!(next == Some(b':'), unexpected(next));
            input.drop_byte();
            let key = &input.text[start + usize::from(start > 1)..];
            let (is_type, is_features) = (key == br#""type""#, key == br#""features""#);
            if input.skip(is_gap)? == Some(b'[') && is_features && may_be_collection {
                input.text.truncate(start);
                self.within = Within::Features;
                break;
            }
            input.text.push(b':');
            value(input)?;
            may_be_collection &= !is_type || input.text.ends_with(br#""FeatureCollection""#);
        }
        input.drop_byte();
        input.text.push(b'}');
        Ok(if self.within == Within::Features { JsonItem::Members } else { kind })
    }
}

/// Files that were joined have byte-order marks between their texts, and RFC 8142 has 0x1e.
fn is_gap(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",\x1e\xef\xbb\xbf".contains(&byte)
}

fn unexpected(byte: Option<u8>) -> Error {
    match byte {
        Some(byte) => error!(Format, "not JSON: {:?} is out of place", char::from(byte)),
        None => error!(Format, "not JSON: it is cut short"),
    }
}

/// Copies one value. It keeps its layout up to a megabyte of blanks, and from there on one blank of each run.
fn value(input: &mut Scanner<impl BufRead>) -> Result<()> {
    let start = input.text.len();
    let mut depth = 0_u64;
    let mut blanks = 0_u64;
    let mut strings = Strings::default();
    loop {
        let next = input.copy(|byte| match byte {
            _ if strings.holds(byte) => true,
            b'{' | b'[' => {
                depth += 1;
                true
            }
            b'}' | b']' => depth.checked_sub(1).inspect(|&less| depth = less).is_some(),
            b' ' | b'\t' | b'\r' | b'\n' if depth > 0 => {
                blanks += 1;
                blanks <= 1 << 20
            }
            _ => depth > 0 || !(byte == b':' || is_gap(byte)),
        })?;
        if depth == 0 || next.is_none() {
            ensure!(next.is_some() && input.text.len() > start, unexpected(next));
            return Ok(());
        }
        input.text.push(b' ');
        input.skip(|byte| byte.is_ascii_whitespace())?;
    }
}

/// Follows a JSON text into and out of its strings.
#[derive(Default)]
struct Strings {
    is_within: bool,
    is_escaped: bool,
}

impl Strings {
    /// Whether the next byte belongs to a string.
    #[inline]
    fn holds(&mut self, byte: u8) -> bool {
        let was_within = self.is_within;
        self.is_within ^= byte == b'"' && !self.is_escaped;
        self.is_escaped = was_within && byte == b'\\' && !self.is_escaped;
        was_within || self.is_within
    }
}

/// Mends what programs write that JSON does not allow. NaN, which they write for a missing value, becomes `null`,
/// the infinities become strings, and control characters in strings are escaped.
pub(crate) fn mended(json: &[u8]) -> Cow<'_, [u8]> {
    const NOT_NUMBERS: [(&str, &str); 8] = [
        ("NaN", "null"),
        ("nan", "null"),
        ("-NaN", "null"),
        ("-nan", "null"),
        ("Infinity", r#""inf""#),
        ("inf", r#""inf""#),
        ("-Infinity", r#""-inf""#),
        ("-inf", r#""-inf""#),
    ];
    if serde_json::from_slice::<serde::de::IgnoredAny>(json).is_ok() {
        return json.into();
    }
    let mut mended = Vec::new();
    let mut rest = json;
    let mut strings = Strings::default();
    while let [byte, ..] = *rest {
        let is_in_string = strings.holds(byte);
        let word =
            NOT_NUMBERS.iter().find(|(word, _)| !is_in_string && rest.starts_with(word.as_bytes()));
        match word {
            Some((_, valid)) => mended.extend(valid.bytes()),
            None if is_in_string && byte < b' ' => mended.extend(format!("\\u{byte:04x}").bytes()),
            None => mended.push(byte),
        }
        rest = &rest[word.map_or(1, |(word, _)| word.len())..];
    }
    mended.into()
}

/// A value of JSON without its layout. It has no line ends within its strings.
pub(crate) fn on_one_line(json: &[u8]) -> Cow<'_, [u8]> {
    if memchr::memchr(b'\n', json).is_none() {
        return json.into();
    }
    Vec::from_iter(json.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii)).concat().into()
}

/// Whether a text starts as objects do. A header such as `[lat],[lon]` starts with a bracket too.
pub(crate) fn is_json(head: &[u8]) -> bool {
    let mut marks = head.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"' | b'}') | None) | (Some(b'['), Some(b'{' | b']')) | (Some(0x1e), _)
    )
}
