use s2tiles_format::{Metadata, TileAddress, Zoom};
use test_support::{assert_forms, from_binary, from_json};

use crate::at;

#[test]
fn addresses_and_metadata_come_back() {
    assert_forms(&at("3/2/4"), r#""3/2/4""#, (None::<u8>, 3_u8, 2_u32, 4_u32));
    assert_forms(&at("5/3/2/4"), r#""5/3/2/4""#, (Some(5_u8), 3_u8, 2_u32, 4_u32));
    let json = r#"{"mine":[1,null],"name":"a"}"#;
    assert_forms(&Metadata::from_json(json.as_bytes()).unwrap(), json, json);
}

#[test]
fn what_is_read_is_checked() {
    for plain in [(Some(6_u8), 3_u8, 0_u32, 0_u32), (None, 31, 0, 0), (None, 3, 0, 8)] {
        assert_eq!(from_binary::<TileAddress>(plain), None);
    }
    assert_eq!(from_binary::<Metadata>("[]"), None);
    let errors = [
        from_json::<TileAddress>(r#""3/8/0""#).err(),
        from_json::<TileAddress>("[3,2,4]").err(),
        from_json::<Zoom>("31").err(),
        from_json::<Metadata>("[]").err(),
    ];
    insta::assert_snapshot!(errors.map(Option::unwrap).join("\n"));
}
