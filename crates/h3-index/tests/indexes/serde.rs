use h3_index::{BaseCell, CellIndex, Digit, DirectedEdgeIndex, Index, Resolution, VertexIndex};
use test_support::{assert_forms, from_binary, from_json};

const CELL: u64 = 0x0892_8308_280f_ffff;
const EDGE: u64 = 0x1152_8347_3fff_ffff;
const VERTEX: u64 = 0x2222_597f_ffff_ffff;

#[test]
fn an_index_is_a_string_or_an_integer() {
    assert_forms(&CellIndex::new(CELL).unwrap(), r#""8928308280fffff""#, CELL);
    assert_forms(&DirectedEdgeIndex::new(EDGE).unwrap(), r#""115283473fffffff""#, EDGE);
    assert_forms(&VertexIndex::new(VERTEX).unwrap(), r#""2222597fffffffff""#, VERTEX);
    assert_forms(&Index::new(EDGE).unwrap(), r#""115283473fffffff""#, EDGE);
    assert_forms(&(Resolution::MAX, BaseCell::MAX, Digit::MAX), "[15,121,6]", [15_u8, 121, 6]);
}

#[test]
fn what_is_read_is_checked() {
    assert_eq!([0, CELL - 1, EDGE].map(from_binary::<CellIndex>), [None; 3]);
    let errors = [
        from_json::<CellIndex>(&CELL.to_string()).err(),
        from_json::<CellIndex>(r#""115283473fffffff""#).err(),
        from_json::<VertexIndex>(r#""2023d6ffffffffff""#).err(),
        from_json::<Resolution>("16").err(),
    ];
    insta::assert_snapshot!(errors.map(Option::unwrap).join("\n"));
}
