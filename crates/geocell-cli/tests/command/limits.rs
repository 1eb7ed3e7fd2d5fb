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
        "yes '' | geocell s2 cover -",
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
fn endless_results_are_streamed() {
    for line in [
        "s2 children 1 --level 30",
        "s2 cover --bbox -180,-90,180,90 --level 30",
        "h3 disk 8f0800000000000 4000000000",
        "h3 fill --bbox -180,-90,180,90 --res 15",
        "h3 fill --circle 0,0,9e6 --res 15 --each",
        "h3 fill countries-110m.geojson --res 15 --each --wide-edges short",
    ] {
        let script = format!("ulimit -d 300000; geocell {line} | head -n 100000");
        let output = desk().shell(&script).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).lines().count(), 100_000, "{line}");
        assert_eq!(output.stderr, b"");
    }
}
