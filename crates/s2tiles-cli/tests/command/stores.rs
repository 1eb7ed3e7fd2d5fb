//! Between all four stores, with files as people have them.

use std::{collections::BTreeMap, io::Write, process::Command};

use serde_json::{Value, json};
use test_support::{Desk, corpus, tool};

use crate::{desk, metadata, sql};

const TILES: &str = "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);";

fn query(desk: &Desk, name: &str, select: &str) -> BTreeMap<String, String> {
    let database = rusqlite::Connection::open(desk.path(name)).unwrap();
    database
        .prepare(select)
        .unwrap()
        .query_map([], |row| row.try_into())
        .unwrap()
        .map(Result::unwrap)
        .collect()
}

#[test]
fn tiles_and_metadata_survive_every_chain() {
    let (desk, kinds) = (desk(), [".s2tiles", ".mbtiles", ".pmtiles", ""]);
    desk.ok("convert world.mbtiles direct.s2tiles");
    for (a, b) in kinds.into_iter().flat_map(|a| kinds.map(|b| (a, b))) {
        desk.ok(&format!("convert world.mbtiles a{a} --force"));
        let predicted = desk
            .text(&format!("convert a{a} b{b} --dry-run"))
            .replace("would write ", "wrote       ");
        assert_eq!(desk.text(&format!("convert a{a} b{b} --force")), predicted);
        assert!(
            b.is_empty()
                || predicted.contains(&format!("({} bytes)", desk.read(&format!("b{b}")).len()))
        );
        desk.ok(&format!("convert b{b} back.s2tiles --force"));
        assert_eq!(
            metadata(&desk, "back.s2tiles"),
            metadata(&desk, "direct.s2tiles"),
            "{a} to {b}"
        );
        assert!(desk.read("back.s2tiles") == desk.read("direct.s2tiles"));
    }
    let rows = |name| {
        query(
            &desk,
            name,
            "SELECT zoom_level || '/' || tile_column || '/' || tile_row, hex(tile_data) FROM tiles",
        )
    };
    let text = |name| {
        query(&desk, name, "SELECT * FROM metadata WHERE name NOT IN ('json', 'bounds', 'center')")
    };
    assert!(rows("b.mbtiles") == rows("world.mbtiles"));
    assert_eq!(text("b.mbtiles"), text("world.mbtiles"));
    assert!(desk.files().iter().all(|name| !name.starts_with('.') && !name.contains('-')));

    desk.ok("convert mixed.s2tiles faces --compression brotli");
    desk.ok("convert faces again.s2tiles --compression none");
    assert_eq!(desk.ok("list again.s2tiles"), desk.ok("list mixed.s2tiles"));
}

