//! Straight edges beside integer arithmetic, which casts its ray to the west.

use std::{cmp::Ordering, num::NonZero};

use geocell_join::{LatLng, Polygon, Shape, Zones};
use proptest::prelude::*;

use crate::{ask, at};

/// Every float from 1 to 64 is a whole number of these.
const UNIT: f64 = f64::EPSILON;

fn whole(place: LatLng) -> [i128; 2] {
    [place.lng(), place.lat()].map(|degrees| (degrees / UNIT) as i128)
}

/// `Less` is inside a ring, and `Equal` is on it.
fn side(ring: &[LatLng], point: LatLng) -> Ordering {
    let [x, y] = whole(point);
    let mut is_inside = false;
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let [[ax, ay], [bx, by]] =
            [from, to].map(whole).map(|[own_x, own_y]| [own_x - x, own_y - y]);
        let turn = ax * by - ay * bx;
        if turn == 0 && ax * bx <= 0 && ay * by <= 0 {
            return Ordering::Equal;
        }
        is_inside ^= (ay > 0) != (by > 0) && (turn < 0) == (by > 0);
    }
    if is_inside { Ordering::Less } else { Ordering::Greater }
}

fn holds(polygon: &Polygon, point: LatLng) -> bool {
    match side(polygon.exterior(), point) {
        Ordering::Less => polygon.holes().all(|hole| side(hole, point).is_ge()),
        other => other.is_eq(),
    }
}

fn check(zones: &[Vec<Polygon>], points: &[LatLng]) {
    let shapes = zones.iter().map(|parts| Shape::from_iter(parts.iter().cloned().map(Shape::from)));
    let threads = NonZero::<usize>::MIN.saturating_add(zones.len() % 3);
    let found = ask(&Zones::with_threads(shapes, threads).unwrap(), points);
    for (&point, found) in points.iter().zip(found) {
        let expected =
            (0..zones.len()).filter(|&zone| zones[zone].iter().any(|part| holds(part, point)));
        assert_eq!(found, Vec::from_iter(expected), "{point}");
    }
}

fn polygon(rings: Vec<Vec<LatLng>>) -> Polygon {
    let mut rings = rings.into_iter();
    let exterior = Polygon::new(rings.next().unwrap());
    rings.fold(exterior, Polygon::with_hole)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(150))]

    /// Rings on a small grid cross, touch and lie on each other. A step of 1/8 puts points on their edges and on the
    /// sides of cells, and one of 0.1 misses the edges by a hair.
    #[test]
    fn tangles_on_a_grid(
        zones in prop::collection::vec(prop::collection::vec(prop::collection::vec(
            prop::collection::vec([0..8_u8, 0..8], 1..7), 1..4), 0..3), 0..6),
        step in prop::sample::select(&[0.125, 0.1, 1.0, 1e-9][..]),
    ) {
        let place = |[x, y]: [u8; 2]| at(2.0 + step * f64::from(x), 3.0 + step * f64::from(y));
        let ring = |ring: &Vec<[u8; 2]>| ring.iter().map(|vertex| place(vertex.map(|steps| 3 * steps + 1))).collect();
        let zones = zones.iter().map(|parts| parts.iter().map(|rings| polygon(rings.iter().map(ring).collect())).collect());
        let points = (0..24).flat_map(|x| (0..24).map(move |y| place([x, y])));
        check(&Vec::from_iter(zones), &Vec::from_iter(points));
    }

    /// Many short edges make a deep tree, with cells that lie wholly in zones and in holes.
    #[test]
    fn ragged_rings_with_holes(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut star = |radius: f64| {
            let [x, y] = [(); 2].map(|()| 20.0 + 6.0 * random.f64());
            let len = random.u16(3..120);
            Vec::from_iter((0..len).map(|vertex| {
                let (sin, cos) = (f64::from(vertex) / f64::from(len) * std::f64::consts::TAU).sin_cos();
                let reach = radius * (1.0 + random.f64() / 8.0);
                at(x + reach * cos, y + reach * sin)
            }))
        };
        let zones = [vec![9.0, 3.0, 2.0], vec![4.0], vec![12.0, 5.0], vec![0.5]]
            .map(|radii| vec![polygon(radii.into_iter().map(&mut star).collect())]);
        let edges = zones.iter().flat_map(|parts| parts[0].rings()).flat_map(|(ring, _)| ring.array_windows());
        let mut points = Vec::from_iter(edges.step_by(5).flat_map(|&[a, b]| {
            [a, at(a.lng(), b.lat()), at(a.lng().midpoint(b.lng()), a.lat().midpoint(b.lat()))]
        }));
        points.extend((0..300).map(|_| at(8.0 + 30.0 * random.f64(), 8.0 + 30.0 * random.f64())));
        check(&zones, &points);
    }
}

#[test]
fn the_smallest_float_is_off_the_border() {
    let tiny = 0_f64.next_up();
    let triangle = Polygon::new([at(-0.4, 0.0), at(0.0, 0.0), at(-0.3, 0.1)]);
    let points = [
        at(-0.3, tiny),
        at(-0.3, -tiny),
        at(-3.0 * tiny, tiny),
        at(-2.0 * tiny, tiny),
        at(-4.0 * tiny, tiny),
    ];
    // As floats, 0.1 / 0.3 is just over a third.
    let holds = ask(&Zones::new([Shape::from(triangle)]).unwrap(), &points)
        .into_iter()
        .map(|zones| zones.len());
    assert_eq!(Vec::from_iter(holds), [1, 0, 1, 0, 1]);
}
