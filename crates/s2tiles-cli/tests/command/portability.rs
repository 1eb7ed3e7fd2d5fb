//! What other tools need of an output and of the server: bounds, compression, types and credits.

use std::io::{Cursor, Read, Write};

use serde_json::{Value, json};
use test_support::{Desk, get, vector_layer};

use crate::{desk, metadata, serve, sql};

fn served(desk: &Desk, name: &str) -> Value {
    let route = name.split('.').next().unwrap();
    serde_json::from_slice(&get(serve(desk, name).port, &format!("GET /{route}.json"), &[]).body)
        .unwrap()
}

fn gzip(plain: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(plain).and_then(|()| encoder.finish()).unwrap()
}

/// Inflates as a browser does, which takes one member and nothing after it.
fn gunzip(mut stored: &[u8]) -> Vec<u8> {
    let mut plain = Vec::new();
    flate2::bufread::GzDecoder::new(&mut stored).read_to_end(&mut plain).unwrap();
    assert_eq!(stored, b"");
    plain
}

pub(crate) fn image(side: u32, format: image::ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    image::RgbImage::from_pixel(side, side, [0, 200, 0].into())
        .write_to(&mut file, format)
        .unwrap();
    file.into_inner()
}

#[test]
fn west_is_below_east_and_south_below_north() {
    let desk = desk();
    desk.ok("extract world.mbtiles usa.s2tiles --bbox -125,25,-66,49 --min-zoom 4");
    desk.ok("extract world.mbtiles japan.s2tiles --bbox 130,30,146,46 --min-zoom 4");
    for (job, expected) in [
        ("extract world.mbtiles OUT --bbox 176,-19,-178,-16", [-180.0, -19.0, 180.0, -16.0]),
        (
            "extract world.mbtiles OUT --bbox 176,-19,-178,-16 --min-zoom 4",
            [-180.0, -19.0, 180.0, -16.0],
        ),
        ("extract world.mbtiles OUT --bbox 176,-19,-180,-16", [176.0, -19.0, 180.0, -16.0]),
        ("merge usa.s2tiles japan.s2tiles OUT", [-180.0, 25.0, 180.0, 49.0]),
        (
            "extract world.mbtiles OUT --bbox 10,50,10,50",
            [9.999_999, 49.999_999, 10.000_001, 50.000_001],
        ),
    ] {
        for output in ["a.s2tiles", "a.pmtiles", "a.mbtiles", "a"] {
            desk.ok(&format!("{} --force", job.replace("OUT", output)));
            let is_right = |bounds: &Value| {
                (0..4).all(|side| (bounds[side].as_f64().unwrap() - expected[side]).abs() < 1e-9)
            };
            assert!(is_right(&served(&desk, output)["bounds"]), "{job}");
            assert!(
                output == "a.s2tiles" || is_right(&metadata(&desk, output)["bounds"]),
                "{job}: {output}"
            );
            desk.ok(&format!("verify {output} --strict"));
            assert!(
                !desk
                    .transcript(&[&format!("convert {output} b.s2tiles --force")])
                    .contains("warning"),
                "{job}"
            );
        }
        let header = desk.read("a.pmtiles")[102..118].as_chunks().0.to_vec();
        assert_eq!(header, expected.map(|it| ((it * 1e7).round() as i32).to_le_bytes()));
    }
    desk.ok("edit a.pmtiles --set bounds=[170,0,-170,1]");
    assert_eq!(metadata(&desk, "a.pmtiles")["bounds"], json!([-180.0, 0.0, 180.0, 1.0]));
}

#[test]
fn bounds_that_are_missing_or_blank_hold_every_tile() {
    let desk = desk();
    for address in ["0/0/0", "2/0/1", "2/2/1", "5/16/11"] {
        desk.write(&format!("tiles/{address}.png"), b"\x89PNG");
    }
    for stated in ["{}", r#"{"bounds": [0, 0, 0, 0]}"#] {
        desk.write("tiles/metadata.json", stated);
        assert_eq!(served(&desk, "tiles")["bounds"], Value::Null);
        desk.ok("convert tiles a.mbtiles --force");
        let bounds = metadata(&desk, "a.mbtiles")["bounds"].take();
        assert_eq!([0, 1, 2].map(|side| bounds[side].as_f64().unwrap()), [-180.0, 0.0, 11.25]);
    }
}

#[test]
fn vector_tiles_that_are_called_images_are_still_vector_tiles() {
    let desk = desk();
    sql(&desk, "world.mbtiles", "UPDATE metadata SET value = 'png' WHERE name = 'format'");
    assert!(desk.transcript(&["convert world.mbtiles a.pmtiles"]).contains("but pbf in the tiles"));
    assert_eq!(desk.read("a.pmtiles")[98..100], [2, 1]);
}

