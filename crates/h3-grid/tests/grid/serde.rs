use h3_grid::{Interior, LatLng, LocalIj, Polygon};
use test_support::{assert_forms, from_json};

#[test]
fn polygons_and_local_coordinates_come_back() {
    let ring = ["1,2".parse::<LatLng>().unwrap()];
    assert_forms(
        &Polygon::new(ring).with_hole([]).with_interior(Interior::Left),
        r#"{"exterior":[{"lat":1.0,"lng":2.0}],"holes":[[]],"interior":"left"}"#,
        (vec![(1.0, 2.0)], vec![Vec::<u8>::new()], 1_u8),
    );
    assert_eq!(from_json(r#"{"exterior":[{"lat":1,"lng":2}]}"#), Ok(Polygon::new(ring)));
    assert!(from_json::<Polygon>(r#"{"exterior":[[2,1]]}"#).is_err());
    assert_forms(&LocalIj { i: -1, j: 2 }, r#"{"i":-1,"j":2}"#, (-1, 2));
}
