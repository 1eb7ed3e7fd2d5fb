use std::fs;

use test_support::walk_archive;

use crate::{desk, sql};

#[test]
fn every_row_of_the_world_is_in_its_archive() {
    let desk = desk();
    desk.ok("convert world.mbtiles world.s2tiles");
    let archive = fs::read(desk.path("world.s2tiles")).unwrap();

    let database = rusqlite::Connection::open(desk.path("world.mbtiles")).unwrap();
    let query =
        "SELECT zoom_level, tile_column, (1 << zoom_level) - 1 - tile_row, tile_data FROM tiles";
    let mut statement = database.prepare(query).unwrap();
    let rows = statement.query_map([], |row| <(u8, u32, u32, Vec<u8>)>::try_from(row)).unwrap();
    let rows: Vec<_> = rows.map(Result::unwrap).collect();
    for (zoom, x, y, blob) in &rows {
        let found = [0, 6].map(|root| walk_archive(&archive, root, *zoom, *x, *y));
        assert_eq!(found, [Some(&blob[..]); 2]);
    }
    assert_eq!(
        String::from_utf8(desk.ok("list world.s2tiles")).unwrap().lines().count(),
        rows.len()
    );
}

#[test]
fn buenos_aires_is_in_argentina_in_every_compression() {
    let desk = desk();
    for compression in ["none", "gzip", "brotli", "zstd"] {
        desk.ok(&format!("convert world.mbtiles w.s2tiles --force --compression {compression}"));
        let tile = desk.ok("tile w.s2tiles --at -34.6,-58.4 --zoom 3");
        let names = String::from_utf8_lossy(&tile);
        assert!(names.contains("Argentina") && !names.contains("Canada"));
        assert_eq!(desk.ok("tile w.s2tiles 3 2 4"), tile);
        assert_eq!(desk.ok("tile w.s2tiles 3 2 4 --raw") == tile, compression == "none");
    }
}

#[test]
fn summaries() {
    let desk = desk();
    sql(&desk,
        "sparse.mbtiles",
        "CREATE TABLE tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n WHERE i < 99)
         SELECT 14 zoom_level, 37 * i tile_column, 101 * i tile_row, nullif(i, 7) || '' tile_data FROM n",
    );
    insta::assert_snapshot!(desk.transcript(&[
        "convert world.mbtiles world.s2tiles",
        "show world.s2tiles",
        "verify world.s2tiles",
        "convert sparse.mbtiles sparse.s2tiles",
        "show sparse.s2tiles --json",
    ]));
}

#[test]
fn refusals() {
    let desk = desk();
    let tiles = "CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);
                 INSERT INTO tiles VALUES (0, 0, 0, 'a')";
    sql(&desk, "row.mbtiles", &format!("{tiles}, (3, 2, -1, 'b')"));
    sql(&desk, "twice.mbtiles", &format!("{tiles}, (0, 0, 0, 'b')"));
    sql(&desk, "broken.mbtiles", &format!("{tiles}, (1, 0, 0, x'1f8b0800')"));
    sql(
        &desk,
        "wordy.mbtiles",
        &format!(
            "{tiles}; CREATE TABLE metadata AS SELECT 'essay' name, hex(zeroblob(70000)) value"
        ),
    );
    sql(&desk, "other.db", "CREATE TABLE people (name)");
    fs::write(desk.path("page.mbtiles"), "<html>").unwrap();
    let before = desk.files();
    insta::assert_snapshot!(desk.transcript(&[
        "convert world.mbtiles mixed.s2tiles",
        "convert missing.mbtiles out.s2tiles",
        "convert world.mbtiles missing/out.s2tiles",
        "convert page.mbtiles out.s2tiles",
        "convert other.db out.s2tiles",
        "convert row.mbtiles out.s2tiles",
        "convert twice.mbtiles out.s2tiles",
        "convert broken.mbtiles out.s2tiles",
        "convert wordy.mbtiles out.s2tiles",
    ]));
    assert_eq!(desk.files(), before);

    desk.ok("convert row.mbtiles a.s2tiles --skip-invalid");
    desk.ok("convert broken.mbtiles b.s2tiles --skip-invalid");
    desk.ok("convert wordy.mbtiles c.s2tiles --drop-metadata essay");
    assert_eq!(
        ["a", "b", "c"].map(|name| desk.ok(&format!("tile {name}.s2tiles 0 0 0"))),
        [b"a"; 3]
    );
}

#[test]
fn metadata_is_kept_and_stays_text() {
    let desk = desk();
    sql(
        &desk,
        "odd.mbtiles",
        r#"CREATE TABLE tiles AS SELECT 1 zoom_level, 1 tile_column, 1 tile_row, x'89504e47' tile_data;
           CREATE TABLE metadata (name, value);
           INSERT INTO metadata VALUES ('name', 'a' || char(27) || '[2Jb'), ('type', 'overlay'),
             ('maxzoom', '9'), ('bounds', 'everywhere'), ('scheme', 'tms'), ('mine', 7),
             ('attribution', '© Fé'), ('json', '{"name": "second", "extra": [1]}')"#,
    );
    insta::assert_snapshot!(desk.transcript(&[
        "convert odd.mbtiles odd.s2tiles",
        "show odd.s2tiles",
        "show odd.s2tiles --json",
    ]));
}

#[test]
fn the_scratch_file_goes_where_it_is_told() {
    let desk = desk();
    for output in ["a.s2tiles", "a.pmtiles"] {
        let message = desk.error(&format!("convert world.mbtiles {output} --temp-dir scratch"));
        assert!(message.contains("cannot create a scratch file in scratch"), "{message}");
    }
    std::fs::create_dir(desk.path("scratch")).unwrap();
    desk.ok("convert world.mbtiles a.s2tiles --temp-dir scratch");
    desk.ok("convert world.mbtiles b.s2tiles");
    assert!(desk.read("a.s2tiles") == desk.read("b.s2tiles"));
    assert_eq!(desk.path("scratch").read_dir().unwrap().count(), 0);
}
