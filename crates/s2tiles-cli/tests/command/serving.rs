//! The server and the viewer.

use std::{
    fs,
    io::{Read, Write},
    net::TcpStream,
    process::Command,
    sync::atomic::{AtomicBool, Ordering},
    thread,
    time::Duration,
};

use serde_json::Value;
use test_support::{Desk, Origin, Request, fixture, get, tool};

use crate::{desk, every_format, serve};

fn world() -> Desk {
    let desk = desk();
    desk.ok("convert world.mbtiles world.s2tiles");
    desk
}

#[test]
fn tiles_follow_what_the_client_takes_and_has() {
    let desk = world();
    let server = serve(&desk, ".");
    let [plain, stored] =
        ["", " --raw"].map(|raw| desk.ok(&format!("tile world.s2tiles 3 2 4{raw}")));
    let tile = |headers: &[&str]| get(server.port, "GET /world/3/2/4.mvt", headers);
    for (accepted, is_stored) in
        [("br, GZIP", true), ("*", true), ("", false), ("gzip;q=0, *", false), ("br", false)]
    {
        let accept = format!("Accept-Encoding: {accepted}");
        let answer = tile(&[&accept]);
        assert_eq!(
            (&answer.body, answer.header("content-encoding")),
            if is_stored { (&stored, "gzip") } else { (&plain, "") }
        );
        assert_eq!(
            [answer.header("vary"), answer.header("content-type")],
            ["accept-encoding", "application/vnd.mapbox-vector-tile"]
        );
        assert_eq!(
            tile(&[&accept, &format!("If-None-Match: \"x\", W/{}", answer.header("etag"))]).status,
            304
        );
    }
    let head = get(server.port, "HEAD /world/3/2/4.pbf", &[]);
    assert_eq!((head.header("content-length"), head.body.len()), (&*plain.len().to_string(), 0));
    assert_eq!(
        get(server.port, "GET /mixed/4/30/123456789/987654321.bin", &[]).body,
        b"4/30/123456789/987654321"
    );

    let range = get(server.port, "GET /world.s2tiles", &["Range: bytes=0-1"]);
    assert_eq!((range.status, &range.body[..]), (206, &b"S2"[..]));
    assert_eq!(get(server.port, "GET /world.s2tiles", &["Range: bytes=9000000-"]).status, 416);
    assert!(get(server.port, "GET /world.s2tiles", &[]).body == desk.read("world.s2tiles"));
}

#[test]
fn statuses_all_carry_cors() {
    let desk = world();
    desk.write("images/0/0/0.png", b"\x89PNG");
    desk.ok("convert images images.s2tiles");
    let server = serve(
        &desk,
        "world.s2tiles images.s2tiles --cors https://a.example --public-url https://b.example/maps/",
    );
    for (request, status) in [
        ("GET /health", 200),
        ("GET /", 200),
        ("GET /world/4/1/10.pbf", 204),
        ("GET /world/9/0/0.pbf", 204),
        ("GET /images/1/0/0.png", 404),
        ("GET /world/3/8/0.pbf", 400),
        ("GET /world/31/0/0.pbf", 400),
        ("GET /world/0/0/0.png", 400),
        ("GET /mixed.s2tiles", 404),
        ("GET /world.mbtiles", 404),
        ("GET /..%2Fworld.s2tiles", 404),
        ("GET /-/../mixed.s2tiles", 404),
        ("POST /health", 405),
    ] {
        let answer = get(server.port, request, &["Origin: https://a.example"]);
        assert_eq!(
            (answer.status, answer.header("access-control-allow-origin")),
            (status, "https://a.example"),
            "{request}"
        );
    }
    let json: Value =
        serde_json::from_slice(&get(server.port, "GET /world.json", &[]).body).unwrap();
    assert_eq!([&json["tilejson"], &json["vector_layers"][0]["id"]], ["3.0.0", "countries"]);
    assert!(template(&json).starts_with("https://b.example/maps/world/{z}/{x}/{y}.pbf?v="));
}

fn template(tilejson: &Value) -> &str {
    tilejson["tiles"][0].as_str().unwrap()
}

