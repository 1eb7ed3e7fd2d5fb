use std::io::Write;

use crate::desk;

/// The cells are the official libraries'.
const ROWS: [(&str, &str); 3] = [
    ("name,lat,lon", "s2_8,h3_9"),
    ("Köln,50.9375,6.9603", "47bf3,891fa199947ffff"),
    ("\"Sydney, \"\"NSW\"\"\n5\",-33.8688,151.2093", "6b12b,89be0e35cbbffff"),
];

/// The table and its tagged form, each saved in the same way.
fn saved(save: impl Fn(String) -> Vec<u8>) -> [Vec<u8>; 2] {
    let plain = ROWS.map(|(row, _)| format!("{row}\n")).concat();
    [plain, ROWS.map(|(row, cells)| format!("{row},{cells}\n")).concat()].map(save)
}

#[test]
fn a_table_gets_its_cells_and_keeps_every_byte() {
    let ways: [fn(String) -> Vec<u8>; _] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replace(',', "\t").into(),
        |text| text.replace(',', ";").replace('.', ",").into(),
        |text| {
            text.replace("50.9375", " \"50,9375\" ")
                .replace("lat,lon", " LATITUDE ,Longitude (°)")
                .into()
        },
        |text| format!("Places by lat and lon, 2026\n\n{}\n", text.replace("\nK", "\n\nK")).into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| text.trim_end().into(),
        |text| text.replace('K', "5\" K").into(),
    ];
    let desk = desk();
    for [input, expected] in ways.map(saved) {
        let output = desk.pipe(&input, "tag - --s2 8 --h3 9");
        assert!(output == expected, "{}", String::from_utf8_lossy(&output));
    }
}

#[test]
fn utf_16_and_gzip_come_out_as_utf_8() {
    let (desk, [input, expected]) = (desk(), saved(|text| format!("\u{feff}{text}").into()));
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let wide: Vec<_> = str::from_utf8(&input).unwrap().encode_utf16().flat_map(order).collect();
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&wide).unwrap();
        assert_eq!(desk.pipe(&gzip.finish().unwrap(), "tag - --s2 8 --h3 9"), expected[3..]);
    }
}

#[test]
fn many_blocks_keep_their_order_and_line_numbers() {
    let [input, expected] = saved(|text| {
        let (header, rows) = text.split_once('\n').unwrap();
        let rows = (0..40_000).map(|n| rows.replace('K', &n.to_string()));
        [format!("{header}\n")]
            .into_iter()
            .chain(rows)
            .collect::<String>()
            .replace('\n', "\r\n")
            .into()
    });
    let desk = desk();
    desk.pipe(&input, "tag - --s2 8 --h3 9 -o out.csv");
    assert!(desk.read("out.csv") == expected);

    desk.write("late.csv", [&input[..], b"x,y,z"].concat());
    assert!(
        desk.transcript(&["tag late.csv --h3 1 -o out.csv"])
            .contains("line 120002, column 2 (lat)")
    );
    assert!(desk.read("out.csv") == expected);
    assert_eq!(desk.files(), ["countries-110m.geojson", "late.csv", "out.csv"]);
}

#[test]
fn counts_gaps_and_errors() {
    let desk = desk();
    desk.write("gaps.csv", "y,x,note\n45,0,a\n,,b\n45,0\n\n0,0,c,\nfar,0,d\n");
    desk.write("two.csv", "start_lat,start_lon,end_lat,end_lon\n1,2,3,4\n");
    desk.write("commas.csv", "lat,lon\n50,9,6,9\n");
    desk.write("swapped.csv", "lat,lon\n130.9,-12.4\n");
    desk.write("open.csv", "lat,lon,note\n1,2,\"oops\n3,4,b\n");
    desk.write("none.csv", "a;b\n1;2\n");
    desk.write("book.xlsx", b"PK\x03\x04");
    let transcript = desk.transcript(&[
        "tag gaps.csv --s2 30 --skip-invalid",
        "tag gaps.csv --s2 30 --skip-invalid --count",
        "tag gaps.csv --s2 0 --skip-invalid --count --format csv",
        "tag gaps.csv --s2 30 -o out.csv",
        "tag gaps.csv --s2 30 -o gaps.csv",
        "tag two.csv --s2 1",
        "tag two.csv --s2 1 --lat END_LAT --lon end_lon",
        "tag two.csv --s2 1 --lat end_lat --lon end_lat",
        "tag commas.csv --s2 1 -o out.csv",
        "tag swapped.csv --s2 1 -o out.csv",
        "tag open.csv --s2 1 -o out.csv",
        "tag none.csv --s2 1",
        "tag book.xlsx --s2 1",
    ]);
    insta::assert_snapshot!(test_support::rounded(&transcript));
}

#[test]
fn the_name_of_the_output_is_heeded() {
    let (desk, mut unpacked) = (desk(), String::new());
    desk.write("a.csv", "lat,lon\n40.7128,-74.006\n");
    desk.ok("tag a.csv --s2 8 -o b.csv.gz");
    let gzip = desk.read("b.csv.gz");
    std::io::Read::read_to_string(&mut flate2::read::GzDecoder::new(&gzip[..]), &mut unpacked)
        .unwrap();
    assert_eq!(unpacked, "lat,lon,s2_8\n40.7128,-74.006,89c25\n");
    assert_eq!(desk.text("tag a.csv --s2 8 -o -"), unpacked);
}
