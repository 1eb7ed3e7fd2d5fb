//! The public API, against the official library and against breadth-first search.

mod borders;
mod conformance;
mod estimates;
mod ids;
mod lines;
mod official;
#[cfg(feature = "serde")]
mod serde;
mod shapes;
mod traversal;

use h3_grid::{CellIndex, Containment, Lat, LatLng, Lng, Resolution, prelude::*};

const MODES: [Containment; 3] = [Containment::Center, Containment::Inside, Containment::Overlap];

fn cell(text: &str) -> CellIndex {
    text.parse().unwrap()
}

fn resolution(number: u8) -> Resolution {
    Resolution::new(number).unwrap()
}

fn place((lat, lng): (f64, f64)) -> LatLng {
    LatLng::new(Lat(lat), Lng(lng)).unwrap()
}

fn cell_at(degrees: (f64, f64), resolution: Resolution) -> CellIndex {
    CellIndex::from_lat_lng(place(degrees), resolution)
}

/// Compares places by their distance on the ground, in degrees of latitude.
#[track_caller]
fn assert_near(ours: &[LatLng], official: &[(f64, f64)], degrees: f64) {
    let is_near = |(ours, &(lat, lng)): (&LatLng, &(f64, f64))| {
        let east = ((ours.lng() - lng + 180.0).rem_euclid(360.0) - 180.0) * lat.to_radians().cos();
        east.hypot(ours.lat() - lat) <= degrees
    };
    assert!(
        ours.len() == official.len() && ours.iter().zip(official).all(is_near),
        "{ours:?} is not {official:?}"
    );
}
