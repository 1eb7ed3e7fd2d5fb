//! The files that 0.1.1 wrote. They are never made again, and every later release reads them. The
//! archives of 0.1.0 are among the tests of `s2tiles-io`.

use serde_json::Value;
use test_support::{Desk, assert_digest};

const MERCATOR: [&str; 6] = ["0/0/0", "1/1/0", "4/15/3", "5/7/30", "6/39/62", "7/100/27"];
const FACES: [&str; 6] = ["0/0/0/0", "1/1/0/1", "2/4/9/2", "3/5/7/30", "4/6/39/62", "5/7/100/27"];

pub(crate) fn desk_with(name: &str) -> Desk {
    let desk = Desk::new(env!("CARGO_BIN_EXE_s2tiles"), &[&format!("releases/0.1.1/{name}")]);
    let bytes = desk.read(name).into_iter().map(u64::from);
    assert_digest("releases/digests.txt", &format!("0.1.1/{name}"), bytes);
    desk.ok(&format!("verify {name}"));
    desk
}

#[test]
fn the_tilesets_open_whole() {
    let compressed = ["none", "gzip", "brotli", "zstd"]
        .map(|it| [format!("xyz-{it}.pmtiles"), format!("fzxy-{it}.s2pmtiles")]);
    let others = ["xyz-gzip.s2tiles", "fzxy-zstd.s2tiles", "xyz-gzip.mbtiles"].map(String::from);
    for name in compressed.as_flattened().iter().chain(&others) {
        let desk = desk_with(name);
        assert_eq!(crate::metadata(&desk, name)["name"], "Geocell 0.1.1");
        assert_eq!(desk.text(&format!("list {name}")).lines().count(), 6, "{name}");
        for address in if name.starts_with("xyz") { MERCATOR } else { FACES } {
            assert_eq!(desk.text(&format!("tile {name} {address}")), address, "{name}");
        }
    }
}

/// Its three points are in Paris, with fares of 1 and 2, and in Berlin, with 4.
#[test]
fn the_map_keeps_its_figures() {
    let desk = desk_with("map.pmtiles");
    let tile: Value = desk.text("tile map.pmtiles 0/0/0 --format geojson").parse().unwrap();
    let figures = tile["features"].as_array().unwrap().iter().map(|feature| {
        let values = &feature["properties"];
        format!("{} {} {}", values["cell"], values["count"], values["sum_fare"])
    });
    let mut figures = Vec::from_iter(figures);
    figures.sort();
    assert_eq!(figures, [r#""811f3ffffffffff" 1 4"#, r#""811fbffffffffff" 2 3"#]);
    assert_eq!(crate::metadata(&desk, "map.pmtiles")["geocell"]["grid"], "h3");
}
