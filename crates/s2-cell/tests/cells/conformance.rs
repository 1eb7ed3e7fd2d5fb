//! Millions of answers of the official library. These are ignored by default: some need the corpus,
//! and the others a sine and cosine that round as the GNU C library's do.

use s2_cell::{CellId, FaceSt, FaceUv, Lat, LatLng, Level, Lng, Xyz, decode_batch, encode_batch};
use test_support::{assert_digest, corpus_rows, random_places, round_places};

use crate::{assert_near, leaf, level, place};

/// Checks the leaves of some places, one at a time and as a batch.
fn assert_leaves(suite: &str, places: Vec<(f64, f64)>) {
    let singles = places.iter().map(|&degrees| leaf(place(degrees)).get());
    assert_digest("s2/digests.txt", suite, singles);

    let (lats, lngs): (Vec<_>, Vec<_>) = places.into_iter().unzip();
    let mut cells = vec![CellId::MIN; lats.len()];
    encode_batch(Lat(&lats), Lng(&lngs), Level::MAX, &mut cells).unwrap();
    assert_digest("s2/digests.txt", suite, cells.into_iter().map(CellId::get));
}

fn cells_of_all_levels() -> impl Iterator<Item = CellId> {
    let places = random_places(100_000).into_iter().map(place);
    places.zip(Level::all().cycle()).map(|(point, level)| CellId::from_lat_lng(point, level))
}

#[test]
#[ignore = "conformance"]
fn a_million_random_places() {
    assert_leaves("random", random_places(1_000_000));
}

#[test]
#[ignore = "conformance"]
fn every_quarter_of_a_degree() {
    assert_leaves("round", round_places());
}

#[test]
#[ignore = "conformance"]
fn the_corners_of_cells() {
    let corners = cells_of_all_levels().flat_map(CellId::boundary);
    assert_leaves("corners", corners.map(|corner| (corner.lat(), corner.lng())).collect());
}

#[test]
#[ignore = "conformance"]
fn the_coordinate_spaces_give_the_official_bits() {
    let center = |cell: CellId| Xyz::from(FaceUv::from(FaceSt::from(cell.center_si_ti())));
    let centers = cells_of_all_levels().map(center).map(LatLng::from);
    let bits = centers.flat_map(|center| [center.lat(), center.lng()]).map(f64::to_bits);
    assert_digest("s2/digests.txt", "centers", bits);
}

#[test]
#[ignore = "conformance"]
fn corpus_encodes() {
    for [lat, lng, depth, id, token] in corpus_rows("s2/encode.csv.gz") {
        let point = place((lat.parse().unwrap(), lng.parse().unwrap()));
        let cell = CellId::from_lat_lng(point, level(depth.parse().unwrap()));
        assert_eq!((cell.get().to_string(), cell.to_string()), (id, token), "{point}");
    }
}

#[test]
#[ignore = "conformance"]
fn corpus_decodes() {
    let rows = corpus_rows::<5>("s2/decode.csv.gz");
    let cells: Vec<CellId> = rows.iter().map(|[_, token, ..]| token.parse().unwrap()).collect();
    let (mut lats, mut lngs) = (vec![0.0; cells.len()], vec![0.0; cells.len()]);
    decode_batch(&cells, Lat(&mut lats), Lng(&mut lngs)).unwrap();
    for (index, [id, _, lat, lng, depth]) in rows.into_iter().enumerate() {
        let cell = cells[index];
        assert_eq!((cell.get().to_string(), cell.level().to_string()), (id, depth));
        // The corpus comes from a release that kept the sign of a zero, and so spelled the
        // longitude of the poles and of face 3 in another way.
        let official = match (lat.parse().unwrap(), lng.parse().unwrap()) {
            (lat @ (90.0 | -90.0), _) => (lat, 0.0),
            (lat, -180.0) => (lat, 180.0),
            other => other,
        };
        assert_near(cell.center(), official, 1e-13);
        assert_eq!(place((lats[index], lngs[index])), cell.center());
    }
}
