//! Both coordinates in one value: WKT, WKB, GeoJSON, or a pair.

use geocell_shape::{
    Conventions, Reader, WideEdges,
    crs::{self, ForeignSystem},
    geojson::{Members, Wkb},
    well_known,
};

use super::{
    angle::{Angle, Axis, Side},
    names,
};

/// What a value says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Point {
    Empty,
    /// A latitude and a longitude.
    Known([Angle; 2]),
    /// Two numbers, whose order is open.
    Pair([Angle; 2]),
}

/// Why a value gives no point.
#[derive(Debug, PartialEq)]
pub(super) enum Fault {
    System(ForeignSystem),
    /// It is a line or a polygon.
    Shape,
    Syntax,
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::System(system) => write!(f, "is not read: {system}"),
            Self::Shape => f.write_str("is not one point, but a shape to fill or cover with cells"),
            Self::Syntax => f.write_str("is not a point in degrees"),
        }
    }
}

const fn known(lng: f64, lat: f64) -> Point {
    if lng.is_nan() || lat.is_nan() {
        Point::Empty
    } else {
        Point::Known([Angle::plain(lat), Angle::plain(lng)])
    }
}

/// The longitude and latitude of the commonest WKB: little-endian, in two dimensions.
#[inline]
pub(super) fn plain_wkb(bytes: &[u8]) -> Option<[f64; 2]> {
    let ([x, y], []) = bytes.strip_prefix(&[1, 1, 0, 0, 0])?.as_chunks() else { return None };
    Some([*x, *y].map(f64::from_le_bytes))
}

impl Point {
    pub(super) fn parse(text: &str, assumes_wgs84: bool) -> Result<Self, Fault> {
        let two = |text: &str, mark| {
            let (a, b) = text.split_once(mark)?;
            let number = |part: &str| {
                fast_float2::parse(part.trim()).ok().filter(|number: &f64| number.is_finite())
            };
            Some([number(a)?, number(b)?])
        };
        let within = text
            .strip_prefix("POINT")
            .and_then(|rest| rest.trim_start().strip_prefix('(')?.strip_suffix(')'));
        if let Some([lng, lat]) = within.and_then(|numbers| two(numbers, ' ')) {
            Ok(known(lng, lat))
        } else if let Some(numbers) = two(text, ',') {
            Ok(Self::Pair(numbers.map(Angle::plain)))
        } else if text.starts_with('{') {
            object(text, assumes_wgs84)
        } else if well_known::is_text(text.as_bytes()) {
            only_point(|reader| well_known::read_text(text.as_bytes(), assumes_wgs84, reader))
        } else if let Some(uri) = text.strip_prefix("geo:") {
            let [lat, lng] = uri
                .split([';', '?'])
                .next()
                .and_then(|numbers| two(numbers, ','))
                .ok_or(Fault::Syntax)?;
            Ok(known(lng, lat))
        } else {
            pair(text).ok_or(Fault::Syntax)
        }
    }
}

/// The point that a geometry is.
fn only_point(
    read: impl FnOnce(&mut Reader) -> Result<(), well_known::Error>,
) -> Result<Point, Fault> {
    // Whichever way its edges go, a line or a polygon is no point.
    let wide_edges = Some(WideEdges::Short);
    let mut reader = Reader::new(Conventions { wide_edges, ..Conventions::default() });
    match read(&mut reader) {
        Err(well_known::Error::System(system)) => return Err(Fault::System(system)),
        Err(_) => return Err(Fault::Syntax),
        Ok(()) if reader.shape.is_empty() => return Ok(Point::Empty),
        Ok(()) => {}
    }
    let drawing = reader.shape.on_the_map(f64::INFINITY);
    let places = Vec::from_iter(drawing.lines.into_iter().flat_map(|(line, _)| line));
    match (&places[..], drawing.polygons.len()) {
        ([place], 0) => Ok(known(place.lng(), place.lat())),
        _ => Err(Fault::Shape),
    }
}

/// A geometry of GeoJSON, or an object such as `{"lat": 48.86, "lon": 2.35}`.
fn object(text: &str, assumes_wgs84: bool) -> Result<Point, Fault> {
    let members = Members::parse(text).map_err(|_| Fault::Syntax)?;
    // Old GeoJSON and Esri's JSON state a system in each geometry.
    let stated = [("crs", ""), ("spatialReference", "/wkid"), ("spatialReference", "/wkt")];
    for (name, path) in stated.into_iter().filter(|_| !assumes_wgs84) {
        let member = members.get(name).and_then(|json| json.parse::<serde_json::Value>().ok());
        if let Some(system) = member.as_ref().and_then(|member| member.pointer(path)) {
            crs::check(system).map_err(Fault::System)?;
        }
    }
    if members.written("coordinates").or(members.written("geometries")).is_some() {
        let wkb = Wkb::flat(&members, true).map_err(|_| Fault::Syntax)?;
        return match plain_wkb(&wkb) {
            Some([lng, lat]) => Ok(known(lng, lat)),
            None => only_point(|reader| well_known::read_binary(&wkb, true, reader)),
        };
    }
    let all = Vec::from_iter(members.0.iter().map(|(name, _)| name.clone()));
    let pair = names::pairs(&all).into_iter().find(|pair| pair.is_whole()).ok_or(Fault::Syntax)?;
    match pair.columns.map(|column| members.0[column].1.get().trim_matches('"')) {
        ["null" | "", _] | [_, "null" | ""] => Ok(Point::Empty),
        [lat, lng] => {
            let angles = Angle::parse(lat).zip(Angle::parse(lng));
            angles.map(|angles| Point::Known(angles.into())).ok_or(Fault::Syntax)
        }
    }
}

/// Two angles. Commas and spaces stand within angles too, so each is tried as the one between them, and
/// just one must fit.
fn pair(text: &str) -> Option<Point> {
    let is_gap = |letter: char| letter.is_whitespace() || ",;/|".contains(letter);
    let text = text.trim_start_matches(['(', '[', '\'']).trim_end_matches([')', ']']).trim();
    let cuts =
        text.char_indices().zip(text.chars().skip(1)).take(100).filter_map(|((at, last), next)| {
            let is_cut =
                !is_gap(last) && (is_gap(next) || ("NSEW".contains(last) && next.is_ascii_digit()));
            is_cut.then(|| text.split_at(at + last.len_utf8()))
        });
    let mut readings = cuts.filter_map(|(a, b)| {
        let [a, b] = [Angle::parse(a)?, Angle::parse(b.trim_start_matches(is_gap))?];
        match [a, b].map(|angle| angle.side.map(Side::axis)) {
            [None, None] => Some(Point::Pair([a, b])),
            [Some(Axis::Lat), Some(Axis::Lng)] => Some(Point::Known([a, b])),
            [Some(Axis::Lng), Some(Axis::Lat)] => Some(Point::Known([b, a])),
            _ => None,
        }
    });
    readings.next().filter(|_| readings.next().is_none())
}
