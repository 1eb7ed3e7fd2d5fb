//! Distances, metrics, predicates and unions, as `xtask/scripts/measures.py` found them.

use proptest::prelude::*;
use s2_cell::{ChildPosition, EARTH_RADIUS_M};
use s2_region::{CellId, CellUnion, Error, Lat, LatLng, Level, Lng, Region};
use serde::Deserialize;
use test_support::{digest, json_lines, random_places};

use crate::{level, place, polygon};

type Degrees = (f64, f64);

#[test]
fn distances_and_child_positions() {
    #[derive(Deserialize)]
    struct Official {
        ends: [Degrees; 2],
        radians: f64,
        metres: f64,
        cell: u64,
        to_cell: f64,
        position: u8,
    }
    for official in json_lines::<Official>("measures/distances.jsonl") {
        let ([here, there], cell) = (official.ends.map(place), CellId::new(official.cell).unwrap());
        assert!((here.distance_radians(there) - official.radians).abs() < 2e-15, "{here} {there}");
        assert!((here.distance_m(there) - official.metres).abs() < 1e-6);
        assert!((cell.distance_radians(there) - official.to_cell).abs() < 1e-13, "{cell} {there}");
        let radians = LatLng::from_radians(Lat(here.lat_radians()), Lng(here.lng_radians()));
        assert!(radians.unwrap().distance_m(here) < 1e-8);

        let position = ChildPosition::new(official.position).unwrap();
        assert_eq!(cell.child_position(), Some(position));
        assert_eq!(cell.parent().unwrap().child(position), Some(cell));
    }
    assert_eq!(CellId::MIN.child(ChildPosition::MIN), None);
    assert!(CellId::all(Level::MIN).all(|face| face.child_position().is_none()));
}

#[test]
fn metrics() {
    #[derive(Deserialize)]
    struct Official {
        area: f64,
        edge: f64,
        width: f64,
    }
    for (level, official) in Level::all().zip(json_lines::<Official>("measures/levels.jsonl")) {
        let [edge, width] = [official.edge, official.width].map(|it| it * EARTH_RADIUS_M);
        assert!(
            (level.average_area_m2() / EARTH_RADIUS_M.powi(2) / official.area - 1.0).abs() < 1e-14
        );
        assert!((level.average_edge_length_m() / edge - 1.0).abs() < 1e-4);
        assert!((0.99..=1.0).contains(&(level.min_width_m() / width)));
        assert_eq!([0.71, 1.41].map(|it| Level::for_edge_length_m(it * edge)), [level; 2]);
        assert_eq!([0.51, 0.99].map(|it| Level::for_min_width_m(it * width)), [level; 2]);
    }
    assert_eq!([1e9, 0.0].map(Level::for_min_width_m), [Level::MIN, Level::MAX]);
}

#[test]
fn what_a_region_holds_and_meets() {
    #[derive(Deserialize)]
    struct Official {
        corners: Vec<Degrees>,
        center: Degrees,
        scale: f64,
        level: u8,
        points: u64,
        holds: u64,
        meets: u64,
    }
    for Official { corners, center, scale, level: at, points, holds, meets } in
        json_lines("measures/triangles.jsonl")
    {
        let beside =
            |&(north, east): &Degrees| place((center.0 + scale * north, center.1 + scale * east));
        let (region, asked) = (
            polygon(&vec![corners.clone()]),
            Vec::from_iter(random_places(400)[200..].iter().map(beside)),
        );
        let cells = || asked.iter().map(|&it| CellId::from_lat_lng(it, level(at)));
        assert_eq!(digest(asked.iter().map(|&it| region.contains(it).into())), points);
        assert_eq!(digest(cells().map(|it| region.contains_cell(it).into())), holds);
        assert_eq!(digest(region.with_interior(cells()).map(|(_, it)| it.into())), holds);
        assert_eq!(digest(cells().map(|it| region.intersects_cell(it).into())), meets);
        assert!(corners.into_iter().all(|corner| region.contains(place(corner))));
    }
    assert!(!Region::default().intersects_cell(CellId::MIN));
}

#[test]
fn bounds_and_rims_of_unions() {
    #[derive(Deserialize)]
    struct Official {
        cells: Vec<u64>,
        level: u8,
        expanded: u64,
        bounds: [Degrees; 2],
    }
    for official in json_lines::<Official>("measures/unions.jsonl") {
        let union: CellUnion = official.cells.iter().map(|&id| CellId::new(id).unwrap()).collect();
        let expanded = union.expanded(level(official.level)).unwrap();
        assert_eq!(digest(expanded.iter().map(u64::from)), official.expanded);

        let (ours, [(south, west), (north, east)]) = (union.bounds().unwrap(), official.bounds);
        let sides =
            [ours.south() - south, ours.north() - north, ours.west() - west, ours.east() - east];
        assert!(
            sides.iter().all(|off| ((off + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-9),
            "{ours:?}"
        );
    }
    assert_eq!(CellUnion::new().bounds(), None);
    let face = CellUnion::from_iter(CellId::all(Level::MIN).take(1));
    assert_eq!(face.expanded(Level::MAX), Err(Error::Rim(Level::MAX)));
    assert_eq!(face.expanded_by_distance(-1.0, Level::MAX), Err(Error::Radius(-1.0)));
}

proptest! {
    #[test]
    fn a_range_has_just_its_leaves(ends in prop::array::uniform2(0..6_u64 << 60), at in 0..=30_u8) {
        let [first, last] = ends.map(|it| CellId::new(2 * it + 1).unwrap().ancestor(level(at)).unwrap());
        let union = CellUnion::from_id_range(first..=last);
        let leaves: u64 = union.iter().map(|it| it.descendants(Level::MAX).remaining()).sum();
        let cells = (first.steps_to(last).unwrap() + 1).max(0).cast_unsigned();
        prop_assert_eq!(leaves, cells << (2 * (30 - at)));
        prop_assert!(first > last || (union.contains(first) && union.contains(last)));
        prop_assert_eq!(&union, &union.iter().collect());
    }

    #[test]
    fn a_union_grows_by_its_distance_and_is_its_own_region(
        lat in -90.0..=90.0, lng in -180.0..180.0, power in 0.0..7.4, at in 0..14_u8,
    ) {
        let (center, metres) = (place((lat, lng)), 10_f64.powf(power));
        let spot = CellUnion::from_iter([CellId::from_lat_lng(center, Level::MAX)]);
        let grown = spot.expanded_by_distance(metres, level(at))?;
        let fine = level(Level::for_min_width_m(metres).get() + 2);
        prop_assert!(Region::cap(center, metres)?.cells(fine).all(|cell| grown.contains(cell)));

        let (region, rim) = (Region::from(grown.clone()), grown.iter().map(CellId::level).max().unwrap());
        prop_assert!(region.contains(center));
        prop_assert_eq!(&grown, &region.cells(rim).collect());
        prop_assert_eq!(&grown, &region.interior_cells(rim).collect());
    }
}
