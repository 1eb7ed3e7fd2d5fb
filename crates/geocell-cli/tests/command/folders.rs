//! Folders as stores and query engines leave them.

use crate::desk;

const ROW: &[u8] = b"lat,lon\n1,2\n";

#[test]
fn empty_files_and_markers_are_no_parts_and_only_hives_marker_is_null() {
    let desk = desk();
    for part in ["p=NULL/000001", "p=__HIVE_DEFAULT_PARTITION__/000001"] {
        desk.pipe(ROW, "tag - --s2 0 -o part.parquet");
        desk.write(&format!("t/{part}"), desk.read("part.parquet"));
    }
    desk.write("t/p=NULL/000000", "");
    desk.write("t/p=NULL/part-2.parquet", "");
    desk.write("t/p=NULL_$folder$", "");
    desk.write("t/other_$folder$", "\n");
    assert_eq!(desk.command("tag t --h3 0").output().unwrap().stderr, b"");
    let rows = desk.text("tag t --h3 0");
    assert!(rows.lines().map(|row| row.split(',').nth(3).unwrap()).eq(["p", "NULL", ""]), "{rows}");
}

#[test]
fn no_part_of_a_table_with_a_log_is_read() {
    let desk = desk();
    desk.pipe(ROW, "tag - --s2 0 -o part.parquet");
    for part in ["lake/delta/year=2026", "hudi/2026", "iceberg/data"] {
        desk.write(&format!("{part}/0.parquet"), desk.read("part.parquet"));
    }
    desk.write("lake/delta/_delta_log/0.json", "{}");
    desk.write("hudi/.hoodie/hoodie.properties", "");
    desk.write("iceberg/metadata/v1.metadata.json", "{}");
    desk.write("lake/metadata/survey.metadata.json", "{}");
    desk.write("lake/data/0.parquet", desk.read("part.parquet"));
    desk.ok("tag lake/data --h3 5");
    insta::assert_snapshot!(desk.transcript(&[
        "tag lake/delta --h3 5",
        "tag lake/delta/year=2026 --h3 5",
        "tag lake/delta/year=2026/0.parquet --h3 5",
        "tag lake --h3 5",
        "tag hudi/2026 --h3 5",
        "tag iceberg/data --h3 5",
    ]));
}
