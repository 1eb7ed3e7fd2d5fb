//! `show`, `list`, `tile` and `edit` on every format.

use serde_json::{Value, json};
use test_support::{Desk, tool};

use crate::{desk, every_format, metadata, sql};

const ON_THE_MAP: [&str; 4] = ["world.s2tiles", "world.pmtiles", "world.mbtiles", "world"];

fn column(desk: &Desk, name: &str, query: &str) -> Vec<String> {
    let database = rusqlite::Connection::open(desk.path(name)).unwrap();
    let mut statement = database.prepare(query).unwrap();
    statement.query_map([], |row| row.get(0)).unwrap().map(Result::unwrap).collect()
}

fn sorted_list(desk: &Desk, arguments: &str) -> Vec<String> {
    let mut lines =
        Vec::from_iter(desk.text(&format!("list {arguments}")).lines().map(String::from));
    lines.sort();
    lines
}

#[test]
fn lists_tiles_and_figures_are_those_of_the_database() {
    const ADDRESS: &str =
        "zoom_level || '/' || tile_column || '/' || ((1 << zoom_level) - 1 - tile_row)";
    let desk = every_format();
    let ask = |query: &str| column(&desk, "world.mbtiles", query);
    let zooms = ask(
        "SELECT json_object('zoom', zoom_level, 'tiles', count(*), 'bytes', sum(length(tile_data)),
        'largest_bytes', max(length(tile_data))) FROM tiles GROUP BY zoom_level",
    );
    let zooms = Value::from_iter(zooms.iter().map(|it| it.parse::<Value>().unwrap()));
    let tile = ask(
        "SELECT hex(tile_data) FROM tiles WHERE (zoom_level, tile_column, tile_row) = (3, 2, 3)",
    );

    for (name, face) in
        ON_THE_MAP.map(|name| (name, "")).into_iter().chain([("face.s2pmtiles", "2/")])
    {
        let rows =
            format!("SELECT '{face}' || {ADDRESS} || char(9) || length(tile_data) FROM tiles");
        assert_eq!(sorted_list(&desk, name), ask(&format!("{rows} ORDER BY 1")), "{name}");

        let stored = desk.ok(&format!("tile {name} {face}3/2/4 --raw"));
        assert_eq!(
            stored.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().concat(),
            tile[0]
        );
        let plain = desk.ok(&format!("tile {name} {face}3/2/4"));
        assert!(String::from_utf8_lossy(&plain).contains("Argentina"));
        let absent = desk.command(&format!("tile {name} {face}4/1/10")).output().unwrap();
        assert_eq!(absent.status.code(), Some(3), "{name}");

        let shown: Value = desk.text(&format!("show {name} --json --stats")).parse().unwrap();
        assert_eq!(shown["stats"]["zooms"], zooms, "{name}");
        let largest = shown["stats"]["largest"].as_array().unwrap().iter();
        assert_eq!(
            Vec::from_iter(largest.map(|it| format!(
                "{}\t{}",
                it["address"].as_str().unwrap(),
                it["bytes"]
            ))),
            ask(&format!("{rows} ORDER BY length(tile_data) DESC LIMIT 10"))
        );
    }
    for name in ON_THE_MAP {
        assert_eq!(
            desk.ok(&format!("tile {name} --at -34.6,-58.4 --zoom 3")),
            desk.ok("tile world.s2tiles 3/2/4")
        );
    }
}

#[test]
fn what_each_format_shows() {
    let transcript = every_format().transcript(&[
        "show world.pmtiles --stats",
        "show face.s2pmtiles",
        "show world.mbtiles",
        "show world",
        "edit world --set name=New",
        "edit world.mbtiles --remove name --remove description",
        "convert world.mbtiles out.s2pmtiles",
        "convert face.s2pmtiles out.pmtiles",
        "convert world.mbtiles -",
    ]);
    insta::assert_snapshot!(test_support::rounded(&transcript));
}

