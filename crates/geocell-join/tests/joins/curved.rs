//! Great circles and circles, beside tests that count no crossings.

use geocell_join::{Circle, Edges, Interior, LatLng, LatLngBounds, Polygon, Shape, Zones};
use geocell_kernel::vector::{cross, dot, from_place, to_place};
use proptest::prelude::*;

use crate::{ask, at};

/// Often near `center`, and otherwise anywhere.
fn near(center: LatLng, degrees: f64, random: &mut fastrand::Rng) -> LatLng {
    let reach = if random.u8(..4) == 0 { 9.0 } else { degrees.to_radians() };
    to_place(from_place(center).map(|axis| axis + reach * (random.f64() - 0.5)))
}

/// Whether a point is on the left of all edges.
fn is_within(corners: [LatLng; 3], point: LatLng) -> bool {
    let [a, b, c] = corners.map(from_place);
    [[a, b], [b, c], [c, a]]
        .into_iter()
        .all(|[from, to]| dot(cross(from, to), from_place(point)) > 0.0)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    #[test]
    fn triangles_circles_and_boxes_together(
        seed: u64,
        center in prop::sample::select(vec![at(10.0, 50.0), at(180.0, -5.0), at(0.0, 90.0), at(30.0, -89.0)]),
        degrees in prop::sample::select(&[0.01, 5.0, 90.0][..]),
    ) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut place = || near(center, degrees, &mut random);
        let triangles = [(); 20].map(|()| {
            let [a, b, c] = [place(), place(), place()];
            let turns_left = dot(cross(from_place(a), from_place(b)), from_place(c)) > 0.0;
            if turns_left { [a, b, c] } else { [a, c, b] }
        });
        let circles = [(); 20].map(|()| {
            let middle = place();
            Circle::new(middle, middle.distance_m(place())).unwrap()
        });
        let bounds = LatLngBounds::new(at(-100.0, -20.0), at(60.0, 60.0)).unwrap();
        let curved = |corners| Shape::from(Polygon::new(corners).with_interior(Interior::Left)).with_edges(Edges::GreatCircle);
        // The last zone is of all three kinds.
        let mixed = Shape::from_iter([bounds.into(), circles[0].into(), curved(triangles[0])]);
        let shapes = circles.map(Shape::from).into_iter().chain(triangles.map(curved)).chain([mixed]);
        let zones = Zones::new(shapes).unwrap();

        let points = Vec::from_iter((0..400).map(|_| place()).chain([at(180.0, 0.0), at(0.0, -90.0)]));
        for (&point, found) in points.iter().zip(ask(&zones, &points)) {
            let mut holds = Vec::from_iter(circles.iter().map(|circle| circle.contains(point)));
            holds.extend(triangles.iter().map(|&corners| is_within(corners, point)));
            holds.push(holds[0] || holds[20] || bounds.contains(point));
            prop_assert_eq!(found, Vec::from_iter((0..41).filter(|&zone| holds[zone])), "{}", point);
        }
        for (zone, corners) in (20..).zip(triangles) {
            prop_assert!(ask(&zones, &corners).iter().all(|found| found.contains(&zone)));
        }
    }
}

#[test]
fn neighbours_share_their_meridian() {
    let lune = |west: f64| {
        let corners =
            [at(west, -10.0), at(west + 10.0, -10.0), at(west + 10.0, 60.0), at(west, 60.0)];
        Shape::from(Polygon::new(corners)).with_edges(Edges::GreatCircle)
    };
    let zones = Zones::new([lune(170.0), lune(-180.0), lune(-170.0)]).unwrap();
    let points = [
        at(180.0, 33.3),
        at(-170.0, 0.1),
        at(-170.000_000_001, 0.1),
        at(10.0, -0.1),
        at(-170.0, 60.1),
    ];
    assert_eq!(ask(&zones, &points), [vec![0, 1], vec![1, 2], vec![1], vec![], vec![]]);
}