#[test]
fn the_header_of_pmtiles_wins() {
    let desk = desk();
    desk.ok("convert world.mbtiles a.pmtiles");
    let mut file = desk.read("a.pmtiles");
    file[102..118].copy_from_slice(
        [-1700, -800, 1700, 800].map(|it: i32| (it * 1_000_000).to_le_bytes()).as_flattened(),
    );
    desk.write("a.pmtiles", file);
    assert!(desk.transcript(&["convert a.pmtiles b.mbtiles"]).contains("gives way to the header"));
    for bounds in [&metadata(&desk, "b.mbtiles")["bounds"], &served(&desk, "a.pmtiles")["bounds"]] {
        assert_eq!(bounds, &json!([-170.0, -80.0, 170.0, 80.0]));
    }
}

#[test]
fn each_format_gets_a_compression_that_its_readers_open() {
    let desk = desk();
    desk.write("images/0/0/0.png", image(4, image::ImageFormat::Png));
    for (input, output, compression) in [
        ("world.mbtiles", "zstd", "zstd"),
        ("world.mbtiles", "plain", "none"),
        ("images", "wrapped", "gzip"),
    ] {
        desk.ok(&format!("convert {input} {output}.s2tiles --compression {compression}"));
    }
    let line = |job: &str| {
        let transcript = desk.transcript(&[&format!("convert {job} --force")]);
        let lines = transcript
            .lines()
            .filter(|it| ["$", "warning", "compression"].iter().any(|start| it.starts_with(start)));
        Vec::from_iter(lines).join("\n")
    };
    let jobs = [
        "zstd.s2tiles a.mbtiles --compression brotli",
        "plain.s2tiles a.mbtiles",
        "zstd.s2tiles a.mbtiles",
        "zstd.s2tiles a.pmtiles",
        "zstd.s2tiles a",
        "wrapped.s2tiles b.mbtiles --compression gzip",
        "wrapped.s2tiles b.mbtiles",
        "wrapped.s2tiles b.pmtiles",
        "wrapped.s2tiles b",
        "wrapped.s2tiles b.s2tiles",
    ];
    insta::assert_snapshot!(jobs.map(line).join("\n\n"));
    assert_eq!(gunzip(&desk.ok("tile a.mbtiles 3/2/4 --raw")), desk.ok("tile world.mbtiles 3/2/4"));
    assert_eq!(desk.read("b/0/0/0.png"), desk.read("images/0/0/0.png"));
}

/// A Brotli stream with a window of 24 bits and one block that is stored as it is, by RFC 7932.
fn stored_brotli(plain: &[u8]) -> Vec<u8> {
    let head = 0xf | ((plain.len() as u32 - 1) << 7) | (1 << 23);
    [&head.to_le_bytes()[..3], plain, &[3]].concat()
}

