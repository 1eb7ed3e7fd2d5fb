//! Metadata that is not UTF-8 is decoded as `--encoding` says, and never by a guess.

use std::{
    io::{BufRead, BufReader, Write},
    process::Stdio,
};

use test_support::{Desk, get};

use crate::{desk, metadata, serve, sql};

/// `Москва` in Windows-1251.
const MOSCOW: &[u8] = b"\xcc\xee\xf1\xea\xe2\xe0";
const FLAG: &str = "--encoding windows-1251";

/// A desk with `old.json`, and with `old.mbtiles`, `old.pmtiles` and the folder `old`, all named Moscow.
fn old_tilesets() -> Desk {
    let desk = desk();
    let json = [br#"{"minzoom": 0, "name": ""#, MOSCOW, br#""}"#].concat();
    desk.write("old/0/0/0.bin", "a tile");
    desk.ok("convert old old.mbtiles");
    desk.ok("convert old old.pmtiles");
    desk.write("old/metadata.json", &json);
    desk.write("old.json", &json);
    sql(&desk, "old.mbtiles", "UPDATE metadata SET value = x'cceef1eae2e0' WHERE name = 'name'");

    // Bytes 24 to 40 of PMTiles are the offset and the length of its metadata.
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(&json).unwrap();
    let stored = gzip.finish().unwrap();
    let mut file = desk.read("old.pmtiles");
    let section = [file.len(), stored.len()].map(|number| (number as u64).to_le_bytes());
    file[24..40].copy_from_slice(section.as_flattened());
    desk.write("old.pmtiles", [file, stored].concat());
    desk
}

#[test]
fn an_error_names_the_text_and_the_flag() {
    insta::assert_snapshot!(old_tilesets().transcript(&[
        "show old.mbtiles",
        "list old.pmtiles",
        "convert old out.s2tiles",
        "serve old.mbtiles --port 0",
        "edit old.pmtiles --set a=b",
        "edit mixed.s2tiles --metadata old.json",
        "show old.mbtiles --encoding shift_jis",
        "show old.mbtiles --encoding cyrillish",
    ]));
}

#[test]
fn a_served_folder_names_the_flag_for_what_it_leaves_out() {
    let desk = old_tilesets();
    desk.write("maps/old.mbtiles", desk.read("old.mbtiles"));
    let mut command = desk.command("serve maps --port 0");
    let mut server = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let warning = BufReader::new(server.stderr.take().unwrap()).lines().next();
    server.kill().and_then(|()| server.wait()).unwrap();
    let warning = warning.unwrap().unwrap();
    assert!(warning.contains("is left out") && warning.contains("--encoding NAME"), "{warning}");
}

#[test]
fn a_named_encoding_is_decoded_and_written_as_utf_8() {
    let desk = old_tilesets();
    for input in ["old", "old.mbtiles", "old.pmtiles"] {
        desk.ok(&format!("convert {input} new.pmtiles --force {FLAG}"));
        assert_eq!(metadata(&desk, "new.pmtiles")["name"], "Москва", "{input}");
    }
    desk.ok(&format!("edit world.mbtiles --metadata old.json {FLAG}"));
    desk.ok(&format!("edit old.pmtiles --set a=b {FLAG}"));
    for edited in ["world.mbtiles", "old.pmtiles"] {
        assert_eq!(metadata(&desk, edited)["name"], "Москва", "{edited}");
    }
    let server = serve(&desk, &format!("old.mbtiles {FLAG}"));
    let tilejson = get(server.port, "GET /old.json", &[]).body;
    assert!(String::from_utf8(tilejson).unwrap().contains("Москва"));
}

#[test]
fn utf_8_beside_another_encoding_stays_as_it_is() {
    let desk = old_tilesets();
    desk.ok(&format!("edit old.mbtiles --set description=Zürich {FLAG}"));
    let found = metadata(&desk, &format!("old.mbtiles {FLAG}"));
    assert_eq!([&found["name"], &found["description"]], ["Москва", "Zürich"]);
}

#[test]
fn utf_16_without_a_mark_must_be_named() {
    let desk = desk();
    let utf_16 = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    desk.write("tiles/1/0/0.bin", "a tile");
    desk.write("tiles/metadata.json", utf_16(r#"{"scheme": "tms"}"#));
    assert!(desk.error("list tiles").contains("--encoding NAME"));
    assert_eq!(desk.text("list tiles --encoding utf-16le"), "1/0/1\t6\n");

    desk.write("region.wkt", utf_16("POINT (10 50)"));
    let extract = "extract world.mbtiles out.s2tiles --region region.wkt --max-zoom 1";
    assert!(desk.error(extract).contains("--encoding NAME"));
    desk.ok(&format!("{extract} --encoding utf-16le"));
    assert_eq!(desk.text("list out.s2tiles").lines().count(), 2);
}

#[test]
fn text_that_is_only_searched_needs_no_flag() {
    let desk = old_tilesets();
    desk.write("tiles/1/0/0.bin", "a tile");
    for (system, is_read) in [("EPSG:3857", true), ("EPSG:4326", false)] {
        let end = format!("</Title><SRS>{system}</SRS></TileMap>");
        desk.write(
            "tiles/tilemapresource.xml",
            [b"<TileMap><Title>", MOSCOW, end.as_bytes()].concat(),
        );
        assert_eq!(desk.transcript(&["list tiles"]).contains("1/0/1"), is_read, "{system}");
    }
    desk.ok("convert world.mbtiles old --force");
    assert_eq!(metadata(&desk, "old")["name"], "World");
}

#[test]
fn an_edit_keeps_the_json_of_a_database_in_utf_16() {
    let desk = desk();
    sql(
        &desk,
        "wide.mbtiles",
        r#"PRAGMA encoding = 'UTF-16le';
           CREATE TABLE tiles AS SELECT 0 zoom_level, 0 tile_column, 0 tile_row, x'89504e47' tile_data;
           CREATE TABLE metadata AS SELECT 'json' name, '{"old": [1]}' value"#,
    );
    desk.ok("edit wide.mbtiles --set new=[2]");
    let found = metadata(&desk, "wide.mbtiles");
    assert_eq!([&found["old"][0], &found["new"][0]], [1, 2]);
}
