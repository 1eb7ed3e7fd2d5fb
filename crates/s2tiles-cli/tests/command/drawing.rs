//! An output is right when the tools that people open it with can draw it. Each kind of output, and each
//! served TileJSON, is opened by MapLibre and by GDAL, and must show the features of its source.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use test_support::{Daemon, Desk, fixture, nginx, tool, vector_layer};

use crate::{desk, portability::image, serve};

/// Prints `LAYER/NAME` for each feature that GDAL finds in a file or a folder, at its highest zoom.
const GDAL: &str = "import json, sys; from pyogrio import list_layers, raw
path = sys.argv[1]
names = lambda layer: raw.read(path, layer=layer, columns=['name'])[3][0]
print(json.dumps([f'{layer}/{name}' for layer, _ in list_layers(path) for name in names(layer)]))";

type Names = BTreeSet<String>;

fn names(json: &Value) -> Names {
    serde_json::from_value(json.clone()).unwrap()
}

fn gdal(desk: &Desk, path: &str) -> Names {
    let output = desk.run(tool("python/bin/python")).args(["-c", GDAL, path]).output().unwrap();
    assert!(output.status.success(), "{path}: {}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The desk's files, and the two libraries under `/modules`.
fn web(desk: &Desk) -> Daemon {
    let modules = tool("node/node_modules").canonicalize().unwrap();
    desk.write("index.html", "<div id=map style='width: 1024px; height: 1024px'></div><script src=/modules/pmtiles/dist/pmtiles.js></script>");
    let types = "types { text/html html; text/javascript js mjs; }";
    nginx(
        &desk.path(""),
        &format!(
            "{types} location /modules/ {{ alias {}/; }} location ~ \\.pbf$ {{ add_header Content-Encoding gzip; }}",
            modules.display()
        ),
    )
}

/// Opens each source in its view, and returns what MapLibre has drawn.
fn maplibre(desk: &Desk, web: &Daemon, views: &[Value]) -> Vec<Value> {
    let mut node = desk.run("node");
    node.arg(fixture("../xtask/scripts/maplibre.js"))
        .arg(format!("http://127.0.0.1:{}/", web.port));
    let output = node
        .arg(json!(views).to_string())
        .env("NODE_PATH", tool("node/node_modules"))
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

/// The countries that the world was made from.
fn world() -> Names {
    let file = std::fs::read(fixture("shapes/countries-110m.geojson")).unwrap();
    let countries: Value = serde_json::from_slice(&file).unwrap();
    let name = |it: &Value| format!("countries/{}", it["properties"]["name"].as_str().unwrap());
    countries["features"].as_array().unwrap().iter().map(name).collect()
}

/// Makes the inputs, and returns each job with a place and a zoom to look at, and what must be there.
fn jobs(desk: &Desk) -> Vec<(&'static str, [f64; 3], Names)> {
    let some = |names: &[&str]| Names::from_iter(names.iter().map(|&it| it.into()));

    desk.ok("extract world.mbtiles zstd.s2tiles --max-zoom 2 --compression zstd");
    desk.ok("extract world.mbtiles usa.s2tiles --bbox -125,25,-66,49");
    desk.ok("extract world.mbtiles japan.s2tiles --bbox 130,30,146,46");
    desk.ok("convert zstd.s2tiles bare --compression gzip");
    std::fs::remove_file(desk.path("bare/metadata.json")).unwrap();
    desk.ok("convert zstd.s2tiles padded --compression gzip");
    desk.shell("for tile in padded/*/*/*.pbf; do echo >> $tile; done").status().unwrap();
    let point =
        |layer, name| vector_layer(layer, 1000, &[(1, 1, &[9, 1000, 1000], &[("name", name)])]);
    desk.write(
        "pois/2/1/1.pbf",
        [point("pois", b"\x0a\x03Inn"), point("countries", b"\x0a\x08Atlantis")].concat(),
    );
    let (all, joined) =
        ([0.0, 0.0, 1.0], some(&["pois/Inn", "countries/Atlantis", "countries/Canada"]));
    vec![
        (
            "extract world.mbtiles OUT --bbox 176,-19,-178,-16",
            [178.0, -17.8, 8.0],
            some(&["countries/Fiji"]),
        ),
        ("merge usa.s2tiles japan.s2tiles OUT", [138.0, 36.0, 6.0], some(&["countries/Japan"])),
        ("convert zstd.s2tiles OUT --compression gzip", all, world()),
        ("convert bare OUT", all, world()),
        ("convert padded OUT", all, world()),
        ("merge bare pois OUT --on-conflict join", [-45.0, 41.0, 2.0], joined),
        ("convert pois OUT --layer pois", [-45.0, 41.0, 2.0], some(&["pois/Inn"])),
    ]
}

#[test]
#[ignore = "conformance"]
fn vector_tiles_show_the_features_of_their_source() {
    let desk = desk();
    std::fs::create_dir(desk.path("out")).unwrap();
    let (web, server) = (web(&desk), serve(&desk, "out --cors *"));
    let (files, tiles) =
        (format!("http://127.0.0.1:{}/out", web.port), format!("http://127.0.0.1:{}", server.port));
    let (mut views, mut wanted) = (Vec::new(), Vec::new());
    for (index, (job, view, expected)) in jobs(&desk).into_iter().enumerate() {
        for (kind, extension) in ["s2tiles", "pmtiles", "mbtiles", "folder"]
            .map(|it| (it, if it == "folder" { "" } else { it }))
        {
            let name = format!("{kind}{index}");
            let path = format!("out/{name}.{extension}").trim_end_matches('.').to_owned();
            desk.ok(&job.replace("OUT", &path));
            let stated = crate::metadata(&desk, &path);
            if kind != "s2tiles" {
                // GDAL opens one zoom of a folder.
                let found = gdal(
                    &desk,
                    &if kind == "folder" {
                        format!("{path}/{}", stated["maxzoom"])
                    } else {
                        path.clone()
                    },
                );
                assert!(
                    found.is_superset(&expected),
                    "GDAL: {job}: {kind}: {:?}",
                    expected.difference(&found)
                );
            }
            // The web server sends each tile of a folder as gzip.
            let is_gzip = desk.text(&format!("show {path}")).contains("compression  gzip");
            let direct = match kind {
                "pmtiles" => Some(json!({"url": format!("pmtiles://{files}/{name}.pmtiles")})),
                "folder" if is_gzip => {
                    Some(json!({"tiles": [format!("{files}/{name}/{{z}}/{{x}}/{{y}}.pbf")],
                    "bounds": stated["bounds"], "maxzoom": stated["maxzoom"], "vector_layers": stated["vector_layers"]}))
                }
                _ => None,
            };
            for source in [json!({"url": format!("{tiles}/{name}.json")})].into_iter().chain(direct)
            {
                views.push(json!({"type": "vector", "source": source, "view": view}));
                wanted.push(expected.clone());
            }
        }
    }
    desk.ok("convert zstd.s2tiles default.mbtiles");
    desk.write("countries.geojson", desk.ok("tile world.mbtiles 0/0/0 --format geojson"));
    for path in ["default.mbtiles", "countries.geojson"] {
        assert_eq!(gdal(&desk, path), world(), "{path}");
    }
    for ((drawn, expected), view) in maplibre(&desk, &web, &views).iter().zip(wanted).zip(views) {
        assert_eq!(drawn["errors"], json!([]), "{view}");
        let found = names(&drawn["features"]);
        assert!(
            found.is_superset(&expected),
            "MapLibre: {view}: {:?}",
            expected.difference(&found)
        );
        assert!(view["view"][2] != 1.0 || found == expected, "{view}");
    }
}

#[test]
#[ignore = "conformance"]
fn images_and_mlt_are_drawn_as_they_are_meant() {
    const ENCODE: &str = "process.stdout.write(require('@maplibre/mlt').encodeTile(
        [{name: 'pois', extent: 4096, features: [{geometry: {type: 'Point', coordinates: [2048, 2048]}, properties: {name: 'Inn'}}]}]))";
    let desk = desk();
    let mlt = desk
        .run("node")
        .args(["-e", ENCODE])
        .env("NODE_PATH", tool("node/node_modules"))
        .output()
        .unwrap();
    desk.write("mlt/0/0/0.mlt", mlt.stdout);
    desk.write("mlt/metadata.json", r#"{"vector_layers": [{"id": "pois", "fields": {}}]}"#);
    desk.write("images/0/0/0.png", image(256, image::ImageFormat::Png));
    for address in ["0/0", "0/1", "1/0", "1/1"] {
        desk.write(&format!("images/1/{address}.png"), image(256, image::ImageFormat::Jpeg));
    }
    desk.ok("convert images wrapped.s2tiles --compression zstd");
    desk.ok("convert wrapped.s2tiles images.pmtiles");
    desk.ok("convert mlt columns.pmtiles");
    let (web, server) = (web(&desk), serve(&desk, "wrapped.s2tiles columns.pmtiles --cors *"));
    let view = |kind, url: String| json!({"type": kind, "source": {"url": url}, "view": [0, 0, 0]});
    let views = [
        view("raster", format!("http://127.0.0.1:{}/wrapped.json", server.port)),
        view("raster", format!("pmtiles://http://127.0.0.1:{}/images.pmtiles", web.port)),
        view("vector", format!("http://127.0.0.1:{}/columns.json", server.port)),
    ];
    let [served, direct, columns] = &maplibre(&desk, &web, &views)[..] else { panic!() };
    assert_eq!(json!([served["errors"], direct["errors"], columns["errors"]]), json!([[], [], []]));
    assert_eq!(served["tileSize"], 256);
    assert!([served, direct].iter().all(|it| it["colour"][1].as_u64().unwrap().abs_diff(200) < 5));
    assert_eq!(columns["features"], json!(["pois/Inn"]));
}
