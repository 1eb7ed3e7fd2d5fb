//! The header and the delimiter of delimited text, among titles, notes and blank lines.

use crate::{
    desk,
    places::{PARIS, assert_cell},
};

/// Each case is a table with `/` between its lines, the flags, and text that the error must contain.
#[track_caller]
fn assert_refused(cases: &[(&str, &str, &str)]) {
    let desk = desk();
    for (table, flags, cause) in cases {
        desk.write("t.csv", table.replace(" / ", "\n") + "\n");
        let error = desk.error(&format!("tag t.csv --h3 9 --count {flags}"));
        assert!(error.contains(cause), "{table}: {error}");
    }
}

#[test]
fn a_title_is_no_header() {
    let tables = [
        "Sites / id,shown / 1,POINT (2.3522 48.8566)",
        "Sites, / id,shown / 1,POINT (2.3522 48.8566)",
        "Sites, / shown,id / POINT (2.3522 48.8566),1",
        "Location of sites, / Stop location,id / POINT (2.3522 48.8566),1",
        "Location of sites / the_geom / POINT (2.3522 48.8566)",
        "Sites,geometry,draft / id,shown / 1,POINT (2.3522 48.8566)",
        "Year,2026 / Rows,1 / id,wkt / 1,POINT (2.3522 48.8566)",
        "Year,2026 / id,position / 1,\"48.8566, 2.3522\"",
        "lon,lat / Made in 2026 / lat,lon / 48.8566,2.3522",
    ];
    assert_cell(PARIS, &tables.map(|table| (table, "")));
    assert_cell(PARIS, &[("Year,2026 / id,shown / 1,POINT (2.3522 48.8566)", "--point shown")]);
}

#[test]
fn names_below_the_first_values_are_no_header() {
    let tables = [
        "lat,lon / 48.8566,2.3522 / lon,lat / 200,200",
        "id,shown / 1,POINT (2.3522 48.8566) / id,wkt / 2,POINT (200 200) / 3,POINT (200 200)",
    ];
    assert_cell(PARIS, &tables.map(|table| (table, "--skip-invalid")));
}

#[test]
fn a_bad_value_in_the_first_row_is_no_header() {
    let desk = desk();
    let point = "POINT (2.3522 48.8566)";
    for (command, names, bad_values, good) in [
        ("tag t.csv --h3 9", ["wkt", "Stop location"], ["POINT (2.35)", "no location"], point),
        ("tag t.csv --h3 9", ["wkt", "geom"], ["POINT", "NO_LOCATION"], point),
        ("tag t.csv --h3 9", ["shown", "at"], ["<b>POINT (1 2)</b>", "no location"], point),
        (
            "h3 fill t.csv --res 9",
            ["wkt", "Site geometry"],
            ["no geometry", "see geometry 2"],
            point,
        ),
        ("h3 fill t.csv --res 9", ["shown", "at"], ["no geometry", "see geometry 2"], point),
        ("h3 fill t.csv --res 9", ["wkt", "geom"], ["NO_GEOMETRY", "geometry"], point),
        ("h3 center t.csv", ["h3", "pickup_h3_9"], ["no cell", "no_cell"], PARIS),
    ] {
        for (name, bad) in names.iter().flat_map(|name| bad_values.map(|bad| (name, bad))) {
            desk.write("t.csv", format!("id,{name}\na,{bad}\nb,{good}\nc,{good}\n"));
            let error = desk.error(command);
            assert!(error.contains("line 2"), "{name} above {bad}: {error}");
        }
    }
}

#[test]
fn of_two_delimiters_the_one_with_more_columns_wins() {
    let tables = [
        "lat,lon,a,b,c;lat;lon / 48.8566,2.3522,a,b,c;1;2",
        "lat;lon;a;b;c,lat,lon / 48.8566;2.3522;a;b;c,1,2",
    ];
    assert_cell(PARIS, &tables.map(|table| (table, "")));
}

#[test]
fn a_hundred_titles_may_lie_above_the_header() {
    let below = |titles: usize, rest: &str| "Notes / ".repeat(titles) + rest;
    assert_cell(PARIS, &[(&below(100, "lon,lat / 2.3522,48.8566"), "")]);
    assert_refused(&[
        (&below(101, "lon,lat / 2.3522,48.8566"), "--skip-invalid", "at most 100 title rows"),
        (&below(100, "Notes"), "", "at most 100 title rows"),
        (&below(150, "Notes"), "", "at most 100 title rows"),
        (&below(99, "Notes"), "", r#"only ["Notes"]"#),
    ]);
}

#[test]
fn other_columns_below_a_title_are_no_points() {
    assert_refused(&[
        ("Parcels / price,weight / 12.5,3.2 / 8.5,1.1", "", r#"only ["price", "weight"]"#),
        ("Parcels / price,weight / 12.5,3.2 / 8.5,1.1", "--skip-invalid", "--lat and --lon"),
        ("2024,2025 / 1,2", "", r#"only ["2024", "2025"]"#),
    ]);
    let quoted = r#"place / "unknown, sorry" / "48.8566, 2.3522" / "200.5, 200.5""#;
    assert_cell(PARIS, &[(quoted, "--skip-invalid")]);
}

#[test]
fn without_a_header_the_usual_row_gives_the_columns() {
    let numbered = "--no-header --lat 1 --lon 2";
    let skipping = "--no-header --lat 1 --lon 2 --skip-invalid";
    assert_cell(
        PARIS,
        &[
            (" /  / 48.8566,2.3522 /  /  /  / ", numbered),
            ("48.8566,2.3522,a;b", numbered),
            ("Sites / Made in 2026 / 48.8566,2.3522", skipping),
            ("POINT (2.3522 48.8566);a,b", "--no-header"),
        ],
    );
    assert_refused(&[
        ("1,2,3,4 / 1,2 / 1,2", "--no-header --lat 1 --lon 4", "from 1 to 2"),
        ("a / b / c / 1,2", numbered, "from 1 to 1"),
    ]);
}
