//! Shapes as people have them.

use serde_json::json;
use test_support::{Desk, tool};

use crate::desk;

pub(crate) fn rectangle([west, south, east, north]: [f64; 4]) -> String {
    let ring = [[west, south], [east, south], [east, north], [west, north], [west, south]];
    format!(r#"{{"type":"Polygon","coordinates":[{ring:?}]}}"#)
}

pub(crate) fn cells(desk: &Desk, shape: &str, line: &str) -> String {
    String::from_utf8(desk.pipe(shape.as_bytes(), line)).unwrap()
}

#[test]
fn a_foreign_system_is_refused_wherever_geojson_states_it() {
    let desk = desk();
    let link = "http://spatialreference.org/ref/epsg/4301/proj4/";
    for crs in [
        json!({"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::4301"}}),
        json!({"type": "link", "properties": {"href": link, "type": "proj4"}}),
    ] {
        for holder in ["", "/features/0", "/features/0/geometry"] {
            let point = json!({"type": "Point", "coordinates": [139.7, 35.7]});
            let feature = json!({"type": "Feature", "properties": {}, "geometry": point});
            let mut all = json!({"type": "FeatureCollection", "features": [feature]});
            all.pointer_mut(holder).unwrap()["crs"] = crs.clone();
            desk.write("a.geojson", all.to_string());
            for line in
                ["h3 fill a.geojson --res 9", "s2 cover a.geojson --each", "tag a.geojson --h3 9"]
            {
                assert!(desk.error(line).contains("4301"), "{line}: {all}");
                desk.ok(&format!("{line} --assume-wgs84"));
            }
        }
    }
}

