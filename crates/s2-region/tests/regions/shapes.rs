use proptest::prelude::*;
use s2_cell::Xyz;
use s2_region::{
    CellId, CellUnion, Coverer, Interior, LatLng, LatLngBounds, Level, Polygon, Region,
};
use test_support::{Rings, corpus_shapes, countries};

use crate::{level, place, polygon};

fn cells(ring: &[(f64, f64)], at: u8) -> Vec<CellId> {
    polygon(&vec![ring.to_vec()]).cells(level(at)).collect()
}

fn holds(region: &Region, at: u8, degrees: (f64, f64)) -> bool {
    region.cells(level(at)).any(|cell| cell == CellId::from_lat_lng(place(degrees), level(at)))
}

/// Whether rings part a point from the opposite one, by the angles that their edges span there.
fn is_enclosed(rings: &Rings, point: LatLng) -> bool {
    let (lat, lng) = (point.lat().to_radians(), point.lng().to_radians());
    let bearing = |&(to_lat, to_lng): &(f64, f64)| {
        let (to_lat, east) = (to_lat.to_radians(), to_lng.to_radians() - lng);
        (east.sin() * to_lat.cos())
            .atan2(lat.cos() * to_lat.sin() - lat.sin() * to_lat.cos() * east.cos())
    };
    let turns = rings.iter().map(|ring| {
        let bearings: Vec<_> = ring.iter().chain(ring.first()).map(bearing).collect();
        let angles = bearings.array_windows().map(|[a, b]| (b - a).sin().atan2((b - a).cos()));
        (angles.sum::<f64>() / std::f64::consts::TAU).round() as i64
    });
    turns.sum::<i64>() % 2 != 0
}

/// Every vertex is covered. Of the cells around, none with its centre inside is missed, and none
/// with its centre outside is interior.
fn assert_like_brute_force(rings: &Rings) {
    let region = polygon(rings);
    let covering = CellUnion::from_iter(Coverer::new().max_cells(40).covering(&region).unwrap());
    for &vertex in rings.iter().flatten() {
        assert!(covering.contains(CellId::from_lat_lng(place(vertex), Level::MAX)), "{vertex:?}");
    }
    let interior = CellUnion::from_iter(
        Coverer::new().max_cells(10).max_level(level(13)).interior_covering(&region).unwrap(),
    );
    assert!(
        interior.cells().iter().all(|cell| is_enclosed(rings, cell.center())),
        "{:?}",
        rings[0][0]
    );
    let outside = covering
        .cells()
        .iter()
        .filter(|it| it.level().get() > 2)
        .flat_map(|cell| cell.edge_neighbors());
    let outside = outside.filter(|&cell| !covering.intersects(cell));
    assert!(outside.step_by(5).all(|cell| !is_enclosed(rings, cell.center())), "{:?}", rings[0][0]);
}

#[test]
fn every_part_of_every_country_at_110m() {
    countries("110m").iter().flat_map(|it| &it.parts).for_each(assert_like_brute_force);
}

#[test]
#[ignore = "conformance"]
fn every_part_of_every_country_at_10m() {
    countries("10m").iter().flat_map(|it| &it.parts).for_each(assert_like_brute_force);
}

#[test]
#[ignore = "conformance"]
fn corpus_polygons() {
    let is_half = |rings: &Rings| rings[0][0].0.abs() == 90.0;
    for rings in corpus_shapes() {
        if is_half(&rings) {
            let area =
                CellUnion::from_iter(polygon(&rings).interior_cells(level(6))).area_steradians();
            assert!((6.0..6.29).contains(&area));
        } else {
            assert_like_brute_force(&rings);
        }
    }
}

#[test]
fn a_shape_across_the_antimeridian_in_each_spelling() {
    let spelled = |seam: f64, east: f64| {
        cells(&[(1.0, 177.0), (1.0, seam), (1.0, east), (4.0, east), (4.0, 177.0)], 8)
    };
    assert!((100..200).contains(&(spelled(180.0, -177.0).len() / 2)));
    assert_eq!(spelled(180.0, -177.0), spelled(-180.0, 183.0));
}

