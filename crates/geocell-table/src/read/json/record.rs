//! One row of JSON: a feature, a bare geometry, or a plain object.

use std::{borrow::Cow, ops::Range};

use geocell_shape::geojson::{Members, check_object, code_of, text};

use crate::{
    error::{Error, Result, ensure},
    read::request::Key,
};

pub(crate) struct Record<'a> {
    bytes: &'a [u8],
    /// The same, with U+FFFD for what is not UTF-8.
    text: &'a str,
    kind: Kind<'a>,
    pub(super) id: Option<&'a str>,
    pub(crate) properties: Members<'a>,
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

impl<'a> Record<'a> {
    pub(super) fn parse(bytes: &'a [u8], text: &'a str, assumes_wgs84: bool) -> Result<Self> {
        ensure!(text.starts_with('{'), Format, "it is not an object");
        let members = Members::parse(text)?;
        let plain = Self {
            bytes,
            text,
            kind: Kind::Plain,
            id: None,
            properties: Members::default(),
            geometry: None,
            foreign: 0,
        };
        let has = |name| members.written(name).is_some();
        let is_geometry = match members.get("type").map(|json| json.trim_matches('"')) {
            Some("Feature") => false,
            Some(_) if has("geometry") && has("properties") => false,
            Some("FeatureCollection" | "Topology") => true,
            Some(kind) if code_of(kind).is_some() && (has("coordinates") || has("geometries")) => {
                true
            }
            _ => return Ok(Self { properties: members, ..plain }),
        };
        check_object(&members, assumes_wgs84)?;
        let geometry = if is_geometry { Some(text) } else { members.get("geometry") };
        if let Some(geometry) = geometry.filter(|text| !is_geometry && text.contains("\"crs\"")) {
            check_object(&Members::parse(geometry).unwrap_or_default(), assumes_wgs84)?;
        }

        let written = members.written("properties");
        let properties = match written {
            // PHP writes an empty object as an array.
            None | Some("null" | "[]") => Members::default(),
            Some(object) if object.starts_with('{') => Members::parse(object)?,
            Some(_) => Members(
                members.0.iter().filter(|(name, _)| name == "properties").cloned().collect(),
            ),
        };
        let is_foreign =
            |name: &str| !["type", "id", "properties", "geometry", "bbox", "crs"].contains(&name);
        let foreign = members.0.iter().filter(|(name, _)| !is_geometry && is_foreign(name)).count();
        Ok(Self {
            kind: if is_geometry { Kind::Geometry } else { Kind::Feature(written) },
            id: members.get("id"),
            properties,
            geometry,
            foreign,
            ..plain
        })
    }

    pub(super) const fn is_plain(&self) -> bool {
        matches!(self.kind, Kind::Plain)
    }

    /// Lets a property `id` stand in for a missing ID, and drops it if it says no more than that.
    pub(super) fn merge_id(&mut self) {
        let id = self.id.or(self.properties.get("id"));
        self.properties.0.retain(|(name, value)| {
            name != "id" || ![id, Some("null")].contains(&Some(value.get()))
        });
        self.id = id;
    }

    /// A value as text. Among features, a plain object is taken for a geometry, and is refused as one.
    pub(super) fn value(&self, key: &Key) -> Option<Cow<'a, str>> {
        match key {
            // Among plain objects that have a geometry, a feature has its own.
            Key::Property(name) => {
                self.properties.get(name).or(self.geometry.filter(|_| name == "geometry")).map(text)
            }
            _ if self.is_plain() => Some(self.text.into()),
            _ => self.geometry.map(Cow::from),
        }
    }

    pub(super) fn check_utf8(&self) -> Result<()> {
        if self.text.as_ptr() == self.bytes.as_ptr() {
            return Ok(());
        }
        let texts = self
            .properties
            .0
            .iter()
            .flat_map(|(name, value)| [name, value.get().trim_matches('"')]);
        let mut garbled = texts.filter(|text| text.contains(char::REPLACEMENT_CHARACTER));
        Err(Error::not_utf8(garbled.next().unwrap_or(self.text)))
    }

    /// Appends its bytes with more properties. Those are members, each with a comma before it.
    pub(crate) fn write_with(&self, more: &[u8], out: &mut Vec<u8>) -> Result<()> {
        // `place` is the part of the old bytes to replace. `before` and `after` enclose the new members.
        let closing = |object: &'a str| {
            let end = self.span(object[..object.len() - 1].trim_end()).end;
            end..end
        };
        let (place, before, after) = match self.kind {
            Kind::Plain => (closing(self.text), "", ""),
            Kind::Feature(Some(object)) if object.starts_with('{') => (closing(object), "", ""),
            Kind::Feature(Some(empty)) => {
                ensure!(
                    self.properties.0.is_empty(),
                    Format,
                    "not GeoJSON: its properties are not an object"
                );
                (self.span(empty), "{", "}")
            }
            Kind::Feature(None) => (closing(self.text), r#","properties":{"#, "}"),
            Kind::Geometry => {
                out.extend(br#"{"type":"Feature","geometry":"#);
                (self.bytes.len()..self.bytes.len(), r#","properties":{"#, "}}")
            }
        };
        let is_first = self.properties.0.is_empty() || matches!(self.kind, Kind::Geometry);
        let more = &more[is_first.into()..];
        for part in [
            &self.bytes[..place.start],
            before.as_bytes(),
            more,
            after.as_bytes(),
            &self.bytes[place.end..],
        ] {
            out.extend_from_slice(part);
        }
        Ok(())
    }

    /// Where a slice of the text is in the bytes.
    fn span(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        let in_bytes = |offset: usize| {
            let (mut in_text, mut in_bytes) = (0, 0);
            for chunk in self.bytes.utf8_chunks() {
                if offset <= in_text + chunk.valid().len() {
                    break;
                }
                in_text += chunk.valid().len() + char::REPLACEMENT_CHARACTER.len_utf8();
                in_bytes += chunk.valid().len() + chunk.invalid().len();
            }
            in_bytes + offset - in_text
        };
        let is_utf8 = self.text.as_ptr() == self.bytes.as_ptr();
        let [start, end] =
            [start, start + part.len()].map(|at| if is_utf8 { at } else { in_bytes(at) });
        start..end
    }
}
