//! What a ring on the flat map means on the globe.

use std::collections::HashSet;

use crate::{
    desk,
    reading::{cells, rectangle},
};

#[test]
fn a_rectangle_is_its_box() {
    let desk = desk();
    for (sides, flags) in [
        ([-180.0, -90.0, 180.0, 90.0], ""),
        ([-180.0, -90.0, 180.000_000_000_000_06, 90.000_000_000_000_11], ""),
        ([0.0, -90.0, 360.0, 90.0], ""),
        ([-180.0, -20.0, 180.0, 30.0], ""),
        ([-109.05, 37.0, -102.05, 41.0], ""),
        ([170.0, 10.0, 183.0, 30.0], ""),
        ([-30.0, -40.0, 160.0, 75.0], "--wide-edges long"),
        ([100.0, -40.0, 300.0, 75.0], "--wide-edges long"),
        ([-200.0, -40.0, 200.0, 75.0], "--wide-edges long"),
    ] {
        let [west, south, east, north] = sides;
        for line in ["s2 cover --level 5", "s2 cover --level 5 --interior", "h3 fill --res 2"] {
            let expected = desk
                .text(&format!("{line} --bbox {west},{south},{east},{}", f64::min(north, 90.0)));
            assert!(
                cells(&desk, &rectangle(sides), &format!("{line} - {flags}")) == expected,
                "{line} {sides:?}"
            );
        }
    }
}

#[test]
fn an_ocean_covers_the_pacific_and_not_the_sahara() {
    let ocean = "POLYGON ((-179.99999999999994 -84.7, -60 -64, 70 -69, 180.00000000000006 -84.7, \
        180 90.00000000000011, -179.99999999999994 90.00000000000011, -179.99999999999994 -84.7), \
        (-17 15, -6 36, 32 31, 51 11, 20 -35, -17 15))";
    // On a sphere, the exterior is the coast of Antarctica alone.
    let [east, west] = ["0 -70, 120 -70, -120 -70", "0 -70, -120 -70, 120 -70"]
        .map(|coast| format!("POLYGON (({coast}), (-17 15, -6 36, 32 31, 51 11, 20 -35, -17 15))"));
    let lines = [
        ("s2 cover - --wide-edges short", "--level 6"),
        ("h3 fill - --wide-edges short", "--res 2"),
    ];
    for (ocean, (line, size)) in
        [ocean, &east, &west].into_iter().flat_map(|it| lines.map(|line| (it, line)))
    {
        let found = cells(&desk(), ocean, &format!("{line} {size}"));
        let has =
            |place| found.contains(&desk().text(&format!("{} cell {place} {size}", &line[..2])));
        let places = ["0,-150", "0,180", "90,0", "23,13", "-90,0"];
        assert_eq!(places.map(has), [true, true, true, false, false], "{line}");
    }
}

#[test]
fn a_ring_from_side_to_side_is_a_crescent_or_a_cap() {
    let (desk, ring) = (desk(), "POLYGON ((-180 -70, -90 -72, 0 -73, 90 -72, 180 -70, -180 -70))");
    desk.write("ring.wkt", ring);
    let pole = desk.text("s2 cell -89 10 --level 5");
    let has_pole =
        |way| desk.text(&format!("s2 cover ring.wkt --level 5 --wide-edges {way}")).contains(&pole);
    assert_eq!(["long", "short"].map(has_pole), [false, true]);
    assert!(desk.error("s2 cover ring.wkt --level 5").contains("--wide-edges"));
}

#[test]
fn a_ring_means_the_same_from_any_vertex_and_either_way_round() {
    let desk = desk();
    let mut ring = ["-180 70", "-90 65", "0 60", "90 65", "180 70"];
    let cap = "POLYGON ((-180 70, -90 65, 0 60, 90 65, -180 70))";
    for turn in 0..10 {
        ring.rotate_left(1);
        if turn == 5 {
            ring.reverse();
        }
        desk.write("ring.wkt", format!("POLYGON (({}, {}))", ring.join(", "), ring[0]));
        assert!(desk.error("h3 fill ring.wkt --res 2").contains("--wide-edges"), "{ring:?}");
        for flag in ["--wide-edges short", "--edges great-circle"] {
            let expected = cells(&desk, cap, &format!("h3 fill - --res 2 {flag}"));
            assert_eq!(
                desk.text(&format!("h3 fill ring.wkt --res 2 {flag}")),
                expected,
                "{ring:?}"
            );
        }
    }
}