#[test]
fn rings_round_a_pole_and_halves_of_the_globe() {
    let ring = [(70.0, 0.0), (70.0, -120.0), (70.0, 120.0)];
    let sided =
        |interior| Region::polygon(&Polygon::new(ring.map(place)).with_interior(interior)).unwrap();
    let poles = |region: Region| [90.0, -90.0].map(|lat| holds(&region, 5, (lat, 0.0)));
    assert_eq!(poles(sided(Interior::Smaller)), [true, false]);
    assert_eq!(poles(sided(Interior::Left)), [false, true]);

    for side in [-180.0, 180.0] {
        let half = polygon(&vec![vec![(-90.0, side), (90.0, side), (90.0, 0.0), (-90.0, 0.0)]]);
        assert!(holds(&half, 4, (0.0, side / 2.0)) && !holds(&half, 4, (0.0, -side / 2.0)));
    }
}

#[test]
fn a_ring_that_crosses_itself_holds_both_loops() {
    let bow = polygon(&vec![vec![(0.0, 0.0), (10.0, 10.0), (0.0, 10.0), (10.0, 0.0)]]);
    assert_eq!(
        [(5.0, 1.0), (5.0, 9.0), (1.0, 5.0)].map(|it| holds(&bow, 8, it)),
        [true, true, false]
    );
}

#[test]
fn errors() {
    let world = Region::from(LatLngBounds::WORLD);
    let errors = [
        Region::cap(place((0.0, 0.0)), f64::NAN).err(),
        Region::line(&[(10.0, 0.0), (-10.0, 180.0)].map(place)).err(),
        Coverer::new().min_level(level(9)).max_level(level(8)).covering(&world).err(),
        Coverer::new().level_step(0).covering(&world).err(),
        Coverer::new().min_level(Level::MAX).covering(&world).err(),
    ];
    insta::assert_snapshot!(errors.map(|error| error.unwrap().to_string()).join("\n"));
}

proptest! {
    /// Round coordinates put vertices and edges on the corners, edges and centres of cells.
    #[test]
    fn winding_and_repeats_change_nothing(
        corner in (-3..=2, -12..12), steps in prop::collection::vec((0..3, 0..3), 3..6), size in prop_oneof![Just(15.0), Just(1e-7)],
    ) {
        let vertex = |&(north, east): &(i32, i32)| (15.0 * f64::from(corner.0) + size * f64::from(north), 15.0 * f64::from(corner.1) + size * f64::from(east));
        let (ring, at): (Vec<_>, _) = (steps.iter().map(vertex).collect(), if size > 1.0 { 5 } else { 30 });
        let doubled: Vec<_> = ring.iter().rev().chain(ring.last()).flat_map(|&it| [it, it]).collect();
        prop_assert_eq!(cells(&ring, at), cells(&doubled, at));
        let inside = polygon(&vec![ring.clone()]);
        prop_assert!(inside.interior_cells(level(at)).all(|cell| is_enclosed(&vec![ring.clone()], cell.center())));
        prop_assert!(ring.iter().all(|&vertex| holds(&inside, at, vertex)));
    }

    #[test]
    fn a_cap_of_any_size_parts_near_from_far(lat in -90.0..=90.0, lng in -180.0..180.0, radians in 0.0..3.3_f64) {
        let cap = Region::cap(place((lat, lng)), radians * s2_cell::EARTH_RADIUS_M)?;
        let (touching, inside): (CellUnion, CellUnion) = (cap.cells(level(2)).collect(), cap.interior_cells(level(2)).collect());
        let center = Xyz::from(place((lat, lng))).to_array();
        for cell in CellId::all(level(4)) {
            let cosine: f64 = cell.center_xyz().to_array().iter().zip(center).map(|(a, b)| a * b).sum();
            let is_right = if cosine.acos() < radians { touching.contains(cell) } else { !inside.contains(cell) };
            prop_assert!(is_right, "{}", cell);
        }
    }
}
