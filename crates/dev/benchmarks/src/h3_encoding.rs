//! From places to H3 cells of resolution 9, which several programs measure.

use criterion::Criterion;
use h3_grid::{CellIndex, Lat, LatLng, Lng, Resolution, encode_batch, prelude::*};

use crate::{Job, Points, fill};

const NINE: Resolution = match Resolution::new(9) {
    Ok(resolution) => resolution,
    Err(_) => unreachable!(),
};

/// Returns our cell.
#[inline]
pub fn ours(&(lat, lng): &(f64, f64)) -> CellIndex {
    CellIndex::from_lat_lng(LatLng::new(Lat(lat), Lng(lng)).unwrap(), NINE)
}

/// Returns that of the crate `h3o`.
#[inline]
pub fn h3o(&(lat, lng): &(f64, f64)) -> h3o::CellIndex {
    h3o::LatLng::new(lat, lng).unwrap().to_cell(h3o::Resolution::Nine)
}

/// Returns the job of the batch, beside `h3o`.
pub fn batch<'a>(criterion: &'a mut Criterion, name: &str, points: &'a Points) -> Job<'a> {
    let (cells, count) = (Vec::from_iter(points.rows.iter().map(ours)), points.rows.len());
    let is_right = |ids: &Vec<u64>| ids.iter().copied().eq(cells.iter().map(|it| it.get()));
    Job::new(criterion, name, count)
        .batch(
            "geocell",
            vec![CellIndex::MIN; count],
            |it| *it == cells,
            |cells| {
                encode_batch(Lat(&points.lats), Lng(&points.lngs), NINE, cells).unwrap();
            },
        )
        .batch("h3o", vec![0; count], is_right, |ids| fill(ids, &points.rows, |it| h3o(it).into()))
}
