//! Extracting and reprojecting.

use image::{Rgba, RgbaImage};
use serde_json::{Value, json};
use test_support::{Desk, json_lines};

use crate::{desk, metadata, sql};

fn addresses(desk: &Desk, line: &str) -> String {
    desk.ok(&format!("extract {line} part.s2tiles --force"));
    let mut lines: Vec<_> = desk
        .text("list part.s2tiles")
        .lines()
        .map(|it| it.split('\t').next().unwrap().to_owned())
        .collect();
    lines.sort();
    lines.join(" ")
}

#[test]
fn regions_of_every_store() {
    let desk = desk();
    sql(&desk, "full.mbtiles", "CREATE TABLE tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n WHERE i < 127)
        SELECT z.i zoom_level, x.i tile_column, y.i tile_row, x.i || ' ' || y.i tile_data FROM n z, n x, n y
        WHERE z.i BETWEEN 4 AND 7 AND x.i < 1 << z.i AND y.i < 1 << z.i;
        CREATE TABLE metadata AS SELECT 'center' name, '0,0,4' value");
    desk.write(
        "l.json",
        r#"{"type":"Polygon","coordinates":[[[1,1],[44,1],[44,2],[2,2],[2,40],[1,40],[1,1]]]}"#,
    );
    for input in ["full.mbtiles", "copy.mbtiles", "full.s2tiles", "full.pmtiles"] {
        if input != "full.mbtiles" {
            desk.ok(&format!("convert full.mbtiles {input}"));
        }
        assert_eq!(
            addresses(&desk, &format!("{input} --region l.json --max-zoom 4")),
            "4/8/6 4/8/7 4/9/7"
        );
        assert_eq!(addresses(&desk, &format!("{input} --bbox 0,0,22.5,9 --max-zoom 4")), "4/8/7");
        assert_eq!(
            addresses(&desk, &format!("{input} --cells 14 --max-zoom 4")),
            "4/8/5 4/8/6 4/8/7 4/9/5 4/9/6 4/9/7"
        );
        assert_eq!(
            addresses(&desk, &format!("{input} --bbox 176,-19,-178,-16 --min-zoom 6 --max-zoom 6")),
            "6/0/34 6/0/35 6/63/34 6/63/35"
        );
        let found = metadata(&desk, "part.s2tiles");
        assert_eq!([&found["center"], &found["minzoom"]], [&json!([179.0, -17.5, 6]), &json!(6)]);
    }
    assert_eq!(addresses(&desk, "mixed.s2tiles --bbox 126,36,127,37"), "0/0/0 1/0/0/0 1/1/0");
    assert_eq!(addresses(&desk, "mixed.s2tiles --cells 89c --max-zoom 0"), "0/0/0 4/0/0/0");
}

fn picture(desk: &Desk, name: &str) -> RgbaImage {
    image::load_from_memory(&desk.read(name)).unwrap().into_rgba8()
}

/// Each pixel's colour says where on the map it is.
pub(crate) fn draw_map(desk: &Desk) {
    for (x, y) in (0..16).map(|n| (n % 4, n / 4)) {
        desk.write(&format!("map/2/{x}/{y}.png"), "");
        let color = |column, row| Rgba([(64 * x + column) as u8, (64 * y + row) as u8, 200, 255]);
        RgbaImage::from_fn(64, 64, color).save(desk.path(&format!("map/2/{x}/{y}.png"))).unwrap();
    }
}

#[test]
fn pixels_land_where_the_official_library_has_their_cells() {
    let desk = desk();
    draw_map(&desk);
    desk.ok("reproject map faces --sampling nearest");
    // A pixel of a face is a cell of level 6.
    let cells: Vec<_> = json_lines::<Value>("s2/cells.jsonl")
        .into_iter()
        .filter(|cell| cell["level"] == 6)
        .collect();
    assert_eq!(cells.len(), 6);
    for cell in cells {
        let [face, si, ti] = [0, 1, 2].map(|index| cell["si_ti"][index].as_u64().unwrap() as u32);
        let [lat, lng] = [0, 1].map(|index| cell["center"][index].as_f64().unwrap());
        let [x, y] =
            [lng / 360.0 + 0.5, 0.5 - lat.to_radians().tan().asinh() / std::f64::consts::TAU]
                .map(|it| (256.0 * it) as u8);
        let expected = if lat.abs() > 85.06 { [0; 4] } else { [x, y, 200, 255] };
        assert_eq!(
            picture(&desk, &format!("faces/{face}/0/0/0.png"))
                .get_pixel(si >> 25, 63 - (ti >> 25))
                .0,
            expected
        );
    }
}

#[test]
fn there_and_back_leaves_no_seam() {
    let desk = desk();
    draw_map(&desk);
    desk.ok("reproject map faces.s2tiles");
    desk.ok("reproject faces.s2tiles back");
    for (x, y) in (4..12).map(|n| (n % 4, n / 4)) {
        for (column, row, pixel) in
            picture(&desk, &format!("back/2/{x}/{y}.png")).enumerate_pixels()
        {
            let is_near = |ours: u8, expected: u32| u32::from(ours).abs_diff(expected) <= 1;
            assert_eq!(pixel.0[2..], [200, 255]);
            assert!(
                is_near(pixel[1], 64 * y + row)
                    && (is_near(pixel[0], 64 * x + column)
                        || !(3..253).contains(&(64 * x + column)))
            );
        }
    }
    assert_eq!(picture(&desk, "back/0/0/0.png").get_pixel(32, 32).0[2..], [200, 255]);
}

#[test]
fn wide_edges_circles_and_lines() {
    let desk = desk();
    sql(&desk, "full.mbtiles", "CREATE TABLE tiles AS WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT i + 1 FROM n WHERE i < 7)
        SELECT 3 zoom_level, x.i tile_column, y.i tile_row, x.i || ' ' || y.i tile_data FROM n x, n y;
        CREATE TABLE metadata AS SELECT 'name' name, 'full' value");
    let of = |region: &str| addresses(&desk, &format!("full.mbtiles {region}"));
    desk.write("wide.wkt", "POLYGON ((-30 -40, 160 -40, 160 75, -30 75, -30 -40))");
    let (long, file) = (of("--region wide.wkt --wide-edges long"), desk.read("part.s2tiles"));
    assert_eq!((long, file), (of("--bbox -30,-40,160,75"), desk.read("part.s2tiles")));
    assert_eq!(of("--region wide.wkt --wide-edges short"), of("--bbox 160,-40,-30,75"));
    assert!(
        desk.error("extract full.mbtiles a.s2tiles --region wide.wkt").contains("--wide-edges")
    );

    // The first row ends at 79.17°, which is 1,204 km from the pole.
    assert_eq!(of("--circle 90,0,1200000"), of("--bbox -180,80,180,85"));
    assert_eq!(of("--circle 90,0,1210000"), of("--bbox -180,79,180,85"));
    // The corner at 0, -180 is 157 km away.
    assert_eq!(of("--circle 1,179,150000"), "3/0/3 3/7/3 3/7/4");
    assert_eq!(addresses(&desk, "mixed.s2tiles --circle -90,0,1000 --max-zoom 0"), "5/0/0/0");

    desk.write("origin.wkt", "POINT (0 0)");
    assert_eq!(of("--region origin.wkt"), "3/3/3 3/3/4 3/4/3 3/4/4");
    // The great circle goes up to 69.6°, and the second row ends at 66.5°.
    desk.write("flight.wkt", "LINESTRING (-40 64, 40 64)");
    assert_eq!(of("--region flight.wkt"), "3/3/2 3/4/2");
    assert_eq!(of("--region flight.wkt --edges great-circle"), "3/3/1 3/3/2 3/4/1 3/4/2");
}
