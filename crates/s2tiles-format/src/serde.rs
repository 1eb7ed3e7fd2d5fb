//! Addresses and metadata: as they display where people read the format, and compact elsewhere.

use alloc::string::{String, ToString};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::Map;

use crate::{Metadata, Surface, TileAddress, Zoom};

impl Serialize for TileAddress {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            (self.surface.face_number(), self.zoom, self.x, self.y).serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for TileAddress {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return geocell_id::serde::parse(deserializer, "a tile's address as a string");
        }
        let (face, zoom, x, y) = <(Option<u8>, Zoom, u32, u32)>::deserialize(deserializer)?;
        face.map_or(Ok(Surface::WebMercator), Surface::from_face_number)
            .and_then(|surface| Self::new(surface, zoom, x, y))
            .map_err(D::Error::custom)
    }
}

/// A binary format need not say what type a value has, so there it is one string of JSON.
impl Serialize for Metadata {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            self.as_map().serialize(serializer)
        } else {
            self.to_string().serialize(serializer)
        }
    }
}

impl<'de> Deserialize<'de> for Metadata {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            return Map::deserialize(deserializer).map(Self::from);
        }
        Self::from_json(String::deserialize(deserializer)?.as_bytes()).map_err(D::Error::custom)
    }
}
