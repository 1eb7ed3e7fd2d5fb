//! In a vector tile on an S2 face, `y` grows with `t`. The maps of 0.1.1 have it the other way.

use std::process::Command;

use serde_json::Value;
use test_support::{Desk, fixture, tool, vector_layer};

use crate::{
    layers::{area, features},
    releases::desk_with,
    serve,
};

const OLD: &str = "map-faces.s2pmtiles";

/// The old map, and the folder `theirs` with a point at 30°N 10°E as the format's author tiles it.
fn desk() -> Desk {
    let desk = desk_with(OLD);
    for (address, [x, y]) in [("0/0/0/0", [2532, 3402]), ("0/1/1/1", [969, 2707])] {
        let tile = vector_layer("cells", 4096, &[(1, 1, &[9, 2 * x, 2 * y], &[])]);
        desk.write(&format!("theirs/{address}.pbf"), tile);
    }
    desk
}

#[track_caller]
fn assert_near(position: &Value, [lat, lng]: [f64; 2], degrees: f64) {
    let [x, y] = [0, 1].map(|axis| position[axis].as_f64().unwrap());
    assert!((x - lng).hypot(y - lat) < degrees, "{position} is not at {lat}, {lng}");
}

/// Asserts that each feature of two tiles lies where its rows did, and returns how many there are.
#[track_caller]
fn count_in_place(desk: &Desk, name: &str) -> usize {
    let all = ["0/1/1/1", "2/1/0/0"].map(|tile| features(desk, &format!("{name} {tile}"))).concat();
    for feature in &all {
        let coordinates = &feature["geometry"]["coordinates"];
        let place = match feature["properties"]["sum_fare"].as_u64() {
            Some(3) => [48.8566, 2.3522],
            Some(4) => [52.52, 13.405],
            _ => [30.0, 10.0],
        };
        if feature["geometry"]["type"] == "Point" {
            assert_near(coordinates, place, 0.02);
            continue;
        }
        assert!(area(&coordinates[0]) > 0.0, "{name}");
        for corner in coordinates[0].as_array().unwrap() {
            assert_near(corner, place, 2.0);
        }
    }
    all.len()
}

#[test]
fn the_authors_tiles_are_read_as_he_means_them() {
    let desk = desk();
    for address in ["0/0/0/0", "0/1/1/1"] {
        let point = &features(&desk, &format!("theirs {address}"))[0]["geometry"]["coordinates"];
        assert_near(point, [30.0, 10.0], 0.02);
    }
}

#[test]
fn an_old_map_keeps_its_places_through_every_job() {
    let desk = desk();
    assert_eq!(count_in_place(&desk, OLD), 3);
    let exported = |name: &str| features(&desk, &format!("{name} 2/2/0/1"));
    let original = exported(OLD);
    for (line, output) in [
        ("convert OLD a.s2tiles", "a.s2tiles"),
        ("convert a.s2tiles twice", "twice"),
        ("convert OLD bare.s2pmtiles --drop-metadata geocell", "bare.s2pmtiles"),
        ("extract OLD part.s2tiles --min-zoom 1 --layer cells", "part.s2tiles"),
        ("merge OLD twice both.s2tiles", "both.s2tiles"),
        ("merge twice OLD also.s2tiles", "also.s2tiles"),
        ("edit OLD --set name=New", OLD),
    ] {
        desk.ok(&line.replace("OLD", OLD));
        desk.ok(&format!("verify {output} --strict"));
        assert_eq!(count_in_place(&desk, output), 3, "{line}");
        assert_eq!(exported(output), original, "{line}");
    }
    for inputs in [[OLD, "theirs"], ["theirs", OLD]] {
        desk.ok(&format!("merge {} joined.s2tiles --on-conflict join --force", inputs.join(" ")));
        assert_eq!(count_in_place(&desk, "joined.s2tiles"), 4);
    }
}

#[test]
fn an_old_map_on_web_mercator_turns_nothing_that_it_is_merged_with() {
    let desk = desk();
    desk.write("flat.pmtiles", std::fs::read(fixture("releases/0.1.1/map.pmtiles")).unwrap());
    desk.ok(&format!("merge flat.pmtiles {OLD} theirs all.s2tiles --on-conflict join"));
    assert_eq!(count_in_place(&desk, "all.s2tiles"), 4);
    assert_eq!(features(&desk, "all.s2tiles 0/0/0"), features(&desk, "flat.pmtiles 0/0/0"));
}

#[test]
fn no_edit_turns_a_map_upside_down() {
    let desk = desk();
    desk.ok(&format!("convert {OLD} new.s2tiles"));
    desk.write("old.json", crate::metadata(&desk, OLD).to_string());
    desk.write("new.json", crate::metadata(&desk, "new.s2tiles").to_string());
    for (name, change) in [
        (OLD, "--remove geocell"),
        (OLD, "--metadata new.json"),
        ("new.s2tiles", "--metadata old.json"),
    ] {
        assert!(desk.error(&format!("edit {name} {change}")).contains("upside down"));
        assert_eq!(count_in_place(&desk, name), 3);
    }
    desk.ok("edit new.s2tiles --remove geocell");
    assert_eq!(count_in_place(&desk, "new.s2tiles"), 3);
}

#[test]
#[ignore = "conformance"]
fn the_viewer_draws_each_where_it_belongs() {
    let desk = desk();
    desk.ok(&format!("convert {OLD} new.s2tiles"));
    let server = serve(&desk, &format!("{OLD} new.s2tiles theirs"));
    let mut node = Command::new("node");
    node.arg(fixture("../xtask/scripts/viewer_faces.js"))
        .arg(format!("http://127.0.0.1:{}/", server.port))
        .args(["map-faces", "new", "theirs"]);
    assert!(node.env("NODE_PATH", tool("node/node_modules")).status().unwrap().success());
}
