//! Tables from one format to another. Other people's tools read the Parquet in `tests/tools`.

use crate::desk;

const POINT: &str = r#"{"type":"Point","coordinates":[2.3522,48.8566,35]}"#;

#[test]
fn features_get_their_cells_as_properties() {
    let desk = desk();
    let features = [
        format!(
            r#"{{"type":"Feature","id":7,"properties":{{"n": 1.50, "tags":[1] }},"geometry":{POINT},"x":0}}"#
        ),
        format!("{{\"type\":\"Feature\",\n \"properties\":null,\"geometry\":{POINT}}}"),
        r#"{"type":"Feature","geometry":null}"#.into(),
        POINT.into(),
    ];
    desk.write(
        "a.json",
        format!(r#"{{"name":"a","features":[{}],"type":"FeatureCollection"}}"#, features.join(",")),
    );
    desk.write("b.geojsonl", features.join("\n"));
    desk.write("c.json", r#"[{"lat":48.8566,"lon":2.3522},{"lat":1,"lon":2,"h3_9":0}]"#);
    desk.write("d.json", format!(r#"{{"features":[{POINT}],"crs":"EPSG:27700"}}"#));
    desk.ok("tag b.geojsonl --h3 9 -o b.csv");
    insta::assert_snapshot!(desk.transcript(&[
        "tag a.json --h3 9",
        "tag b.geojsonl --h3 9 --ids signed --prefix a\"",
        "tag b.csv --s2 8",
        "tag c.json --s2 8",
        "tag c.json --h3 9",
        "tag d.json --h3 9",
        "tag countries-110m.geojson --h3 9",
    ]));
}

#[test]
fn polygons_of_every_spelling_of_a_cell() {
    let desk = desk();
    let polygon = |line: &str| {
        let collection: serde_json::Value = serde_json::from_str(&desk.text(line)).unwrap();
        collection["features"][0]["geometry"].clone()
    };
    // The third is cut at the antimeridian, and the fourth has an ID as short as a token.
    for (grid, cell, id) in [
        ("h3", "891fb466257ffff", 0x0891_fb46_6257_ffff_u64),
        ("s2", "89c25", 0x89c2_5000_0000_0000),
        ("h3", "807ffffffffffff", 0x0807_ffff_ffff_ffff),
        ("s2", "00001", 0x0000_1000_0000_0000),
    ] {
        let expected = polygon(&format!("{grid} boundary {cell} --format geojson"));
        let other = if grid == "h3" { "617550903642685439" } else { "9926595690882924544" };
        for values in
            [cell.into(), format!("{id}\n{other}"), format!("{}\n{other}", id.cast_signed())]
        {
            desk.write("t.csv", format!("at\n{values}\nTotal\n"));
            assert_eq!(polygon("polygons t.csv --cell at"), expected, "{values}");
        }
    }
}

#[test]
fn a_file_named_tsv_has_tabs() {
    let desk = desk();
    desk.write("a.csv", "lat,lon,name\n48.8566,2.3522,Paris\n");
    desk.ok("tag a.csv --h3 9 -o a.tsv");
    let expected = "lat\tlon\tname\th3_9\n48.8566\t2.3522\tParis\t891fb466257ffff\n";
    assert_eq!(String::from_utf8(desk.read("a.tsv")).unwrap(), expected);
}

#[test]
fn polygons_keep_the_values() {
    let desk = desk();
    desk.write("a.csv", "Zones\nh3_15;zip;share;note\n8f0800000000000;007;0,5;=1\nNA;100;;\"\"\n");
    desk.write("b.csv", "cell,h3_9\n6.17700169958294E+17,8928308280fffff\n");
    desk.ok("polygons a.csv -o out.csv");
    insta::assert_snapshot!(
        desk.transcript(&[
            "polygons a.csv",
            "polygons out.csv --cell h3_15 -o again.csv",
            "polygons b.csv",
            "polygons b.csv --cell cell --grid h3",
            "polygons b.csv --cell cel",
            "polygons a.csv -o out.shp",
        ]) + &String::from_utf8_lossy(&desk.read("out.csv"))
    );
}

#[test]
#[cfg(feature = "parquet")]
fn csv_comes_back_from_parquet() {
    let desk = desk();
    let rows = "a,48.8566,2.3522,007,true,-1,18446744073709551615,NA\n\"b, \"\"c\"\"\",,,12,false,,0,\"\"\n";
    let table = format!("name,lat,lon,zip,open,level,id,country\n{}", rows.repeat(40_000));
    desk.pipe(table.as_bytes(), "tag - --h3 9 --ids text -o a.parquet");
    let expected = desk.pipe(table.as_bytes(), "tag - --h3 9");
    assert!(
        desk.pipe(&desk.read("a.parquet"), "tag - --s2 8") == desk.pipe(&expected, "tag - --s2 8")
    );
}

#[test]
#[cfg(feature = "parquet")]
fn damaged_parquet_is_an_error_and_the_old_output_stays() {
    let desk = desk();
    desk.pipe(b"name,lat,lon\na,1.5,2\nb,3.5,4\n", "tag - --s2 9 -o whole.parquet");
    let whole = desk.read("whole.parquet");
    let cuts = (4..whole.len()).step_by(97).map(|len| (whole[..len].to_vec(), true));
    let flips = (4..whole.len()).step_by(5).map(|at| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0xff;
        (bytes, false)
    });
    for (bytes, must_fail) in cuts.chain(flips) {
        desk.write("in.parquet", bytes);
        desk.write("out.parquet", "old");
        let output = desk.command("tag in.parquet --h3 9 -o out.parquet").output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!message.contains("panicked"), "{message}");
        if must_fail || !output.status.success() {
            assert_eq!(
                (output.status.code(), desk.read("out.parquet")),
                (Some(1), b"old".into()),
                "{message}"
            );
        }
    }
}

#[test]
#[cfg(feature = "parquet")]
fn the_table_that_0_1_1_wrote_keeps_its_cells() {
    let desk =
        test_support::Desk::new(env!("CARGO_BIN_EXE_geocell"), &["releases/0.1.1/tagged.parquet"]);
    let bytes = desk.read("tagged.parquet").into_iter().map(u64::from);
    test_support::assert_digest("releases/digests.txt", "0.1.1/tagged.parquet", bytes);
    let paris = "Paris,48.8566,2.3522,1,47e66e1,891fb466257ffff,5";
    assert_eq!(desk.text("tag tagged.parquet --s2 0").lines().nth(1), Some(paris));
}
