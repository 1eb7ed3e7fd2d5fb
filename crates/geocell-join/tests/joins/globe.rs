//! The antimeridian and the poles.

use geocell_join::{Edges, LatLngBounds, Shape, WideEdges, Zones};
use geocell_shape::Conventions;

use crate::{ask, at, read};

/// Asserts which places a shape holds, by itself and among enough other edges for a deep tree.
#[track_caller]
fn check(shape: &Shape, inside: &[[f64; 2]], outside: &[[f64; 2]]) {
    let points = Vec::from_iter(inside.iter().chain(outside).map(|&[lng, lat]| at(lng, lat)));
    let crowd = points.iter().flat_map(|point| {
        (1..30).map(|size| {
            let south =
                at(point.lng() - 0.3 * f64::from(size), (point.lat() - f64::from(size)).max(-90.0));
            Shape::from(LatLngBounds::new(south, *point).unwrap())
        })
    });
    for zones in [Zones::new([shape]), Zones::new([shape.clone()].into_iter().chain(crowd))] {
        for (row, found) in ask(&zones.unwrap(), &points).into_iter().enumerate() {
            assert_eq!(found.contains(&0), row < inside.len(), "{}", points[row]);
        }
    }
}

fn wide(wkt: &str, way: WideEdges) -> Shape {
    read(wkt, Conventions { wide_edges: Some(way), ..Conventions::default() })
}

fn plain(wkt: &str) -> Shape {
    read(wkt, Conventions::default())
}

#[test]
fn a_slanted_edge_across_the_antimeridian_is_exact() {
    let inside =
        [[180.0, 12.0], [-180.0, 10.0], [173.0, 3.0], [187.0, 17.0], [-170.0, 20.0], [170.0, 20.0]];
    let outside =
        [[0.0, 12.0], [173.0, 3_f64.next_down()], [187.0, 17_f64.next_down()], [180.0, 9.9]];
    check(&plain("POLYGON ((170 0, 190 20, 170 20, 170 0))"), &inside, &outside);
    check(&wide("POLYGON ((170 0, 170 20, -170 20, 170 0))", WideEdges::Short), &inside, &outside);
}

#[test]
fn a_border_on_the_antimeridian_has_both_longitudes() {
    let inside = [[180.0, 5.0], [-180.0, 5.0], [-180.0, 0.0], [180.0, 9.0]];
    let east = plain("POLYGON ((170 0, 180 0, 180 9, 170 0))");
    check(&east, &inside, &[[-179.999, 5.0], [180.0, 9.1], [-180.0, -0.1]]);
    let west = plain("POLYGON ((-170 0, -180 0, -180 9, -170 0))");
    check(&west, &inside, &[[179.999, 5.0], [-180.0, 9.1], [180.0, -0.1]]);
}

#[test]
fn long_edges_and_those_across_the_prime_meridian_are_not_rounded() {
    let on_the_edge =
        Vec::from_iter((-10..=10).map(|step| [17.0, 1.0].map(|unit| unit * f64::from(step))));
    let below = Vec::from_iter(on_the_edge.iter().map(|&[lng, lat]| [lng, lat - 1e-14]));
    check(
        &wide("POLYGON ((-170 -10, 170 10, -170 40, -170 -10))", WideEdges::Long),
        &on_the_edge,
        &below,
    );
    check(
        &plain("POLYGON ((-1 0, 2 1, -1 1, -1 0))"),
        &[[0.5, 0.5], [-0.25, 0.25]],
        &[[0.5, 0.5_f64.next_down()]],
    );
}

#[test]
fn a_pole_is_one_place() {
    for pole in [90.0, -90.0] {
        let (near, far) = (pole * 0.9, pole * 0.5);
        let poles = [[0.0, pole], [180.0, pole], [-77.0, pole]];
        let cap = format!("0 {near}, 120 {near}, -120 {near}, 0 {near}");
        let short = |wkt: String| wide(&wkt, WideEdges::Short);
        for edges in [Edges::Straight, Edges::GreatCircle] {
            let wedge = plain(&format!("POLYGON ((10 {near}, 20 {near}, 15 {pole}, 10 {near}))"));
            check(&wedge.with_edges(edges), &poles, &[[-77.0, pole * 0.999], [0.0, -pole]]);
            check(
                &short(format!("POLYGON (({cap}))")).with_edges(edges),
                &poles,
                &[[0.0, far], [0.0, -pole]],
            );
            let band =
                short(format!("POLYGON ((0 {far}, 120 {far}, -120 {far}, 0 {far}), ({cap}))"));
            check(&band.with_edges(edges), &[[180.0, pole * 0.8], [0.0, near]], &poles);
        }
        let framed = plain(&format!(
            "POLYGON ((-180 {near}, 0 {far}, 180 {near}, 180 {pole}, -180 {pole}, -180 {near}))"
        ));
        check(&framed, &[poles[2], [180.0, near], [0.0, near]], &[[180.0, far]]);
    }
}

#[test]
fn the_whole_map_holds_everything() {
    let all = [[180.0, 90.0], [-180.0, -90.0], [0.0, 0.0], [180.0, 0.0], [-179.0, 89.0]];
    check(&plain("POLYGON ((-180 -90, 180 -90, 180 90, -180 90, -180 -90))"), &all, &[]);
}
