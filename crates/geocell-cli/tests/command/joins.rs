//! `geocell join`. Shapely and DuckDB judge joins of many rows in `tests/tools`.

use test_support::Desk;

const ZONES: &str = r#"{"type":"FeatureCollection","features":[
{"type":"Feature","id":7,"properties":{"name":"West","rate":1.5},"geometry":{"type":"Polygon","coordinates":[[[0,0],[2,0],[2,2],[0,2],[0,0]]]}},
{"type":"Feature","id":8,"properties":{"name":"Nowhere"},"geometry":null},
{"type":"Feature","id":9,"properties":{"name":"=East, \"Öst\"","rate":2},"geometry":{"type":"Polygon","coordinates":[[[2,0],[4,0],[4,2],[2,2],[2,0]]]}}]}"#;

fn desk() -> Desk {
    let desk = crate::desk();
    desk.write("zones.geojson", ZONES);
    desk.write("sites.csv", "code,lat,lon\n007,0,1\nNone,,\nB,0,3\n");
    desk.write("a.csv", "note,lat,lon,fare\r\n\"a\",0,1.0,5\r\n=b,0,2,7\r\nc,0,9,1\r\nd,,,\r\n");
    desk
}

#[test]
fn rows_get_their_matches() {
    let desk = desk();
    desk.write("b.csv", "lat;lon\n0,0;1,5\n");
    desk.write("bare.csv", "0,1,1.250,1.2\n0,9,NA,v1\n");
    desk.write("a.jsonl", "{\"lat\":0,\"lon\":2.0}\n{\"lat\":5,\"lon\":2}\n");
    desk.write("parts/year=1/a.csv", "lat,lon\n0,2\n");
    desk.write("parts/year=2/a.csv", "lon,lat\n3,0\n");
    let transcript = desk.transcript(&[
        "join a.csv --zones zones.geojson",
        "join a.csv --zones zones.geojson --take NAME --take id --take name --prefix zone_",
        "join a.csv --zones zones.geojson --all",
        "join a.jsonl --zones zones.geojson --all --take rate --take name",
        "join parts --zones zones.geojson --all",
        "join a.csv --sites sites.csv",
        "join a.csv --sites sites.csv --take code --within 200000",
        "join a.csv --sites sites.csv --take code --within 200000 --all",
        "join b.csv --sites sites.csv",
        "join b.csv --zones zones.geojson --take rate --take name",
        "join b.csv --sites bare.csv --sites-no-header --sites-lat 1 --sites-lon 2 --take 3 --take 4",
    ]);
    insta::assert_snapshot!(transcript.replace('\r', "<CR>"));
}

#[test]
fn figures_have_a_row_for_each_zone_or_site() {
    let desk = desk();
    desk.write("zones.csv", "zone,wkt\nA,\"SRID=4326;POLYGON ((0 0, 1 0, 0 1, 0 0))\"\nB,\n");
    desk.write("none.csv", "lat,lon,fare\n");
    let mut transcript = desk.transcript(&[
        "join a.csv --zones zones.geojson --count",
        "join a.csv --zones zones.geojson --take name --all --sum fare --mean fare",
        "join a.csv --zones zones.geojson --take id --weight fare",
        "join a.csv --sites sites.csv --take code --max fare --max metres --min lat",
        "join none.csv --zones zones.csv --max fare",
        "join a.csv --zones zones.csv --count -o zones.geojsonl",
        "join a.csv --sites sites.csv --within 200000 --sum fare -o sites.geojsonl",
    ]);
    transcript.extend(
        ["zones.geojsonl", "sites.geojsonl"]
            .map(|name| String::from_utf8(desk.read(name)).unwrap()),
    );
    insta::assert_snapshot!(transcript);
}

#[test]
fn refusals_name_the_flag_of_the_file_at_fault() {
    let desk = desk();
    desk.write("roads.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0))\nLINESTRING (0 0, 1 1)\n");
    desk.write("wide.wkt", "POLYGON ((-30 -9, 160 -9, 160 9, -30 9, -30 -9))\n");
    desk.write("old.csv", b"name,north,east,count\nK\xf6ln,0,1,3\nOops,91,1,4\n");
    desk.write("latin.csv", b"town,lat,lon\nK\xf6ln,0,3\n");
    let sites = "join a.csv --sites old.csv --sites-lat north --sites-lon east";
    let transcript = desk.transcript(&[
        "join a.csv --zones roads.wkt",
        "join a.csv --zones wide.wkt",
        "join a.csv --zones wide.wkt --wide-edges long",
        "join a.csv --zones zones.geojson --take title",
        "join a.csv --sites sites.csv --take lat",
        "join a.csv --sites old.csv",
        &format!("{sites} --skip-invalid"),
        &format!("{sites} --sites-skip-invalid --take name"),
        &format!("{sites} --sites-skip-invalid --sites-encoding latin1 --count"),
        &format!("{sites} --sites-skip-invalid --sites-encoding latin1 --count --prefix old_"),
        &format!("{sites} --sites-point name"),
        "join latin.csv --zones zones.geojson --take name -o out.csv",
        "join latin.csv --zones zones.geojson --take name --encoding latin1",
        "join a.csv --sites sites.csv --all",
        "join a.csv --sites sites.csv --within -1",
        "join a.csv --zones zones.geojson --count -o zones.geojson",
        "join - --zones -",
    ]);
    insta::assert_snapshot!(transcript.replace('\r', ""));
    assert_eq!(desk.read("zones.geojson"), ZONES.as_bytes());
}

