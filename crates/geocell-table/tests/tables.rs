//! The crate as a program uses it. The command's tests have the many ways that people save a table.

use std::{io::Cursor, sync::Arc};

use geocell_table::{
    Detail, ErrorKind, Figure, Format, Input, Output, Places, Resolution, Setting, Settings, Size,
    Topic,
    arrow_array::{ArrayRef, Float64Array, Int32Array},
    arrow_schema::{DataType, Field, Schema},
};
use proptest::prelude::*;

const SIZE: Size = Size::H3(Resolution::MIN);

fn text(table: &str) -> Input {
    Input::from_reader(Cursor::new(table.to_owned()))
}

fn tagged(input: Input, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    let places = Places::open(input, &Settings::default()).unwrap();
    places.tag(&[SIZE], Output::new(&mut bytes, format)).unwrap();
    bytes
}

#[test]
fn errors_and_remarks_are_typed_and_name_no_flag() {
    let figures = |table: &str, settings: &Settings| {
        Places::open(text(table), settings)?.aggregate(SIZE, &[Figure::sum("a --b-c {}")])
    };
    let mut settings = Settings::default();
    let error = figures("lat,lon\n1,2\n", &settings).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Columns);
    assert_eq!(
        error.to_string(),
        r#"the table: it has no column "a --b-c {}", only ["lat", "lon"]"#
    );

    let table = "lat,lon,a --b-c {}\n1,2,3\n1,2,x\n,,5\n";
    let error = figures(table, &settings).unwrap_err();
    assert_eq!(
        (error.kind(), error.hints()[0].settings()),
        (ErrorKind::Value, &[Setting::SkipInvalid][..])
    );
    assert_eq!(error.hints()[0].to_string(), "pass `skip_invalid` to take such values as missing");

    settings.skip_invalid = true;
    let remarks = figures(table, &settings).unwrap().remarks;
    assert_eq!(
        Vec::from_iter(remarks.into_iter().map(|remark| (remark.topic, remark.count))),
        [(Topic::EmptyRows, Some(1)), (Topic::InvalidNumbers("a --b-c {}".into()), Some(1))]
    );
}

#[test]
fn an_error_of_the_output_is_not_the_inputs() {
    let totals =
        Places::open(text("lat,lon\n1,2\n"), &Settings::default()).unwrap().aggregate(SIZE, &[]);
    let error = totals.unwrap().write(Detail::None, Output::new(&mut &mut [0; 4][..], Format::Csv));
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Write(std::io::ErrorKind::WriteZero));
}

#[test]
fn batches_that_do_not_fit_their_schema_are_an_error() {
    let floats = |len| Arc::new(Float64Array::from(vec![1.0; len])) as ArrayRef;
    let integers: ArrayRef = Arc::new(Int32Array::from(vec![1]));
    for batch in [vec![floats(1)], vec![floats(1), floats(2)], vec![floats(1), integers]] {
        let fields = ["lat", "lon"].map(|name| Field::new(name, DataType::Float64, true));
        let input = Input::from_batches(Schema::new(fields.to_vec()), [Ok(batch)].into_iter());
        assert_eq!(
            Places::open(input, &Settings::default()).unwrap_err().kind(),
            ErrorKind::Format
        );
    }
}

#[test]
#[cfg(feature = "parquet")]
fn columns_of_different_types_are_widened_without_loss() {
    let folder = tempfile::tempdir().unwrap();
    let parts = |rows: [&str; 2]| {
        Input::from_paths([0, 1].map(|part| {
            let path = folder.path().join(format!("{part}.parquet"));
            let mut bytes = Vec::new();
            let places = Places::open(
                text(&format!("lat,lon,a,b\n0,0,{}\n", rows[part])),
                &Settings::default(),
            );
            let mut output = Output::new(&mut bytes, Format::Parquet);
            output.prefix = "old_".into();
            places.unwrap().tag(&[SIZE], output).unwrap();
            std::fs::write(&path, bytes).unwrap();
            path
        }))
    };
    let values = |rows| {
        let csv = String::from_utf8(tagged(parts(rows), Format::Csv)).unwrap();
        Vec::from_iter(csv.lines().map(|row| Vec::from_iter(row.split(','))[2..4].join(",")))
    };
    assert_eq!(values(["1,7", "2.5,007"]), ["a,b", "1,7", "2.5,007"]);

    // Text spells each value by its own type, while Parquet needs one for both.
    let beyond_floats = ["9007199254740993,", "2.5,"];
    assert_eq!(values(beyond_floats)[1..], beyond_floats);
    let places = Places::open(parts(beyond_floats), &Settings::default()).unwrap();
    let error = places.tag(&[SIZE], Output::new(&mut Vec::new(), Format::Parquet)).unwrap_err();
    assert!(error.to_string().contains("\"a\" has values that do not fit"), "{error}");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn a_table_in_parts_with_shuffled_columns_is_the_same_table(
        rows in prop::collection::vec((-90..90, -180..180, "[a-d]{1,3}|0[0-9]|\"a,\n\"", "[1-9](\\.[1-9])?"), 2..9),
        order in Just(vec![0, 1, 2, 3]).prop_shuffle(),
        cut in any::<prop::sample::Index>(),
    ) {
        let rows = Vec::from_iter(rows.into_iter().map(|(lat, lon, a, b): (i32, i32, _, _)| [lat.to_string(), lon.to_string(), a, b]));
        let csv = |rows: &[[String; 4]], order: &[usize]| {
            let header = ["lat", "lon", "a", "b"].map(String::from);
            let line = |row: &[String; 4]| Vec::from_iter(order.iter().map(|&at| &*row[at])).join(",") + "\n";
            [&header].into_iter().chain(rows).map(line).collect::<String>()
        };
        let (first, second) = rows.split_at(1 + cut.index(rows.len() - 1));
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("1.csv"), csv(first, &[0, 1, 2, 3])).unwrap();
        std::fs::write(folder.path().join("2.csv"), csv(second, &order)).unwrap();
        for format in [Format::Csv, Format::Tsv, Format::GeoJson] {
            prop_assert_eq!(tagged(folder.path().into(), format), tagged(text(&csv(&rows, &[0, 1, 2, 3])), format));
        }
    }
}
