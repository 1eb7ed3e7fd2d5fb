//! Quotes that are characters, and quotes that open fields.

use proptest::prelude::*;
use serde_json::Value;

use crate::desk;

const HEADER: &str = "id\tname\tlat\tlon\n";

/// A row for each name, which is written as it is.
fn table(names: &[&str]) -> String {
    let rows =
        names.iter().enumerate().map(|(id, name)| format!("{id}\t{name}\t50\t{}\n", id % 180));
    [HEADER.into()].into_iter().chain(rows).collect()
}

/// The names that the command reads, after a check that each is beside its own longitude.
fn names_in(table: &str, flags: &str) -> Vec<String> {
    let desk = desk();
    desk.write("a.tsv", table);
    desk.ok(&format!("tag a.tsv --h3 5 {flags} -o a.geojson"));
    let collection: Value = serde_json::from_slice(&desk.read("a.geojson")).unwrap();
    let name = |(id, feature): (usize, &Value)| {
        assert_eq!(feature["geometry"]["coordinates"][0], (id % 180) as f64);
        feature["properties"]["name"].as_str().unwrap().to_owned()
    };
    collection["features"].as_array().unwrap().iter().enumerate().map(name).collect()
}

#[test]
fn between_tabs_a_quote_is_a_character_unless_its_field_is_well_formed() {
    let stray = ["\"Old Pond", "Field", "12\" pipe", "\"a\" and \"b\"", "\"", "\"Wood"];
    assert_eq!(names_in(&table(&stray), ""), stray);
    let quoted = ["\"a\"", "\"a \"\"b\"\"\"", "\"a\tb\"", "\"a\n\tb\""];
    assert_eq!(names_in(&table(&quoted), ""), ["a", "a \"b\"", "a\tb", "a\n\tb"]);
    assert_eq!(names_in(&table(&quoted[..2]), "--quotes none"), quoted[..2]);
}

#[test]
fn a_stray_quote_is_one_however_far_off_the_next_is() {
    let mut names = vec!["a name of some length"; 160_000];
    (names[1], names[150_000], names[159_000]) = ("\"Old Pond", "\"Wood", "12\" pipe");
    let tagged = desk().pipe(table(&names).as_bytes(), "tag - --s2 0");
    let rows = str::from_utf8(&tagged).unwrap().lines().skip(1);
    assert!(rows.map(|row| row.split('\t').nth(1).unwrap()).eq(names));
}

#[test]
fn a_quote_that_can_be_read_in_two_ways_needs_the_flag() {
    let desk = desk();
    let names = ["\"Old Pond", "Field", "pipe of 12\""];
    desk.write("both.tsv", table(&names));
    desk.write("stray.csv", table(&["\"Old Pond", "12\" pipe"]).replace('\t', ","));
    desk.write("ditto.tsv", "lat\tlon\ta\tb\n1\t2\t\"\t\"\n");
    assert_eq!(names_in(&table(&names), "--quotes none"), names);
    for short_rows in ["1\t2\t\"Old\n3\t4\tx\n3\t4\t12\"\n", "1\t2\t\"Old\n3\t4\tx\t12\"\n"] {
        desk.write("short.tsv", format!("lat\tlon\tname\tnote\n{short_rows}"));
        assert!(desk.transcript(&["tag short.tsv --s2 0 --count"]).contains("--quotes"));
    }
    insta::assert_snapshot!(desk.transcript(&[
        "tag both.tsv --s2 0 --count --skip-invalid",
        "tag both.tsv --s2 0 --count --quotes csv",
        "tag stray.csv --s2 0 --count",
        "tag stray.csv --s2 0 --quotes none",
        "tag ditto.tsv --s2 0",
    ]));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn names_that_are_quoted_as_in_csv_come_back(names in prop::collection::vec("x[a\"\t\n ]{0,6}x", 1..40)) {
        let quoted = Vec::from_iter(names.iter().map(|name| format!("\"{}\"", name.replace('"', "\"\""))));
        let table = table(&Vec::from_iter(quoted.iter().map(String::as_str)));
        prop_assert_eq!(names_in(&table, "--quotes csv"), names);
    }

    #[test]
    fn names_that_are_never_quoted_come_back(names in prop::collection::vec("\"?x[a\" ]{0,4}x", 1..40)) {
        prop_assert_eq!(names_in(&table(&Vec::from_iter(names.iter().map(String::as_str))), ""), names);
    }
}
