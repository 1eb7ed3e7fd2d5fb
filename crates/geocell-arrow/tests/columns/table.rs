use std::collections::HashSet;

use geocell_arrow::{
    CellIndex, CellType, Column, Options, Reason, Resolution,
    arrow_array::{BooleanArray, Scalar, UInt64Array, cast::AsArray, new_empty_array},
    arrow_schema::DataType,
    grid::Grid,
    h3,
    table::{self, Answer, Argument, Function, Kind, Type, Value},
};
use h3_grid::{CellGeometry, Lat, LatLng, Lng};
use proptest::prelude::*;

use crate::{lenient, lists};

fn function(name: &str) -> &'static Function {
    table::find(name).unwrap()
}

fn is_of(found: &DataType, declared: Type) -> bool {
    match (found, declared) {
        (DataType::LargeList(item), Type::List(&declared)) => is_of(item.data_type(), declared),
        (DataType::Struct(fields), Type::Struct(declared)) => {
            fields.len() == declared.len()
                && fields.iter().zip(declared).all(|(field, &(name, declared))| {
                    field.name() == name && is_of(field.data_type(), declared)
                })
        }
        _ => matches!(
            (found, declared),
            (DataType::Boolean, Type::Bool)
                | (DataType::Int32, Type::Int32 | Type::Coordinate)
                | (DataType::Int64, Type::Int64 | Type::SignedBits)
                | (DataType::UInt64, Type::Id | Type::Bits)
                | (DataType::Float64, Type::Float64)
                | (DataType::LargeUtf8, Type::Text)
                | (DataType::LargeBinary, Type::Bytes)
        ),
    }
}

#[test]
fn every_name_in_sql_is_its_own_and_gives_the_type_that_it_declares() {
    let mut names = HashSet::new();
    for sql in table::functions().iter().flat_map(Function::sql_names) {
        let empty = |data_type| Column::from(&new_empty_array(&data_type));
        let arguments = sql.function.parameters().iter().map(|parameter| match parameter.kind {
            Kind::Set => empty(DataType::new_list(DataType::UInt64, true)).into(),
            Kind::Place => Argument::Columns(vec![empty(DataType::Null); 2]),
            Kind::Flag => Argument::Flag(sql.flag == Some(parameter.name)),
            _ if parameter.default.is_none() => empty(DataType::Null).into(),
            _ => Argument::Absent,
        });
        let result = sql.function.run(arguments.collect(), &Options::new()).unwrap();
        result.to_data().validate_full().unwrap();
        let found = match (sql.field, result.data_type()) {
            (Some(name), DataType::Struct(fields)) => fields.find(name).unwrap().1.data_type(),
            (_, whole) => whole,
        };
        assert!(is_of(found, sql.result()), "{}: {found}", sql.name);
        assert!(names.insert(sql.name.clone()), "{} comes twice", sql.name);
    }
    assert!(names.contains("h3_h3_to_string") && names.contains("s2_circle_to_covering"));
}

#[test]
fn wrong_arguments_are_named() {
    let cell = || Argument::from(CellIndex::MIN);
    let circle =
        |more: Vec<Argument>| [vec![0.0.into(); 3], vec![Argument::Absent; 2], more].concat();
    let calls = [
        ("h3_grid_disk", vec![]),
        ("h3_grid_disk", vec![cell(); 3]),
        ("h3_grid_disk", vec![cell(), Argument::Flag(true)]),
        ("h3_cell_area", vec![cell(), Argument::Text("acres".into())]),
        ("h3_cell_to_vertex", vec![cell(), 6_u32.into()]),
        ("h3_cells_to_directed_edge", vec![cell(), cell()]),
        ("h3_child_pos_to_cell", vec![cell(), 1_u32.into(), 7_u32.into()]),
        ("h3_construct_cell", vec![4_u32.into(), 1_u32.into()]),
        ("h3_edge_length", vec![cell()]),
        ("h3_great_circle_distance", vec![cell(), cell()]),
        ("s2_cells_to_ranges", vec![cell(), Scalar::new(BooleanArray::from(vec![true])).into()]),
        ("s2_circle_to_cells", circle(vec![Argument::Number(1.5)])),
        ("s2_circle_to_cells", circle(vec![Argument::Absent, Argument::Number(31.0)])),
        ("s2_level_for_min_width", vec![(-1.0).into()]),
        ("locate", vec![cell(), cell(), cell()]),
    ];
    let errors = calls.map(|(name, arguments)| {
        function(name).run(arguments, &Options::new()).unwrap_err().to_string()
    });
    insta::assert_snapshot!(errors.join("\n"));
}

#[test]
fn an_edge_has_a_text_but_is_no_cell_of_a_grid() {
    let edges = UInt64Array::from(vec![0x1692_8308_280f_ffff]);
    let texts = h3::int_to_str(&edges, &Options::new()).unwrap();
    assert_eq!(texts.as_string::<i64>().value(0), "16928308280fffff");
    assert!(Grid::H3.spell(&edges, CellType::Utf8).is_err());
    assert!(Grid::H3.spell(&texts, CellType::UInt64).is_err());
}

#[test]
fn long_work_is_left_to_columns() {
    let cell = Value::Id(CellIndex::MIN.get());
    let reason = |name, values: &[Value<'_>]| function(name).answer(values).unwrap_err().reason();
    assert_eq!(reason("h3_cell_to_children", &[cell, Value::Number(6.0)]), Reason::NeedsColumns);
    assert_eq!(reason("h3_cells_to_wkb", &[Value::List(&[cell])]), Reason::NeedsColumns);
    assert_eq!(reason("h3_cell_to_children", &[cell]), Reason::Argument);
}

proptest! {
    /// Some of the IDs are not valid, so some rows of each list are null.
    #[test]
    fn a_row_of_a_column_is_the_answer_to_its_values(
        rows in prop::collection::vec((-90.0..90.0, -180.0..180.0, 0..=15_u8, 0..200_u32), 0..20),
    ) {
        let ids = Vec::from_iter(rows.into_iter().map(|(lat, lng, resolution, bit)| {
            let place = LatLng::new(Lat(lat), Lng(lng)).unwrap();
            let cell = CellIndex::from_lat_lng(place, Resolution::new(resolution).unwrap());
            cell.get() ^ 1_u64.checked_shl(bit).unwrap_or(0)
        }));
        for name in ["h3_cell_to_children", "h3_cell_to_vertexes", "h3_grid_ring"] {
            let function = function(name);
            let answer = |&id| {
                let defaults = function.parameters().iter().filter_map(|parameter| parameter.default);
                let values = Vec::from_iter([Value::Id(id)].into_iter().chain(defaults));
                let Ok(Answer::List(items)) = function.answer(&values) else { return None };
                items.iter().map(|item| if let Answer::H3(index) = item { Some(index.get()) } else { None }).collect()
            };
            let column = function.run(vec![(&UInt64Array::from(ids.clone())).into()], &lenient())?;
            prop_assert_eq!(lists(&column), Vec::from_iter(ids.iter().map(answer)));
        }
    }
}
