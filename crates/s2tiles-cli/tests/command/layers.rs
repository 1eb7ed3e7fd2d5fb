//! Work inside vector tiles: joining, choosing layers, listing them, and GeoJSON.

use serde_json::{Value, json};
use test_support::{Desk, get, json_lines, vector_layer};

use crate::{desk, metadata, serve, sql};

/// A layer with one point, which has the layer's name as its `kind`.
fn point(layer: &str, extent: u32, [x, y]: [u32; 2]) -> Vec<u8> {
    let kind = [&[0x0a, layer.len() as u8], layer.as_bytes()].concat();
    let properties = [("kind", &kind[..]), ("rank", &[0x28, x as u8 & 0x7f])];
    vector_layer(layer, extent, &[(x.into(), 1, &[9, 2 * x, 2 * y], &properties)])
}

/// Bare folders. `roads` and `pois` both have the tile 1/0/0, and one each of their own.
fn two_themes() -> Desk {
    let desk = desk();
    for (layer, own) in [("roads", "0/0/0"), ("pois", "2/0/0")] {
        for address in ["1/0/0", own] {
            desk.write(&format!("{layer}/{address}.pbf"), point(layer, 4096, [1, 2]));
        }
    }
    desk
}

pub(crate) fn features(desk: &Desk, tile: &str) -> Vec<Value> {
    let mut json: Value = desk.text(&format!("tile {tile} --format geojson")).parse().unwrap();
    assert_eq!(json["type"], "FeatureCollection");
    serde_json::from_value(json["features"].take()).unwrap()
}

fn layer_names(desk: &Desk, name: &str) -> Vec<String> {
    let layers = metadata(desk, name)["vector_layers"].take();
    layers.as_array().unwrap().iter().map(|it| it["id"].as_str().unwrap().into()).collect()
}

#[test]
fn a_join_has_the_layers_of_both_in_every_format() {
    let desk = two_themes();
    for output in ["all.s2tiles", "all.pmtiles", "all.mbtiles", "all"] {
        desk.ok(&format!("merge roads pois roads {output} --on-conflict join"));
        let both = ["roads", "pois"].map(|layer| point(layer, 4096, [1, 2]));
        assert_eq!(desk.ok(&format!("tile {output} 1/0/0")), both.concat());
        assert_eq!(["0/0/0", "2/0/0"].map(|it| desk.ok(&format!("tile {output} {it}"))), both);
        let fields = json!({"kind": "String", "rank": "Number"});
        assert_eq!(
            metadata(&desk, output)["vector_layers"],
            json!([{"id": "pois", "minzoom": 1, "maxzoom": 2, "fields": fields}, {"id": "roads", "minzoom": 0, "maxzoom": 1, "fields": fields}])
        );
        desk.ok(&format!("verify {output} --strict"));
    }
}

#[test]
fn layers_of_one_name_join_whatever_their_extents() {
    let desk = desk();
    for (name, extent, place) in
        [("a", 4096, [1024, 2048]), ("b", 512, [384, 256]), ("c", 1000, [500, 500])]
    {
        desk.write(&format!("{name}/0/0/0.pbf"), point("pois", extent, place));
    }
    desk.ok("merge a b c all.pmtiles --on-conflict join");
    let expected = [(1024, 0, -90.0), (384, 0, 90.0), (500, 116, 0.0)].map(|(id, rank, lng)| {
        json!({"type": "Feature", "id": id, "layer": "pois", "properties": {"kind": "pois", "rank": rank},
            "geometry": {"type": "Point", "coordinates": [lng, 0.0]}})
    });
    assert_eq!(features(&desk, "all.pmtiles 0/0/0"), expected);
}

