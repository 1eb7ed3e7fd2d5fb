//! From GeoJSON to WKB, with what programs really write besides. Places, shapes and converted tables all
//! come this way.

use std::fmt;

use geocell_shape::{crs, well_known::DEPTH_LIMIT};
use serde::{
    Deserializer,
    de::{self, DeserializeSeed, IgnoredAny, SeqAccess, Visitor},
};
use serde_json::{Value, value::RawValue};

use crate::{
    error::{Result, ensure, error, excerpt, foreign_system},
    values::members::{Members, text},
};

/// The types of WKB, whose codes start at 1. A `Multi` type's code is 3 more than its single type's.
pub(super) const TYPES: [&str; 7] = [
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
];
const COLLECTION: u32 = 7;

pub(crate) fn code_of(name: &str) -> Option<u32> {
    TYPES.iter().position(|own| own.eq_ignore_ascii_case(name)).map(|index| index as u32 + 1)
}

/// Checks an object's member `crs`, which is from before RFC 7946, and refuses the kin of GeoJSON.
pub(crate) fn check_object(members: &Members<'_>, assumes_wgs84: bool) -> Result<()> {
    let is_esri = members.get("spatialReference").and(members.get("geometryType")).is_some();
    ensure!(
        !is_esri,
        Format,
        "Esri JSON, not GeoJSON: convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326`"
    );
    let is_topology = members.get("type") == Some("\"Topology\"");
    ensure!(!is_topology, Format, "TopoJSON, not GeoJSON: convert it with `ogr2ogr -f GeoJSON`");
    let Some(system) = members.get("crs").filter(|_| !assumes_wgs84) else { return Ok(()) };
    let system =
        system.parse().map_err(|cause| error!(Format, "not GeoJSON: within \"crs\": {cause}"))?;
    crs::check(&system).map_err(foreign_system)
}

/// A geometry that is being written.
#[derive(Default)]
pub(crate) struct Wkb {
    bytes: Vec<u8>,
    writes_heights: bool,
    has_seen_heights: bool,
}

impl Wkb {
    /// All that an object draws, in two dimensions.
    pub(crate) fn flat(object: &Members<'_>, assumes_wgs84: bool) -> Result<Vec<u8>> {
        let mut wkb = Self::default();
        wkb.object(object, assumes_wgs84, 0).map(|()| wkb.bytes)
    }

    /// The same with any heights. The system has been checked.
    pub(crate) fn whole(object: &Members<'_>) -> Result<Vec<u8>> {
        Self::with_heights(|wkb| wkb.object(object, true, 0))
    }

    /// The geometry of a type and its nested lists.
    pub(super) fn of_lists(code: u32, lists: &Value) -> Result<Vec<u8>> {
        Self::with_heights(|wkb| wkb.coordinates(code, lists))
    }

    /// Heights come before the first position that has one, in the type's code. So they take a second try.
    fn with_heights(write: impl Fn(&mut Self) -> Result<()>) -> Result<Vec<u8>> {
        let mut wkb = Self::default();
        write(&mut wkb)?;
        if wkb.has_seen_heights {
            wkb = Self { writes_heights: true, ..Self::default() };
            write(&mut wkb)?;
        }
        Ok(wkb.bytes)
    }

    fn object(&mut self, members: &Members<'_>, assumes_wgs84: bool, depth: usize) -> Result<()> {
        ensure!(depth <= DEPTH_LIMIT, Limit, "its objects are nested more than {DEPTH_LIMIT} deep");
        check_object(members, assumes_wgs84)?;
        let member = |name| {
            members.written(name).ok_or_else(|| error!(Format, "not GeoJSON: it has no {name:?}"))
        };
        let list = |name| {
            let items: Option<Vec<&RawValue>> = serde_json::from_str(member(name)?)
                .map_err(|cause| error!(Format, "not GeoJSON: within {name:?}: {cause}"))?;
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
                return Err(error!(
                    Format,
                    "not GeoJSON: {:?} is not one of its types",
                    excerpt(&kind)
                ));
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
            .map_err(|cause| error!(Format, "not GeoJSON: within \"coordinates\": {cause}"))
    }

    fn header(&mut self, code: u32) {
        const LITTLE_ENDIAN: u8 = 1;
        self.bytes.push(LITTLE_ENDIAN);
        self.bytes.extend((code + 1000 * u32::from(self.writes_heights)).to_le_bytes());
    }

    /// WKB writes an empty point as NaNs.
    fn position(&mut self, numbers: [Option<f64>; 3]) {
        self.has_seen_heights |= numbers[2].is_some();
        for number in &numbers[..2 + usize::from(self.writes_heights)] {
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
            wkb.position([
                lng,
                lat,
                items.next_element::<Value>()?.and_then(|third| third.as_f64()),
            ]);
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
