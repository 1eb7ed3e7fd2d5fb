//! Any text as the coordinates in a table. A place is on the globe, a plain number is itself, and
//! degrees, minutes and seconds add up, however they are spelled.

#![no_main]

use std::{io::Cursor, sync::OnceLock};

use geocell_table::{Error, Input, Places, Settings};

/// The place of a table's one row, if it has one.
fn place(header: &str, fields: &[&str], settings: &Settings) -> Option<(f64, f64)> {
    let row = Vec::from_iter(fields.iter().map(|it| format!("\"{}\"", it.replace('"', "\"\""))));
    let input = Input::from_reader(Cursor::new(format!("{header}\n{}\n", row.join(","))));
    let found = OnceLock::new();
    let scanned = Places::open(input, settings).ok()?.scan(&[], |points, _| {
        found.get_or_init(|| {
            points.lats.iter().zip(&points.lngs).find_map(|(lat, lng)| lat.zip(lng))
        });
        Ok::<_, Error>(())
    });
    let found = scanned.ok().and(found.into_inner())?;
    found.inspect(|(lat, lng)| assert!(lat.abs() <= 90.0 && lng.abs() <= 360.0))
}

const MARKS: [[&str; 3]; 5] = [
    ["°", "′", "″"],
    ["º ", "' ", "\" "],
    ["°", "’", "’’"],
    [":", ":", ""],
    [" deg ", " min ", " sec "],
];

libfuzzer_sys::fuzz_target!(|input: ([u8; 4], &str)| {
    let ([degrees, minutes, seconds, style], text) = input;
    let [mut named, mut as_point] = <[Settings; 2]>::default();
    (named.lat, named.lon) = (Some("a".into()), Some("b".into()));
    as_point.point = Some("a".into());
    let (first, second) = text.split_once('|').unwrap_or((text, "0"));
    let found = place("a,b", &[first, second], &named);
    if let (Some((lat, _)), Ok(plain)) = (found, first.parse::<f64>()) {
        assert!((lat - plain).abs() < 1e-9);
    }
    place("a", &[text], &as_point);

    let ([d, m, s], is_south) = (MARKS[usize::from(style / 2) % MARKS.len()], style % 2 == 1);
    let [degrees, minutes, seconds] = [degrees % 90, minutes % 60, seconds % 60];
    let (side, sign) = if is_south { ("S", -1.0) } else { ("N", 1.0) };
    let spelled = format!("{degrees}{d}{minutes}{m}{seconds}{s}{side}");
    let size = f64::from(degrees) + f64::from(minutes) / 60.0 + f64::from(seconds) / 3600.0;
    let (lat, _) = place("a,b", &[&spelled, "0"], &named).expect(&spelled);
    assert!((lat - sign * size).abs() < 1e-12, "{spelled}");
});
