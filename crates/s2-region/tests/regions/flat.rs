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

#[cfg(feature = "geo-types")]
#[test]
fn a_geometry_has_straight_edges_by_every_way_in() {
    use s2_region::{Lat, LatLngBounds, Lng};

    let theirs = geo_types::Rect::new((-109.05, 37.0), (-102.05, 41.0)).to_polygon();
    let geometry = geo_types::Geometry::from(theirs.clone());
    let ours = Polygon::try_from(&theirs).unwrap();
    let bounds = LatLngBounds::from_sides(Lat([37.0, 41.0]), Lng([-109.05, -102.05])).unwrap();
    let regions = [
        Region::try_from(&geometry),
        Region::shape(&Shape::try_from(&geometry).unwrap()),
        Region::polygon(&ours),
        Region::shape(&ours.clone().into()),
        Region::polygon(&bounds.into()),
    ];
    assert_eq!(regions.map(|region| region.unwrap().cells(level(12)).count()), [59_340; 5]);

    let near_the_border = place((37.02, -105.5));
    let by_hand = Shape::from(Polygon::new(ours.exterior().to_vec()));
    for curved in [by_hand, Shape::from(ours).with_edges(Edges::GreatCircle)] {
        assert!(!Region::shape(&curved).unwrap().contains(near_the_border));
    }
}

#[test]
fn a_hole_only_takes_away() {
    let ring = |south, west, north, east| {
        [(south, west), (south, east), (north, east), (north, west)].map(place)
    };
    let holed = Polygon::new(ring(50.0, 10.0, 51.0, 11.0))
        .with_hole(ring(50.3, 10.5, 50.7, 11.5))
        .with_hole(ring(50.4, 10.3, 50.6, 10.8));
    for edges in [Edges::Straight, Edges::GreatCircle] {
        let region = Region::shape(&Shape::from(holed.clone()).with_edges(edges)).unwrap();
        let touching = CellUnion::from_iter(region.cells(level(11)));
        let inside = CellUnion::from_iter(region.interior_cells(level(11)));
        for (lng, is_held) in
            [(10.15, true), (10.4, false), (10.65, false), (11.25, false), (11.5, false)]
        {
            let point = place((50.5, lng));
            let cell = CellId::from_lat_lng(point, level(11));
            assert_eq!(
                [region.contains(point), touching.contains(cell), inside.contains(cell)],
                [is_held; 3],
                "{edges:?} {lng}"
            );
        }
    }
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