#[test]
fn conflicts_and_damage_are_told() {
    let desk = two_themes();
    desk.write("broken/1/0/0.pbf", &point("roads", 4096, [3, 4])[..20]);
    desk.write("deeply/1/0/0.pbf", vector_layer("roads", 512, &[(1, 1, &[9, 2], &[])]));
    desk.write("images/1/0/0.png", b"\x89PNG");
    desk.write("heights/1/0/0.png", b"\x89PNG, too");
    desk.write("heights/metadata.json", r#"{"encoding": "terrarium"}"#);
    let transcript = desk.transcript(&[
        "merge roads pois out.pmtiles",
        "merge roads pois out.pmtiles --on-conflict join --dry-run",
        "merge roads broken out.pmtiles --on-conflict join",
        "merge roads deeply out.pmtiles --on-conflict join",
        "merge roads pois broken out.pmtiles --on-conflict join --skip-invalid --dry-run",
        "merge images images out.pmtiles --on-conflict join",
        "merge images heights images out.pmtiles --on-conflict first --dry-run",
        "merge images heights images out.pmtiles --on-conflict first --dry-run --drop-metadata encoding",
        "merge roads pois last.pmtiles --on-conflict last",
        "extract roads one.pmtiles --min-zoom 1",
        "merge one.pmtiles pois gone.pmtiles --on-conflict last",
        "convert roads out.pmtiles --layer rodas",
        "convert world.mbtiles out.pmtiles --drop-layer Countries",
        "convert world.mbtiles out.pmtiles --drop-layer countries",
        "convert broken out.pmtiles --layer roads",
        "convert images out.pmtiles --layer roads",
        "tile deeply 1/0/0 --format geojson",
        "tile images 1/0/0 --format geojson",
        "tile roads 2/0/0 --format geojson",
    ]);
    let is_a_size = |line: &&str| {
        ["tile bytes", "directories", "the rest", "in all"].iter().any(|it| line.starts_with(it))
    };
    insta::assert_snapshot!(
        Vec::from_iter(transcript.lines().filter(|line| !is_a_size(line))).join("\n")
    );
    assert_eq!(layer_names(&desk, "gone.pmtiles"), ["pois"]);
}

#[test]
fn layers_are_chosen_and_the_metadata_follows() {
    let desk = two_themes();
    let stats = r#"{"layerCount": 1, "layers": [{"layer": "pois", "count": 2, "attributeCount": 1,
        "attributes": [{"attribute": "rank", "type": "number", "count": 1, "values": [RANK], "min": RANK, "max": RANK}]}]}"#;
    desk.write("more/3/0/0.pbf", point("pois", 4096, [7, 7]));
    for (name, rank) in [("pois", "1"), ("more", "7")] {
        desk.write(
            &format!("{name}/metadata.json"),
            format!(r#"{{"tilestats": {}}}"#, stats.replace("RANK", rank)),
        );
    }
    desk.ok("merge world.mbtiles roads pois more all.mbtiles --on-conflict join");
    let rank = json!({"attribute": "rank", "type": "number", "count": 2, "values": [1, 7], "min": 1, "max": 7});
    let pois = json!({"layer": "pois", "count": 4, "attributeCount": 1, "attributes": [rank]});
    assert_eq!(metadata(&desk, "all.mbtiles")["mbtiles_tilestats"]["layerCount"], 2);

    for job in [
        "convert all.mbtiles out.pmtiles --layer pois",
        "extract all.mbtiles out.pmtiles --drop-layer countries --drop-layer roads",
    ] {
        assert!(desk.text(&format!("{job} --force")).contains("left out     266 empty"));
        let addresses =
            Vec::from_iter(desk.text("list out.pmtiles").lines().map(|line| line[..5].to_owned()));
        assert_eq!(addresses, ["1/0/0", "2/0/0", "3/0/0"]);
        assert_eq!(desk.ok("tile out.pmtiles 1/0/0"), desk.read("pois/1/0/0.pbf"));
        let found = metadata(&desk, "out.pmtiles");
        assert_eq!(found["mbtiles_tilestats"], json!({"layerCount": 1, "layers": [pois]}));
        assert_eq!(
            (layer_names(&desk, "out.pmtiles"), &found["minzoom"]),
            (vec!["pois".into()], &json!(1))
        );
    }

    // The tiles have the last word on which layers there are.
    desk.ok(r#"edit all.mbtiles --set vector_layers=[{"id":"pois","fields":{}}]"#);
    desk.ok("convert all.mbtiles roads.pmtiles --layer roads");
    assert_eq!(layer_names(&desk, "roads.pmtiles"), ["roads"]);
}

#[test]
fn the_list_of_layers_is_true_of_the_output() {
    let desk = two_themes();
    desk.write(
        "named/1/0/0.pbf",
        vector_layer("roads", 4096, &[(1, 1, &[9, 2, 2], &[("rank", b"\x0a\x01A")])]),
    );
    desk.write("named/metadata.json", r#"{"vector_layers": [{"id": "roads"}]}"#);
    desk.ok("convert roads roads.pmtiles");
    desk.ok("merge roads.pmtiles named pois all.pmtiles --on-conflict join");
    assert_eq!(metadata(&desk, "all.pmtiles")["vector_layers"][0]["fields"]["rank"], "String");
    desk.ok("extract all.pmtiles top.pmtiles --max-zoom 0");
    assert_eq!(layer_names(&desk, "top.pmtiles"), ["roads"]);

    desk.ok("merge world.mbtiles world.mbtiles twice.pmtiles");
    let [once, twice] = ["world.mbtiles", "twice.pmtiles"].map(|it| metadata(&desk, it));
    assert_eq!(twice["mbtiles_tilestats"], once["mbtiles_tilestats"]);
}

#[test]
fn missing_layers_are_derived_as_tippecanoe_lists_them() {
    let desk = desk();
    let mut expected = metadata(&desk, "world.mbtiles")["vector_layers"].take();
    expected[0].as_object_mut().unwrap().remove("description");
    sql(&desk, "world.mbtiles", "DELETE FROM metadata WHERE name = 'json'");
    desk.ok("convert world.mbtiles out.pmtiles");
    assert_eq!(metadata(&desk, "out.pmtiles")["vector_layers"], expected);
    let served = get(serve(&desk, "world.mbtiles").port, "GET /world.json", &[]).body;
    assert_eq!(serde_json::from_slice::<Value>(&served).unwrap()["vector_layers"], expected);
}

/// Twice the area of a ring in degrees, which is positive if it runs anticlockwise.
pub(crate) fn area(ring: &Value) -> f64 {
    let places: Vec<[f64; 2]> = serde_json::from_value(ring.clone()).unwrap();
    assert_eq!(places.first(), places.last());
    places.array_windows().map(|[a, b]| a[0] * b[1] - b[0] * a[1]).sum()
}

/// A polygon that fills its tile has the corners that the official library gives the cell.
#[test]
fn a_tile_on_a_face_lies_where_its_cell_does() {
    let (desk, square) =
        (desk(), vector_layer("a", 16, &[(1, 3, &[9, 0, 0, 26, 32, 0, 0, 32, 31, 0, 15], &[])]));
    let cells = json_lines::<Value>("s2/cells.jsonl");
    for (index, cell) in
        cells.iter().filter(|it| it["level"].as_u64() <= Some(20)).step_by(3).take(40).enumerate()
    {
        let (level, [face, si, ti]) = (
            cell["level"].as_u64().unwrap(),
            [0, 1, 2].map(|it| cell["si_ti"][it].as_u64().unwrap()),
        );
        let address = format!("{face}/{level}/{}/{}", si >> (31 - level), ti >> (31 - level));
        desk.write(&format!("{index}/{address}.pbf"), &square);
        let ring =
            features(&desk, &format!("{index} {address}"))[0]["geometry"]["coordinates"][0].clone();
        assert!(area(&ring) > 0.0, "{address}");
        for corner in 0..4 {
            let [lat, lng] = [0, 1].map(|it| cell["corners"][corner][it].as_f64().unwrap());
            let [our_lng, our_lat] = [0, 1].map(|it| ring[corner][it].as_f64().unwrap());
            let turns = (our_lng - lng) / 360.0;
            assert!(
                (our_lat - lat).abs() < 1e-9
                    && (lat.abs() == 90.0 || (turns - turns.round()).abs() < 1e-11),
                "{address}"
            );
        }
    }
}

#[test]
#[ignore = "conformance"]
fn geojson_and_joins_agree_with_tippecanoe_decode() {
    let desk = desk();
    desk.write("more/2/2/1.pbf", point("countries", 512, [384, 256]));
    desk.ok("merge world.mbtiles more all.mbtiles --on-conflict join");
    let mut decode = desk.run(test_support::tool("python/bin/tippecanoe-decode"));
    let theirs: Value = serde_json::from_slice(
        &decode.args(["all.mbtiles", "2", "2", "1"]).output().unwrap().stdout,
    )
    .unwrap();
    let theirs = theirs["features"][0]["features"].as_array().unwrap();
    let ours = [features(&desk, "world.mbtiles 2/2/1"), features(&desk, "more 2/2/1")].concat();
    assert_eq!(ours.len(), theirs.len());
    for (ours, theirs) in ours.iter().zip(theirs) {
        assert_eq!(
            [&ours["properties"], &ours["geometry"]["type"]],
            [&theirs["properties"], &theirs["geometry"]["type"]]
        );
        // That tool leaves the rings clockwise, so the order of the numbers is checked by the area.
        let shape = &ours["geometry"];
        assert!(shape["type"] != "Polygon" || area(&shape["coordinates"][0]) > 0.0);
        let numbers = |it: &Value| {
            let text = it["geometry"]["coordinates"].to_string();
            let mut all = Vec::from_iter(text.split([',', '[', ']']).flat_map(str::parse::<f64>));
            all.sort_by(f64::total_cmp);
            all
        };
        let (ours, theirs) = (numbers(ours), numbers(theirs));
        assert!(
            ours.len() == theirs.len()
                && ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-6)
        );
    }
}
