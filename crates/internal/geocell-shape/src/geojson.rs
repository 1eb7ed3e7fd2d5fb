//! From GeoJSON to WKB, with what programs really write besides. Places, shapes, columns and converted tables all
//! come this way.

#![expect(
    clippy::missing_errors_doc,
    reason = "all functions fail alike, for text that is not GeoJSON"
)]

use std::fmt;

use serde::{
    Deserializer,
    de::{self, DeserializeSeed, IgnoredAny, SeqAccess, Visitor},
};
use serde_json::{Value, value::RawValue};

pub use crate::members::{Members, text};
use crate::{crs, well_known::DEPTH_LIMIT};

/// Why a text is not a geometry.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// What is wrong with it.
    #[error("{0}")]
    Syntax(String),
    /// It is deeper than [`DEPTH_LIMIT`].
    #[error("its objects are nested more than {DEPTH_LIMIT} deep")]
    Depth,
    /// It names a system that is not near WGS 84.
    #[error(transparent)]
    System(#[from] crs::ForeignSystem),
}

type Result<T, E = Error> = std::result::Result<T, E>;

fn not_geojson(cause: impl fmt::Display) -> Error {
    Error::Syntax(format!("not GeoJSON: {cause}"))
}

/// The types of WKB, whose codes start at 1. A `Multi` type's code is 3 more than its single type's.
pub const TYPES: [&str; 7] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
];
const COLLECTION: u32 = 7;

/// Returns the code of the type with this name, in any case.
pub fn code_of(name: &str) -> Option<u32> {
    TYPES.iter().position(|own| own.eq_ignore_ascii_case(name)).map(|index| index as u32 + 1)
}

/// Checks an object's member `crs`, which is from before RFC 7946, and refuses the kin of GeoJSON.
pub fn check_object(members: &Members<'_>, assumes_wgs84: bool) -> Result<()> {
    let kin = |name, flags| {
        Err(Error::Syntax(format!(
            "{name}, not GeoJSON: convert it with `ogr2ogr -f GeoJSON{flags}`"
        )))
    };
    if members.get("spatialReference").and(members.get("geometryType")).is_some() {
        return kin("Esri JSON", " -t_srs EPSG:4326");
    } else if members.get("type") == Some("\"Topology\"") {
        return kin("TopoJSON", "");
    }
    let Some(system) = members.get("crs").filter(|_| !assumes_wgs84) else { return Ok(()) };
    let system =
        system.parse().map_err(|cause| not_geojson(format_args!("within \"crs\": {cause}")))?;
    Ok(crs::check(&system)?)
}

/// A geometry that is being written.
#[derive(Debug, Default)]
pub struct Wkb {
    bytes: Vec<u8>,
    /// Whether positions get a height and a measure, which are their third and fourth numbers.
    writes: [bool; 2],
    has_seen: [bool; 2],
}

impl Wkb {
    /// Returns all that an object draws, in two dimensions.
    pub fn flat(object: &Members<'_>, assumes_wgs84: bool) -> Result<Vec<u8>> {
        let mut wkb = Self::default();
        wkb.object(object, assumes_wgs84, 0).map(|()| wkb.bytes)
    }

    /// The same with any heights and measures. The system has been checked.
    pub fn whole(object: &Members<'_>) -> Result<Vec<u8>> {
        Self::in_all_dimensions(|wkb| wkb.object(object, true, 0))
    }

    /// Returns the geometry of a type and its nested lists.
    pub fn of_lists(code: u32, lists: &Value) -> Result<Vec<u8>> {
        Self::in_all_dimensions(|wkb| wkb.coordinates(code, lists))
    }

    /// A type's code says its dimensions, before any position has shown them. So more than two take a second try.
    fn in_all_dimensions(write: impl Fn(&mut Self) -> Result<()>) -> Result<Vec<u8>> {
        let mut wkb = Self::default();
        write(&mut wkb)?;
        if wkb.has_seen != wkb.writes {
            wkb = Self { writes: wkb.has_seen, ..Self::default() };
            write(&mut wkb)?;
        }
        Ok(wkb.bytes)
    }

