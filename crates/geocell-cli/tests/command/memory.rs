//! Work that is larger than its memory.

use std::{fmt::Write as _, io::Write};

use flate2::{Compression, write::GzEncoder};

use crate::desk;

/// Places all over the globe, some of them twice, with an integer and a float that may be missing.
fn places(rows: u64) -> String {
    (0..rows).fold("lat,lon,n,x\n".into(), |mut table, row| {
        let spot = (row % (rows * 3 / 4)) as f64;
        let x = if row % 3 == 0 { String::new() } else { (spot / 7.0 - 99.0).to_string() };
        writeln!(
            table,
            "{},{},{},{x}",
            (spot * 0.618).sin() * 89.0,
            spot * 0.37 % 360.0,
            row << 45
        )
        .unwrap();
        table
    })
}

#[test]
fn figures_and_maps_have_the_same_bytes_in_any_memory() {
    let desk = desk();
    desk.write("a.csv", places(150_000));
    let figures = "--sum n --mean x --min x";
    for line in [
        "tag a.csv --s2 20 --count -o OUT.csv".into(),
        format!("tag a.csv --h3 7 {figures} -o OUT.parquet"),
        format!("map a.csv OUT.pmtiles --h3 3 {figures} --force"),
        "map a.csv OUT.s2tiles --s2 6 --projection s2 --force".into(),
    ] {
        let name = line.split(' ').find(|word| word.starts_with("OUT")).unwrap();
        desk.ok(&line);
        let expected = desk.read(name);
        desk.ok(&format!("{line} --memory 100kB"));
        assert!(desk.read(name) == expected, "{line}");
        let refusal = desk.transcript(&[&format!("{line} --memory 100kB --temp-dir nowhere")]);
        assert!(refusal.contains("nowhere") && refusal.contains("[1]"), "{refusal}");
    }
}

#[test]
fn more_cells_than_fit_are_counted() {
    let script = "awk 'BEGIN { print \"lat,lon,n\"; for (i = 0; i < 2e6; i++) print i % 2000 / 25 \",\" int(i / 2000) / 25 \",1\" }' \
        | geocell tag - --s2 30 --sum n --min n --max n --memory 16MB | grep -c ',1,1,1,1$'";
    assert_eq!(desk().within(200, script), "2000000\n");
}

#[test]
fn blanks_in_json_take_no_memory() {
    let packed = |bytes: &[u8]| {
        let mut gzip = GzEncoder::new(Vec::new(), Compression::fast());
        gzip.write_all(bytes).and_then(|()| gzip.finish()).unwrap()
    };
    let blanks = packed(&b" \n".repeat(1 << 19)).repeat(110);
    let parts = [
        "",
        r#"{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[1,"#,
        "2]}}",
    ];
    let desk = desk();
    desk.write("a.geojson.gz", parts.map(|part| packed(part.as_bytes())).join(&blanks[..]));
    assert_eq!(desk.within(100, "geocell tag a.geojson.gz --s2 0 --count"), "s2_0,count\n1,1\n");
}

#[test]
fn many_columns_take_memory_in_proportion() {
    let table = |columns: usize| {
        let names = Vec::from_iter((0..columns).map(|at| format!("c{at}")));
        format!("lat,lon,{}\n1,2{}\n", names.join(","), ",7".repeat(columns))
    };
    let desk = desk();
    desk.write("a.csv", table(20_000));
    desk.write("b.csv", table(60_000));
    let row = desk.within(
        400,
        "geocell tag a.csv --s2 0 -o a.parquet; geocell tag a.parquet --s2 1 | tail -1",
    );
    assert_eq!(row, format!("1,2{},1,14\n", ",7".repeat(20_000)));
    assert!(desk.refusal("geocell tag b.csv --s2 0 -o b.parquet").contains("more than the 32768"));
}