/// The counts are those of the centres that `s2geometry` finds in the same loops.
#[test]
fn great_circles_hold_for_polygons_of_any_size() {
    let desk = desk();
    let (coast, large) =
        ("-180 -60, -60 -60, 60 -60, 180 -60", "-120 -60, 0 -60, 120 -60, 120 60, 0 60, -120 60");
    let world = "-180 -90, 180 -90, 180 90, -180 90";
    for (rings, count) in [
        (format!("({coast}, -180 -60)"), 178),
        (format!("(180 -60, {coast})"), 178),
        (format!("({coast}, 180 -90, -180 -90, -180 -60)"), 178),
        (format!("({coast}, 180 90, -180 90, -180 -60)"), 5704),
        (format!("({world}, -180 -90), ({coast}, 180 -90, -180 -90, -180 -60)"), 5704),
        (format!("({large}, -120 -60)"), 3673),
    ] {
        let fill = |line: &str| {
            cells(&desk, &format!("POLYGON ({rings})"), &format!("{line} --edges great-circle"))
        };
        assert_eq!(fill("h3 fill - --res 2").lines().count(), count, "{rings}");
        let between = desk.text("s2 cell -64 -20 --level 7");
        assert_eq!(fill("s2 cover - --level 7").contains(&between), count > 178, "{rings}");
    }
}

#[test]
fn a_hole_that_bulges_into_a_cap_takes_from_it() {
    let shell = "(-135 60, -45 60, 0 60, 45 60, 135 60, -135 60)";
    let count = |rings: &str| {
        let line = "h3 fill - --res 3 --edges great-circle";
        cells(&desk(), &format!("POLYGON ({rings})"), line).lines().count()
    };
    assert!(count(&format!("{shell}, (-40 58, 40 58, 40 50, -40 50, -40 58)")) < count(shell));
}

#[test]
fn edges_are_straight_unless_the_user_says_otherwise() {
    let (desk, colorado) = (desk(), rectangle([-109.05, 37.0, -102.05, 41.0]));
    let straight = cells(&desk, &colorado, "s2 cover - --level 12");
    let curved = cells(&desk, &colorado, "s2 cover - --level 12 --edges great-circle");
    let curved: HashSet<_> = curved.lines().collect();
    assert_eq!(straight.lines().count(), 59_340);
    assert_eq!(straight.lines().filter(|cell| !curved.contains(cell)).count(), 488);
}

#[test]
fn a_wide_edge_needs_a_flag_only_if_it_could_go_either_way() {
    let desk = desk();
    desk.write("world.json", rectangle([-179.0, -89.0, 179.0, 89.0]));
    desk.write("line.wkt", "LINESTRING (-30 0, 160 10)");
    for line in
        ["h3 fill world.json --res 2", "s2 cover world.json", "h3 fill line.wkt --res 2 --each"]
    {
        assert!(desk.error(line).contains("--wide-edges"), "{line}");
        desk.ok(&format!("{line} --edges great-circle"));
    }
    desk.write("strip.json", rectangle([170.0, -90.0, -170.0, 90.0]));
    assert!(desk.error("h3 fill strip.json --res 2").contains("--wide-edges"));
    let count =
        |way| desk.text(&format!("h3 fill world.json --res 2 --wide-edges {way}")).lines().count();
    assert_eq!(["long", "short"].map(count), [5849, 31]);

    let island = |east: f64| {
        format!("POLYGON ((175 0, {0} 5, {1} 2, {0} 12, 175 8, 170 9, 175 0))", east, east + 5.0)
    };
    let line = "h3 fill - --res 3";
    assert_eq!(cells(&desk, &island(-175.0), line), cells(&desk, &island(185.0), line));
}
