//! Shapes that are meant on the flat map.

use proptest::prelude::*;
use s2_region::{CellId, CellUnion, Edges, LatLng, Level, Polygon, Region, Shape};

use crate::{level, place, polygon};

/// Counts crossings to the east of a point, on the map as it is drawn.
fn is_enclosed(ring: &[(f64, f64)], point: LatLng) -> bool {
    let (lat, edges) = (point.lat(), ring.iter().zip(ring.iter().cycle().skip(1)));
    let crossed = edges.filter(|(a, b)| (a.0 > lat) != (b.0 > lat));
    let lngs = crossed.map(|(a, b)| a.1 + (lat - a.0) / (b.0 - a.0) * (b.1 - a.1));
    lngs.filter(|&lng| lng > point.lng()).count() % 2 == 1
}

fn straight(shape: Shape) -> Region {
    Region::shape(&shape.with_edges(Edges::Straight)).unwrap()
}

#[test]
fn rings_that_only_the_map_can_mean() {
    let world = vec![(-90.0, -180.0), (-90.0, 180.0), (90.0, 180.0), (90.0, -180.0)];
    assert_eq!(polygon(&vec![world.clone()]).interior_cells(level(6)).count(), 24_576);

    let band = vec![(-21.0, -180.0), (-21.0, 180.0), (22.0, 180.0), (22.0, -180.0)];
    let cap = vec![(61.0, -180.0), (71.0, 0.0), (61.0, 180.0), (90.0, 180.0), (90.0, -180.0)];
    let large = vec![
        (-70.0, -170.0),
        (-80.0, 0.0),
        (-70.0, 170.0),
        (70.0, 170.0),
        (80.0, 0.0),
        (70.0, -170.0),
    ];
    let island = vec![(11.0, -11.0), (11.0, 33.0), (33.0, 11.0)];
    for rings in [vec![band], vec![cap], vec![large], vec![world, island]] {
        let region = polygon(&rings);
        let touching = CellUnion::from_iter(region.cells(level(4)));
        let inside = CellUnion::from_iter(region.interior_cells(level(4)));
        for cell in CellId::all(level(6)) {
            let is_held = rings.iter().filter(|ring| is_enclosed(ring, cell.center())).count() == 1;
            assert_eq!(region.contains(cell.center()), is_held, "{cell}");
            assert!(if is_held { touching.contains(cell) } else { !inside.contains(cell) });
        }
        assert!(inside.area_steradians() > touching.area_steradians() / 2.0);
    }
}

#[test]
fn a_line_from_side_to_side_goes_right_round() {
    let parallel = Region::line(&[(60.0, -180.0), (60.0, 180.0)].map(place)).unwrap();
    assert!((-180..180).all(|lng| parallel.contains(place((60.0, lng.into())))));
    let crossing = [(60.0, 170.0), (60.0, 180.0), (60.0, -180.0), (60.0, -170.0)];
    assert!(!Region::line(&crossing.map(place)).unwrap().contains(place((60.0, 0.0))));
}

#[test]
fn the_gap_between_the_kinds_of_edges() {
    // The great circle's top is at atan(tan 41° / cos 3.5°), which is 0.052987° further north.
    let edge = Shape::line([(41.0, -109.05), (41.0, -102.05)].map(place));
    assert!((edge.edge_gap_m() - 5892.0).abs() < 2.0, "{}", edge.edge_gap_m());
    assert_eq!(edge.with_edges(Edges::GreatCircle).edge_gap_m(), 0.0);
}

proptest! {
    /// The cells of a straight line are those of its points, which halving finds.
    #[test]
    fn a_straight_line_has_the_cells_of_its_points(
        lat in prop_oneof![-90.0..90.0, 88.0..90.0], lng in -180.0..180.0, steps in (-1.0..1.0, -1.0..1.0), at in 2..=30_u8,
    ) {
        let size = (1000.0 / f64::from(1_u32 << at)).min(170.0);
        let end: (f64, f64) = (f64::clamp(lat + size * steps.0, -89.99, 89.99), lng + size * steps.1);
        let along = |share: f64| place((lat + share * (end.0 - lat), lng + share * (end.1 - lng)));
        let mut expected = test_support::values_along(4000, |it| CellId::from_lat_lng(along(it), level(at)));
        expected.sort_unstable();
        expected.dedup();
        let region = straight(Shape::line([along(0.0), along(1.0)]));
        prop_assert_eq!(Vec::from_iter(region.cells(level(at))), expected);
    }

    #[test]
    fn a_straight_triangle_parts_inside_from_outside(corners in prop::array::uniform3((-90.0..90.0, -89.0..89.0))) {
        let region = straight(Polygon::new(corners.map(place)).into());
        for (cell, is_interior) in region.with_interior(CellId::all(level(3))) {
            let held = cell.descendants(Level::new(5)?).filter(|it| is_enclosed(&corners, it.center())).count();
            prop_assert!(!is_interior || held == 16);
            prop_assert!(held == 0 || region.intersects_cell(cell));
        }
    }
}