#[test]
fn an_edit_changes_its_keys_and_nothing_else() {
    let desk = every_format();
    sql(&desk, "world.mbtiles", "CREATE TABLE notes AS SELECT 'mine' note");
    for name in ["world.s2tiles", "world.pmtiles", "face.s2pmtiles", "world.mbtiles"] {
        let (mut expected, tiles) = (metadata(&desk, name), sorted_list(&desk, name));
        desk.ok(&format!(
            "edit {name} --set name=Zürich --set tags=[1,2] --set gone=1 --set bounds=[0.5,1.5,2.5,3.5]"
        ));
        desk.ok(&format!("edit {name} --remove gone"));
        (expected["name"], expected["tags"]) = (json!("Zürich"), json!([1, 2]));
        expected["bounds"] = json!([0.5, 1.5, 2.5, 3.5]);
        assert_eq!(metadata(&desk, name), expected, "{name}");
        assert_eq!(sorted_list(&desk, name), tiles);
        desk.ok(&format!("verify {name} --strict"));
    }
    let query =
        "SELECT value FROM metadata WHERE name IN ('name', 'bounds') UNION SELECT * FROM notes";
    assert_eq!(column(&desk, "world.mbtiles", query), ["0.5,1.5,2.5,3.5", "Zürich", "mine"]);
}

#[test]
#[ignore = "conformance"]
fn pypi_reads_an_edited_pmtiles_file() {
    const SCRIPT: &str = "from pmtiles.reader import *; r = Reader(MmapSource(open('world.pmtiles', 'rb')))
h = r.header(); print(r.metadata()['name'], h['min_lon_e7'], h['max_lat_e7'], h['center_zoom'], len(list(all_tiles(r.get_bytes))))";
    let desk = every_format();
    desk.ok("edit world.pmtiles --set name=New --set bounds=[-1.5,2,3,4] --set center=[0,3,2]");
    let output = desk.run(tool("python/bin/python")).args(["-c", SCRIPT]).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "New -15000000 40000000 2 268\n");
}

#[test]
fn folders_with_rows_first_and_long_endings() {
    let desk = desk();
    desk.write("arcgis/3/1/6.png", b"\x89PNG");
    assert_eq!(desk.text("list arcgis"), "3/1/6\t4\n");
    assert_eq!(desk.text("list arcgis --scheme zyx"), "3/6/1\t4\n");
    assert_eq!(desk.ok("tile arcgis 3/6/1 --scheme zyx"), b"\x89PNG");
    desk.ok("convert arcgis turned --scheme zyx");
    assert_eq!(desk.read("turned/3/6/1.png"), b"\x89PNG");
    for (scheme, expected) in
        [("ZYX", "3/6/1\t4"), (" Tms", "3/1/1\t4"), ("quadkey", "pass --scheme")]
    {
        desk.write("arcgis/metadata.json", json!({"scheme": scheme}).to_string());
        assert!(desk.transcript(&["list arcgis"]).contains(expected), "{scheme}");
    }

    for name in
        ["0/0/0.vector.pbf", "1/0/0.pbf", "1/0/1.VECTOR.PBF", "1/1/0.mvt", "1/1/1.vector.pbf.gz"]
    {
        desk.write(&format!("mapbox/{name}"), b"\x1a\0");
    }
    let addresses = ["0/0/0", "1/0/0", "1/0/1", "1/1/0", "1/1/1"];
    assert_eq!(sorted_list(&desk, "mapbox"), addresses.map(|it| format!("{it}\t2")));
    assert_eq!(addresses.map(|it| desk.ok(&format!("tile mapbox {it}"))), [b"\x1a\0"; 5]);
    assert_eq!(metadata(&desk, "mapbox")["extension"], "pbf");
}

#[cfg(unix)]
#[test]
fn a_write_ahead_log_counts_in_a_read_only_folder() {
    let desk = desk();
    let database = rusqlite::Connection::open(desk.path("live")).unwrap();
    database
        .execute_batch(
            "PRAGMA journal_mode = WAL; PRAGMA wal_autocheckpoint = 0;
        CREATE TABLE tiles AS SELECT 0 zoom_level, 0 tile_column, 0 tile_row, 'old' tile_data;
        PRAGMA wal_checkpoint; INSERT INTO tiles VALUES (1, 0, 1, 'in the log')",
        )
        .unwrap();
    for (folder, endings) in [("all", &["", "-wal", "-shm"][..]), ("no-index", &["", "-wal"])] {
        for ending in endings {
            desk.write(&format!("{folder}/a.mbtiles{ending}"), desk.read(&format!("live{ending}")));
        }
        // Permissions bind the superuser only without this capability.
        let script = format!(
            "chmod -R a-w {folder}; trap 'chmod -R u+w {folder}' EXIT
             [ $(id -u) = 0 ] && bound='setpriv --bounding-set -dac_override'
             if $bound touch {folder}/probe; then exit 1; fi; $bound s2tiles list {folder}/a.mbtiles"
        );
        assert_eq!(crate::attempt(&desk, &script).unwrap(), b"0/0/0\t3\n1/0/0\t10\n");
    }
}