#[test]
fn the_urls_of_tiles_change_with_the_tileset_and_only_then() {
    let desk = desk();
    // Windows does not let a database be replaced while it is open.
    let database = cfg!(unix).then_some("a.mbtiles");
    for name in ["a.s2tiles", "a.pmtiles", "a"].into_iter().chain(database) {
        desk.write("source/0/0/0.bin", "old");
        desk.ok(&format!("convert source {name}"));
        let server = serve(&desk, name);
        let json =
            |path| serde_json::from_slice::<Value>(&get(server.port, path, &[]).body).unwrap();
        let path = || {
            template(&json("GET /a.json"))
                .replace("{z}/{x}/{y}", "0/0/0")
                .replace("http://here", "")
        };
        let old = path();
        assert_eq!(get(server.port, &format!("GET {old}"), &[]).body, b"old");
        assert_eq!(path(), old);

        desk.write("source/0/0/0.bin", "new");
        desk.ok(&format!("convert source {name} --force"));
        let new = path();
        assert_ne!(new, old, "{name}");
        assert_eq!(get(server.port, &format!("GET {new}"), &[]).body, b"new");
        assert!(new.ends_with(json("GET /-/archives.json")[0]["query"].as_str().unwrap()));
    }
}

#[test]
fn an_archive_may_change_while_it_is_served() {
    let desk = world();
    let (server, old) = (serve(&desk, "world.s2tiles"), desk.read("world.s2tiles"));
    let first = || get(server.port, "GET /world/0/0/0", &[]);
    let before = first();
    fs::rename(desk.path("mixed.s2tiles"), desk.path("world.s2tiles")).unwrap();
    assert_eq!(first().body, b"0/0/0");
    desk.write("world.s2tiles", &old[..300_000]);
    assert_eq!([first().status, get(server.port, "GET /world/4/1/10.pbf", &[]).status], [500; 2]);
    desk.write("world.s2tiles", &old);
    assert_eq!(first().body, before.body);
}

#[cfg(unix)]
#[test]
fn a_signal_lets_open_requests_finish() {
    let desk = world();
    fs::File::options()
        .append(true)
        .open(desk.path("world.s2tiles"))
        .unwrap()
        .set_len(30 << 20)
        .unwrap();
    let mut server = serve(&desk, "world.s2tiles");
    let mut stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    stream
        .write_all(b"GET /world.s2tiles HTTP/1.1\r\nHost: a\r\n\r\n")
        .and_then(|()| stream.read_exact(&mut [0]))
        .unwrap();
    server.terminate();
    assert!(stream.read_to_end(&mut Vec::new()).unwrap() > 30 << 20);
    assert!(server.child.wait().unwrap().success());
}

#[test]
#[ignore = "conformance"]
fn a_slow_client_is_dropped() {
    let desk = desk();
    let server = serve(&desk, "mixed.s2tiles");
    let mut stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    stream
        .set_read_timeout(Some(Duration::from_mins(1)))
        .and_then(|()| stream.write_all(b"GET /health HT"))
        .unwrap();
    assert!(stream.read_to_end(&mut Vec::new()).is_ok());
}

#[test]
#[cfg(unix)]
fn our_own_server_is_an_origin() {
    let desk = every_format();
    for (name, route, address) in [
        ("world.s2tiles", "world", "3/2/4"),
        ("world.pmtiles", "world", "3/2/4"),
        ("face.s2pmtiles", "face", "2/3/2/4"),
    ] {
        let origin = serve(&desk, name);
        let url = format!("http://127.0.0.1:{}/{name}?sig=secret", origin.port);
        crate::assert_like_the_file(&desk, name, &url, "");
        assert!(!desk.text(&format!("verify {url}")).contains("secret"));
        let relay = serve(&desk, &url);
        assert_eq!(
            get(relay.port, &format!("GET /{route}/{address}.pbf"), &[]).body,
            desk.ok("tile world.mbtiles 3 2 4")
        );
    }
}

#[test]
fn no_tile_is_called_absent_while_the_origin_refuses() {
    static REFUSES: AtomicBool = AtomicBool::new(false);
    let desk = desk();
    desk.ok("convert world.mbtiles world.pmtiles");
    let file = desk.read("world.pmtiles");
    let origin = Origin::new(move |request| {
        if REFUSES.load(Ordering::Relaxed) {
            Request::refuse("403 Forbidden")
        } else {
            request.serve(&file, "")
        }
    });
    let relay = serve(&desk, &format!("{}/world.pmtiles", origin.url));
    let absent_tile = || get(relay.port, "GET /world/4/1/10.pbf", &[]).status;
    assert_eq!(absent_tile(), 204);

    REFUSES.store(true, Ordering::Relaxed);
    // The server trusts the directories that it has cached for two seconds.
    thread::sleep(Duration::from_millis(2100));
    assert_eq!([absent_tile(), absent_tile()], [503; 2]);
    REFUSES.store(false, Ordering::Relaxed);
    assert_eq!(absent_tile(), 204);
}

