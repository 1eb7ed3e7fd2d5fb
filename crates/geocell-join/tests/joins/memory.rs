//! The memory that the docs promise, for zones that no quadtree can part.

use std::f64::consts::TAU;

use geocell_join::{Edges, LatLng, Polygon, Shape, Zones};

use crate::{ask, at};

fn on_a_circle(turns: f64, radius: f64) -> LatLng {
    at(7.0 + radius * (turns * TAU).cos(), 5.0 + radius * (turns * TAU).sin())
}

fn disc(radius: f64, vertices: u32) -> Polygon {
    Polygon::new(
        (0..vertices).map(|vertex| on_a_circle(f64::from(vertex) / f64::from(vertices), radius)),
    )
}

/// Returns the zones of some points, which must be the same for both kinds of edge.
#[track_caller]
fn within_the_bound(polygons: &[Polygon], points: &[LatLng]) -> Vec<Vec<usize>> {
    let vertices: usize = polygons.iter().map(|polygon| polygon.exterior().len()).sum();
    let [straight, curved] = [Edges::Straight, Edges::GreatCircle].map(|edges| {
        let zones = Zones::new(
            polygons.iter().map(|polygon| Shape::from(polygon.clone()).with_edges(edges)),
        )
        .unwrap();
        assert!((16 * vertices..=130 * vertices + 9_000_000).contains(&zones.bytes()), "{zones:?}");
        ask(&zones, points)
    });
    assert_eq!(straight, curved);
    straight
}

#[test]
fn slivers_that_meet_in_one_point() {
    let rim = |sliver: f64| on_a_circle(sliver / 10_000.0, 0.01);
    let slivers = (0..10_000)
        .map(f64::from)
        .map(|sliver| Polygon::new([at(7.0, 5.0), rim(sliver), rim(sliver + 1.0)]));
    let points = [at(7.0, 5.0), on_a_circle(0.123_45, 0.009), on_a_circle(0.5, 0.011)];
    assert_eq!(
        within_the_bound(&Vec::from_iter(slivers), &points),
        [Vec::from_iter(0..10_000), vec![1234], vec![]]
    );
}

#[test]
fn copies_of_one_zone() {
    let found = within_the_bound(
        &vec![disc(1.0, 200); 1000],
        &[at(7.0, 5.0), on_a_circle(0.0, 1.0), at(9.0, 5.0)],
    );
    assert_eq!(found, [Vec::from_iter(0..1000), Vec::from_iter(0..1000), vec![]]);
}

#[test]
fn zones_within_each_other() {
    let discs = Vec::from_iter((1..=2000).map(|size| disc(f64::from(size) / 1e4, 100)));
    assert_eq!(within_the_bound(&discs, &[on_a_circle(0.0, 0.199_75)]), [[1997, 1998, 1999]]);
}