#[test]
fn databases_as_people_have_them() {
    let desk = desk();
    let mut zlib = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    zlib.write_all(b"\x1azlib").unwrap();
    let database = rusqlite::Connection::open(desk.path("live.mbtiles")).unwrap();
    database.execute_batch("PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0;
        CREATE TABLE map (zoom_level, tile_column, tile_row, id); CREATE TABLE images (id, tile_data);
        CREATE VIEW tiles AS SELECT * FROM map JOIN images USING (id);
        CREATE TABLE metadata AS SELECT 'bounds' name, '100,60,101,61' value UNION SELECT 'json', '{oops';
        INSERT INTO map VALUES (9, 1, 511, 1), (9, 2, 511, 2), (9, 2, 511, 2), (9, 3, 511, 3);
        INSERT INTO images VALUES (2, x'1a41'), (3, NULL)").unwrap();
    database.execute("INSERT INTO images VALUES (1, ?)", [zlib.finish().unwrap()]).unwrap();
    let before = ["live.mbtiles", "live.mbtiles-wal"].map(|name| desk.read(name));

    assert!(desk.text("convert live.mbtiles a.s2tiles").contains("1 empty"));
    assert_eq!(
        [desk.ok("tile a.s2tiles 9 1 0"), desk.ok("tile a.s2tiles 9 2 0")],
        [&b"\x1azlib"[..], b"\x1aA"]
    );
    assert!(before == ["live.mbtiles", "live.mbtiles-wal"].map(|name| desk.read(name)));
    let found = metadata(&desk, "a.s2tiles");
    assert_eq!(
        [&found["bounds"][0], &found["mbtiles_json"], &found["type"]],
        [&json!(-179.296_875), &json!("{oops"), &json!("vector")]
    );

    sql(
        &desk,
        "twice.mbtiles",
        &format!("{TILES} INSERT INTO tiles VALUES (2, 1, 3, 'a'), (2, 1, 3, 'b')"),
    );
    for (keep, kept) in [("first", "a"), ("last", "b")] {
        desk.ok(&format!("convert twice.mbtiles one.pmtiles --force --on-conflict {keep}"));
        desk.ok("convert one.pmtiles one --force");
        assert_eq!(desk.read("one/2/1/0.bin"), kept.as_bytes());
    }
}

#[test]
fn folders_as_people_have_them() {
    let desk = desk();
    for name in [
        "1/0/0.PNG",
        "1/0/0@2x.png",
        "1/0/.DS_Store",
        "Thumbs.db",
        "1/1/0.png",
        "1/1/0.png.aux.xml",
    ] {
        desk.write(&format!("images/{name}"), [b"\x89PNG", name.as_bytes()].concat());
    }
    assert!(
        desk.text("convert images a.s2tiles").contains("compression  none\nleft out     4 stray")
    );
    assert_eq!(desk.ok("tile a.s2tiles 1 0 0"), b"\x89PNG1/0/0.PNG");
    desk.ok("convert images b.s2tiles --scheme tms");
    desk.write("images/metadata.json", "\u{feff}{\"scheme\": \"tms\"}");
    desk.ok("convert images c.s2tiles");
    let utf_16 = "\u{feff}{\"scheme\": \"tms\", \"name\": \"Zürich\"}".encode_utf16();
    desk.write("images/metadata.json", Vec::from_iter(utf_16.flat_map(u16::to_le_bytes)));
    desk.ok("convert images d.s2tiles");
    assert_eq!(
        ["b", "c", "d"].map(|it| desk.text(&format!("list {it}.s2tiles"))),
        ["1/0/1\t13\n1/1/1\t13\n"; 3]
    );
    assert_eq!(metadata(&desk, "d.s2tiles")["name"], "Zürich");

    desk.write("images/metadata.json", "{\"name\": 1,}");
    let transcript = desk.transcript(&["convert images e.s2tiles"]);
    assert!(transcript.contains("trailing comma at line 1 column 12"), "{transcript}");
    assert_eq!(metadata(&desk, "e.s2tiles")["mbtiles_json"], "{\"name\": 1,}");
}

#[test]
fn refusals_leave_everything_as_it_was() {
    let desk = desk();
    desk.ok("convert world.mbtiles world.pmtiles");
    desk.write("cut.pmtiles", &desk.read("world.pmtiles")[..20_000]);
    desk.write("work/notes.txt", "mine");
    desk.write("images/0/0/0.png", b"\x89PNG");
    desk.write("rows/4/0/-48.pbf", "x");
    let before = desk.files();
    insta::assert_snapshot!(desk.transcript(&[
        "convert mixed.s2tiles out.pmtiles",
        "convert cut.pmtiles out.s2tiles",
        "convert world.mbtiles out.zip",
        "convert world.mbtiles world.mbtiles --force",
        "convert world.mbtiles . --force",
        "convert world.mbtiles work --force",
        "convert rows out.s2tiles",
        "merge world.mbtiles images out.s2tiles",
        "extract world.mbtiles out.s2tiles --min-zoom 9",
        "reproject world.mbtiles out.s2tiles",
    ]));
    assert_eq!(desk.files(), before);
}

#[test]
fn merging_and_editing() {
    let desk = desk();
    desk.ok("extract world.mbtiles low.s2tiles --max-zoom 2");
    desk.ok("extract world.mbtiles high.pmtiles --min-zoom 2 --compression zstd");
    desk.write(
        "new.json",
        r#"{"attribution": "Mine", "vector_layers": [{"id": "roads"}], "extension": "pbf"}"#,
    );
    desk.ok("edit low.s2tiles --metadata new.json --set name=2026 --set n=2026");
    desk.ok("merge low.s2tiles high.pmtiles all.s2tiles");
    let all = metadata(&desk, "all.s2tiles");
    assert_eq!(
        [&all["name"], &all["n"], &all["attribution"]],
        [&json!("2026"), &json!(2026), &json!("Mine; Made with Natural Earth")]
    );
    assert!(
        all["vector_layers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| &it["id"])
            .eq(["roads", "countries"])
    );
    assert!(desk.text("verify all.s2tiles").contains("268"));

    desk.ok("edit all.s2tiles --set center=[10,50,3]");
    assert!(desk.text("show all.s2tiles").contains("latitude 50, longitude 10, zoom 3"));
    desk.ok("edit all.s2tiles --remove centerpoint");
    assert!(!desk.text("show all.s2tiles").contains("center"));
}

#[test]
#[ignore = "conformance"]
fn corpus_pmtiles_come_back_equal_as_pypi_reads_them() {
    const DUMP: &str = "import sys, json; from pmtiles.reader import *
r = Reader(MmapSource(open(sys.argv[1], 'rb')))
print(json.dumps([sorted((t, b.hex()) for t, b in all_tiles(r.get_bytes)), {k: str(v) for k, v in r.header().items() if 'zoom' in k or 'e7' in k or k[:6] in ('tile_t', 'tile_c') and 'count' not in k}, r.metadata()]))";
    let dump = |path| {
        serde_json::from_slice::<Value>(
            &Command::new(tool("python/bin/python"))
                .args(["-c", DUMP])
                .arg(path)
                .output()
                .unwrap()
                .stdout,
        )
        .ok()
    };
    let desk = desk();
    for name in ["firenze-vector", "toner-raster", "leaf", "brotli", "unclustered"] {
        desk.write("in", std::fs::read(corpus(&format!("pmtiles/{name}.pmtiles"))).unwrap());
        desk.ok("convert in a.s2tiles --force");
        desk.ok("convert a.s2tiles out.pmtiles --force");
        let ours = dump(desk.path("out.pmtiles")).unwrap();
        // That reader does not take the originals of the last two.
        let Some(theirs) = dump(desk.path("in")) else {
            assert_eq!(
                ours[0].as_array().unwrap().len(),
                desk.text("list a.s2tiles").lines().count()
            );
            continue;
        };
        assert!(ours[0] == theirs[0], "{name}");
        assert_eq!(ours[1], theirs[1], "{name}");
        theirs[2]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, value)| assert_eq!(&ours[2][key], value, "{name}: {key}"));
    }
}

#[test]
fn images_are_known_by_their_bytes_and_stay_as_they_are() {
    let images: [(_, &[u8]); 4] = [
        ("png", b"\x89PNG\r\n\x1a\n"),
        ("jpg", b"\xff\xd8\xff\xe0\0\x10JFIF"),
        ("webp", b"RIFF\x24\0\0\0WEBPVP8L"),
        ("avif", b"\0\0\0\x1cftypavif"),
    ];
    for (extension, bytes) in images {
        let desk = desk();
        desk.write("misnamed/1/0/1.png", bytes);
        for step in ["misnamed a.s2tiles", "a.s2tiles b.pmtiles", "b.pmtiles c.mbtiles"] {
            assert!(desk.text(&format!("convert {step}")).contains("compression  none"));
        }
        desk.ok("convert c.mbtiles back");
        assert_eq!(desk.read(&format!("back/1/0/1.{extension}")), bytes);
    }
}
