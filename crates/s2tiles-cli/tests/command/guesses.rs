//! Where a guess could put tiles in the wrong place or give false heights, none is made.

use std::collections::BTreeSet;

use image::{Rgb, RgbImage};

use crate::desk;

#[test]
fn what_has_two_meanings_is_refused() {
    let desk = desk();
    desk.write("odd/1/0/0.bin", "a tile");
    desk.write("odd/metadata.json", r#"{"scheme": "wmts"}"#);
    desk.write("json/5/0/0.json", "{}");
    desk.ok("convert world.mbtiles degrees.pmtiles");
    desk.ok("edit degrees.pmtiles --set crs=EPSG:4326");
    insta::assert_snapshot!(desk.transcript(&[
        "convert odd out.pmtiles",
        "list odd",
        "list odd --scheme tms",
        "merge world.mbtiles json out.pmtiles",
        "tile degrees.pmtiles --at 10,10 --zoom 1",
        "tile degrees.pmtiles 0/0/0 --format geojson",
    ]));
}

/// Between the colours of 255 m and 256 m lies that of 383 m.
#[test]
fn the_colours_of_terrain_are_not_blended() {
    let desk = desk();
    let heights = [Rgb([128, 255, 0]), Rgb([129, 0, 0])];
    desk.write("map/2/2/1.png", "");
    let stripes = RgbImage::from_fn(64, 64, |column, _| heights[column as usize % 2]);
    stripes.save(desk.path("map/2/2/1.png")).unwrap();
    let colours = |metadata: &str| {
        desk.write("map/metadata.json", metadata);
        desk.ok("reproject map faces.s2tiles --force");
        let face = image::load_from_memory(&desk.ok("tile faces.s2tiles 0/0/0/0")).unwrap();
        let opaque = face.as_rgba8().unwrap().pixels().filter(|pixel| pixel[3] > 0);
        opaque.map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect::<BTreeSet<_>>()
    };
    for terrain in [r#"{"encoding": "terrarium"}"#, r#"{"type": "raster-dem"}"#] {
        assert_eq!(colours(terrain), heights.map(|colour| colour.0).into());
    }
    assert!(colours("{}").len() > 2);
}

#[test]
fn the_report_of_show_is_not_taken_for_metadata() {
    let desk = desk();
    let before = desk.read("mixed.s2tiles");
    desk.write("report.json", desk.ok("show mixed.s2tiles --json"));
    assert!(desk.error("edit mixed.s2tiles --metadata report.json").contains("jq .metadata"));
    assert!(desk.read("mixed.s2tiles") == before);
}

#[test]
fn a_broken_link_is_not_taken_for_a_stray() {
    let desk = desk();
    desk.write("tiles/0/0/0.bin", "a tile");
    for link in ["tiles/1", "tiles/0/0/1.bin"] {
        std::os::unix::fs::symlink("unmounted", desk.path(link)).unwrap();
        let message = desk.error("convert tiles out.pmtiles");
        assert!(message.contains(&format!("{link}: it is a link that leads nowhere")), "{message}");
        std::fs::remove_file(desk.path(link)).unwrap();
    }
}

#[test]
fn a_merge_keeps_each_licence() {
    let desk = desk();
    for (name, column) in [("CC-BY-SA", 0), ("CC-BY", 1)] {
        desk.write(&format!("{name}/1/{column}/0.bin"), "a tile");
        desk.write(&format!("{name}/metadata.json"), format!(r#"{{"license": "{name}"}}"#));
    }
    desk.ok("merge CC-BY-SA CC-BY CC-BY both.pmtiles");
    assert!(desk.text("show both.pmtiles --json").contains(r#""license": "CC-BY-SA; CC-BY""#));

    desk.write("CC-BY-SA/metadata.json", r#"{"license": ""}"#);
    desk.ok("merge CC-BY-SA CC-BY CC-BY-SA one.pmtiles");
    assert!(desk.text("show one.pmtiles --json").contains(r#""license": "CC-BY""#));
}
