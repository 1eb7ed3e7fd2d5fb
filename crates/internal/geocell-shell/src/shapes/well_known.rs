//! Well-known text and binary, also in the extended forms of PostGIS.

use std::{io::BufRead, str::FromStr};

use anyhow::{Context, anyhow, bail, ensure};
use geocell_shape::Reader;

use super::{DEPTH_LIMIT, Reading};
use crate::{Scanner, excerpt};

const TYPES: [&str; 8] = [
    "POINT",
    "LINEARRING",
    "LINESTRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// The types with curves or faces, which are well known too.
const OTHER_TYPES: [&str; 8] = [
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "CURVEPOLYGON",
    "MULTICURVE",
    "MULTISURFACE",
    "POLYHEDRALSURFACE",
    "TIN",
    "TRIANGLE",
];

/// Whether a file starts with a byte order and a type.
pub(super) fn is_binary(head: &[u8]) -> bool {
    let kind = match *head {
        [0, a, b, c, d, ..] => u32::from_be_bytes([a, b, c, d]),
        [1, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
        _ => return false,
    };
    // PostGIS has flags in the top bits, and ISO counts further dimensions in thousands.
    let kind = kind & 0x1fff_ffff;
    kind < 4000 && (1..=17).contains(&(kind % 1000))
}

/// Whether a text starts as WKT or hexadecimal WKB does.
pub(super) fn is_text(text: &[u8]) -> bool {
    let starts = TYPES.iter().chain(&OTHER_TYPES).chain(&["SRID="]);
    hexadecimal(text).is_some_and(|bytes| is_binary(&bytes))
        || starts.into_iter().any(|it| {
            text.get(..it.len()).is_some_and(|head| head.eq_ignore_ascii_case(it.as_bytes()))
        })
}

/// Copies the next geometry, which may have several lines. Returns its length, which is 0 at the end.
pub(super) fn next_text(input: &mut Scanner<impl BufRead>) -> anyhow::Result<usize> {
    input.text.clear();
    input.skip(|byte| byte.is_ascii_whitespace() || b",;\"'\xef\xbb\xbf".contains(&byte))?;
    input.copy(|byte| !b"(\r\n,\"'".contains(&byte))?;
    let is_whole = input.text.trim_ascii_end().to_ascii_uppercase().ends_with(b"EMPTY");
    if !is_whole && input.skip(|byte| byte.is_ascii_whitespace())? == Some(b'(') {
        let (mut depth, mut has_closed) = (0_u64, false);
        input.copy(|byte| {
            let goes_on = !has_closed;
            depth = (depth + u64::from(byte == b'(')).saturating_sub((byte == b')').into());
            has_closed |= depth == 0;
            goes_on
        })?;
    }
    Ok(input.text.len())
}

/// Returns the length of the first geometry, which is 0 if only a line's end is left.
pub(super) fn binary_len(bytes: &[u8]) -> anyhow::Result<usize> {
    if bytes.trim_ascii().is_empty() { Ok(0) } else { Ok(parse_binary(bytes)?.buf().len()) }
}

pub(super) fn read_binary(
    bytes: &[u8],
    reading: Reading,
    reader: &mut Reader,
) -> anyhow::Result<()> {
    let geometry = parse_binary(bytes)?;
    ensure!(geometry.buf().len() == bytes.len(), "not WKB: more bytes follow the geometry");
    if let Some(srid) = geocell_shape::crs::srid(bytes) {
        reading.check_system(&format!("EPSG:{srid}"))?;
    }
    Ok(reader.geometry(&geometry)?)
}

fn parse_binary(bytes: &[u8]) -> anyhow::Result<wkb::reader::Wkb<'_>> {
    wkb::reader::read_wkb(bytes).map_err(|error| anyhow!("not WKB, or cut short: {error}"))
}

pub(super) fn read_text(text: &[u8], reading: Reading, reader: &mut Reader) -> anyhow::Result<()> {
    if let Some(bytes) = hexadecimal(text) {
        return read_binary(&bytes, reading, reader);
    }
    let text = String::from_utf8_lossy(text).to_ascii_uppercase();
    let text = match text.strip_prefix("SRID=").and_then(|it| it.split_once(';')) {
        None => &text,
        Some(("0", rest)) => rest,
        Some((srid, rest)) => reading.check_system(&format!("EPSG:{srid}")).map(|()| rest)?,
    };
    let geometry = wkt::Wkt::<f64>::from_str(&in_two_dimensions(text)?);
    Ok(reader.geometry(&geometry.map_err(|error| anyhow!("not WKT: {error}"))?)?)
}

/// The bytes of hexadecimal text, which PostgreSQL starts with `\x`, and SQL Server with `0x`.
fn hexadecimal(text: &[u8]) -> Option<Vec<u8>> {
    let text = text.trim_ascii();
    let digits = text.strip_prefix(b"\\x").or(text.strip_prefix(b"0x")).unwrap_or(text);
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    digits.chunks(2).map(|it| Some((16 * digit(&it[0])? + digit(it.get(1)?)?) as u8)).collect()
}

/// Leaves out heights and measures, which writers mark in several ways or not at all. It also bounds
/// the depth, as the parser is recursive.
fn in_two_dimensions(text: &str) -> anyhow::Result<String> {
    let (mut plain, mut depth, mut dimensions) = (String::with_capacity(text.len()), 0_usize, None);
    for piece in text.split_inclusive(['(', ')', ',']) {
        let (words, mark) = piece.split_at(piece.trim_end_matches(['(', ')', ',']).len());
        let mut words = words.split_whitespace().filter(|word| !["Z", "M", "ZM"].contains(word));
        match words.next() {
            Some(x) if x.parse::<f64>().is_ok() => {
                let y = words.next().context("not WKT: a position has fewer than two numbers")?;
                let more = words.try_fold(0, |count, it| it.parse::<f64>().map(|_| count + 1).ok());
                ensure!(
                    more.is_some_and(|more| more <= 2 && *dimensions.get_or_insert(more) == more),
                    "not WKT: a comma may be missing in {:?}",
                    excerpt(piece.trim())
                );
                plain.extend([x, " ", y]);
            }
            // The parser takes no empty member of a list, so a list of them becomes an empty one.
            Some("EMPTY") if mark == "," => continue,
            Some("EMPTY") if plain.pop() == Some('(') => {
                plain.push_str(" EMPTY");
                depth -= 1;
                continue;
            }
            None | Some("EMPTY") => {}
            Some(word) => {
                let kind = word.trim_end_matches('M').trim_end_matches('Z');
                if OTHER_TYPES.contains(&kind) {
                    bail!("a {kind} is not read: convert it with `ogr2ogr -nlt CONVERT_TO_LINEAR`");
                }
                ensure!(
                    TYPES.contains(&kind),
                    "not WKT: {:?} is not one of its types",
                    excerpt(word)
                );
                plain.push_str(if kind == "LINEARRING" { "LINESTRING" } else { kind });
                plain.extend(words.flat_map(|word| [" ", word]));
                dimensions = None;
            }
        }
        plain.push_str(mark);
        depth = (depth + usize::from(mark == "(")).saturating_sub((mark == ")").into());
        ensure!(
            depth <= DEPTH_LIMIT + 3,
            "its collections are nested more than {DEPTH_LIMIT} deep"
        );
    }
    Ok(plain)
}
