use serde_json::Value;

use crate::desk;

/// The area on the map of all rings, with those that are clockwise taken off. No edge may jump.
fn map_area(value: &Value) -> f64 {
    match serde_json::from_value::<Vec<[f64; 2]>>(value.clone()) {
        Ok(ring) => {
            assert_eq!(ring.first(), ring.last());
            assert!(
                ring.array_windows()
                    .all(|[a, b]| (a[0] - b[0]).abs() < 180.0 && a[0].abs() <= 180.0)
            );
            ring.array_windows().map(|[a, b]| (a[0] - b[0]) * (a[1] + b[1]) / 2.0).sum()
        }
        Err(_) => value.as_array().unwrap().iter().map(map_area).sum(),
    }
}

#[test]
fn the_cells_of_the_globe_tile_the_map() {
    let (desk, world) = (desk(), "--bbox -180,-90,180,90 --format geojson");
    for line in [
        "s2 cover --level 0",
        "s2 cover --level 1",
        "s2 cover --level 3",
        "h3 fill --res 0",
        "h3 fill --res 1",
    ] {
        let collection: Value = desk.text(&format!("{line} {world}")).parse().unwrap();
        let areas = collection["features"]
            .as_array()
            .unwrap()
            .iter()
            .map(|it| map_area(&it["geometry"]["coordinates"]));
        let total: f64 = areas.inspect(|&area| assert!(area > 0.0)).sum();
        assert!((total - 360.0 * 180.0).abs() < 1e-3, "{line}: {total}");
    }
}

#[test]
fn an_outline_is_filled_by_its_cells() {
    let desk = desk();
    let all = desk.text("h3 fill --bbox -180,-90,180,90 --res 2");
    let areas = [
        "countries-110m.geojson",
        "--bbox 170,-30,-170,30",
        "--bbox -180,-20,180,20",
        "--bbox -180,70,180,90",
        "--bbox 0,0,9,9",
    ];
    for area in areas {
        let cells = desk.text(&format!("h3 fill {area} --res 2"));
        let others: String =
            all.split_inclusive('\n').filter(|cell| !cells.contains(cell)).collect();
        for cells in [&cells, &others, &all] {
            let outline = desk.pipe(cells.as_bytes(), "h3 outline");
            assert!(
                map_area(
                    &serde_json::from_slice::<Value>(&outline).unwrap()["geometry"]["coordinates"]
                ) > 0.0
            );
            assert!(desk.pipe(&outline, "h3 fill - --res 2") == cells.as_bytes(), "{area}");
        }
    }
}

#[test]
fn shapes_and_their_errors() {
    let desk = desk();
    desk.write("point.json", r#"{"type":"Feature","id":[],"geometry":{"type":"Point","coordinates":[-74.006,40.7128,9]}}"#);
    desk.write("swapped.json", r#"{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"Point","coordinates":[37,127]}}]}"#);
    desk.write(
        "metres.json",
        r#"{"type":"FeatureCollection","crs":{"properties":{"name":"EPSG:3857"}},"features":[]}"#,
    );
    desk.write("cut.json", r#"{"type":"Polygon","#);
    insta::assert_snapshot!(desk.transcript(&[
        "s2 cover point.json --level 8",
        "s2 cover --bbox 126.9999,36.9999,127.0001,37.0001 --max-cells 4",
        "h3 fill --bbox 156,3,159,6 --res 0 --containment overlap",
        "s2 cover --bbox 1,1,2,2 --bbox 91,1,92,2 --level 0",
        "h3 fill point.json --res 3",
        "s2 cover swapped.json",
        "s2 cover metres.json",
        "s2 cover cut.json",
        "s2 cover missing.json",
        "s2 cover point.json --min-level 9 --max-level 8",
    ]));
}

#[test]
fn ranges_are_merged_up_to_the_change_of_sign() {
    let (desk, world) = (desk(), "s2 cover --bbox -180,-90,180,90 --level 2 --format ranges");
    let (half, last) = (1_u64 << 63, (6_u64 << 61) - 1);
    assert_eq!(desk.text(world), format!("1,{}\n{},{last}\n", half - 1, half + 1));
    assert_eq!(
        desk.text(&format!("{world} --ids signed")),
        format!("1,{}\n{},{}\n", i64::MAX, i64::MIN + 1, last.cast_signed())
    );
    let one = "s2 cover --circle 40.7128,-74.006,1 --level 8 --format ranges --ids text";
    assert_eq!(desk.text(one), "89c2400000000001,89c25fffffffffff\n");

    for (line, cause) in [
        (&format!("{world} --each")[..], "--each gives"),
        (&format!("{world} -o ranges.parquet"), "only end in .csv"),
        ("s2 children 89c25 --format ranges", "only `s2 cover`"),
        ("s2 cover --bbox 0,0,1,1 --ids signed", "--ids needs --each"),
        ("h3 fill --bbox 0,0,1,1 --res 1 --format ranges", "invalid value"),
    ] {
        let said = desk.transcript(&[line]);
        assert!(said.contains(cause) && !said.contains("\n1,"), "{said}");
    }
}
