//! Along a border, a cell is all the places that are given that cell.

use std::collections::HashMap;

use h3_grid::{
    CellIndex, Containment, Edges, LatLng, Polygon, Shape, cover, cover_with_interior, fill,
    prelude::*,
};
use proptest::prelude::*;

use crate::{cell, cell_at, place, resolution};

fn rectangle([south, west, north, east]: [f64; 4]) -> [LatLng; 4] {
    [(south, west), (south, east), (north, east), (north, west)].map(place)
}

/// Each cell that overlaps a shape, and whether it is interior. Those are just the cells inside.
fn overlapping(shape: &Shape, fine: u8) -> HashMap<CellIndex, bool> {
    let cells =
        HashMap::from_iter(cover_with_interior(shape, resolution(fine), Containment::Overlap));
    let inside = Vec::from_iter(cover(shape, resolution(fine), Containment::Inside));
    assert_eq!(inside.len(), cells.values().filter(|&&is_interior| is_interior).count());
    assert!(inside.iter().all(|cell| cells[cell]));
    cells
}

#[test]
fn a_cell_whose_edge_bulges_over_the_border_is_not_interior() {
    let bulging = cell("81127ffffffffff");
    assert_eq!(cell_at((59.564, -106.978), resolution(1)), bulging);
    assert!(bulging.boundary().iter().all(|corner| corner.lat() < 59.521));

    let below = Polygon::new(rectangle([44.0, -121.0, 59.521, -91.0]));
    assert_eq!(overlapping(&below.into(), 1).get(&bulging), Some(&false));
    let above = Polygon::new(rectangle([59.53, -121.0, 65.0, -91.0]));
    assert_eq!(overlapping(&above.into(), 1).get(&bulging), Some(&false));
}

#[test]
fn a_hole_only_takes_away() {
    let shell = Polygon::new(rectangle([50.0, 10.0, 51.0, 11.0]));
    let holed = [shell.with_hole(rectangle([50.3, 10.5, 50.7, 11.5]))];
    let lats = [50.0, 50.0, 50.3, 50.3, 50.7, 50.7, 51.0, 51.0];
    let lngs = [10.0, 11.0, 11.0, 10.5, 10.5, 11.0, 11.0, 10.0];
    let notched = [Polygon::new(lats.into_iter().zip(lngs).map(place))];
    let twice = [holed[0].clone().with_hole(rectangle([50.4, 10.6, 50.6, 10.9]))];

    assert_eq!(fill(&holed, resolution(6), Containment::Center).count(), 190);
    for mode in crate::MODES {
        for polygon in [&holed, &twice] {
            assert!(fill(polygon, resolution(6), mode).eq(fill(&notched, resolution(6), mode)));
        }
    }
}

/// The point at a share of the great circle between two.
fn on_the_arc(ends: [LatLng; 2], share: f64) -> (f64, f64) {
    let [a, b] = ends.map(|end| {
        let (lat, lng) = (end.lat().to_radians(), end.lng().to_radians());
        [lat.cos() * lng.cos(), lat.cos() * lng.sin(), lat.sin()]
    });
    let [x, y, z] = [0, 1, 2].map(|axis| a[axis] + share * (b[axis] - a[axis]));
    (z.atan2(x.hypot(y)).to_degrees(), y.atan2(x).to_degrees())
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(96))]

    #[test]
    fn each_point_of_a_border_has_a_cell_that_is_not_interior(
        fine in 0..=15_u8,
        (lat, lng) in (-84.0..30.0, -180.0..180.0),
        is_north: bool,
        steps in prop::array::uniform3((0.0..4.0, 0.0..4.0)),
        edges in prop::sample::select(vec![Edges::Straight, Edges::GreatCircle]),
    ) {
        let (edge, sign) = (resolution(fine).average_edge_length_m() / 111e3, if is_north { -1.0 } else { 1.0 });
        let corners = steps.map(|(north, east): (f64, f64)| (sign * (lat + north * edge), lng + east * edge));
        let cells = overlapping(&Shape::from(Polygon::new(corners.map(place))).with_edges(edges), fine);
        for (from, to) in corners.into_iter().zip([1, 2, 0].map(|next| corners[next])) {
            for share in (0..=2000).map(|step| f64::from(step) / 2000.0) {
                let point = if edges == Edges::Straight {
                    (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
                } else {
                    on_the_arc([from, to].map(place), share)
                };
                prop_assert_eq!(cells.get(&cell_at(point, resolution(fine))), Some(&false), "{:?}", point);
            }
        }
    }
}
