//! Values of text, which must come out as they went in.

use serde_json::{Value, json};
use test_support::Desk;

use crate::desk;

/// One property of each feature in a file.
fn column(desk: &Desk, file: &str, name: &str) -> Value {
    let collection: Value = serde_json::from_slice(&desk.read(file)).unwrap();
    let features = collection["features"].as_array().unwrap();
    features.iter().map(|feature| feature["properties"][name].clone()).collect()
}

fn feature(properties: &str) -> String {
    format!(
        r#"{{"type":"Feature","geometry":{{"type":"Point","coordinates":[1,2]}},"properties":{properties}}}"#
    ) + "\n"
}

#[test]
fn a_float_is_made_only_of_numbers_that_it_keeps_apart() {
    let desk = desk();
    let filler = "1,2,3.5,1,1.5\n".repeat(100_000);
    desk.write(
        "a.csv",
        format!("lat,lon,version,ratio,fare\n1.10,2,1.10,inf,2.50\n{filler}1.1,2,1.1,-inf,2\n"),
    );
    let said = desk.transcript(&["tag a.csv --h3 5 -o a.geojson"]);
    assert!(said.contains(r#"kept "version" as text, as it has both 1.1 and 1.10"#), "{said}");
    let ends = |name| {
        let values = column(&desk, "a.geojson", name);
        json!([values[0], values[100_001]])
    };
    assert_eq!(ends("version"), json!(["1.10", "1.1"]));
    assert_eq!(ends("ratio"), json!(["inf", "-inf"]));
    assert_eq!([ends("lat"), ends("fare")], [json!([1.1, 1.1]), json!([2.5, 2.0])]);
}

#[test]
fn an_infinity_in_json_is_not_lost() {
    let desk = desk();
    desk.write(
        "a.geojsonl",
        ["Infinity", "-Infinity", "NaN"].map(|n| feature(&format!(r#"{{"n":{n}}}"#))).concat(),
    );
    desk.ok("tag a.geojsonl --h3 5 -o a.geojson");
    assert_eq!(column(&desk, "a.geojson", "n"), json!(["inf", "-inf", null]));
}

#[test]
#[cfg(feature = "parquet")]
fn strings_beside_other_values_gain_no_quotes() {
    let desk = desk();
    desk.write(
        "a.geojsonl",
        ["12", r#""12a""#, "[1]", "true"].map(|n| feature(&format!(r#"{{"n":{n}}}"#))).concat(),
    );
    for output in ["a.csv", "a.parquet"] {
        desk.ok(&format!("tag a.geojsonl --h3 5 -o {output}"));
        desk.ok(&format!("tag {output} --s2 5 -o a.geojson"));
        assert_eq!(column(&desk, "a.geojson", "n"), json!(["12", "12a", "[1]", "true"]));
    }
}

#[test]
fn a_sequence_has_its_record_separators() {
    let desk = desk();
    desk.write("a.geojsons", format!("\x1e{}", feature("{}")).repeat(2));
    desk.write("b.csv", "lat,lon\n1,2\n3,4\n");
    let starts = |text: &[u8]| {
        Vec::from_iter(text.split_inclusive(|&byte| byte == b'\n').map(|line| line[0]))
    };
    assert_eq!(starts(desk.text("tag a.geojsons --h3 5").as_bytes()), b"\x1e\x1e");
    for (input, output, expected) in [
        ("a.geojsons", "c.geojsons", b"\x1e\x1e"),
        ("b.csv", "c.geojsons", b"\x1e\x1e"),
        ("a.geojsons", "c.geojsonl", b"{{"),
    ] {
        desk.ok(&format!("tag {input} --h3 5 -o {output}"));
        assert_eq!(starts(&desk.read(output)), expected);
    }
}

#[test]
fn the_guard_against_formulas_can_be_turned_off() {
    let desk = desk();
    desk.write("a.geojsonl", feature(r#"{"phone":"+49 30 123456","h3_0":"8075fffffffffff"}"#));
    for command in
        ["tag a.geojsonl --h3 5", "polygons a.geojsonl", "h3 fill a.geojsonl --res 0 --each"]
    {
        for (flag, is_guarded) in [("", true), ("--no-formula-guard", false)] {
            desk.ok(&format!("{command} {flag} -o a.csv"));
            let text = String::from_utf8(desk.read("a.csv")).unwrap();
            assert!(text.contains("+49 30 123456") && text.contains('\'') == is_guarded, "{text}");
        }
    }
}

#[test]
fn a_total_is_one_wherever_it_stands() {
    // The filler's mean is 10.75, 20.5. Its rows are so many that no block has them all.
    let filler = ["far,10,20\n".repeat(100_000), "wide,11.5,21\n".repeat(100_000)];
    let north = "Total before,,\na,10.75,19.5\nb,10.75,21.5\nNorth total,21.5,41\n";
    let labelled =
        [north, "Average,10.75,20.5\n", "Total,10.123,20.456\n", "TOTAL,2150000,4100000\n"]
            .concat();
    for at in 0..3 {
        let mut parts = filler.to_vec();
        parts.insert(at, labelled.clone());
        let table = format!("name,lat,lon\n{}", parts.concat());
        let desk = desk();
        desk.write("a.csv", &table);
        // The petrol station counts, and no other labelled row.
        let expected = "s2_0,count\n1,200003\n";
        assert_eq!(desk.text("tag a.csv --s2 0 --count"), expected, "{at}");
        assert_eq!(
            desk.pipe(table.as_bytes(), "tag - --s2 0 --count"),
            expected.as_bytes(),
            "{at}"
        );
    }
}

#[test]
#[cfg(feature = "parquet")]
fn a_position_keeps_its_height_and_its_measure() {
    let desk = desk();
    desk.write("a.geojsonl", feature("{}").replace("[1,2]", "[1,2,3,4]"));
    desk.ok("tag a.geojsonl --h3 5 -o a.parquet");
    assert!(desk.text("tag a.parquet --s2 5").contains("POINT ZM(1 2 3 4)"));
    desk.ok("tag a.parquet --s2 5 -o a.geojson");
    assert!(String::from_utf8(desk.read("a.geojson")).unwrap().contains("[1.0,2.0,3.0,4.0]"));
}

#[test]
fn a_label_that_may_be_a_name_counts_beside_text_only_in_a_short_file() {
    let desk = desk();
    for (filler, label, points) in [
        (1, "FR,North mean", 3),
        (100_000, ",North mean", 100_002),
        (100_000, "FR,Mean", 100_002),
        (100_000, "KH,Mean Chey", 100_003),
    ] {
        let rows = "FR,a,11,21\n".repeat(filler);
        desk.write(
            "a.csv",
            format!("land,name,lat,lon\n{rows}FR,b,10,20\nFR,c,12,22\n{label},11,21\n"),
        );
        assert_eq!(
            desk.text("tag a.csv --s2 0 --count"),
            format!("s2_0,count\n1,{points}\n"),
            "{label}"
        );
    }
}
