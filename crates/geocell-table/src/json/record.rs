//! One row of JSON: a feature, a bare geometry, or a plain object.

use std::borrow::Cow;

use anyhow::{Context, bail, ensure};
use geocell_shell::{Members, check_system, legacy_text, mend_json};
use serde_json::value::RawValue;

pub(super) struct Record<'a> {
    text: &'a str,
    kind: Kind<'a>,
    pub(super) id: Option<&'a RawValue>,
    pub(super) properties: Members<'a>,
    pub(super) geometry: Option<&'a str>,
    /// How many of a feature's members are none of these.
    pub(super) foreign: usize,
}

enum Kind<'a> {
    /// With its member `properties`, which may be null.
    Feature(Option<&'a str>),
    Geometry,
    Plain,
}

/// Returns an object as valid JSON, and whether it was in Windows-1252.
pub(super) fn mended(bytes: &[u8]) -> (Cow<'_, str>, bool) {
    let text = legacy_text(bytes);
    let is_legacy = matches!(text, Cow::Owned(_));
    let is_valid = serde_json::from_str::<&RawValue>(&text).is_ok();
    (if is_valid { text } else { mend_json(&text).into() }, is_legacy)
}

impl<'a> Record<'a> {
    pub(super) fn parse(text: &'a str, assumes_wgs84: bool) -> anyhow::Result<Self> {
        ensure!(text.starts_with('{'), "it is not an object");
        let members: Members<'a> = serde_json::from_str(text).context("not JSON")?;
        let plain = Self {
            text,
            kind: Kind::Plain,
            id: None,
            properties: Members::default(),
            geometry: None,
            foreign: 0,
        };
        let kind = members.get("type").map(RawValue::get);
        ensure!(
            kind != Some("\"Topology\""),
            "TopoJSON, not GeoJSON: convert it with `ogr2ogr -f GeoJSON`"
        );
        let is_geometry =
            kind.is_some() && members.get("coordinates").or(members.get("geometries")).is_some();
        let is_geometry = is_geometry
            && kind.and_then(|it| crate::geometry::code_of(it.trim_matches('"'))).is_some();
        if kind != Some("\"Feature\"") && !is_geometry {
            return Ok(Self { properties: members, ..plain });
        } else if members.get("crs").is_some() {
            check_system(&members, assumes_wgs84)?;
        }
        if is_geometry {
            return Ok(Self { kind: Kind::Geometry, geometry: Some(text), ..plain });
        }
        let geometry = members.get("geometry").map(RawValue::get);
        if let Some(geometry) = geometry.filter(|text| text.contains("\"crs\"")) {
            check_system(&serde_json::from_str(geometry).unwrap_or_default(), assumes_wgs84)?;
        }

        let written = members.0.iter().rfind(|it| it.0 == "properties").map(|it| it.1.get());
        let properties = match written {
            // PHP writes an empty object as an array.
            None | Some("null" | "[]") => Members::default(),
            Some(object) if object.starts_with('{') => serde_json::from_str(object)?,
            Some(_) => bail!("not GeoJSON: its properties are not an object"),
        };
        let is_foreign =
            |name: &str| !["type", "id", "properties", "geometry", "bbox", "crs"].contains(&name);
        Ok(Self {
            text,
            kind: Kind::Feature(written),
            id: members.get("id"),
            properties,
            geometry,
            foreign: members.0.iter().filter(|it| is_foreign(&it.0)).count(),
        })
    }

    pub(super) const fn is_plain(&self) -> bool {
        matches!(self.kind, Kind::Plain)
    }

    /// Appends its text with more properties. Those are members, each with a comma before it.
    pub(super) fn write_with(&self, more: &[u8], out: &mut Vec<u8>) {
        // `place` is the part of the old text to replace. `before` and `after` enclose the new members.
        let closing = |object: &str| {
            let at = self.offset(object) + object[..object.len() - 1].trim_end().len();
            at..at
        };
        let (place, before, after) = match self.kind {
            Kind::Plain => (closing(self.text), "", ""),
            Kind::Feature(Some(object)) if object.starts_with('{') => (closing(object), "", ""),
            Kind::Feature(Some(null)) => {
                (self.offset(null)..self.offset(null) + null.len(), "{", "}")
            }
            Kind::Feature(None) => (closing(self.text), r#","properties":{"#, "}"),
            Kind::Geometry => {
                out.extend(br#"{"type":"Feature","geometry":"#);
                (self.text.len()..self.text.len(), r#","properties":{"#, "}}")
            }
        };
        let (text, more) =
            (self.text.as_bytes(), &more[usize::from(self.properties.0.is_empty())..]);
        for part in
            [&text[..place.start], before.as_bytes(), more, after.as_bytes(), &text[place.end..]]
        {
            out.extend_from_slice(part);
        }
    }

    /// Where a slice of the text starts in it.
    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.text.as_ptr().addr()
    }
}
