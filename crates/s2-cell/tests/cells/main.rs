//! The public API, against the specification, the official library and its own laws.

mod conformance;
mod errors;
mod ids;
mod official;
mod properties;
#[cfg(feature = "serde")]
mod serde;
mod specification;

use s2_cell::{CellId, Lat, LatLng, Level, Lng};

fn place((lat, lng): (f64, f64)) -> LatLng {
    LatLng::new(Lat(lat), Lng(lng)).unwrap()
}

fn level(level: u8) -> Level {
    Level::new(level).unwrap()
}

fn leaf(point: LatLng) -> CellId {
    CellId::from_lat_lng(point, Level::MAX)
}

#[track_caller]
fn assert_near(ours: LatLng, (lat, lng): (f64, f64), degrees: f64) {
    let error = (ours.lat() - lat).abs().max((ours.lng() - lng).abs());
    assert!(error <= degrees, "{ours} is not {lat},{lng}");
}
