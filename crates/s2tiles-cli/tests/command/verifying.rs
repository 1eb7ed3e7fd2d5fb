//! `verify` holds each format to its own specification.

use test_support::{corpus, vector_layer};

use crate::{every_format, sql};

#[test]
fn what_we_write_passes_strictly() {
    let names = ["world.s2tiles", "world.pmtiles", "face.s2pmtiles", "copy.mbtiles", "world"];
    let (desk, lines) = (every_format(), names.map(|name| format!("verify {name} --strict")));
    desk.ok("convert world.pmtiles copy.mbtiles");
    insta::assert_snapshot!(desk.transcript(&lines.each_ref().map(String::as_str)));
}

/// The offsets are those of the PMTiles specification's header.
#[test]
fn breaches_of_pmtiles() {
    let changes: [(&str, usize, &[u8]); _] = [
        ("version", 7, &[2]),
        ("root", 16, &[3]),
        ("metadata-length", 32, &[9, 0]),
        ("tiles-length", 64, &[0, 1, 0]),
        ("tile-count", 72, &[255, 1]),
        ("entry-count", 80, &[1]),
        ("content-count", 88, &[1]),
        ("clustering", 96, &[2]),
        ("tile-compression", 98, &[4]),
        ("no-tile-compression", 98, &[1]),
        ("no-directory-compression", 97, &[0]),
        ("tile-type", 99, &[9]),
        ("other-tile-type", 99, &[2]),
        ("longitude", 102, &1_900_000_000_i32.to_le_bytes()),
        ("min-zoom", 100, &[1]),
        ("max-zoom", 101, &[9]),
        ("bounds", 106, &[0, 0, 0, 0x70]),
        ("tile", 16_384 + 400, &[0; 40]),
    ];
    let desk = every_format();
    let lines = changes.map(|(name, offset, bytes)| {
        let mut file = desk.read("world.pmtiles");
        file[offset..][..bytes.len()].copy_from_slice(bytes);
        desk.write(name, file);
        format!("verify {name} --strict")
    });
    insta::assert_snapshot!(desk.transcript(&lines.each_ref().map(String::as_str)));
}

#[test]
fn breaches_of_mbtiles_and_folders() {
    let changes = [
        ("no-metadata", "DROP TABLE metadata"),
        ("no-name", "DELETE FROM metadata WHERE name = 'name'"),
        ("no-format", "DELETE FROM metadata WHERE name = 'format'"),
        ("no-layers", "DELETE FROM metadata WHERE name = 'json'"),
        ("wrong-format", "UPDATE metadata SET value = 'png' WHERE name = 'format'"),
        ("wrong-zoom", "UPDATE metadata SET value = '9' WHERE name = 'maxzoom'"),
        ("outside", "INSERT INTO tiles VALUES (1, 0, 2, x'1a00')"),
        ("twice", "INSERT INTO tiles SELECT * FROM tiles WHERE zoom_level = 0"),
        ("no-gzip", "UPDATE tiles SET tile_data = x'1a00' WHERE zoom_level = 1"),
        ("cut", "UPDATE tiles SET tile_data = substr(tile_data, 1, 99) WHERE zoom_level = 0"),
    ];
    let desk = every_format();
    let plain = "CREATE TABLE plain AS SELECT * FROM tiles; DROP TABLE tiles; ALTER TABLE plain RENAME TO tiles";
    let lines = changes.map(|(name, change)| {
        desk.write(name, desk.read("world.mbtiles"));
        sql(&desk, name, &format!("{plain}; {change}"));
        format!("verify {name} --strict")
    });
    desk.write("world/1/0/0.mvt", "another");
    desk.write("rows/1/0/2.png", "outside");
    let lines = lines.iter().map(String::as_str).chain(["verify world", "verify rows"]);
    insta::assert_snapshot!(desk.transcript(&Vec::from_iter(lines)));
}

#[test]
fn a_broken_vector_tile_is_named_in_every_format() {
    let point = vector_layer("a", 4096, &[(1, 1, &[9, 2, 2], &[])]);
    let cut_short = vector_layer("a", 4096, &[(1, 2, &[9, 2, 2, 18, 4, 4], &[])]);
    for (tile, fault) in
        [(point.repeat(2), "two layers have the same name"), (cut_short, "cut short")]
    {
        let desk = crate::desk();
        desk.write("tiles/0/0/0.pbf", &point);
        desk.write("tiles/2/1/3.pbf", &tile);
        for name in ["tiles", "a.s2tiles", "a.pmtiles", "a.mbtiles"] {
            if name != "tiles" {
                desk.ok(&format!("convert tiles {name}"));
            }
            let message = desk.error(&format!("verify {name} --strict"));
            assert!(message.contains("tile 2/1/3 is") && message.contains(fault), "{message}");
        }
        desk.write("bare.json", r#"{"type": "vector", "scheme": "xyz"}"#);
        desk.ok("edit a.s2tiles --metadata bare.json");
        assert!(desk.error("verify a.s2tiles --strict").contains(fault));
    }
}

#[test]
#[ignore = "conformance"]
fn corpus_files_of_other_writers_pass() {
    let desk = crate::desk();
    for name in ["firenze-vector", "toner-raster", "leaf", "brotli", "unclustered"] {
        desk.write("in", std::fs::read(corpus(&format!("pmtiles/{name}.pmtiles"))).unwrap());
        assert!(desk.text("verify in").starts_with("verified"), "{name}");
    }
}