#[test]
fn every_spelling_of_a_point() {
    let (desk, point) = (desk(), r#"{"type":"Point","coordinates":[2.3522,48.8566]}"#);
    let with_crs =
        |crs| format!(r#"{{"type":"FeatureCollection","crs":{crs},"features":[{point}]}}"#);
    let [x, y] = [2.3522_f64, 48.8566].map(|it| format!("{:016x}", it.to_bits()));
    for text in [
        r#"{"type":"Point","coordinates":[2.3522,48.8566,35,null]}"#.into(),
        format!(
            r#"{{"type":"Feature","properties":{{"a":NaN,"b":[-Infinity],"c":"NaN	"}},"geometry":{point}}}"#
        ),
        format!(r#"{{"type":"Feature","features":[1],"geometry":{point}}}"#),
        format!(
            r#"[{{"type":"Point","coordinates":[]}}, {point}, {{"type":"Point","coordinates":[NaN,NaN]}}]"#
        ),
        format!("\x1e{point}\n\x1e{{\"type\":\"Polygon\",\"coordinates\":null}}"),
        with_crs(r#"{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::7844"}}"#),
        with_crs(
            r#"{"type":"name","properties":{"name":"http://www.opengis.net/def/crs/EPSG/0/4490"}}"#,
        ),
        with_crs(r#"{"type":"EPSG","properties":{"code":6668}}"#),
        "point(2.3522\r\n48.8566)\r\nPOINT EMPTY\r\n".into(),
        "MULTIPOINT (EMPTY, (2.3522 48.8566), EMPTY) MULTIPOLYGON (EMPTY) LINEARRING (2.3522 48.8566)".into(),
        "SRID=5498;POINT(2.3522 48.8566 35)".into(),
        "\r\n".repeat(5000) + point,
        " ".repeat(4094) + "POINT (2.3522 48.8566)",
        "\"GEOMETRYCOLLECTION ZM (MULTIPOINT ZM ((2.3522 48.8566 1 NaN)), LINESTRING ZM EMPTY)\""
            .into(),
        format!("0000000001{x}{y}"),
        format!("\\x0020000001000010E6{x}{y}\n"),
    ] {
        assert_eq!(cells(&desk, &text, "h3 fill - --res 9"), "891fb466257ffff\n", "{text}");
    }
    let binary =
        [&[0, 0, 0, 0, 1][..], &2.3522_f64.to_be_bytes(), &48.8566_f64.to_be_bytes()].concat();
    assert_eq!(desk.pipe(&binary.repeat(2), "h3 fill - --res 9"), b"891fb466257ffff\n");
    for len in 1..binary.len() {
        desk.write("cut.wkb", &binary[..len]);
        assert_eq!(desk.command("s2 cover cut.wkb").output().unwrap().status.code(), Some(1));
    }
}

#[test]
fn doubts_and_refusals() {
    let desk = desk();
    desk.write("colorado.json", rectangle([-109.05, 37.0, -102.05, 41.0]));
    desk.write("wide.json", rectangle([-170.0, 1.0, 170.0, 2.0]));
    desk.write("street.wkt", "LINESTRING (-73.9857 40.7484, -73.9707 40.7536)");
    desk.write("nad27.wkt", "SRID=4267;POINT (-74 40.7)\nPOINT EMPTY");
    desk.write("comma.wkt", "LINESTRING (1 2, 3 4 5 6)");
    desk.write("curve.wkt", "CIRCULARSTRING (0 0, 1 1, 2 0)");
    desk.write("antipodes.wkt", "LINESTRING (0 0, 180 0)");
    desk.write(
        "late.json",
        r#"{"features":[{"type":"Point","coordinates":[1,2]}],"crs":"ESRI:104326"}"#,
    );
    desk.write("it's.shp", b"\0\0\x27\x0a\0\0\0\0");
    desk.write("roads.gpkg", [&b"SQLite format 3\0"[..], &[0; 52], b"GPKG"].concat());
    desk.write("roads.zip", b"PK\x03\x04\x14\0");
    desk.write("table.csv", "lat,lon\n1,2\n");
    insta::assert_snapshot!(desk.transcript(&[
        "h3 fill street.wkt --res 9",
        "h3 fill street.wkt --res 9 --containment inside",
        "h3 fill colorado.json --res 0",
        "s2 cover colorado.json --level 2",
        "s2 cover colorado.json --level 2 --interior",
        "s2 cover wide.json --level 0",
        "s2 cover wide.json --level 0 --wide-edges short",
        "s2 cover wide.json --level 0 --wide-edges long",
        "s2 cover --circle 90,0,1000 --level 1",
        "s2 cover --circle 90,0,-1",
        "s2 cover nad27.wkt",
        "s2 cover nad27.wkt --level 8 --assume-wgs84",
        "s2 cover late.json",
        "s2 cover comma.wkt",
        "s2 cover curve.wkt",
        "s2 cover antipodes.wkt --edges great-circle",
        "s2 cover it's.shp",
        "s2 cover roads.gpkg",
        "s2 cover roads.zip",
        "s2 cover table.csv",
        "s2 cover https://example.invalid/a.json?key=secret",
    ]));
}

#[test]
fn each_feature() {
    let desk = desk();
    let point = r#"{"type":"Point","coordinates":[2.3522,48.8566]}"#;
    let features = [
        format!(
            r#"{{"type":"Feature","id":"a","properties":{{"name":"=1+1","n":-2.50,"id":7}},"geometry":{point}}}"#
        ),
        r#"{"type":"Feature","properties":{"lost":true},"geometry":null}"#.into(),
        format!(
            "{{\"type\":\"Feature\",\"properties\":{{\"id\":9007199254740993,\"Cell\":\"x\",\"name\":\"a,\\\"b\\\"\\n\",\"@\":[1,\n NaN]}},\"geometry\":{point}}}"
        ),
    ];
    desk.write(
        "a.json",
        format!(r#"{{"features":[{}],"type":"FeatureCollection"}}"#, features.join(",")),
    );
    let legacy =
        format!(r#"{{"type":"Feature","properties":{{"name":"Orléans"}},"geometry":{point}}}"#);
    desk.write("legacy.json", Vec::from_iter(legacy.chars().map(|it| it as u8)));
    let transcript = desk.transcript(&[
        "h3 fill a.json --res 9 --each",
        "s2 cover a.json --level 0 --each --format json",
        "s2 cover legacy.json --level 12 --each",
        "s2 cover legacy.json --level 12 --each --format geojson --encoding latin1",
        "h3 fill --circle 48.8566,2.3522,400 --bbox 0,0,1e-9,1e-9 --res 9 --each",
        "h3 fill --circle 48.8566,2.3522,700 --res 9 --each --compact",
        "h3 fill a.json --res 9 --each --format wkt",
    ]);
    insta::assert_snapshot!(test_support::rounded(&transcript));
}

#[test]
fn each_country_has_the_cells_that_it_has_alone() {
    let desk = desk();
    let atlas: serde_json::Value =
        serde_json::from_slice(&desk.read("countries-110m.geojson")).unwrap();
    for (line, inside) in
        [("h3 fill - --res 3", "--containment inside"), ("s2 cover - --level 7", "--interior")]
    {
        let rows = cells(&desk, &atlas.to_string(), &format!("{line} --each"));
        let rows = Vec::from_iter(rows.lines().skip(1).map(|it| Vec::from_iter(it.splitn(4, ','))));
        assert!(rows.is_sorted_by_key(|row| row[2].parse::<u32>().unwrap()));
        for index in (0..177).step_by(11) {
            let (country, number) = (atlas["features"][index].to_string(), (index + 1).to_string());
            let own = || rows.iter().filter(|row| row[2] == number);
            assert!(own().map(|row| row[0]).eq(cells(&desk, &country, line).lines()));
            let interior = own().filter(|row| row[1] == "true").map(|row| row[0]);
            assert!(interior.eq(cells(&desk, &country, &format!("{line} {inside}")).lines()));
        }
    }
}

#[test]
#[ignore = "conformance"]
fn shapely_and_gdal_write_what_we_read_and_read_what_we_write() {
    const SCRIPT: &str = r"
import json, subprocess, sys, shapely, h3
from pyogrio import raw
run = lambda line: subprocess.run([sys.argv[1], *line.split()], capture_output=True, check=True).stdout
countries = raw.read('countries-110m.geojson')
shapes, expected = shapely.from_wkb(countries[2]), run('h3 fill countries-110m.geojson --res 2')
with_height = shapely.set_srid(shapely.force_3d(shapes, 9), 4326)
for name, data in {
    'a.wkt': '\n'.join(shapely.to_wkt(with_height, rounding_precision=-1)).encode(),
    'a.hex': '\n'.join(shapely.to_wkb(with_height, hex=True, include_srid=True)).encode(),
    'a.wkb': b''.join(shapely.to_wkb(with_height, flavor='iso', byte_order=0)),
}.items():
    open(name, 'wb').write(data)
    assert run(f'h3 fill {name} --res 2') == expected, name

world = '--bbox -180,-90,180,90'
cells, drawn = (run(f'h3 fill {world} --res 1 --format {it}').decode().splitlines() for it in ['text', 'wkt'])
drawn = shapely.from_wkt(drawn)
assert shapely.is_valid(drawn).all() and abs(shapely.area(drawn).sum() - 360 * 180) < 1e-3
assert all(it.contains(shapely.Point(h3.cell_to_latlng(cell)[::-1])) for cell, it in zip(cells, drawn))

for format in ['csv', 'geojson']:
    open(f'each.{format}', 'wb').write(run(f'h3 fill countries-110m.geojson --res 2 --each --format {format}'))
    meta, _, _, columns = raw.read(f'each.{format}')
    table = dict(zip(meta['fields'], columns))
    assert sorted(table['cell']) == expected.decode().split()
    assert all(countries[3][-1][int(it) - 1] == name for it, name in zip(table['feature'], table['name']))
";
    let desk = desk();
    let mut python = desk.run(tool("python/bin/python"));
    let output = python.args(["-c", SCRIPT, env!("CARGO_BIN_EXE_geocell")]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
