//! Joins beside references that try everything. GEOS, S2's library and NumPy judge them in the Python package's tests.

mod batches;
mod curved;
mod exact;
mod globe;
mod memory;
mod sites;

use geocell_join::{Lat, LatLng, Lng, Position, Shape, Zones};
use geocell_shape::{Conventions, Reader, well_known};

fn at(lng: f64, lat: f64) -> LatLng {
    LatLng::new(Lat(lat), Lng(lng)).unwrap()
}

fn read(wkt: &str, conventions: Conventions) -> Shape {
    let mut reader = Reader::new(conventions);
    well_known::read_text(wkt.as_bytes(), false, &mut reader).unwrap();
    reader.shape
}

fn degrees(points: &[LatLng]) -> (Vec<f64>, Vec<f64>) {
    points.iter().map(|point| (point.lat(), point.lng())).unzip()
}

/// Returns the zones of each point, and asserts that every way of asking gives the same.
#[track_caller]
fn ask(zones: &Zones, points: &[LatLng]) -> Vec<Vec<usize>> {
    let (lats, lngs) = degrees(points);
    let all = Vec::from_iter(points.iter().map(|&point| zones.containing(point)));
    let firsts = Vec::from_iter(all.iter().map(|zones| zones.first().copied()));
    assert!(points.iter().map(|&point| zones.locate(point)).eq(firsts.iter().copied()));
    let mut located = vec![None; points.len()];
    zones.locate_batch(Lat(&lats), Lng(&lngs), &mut located).unwrap();
    assert_eq!(located, firsts);
    let pairs =
        all.iter().enumerate().flat_map(|(row, zones)| zones.iter().map(move |&zone| (row, zone)));
    let pairs = Vec::from_iter(pairs);
    assert_eq!(zones.pairs(Lat(&lats), Lng(&lngs)).unwrap(), pairs);
    assert_eq!(zones.count_pairs(Lat(&lats), Lng(&lngs)), Ok(pairs.len()));
    all.into_iter().map(|zones| zones.into_iter().map(Position::index).collect()).collect()
}