#[cfg(unix)]
mod memory {
    use std::{f64::consts::TAU, fmt::Write};

    use crate::joins::desk;

    #[test]
    fn ten_thousand_slivers_that_meet_in_one_point() {
        let rim = |sliver: u32| {
            let (sin, cos) = (f64::from(sliver) / 1e4 * TAU).sin_cos();
            format!("{} {}", 1.0 + 40.0 * cos, 40.0 * sin)
        };
        let slivers = (0..10_000).fold(String::new(), |mut all, sliver| {
            writeln!(all, "POLYGON ((1 0, {}, {}, 1 0))", rim(sliver), rim(sliver + 1)).unwrap();
            all
        });
        let desk = desk();
        desk.write("slivers.wkt", slivers);
        assert_eq!(
            desk.within(150, "geocell join a.csv --zones slivers.wkt --all | grep -c '^\"a'"),
            "10000\n"
        );
    }

    /// The output is larger than the cap, and its reader is slow to start.
    #[test]
    fn a_thousand_copies_of_one_zone() {
        let ring = Vec::from_iter((0..=200).map(|vertex| {
            let (sin, cos) = (f64::from(vertex % 200) / 200.0 * TAU).sin_cos();
            format!("{cos:.4} {sin:.4}")
        }));
        let desk = desk();
        desk.write("copies.wkt", format!("POLYGON (({}))\n", ring.join(",")).repeat(1000));
        desk.write(
            "b.csv",
            format!("lat,lon,text\n{}", format!("0,0,{}\n", "x".repeat(1000)).repeat(300)),
        );
        desk.ok("tag b.csv --s2 0 -o b.jsonl");
        for table in ["b.csv", "b.jsonl", "b.csv b.jsonl"] {
            let script =
                format!("geocell join {table} --zones copies.wkt --all | (sleep 1; grep -c xx)");
            let files = table.matches("b.").count();
            assert_eq!(desk.within(200, &script), format!("{}\n", files * 300_000));
        }
    }

    #[test]
    fn a_long_row_among_short_ones_is_repeated_a_few_times_at_once() {
        let desk = desk();
        desk.write("copies.wkt", "POLYGON ((0 0, 1 0, 0 1, 0 0))\n".repeat(1000));
        let short = "{\"lat\":9,\"lon\":9}\n".repeat(8000);
        desk.write(
            "b.jsonl",
            format!("{{\"lat\":0,\"lon\":0,\"text\":\"{}\"}}\n{short}", "x".repeat(300_000)),
        );
        let script = "geocell join b.jsonl a.csv --zones copies.wkt --all | grep -c xx";
        assert_eq!(desk.within(200, script), "1000\n");
    }

    #[test]
    fn a_long_value_is_taken_for_a_few_rows_at_a_time() {
        let desk = desk();
        desk.write("long.csv", format!("lat,lon,text\n0,0,{}\n9,9,\n", "x".repeat(100_000)));
        desk.write("b.csv", format!("lat,lon\n{}", "0,0\n".repeat(3000)));
        assert_eq!(
            desk.within(150, "geocell join b.csv --sites long.csv --take text | grep -c 'x,0.0$'"),
            "3000\n"
        );
        #[cfg(feature = "parquet")]
        {
            // These bytes repeat too far apart to be compressed, and are too many for a dictionary.
            let mut random = fastrand::Rng::with_seed(1);
            let mut site = |lat| {
                format!(
                    "{lat},0,{}\n",
                    String::from_iter((0..100_000).map(|_| random.alphanumeric()))
                )
            };
            desk.write(
                "long.csv",
                String::from_iter(
                    ["lat,lon,text\n".into()].into_iter().chain((0..20).map(&mut site)),
                ),
            );
            desk.write(
                "b.csv",
                String::from_iter(
                    ["lat,lon\n".into()]
                        .into_iter()
                        .chain((0..4000).map(|row| format!("{},0\n", row % 20))),
                ),
            );
            desk.ok("tag b.csv --s2 0 -o b.parquet");
            let script = "geocell join b.parquet --sites long.csv --take text -o c.parquet; geocell tag c.parquet --s2 0 --count";
            assert_eq!(desk.within(350, script), "s2_0,count\n1,4000\n");
        }
    }
}
