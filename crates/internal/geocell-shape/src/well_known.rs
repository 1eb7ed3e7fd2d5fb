//! Well-known text and binary, also in the extended forms of PostGIS.

use std::{fmt::Display, str::FromStr};

use crate::{
    Reader, ShapeError, crs,
    flat::{Point, Ring},
};

/// How deeply collections may lie within each other.
pub const DEPTH_LIMIT: usize = 16;

/// Two codes of types in WKB.
const POLYGON: u32 = 3;
const MULTI_POLYGON: u32 = 6;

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

/// Why text or bytes are not a shape.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What the parser says.
    #[error("{0}")]
    Syntax(String),
    /// The type has curves or faces.
    #[error("a {0} is not read: convert it with `ogr2ogr -nlt CONVERT_TO_LINEAR`")]
    Curved(&'static str),
    /// It is deeper than [`DEPTH_LIMIT`].
    #[error("its collections are nested more than {DEPTH_LIMIT} deep")]
    Depth,
    /// Its SRID is of a system that is not near WGS 84.
    #[error(transparent)]
    System(#[from] crs::ForeignSystem),
    /// Its numbers are not a shape.
    #[error(transparent)]
    Shape(#[from] ShapeError),
}

/// Returns whether bytes start with a byte order and a type.
pub fn is_binary(head: &[u8]) -> bool {
    let kind = match *head {
        [0, a, b, c, d, ..] => u32::from_be_bytes([a, b, c, d]),
        [1, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
        _ => return false,
    };
    // PostGIS has flags in the top bits, and ISO counts further dimensions in thousands.
    let kind = kind & 0x1fff_ffff;
    kind < 4000 && (1..=17).contains(&(kind % 1000))
}

/// Returns whether a text starts as WKT or hexadecimal WKB does.
pub fn is_text(text: &[u8]) -> bool {
    let starts = TYPES.iter().chain(&OTHER_TYPES).chain(&["SRID="]);
    hexadecimal(text).is_some_and(|bytes| is_binary(&bytes))
        || starts.into_iter().any(|it| {
            text.get(..it.len()).is_some_and(|head| head.eq_ignore_ascii_case(it.as_bytes()))
        })
}

/// Returns the length of the first geometry.
///
/// # Errors
///
/// If the bytes do not start with a whole one.
pub fn binary_len(bytes: &[u8]) -> Result<usize, Error> {
    Ok(parse_binary(bytes)?.buf().len())
}

/// Reads one geometry of WKB.
///
/// # Errors
///
/// If the bytes are not just that. Unless `assumes_wgs84`, also if they name another system.
pub fn read_binary(bytes: &[u8], assumes_wgs84: bool, reader: &mut Reader) -> Result<(), Error> {
    let geometry = parse_binary(bytes)?;
    if geometry.buf().len() < bytes.len() {
        return Err(Error::Syntax("not WKB: more bytes follow the geometry".into()));
    }
    check_system(srid(bytes), assumes_wgs84)?;
    Ok(reader.geometry(&geometry)?)
}

/// Reads one geometry of WKT, or of WKB in hexadecimal.
///
/// # Errors
///
/// As [`read_binary`].
pub fn read_text(text: &[u8], assumes_wgs84: bool, reader: &mut Reader) -> Result<(), Error> {
    if let Some(bytes) = hexadecimal(text) {
        return read_binary(&bytes, assumes_wgs84, reader);
    }
    Ok(reader.geometry(&parse_text(text, assumes_wgs84)?)?)
}

/// Returns any WKB or WKT as WKB of the ISO's kind, which names no system.
///
/// # Errors
///
/// If the bytes are neither.
pub fn to_binary(bytes: &[u8]) -> Result<Vec<u8>, Error> {
    let options = wkb::writer::WriteOptions::default();
    let mut out = Vec::new();
    let written = match hexadecimal(bytes) {
        Some(bytes) => wkb::writer::write_geometry(&mut out, &parse_binary(&bytes)?, &options),
        None if is_binary(bytes) => {
            wkb::writer::write_geometry(&mut out, &parse_binary(bytes)?, &options)
        }
        None => wkb::writer::write_geometry(&mut out, &parse_text(bytes, true)?, &options),
    };
    written.map(|()| out).map_err(|error| Error::Syntax(error.to_string()))
}

fn parse_text(text: &[u8], assumes_wgs84: bool) -> Result<wkt::Wkt<f64>, Error> {
    if text.trim_ascii().starts_with(b"{") {
        return Err(not_wkt("it looks like GeoJSON"));
    }
    let text = String::from_utf8_lossy(text.trim_ascii()).to_ascii_uppercase();
    let (srid, text) =
        text.strip_prefix("SRID=").and_then(|it| it.split_once(';')).unwrap_or(("0", &text));
    check_system(srid.parse().map_err(|_| not_wkt("its SRID is not a number"))?, assumes_wgs84)?;
    wkt::Wkt::from_str(&in_two_dimensions(text)?).map_err(not_wkt)
}

/// Returns polygons as WKT: a `POLYGON` if there is just one.
#[cfg(feature = "geo-types")]
#[expect(
    clippy::missing_panics_doc,
    reason = "a string takes any text, and they have two dimensions"
)]
pub fn write_text(polygons: &geo_types::MultiPolygon) -> String {
    let mut text = String::new();
    match &polygons.0[..] {
        [polygon] => wkt::to_wkt::write_polygon(&mut text, polygon),
        _ => wkt::to_wkt::write_multi_polygon(&mut text, polygons),
    }
    .expect("flat polygons can be written");
    text
}

/// Appends polygons as WKB: a `POLYGON` if there is just one.
pub fn append_polygons(polygons: &[Vec<Ring>], bytes: &mut Vec<u8>) {
    if polygons.len() != 1 {
        append_header(MULTI_POLYGON, polygons.len(), bytes);
    }
    for rings in polygons {
        append_header(POLYGON, rings.len(), bytes);
        for ring in rings {
            append_ring(ring.len(), ring.iter().copied(), bytes);
        }
    }
}

/// Appends the WKB of a polygon without holes, whose ring has `len` points.
#[inline]
pub fn append_ring_as_polygon(len: usize, ring: impl Iterator<Item = Point>, bytes: &mut Vec<u8>) {
    append_header(POLYGON, 1, bytes);
    append_ring(len, ring, bytes);
}

#[inline]
fn append_ring(len: usize, ring: impl Iterator<Item = Point>, bytes: &mut Vec<u8>) {
    bytes.extend_from_slice(&(len as u32).to_le_bytes());
    ring.for_each(|point| bytes.extend_from_slice(point.map(f64::to_le_bytes).as_flattened()));
}

#[inline]
fn append_header(kind: u32, parts: usize, bytes: &mut Vec<u8>) {
    const LITTLE_ENDIAN: u8 = 1;
    bytes.push(LITTLE_ENDIAN);
    bytes.extend_from_slice([kind, parts as u32].map(u32::to_le_bytes).as_flattened());
}

fn parse_binary(bytes: &[u8]) -> Result<wkb::reader::Wkb<'_>, Error> {
    wkb::reader::read_wkb(bytes)
        .map_err(|error| Error::Syntax(format!("not WKB, or cut short: {error}")))
}

