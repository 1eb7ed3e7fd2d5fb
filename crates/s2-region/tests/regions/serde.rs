use s2_region::{CellId, CellUnion};
use test_support::{assert_forms, from_json};

#[test]
fn a_union_is_normalised_as_it_is_read() {
    let face = CellUnion::from_iter(["3".parse::<CellId>().unwrap()]);
    assert_forms(&face, r#"["3"]"#, vec![3_u64 << 60]);
    assert_eq!(from_json(r#"["3c","24","34","2c","2ef"]"#), Ok(face));
    assert!(from_json::<CellUnion>(r#"["3","2e"]"#).is_err());
}
