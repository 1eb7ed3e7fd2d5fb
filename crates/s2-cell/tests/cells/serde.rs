use s2_cell::{CellId, Face, LatLng, LatLngBounds, Level};
use test_support::{assert_forms, from_binary, from_json};

use crate::{level, place};

#[test]
fn a_cell_is_a_token_or_an_integer() {
    let id = 0xb2ef_59bd_352b_93ad_u64;
    assert_forms(&CellId::new(id).unwrap(), r#""b2ef59bd352b93ad""#, id);
    assert_forms(&(level(30), Face::MAX), "[30,5]", (30_u8, 5_u8));
}

#[test]
fn coordinates_have_names() {
    let (south_west, north_east) = (place((-19.0, 176.0)), place((-16.5, -178.0)));
    assert_forms(&south_west, r#"{"lat":-19.0,"lng":176.0}"#, (-19.0, 176.0));
    assert_eq!(from_json(r#"{"lon":182,"lat":-16.5}"#), Ok(north_east));
    assert_forms(
        &LatLngBounds::new(south_west, north_east).unwrap(),
        r#"{"south":-19.0,"west":176.0,"north":-16.5,"east":-178.0}"#,
        [-19.0, 176.0, -16.5, -178.0],
    );
}

#[test]
fn what_is_read_is_checked() {
    assert_eq!([0, 2, u64::MAX].map(from_binary::<CellId>), [None; 3]);
    assert_eq!(from_binary::<LatLng>((f64::NAN, 0.0)), None);
    let errors = [
        from_json::<CellId>("3383781119341101056").err(),
        from_json::<CellId>(r#""2e""#).err(),
        from_json::<CellId>(r#""X""#).err(),
        from_json::<Level>("31").err(),
        from_json::<Face>("6").err(),
        from_json::<LatLng>("[13.4,52.5]").err(),
        from_json::<LatLng>(r#"{"lat":130.9,"lng":-12.4}"#).err(),
        from_json::<LatLngBounds>("[0,0,1,1]").err(),
        from_json::<LatLngBounds>(r#"{"south":1,"west":0,"north":0,"east":1}"#).err(),
    ];
    insta::assert_snapshot!(errors.map(Option::unwrap).join("\n"));
}
