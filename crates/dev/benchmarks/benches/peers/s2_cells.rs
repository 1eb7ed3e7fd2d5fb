//! S2 leaves of uniform random points, against the crates `s2` and `s2rst`.

use std::hint::black_box;

use criterion::Criterion;
use s2::cellid::CellID as S2Cell;
use s2_cell::{CellId, Lat, LatLng, Level, Lng, decode_batch, encode_batch};
use s2rst::s2::CellId as RstCell;

use crate::{Job, POINTS, fill, uniform_points};

fn encode(&(lat, lng): &(f64, f64)) -> CellId {
    CellId::from_lat_lng(LatLng::new(Lat(lat), Lng(lng)).unwrap(), Level::MAX)
}

fn encode_s2(&(lat, lng): &(f64, f64)) -> S2Cell {
    s2::latlng::LatLng::from_degrees(lat, lng).into()
}

fn encode_rst(&(lat, lng): &(f64, f64)) -> RstCell {
    RstCell::from_lat_lng(&s2rst::s2::LatLng::from_degrees(lat, lng))
}

fn decode_s2(cell: CellId) -> (f64, f64) {
    let center = s2::latlng::LatLng::from(S2Cell(cell.get()));
    (center.lat.deg(), center.lng.deg())
}

fn decode_rst(cell: CellId) -> (f64, f64) {
    let center = RstCell::from(cell.get()).to_lat_lng();
    (center.lat.degrees(), center.lng.degrees())
}

pub(crate) fn bench(criterion: &mut Criterion) {
    let points = uniform_points(POINTS);
    let cells: Vec<_> = points.iter().map(encode).collect();
    let tokens: Vec<_> = cells.iter().map(CellId::to_string).collect();
    check(&points, &cells);
    batches(criterion, &points, &cells);

    Job::new(criterion, "s2/encode", POINTS)
        .each("geocell", &points, encode)
        .each("s2", &points, encode_s2)
        .each("s2rst", &points, encode_rst);
    Job::new(criterion, "s2/decode", POINTS)
        .each("geocell", &cells, |cell| cell.center())
        .each("s2", &cells, |&cell| decode_s2(cell))
        .each("s2rst", &cells, |&cell| decode_rst(cell));
    Job::new(criterion, "s2/to_token", POINTS)
        .each("geocell", &cells, |cell| black_box(cell.to_token().as_str()).len())
        .each("s2", &cells, |cell| black_box(S2Cell(cell.get()).to_token().as_str()).len())
        .each("s2rst", &cells, |cell| {
            black_box(RstCell::from(cell.get()).to_token().as_str()).len()
        });
    Job::new(criterion, "s2/from_token", POINTS)
        .each("geocell", &tokens, |token| token.parse::<CellId>().ok())
        .each("s2", &tokens, |token| S2Cell::from_token(token))
        .each("s2rst", &tokens, |token| RstCell::from_token(token));
    Job::new(criterion, "s2/edge_neighbors", POINTS)
        .each("geocell", &cells, |cell| cell.edge_neighbors())
        .each("s2", &cells, |cell| S2Cell(cell.get()).edge_neighbors())
        .each("s2rst", &cells, |cell| RstCell::from(cell.get()).edge_neighbors());
}

fn batches(criterion: &mut Criterion, points: &[(f64, f64)], cells: &[CellId]) {
    let (mut lats, mut lngs): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let (mut ours, mut ids, mut centers) = (cells.to_vec(), vec![0; POINTS], points.to_vec());
    Job::new(criterion, "s2/encode_batch", POINTS)
        .whole("geocell", || {
            encode_batch(Lat(&lats), Lng(&lngs), Level::MAX, black_box(&mut ours)).unwrap();
        })
        .whole("s2", || fill(&mut ids, points, |point| encode_s2(point).0))
        .whole("s2rst", || fill(&mut ids, points, |point| encode_rst(point).id()));
    assert_eq!(ours, cells);
    Job::new(criterion, "s2/decode_batch", POINTS)
        .whole("geocell", || {
            decode_batch(cells, Lat(black_box(&mut lats)), Lng(black_box(&mut lngs))).unwrap();
        })
        .whole("s2", || fill(&mut centers, cells, |&cell| decode_s2(cell)))
        .whole("s2rst", || fill(&mut centers, cells, |&cell| decode_rst(cell)));
}

fn check(points: &[(f64, f64)], cells: &[CellId]) {
    for (point, &cell) in points.iter().zip(cells) {
        let (s2, rst) = (encode_s2(point), encode_rst(point));
        assert_eq!([s2.0, rst.id()], [cell.get(); 2]);
        assert_eq!([s2.to_token(), rst.to_token()], [cell.to_token().as_str(); 2]);
        let neighbors = cell.edge_neighbors().map(CellId::get);
        assert_eq!(
            [s2.edge_neighbors().map(|it| it.0), rst.edge_neighbors().map(RstCell::id)],
            [neighbors; 2]
        );
        for (lat, lng) in [decode_s2(cell), decode_rst(cell)] {
            assert!(
                (lat - cell.center().lat()).abs().max((lng - cell.center().lng()).abs()) < 1e-12
            );
        }
    }
}
