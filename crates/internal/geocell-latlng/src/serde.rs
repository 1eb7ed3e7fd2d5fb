//! Coordinates by name. Where people read the format, a bare list of numbers is refused: nothing in
//! it says which is the latitude.

use core::{fmt, marker::PhantomData};

use serde::{
    Deserialize, Deserializer, Serialize, Serializer,
    de::{Error, MapAccess, Visitor, value::MapAccessDeserializer},
};

use crate::{Lat, LatLng, LatLngBounds, Lng};

#[derive(Serialize, Deserialize)]
#[serde(rename = "LatLng")]
struct Place {
    lat: f64,
    #[serde(alias = "lon")]
    lng: f64,
}

impl Serialize for LatLng {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Place { lat: self.lat, lng: self.lng }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for LatLng {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Place { lat, lng } = by_name(deserializer, "an object with lat and lng")?;
        Self::new(Lat(lat), Lng(lng)).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "LatLngBounds")]
struct Sides {
    south: f64,
    west: f64,
    north: f64,
    east: f64,
}

impl Serialize for LatLngBounds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Sides { south: self.south(), west: self.west(), north: self.north(), east: self.east() }
            .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for LatLngBounds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Sides { south, west, north, east } =
            by_name(deserializer, "an object with south, west, north and east")?;
        Self::from_sides(Lat([south, north]), Lng([west, east])).map_err(D::Error::custom)
    }
}

fn by_name<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    deserializer: D,
    expecting: &'static str,
) -> Result<T, D::Error> {
    if deserializer.is_human_readable() {
        deserializer.deserialize_map(Named(expecting, PhantomData))
    } else {
        T::deserialize(deserializer)
    }
}

struct Named<T>(&'static str, PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Named<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<T, A::Error> {
        T::deserialize(MapAccessDeserializer::new(map))
    }
}
