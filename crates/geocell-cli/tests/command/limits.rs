//! The limits in `docs/limits.md`, under a cap on memory.

use crate::desk;

#[test]
fn each_limit_is_a_clear_refusal() {
    let desk = desk();
    let nested = r#"{"type":"GeometryCollection","geometries":["#.repeat(10_000);
    desk.write("nested.json", nested + &"]}".repeat(10_000));
    desk.write("nested.wkt", "GEOMETRYCOLLECTION (".repeat(100_000) + &")".repeat(100_000));
    let brackets = ["[".repeat(100_000), "]".repeat(100_000)].concat();
    desk.write("deep.json", format!(r#"{{"type":"Polygon","coordinates":{brackets}}}"#));
    desk.write("wide.csv", format!("lat,lon{}\n{}", ",".repeat(50_000), "1,2\n".repeat(50_000)));
    desk.write("late.csv", "title\n".repeat(101) + "lat,lon\n1,2\n");

    let scripts = [
        r#"(echo wkt,note; yes "POINT (0 0),$(printf %100000s)") | geocell s2 cover -"#,
        "geocell s2 cover nested.json",
        "geocell h3 fill deep.json --res 1",
        "geocell s2 cover --bbox -180,-90,180,90 --min-level 30",
        "geocell s2 cover --bbox 0,0,1,1 --max-cells 5000000",
        "geocell h3 outline 8001fffffffffff 8f0800000000000",
        "yes 3 | tr -d '\\n' | geocell s2 center",
        "(echo 'cell\n\"'; yes) | geocell s2 center",
        "geocell s2 cover nested.wkt",
        "printf '[89c25, 89c' | geocell s2 center",
        "(echo lat,lon; yes | tr -d '\\n') | geocell tag - --s2 9",
        "geocell tag wide.csv --s2 9",
        "geocell tag late.csv --s2 9",
        "yes | tr -d '\\n' | geocell tag - --s2 9",
    ];
    insta::assert_snapshot!(scripts.map(|script| desk.refusal(script)).join("\n"));
}

#[test]
#[cfg(feature = "parquet")]
fn each_limit_of_a_table_is_a_clear_refusal() {
    use std::{
        fs::File,
        io::{Seek, SeekFrom, Write},
    };

    let desk = desk();
    desk.pipe(b"lat,lon\n1,2\n", "tag - --s2 0 -o sound.parquet");
    let sound = desk.read("sound.parquet");
    // The first page follows the magic number. In Thrift, this is one of data with 2 GiB and one value.
    let page = b"PAR1\x15\x00\x15\xfe\xff\xff\xff\x0f\x15\x02\x2c\x15\x02";
    desk.write("page.parquet", [page, &sound[page.len()..]].concat());
    // A footer's length comes before the last magic number. This one fills a file that is mostly a hole.
    let mut footer = File::create(desk.path("footer.parquet")).unwrap();
    footer.write_all(b"PAR1").and_then(|()| footer.seek(SeekFrom::Current(2_000_000_000))).unwrap();
    footer.write_all(&[&2_000_000_000_u32.to_le_bytes()[..], b"PAR1"].concat()).unwrap();
    desk.write(&format!("deep/{}part.parquet", "a/".repeat(33)), &sound);

    let feature = |properties: &str| {
        let point = r#""geometry":{"type":"Point","coordinates":[1,2]}"#;
        format!(r#"{{"type":"Feature",{point},"properties":{{{properties}}}}}"#) + "\n"
    };
    let names = Vec::from_iter((0..20_000).map(|it| format!(r#""p{it}":1"#)));
    desk.write("wide.geojsonl", feature(&names.join(",")));

    let scripts = [
        "geocell tag page.parquet --h3 0 --count",
        "geocell map page.parquet a.pmtiles --h3 0",
        "geocell tag footer.parquet --h3 0",
        "geocell tag deep --h3 0",
        "geocell tag wide.geojsonl --h3 0 -o a.parquet",
        "geocell s2 cover wide.geojsonl --each --format csv",
        r#"(printf '{"lat":1,"lon":2,"a":"'; yes | tr -d '\n') | geocell tag - --h3 0"#,
        r#"(printf '{"type":"Feature","a":"'; yes | tr -d '\n') | geocell h3 fill - --res 0 --each"#,
        r"printf 'lat,lon\n1,361\n' | geocell tag - --h3 0",
    ];
    insta::assert_snapshot!(scripts.map(|script| desk.refusal(script)).join("\n"));
}

#[test]
fn endless_results_are_streamed() {
    for line in [
        "s2 children 1 --level 30",
        "s2 cover --bbox -180,-90,180,90 --level 30",
        "h3 disk 8f0800000000000 4000000000",
        "h3 fill --bbox -180,-90,180,90 --res 15",
        "h3 fill --circle 0,0,9e6 --res 15 --each",
        "h3 fill countries-110m.geojson --res 15 --each --wide-edges short",
    ] {
        let output =
            desk().capped(300, &format!("geocell {line} | head -n 100000")).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).lines().count(), 100_000, "{line}");
        assert_eq!(output.stderr, b"");
    }
}
