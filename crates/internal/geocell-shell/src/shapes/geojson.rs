//! GeoJSON, with what programs really write besides.

use std::{borrow::Cow, fmt};

use anyhow::{Context, bail, ensure};
use geocell_shape::{Reader, crs, flat::Point, well_known::DEPTH_LIMIT};
use serde::{
    Deserialize, Deserializer,
    de::{IgnoredAny, MapAccess, SeqAccess, Visitor},
};
use serde_json::value::RawValue;

use super::{Doubts, Feature, Reading, other_system};
use crate::{excerpt, legacy_text, mend_json};

/// An object's members in their order, each as its text. A tree of values would take thirty times
/// the memory.
#[derive(Debug, Default)]
pub struct Members<'a>(pub Vec<(String, &'a RawValue)>);

impl<'a> Members<'a> {
    /// Returns a member that is not null. Of two with one name, the last counts.
    pub fn get(&self, name: &str) -> Option<&'a RawValue> {
        self.0.iter().rfind(|(it, _)| it == name).map(|it| it.1).filter(|it| it.get() != "null")
    }

    fn parse<T: Deserialize<'a>>(&self, name: &str) -> anyhow::Result<T> {
        let text = self.get(name).with_context(|| format!("not GeoJSON: it has no {name:?}"))?;
        serde_json::from_str(text.get()).with_context(|| format!("not GeoJSON: within {name:?}"))
    }
}

/// Reads a feature or a geometry. Without a `reader`, it does not look at the shape.
pub(super) fn read(
    bytes: &[u8],
    reading: Reading,
    reader: Option<&mut Reader>,
) -> anyhow::Result<Feature> {
    ensure!(bytes.starts_with(b"{"), "not GeoJSON: it is not an object");
    with_members(bytes, |members, is_legacy| {
        if let Some(reader) = reader {
            add_object(members, reading, reader, 0)?;
        }
        Ok(Feature {
            id: members.get("id").map(RawValue::to_owned),
            properties: members.get("properties").map(RawValue::to_owned),
            doubts: Doubts { legacy_features: is_legacy.into(), ..Doubts::default() },
            ..Feature::default()
        })
    })
}

/// Checks the members of a collection that are not its features.
pub(super) fn check_collection(bytes: &[u8], reading: Reading) -> anyhow::Result<()> {
    with_members(bytes, |members, _| check_system(members, reading.assume_wgs84))
}

/// Also tells `job` whether the text was not UTF-8, and was taken as Windows-1252.
fn with_members<T>(
    bytes: &[u8],
    job: impl FnOnce(&Members<'_>, bool) -> anyhow::Result<T>,
) -> anyhow::Result<T> {
    let text = legacy_text(bytes);
    let is_legacy = matches!(text, Cow::Owned(_));
    match serde_json::from_str(&text) {
        Ok(members) => job(&members, is_legacy),
        Err(_) => job(&serde_json::from_str(&mend_json(&text)).context("not JSON")?, is_legacy),
    }
}

/// Checks an object's member `crs`, which is from before RFC 7946.
///
/// # Errors
///
/// If the object is Esri JSON. Unless `assumes_wgs84`, also if it states another system.
pub fn check_system(members: &Members<'_>, assumes_wgs84: bool) -> anyhow::Result<()> {
    if members.get("spatialReference").is_some() && members.get("geometryType").is_some() {
        bail!("Esri JSON, not GeoJSON: convert it with `ogr2ogr -f GeoJSON -t_srs EPSG:4326`");
    }
    if assumes_wgs84 || members.get("crs").is_none() {
        return Ok(());
    }
    crs::check(&members.parse("crs")?).map_err(other_system)
}

/// Looks only at geometries, so that odd properties and IDs do no harm.
fn add_object(
    members: &Members<'_>,
    reading: Reading,
    reader: &mut Reader,
    depth: usize,
) -> anyhow::Result<()> {
    ensure!(depth <= DEPTH_LIMIT, "its objects are nested more than {DEPTH_LIMIT} deep");
    check_system(members, reading.assume_wgs84)?;
    let within: Vec<&RawValue> = match members.parse::<String>("type")?.as_str() {
        "FeatureCollection" => members.parse("features")?,
        "Feature" => members.get("geometry").into_iter().collect(),
        "GeometryCollection" => members.parse("geometries")?,
        "Topology" => bail!("TopoJSON, not GeoJSON: convert it with `ogr2ogr -f GeoJSON`"),
        kind => return add_geometry(kind, members, reader),
    };
    within.into_iter().try_for_each(|object| {
        add_object(
            &serde_json::from_str(object.get()).unwrap_or_default(),
            reading,
            reader,
            depth + 1,
        )
    })
}

fn add_geometry(kind: &str, members: &Members<'_>, reader: &mut Reader) -> anyhow::Result<()> {
    let polygon = |reader: &mut Reader, rings: Vec<Vec<Position>>| {
        Ok(reader.polygon(rings.into_iter().map(points).collect::<anyhow::Result<Vec<_>>>()?)?)
    };
    let line = |reader: &mut Reader, line| Ok(reader.line(points(line)?)?);
    let point =
        |reader: &mut Reader, it: Position| Ok(it.0.map_or(Ok(()), |it| reader.point(it))?);
    match kind {
        "Point" => point(reader, coordinates(members)?),
        "LineString" => line(reader, coordinates(members)?),
        "Polygon" => polygon(reader, coordinates(members)?),
        "MultiPoint" => {
            coordinates::<Vec<_>>(members)?.into_iter().try_for_each(|it| point(reader, it))
        }
        "MultiLineString" => {
            coordinates::<Vec<_>>(members)?.into_iter().try_for_each(|it| line(reader, it))
        }
        "MultiPolygon" => {
            coordinates::<Vec<_>>(members)?.into_iter().try_for_each(|it| polygon(reader, it))
        }
        _ => bail!("not GeoJSON: {:?} is not one of its types", excerpt(kind)),
    }
}

/// Coordinates that are null are those of an empty geometry.
fn coordinates<'a, T: Deserialize<'a> + Default>(members: &Members<'a>) -> anyhow::Result<T> {
    const NAME: &str = "coordinates";
    let is_null = members.get(NAME).is_none() && members.0.iter().any(|(name, _)| name == NAME);
    if is_null { Ok(T::default()) } else { members.parse(NAME) }
}

fn points(positions: Vec<Position>) -> anyhow::Result<Vec<Point>> {
    let points = positions.into_iter().map(|it| it.0);
    points.collect::<Option<_>>().context("a position of a line or a ring has no numbers")
}

/// A longitude and a latitude, or neither. What follows them may be anything.
#[derive(Default)]
struct Position(Option<Point>);

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self(None))
    }
}

impl<'de> Visitor<'de> for Position {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a position")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Self, A::Error> {
        let mut number = || numbers.next_element::<Option<f64>>().map(Option::flatten);
        let position = match (number()?, number()?) {
            (Some(lng), Some(lat)) => Some([lng, lat]),
            (None, None) => None,
            _ => return Err(serde::de::Error::custom("a position has fewer than two numbers")),
        };
        while numbers.next_element::<IgnoredAny>()?.is_some() {}
        Ok(Self(position))
    }
}

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut members: A) -> Result<Self, A::Error> {
        while let Some(member) = members.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}
