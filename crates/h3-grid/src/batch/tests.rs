//! Each kernel on each instruction set of this processor, against the plain scalar code.

use geocell_kernel::{InstructionSet, decode, encode};

use super::{Grid, ToCenter};
use crate::{BatchError, CellIndex, Lat, LatLng, Lng, Resolution, prelude::*};

/// Random places, and ones at every distance from the corners of cells and of faces.
fn awkward_places(resolution: Resolution) -> Vec<LatLng> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut near = |center: LatLng, reach: f64| {
        let [lat, lng] =
            [center.lat(), center.lng()].map(|it| it + reach * (2.0 * rng.f64() - 1.0));
        LatLng::new(Lat(lat.clamp(-90.0, 90.0)), Lng(lng)).unwrap()
    };
    let mut places: Vec<_> = (0..5000).map(|_| near(CellIndex::MIN.center(), 180.0)).collect();
    let random = places[..200].iter().map(|&place| CellIndex::from_lat_lng(place, resolution));
    let cells: Vec<_> =
        random.chain(CellIndex::pentagons(resolution).flat_map(|it| it.disk(1))).collect();
    for corner in cells.into_iter().flat_map(|cell| cell.boundary().to_vec()) {
        places.extend([0.0, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10].map(|reach| near(corner, reach)));
    }
    places
}

#[test]
fn every_instruction_set_gives_the_scalar_cells_and_centres() {
    for resolution in Resolution::all() {
        let (places, grid) = (awkward_places(resolution), Grid::new(resolution));
        let exact: Vec<_> = places.iter().map(|&place| grid.encode_exactly(place)).collect();
        assert!(places.iter().map(|&place| grid.encode(place)).eq(exact.iter().copied()));

        for set in InstructionSet::all() {
            let (mut lats, mut lngs): (Vec<_>, Vec<_>) =
                places.iter().map(|it| (it.lat(), it.lng())).unzip();
            let mut cells = vec![CellIndex::MIN; places.len()];
            encode(set, grid, Lat(&lats), Lng(&lngs), &mut cells).unwrap();
            assert!(cells == exact, "{resolution} on {set:?}");

            decode(set, ToCenter, &cells, Lat(&mut lats), Lng(&mut lngs)).unwrap();
            let centers = cells.iter().map(|cell| (cell.center().lat(), cell.center().lng()));
            assert!(centers.eq(lats.into_iter().zip(lngs)), "{resolution} on {set:?}");
        }
    }
}

#[test]
fn a_bad_row_is_reported_from_every_lane() {
    let near_misses = (1..400).map(|step| 90.0 + f64::from(step) * 1.7);
    for bad in [f64::NAN, f64::INFINITY, -1e300].into_iter().chain(near_misses) {
        for (set, row) in InstructionSet::all().flat_map(|set| (0..17).map(move |row| (set, row))) {
            let (mut lats, mut cells) = ([10.0; 17], [CellIndex::MIN; 17]);
            lats[row] = bad;
            let result = encode(
                set,
                Grid::new(Resolution::MAX),
                Lat(&lats),
                Lng(&[bad % 180.0; 17].map(|it| it.max(1.0))),
                &mut cells,
            );
            assert!(matches!(result, Err(BatchError::Row { index, .. }) if index == row));
        }
    }
}
