//! The public API, against the official library and brute force.

mod flat;
mod measures;
mod official;
mod outlines;
#[cfg(feature = "serde")]
mod serde;
mod shapes;
mod unions;

use s2_region::{Lat, LatLng, Level, Lng, Polygon, Region};

fn place((lat, lng): (f64, f64)) -> LatLng {
    LatLng::new(Lat(lat), Lng(lng)).unwrap()
}

fn level(number: u8) -> Level {
    Level::new(number).unwrap()
}

fn polygon(rings: &test_support::Rings) -> Region {
    let mut rings = rings.iter().map(|ring| ring.iter().copied().map(place));
    let exterior = Polygon::new(rings.next().unwrap());
    Region::polygon(&rings.fold(exterior, Polygon::with_hole)).unwrap()
}