    fn object(&mut self, members: &Members<'_>, assumes_wgs84: bool, depth: usize) -> Result<()> {
        if depth > DEPTH_LIMIT {
            return Err(Error::Depth);
        }
        check_object(members, assumes_wgs84)?;
        let member = |name| {
            members.written(name).ok_or_else(|| not_geojson(format_args!("it has no {name:?}")))
        };
        let list = |name| {
            let items: Option<Vec<&RawValue>> = serde_json::from_str(member(name)?)
                .map_err(|cause| not_geojson(format_args!("within {name:?}: {cause}")))?;
            Result::<Vec<_>>::Ok(items.into_iter().flatten().map(RawValue::get).collect())
        };
        let kind = text(member("type")?);
        let within = match (&*kind, code_of(&kind)) {
            ("FeatureCollection", _) => list("features")?,
            ("Feature", _) => members.get("geometry").into_iter().collect(),
            (_, Some(COLLECTION)) => list("geometries")?,
            (_, Some(code)) => {
                let mut json = serde_json::Deserializer::from_str(member("coordinates")?);
                return self.coordinates(code, &mut json);
            }
            _ => {
                let start = &kind[..kind.floor_char_boundary(64)];
                return Err(not_geojson(format_args!("{start:?} is not one of its types")));
            }
        };
        self.header(COLLECTION);
        self.bytes.extend((within.len() as u32).to_le_bytes());
        within.into_iter().try_for_each(|object| {
            self.object(&Members::parse(object).unwrap_or_default(), assumes_wgs84, depth + 1)
        })
    }

    fn coordinates<'de>(&mut self, code: u32, lists: impl Deserializer<'de>) -> Result<()> {
        let nested = Nested { wkb: self, code, has_header: true };
        nested
            .deserialize(lists)
            .map_err(|cause| not_geojson(format_args!("within \"coordinates\": {cause}")))
    }

    fn header(&mut self, code: u32) {
        const LITTLE_ENDIAN: u8 = 1;
        self.bytes.push(LITTLE_ENDIAN);
        let [heights, measures] = self.writes.map(u32::from);
        self.bytes.extend((code + 1000 * heights + 2000 * measures).to_le_bytes());
    }

    /// WKB writes an empty point as NaNs.
    fn position(&mut self, flat: [Option<f64>; 2], more: [Option<f64>; 2]) {
        self.has_seen = [0, 1].map(|at| self.has_seen[at] || more[at].is_some());
        let written = more
            .into_iter()
            .zip(self.writes)
            .filter_map(|(number, writes)| writes.then_some(number));
        for number in flat.into_iter().chain(written) {
            self.bytes.extend(number.unwrap_or(f64::NAN).to_le_bytes());
        }
    }
}

/// Writes the coordinates of a type as they are parsed. A polygon's rings are lines without a header, and a
/// line's positions are such points.
struct Nested<'a> {
    wkb: &'a mut Wkb,
    code: u32,
    has_header: bool,
}

impl<'de> DeserializeSeed<'de> for Nested<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, lists: D) -> Result<(), D::Error> {
        if self.has_header {
            self.wkb.header(self.code);
        }
        lists.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Nested<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.code == 1 { "a position" } else { "a list of positions" })
    }

    /// Null stands for an empty list.
    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.visit_seq(de::value::SeqDeserializer::new(std::iter::empty::<()>()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self { wkb, code, .. } = self;
        if code == 1 {
            let mut number = || items.next_element::<Option<f64>>().map(Option::flatten);
            let (lng, lat) = (number()?, number()?);
            if lng.is_some() != lat.is_some() {
                return Err(de::Error::custom("a position has fewer than two numbers"));
            }
            let mut more = || items.next_element::<Value>().map(|value| value?.as_f64());
            wkb.position([lng, lat], [more()?, more()?]);
            while items.next_element::<IgnoredAny>()?.is_some() {}
            return Ok(());
        }
        let has_header = code > 3;
        let code = if has_header { code - 3 } else { code - 1 };
        let start = wkb.bytes.len();
        let mut count = 0_u32;
        wkb.bytes.extend([0; 4]);
        while items.next_element_seed(Nested { wkb, code, has_header })?.is_some() {
            count += 1;
        }
        wkb.bytes[start..start + 4].copy_from_slice(&count.to_le_bytes());
        Ok(())
    }
}