#[test]
fn brotli_is_found_undeclared_and_whatever_it_starts_with() {
    let desk = desk();
    desk.ok("convert world.mbtiles hidden.mbtiles --compression brotli");
    sql(&desk, "hidden.mbtiles", "DELETE FROM metadata WHERE name = 'compression'");
    desk.ok("convert hidden.mbtiles bare");
    std::fs::remove_file(desk.path("bare/metadata.json")).unwrap();
    let tile = desk.ok("tile world.mbtiles 3/2/4");
    // Tiles of several compressions, with the first not Brotli.
    desk.write("mixed/0/0/0.pbf", gzip(&tile));
    desk.write("mixed/3/2/4.pbf", stored_brotli(&tile));
    for input in ["hidden.mbtiles", "bare", "mixed"] {
        desk.ok(&format!("convert {input} out.pmtiles --force --compression gzip"));
        assert!(gunzip(&desk.ok("tile out.pmtiles 3/2/4 --raw")) == tile, "{input}");
        let route = input.split('.').next().unwrap();
        assert!(
            get(serve(&desk, input).port, &format!("GET /{route}/3/2/4.pbf"), &[]).body == tile
        );
    }
    assert!(
        desk.transcript(&["verify hidden.mbtiles"]).contains("Brotli, which it does not declare")
    );

    // An archive whose metadata is false.
    desk.write("text/0/0/0.bin", "no layers");
    desk.ok("convert text lie.s2tiles");
    desk.ok("edit lie.s2tiles --set extension=pbf");
    assert!(desk.transcript(&["verify lie.s2tiles"]).contains("tiles that are not pbf"));

    // With its last block first, the stream starts with that block's length.
    let of_len = |len| {
        (0..len).map(|name| vector_layer(&"a".repeat(name), 4096, &[])).find(|it| it.len() == len)
    };
    let (plain, mut encoded) = (of_len(140).unwrap(), Vec::new());
    let options = brotli::enc::BrotliEncoderParams { lgwin: 24, ..<_>::default() };
    brotli::BrotliCompress(&mut &plain[..], &mut encoded, &options).unwrap();
    assert_eq!(encoded[..2], [0x1f, 0x8b]);
    desk.write("like-gzip/0/0/0.pbf", encoded);
    desk.write("like-gzip/metadata.json", r#"{"compression": "br"}"#);
    desk.ok("convert like-gzip out.mbtiles");
    assert_eq!(gunzip(&desk.ok("tile out.mbtiles 0/0/0 --raw")), plain);
}

#[test]
fn gzip_reaches_browsers_as_one_member() {
    let desk = desk();
    let plain = desk.ok("tile world.mbtiles 3/2/4");
    let (whole, (front, back)) = (gzip(&plain), plain.split_at(700));
    let tiles: [&[&[u8]]; _] = [
        &[&whole, b"\n"],
        &[&whole, &[0]],
        &[&whole, &[0; 512]],
        &[&gzip(front), &gzip(back)],
        &[&gzip(b""), &whole],
        &[&whole],
    ];
    for (row, parts) in tiles.iter().enumerate() {
        desk.write(&format!("odd/3/0/{row}.pbf"), parts.concat());
    }
    assert!(desk.transcript(&["verify odd"]).contains("at which browsers fail: 5"));
    for output in ["a.pmtiles", "a.mbtiles", "a", "a.s2tiles"] {
        desk.ok(&format!("convert odd {output}"));
        let server = serve(&desk, output);
        for row in 0..tiles.len() {
            let stored = desk.ok(&format!("tile {output} 3/0/{row} --raw"));
            assert!(output == "a.s2tiles" || gunzip(&stored) == plain, "{output}: {row}");
            let answer =
                get(server.port, &format!("GET /a/3/0/{row}.pbf"), &["Accept-Encoding: gzip"]);
            let is_gzip = answer.header("content-encoding") == "gzip";
            assert!(
                plain == if is_gzip { gunzip(&answer.body) } else { answer.body },
                "{output}: {row}"
            );
        }
        assert!(desk.ok(&format!("tile {output} 3/0/5 --raw")) == whole);
    }
}

#[test]
fn each_image_has_its_own_type_and_the_tilejson_their_size() {
    let desk = desk();
    let jpeg = image(256, image::ImageFormat::Jpeg);
    desk.write("images/0/0/0.png", image(256, image::ImageFormat::Png));
    desk.write("images/1/0/0.png", &jpeg);
    for (output, option) in
        [("a.pmtiles", ""), ("a.mbtiles", ""), ("a.s2tiles", "--compression zstd")]
    {
        assert!(
            desk.transcript(&[&format!("convert images {output} {option}")])
                .contains("the tiles are jpg and png")
        );
        let server = serve(&desk, output);
        for (path, expected) in
            [("0/0/0.png", "image/png"), ("1/0/0.png", "image/jpeg"), ("1/0/0.jpg", "image/jpeg")]
        {
            assert_eq!(
                get(server.port, &format!("GET /a/{path}"), &[]).header("content-type"),
                expected
            );
        }
        assert_eq!(served(&desk, output)["tileSize"], 256);
        desk.ok(&format!("convert {output} back --force"));
        assert!(desk.read("back/1/0/0.jpg") == jpeg && desk.path("back/0/0/0.png").exists());
    }
    desk.write("terrain/0/0/0.png", image(514, image::ImageFormat::Png));
    assert_eq!(served(&desk, "terrain")["tileSize"], 512);
    assert!(
        desk.transcript(&["merge images terrain b.pmtiles --on-conflict first"])
            .contains("512 pixels wide")
    );
    desk.ok("verify back --strict");
}

#[test]
fn keys_of_the_old_tiles_are_renewed_or_dropped() {
    let desk = desk();
    sql(
        &desk,
        "world.mbtiles",
        "INSERT INTO metadata VALUES ('agg_tiles_hash', 'AB'); CREATE TABLE grids AS SELECT 1 UNION SELECT 2",
    );
    assert!(desk.text("convert world.mbtiles a.s2tiles").contains("left out     2 UTFGrid"));
    desk.ok(
        r#"edit a.s2tiles --set encoding=gzip --set tilestats={"total":268} --set wmbounds={}"#,
    );
    for (job, expected) in [
        ("convert a.s2tiles b.s2tiles", json!(["AB", "gzip", 268, {}])),
        ("convert a.s2tiles b.s2tiles --compression brotli", json!([null, "br", 268, {}])),
        ("extract a.s2tiles b.s2tiles --max-zoom 1", json!([null, "gzip", 5, null])),
    ] {
        desk.ok(&format!("{job} --force"));
        let found = metadata(&desk, "b.s2tiles");
        assert_eq!(
            json!([
                found["agg_tiles_hash"],
                found["encoding"],
                found["tilestats"]["total"],
                found["wmbounds"]
            ]),
            expected
        );
    }
    assert_eq!(served(&desk, "b.s2tiles")["encoding"], Value::Null);
}

#[test]
fn other_spellings_of_vector_tiles() {
    let desk = desk();
    desk.ok("convert world.mbtiles a.s2tiles");
    for (keys, tile_type, encoding) in [
        ("--set extension=mvt --remove format", 1, None),
        ("--set format=application/x-protobuf --remove extension", 1, None),
        ("--set extension=mlt --remove format", 6, Some("mlt")),
    ] {
        desk.ok(&format!("edit a.s2tiles {keys}"));
        desk.ok("convert a.s2tiles a.pmtiles --force");
        assert_eq!(desk.read("a.pmtiles")[99], tile_type);
        assert_eq!(
            ["a.s2tiles", "a.pmtiles"].map(|it| served(&desk, it)["encoding"].clone()),
            [json!(encoding), json!(encoding)]
        );
    }
}

#[test]
fn credits_get_out_and_s2_tilejson_is_whole() {
    let desk = desk();
    desk.ok("convert world.mbtiles a.s2tiles");
    desk.ok(r#"edit a.s2tiles --remove attribution --set attributions={"A&B":"https://a.example/?q=\"","<C>":"javascript:x"}"#);
    let credit = r#"&lt;C&gt;; <a href="https://a.example/?q=&quot;">A&amp;B</a>"#;
    assert_eq!(served(&desk, "a.s2tiles")["attribution"], credit);
    for output in ["b.pmtiles", "b.mbtiles", "b"] {
        desk.ok(&format!("convert a.s2tiles {output}"));
        assert_eq!(
            [&metadata(&desk, output)["attribution"], &served(&desk, output)["attribution"]],
            [credit; 2]
        );
    }

    desk.write("draft.json", r#"{"attribution": {"D": ""}}"#);
    desk.ok("edit a.s2tiles --metadata draft.json");
    desk.ok("merge world.mbtiles a.s2tiles c.pmtiles");
    assert_eq!(metadata(&desk, "c.pmtiles")["attribution"], "Made with Natural Earth; D");

    desk.write(
        "vectors/4/1/0/0.pbf",
        vector_layer("pois", 16, &[(1, 1, &[9, 2, 2], &[("open", b"\x38\x01")])]),
    );
    desk.write("images/4/1/0/0.png", b"\x89PNG");
    let required = |name| {
        let json = served(&desk, name);
        [
            "s2tilejson",
            "type",
            "extension",
            "faces",
            "minzoom",
            "maxzoom",
            "vector_layers",
            "layers",
        ]
        .map(|key| json[key].clone())
    };
    assert_eq!(json!(required("images")), json!(["1.0.0", "raster", "png", [4], 1, 1, [], {}]));
    let list = json!([{"id": "pois", "minzoom": 1, "maxzoom": 1, "fields": {"open": "Boolean"}}]);
    let layers = json!({"pois": {"minzoom": 1, "maxzoom": 1, "drawTypes": [1, 2, 3], "shape": {"open": "bool"}}});
    assert_eq!(
        json!(required("vectors")),
        json!(["1.0.0", "vector", "pbf", [4], 1, 1, list, layers])
    );
}

#[test]
fn tiles_on_another_grid_are_refused() {
    let desk = desk();
    desk.write("tiles/1/0/0.png", b"\x89PNG");
    for (system, profile, expected) in [
        ("EPSG:3857", "mercator", "1/0/1\t4"),
        ("OSGEO:41001", "global-mercator", "1/0/1\t4"),
        ("EPSG:4326", "geodetic", "the tiles are in EPSG:4326"),
        (" epsg:27700\n", "", "the tiles are in epsg:27700"),
        ("", "geodetic", "the profile \"geodetic\""),
        ("EPSG:3857", "raster", "the profile \"raster\""),
    ] {
        desk.write(
            "tiles/tilemapresource.xml",
            format!(
                "<TileMap><Title>Roads & rails</Title><!-- <SRS>EPSG:1</SRS> -->
                <SRS>{system}</SRS><TileSets profile = '{profile}'/></TileMap>"
            ),
        );
        let transcript = desk.transcript(&["list tiles"]);
        assert!(transcript.contains(expected), "{transcript}");
    }
    sql(&desk, "world.mbtiles", "INSERT INTO metadata VALUES ('crs', 'EPSG:3035')");
    for job in ["convert world.mbtiles a.pmtiles", "serve world.mbtiles --port 0"] {
        assert!(desk.error(job).contains("the tiles are in EPSG:3035"));
    }
    desk.ok("convert world.mbtiles a.pmtiles --drop-metadata crs");
}
