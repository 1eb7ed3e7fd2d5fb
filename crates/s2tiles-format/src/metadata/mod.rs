//! The JSON object that describes an archive.

mod credits;
mod values;

use alloc::{
    string::{String, ToString},
    vec::Vec,
};
use core::fmt;

use serde_json::{Map, Value, json};
pub use values::{Center, Scheme, TileKind, VectorLayer};

use crate::{FormatError, Lat, LatLng, LatLngBounds, Lng, Zoom};

/// An archive's metadata: any JSON object, with typed access to the keys of S2-TileJSON 1.0.
///
/// Every key is kept. A known key whose value has the wrong type reads as `None`, and is kept too.
/// It displays as JSON, and `{:#}` indents it.
///
/// ```
/// # use s2tiles_format::{Metadata, Zoom};
/// let mut metadata = Metadata::from_json(br#"{"maxzoom":"high","mine":[1]}"#)?;
/// assert_eq!(metadata.max_zoom(), None);
/// metadata.insert("name", "Roads");
/// assert_eq!(metadata.name(), Some("Roads"));
/// assert_eq!(metadata.to_string(), r#"{"maxzoom":"high","mine":[1],"name":"Roads"}"#);
/// # Ok::<(), s2tiles_format::FormatError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Metadata(Map<String, Value>);

impl Metadata {
    /// Returns metadata without keys.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads JSON in UTF-8, with or without a byte-order mark. No bytes at all are no keys.
    ///
    /// # Errors
    ///
    /// If it is anything but a JSON object, or is nested more than 127 deep.
    pub fn from_json(json: &[u8]) -> Result<Self, FormatError> {
        let json = json.strip_prefix("\u{feff}".as_bytes()).unwrap_or(json);
        if json.is_empty() {
            return Ok(Self::new());
        }
        serde_json::from_slice(json).map(Self).map_err(|error| {
            let reason = error.to_string();
            FormatError::Metadata(
                reason.replace("recursion limit exceeded", "nested over 127 deep"),
            )
        })
    }

    /// Returns the value of any key.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key)
    }

    /// Sets any key, and returns the value that it had.
    pub fn insert(&mut self, key: impl Into<String>, value: impl Into<Value>) -> Option<Value> {
        self.0.insert(key.into(), value.into())
    }

    /// Removes a key, and returns the value that it had.
    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.0.remove(key)
    }

    /// Returns all keys and values.
    pub const fn as_map(&self) -> &Map<String, Value> {
        &self.0
    }

    /// Returns `name`.
    pub fn name(&self) -> Option<&str> {
        self.text("name")
    }

    /// Returns `description`.
    pub fn description(&self) -> Option<&str> {
        self.text("description")
    }

    /// Returns `attribution`, which often holds HTML.
    pub fn attribution(&self) -> Option<&str> {
        self.text("attribution")
    }

    /// Returns `extension`: the ending of a tile's file name, such as `pbf` or `png`.
    pub fn extension(&self) -> Option<&str> {
        self.text("extension")
    }

    /// Returns `type`.
    pub fn kind(&self) -> Option<TileKind> {
        TileKind::from_name(self.text("type")?)
    }

    /// Sets `type`.
    pub fn set_kind(&mut self, kind: TileKind) {
        self.insert("type", kind.name());
    }

    /// Returns `scheme`.
    pub fn scheme(&self) -> Option<Scheme> {
        Scheme::from_name(self.text("scheme")?)
    }

    /// Sets `scheme`.
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.insert("scheme", scheme.name());
    }

    /// Returns `minzoom`.
    pub fn min_zoom(&self) -> Option<Zoom> {
        zoom(self.get("minzoom")?)
    }

    /// Returns `maxzoom`.
    pub fn max_zoom(&self) -> Option<Zoom> {
        zoom(self.get("maxzoom")?)
    }

    /// Sets `minzoom` and `maxzoom`.
    pub fn set_zooms(&mut self, zooms: core::ops::RangeInclusive<Zoom>) {
        self.insert("minzoom", zooms.start().get());
        self.insert("maxzoom", zooms.end().get());
    }

    /// Returns `bounds`, an array of west, south, east and north.
    pub fn bounds(&self) -> Option<LatLngBounds> {
        let [west, south, east, north] = self.array("bounds")? else { return None };
        let (lats, lngs) = ([south.as_f64()?, north.as_f64()?], [west.as_f64()?, east.as_f64()?]);
        LatLngBounds::from_sides(Lat(lats), Lng(lngs)).ok()
    }

    /// Sets `bounds`.
    pub fn set_bounds(&mut self, bounds: LatLngBounds) {
        self.insert("bounds", [bounds.west(), bounds.south(), bounds.east(), bounds.north()]);
    }

    /// Returns `centerpoint`, or else `center`: an object with `lon`, `lat` and `zoom`, or
    /// TileJSON's array of the three.
    pub fn center(&self) -> Option<Center> {
        ["centerpoint", "center"].into_iter().find_map(|key| {
            let [lng, lat, level] = match self.get(key)? {
                Value::Array(items) => <&[_; 3]>::try_from(&items[..]).ok()?.each_ref(),
                object => ["lon", "lat", "zoom"].map(|key| &object[key]),
            };
            Some(Center { point: place(lat, lng)?, zoom: zoom(level)? })
        })
    }

    /// Sets `centerpoint` to S2-TileJSON's object, and `center` to TileJSON's array.
    pub fn set_center(&mut self, Center { point, zoom }: Center) {
        self.insert(
            "centerpoint",
            json!({"lon": point.lng(), "lat": point.lat(), "zoom": zoom.get()}),
        );
        self.insert("center", json!([point.lng(), point.lat(), zoom.get()]));
    }

    /// Returns those of `vector_layers` that have an `id`.
    pub fn vector_layers(&self) -> impl Iterator<Item = VectorLayer<'_>> {
        self.array("vector_layers").into_iter().flatten().filter_map(VectorLayer::new)
    }

    fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    fn array(&self, key: &str) -> Option<&[Value]> {
        self.get(key)?.as_array().map(Vec::as_slice)
    }
}

/// JSON has one kind of number, so `4.0` is zoom 4.
fn zoom(value: &Value) -> Option<Zoom> {
    let number = value.as_f64()?;
    Zoom::all().find(|zoom| f64::from(zoom.get()) == number)
}

fn place(lat: &Value, lng: &Value) -> Option<LatLng> {
    LatLng::new(Lat(lat.as_f64()?), Lng(lng.as_f64()?)).ok()
}

impl From<Map<String, Value>> for Metadata {
    fn from(map: Map<String, Value>) -> Self {
        Self(map)
    }
}

impl fmt::Display for Metadata {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write =
            if f.alternate() { serde_json::to_string_pretty } else { serde_json::to_string };
        f.write_str(&write(&self.0).map_err(|_| fmt::Error)?)
    }
}
