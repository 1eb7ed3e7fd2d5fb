//! H3 cells of resolution 9 at uniform random points, against the crate `h3o`.

use std::{cell::RefCell, fmt::Write, hint::black_box};

use criterion::Criterion;
use h3_grid::{CellIndex, Lat, LatLng, Lng, Resolution, decode_batch, encode_batch, prelude::*};
use h3o::CellIndex as PeerCell;

use crate::{Job, POINTS, fill, uniform_points};

const NINE: Resolution = match Resolution::new(9) {
    Ok(resolution) => resolution,
    Err(_) => unreachable!(),
};

fn encode(&(lat, lng): &(f64, f64)) -> CellIndex {
    CellIndex::from_lat_lng(LatLng::new(Lat(lat), Lng(lng)).unwrap(), NINE)
}

fn encode_peer(&(lat, lng): &(f64, f64)) -> PeerCell {
    h3o::LatLng::new(lat, lng).unwrap().to_cell(h3o::Resolution::Nine)
}

fn decode_peer(cell: PeerCell) -> (f64, f64) {
    let center = h3o::LatLng::from(cell);
    (center.lat(), center.lng())
}

/// Makes every item be worked out, and stores none.
fn visit<T>(items: impl Iterator<Item = T>) {
    items.for_each(|item| drop(black_box(item)));
}

/// Whether two lists have the same indexes, in any order.
fn same(
    ours: impl IntoIterator<Item = CellIndex>,
    peer: impl IntoIterator<Item = PeerCell>,
) -> bool {
    let mut lists: [Vec<u64>; 2] =
        [ours.into_iter().map(u64::from).collect(), peer.into_iter().map(u64::from).collect()];
    lists[0].sort_unstable();
    lists[1].sort_unstable();
    lists[0] == lists[1]
}

pub(crate) fn bench(criterion: &mut Criterion) {
    let points = uniform_points(POINTS);
    let (ours, peer): (Vec<_>, Vec<_>) =
        points.iter().map(|it| (encode(it), encode_peer(it))).unzip();
    for (&ours, &peer) in ours.iter().zip(&peer) {
        assert_eq!(ours.to_string(), peer.to_string());
        assert!((ours.center().lat() - decode_peer(peer).0).abs() < 1e-10);
        assert_eq!(ours.boundary().len(), peer.boundary().len());
        assert!(same(ours.disk(5), peer.grid_disk::<Vec<_>>(5)));
    }
    geometry(criterion, &points, &ours, &peer);
    text(criterion, &ours, &peer);
    sets(criterion, &ours[..4096], &peer[..4096]);
}

fn geometry(
    criterion: &mut Criterion,
    points: &[(f64, f64)],
    ours: &[CellIndex],
    peer: &[PeerCell],
) {
    let (mut lats, mut lngs): (Vec<_>, Vec<_>) = points.iter().copied().unzip();
    let (mut our_cells, mut peer_cells, mut centers) =
        (ours.to_vec(), peer.to_vec(), points.to_vec());
    Job::new(criterion, "h3/encode_batch", POINTS)
        .whole("geocell", || encode_batch(Lat(&lats), Lng(&lngs), NINE, black_box(&mut our_cells)))
        .whole("h3o", || fill(&mut peer_cells, points, encode_peer));
    assert_eq!(our_cells, ours);
    Job::new(criterion, "h3/decode_batch", POINTS)
        .whole("geocell", || {
            decode_batch(ours, Lat(black_box(&mut lats)), Lng(black_box(&mut lngs)))
        })
        .whole("h3o", || fill(&mut centers, peer, |&cell| decode_peer(cell)));
    Job::new(criterion, "h3/encode", POINTS).each("geocell", points, encode).each(
        "h3o",
        points,
        encode_peer,
    );
    Job::new(criterion, "h3/decode", POINTS).each("geocell", ours, |cell| cell.center()).each(
        "h3o",
        peer,
        |&cell| decode_peer(cell),
    );
    Job::new(criterion, "h3/boundary", POINTS).each("geocell", ours, |cell| cell.boundary()).each(
        "h3o",
        peer,
        |cell| cell.boundary(),
    );
}

fn text(criterion: &mut Criterion, ours: &[CellIndex], peer: &[PeerCell]) {
    let (texts, numbers): (Vec<_>, Vec<_>) =
        ours.iter().map(|it| (it.to_string(), it.get())).unzip();
    Job::new(criterion, "h3/parse", POINTS)
        .each("geocell", &texts, |text| text.parse::<CellIndex>().ok())
        .each("h3o", &texts, |text| text.parse::<PeerCell>().ok());
    Job::new(criterion, "h3/validate", POINTS)
        .each("geocell", &numbers, |&bits| CellIndex::new(bits).ok())
        .each("h3o", &numbers, |&bits| PeerCell::try_from(bits).ok());

    // The peer writes into a string that it does not have to allocate.
    let buffer = RefCell::new(String::new());
    Job::new(criterion, "h3/format", POINTS)
        .each("geocell", ours, |cell| black_box(cell.to_text().as_str()).len())
        .each("h3o", peer, |cell| {
            let mut buffer = buffer.borrow_mut();
            buffer.clear();
            write!(buffer, "{cell}").unwrap();
            black_box(buffer.as_str()).len()
        });
}

fn sets(criterion: &mut Criterion, ours: &[CellIndex], peer: &[PeerCell]) {
    // The peer's fast disk gives up at a pentagon, which these cells are not near.
    Job::new(criterion, "h3/disk", ours.len())
        .each("geocell", ours, |cell| visit(cell.disk(5)))
        .each("h3o", peer, |cell| visit(cell.grid_disk_fast(5)));

    let twelve = Resolution::new(12).unwrap();
    assert!(same(ours[0].descendants(twelve), peer[0].children(h3o::Resolution::Twelve)));
    Job::new(criterion, "h3/children", ours.len())
        .each("geocell", ours, |cell| visit(cell.descendants(twelve)))
        .each("h3o", peer, |cell| visit(cell.children(h3o::Resolution::Twelve)));

    let ours: Vec<_> = ours[0].disk(200).collect();
    let peer: Vec<_> = ours.iter().map(|cell| PeerCell::try_from(cell.get()).unwrap()).collect();
    let compact_peer = || {
        let mut cells = peer.clone();
        PeerCell::compact(&mut cells).map(|()| cells).unwrap()
    };
    assert!(same(h3_grid::compact(ours.clone()), compact_peer()));
    Job::new(criterion, "h3/compact", ours.len())
        .whole("geocell", || h3_grid::compact(ours.clone()))
        .whole("h3o", compact_peer);
}