/// Returns the SRID of some extended WKB, if it has one that is not near WGS 84.
pub fn foreign_srid(wkb: &[u8]) -> Option<u32> {
    (wkb.len() > 8).then(|| srid(wkb)).filter(|&srid| crs::check_srid(srid).is_err())
}

/// The number of the system that a whole geometry names, or 0.
fn srid(wkb: &[u8]) -> u32 {
    const HAS_SRID: u32 = 0x2000_0000;
    let word = |at: usize| {
        let bytes = wkb[at..].first_chunk().copied().unwrap_or_default();
        if wkb[0] == 0 { u32::from_be_bytes(bytes) } else { u32::from_le_bytes(bytes) }
    };
    if word(1) & HAS_SRID == 0 { 0 } else { word(5) }
}

fn check_system(srid: u32, assumes_wgs84: bool) -> Result<(), Error> {
    if assumes_wgs84 { Ok(()) } else { Ok(crs::check_srid(srid)?) }
}

fn not_wkt(cause: impl Display) -> Error {
    Error::Syntax(format!("not WKT: {cause}"))
}

fn excerpt(text: &str) -> &str {
    text[..text.floor_char_boundary(64)].trim()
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
fn in_two_dimensions(text: &str) -> Result<String, Error> {
    let (mut plain, mut depth, mut dimensions) = (String::with_capacity(text.len()), 0_usize, None);
    for piece in text.split_inclusive(['(', ')', ',']) {
        // The parser would stop at the end of the first geometry, and say nothing of a second.
        if depth == 0 && !plain.is_empty() {
            return Err(not_wkt("more text follows the geometry"));
        }
        let (words, mark) = piece.split_at(piece.trim_end_matches(['(', ')', ',']).len());
        let mut words = words.split_whitespace().filter(|word| !["Z", "M", "ZM"].contains(word));
        match words.next() {
            Some(x) if x.parse::<f64>().is_ok() => {
                let y =
                    words.next().ok_or_else(|| not_wkt("a position has fewer than two numbers"))?;
                let more = words.try_fold(0, |count, it| it.parse::<f64>().map(|_| count + 1).ok());
                if !more.is_some_and(|more| more <= 2 && *dimensions.get_or_insert(more) == more) {
                    return Err(not_wkt(format_args!(
                        "a comma may be missing in {:?}",
                        excerpt(piece)
                    )));
                }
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
                if let Some(kind) = OTHER_TYPES.into_iter().find(|&it| it == kind) {
                    return Err(Error::Curved(kind));
                } else if !TYPES.contains(&kind) {
                    return Err(not_wkt(format_args!(
                        "{:?} is not one of its types",
                        excerpt(word)
                    )));
                }
                plain.push_str(if kind == "LINEARRING" { "LINESTRING" } else { kind });
                plain.extend(words.flat_map(|word| [" ", word]));
                dimensions = None;
            }
        }
        plain.push_str(mark);
        depth = (depth + usize::from(mark == "(")).saturating_sub((mark == ")").into());
        if depth > DEPTH_LIMIT + 3 {
            return Err(Error::Depth);
        }
    }
    Ok(plain)
}
