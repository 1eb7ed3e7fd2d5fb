//! One reader under every subcommand: whatever one writes, the others read, from one file or several.
//!
//! The cells are the official library's.

use crate::desk;

const PARIS: &str = "891fb466257ffff";
const COLOGNE: &str = "891fa199947ffff";

fn feature(properties: &str, [lng, lat]: [f64; 2]) -> String {
    let point = format!(r#"{{"type":"Point","coordinates":[{lng},{lat}]}}"#);
    format!(r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{point}}}"#)
}

#[test]
fn several_files_are_one_table_matched_by_name() {
    let desk = desk();
    desk.write("a.csv", "\u{feff}Trips\r\nlat,lon,zip,fare\r\n48.8566,2.3522,75004,1.50");
    desk.write("b.csv", "note,Lon,lat,zip\n\"x,\ny\",6.9603,50.9375,01067\n\n");
    desk.write("c.csv", "fare;lat;lon\n2,25;48,8566;2,3522\n");
    desk.write("d.geojson", feature(r#""fare":4,"tags":[1]"#, [6.9603, 50.9375]));
    desk.write("none.csv", "lat,lon\n");
    desk.write("row.csv", "3,4\n");
    desk.write("bad.csv", "lat,lon\n1,2\nx,3\n");
    let transcript = desk.transcript(&[
        "tag none.csv a.csv b.csv none.csv --h3 9",
        "tag a.csv c.csv --h3 9",
        "tag a.csv b.csv d.geojson --h3 9 -o all.geojsonl",
        "tag b.csv a.csv c.csv d.geojson --h3 9 --sum fare",
        "tag a.csv b.csv --h3 9 --sum fair",
        "tag a.csv bad.csv --h3 9 --count",
        "tag a.csv row.csv --h3 9",
        "tag a.csv missing.csv --h3 9",
        "tag a.csv b.csv --h3 9 -o b.csv",
    ]);
    insta::assert_snapshot!(transcript + &String::from_utf8(desk.read("all.geojsonl")).unwrap());
    assert!(
        desk.text("map a.csv --h3 9 b.csv d.geojson -f m.pmtiles").contains("3 rows in 2 cells")
    );
}

#[test]
fn a_folder_of_text_is_one_table_with_its_partitions() {
    let desk = desk();
    desk.write("csv/year=2025/part-10.csv", "lat,lon\n50.9375,6.9603\n");
    desk.write("csv/year=2025/part-9.csv", "lat,lon\n48.8566,2.3522\n");
    desk.write("csv/year=2026/part-0.csv", "");
    desk.write("csv/year=2026/part-1.csv", "lon,lat\n2.3522,48.8566\n");
    desk.write("csv/_SUCCESS", "");
    let rows = format!(
        "48.8566,2.3522,2025,{PARIS}\n50.9375,6.9603,2025,{COLOGNE}\n48.8566,2.3522,2026,{PARIS}\n"
    );
    assert_eq!(desk.text("tag csv --h3 9"), format!("lat,lon,year,h3_9\n{rows}"));
    let years = format!("h3_9,count,max_year\n{PARIS},2,2026\n{COLOGNE},1,2025\n");
    assert_eq!(desk.text("tag csv --h3 9 --max year"), years);

    let collection = |feature| format!(r#"{{"type":"FeatureCollection","features":[{feature}]}}"#);
    desk.write("json/a.geojson", collection(feature(r#""a":1"#, [2.3522, 48.8566])));
    desk.write("json/b.geojson", collection(feature(r#""b":2"#, [6.9603, 50.9375])));
    let tagged: serde_json::Value = desk.text("tag json --h3 9").parse().unwrap();
    assert_eq!(tagged["features"][1]["properties"], serde_json::json!({"b": 2, "h3_9": COLOGNE}));
    let each =
        format!("cell,interior,feature,id,a,b\n{PARIS},false,1,,1,\n{COLOGNE},false,2,,,2\n");
    assert_eq!(desk.text("h3 fill json --res 9 --each"), each);
}

fn formats() -> impl Iterator<Item = &'static str> {
    let parquet = cfg!(feature = "parquet").then_some(["parquet", "geoparquet"]);
    ["csv", "tsv", "csv.gz", "json", "geojson", "geojsonl"]
        .into_iter()
        .chain(parquet.into_iter().flatten())
}

#[test]
fn what_one_subcommand_writes_the_others_read() {
    let desk = desk();
    desk.write("a.csv", "lat,lon\n48.8566,2.3522\n48.8566,2.3522\n50.9375,6.9603\n");
    let [all, distinct] =
        [format!("{PARIS}\n{PARIS}\n{COLOGNE}\n"), format!("{PARIS}\n{COLOGNE}\n")];
    for format in formats() {
        desk.ok(&format!("tag a.csv --h3 9 --s2 8 --prefix pickup_ -o tagged.{format}"));
        assert_eq!(desk.text(&format!("h3 parent --res 9 tagged.{format}")), all, "{format}");
        let piped = desk.pipe(&desk.read(&format!("tagged.{format}")), "s2 parent --level 8");
        assert_eq!(piped, b"47e67\n47e67\n47bf3\n", "{format}");

        desk.ok(&format!("tag a.csv --h3 9 --count -o counts.{format}"));
        for cell in ["h3_9", "cell"] {
            let summary =
                desk.text(&format!("map counts.{format} m.pmtiles --force --cell {cell}"));
            assert!(summary.contains("2 rows in 2 cells"), "{format}: {summary}");
        }
        assert!(
            desk.error(&format!("map counts.{format} m.pmtiles -f --cell h3_8")).contains("h3_8")
        );

        desk.ok(&format!("polygons counts.csv -o shapes.{format}"));
        let filled = desk.pipe(&desk.read(&format!("shapes.{format}")), "h3 fill - --res 9");
        let mut filled = Vec::from_iter(str::from_utf8(&filled).unwrap().split_inclusive('\n'));
        filled.sort_by(|a, b| b.cmp(a));
        assert_eq!(filled.concat(), distinct, "{format}");
    }
    let polygons = desk.pipe(distinct.as_bytes(), "polygons -");
    assert_eq!(desk.pipe(&polygons, "h3 parent --res 9"), distinct.as_bytes());
}

#[test]
fn a_column_of_shapes_in_any_spelling() {
    let desk = desk();
    let hex: String = [&[1, 1, 0, 0, 0][..], &2.3522_f64.to_le_bytes(), &48.8566_f64.to_le_bytes()]
        .concat()
        .iter()
        .flat_map(|byte| format!("{byte:02X}").into_bytes())
        .map(char::from)
        .collect();
    let json = r#""{""type"":""Point"",""coordinates"":[2.3522,48.8566]}""#;
    for shape in ["POINT (2.3522 48.8566)", "\"SRID=4326;POINT Z (2.3522 48.8566 9)\"", &hex, json]
    {
        desk.write(
            "a.csv",
            format!("Zones\nid,lat,lon,name,at\n0000000001,1,2,Point Reyes,{shape}\n2,1,2,,NA\n"),
        );
        assert_eq!(desk.text("h3 fill a.csv --res 9"), format!("{PARIS}\n"), "{shape}");
        if cfg!(feature = "parquet") {
            desk.ok("tag a.csv --s2 0 -o a.parquet");
            assert_eq!(desk.text("h3 fill a.parquet --res 9"), format!("{PARIS}\n"), "{shape}");
        }
    }

    // One shape is longer than a row of places may be, and than the sample.
    let line = "2.3522 48.8566, ".repeat(400_000);
    desk.write("long.csv", format!("wkt\n\"LINESTRING ({line}2.3522 48.8566)\"\n"));
    assert_eq!(desk.text("h3 fill long.csv --res 9"), format!("{PARIS}\n"));
}

#[test]
fn doubts_name_their_flags() {
    let desk = desk();
    desk.write(
        "a.csv",
        "from,to,n\nPOINT (2.3522 48.8566),POINT (6.9603 50.9375),-2.50\nPOINT (1),,\n",
    );
    desk.write("b.csv", format!("pickup_h3_9,dropoff_h3_9\n{PARIS},{COLOGNE}\n"));
    insta::assert_snapshot!(desk.transcript(&[
        "h3 fill a.csv --res 9",
        "h3 fill a.csv --res 9 --geometry to --each",
        "h3 fill a.csv --res 9 --geometry from",
        "h3 fill a.csv --res 9 --geometry from --skip-invalid",
        "h3 parent b.csv",
        "h3 parent b.csv --cell dropoff_h3_9",
        "h3 ring b.csv 0 --cell pickup_h3_9",
        "s2 parent b.csv --cell pickup_h3_9",
        "h3 parent a.csv",
        "h3 parent missing.csv",
    ]));
}

#[test]
fn no_column_or_file_is_taken_for_another() {
    let desk = desk();
    desk.write(
        "late.csv",
        format!("h3_9,cell\n{}{PARIS},{COLOGNE}\n", format!(",{COLOGNE}\n").repeat(1500)),
    );
    assert_eq!(desk.text("h3 parent late.csv --res 9 --cell h3_9"), format!("{PARIS}\n"));
    desk.write("both.csv", format!("cell,s2_8\n{PARIS},47e67\n"));
    assert_eq!(desk.text("s2 parent both.csv --level 8"), "47e67\n");

    desk.write("s2.csv", "cell\n47e67\n");
    desk.write("h3.txt", format!("{PARIS}|5\n{COLOGNE}|\n"));
    assert!(
        desk.error("polygons s2.csv h3.txt")
            .contains("its cells are of H3, and the first file's of S2")
    );
    assert_eq!(desk.text("h3 parent h3.txt --res 9"), format!("{PARIS}\n{COLOGNE}\n"));

    let with_id =
        |id: u8, own| feature(own, [2.3522, 48.8566]).replacen('{', &format!(r#"{{"id":{id},"#), 1);
    desk.write("1.geojson", with_id(1, r#""id":"p""#));
    desk.write("2.geojson", with_id(2, ""));
    desk.ok("tag 2.geojson 1.geojson --h3 9 -o ids.csv");
    let point = format!("POINT(2.3522 48.8566),,{PARIS}");
    let expected =
        format!("feature_id,geometry,id,h3_9\n2,{point}\n1,{}\n", point.replace(",,", ",p,"));
    assert_eq!(String::from_utf8(desk.read("ids.csv")).unwrap(), expected);

    let [paris, cologne] = [[2.3522, 48.8566], [6.9603, 50.9375]].map(|place| feature("", place));
    for odd in [paris.replace("Feature", "feature"), paris.replace(r#""type":"Feature","#, "")] {
        let both = desk.pipe(format!("{odd}\n{cologne}").as_bytes(), "h3 fill - --res 9");
        assert_eq!(both, format!("{PARIS}\n{COLOGNE}\n").as_bytes());
    }

    // The table has its old points beside the polygons.
    desk.ok("polygons ids.csv -o shapes.csv");
    for table in [desk.read("shapes.csv"), desk.read("shapes.csv").to_ascii_uppercase()] {
        assert_eq!(
            desk.pipe(&table, "h3 fill - --res 10").split_inclusive(|&byte| byte == b'\n').count(),
            7
        );
    }
}

#[test]
fn ids_change_the_cells_and_no_property() {
    let desk = desk();
    let properties =
        [r#""a":1.50,"b":"x","c":[1, 2],"id":7"#, r#""a":2,"b":1e3,"d":123456789012345678901"#];
    desk.write("a.geojsonl", properties.map(|own| feature(own, [2.3522, 48.8566])).join("\n"));
    let id = u64::from_str_radix(PARIS, 16).unwrap().to_string();
    for format in ["csv", "json", "geojson"] {
        let line = format!("h3 fill a.geojsonl --res 9 --each --format {format}");
        let plain = desk.text(&line);
        assert!(
            ["1.50", "1e3", "123456789012345678901"].iter().all(|text| plain.contains(text)),
            "{plain}"
        );
        assert_eq!(desk.text(&format!("{line} --ids text")), plain);
        let with_ids = plain.replace(&format!("\"{PARIS}\""), &id).replace(PARIS, &id);
        assert_eq!(desk.text(&format!("{line} --ids signed")), with_ids);
    }
}

#[test]
fn other_encodings_are_copied_or_named() {
    let desk = desk();
    // Москва, город and цена in Windows-1251.
    let [moscow, town, fare] =
        [&b"\xcc\xee\xf1\xea\xe2\xe0"[..], b"\xe3\xee\xf0\xee\xe4", b"\xf6\xe5\xed\xe0"];
    let table = [town, b";", fare, b";lat;lon\n", moscow, b";5;48,8566;2,3522\n"].concat();
    desk.write("a.csv", &table);
    let json = feature(r#""town":"?", "more":"?" "#, [2.3522, 48.8566]);
    let in_1251 = |json: &str| Vec::from_iter(json.split('?').map(str::as_bytes)).join(moscow);
    desk.write("a.geojsonl", in_1251(&json));
    desk.write("degrees.csv", b"lat,lon\n48\xb051'24\"N,2\xb021'8\"E\n");
    desk.write(
        "wide.csv",
        Vec::from_iter("lat,lon\n48.8566,2.3522\n".encode_utf16().flat_map(u16::to_le_bytes)),
    );

    assert!(
        desk.ok("tag a.csv a.csv --h3 9")
            .ends_with(&[moscow, b";5;48,8566;2,3522;", PARIS.as_bytes(), b"\n"].concat())
    );
    let tagged = json.replace("\" }", &format!(r#"","h3_9":"{PARIS}" }}"#)) + "\n";
    assert_eq!(desk.ok("tag a.geojsonl --h3 9"), in_1251(&tagged));
    for line in
        ["tag a.csv --h3 9 --count", "map a.csv a.pmtiles --h3 9", "h3 fill a.geojsonl --res 9"]
    {
        desk.ok(line);
    }
    for (line, encoding, expected) in [
        ("tag a.csv --h3 9 --sum цена", "windows-1251", "sum_цена"),
        ("tag a.csv a.geojsonl --h3 9", "cp1251", "Москва"),
        ("h3 fill a.geojsonl --res 9 --each --format json", "cp1251", "Москва"),
        ("tag degrees.csv --h3 9", "windows-1252", PARIS),
        ("tag wide.csv --h3 9", "utf-16le", PARIS),
    ] {
        assert!(desk.error(line).contains("--encoding NAME"), "{line}");
        assert!(desk.text(&format!("{line} --encoding {encoding}")).contains(expected), "{line}");
    }
}