#[test]
fn every_format_is_served_alike() {
    let desk = every_format();
    let [plain, stored] =
        ["", " --raw"].map(|raw| desk.ok(&format!("tile world.s2tiles 3 2 4{raw}")));
    for (name, route, face, has_ranges) in [
        ("world.pmtiles", "world", "", true),
        ("face.s2pmtiles", "face", "2/", true),
        ("world.mbtiles", "world", "", false),
        ("world", "world", "", false),
    ] {
        let server = serve(&desk, name);
        let tile = |address, headers: &[&str]| {
            get(server.port, &format!("GET /{route}/{face}{address}.pbf"), headers)
        };
        assert!(tile("3/2/4", &[]).body == plain, "{name}");
        let packed = tile("3/2/4", &["Accept-Encoding: gzip"]);
        assert_eq!((&packed.body, packed.header("content-encoding")), (&stored, "gzip"));
        let known = format!("If-None-Match: {}", packed.header("etag"));
        assert_eq!(tile("3/2/4", &["Accept-Encoding: gzip", &known]).status, 304);
        assert_eq!([tile("4/1/10", &[]).status, tile("9/0/0", &[]).status], [204; 2]);

        let json = get(server.port, &format!("GET /{route}.json"), &[]).body;
        let json: Value = serde_json::from_slice(&json).unwrap();
        let face = if face.is_empty() { "" } else { "{face}/" };
        assert!(
            template(&json)
                .starts_with(&format!("http://here/{route}/{face}{{z}}/{{x}}/{{y}}.pbf?"))
        );
        assert_eq!(
            (&json["vector_layers"][0]["id"], &json["maxzoom"]),
            (&"countries".into(), &4.into())
        );
        let file = get(server.port, &format!("GET /{name}"), &["Range: bytes=0-9"]);
        assert_eq!(file.status, if has_ranges { 206 } else { 404 }, "{name}");
    }
}

#[test]
fn conditions_and_ranges_follow_rfc_9110() {
    let desk = world();
    let server = serve(&desk, "world.s2tiles");
    for path in ["/world.s2tiles", "/world/3/2/4.pbf"] {
        let whole = get(server.port, &format!("GET {path}"), &[]);
        for (conditions, status) in [
            ("If-Match: \"x\", TAG", 200),
            ("If-Match: \"x\"\r\nIf-Match: TAG", 200),
            ("If-Match: *", 200),
            ("If-Match: W/TAG", 412),
            ("If-Match: \"x\"\r\nIf-None-Match: TAG", 412),
            ("If-None-Match: \"x\", W/TAG", 304),
            ("If-None-Match: *", 304),
            ("If-None-Match: \"x\"", 200),
        ] {
            for method in ["GET", "HEAD"] {
                let headers = conditions.replace("TAG", whole.header("etag"));
                let answer = get(server.port, &format!("{method} {path}"), &[&headers]);
                assert_eq!(answer.status, status, "{method} {path} {conditions}");
                assert!(
                    status != 304 || !answer.head.contains("content-length"),
                    "{}",
                    answer.head
                );
            }
        }
        for range in ["Range: bytes=0-9", "Range: bytes=9000000-"] {
            let head = get(server.port, &format!("HEAD {path}"), &[range]);
            assert_eq!(
                (head.status, head.header("content-length")),
                (200, &*whole.body.len().to_string())
            );
        }
    }
    for method in ["GET", "HEAD"] {
        let absent = get(server.port, &format!("{method} /world/4/1/10.pbf"), &[]);
        assert_eq!(absent.status, 204);
        assert!(
            !absent.head.contains("content-length") && !absent.head.contains("transfer-encoding"),
            "{}",
            absent.head
        );
    }
}

#[test]
#[ignore = "conformance"]
fn the_viewer_in_a_browser() {
    let desk = world();
    super::regions::draw_map(&desk);
    desk.ok("reproject map faces.s2tiles");
    let credit = "attribution=&copy; <a href='https://example.org/?a=1&amp;b' onclick=alert(1)><b>Maker</b></a><img src=//a.example/x \
        onerror=alert(1)> and <a href=' JavaScript:alert(1)'>others</a><script>alert(1)</script><style>*{display:none}</style>";
    assert!(desk.command("edit world.s2tiles --set").arg(credit).status().unwrap().success());
    let server = serve(&desk, "world.s2tiles faces.s2tiles");
    let mut node = Command::new("node");
    node.arg(fixture("../xtask/scripts/viewer.js"))
        .arg(format!("http://127.0.0.1:{}/", server.port))
        .arg(fixture("s2/cells.jsonl"));
    assert!(node.env("NODE_PATH", tool("node/node_modules")).status().unwrap().success());
}
