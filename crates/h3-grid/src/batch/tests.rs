//! Each kernel on each instruction set of this processor, against the plain scalar code.

use fearless_simd::Simd;
use geocell_kernel::{Encoder, InstructionSet, Run, Vectors, decode, encode};

use super::{Projection, ToCenter};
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
        let (places, projection) = (awkward_places(resolution), Projection::new(resolution));
        let exact: Vec<_> = places.iter().map(|&place| projection.encode_exactly(place)).collect();
        assert!(places.iter().map(|&place| projection.encode(place)).eq(exact.iter().copied()));

        for set in InstructionSet::all() {
            let (mut lats, mut lngs): (Vec<_>, Vec<_>) =
                places.iter().map(|it| (it.lat(), it.lng())).unzip();
            let mut cells = vec![CellIndex::MIN; places.len()];
            encode(set, projection, Lat(&lats), Lng(&lngs), &mut cells).unwrap();
            assert!(cells == exact, "{resolution} on {set:?}");

            decode(set, ToCenter, &cells, Lat(&mut lats), Lng(&mut lngs)).unwrap();
            let centers = cells.iter().map(|cell| (cell.center().lat(), cell.center().lng()));
            assert!(centers.eq(lats.into_iter().zip(lngs)), "{resolution} on {set:?}");
        }
    }
}

#[test]
fn a_bad_row_is_reported_from_every_lane() {
    let near_misses = [90_f64.next_up(), 179.0, -400.0];
    for bad in [f64::NAN, f64::INFINITY, -1e300].into_iter().chain(near_misses) {
        for (set, row) in InstructionSet::all().flat_map(|set| (0..75).map(move |row| (set, row))) {
            let (mut lats, mut cells) = ([10.0; 75], [CellIndex::MIN; 75]);
            lats[row] = bad;
            let result = encode(
                set,
                Projection::new(Resolution::MAX),
                Lat(&lats),
                Lng(&[bad % 180.0; 75].map(|it| it.max(1.0))),
                &mut cells,
            );
            assert!(matches!(result, Err(BatchError::Row { index, .. }) if index == row));
        }
    }
}

/// Gives a row that is in doubt no cell but the first.
#[derive(Clone, Copy)]
struct OnlyEstimates(&'static Projection);

impl Encoder for OnlyEstimates {
    type Cell = CellIndex;

    fn exact(self, _: LatLng) -> CellIndex {
        CellIndex::MIN
    }

    fn estimate<S: Simd>(self, simd: S, points: &Run<Vectors<S>>, cells: &mut [CellIndex]) -> u64 {
        self.0.estimate(simd, points, cells)
    }
}

/// A kernel that doubted every row would give the right cells too, only slowly.
#[test]
fn few_rows_are_in_doubt() {
    let mut rng = fastrand::Rng::with_seed(4);
    let [lats, lngs] = [180.0, 720.0].map(|span| [(); 1000].map(|()| span * (rng.f64() - 0.5)));
    let (encoder, mut cells) =
        (OnlyEstimates(Projection::new(Resolution::MAX)), [CellIndex::MIN; 1000]);
    encode(InstructionSet::best(), encoder, Lat(&lats), Lng(&lngs), &mut cells).unwrap();
    assert!(!cells.contains(&CellIndex::MIN));
}
