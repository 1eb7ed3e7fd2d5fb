//! A served folder follows what is put into it and taken out.

use std::{fs, os::unix::fs::symlink};

use serde_json::Value;
use test_support::{Daemon, Desk, free_port, get};

use crate::{desk, serve};

/// Makes a tileset with one tile, whose text is the tileset's own path.
fn put(desk: &Desk, path: &str) {
    desk.write("source/0/0/0.bin", path);
    fs::create_dir_all(desk.path(path).parent().unwrap()).unwrap();
    desk.ok(&format!("convert source {path} --force"));
}

/// The text of that tile, or else the status.
fn tile(server: &Daemon, name: &str) -> String {
    let answer = get(server.port, &format!("GET /{name}/0/0/0"), &[]);
    if answer.status == 200 {
        String::from_utf8(answer.body).unwrap()
    } else {
        answer.status.to_string()
    }
}

fn names(server: &Daemon) -> Vec<String> {
    let list: Vec<Value> =
        serde_json::from_slice(&get(server.port, "GET /-/archives.json", &[]).body).unwrap();
    list.iter().map(|it| it["name"].as_str().unwrap().into()).collect()
}

#[test]
fn tilesets_come_change_and_go() {
    let desk = desk();
    fs::create_dir(desk.path("maps")).unwrap();
    let server = serve(&desk, "maps");
    for path in ["maps/a.s2tiles", "maps/a.pmtiles", "maps/a.mbtiles", "maps/a"] {
        assert_eq!(tile(&server, "a"), "404", "before {path}");
        put(&desk, path);
        assert_eq!((tile(&server, "a"), names(&server)), (path.into(), vec!["a".into()]));
        desk.write("source/0/0/0.bin", "changed");
        desk.ok(&format!("convert source {path} --force"));
        assert_eq!(tile(&server, "a"), "changed");
        desk.shell(&format!("rm -r {path}")).status().unwrap();
        assert_eq!((tile(&server, "a"), names(&server)), ("404".into(), vec![]));
    }
}

#[test]
fn s2tiles_keeps_a_shared_name() {
    let desk = desk();
    put(&desk, "maps/a.mbtiles");
    put(&desk, "maps/a.pmtiles");
    let server = serve(&desk, "maps");
    assert_eq!(tile(&server, "a"), "maps/a.pmtiles");
    put(&desk, "maps/a.s2tiles");
    assert_eq!((names(&server), tile(&server, "a")), (vec!["a".into()], "maps/a.s2tiles".into()));
    fs::remove_file(desk.path("maps/a.s2tiles")).unwrap();
    assert_eq!(tile(&server, "a"), "maps/a.pmtiles");
}

#[test]
fn a_damaged_file_is_logged_once_and_served_when_it_is_whole() {
    let desk = desk();
    put(&desk, "maps/good.s2tiles");
    let formats = ["s2tiles", "pmtiles", "mbtiles"];
    for format in formats {
        desk.ok(&format!("convert world.mbtiles whole.{format}"));
        let whole = desk.read(&format!("whole.{format}"));
        desk.write(&format!("maps/{format}.{format}"), &whole[..whole.len() - 20_000]);
    }
    desk.write("maps/empty.s2pmtiles", "");
    let port = free_port();
    let server = Daemon::start(
        &mut desk.shell(&format!("exec s2tiles serve maps --port {port} 2> log")),
        port,
    );
    assert_eq!(names(&server), ["good"]);
    assert_eq!([tile(&server, "good"), tile(&server, "pmtiles")], ["maps/good.s2tiles", "404"]);

    for format in formats {
        desk.write(&format!("maps/{format}.{format}"), desk.read(&format!("whole.{format}")));
        assert_eq!(get(port, &format!("GET /{format}/3/2/4.pbf"), &[]).status, 200);
    }
    insta::assert_snapshot!(String::from_utf8(desk.read("log")).unwrap());
}

#[test]
fn a_file_that_is_being_copied_over_is_not_absent() {
    let desk = desk();
    let names = ["s2tiles", "pmtiles", "mbtiles"];
    for name in names {
        put(&desk, &format!("maps/{name}.{name}"));
    }
    let server = serve(&desk, "maps");
    for name in names {
        let path = format!("maps/{name}.{name}");
        let whole = desk.read(&path);
        for len in [0, whole.len() / 2] {
            desk.write(&path, &whole[..len]);
            assert_eq!(tile(&server, name), "503", "{len} bytes of {name}");
        }
        desk.write(&path, whole);
        assert_eq!(tile(&server, name), path);
    }
}

#[test]
fn subfolders_on_request_and_nothing_outside() {
    let desk = desk();
    for path in [
        "maps/top.pmtiles",
        "maps/a b/c/deep.s2tiles",
        "maps/.hidden/x.s2tiles",
        "private/secret.s2tiles",
        "private/tiles",
    ] {
        put(&desk, &path.replace(' ', "_"));
    }
    fs::rename(desk.path("maps/a_b"), desk.path("maps/a b")).unwrap();
    put(&desk, "maps/loose");
    fs::create_dir_all(desk.path("maps/loose/1/0")).unwrap();
    for (target, link) in [
        ("top.pmtiles", "maps/alias.pmtiles"),
        ("../private/secret.s2tiles", "maps/file.s2tiles"),
        ("../private", "maps/folder"),
        ("../private/tiles", "maps/tiles"),
        (".", "maps/circle"),
        ("../../../../private/tiles/0/0/0.bin", "maps/loose/1/0/0.bin"),
    ] {
        symlink(target, desk.path(link)).unwrap();
    }
    assert_eq!(names(&serve(&desk, "maps")), ["alias", "loose", "top"]);

    let server = serve(&desk, "maps --recursive");
    assert_eq!(names(&server), ["a b/c/deep", "alias", "loose", "top"]);
    assert_eq!(tile(&server, "a%20b/c/deep"), "maps/a_b/c/deep.s2tiles");
    let json = get(server.port, "GET /a%20b/c/deep.json", &[]).body;
    assert!(String::from_utf8(json).unwrap().contains("http://here/a%20b/c/deep/{z}/{x}/{y}"));
    for name in [
        "file",
        "folder/secret",
        "tiles",
        "../private/secret",
        "..%2Fprivate%2Fsecret",
        ".hidden/x",
    ] {
        assert_eq!(tile(&server, name), "404", "{name}");
        assert_eq!(get(server.port, &format!("GET /{name}.s2tiles"), &[]).status, 404);
    }
    assert_eq!(get(server.port, "GET /loose/1/0/0", &[]).status, 500);

    // A file that is being served may turn into a link.
    assert_eq!(tile(&server, "top"), "maps/top.pmtiles");
    desk.shell("ln -sf ../private/secret.s2tiles maps/top.pmtiles").status().unwrap();
    assert_eq!(tile(&server, "top"), "503");
}
