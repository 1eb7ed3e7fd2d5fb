use geocell_arrow::{
    CellIndex, Column, Containment, Coverer, Level, Options, Size,
    arrow_array::{
        BinaryArray, BooleanArray, Float64Array, Int64Array, ListArray, StringArray, UInt64Array,
        types::UInt64Type,
    },
    h3,
    s2::{self, Cover},
};

use crate::{ids, lenient, resolution};

#[test]
fn each_names_its_cause() {
    let (options, cell) = (&Options::new(), "8928308280fffff".parse::<CellIndex>().unwrap());
    let (texts, two) =
        (|it: &[&str]| StringArray::from(it.to_vec()), Float64Array::from(vec![1.0, 2.5]));
    let sets = ListArray::from_iter_primitive::<UInt64Type, _, _>([
        None,
        Some([Some(cell.get()), Some(7)]),
    ]);
    let shapes = |it: &str| {
        h3::geometry_to_cells(&texts(&[it]), resolution(15), Containment::Center, options)
    };
    let errors = [
        h3::latlng_to_cell(
            &Float64Array::from(vec![f64::NAN, 130.9]),
            -12.4,
            resolution(9),
            options,
        ),
        h3::latlng_to_cell(&two, f64::INFINITY, resolution(9), options),
        h3::latlng_to_cell(&two, &Float64Array::from(vec![1.0]), resolution(9), options),
        h3::latlng_to_cell(&texts(&[]), 0.0, resolution(9), options),
        h3::latlng_to_cell(0.0, 0.0, &two, options),
        s2::latlng_to_cell(0.0, 0.0, 31, &lenient()),
        h3::cell_to_latlng(&two, &lenient()),
        h3::cell_to_latlng(&BooleanArray::from(vec![true]), options),
        h3::cell_to_latlng(&texts(&["", "8928308280fffff", "Paris"]), options),
        h3::int_to_str(&UInt64Array::from(vec![0]), options),
        s2::cell_to_token(&Int64Array::from(vec![-1]), options),
        h3::cell_to_parent(cell, resolution(10), options),
        h3::cell_to_parent(CellIndex::MIN, Size::Next, options),
        h3::cell_to_children(cell, resolution(8), options),
        h3::cell_to_children(CellIndex::MIN, resolution(15), &lenient()),
        h3::compact_cells(&sets, options),
        h3::uncompact_cells(cell, &two, options),
        h3::grid_disk(cell, -1.0, options),
        h3::grid_distance(cell, CellIndex::MIN, options),
        h3::grid_disk(cell, 1, &Options::new().should_stop(|| true)),
        shapes("SRID=3857;POINT (1 2)"),
        shapes("POINT (1 2) POINT (3 4)"),
        shapes("POLYGON ((0 0, 9 0, 9 9, 0 0))"),
        s2::geometry_to_cells(
            &BinaryArray::from(vec![&[1_u8, 1, 0][..]]),
            &Cover::Level(Level::MIN.into()),
            options,
        ),
        s2::geometry_to_cells(
            &texts(&["POINT (1 2)"]),
            &Cover::Covering(Coverer::new().level_step(4)),
            options,
        ),
    ];
    insta::assert_snapshot!(errors.map(|it| it.unwrap_err().to_string()).join("\n"));
}

#[test]
fn zero_is_a_null_only_on_request() {
    let cells = Column::from(&UInt64Array::from(vec![0, CellIndex::MIN.get()])).with_zero_as_null();
    assert_eq!(
        ids(&h3::str_to_int(cells, &Options::new()).unwrap()),
        [None, Some(CellIndex::MIN.get())]
    );
}
