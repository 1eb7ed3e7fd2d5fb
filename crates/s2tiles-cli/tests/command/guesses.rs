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
